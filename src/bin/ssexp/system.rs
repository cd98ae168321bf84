//! All that the tool does differently from one system to another: the standard streams, and who owns a file.

use std::fs::{File, Metadata, OpenOptions};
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

/// Has a new file be readable by its owner alone.
#[cfg(unix)]
pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    std::os::unix::fs::OpenOptionsExt::mode(options, 0o600)
}

#[cfg(not(unix))]
pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

/// Gives `file` the group and the owner of `old`, as far as this user may.
#[cfg(unix)]
pub fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt as _, fchown};
    _ = fchown(file, None, Some(old.gid()));
    _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
pub fn keep_owner(_: &File, _: &Metadata) {}
