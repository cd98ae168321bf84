//! Builds and runs the examples of `ssexp_bridge.h`: the minimal adapter, C++ and Guile.

mod native;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use native::{SOURCE_DIR, compiler, library_dir, run, scratch_dir};

fn example(path: &str) -> PathBuf {
    Path::new(SOURCE_DIR).join("examples").join(path)
}

fn output(command: &mut Command) -> String {
    run(command.env("LD_LIBRARY_PATH", library_dir())).unwrap_or_else(|error| panic!("{error}"))
}

fn build(source: &str, product: &Path, flags: &[&str]) {
    let mut command = compiler(source.ends_with(".cpp"));
    command.arg(example(source)).arg("-o").arg(product).args(flags);
    output(command.arg("-L").arg(library_dir()).arg("-lssexp"));
}

/// Builds a program, and gives what it prints for `input`.
fn printed(source: &str, input: &str, under_valgrind: bool) -> String {
    let dir = scratch_dir(&format!("bridge-{}-{under_valgrind}", source.replace('/', "-")));
    let program = dir.join("program");
    build(source, &program, &["-pedantic"]);
    fs::write(dir.join("input"), input).unwrap();
    let mut command = Command::new(&program);
    if under_valgrind {
        command = Command::new("valgrind");
        command.args(["--quiet", "--error-exitcode=99", "--leak-check=full"]).arg(&program);
    }
    output(command.stdin(File::open(dir.join("input")).unwrap()))
}

fn check_minimal(under_valgrind: bool) {
    let input = "#0=(a #5=\"b\" #5# 1 #t () a . #0#) (1.5) #7# x";
    let text = printed("minimal/minimal.c", input, under_valgrind);
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[0], "#1=(a #2=\"b\" #2# 1 #t () a . #1#)");
    assert_eq!(lines[1], "error: the host cannot make this flonum");
    assert!(lines[2].starts_with("error: ") && lines[2].contains("#7#"), "{text}");
    assert_eq!(lines[3..], ["x"]);
}

#[test]
fn the_minimal_adapter_works() {
    check_minimal(false);
}

#[test]
#[ignore = "needs valgrind"]
fn the_minimal_adapter_leaks_nothing() {
    check_minimal(true);
}

#[test]
#[ignore = "needs a C++ compiler and valgrind"]
fn cpp_throws_from_callbacks_and_leaks_nothing() {
    let expected = "caught: an integer needs more than 64 bits
caught: the host cannot make this character
#1=(#2=\"a\" #(1.5 #2#) . #1#)
caught: a child is null
#1=#(a b #1#)
";
    assert_eq!(printed("cpp/values.cpp", "", true), expected);
}

/// Builds the extension in a directory of its own, and gives a Guile that runs `script` with it.
fn guile(script: &str) -> (Command, PathBuf) {
    let dir = scratch_dir(&format!("bridge-guile-{script}"));
    let flags = output(Command::new("pkg-config").args(["--cflags", "--libs", "guile-3.0"]));
    let flags: Vec<_> = flags.split_whitespace().chain(["-shared", "-fPIC"]).collect();
    build("guile/ssexp-guile.c", &dir.join("libssexp-guile.so"), &flags);
    let mut command = Command::new("guile");
    command.env("GUILE_EXTENSIONS_PATH", &dir).env("XDG_CACHE_HOME", &dir).env("LC_ALL", "C.UTF-8");
    command.args(["--no-auto-compile", "-L"]).arg(example("guile"));
    command.arg(example("guile").join(script));
    (command, dir)
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_with_its_own_reader_and_writer() {
    assert_eq!(output(&mut guile("test.scm").0), "all passed\n");
}

#[test]
#[ignore = "needs Guile"]
fn guile_runs_a_program_and_its_own_modules_with_our_reader() {
    let (mut command, dir) = guile("drop-in.scm");
    command.arg(example("guile/program/main.scm")).stderr(File::create(dir.join("log")).unwrap());
    let expected = "(+ (+ (+ x 1/2) (+ x 1/2)) 100000000000000000000)\n100000000000000000007\n";
    assert_eq!(output(&mut command), expected);
    let log = fs::read_to_string(dir.join("log")).unwrap();
    for file in ["main.scm", "algebra/derive.scm", "algebra/evaluate.scm", "ice-9/format.scm"] {
        assert!(log.contains(&format!("{file}\n")), "{log}");
    }
}

#[test]
#[ignore = "needs Guile"]
fn the_guile_benchmark_prints_its_line() {
    let (mut command, dir) = guile("bench.scm");
    fs::write(dir.join("data"), "#(#1=(a \"λ\" . #1#) 1.5)").unwrap();
    let line = output(command.arg(dir.join("data")));
    let shape = regex_lite::Regex::new(r"^read( [\d.]+){2} write( [\d.]+){2}\n$").unwrap();
    assert!(shape.is_match(&line), "{line}");
}
