//! Builds SigScheme with the adapter of `examples/sigscheme`, and runs its test and its benchmark.

mod native;

use std::path::{Path, PathBuf};
use std::process::Command;

use native::{SOURCE_DIR, compiler, library_dir, run, scratch_dir};

fn example(name: &str) -> PathBuf {
    Path::new(SOURCE_DIR).join("examples/sigscheme").join(name)
}

fn output(command: &mut Command) -> String {
    run(command.env("LD_LIBRARY_PATH", library_dir())).unwrap_or_else(|error| panic!("{error}"))
}

/// Builds the interpreter in a directory of its own, and gives a command that runs `script` there.
fn sigscheme(script: &str) -> Command {
    let dir = scratch_dir(&format!("sigscheme-{script}"));
    let program = dir.join("sigscheme");
    let mut build = compiler(false);
    build.args([example("main.c"), example("ssexp-sigscheme.c")]).arg("-o").arg(&program);
    build.args(["-Wl,--wrap=scm_read", "-l:libsscm.a", "-lgcroots"]);
    output(build.arg("-L").arg(library_dir()).arg("-lssexp"));

    // With so few files, the test can tell whether ports that it has dropped are closed.
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -n 256 && exec "$0" "$@""#]).arg(program);
    command.arg(example(script)).current_dir(dir);
    command
}

#[test]
#[ignore = "needs SigScheme"]
fn sigscheme_loads_its_library_and_agrees_with_its_own_reader_and_printer() {
    assert_eq!(output(sigscheme("test.scm").arg("scratch")), "all passed\n");
}

#[test]
#[ignore = "needs SigScheme"]
fn the_benchmark_prints_its_line() {
    let files = ["srfi-9", "srfi-95"].map(|name| format!("/usr/share/sigscheme/lib/{name}.scm"));
    let line = output(sigscheme("bench.scm").args(files));
    let shape = regex_lite::Regex::new(r"^read( \d+\.\d{6}){2} write( \d+\.\d{6}){2}\n$").unwrap();
    assert!(shape.is_match(&line), "{line}");
}
