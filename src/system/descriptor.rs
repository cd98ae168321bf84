//! A file descriptor: one that we have opened, or the host's.

use std::ffi::{CStr, c_int};
use std::io;

use super::{counted, errno, platform, uncancelled};

/// What a file is opened for.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Read,
    /// The file is made or emptied.
    Write,
}

pub(crate) struct Descriptor {
    number: c_int,
    is_ours: bool,
}

impl Descriptor {
    pub fn borrowed(number: c_int) -> Self {
        Self { number, is_ours: false }
    }

    /// On failure `errno` says why.
    pub fn open(path: &CStr, access: Access) -> Option<Self> {
        let flags = match access {
            Access::Read => libc::O_RDONLY,
            Access::Write => libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC,
        };
        loop {
            let number = platform::open(path, flags);
            if number >= 0 {
                return Some(Self { number, is_ours: true });
            }
            if errno() != libc::EINTR {
                return None;
            }
        }
    }

    pub fn read_into(&self, room: &mut [u8]) -> io::Result<usize> {
        counted(platform::read(self.number, room))
    }

    pub fn write_from(&self, bytes: &[u8]) -> io::Result<usize> {
        counted(platform::write(self.number, bytes))
    }

    /// Leaves the last `len` bytes that were read for the host to read, if it has the descriptor too.
    pub fn give_back(&self, len: usize) -> bool {
        !self.is_ours && platform::seek_back(self.number, len)
    }

    /// Closes the descriptor if it is ours.
    pub fn release(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_ours) {
            return Ok(());
        }
        // SAFETY: the descriptor was ours, and is not used again.
        counted(uncancelled(|| unsafe { libc::close(self.number) }) as isize).map(drop)
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        // This is only reached with an open descriptor if its port could not be made.
        let _ = self.release();
    }
}
