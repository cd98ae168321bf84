//! The buffer of a stream of glibc's, which shows all of it for the sake of `getc_unlocked` and
//! `putc_unlocked`.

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
        let are_last = unsafe { between(pointers.read_start, pointers.read_next) }.ends_with(bytes);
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
