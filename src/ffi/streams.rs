//! The system's byte streams as sources and sinks: descriptors and callbacks.

use std::ffi::{CStr, c_int, c_void};
use std::io;

use super::ports::{ss_drain_fn, ss_fill_fn};
use crate::port::{Sink, Source};
use crate::system::{last_error, set_errno, uncancelled};

/// What a call in the manner of `read` gave.
fn counted(count: isize) -> io::Result<usize> {
    usize::try_from(count).map_err(|_| last_error())
}

fn system_call(call: impl FnOnce() -> isize) -> io::Result<usize> {
    counted(uncancelled(call))
}

pub(super) struct Descriptor {
    number: c_int,
    is_ours: bool,
}

impl Descriptor {
    pub fn borrowed(number: c_int) -> Self {
        Self { number, is_ours: false }
    }

    /// On failure `errno` says why.
    pub fn open(path: &CStr, flags: c_int) -> Option<Self> {
        // SAFETY: the path ends in a NUL.
        let open = || unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC, 0o666) };
        loop {
            let number = uncancelled(open);
            if number >= 0 {
                return Some(Self { number, is_ours: true });
            }
            if errno::errno().0 != libc::EINTR {
                return None;
            }
        }
    }

    fn release(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_ours) {
            return Ok(());
        }
        // SAFETY: the descriptor was ours, and is not used again.
        system_call(|| unsafe { libc::close(self.number) } as isize).map(drop)
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        // This is only reached with an open descriptor if its port could not be made.
        let _ = self.release();
    }
}

impl Source for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the pointer and the length are those of one slice.
        system_call(|| unsafe { libc::read(self.number, buffer.as_mut_ptr().cast(), buffer.len()) })
    }

    fn unread(&mut self, bytes: &[u8]) -> bool {
        // SAFETY: it takes no pointer.
        !self.is_ours
            && unsafe { libc::lseek(self.number, -(bytes.len() as libc::off_t), libc::SEEK_CUR) }
                >= 0
    }

    fn close(&mut self) -> io::Result<()> {
        self.release()
    }
}

impl Sink for Descriptor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the pointer and the length are those of one slice.
        system_call(|| unsafe { libc::write(self.number, bytes.as_ptr().cast(), bytes.len()) })
    }

    fn close(&mut self) -> io::Result<()> {
        self.release()
    }
}

/// A callback, and the context that it was given with.
pub(super) struct Callback<F>(pub F, pub *mut c_void);

impl Source for Callback<ss_fill_fn> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        set_errno(0);
        // SAFETY: the caller who opened the port promised that the callback takes this context.
        counted(
            self.0.map_or(-1, |fill| unsafe {
                fill(self.1, buffer.as_mut_ptr().cast(), buffer.len())
            }),
        )
    }
}

impl Sink for Callback<ss_drain_fn> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        set_errno(0);
        // SAFETY: the caller who opened the port promised that the callback takes this context.
        counted(
            self.0.map_or(-1, |drain| unsafe { drain(self.1, bytes.as_ptr().cast(), bytes.len()) }),
        )
    }
}
