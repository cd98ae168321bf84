//! A `FILE *` as a source and a sink, with the results that its descriptor would give.
//!
//! When a write fails, even for a signal, the C library drops all that its buffer holds. So where a
//! write may be interrupted or cut short, the buffer is only filled through the stream, and is emptied
//! through the descriptor.

use std::io::{self, ErrorKind};

use crate::port::{Sink, Source};
use crate::system::{Descriptor, LockedStream, errno, error_of, last_error, set_errno};

/// A stream that stays open for as long as this lives.
pub(super) struct Stdio(pub *mut libc::FILE);

impl Stdio {
    fn lock(&self) -> LockedStream {
        // SAFETY: the stream is open.
        unsafe { LockedStream::new(self.0) }
    }
}

/// The error that a stream has just had, and that lost nothing. If the call is to be tried again, the
/// stream forgets it.
fn failure(stream: &mut LockedStream) -> io::Error {
    let error = last_error();
    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) {
        stream.forget_failure();
    }
    error
}

/// The error that has just made a stream drop its buffer. Trying again would leave a hole in the text.
fn loss() -> io::Error {
    match last_error() {
        error if error.kind() == ErrorKind::Interrupted => error_of(libc::EIO),
        error => error,
    }
}

impl Source for Stdio {
    /// Only the first byte may come from the system, so no error can come after bytes, nor any wait.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut stream = self.lock();
        set_errno(0);
        match stream.get() {
            Some(byte) => {
                buffer[0] = byte;
                Ok(1 + stream.take_buffered(&mut buffer[1..]))
            }
            None if stream.has_ended() => Ok(0),
            None => Err(failure(&mut stream)),
        }
    }

    fn unread(&mut self, bytes: &[u8]) -> bool {
        let mut stream = self.lock();
        if stream.step_back(bytes) {
            return true;
        }
        let put_back = bytes.iter().rev().take_while(|&&byte| stream.unget(byte)).count();
        if put_back < bytes.len() {
            (0..put_back).for_each(|_| _ = stream.get());
        }
        put_back == bytes.len()
    }

    fn is_shared(&self) -> bool {
        true
    }
}

/// Empties the buffer through the descriptor and gives that, if it is of the kind that needs this.
fn drained(stream: &mut LockedStream) -> io::Result<Option<Descriptor>> {
    let Some(mut descriptor) = stream.interruptible_descriptor() else {
        return Ok(None);
    };
    loop {
        match stream.write_buffered(|bytes| descriptor.write(bytes))? {
            None => return Ok(Some(descriptor)),
            Some(0) => return Err(ErrorKind::WriteZero.into()),
            Some(_) => {}
        }
    }
}

impl Sink for Stdio {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut stream = self.lock();
        let direct = if stream.has_room_for(bytes) { None } else { drained(&mut stream)? };
        if let Some(mut descriptor) = direct {
            if stream.prepare_to_write() && !stream.has_room_for(bytes) {
                return descriptor.write(bytes);
            }
        }
        let had_failed = stream.has_failed();
        set_errno(0);
        let (count, code) = (stream.write(bytes), errno());
        // A stream that flushes at each line counts the bytes that it has dropped as written.
        if count == bytes.len() && (!stream.has_failed() || had_failed && code == 0) {
            Ok(count)
        } else if !stream.is_unbuffered() {
            Err(loss())
        } else if count > 0 && matches!(code, 0 | libc::EINTR) {
            stream.forget_failure();
            Ok(count)
        } else {
            Err(failure(&mut stream))
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut stream = self.lock();
        drained(&mut stream)?;
        set_errno(0);
        if stream.flush() { Ok(()) } else { Err(loss()) }
    }
}
