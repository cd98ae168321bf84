//! A `FILE *`, with what the C library lets us see of its buffer. glibc shows all of it, for the sake of
//! `getc_unlocked` and `putc_unlocked`. Any other is taken to have an empty buffer with no room.

use std::ffi::c_int;

use libc::FILE;

unsafe extern "C" {
    fn flockfile(stream: *mut FILE);
    fn funlockfile(stream: *mut FILE);
    fn getc_unlocked(stream: *mut FILE) -> c_int;
}

/// An open stream, which no other thread can use while this lives.
pub(crate) struct LockedStream(*mut FILE);

impl LockedStream {
    /// # Safety
    ///
    /// The stream must be open for as long as the result lives.
    pub unsafe fn new(stream: *mut FILE) -> Self {
        // SAFETY: the stream is open.
        unsafe { flockfile(stream) };
        Self(stream)
    }

    fn call(&self, function: unsafe extern "C" fn(*mut FILE) -> c_int) -> c_int {
        // SAFETY: the stream is open and locked.
        unsafe { function(self.0) }
    }

    pub fn get(&mut self) -> Option<u8> {
        self.call(getc_unlocked).try_into().ok()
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
        unsafe { libc::clearerr(self.0) };
    }

    /// The stream's descriptor, if it has one that cannot seek, such as a pipe, a socket or a terminal.
    pub fn unseekable_descriptor(&self) -> Option<c_int> {
        let number = self.call(libc::fileno);
        // SAFETY: it takes no pointer.
        (number >= 0 && unsafe { libc::lseek(number, 0, libc::SEEK_CUR) } < 0).then_some(number)
    }
}

impl Drop for LockedStream {
    fn drop(&mut self) {
        // SAFETY: `new` locked it.
        unsafe { funlockfile(self.0) };
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod buffer {
    use std::ffi::c_int;

    use super::{FILE, LockedStream};

    /// The start of `struct _IO_FILE`. Each pair of a start and an end bounds bytes of one buffer, or
    /// is equal.
    #[repr(C)]
    struct Pointers {
        flags: c_int,
        read_next: *mut u8,
        read_end: *mut u8,
        read_start: *mut u8,
        write_start: *mut u8,
        write_next: *mut u8,
        write_end: *mut u8,
        buffer_start: *mut u8,
        buffer_end: *mut u8,
    }

    /// The flag of a stream whose buffer has been set up for writing.
    const IS_WRITING: c_int = 0x800;

    unsafe extern "C" {
        fn __flbf(stream: *mut FILE) -> c_int;
        fn __overflow(stream: *mut FILE, byte: c_int) -> c_int;
    }

    fn distance(start: *mut u8, end: *mut u8) -> usize {
        end.addr().saturating_sub(start.addr())
    }

    unsafe fn between<'a>(start: *mut u8, end: *mut u8) -> &'a mut [u8] {
        match distance(start, end) {
            0 => &mut [],
            // SAFETY: the caller gives two places in one buffer.
            len => unsafe { std::slice::from_raw_parts_mut(start, len) },
        }
    }

    impl LockedStream {
        fn pointers(&mut self) -> &mut Pointers {
            // SAFETY: every stream starts so, and it is locked.
            unsafe { &mut *self.0.cast() }
        }

        /// Moves to `room` what can be read without asking the system, and gives its length.
        pub fn take_buffered(&mut self, room: &mut [u8]) -> usize {
            let pointers = self.pointers();
            // SAFETY: these bound the unread bytes.
            let unread = unsafe { between(pointers.read_next, pointers.read_end) };
            let len = unread.len().min(room.len());
            room[..len].copy_from_slice(&unread[..len]);
            pointers.read_next = pointers.read_next.wrapping_add(len);
            len
        }

        /// Steps back over `bytes` if they are the last that were read from the buffer.
        pub fn step_back(&mut self, bytes: &[u8]) -> bool {
            let pointers = self.pointers();
            // SAFETY: these bound the bytes that have been read.
            let are_last =
                unsafe { between(pointers.read_start, pointers.read_next) }.ends_with(bytes);
            if are_last {
                pointers.read_next = pointers.read_next.wrapping_sub(bytes.len());
            }
            are_last
        }

        /// Whether writing `bytes` would only copy them to the buffer.
        pub fn has_room_for(&mut self, bytes: &[u8]) -> bool {
            let Pointers { flags, write_next, write_end, buffer_end, .. } = *self.pointers();
            bytes.len() < distance(write_next, write_end)
                || self.call(__flbf) != 0
                    && flags & IS_WRITING != 0
                    && bytes.len() < distance(write_next, buffer_end)
                    && !bytes.contains(&b'\n')
        }

        /// Sets up the buffer, in which nothing waits. False if the stream is not for writing.
        pub fn prepare_to_write(&mut self) -> bool {
            // SAFETY: the stream is open. With nothing waiting and no byte, this writes nothing.
            unsafe { __overflow(self.0, libc::EOF) != libc::EOF }
        }

        /// Whether each write goes straight through, so that its count can be trusted.
        pub fn is_unbuffered(&mut self) -> bool {
            distance(self.pointers().buffer_start, self.pointers().buffer_end) == 1
        }

        /// Offers `write` the bytes that wait in the buffer, and keeps those that it does not take.
        /// Gives `None` if there are none.
        pub fn write_buffered(
            &mut self,
            write: impl FnOnce(&[u8]) -> std::io::Result<usize>,
        ) -> std::io::Result<Option<usize>> {
            let pointers = self.pointers();
            // SAFETY: these bound the bytes that wait.
            let waiting = unsafe { between(pointers.write_start, pointers.write_next) };
            if waiting.is_empty() {
                return Ok(None);
            }
            let count = write(waiting)?;
            waiting.copy_within(count.., 0);
            pointers.write_next = pointers.write_next.wrapping_sub(count);
            Ok(Some(count))
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
impl LockedStream {
    pub fn take_buffered(&mut self, _: &mut [u8]) -> usize {
        0
    }

    pub fn step_back(&mut self, _: &[u8]) -> bool {
        false
    }

    pub fn has_room_for(&mut self, _: &[u8]) -> bool {
        false
    }

    pub fn prepare_to_write(&mut self) -> bool {
        true
    }

    pub fn is_unbuffered(&mut self) -> bool {
        false
    }

    /// Only the host's own bytes can be waiting. A flush that fails may have dropped them.
    pub fn write_buffered(
        &mut self,
        _: impl FnOnce(&[u8]) -> std::io::Result<usize>,
    ) -> std::io::Result<Option<usize>> {
        if self.flush() { Ok(None) } else { Err(std::io::Error::from_raw_os_error(libc::EIO)) }
    }
}
