//! A stream whose C library hides the buffer. It is taken to be empty, and to have no room.

use super::LockedStream;
use crate::system::error_of;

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
        if self.flush() { Ok(None) } else { Err(error_of(libc::EIO)) }
    }
}
