//! The committed header is the generated one, and all the headers compile cleanly.

mod native;

use std::fs;
use std::path::Path;

use native::{SOURCE_DIR, compiler, run, scratch_dir};

fn generated(name: &str) -> String {
    fs::read_to_string(Path::new(env!("SSEXP_GENERATED")).join(name)).unwrap()
}

#[test]
fn the_committed_header_has_not_drifted() {
    for name in ["ssexp.h", "ssexp.cdef"] {
        let generated = generated(name);
        let committed =
            fs::read_to_string(Path::new(SOURCE_DIR).join("include").join(name)).unwrap();
        let first = generated.lines().zip(committed.lines()).find(|(new, old)| new != old);
        assert!(generated == committed, "include/{name} is stale; run `make header`: {first:?}");
    }
}

#[test]
fn the_header_defines_only_its_own_names() {
    for line in generated("ssexp.h").lines() {
        if let Some(definition) = line.strip_prefix("#define ") {
            assert!(definition.starts_with("SS_") || definition == "SSEXP_H", "{line}");
        } else if line.ends_with(';') && (line.starts_with("typedef ") || line.starts_with("} ")) {
            let name = line.split_once("(*").map_or_else(
                || line.trim_end_matches(';').rsplit([' ', '*']).next().unwrap(),
                |(_, function)| function,
            );
            assert!(name.starts_with("ss_"), "{line}");
        }
    }
}

/// Compiles each header alone and with the others, twice over, with more warnings than most users turn on.
fn compile_headers(cpp: bool) {
    let dir = scratch_dir(if cpp { "header-cpp" } else { "header-c" });
    let source = dir.join(if cpp { "use.cpp" } else { "use.c" });
    for headers in ["ssexp", "ssexp_host", "ssexp_bridge", "ssexp_host ssexp_bridge"] {
        let include: String =
            headers.split(' ').map(|name| format!("#include <{name}.h>\n")).collect();
        fs::write(&source, include.repeat(2)).unwrap();
        let mut command = compiler(cpp);
        command.args(["-pedantic", "-Wshadow", "-Wconversion", "-Wcast-qual", "-Wundef"]);
        if !cpp {
            command.arg("-Wstrict-prototypes");
        }
        command.arg("-c").arg(&source).arg("-o").arg(dir.join("use.o"));
        run(&mut command).unwrap_or_else(|failure| panic!("{failure}"));
    }
}

#[test]
fn the_headers_are_clean_c99() {
    compile_headers(false);
}

#[test]
#[ignore = "needs a C++ compiler"]
fn the_headers_are_clean_cpp11() {
    compile_headers(true);
}
