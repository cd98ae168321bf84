//! The standard streams, which are all that the tool does differently from one system to another.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};

pub fn standard_input() -> io::Result<Box<dyn Read>> {
    let stream = io::stdin();
    Ok(if needs_library(&stream) { Box::new(stream) } else { Box::new(duplicate(stream)?) })
}

pub fn standard_output() -> io::Result<Box<dyn Write>> {
    let stream = io::stdout();
    Ok(if needs_library(&stream) { Box::new(stream) } else { Box::new(duplicate(stream)?) })
}

/// Whether the standard library's stream must be used, and not a copy of the descriptor. A console of
/// Windows needs it to convert to UTF-16, and WASI cannot make a copy.
fn needs_library(stream: &impl IsTerminal) -> bool {
    cfg!(windows) && stream.is_terminal() || cfg!(target_os = "wasi")
}

#[cfg(not(windows))]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}
