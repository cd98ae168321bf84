//! Replaces a file so that it is, at every moment, either all old or all new.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write as _};
use std::path::{Path, PathBuf};

use crate::system::{keep_owner, private};

/// A symbolic link stays, and the file that it leads to is replaced.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.to_owned() };
    let old = fs::metadata(&path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let (file, temporary) = create_beside(&path)?;
    let replaced = fill(file, bytes, &old).and_then(|()| fs::rename(&temporary, &path));
    // The failure that matters is the first.
    replaced.inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// A new file in the same directory, so that it can be renamed.
fn create_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut number = 0u64;
    loop {
        let temporary = path.with_file_name(format!(".ssexp-{number}.tmp"));
        match private(File::options().write(true).create_new(true)).open(&temporary) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            file => return Ok((file?, temporary)),
        }
    }
}

fn fill(mut file: File, bytes: &[u8], old: &Metadata) -> io::Result<()> {
    file.write_all(bytes)?;
    // A change of owner may clear bits of the mode, so it comes first.
    keep_owner(&file, old);
    match file.set_permissions(old.permissions()) {
        // WASI has no modes.
        Err(error) if error.kind() != ErrorKind::Unsupported => Err(error),
        _ => file.sync_all(),
    }
}
