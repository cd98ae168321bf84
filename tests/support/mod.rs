//! What the test programs share: random graphs with naive oracles, random texts, and shorthands.

// Each test program that includes this module uses its own part of it.
#![allow(dead_code)]

pub mod graph;
pub mod layout;
pub mod text;

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use ssexp::{Error, ErrorKind, Node, Options, Result, Store};

/// One generator for each seed below `count`. `SSEXP_ROUNDS=20` tries twenty times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("SSEXP_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(Rng::with_seed)
}

/// The default options, as `change` leaves them.
pub fn options(change: impl FnOnce(&mut Options) -> &mut Options) -> Options {
    let mut options = Options::new();
    change(&mut options);
    options
}

/// The one datum in `text`.
#[track_caller]
pub fn datum(store: &mut Store, text: &str) -> Node {
    match ssexp::parse(store, text, &Options::new()) {
        Ok(node) => node,
        Err(error) => panic!("{text}: {error}"),
    }
}

/// The text of `node` under the default options.
#[track_caller]
pub fn show(store: &Store, node: Node) -> String {
    let spell = |dialect| ssexp::format(store, node, Options::new().set_dialect(dialect));
    ssexp::Dialect::all()
        .find_map(|it| spell(it).ok())
        .unwrap_or_else(|| spell(ssexp::Dialect::Default).unwrap_err().to_string())
}

/// Reads the one datum in `text` and writes it, both with `options`.
pub fn reprint(text: &str, options: &Options) -> Result<String> {
    let mut store = Store::new();
    let node = ssexp::parse(&mut store, text, options)?;
    ssexp::format(&store, node, options)
}

/// The error of a call that must fail.
#[track_caller]
pub fn error_of<T>(result: Result<T>) -> Error {
    result.err().expect("the call succeeded, and should have failed")
}

/// The kind of error of a call that must fail.
#[track_caller]
pub fn kind_of<T>(result: Result<T>) -> ErrorKind {
    error_of(result).kind()
}

/// The two sides of each line of a table whose lines are `left => right`.
pub fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter(|line| !line.trim().is_empty()).map(|line| {
        let (left, right) = line.split_once(" => ").expect("a row has an arrow");
        (left.trim(), right.trim())
    })
}

/// Reprints the left side of each row, and expects the right: text, or `LINE:COLUMN: message`.
#[track_caller]
pub fn check_table(options: &Options, table: &str) {
    let wrong: Vec<_> = rows(table)
        .map(|(text, wanted)| {
            (text, wanted, reprint(text, options).unwrap_or_else(|error| error.to_string()))
        })
        .filter(|(_, wanted, found)| wanted != found)
        .map(|(text, wanted, found)| format!("{text} => {found}\n    expected {wanted}"))
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// What `command` prints when it is given `input`. It must succeed.
#[track_caller]
pub fn pipe_through(command: &mut Command, input: &str) -> String {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that stops reading early is judged by its status and its output.
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
