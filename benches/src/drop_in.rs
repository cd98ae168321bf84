//! Reading and writing beside the C code that an interpreter already has, on its own heap.

use std::path::Path;
use std::process::Command;

use crate::measure::{RELEASE_DIR, SOURCE_DIR, figures, run, scheme_files, table};

/// Compiles C sources, named from the top of the project, with the static library.
fn compile(name: &str, arguments: &[&str]) -> Command {
    let program = Path::new(RELEASE_DIR).join(name);
    run(Command::new("cc")
        .current_dir(Path::new(SOURCE_DIR).join(".."))
        .args(["-O2", "-Iinclude"])
        .args(arguments)
        .arg(Path::new(RELEASE_DIR).join("libssexp.a"))
        .args(["-lpthread", "-ldl", "-lm", "-o"])
        .arg(&program));
    Command::new(program)
}

pub fn drop_in(_: &[u32]) {
    println!("\nBeside a plain C reader and printer. Each figure is the host's time over ours.\n");
    let mut plain = compile("drop-in", &["benches/drop_in/drop_in.c"]);
    print!("{}", run(plain.args(scheme_files("slib")).args(scheme_files("scheme48"))));

    let mut sigscheme = compile(
        "sigscheme",
        &[
            "examples/sigscheme/main.c",
            "examples/sigscheme/ssexp-sigscheme.c",
            "-Wl,--wrap=scm_read",
            "-l:libsscm.a",
            "-lgcroots",
        ],
    );
    sigscheme.arg(Path::new(SOURCE_DIR).join("../examples/sigscheme/bench.scm"));
    let [read, its_read, write, its_write] =
        figures(sigscheme.args(scheme_files("sigscheme-runtime")));
    table("SigScheme on its own library. Speed is its time over ours.", &["host", "read", "write"]);
    println!("| SigScheme | {:.1} | {:.1} |", its_read / read, its_write / write);
}
