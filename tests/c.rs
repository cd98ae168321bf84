//! Runs every program in `c-tests/` against the shared library and the static one.
//! `SSEXP_C_TEST=ports` picks those with `ports` in their names.

mod native;

use std::path::{Path, PathBuf};
use std::{env, fs};

use native::{Link, SOURCE_DIR, build_and_run};

fn sources(extension: &str) -> Vec<PathBuf> {
    let wanted = env::var("SSEXP_C_TEST").unwrap_or_default();
    let mut sources: Vec<_> = fs::read_dir(Path::new(SOURCE_DIR).join("c-tests"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .filter(|path| path.file_name().unwrap().to_string_lossy().contains(&wanted))
        .collect();
    sources.sort();
    sources
}

fn run_all(extension: &str, link: Link) {
    let mut sources = sources(extension);
    sources.retain(|source| source.ends_with("dlopen.c") == (link == Link::Dlopen));
    assert!(!sources.is_empty() || env::var_os("SSEXP_C_TEST").is_some(), "there is no such test");
    let failures: Vec<_> =
        sources.iter().filter_map(|source| build_and_run(source, link).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn c_with_the_shared_library() {
    run_all("c", Link::Shared);
}

#[test]
fn c_with_the_static_library() {
    run_all("c", Link::Static);
}

#[test]
fn c_through_dlopen() {
    run_all("c", Link::Dlopen);
}

#[test]
#[ignore = "needs a C++ compiler"]
fn cpp_with_both_libraries() {
    run_all("cpp", Link::Shared);
    run_all("cpp", Link::Static);
}

#[test]
fn the_demo_tells_its_story() {
    let demo = Path::new(SOURCE_DIR).join("examples/demo.c");
    let output = build_and_run(&demo, Link::Shared).unwrap_or_else(|failure| panic!("{failure}"));
    let start = "written:   #1=(#2=\"hello\" #2# . #1#)\n\
                 read back: a ring, with one string\n\
                 an error:  2:8: ";
    assert!(output.starts_with(start) && output.ends_with("  (* x #7#))\n       ^\n"), "{output}");
}
