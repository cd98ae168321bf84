//! A `FILE *`, with what the C library lets us see of its buffer.

#[cfg_attr(all(target_os = "linux", target_env = "gnu"), path = "glibc.rs")]
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), path = "hidden.rs")]
mod buffer;

use std::ffi::c_int;

use libc::FILE;

use super::Descriptor;
use super::platform::{get_byte, lock_stream, may_be_interrupted, unlock_stream};

unsafe extern "C" {
    fn clearerr(stream: *mut FILE);
}

/// An open stream, which no other thread can use while this lives.
pub(crate) struct LockedStream(*mut FILE);

impl LockedStream {
    /// # Safety
    ///
    /// The stream must be open for as long as the result lives.
    pub unsafe fn new(stream: *mut FILE) -> Self {
        // SAFETY: the stream is open.
        unsafe { lock_stream(stream) };
        Self(stream)
    }

    fn call(&self, function: unsafe extern "C" fn(*mut FILE) -> c_int) -> c_int {
        // SAFETY: the stream is open and locked.
        unsafe { function(self.0) }
    }

    pub fn get(&mut self) -> Option<u8> {
        self.call(get_byte).try_into().ok()
    }

    pub fn unget(&mut self, byte: u8) -> bool {
        // SAFETY: the stream is open.
        unsafe { libc::ungetc(byte.into(), self.0) >= 0 }
    }

    pub fn write(&mut self, bytes: &[u8]) -> usize {
        // SAFETY: the stream is open, and the pointer and the length are those of one slice.
        unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0) }
    }

    pub fn flush(&mut self) -> bool {
        self.call(libc::fflush) == 0
    }

    pub fn has_ended(&self) -> bool {
        self.call(libc::feof) != 0
    }

    pub fn has_failed(&self) -> bool {
        self.call(libc::ferror) != 0
    }

    pub fn forget_failure(&mut self) {
        // SAFETY: the stream is open.
        unsafe { clearerr(self.0) };
    }

    /// The stream's descriptor, if it has one whose writes may be interrupted or cut short.
    pub fn interruptible_descriptor(&self) -> Option<Descriptor> {
        let number = self.call(libc::fileno);
        (number >= 0 && may_be_interrupted(number)).then(|| Descriptor::borrowed(number))
    }
}

impl Drop for LockedStream {
    fn drop(&mut self) {
        // SAFETY: `new` locked it.
        unsafe { unlock_stream(self.0) };
    }
}
