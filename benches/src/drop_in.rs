//! Reading and writing beside the C code that an interpreter already has, on its own heap.

use std::path::Path;
use std::process::Command;

use crate::measure::{SOURCE_DIR, compile, figures, run, scheme_files, table};

pub fn drop_in(_: &[u32]) {
    println!("\nBeside a plain C reader and printer. Each figure is the host's time over ours.\n");
    let mut plain = Command::new(compile("cc", "drop-in", &["benches/drop_in/drop_in.c"]));
    print!("{}", run(plain.args(scheme_files("slib")).args(scheme_files("scheme48"))));

    let mut sigscheme = Command::new(compile(
        "cc",
        "sigscheme",
        &[
            "examples/sigscheme/main.c",
            "examples/sigscheme/ssexp-sigscheme.c",
            "-Wl,--wrap=scm_read",
            "-l:libsscm.a",
            "-lgcroots",
        ],
    ));
    sigscheme.arg(Path::new(SOURCE_DIR).join("../examples/sigscheme/bench.scm"));
    let [read, its_read, write, its_write] =
        figures(sigscheme.args(scheme_files("sigscheme-runtime")));
    table("SigScheme on its own library. Speed is its time over ours.", &["host", "read", "write"]);
    println!("| SigScheme | {:.1} | {:.1} |", its_read / read, its_write / write);
}
