//! The text of `--help`, and the lists of names that options take.

use ssexp::{Dialect, Encoding, Limit, Switch};

/// The limit on the store, which is not among the limits of a read or a write.
pub const MEMORY: &str = "memory";

fn list(names: impl Iterator<Item = &'static str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}

pub fn dialects() -> String {
    list(Dialect::all().map(Dialect::name))
}

pub fn encodings() -> String {
    list(Encoding::all().map(Encoding::name))
}

pub fn switches() -> String {
    list(Switch::all().map(Switch::name))
}

pub fn limits() -> String {
    list(Limit::all().map(Limit::name).chain([MEMORY]))
}

/// A list of names under a heading, in lines that fit a terminal.
fn section(heading: &str, names: &str) -> String {
    let (mut text, mut line) = (format!("\n{heading}:\n"), String::from(" "));
    for name in names.split(' ') {
        if line.len() + name.len() >= 78 {
            text += &(std::mem::replace(&mut line, " ".into()) + "\n");
        }
        line = line + " " + name;
    }
    text + &line + "\n"
}

pub fn text() -> String {
    let usage = "\
Reads and writes Scheme data, with sharing and cycles intact.

Usage:
  ssexp print [OPTION...] [FILE...]    write each datum, then a newline
  ssexp check [OPTION...] [FILE...]    report every error, or say nothing
  ssexp format [OPTION...] [FILE...]   indent source code, and keep its comments
  ssexp graph [OPTION...] [FILE...]    draw boxes and pointers, for Graphviz's dot

With no FILE, or for -, it reads standard input.
The exit status is 0, 1 for bad input or a failure of I/O, or 2 for bad usage.

Options:
  --from DIALECT     the dialect of the input
  --switch NAME      turn a switch on, or with NAME=off, off
  --encoding NAME    the encoding of the input; only format keeps it
  --limit NAME=N     change a limit
  -h, --help         show this help
  -V, --version      show the version

Options of print:
  --to DIALECT       the dialect of the output, if not that of the input
  --labels WHICH     which sharing to label: all (the default), cycles or none
  --first-label N    the number of each datum's first label (1)
  --ascii            escape all that is not ASCII
  --pretty           break and indent lines
  --width N          the same, for lines of N columns (80)

Options of check and format:
  --max-errors N     report no more errors than this in each file (20)

Options of format:
  --check            only name the files that would change, and exit with 1
  --write            replace the files that would change

Options of print and format:
  --indent NAME=N    keep N operands beside NAME and indent a body; or NAME=call
  --indent-file FILE take such rules from a file of (NAME N). format also takes
                     the nearest .ssexp-indent, in a file's directory or above
";
    usage.to_owned()
        + &section("Dialects", &dialects())
        + &section("Encodings", &encodings())
        + &section("Limits", &limits())
}
