//! Error messages, in the form that compilers use and editors understand.

use std::fmt::Display;
use std::io::{self, Write as _};
use std::path::Path;

use ssexp::{Error, Fault, Position};
use unicode_width::UnicodeWidthStr as _;

/// A failure that concerns no one input.
pub fn general(message: impl Display) {
    emit(format!("ssexp: error: {message}\n"));
}

/// `action` is what could not be done, such as `open`.
pub fn cannot(action: &str, file: &Path, error: &io::Error) {
    emit(format!("{}: error: cannot {action}: {}\n", name(file), reason(error)));
}

pub fn in_file(file: &Path, error: &Error) {
    emit(placed(file, "error", error));
}

pub fn fault(file: &Path, fault: &Fault) {
    let note = fault.suggestion.as_ref().map(|suggestion| placed(file, "note", suggestion));
    emit(placed(file, "error", &fault.error) + &note.unwrap_or_default());
}

pub fn more_errors(file: &Path, shown: usize) {
    let name = name(file);
    emit(format!("{name}: note: there are more than {shown} errors; --max-errors N shows more\n"));
}

/// `FILE:LINE:COLUMN: LEVEL: MESSAGE`, then the source line and a caret.
fn placed(file: &Path, level: &str, error: &Error) -> String {
    let mut text = name(file);
    if let Some(Position { line, column, .. }) = error.position() {
        text += &format!(":{line}:{column}");
    }
    text += &format!(": {level}: {}\n", error.message());
    if let Some((line, caret)) = error.excerpt() {
        let before: String = line.chars().take(caret).collect();
        text += &format!("{line}\n{}^\n", " ".repeat(before.width()));
    }
    text
}

/// The system's words for an error, without the number that Rust adds.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(&*text, |(words, _)| words).to_owned()
}

pub fn name(file: &Path) -> String {
    if file.as_os_str() == "-" {
        return "<stdin>".into();
    }
    file.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}

fn emit(text: String) {
    // There is nowhere left to report that this failed, and the exit status still tells.
    let _ = io::stderr().write_all(text.as_bytes());
}
