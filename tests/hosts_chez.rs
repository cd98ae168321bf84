//! Runs the Chez Scheme library in examples/chez.

mod native;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

fn chez(script: impl AsRef<Path>) -> Command {
    let mut chez = Command::new("chezscheme");
    chez.current_dir(native::SOURCE_DIR).env("LD_LIBRARY_PATH", native::library_dir());
    chez.args(["--libdirs", "examples/chez", "--script"]).arg(script.as_ref());
    chez
}

fn output(command: &mut Command) -> String {
    native::run(command).unwrap_or_else(|failure| panic!("{failure}"))
}

#[test]
#[ignore = "needs chezscheme"]
fn agrees_with_chez() {
    let file = native::scratch_dir("chez-test").join("scratch");
    assert_eq!(output(chez("examples/chez/test.ss").arg(file)), "ok\n");
}

/// The console is unlike Chez's other ports: it shows neither a position nor a buffer.
#[test]
#[ignore = "needs chezscheme"]
fn the_console_recovers_unless_it_has_moved() {
    let script = "(import (ssexp))
        (define (show-next) (pretty-print (guard (condition [#t 'error]) (read/ss))))
        (assert (zero? (string-length (port-input-buffer (current-input-port)))))
        (show-next) (collect) (peek-char) (show-next)
        (show-next) (get-line (current-input-port)) (peek-char) (show-next)";
    let dir = native::scratch_dir("chez-console");
    fs::write(dir.join("script.ss"), script).unwrap();
    fs::write(dir.join("input"), "(a #\\nosuch (launch)) next (b #\\nosuch (c\n (good)").unwrap();
    let input = File::open(dir.join("input")).unwrap();
    assert_eq!(output(chez(dir.join("script.ss")).stdin(input)), "error\nnext\nerror\n(good)\n");
}

#[test]
#[ignore = "needs chezscheme"]
fn the_benchmark_prints_four_times() {
    let file = native::scratch_dir("chez-bench").join("ring.scm");
    fs::write(&file, "#1=(a \"λ\" 1.5 . #1#)").unwrap();
    let line = output(chez("examples/chez/bench.ss").arg(file));
    let form = regex_lite::Regex::new(r"^read( \d+\.\d+){2} write( \d+\.\d+){2}\n$").unwrap();
    assert!(form.is_match(&line), "{line}");
}
