//! The system's byte streams as sources and sinks: descriptors and callbacks.

use std::ffi::c_void;
use std::io;

use super::ports::{ss_drain_fn, ss_fill_fn};
use crate::port::{Sink, Source};
use crate::system::{Descriptor, counted, set_errno};

impl Source for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_into(buffer)
    }

    fn unread(&mut self, bytes: &[u8]) -> bool {
        self.give_back(bytes.len())
    }

    fn close(&mut self) -> io::Result<()> {
        self.release()
    }
}

impl Sink for Descriptor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_from(bytes)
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
