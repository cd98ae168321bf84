//! The byte streams behind ports, and the retrying that every one of them needs.

use std::io::{self, ErrorKind, Read, Write};

use crate::error::{Result, error};
use crate::system::io_error;

/// Where an input port gets its bytes.
pub(crate) trait Source {
    /// Reads once. The count may be short, and 0 is the end. `WouldBlock` means "need input".
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes back the last bytes that it gave, all or none, and says whether it did.
    fn unread(&mut self, _bytes: &[u8]) -> bool {
        false
    }

    /// Whether its owner also reads it between our calls, as with a `FILE *`. Such a source gets
    /// back what a read did not use.
    fn is_shared(&self) -> bool {
        false
    }

    fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Where an output port puts its bytes.
pub(crate) trait Sink {
    /// Writes once. The count may be short.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A reader or writer of the standard library, as a source or sink.
pub(super) struct Standard<T>(pub T);

impl<T: Read> Source for Standard<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<T: Write> Sink for Standard<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn uninterrupted<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// How many bytes the source put in `room`, or `None` if it would block.
pub(super) fn read_some(source: &mut dyn Source, room: &mut [u8]) -> Result<Option<usize>> {
    match uninterrupted(|| source.read(room)) {
        Ok(count) if count <= room.len() => Ok(Some(count)),
        Ok(_) => Err(error!(Io, "cannot read: the source claims more bytes than it had room for")),
        Err(cause) if cause.kind() == ErrorKind::WouldBlock => Ok(None),
        Err(cause) => Err(io_error(format_args!("cannot read"), cause)),
    }
}

/// Writes all of `bytes`. After a failure, `bytes` is what was not written.
pub(super) fn write_all(sink: &mut dyn Sink, bytes: &mut &[u8]) -> Result<()> {
    while !bytes.is_empty() {
        match uninterrupted(|| sink.write(bytes)) {
            Ok(0) => return Err(error!(Io, "cannot write: the destination takes no more bytes")),
            Ok(count) if count <= bytes.len() => *bytes = &bytes[count..],
            Ok(_) => {
                return Err(error!(Io, "cannot write: the destination claims too many bytes"));
            }
            Err(cause) => return Err(io_error(format_args!("cannot write"), cause)),
        }
    }
    Ok(())
}

pub(super) fn flush(sink: &mut (dyn Sink + '_)) -> Result<()> {
    uninterrupted(|| sink.flush()).map_err(|cause| io_error(format_args!("cannot write"), cause))
}

/// The outcome of closing a stream. It is never tried twice: the descriptor may be gone.
pub(super) fn closed(outcome: io::Result<()>) -> Result<()> {
    outcome.map_err(|cause| io_error(format_args!("cannot close"), cause))
}
