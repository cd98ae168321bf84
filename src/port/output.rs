//! The output port: a buffer of UTF-8 that is encoded, and drained into a stream or kept.

use std::io::Write;

use super::encoding::Encoding;
use super::stream::{self, Sink, Standard};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::fallible::try_box;

/// How much a stream's port gathers before it writes.
const PIECE: usize = 64 << 10;

/// A destination for text: memory or a stream. Dropping it flushes it, but hides any failure.
pub struct Output<'a> {
    /// UTF-8, as it was written.
    text: Buffer,
    /// In any other encoding, `text` is emptied into this at the end of each call.
    encoded: Buffer,
    encoding: Encoding,
    /// Where the datum being written starts among the finished bytes.
    start: usize,
    sink: Option<Box<dyn Sink + 'a>>,
    in_memory: bool,
    write_through: bool,
    open: bool,
    /// The sink has been given something.
    drained: bool,
}

impl<'a> Output<'a> {
    fn new(sink: Option<Box<dyn Sink + 'a>>, write_through: bool) -> Self {
        Self {
            text: Buffer::default(),
            encoded: Buffer::default(),
            encoding: Encoding::Utf8,
            start: 0,
            in_memory: sink.is_none(),
            sink,
            write_through,
            open: true,
            drained: false,
        }
    }

    /// A port that keeps what is written, for [`Self::bytes`].
    pub fn in_memory() -> Self {
        Self::new(None, false)
    }

    /// A port on a stream, which needs no buffering of its own.
    pub fn from_writer(writer: impl Write + 'a) -> Result<Self> {
        Ok(Self::from_sink(try_box(Standard(writer))?, false))
    }

    /// With `write_through`, each call hands over its bytes before it returns, so that they keep
    /// their place among what the sink's owner writes.
    pub(crate) fn from_sink(sink: Box<dyn Sink + 'a>, write_through: bool) -> Self {
        Self::new(Some(sink), write_through)
    }

    /// Sets the encoding. It is an error once anything has been written. UTF-16 starts with a
    /// byte-order mark, and writing a character that Latin-1 lacks is an error.
    pub fn set_encoding(&mut self, encoding: Encoding) -> Result<()> {
        self.ensure_open()?;
        if self.drained || self.finished().len() > self.encoding.mark().len() {
            return Err(error!(Port, "the encoding must be set before anything is written"));
        }
        let encoding = encoding.unmarked();
        self.encoded.clear();
        self.encoded.extend(encoding.mark())?;
        self.encoding = encoding;
        Ok(())
    }

    /// Writes `text` as it is.
    pub fn write_str(&mut self, text: &str) -> Result<()> {
        self.begin()?;
        self.text.extend(text.as_bytes())?;
        self.commit()
    }

    /// Hands the stream all that has been written, and flushes it. After a failure, what the stream
    /// did not take stays in the port for the next try.
    pub fn flush(&mut self) -> Result<()> {
        self.ensure_open()?;
        self.drain()?;
        self.sink.as_deref_mut().map_or(Ok(()), stream::flush)
    }

    /// Flushes the port and closes it, even if flushing fails. Closing it again does nothing.
    pub fn close(&mut self) -> Result<()> {
        if !self.open {
            return Ok(());
        }
        let flushed = self.flush();
        self.open = false;
        let closed = self.sink.take().map_or(Ok(()), |mut sink| stream::closed(sink.close()));
        flushed.and(closed)
    }

    /// Whether the port has not been closed.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// All that has been written to a port in memory, open or closed.
    pub fn bytes(&mut self) -> Result<&[u8]> {
        self.ensure_in_memory()?;
        let bytes = self.finished();
        // C gets a NUL after them, in any of the encodings.
        bytes.room(2)?[..2].fill(0);
        Ok(bytes)
    }

    /// Whether `bytes` lie in what [`Self::bytes`] gave.
    pub(crate) fn lends(&mut self, bytes: &[u8]) -> bool {
        let range = self.finished().as_ptr_range();
        (range.start..=range.end).contains(&bytes.as_ptr())
    }

    /// Empties a port in memory, and keeps the memory for what is written next.
    pub fn clear(&mut self) -> Result<()> {
        self.ensure_open()?;
        self.ensure_in_memory()?;
        self.text.clear();
        self.encoded.truncate(self.encoding.mark().len());
        Ok(())
    }

    #[inline]
    fn ensure_open(&self) -> Result<()> {
        if self.open { Ok(()) } else { Err(error!(Port, "the port is closed")) }
    }

    fn ensure_in_memory(&self) -> Result<()> {
        if self.in_memory { Ok(()) } else { Err(error!(Port, "not an output string port")) }
    }

    /// The bytes that are in the port's encoding.
    #[inline]
    fn finished(&mut self) -> &mut Buffer {
        if self.encoding == Encoding::Utf8 { &mut self.text } else { &mut self.encoded }
    }

    /// Starts a datum, which [`Self::commit`] or [`Self::abandon`] must end.
    #[inline]
    pub(crate) fn begin(&mut self) -> Result<()> {
        self.start = self.finished().len();
        self.ensure_open()
    }

    /// Where the writer appends UTF-8. It may hold earlier data.
    #[inline(always)]
    pub(crate) fn buffer(&mut self) -> &mut Buffer {
        &mut self.text
    }

    /// The length of the buffer past which the writer should call [`Self::spill`].
    #[inline]
    pub(crate) fn spill_at(&self) -> usize {
        if self.in_memory { usize::MAX } else { PIECE }
    }

    /// Encodes and drains the buffer, which must end in a whole character.
    pub(crate) fn spill(&mut self) -> Result<()> {
        self.encode()?;
        self.drain()
    }

    /// Ends a datum. If that fails, the datum is abandoned.
    #[inline]
    pub(crate) fn commit(&mut self) -> Result<()> {
        if self.encoding == Encoding::Utf8 && !self.is_due() {
            return Ok(());
        }
        self.deliver().inspect_err(|_| self.abandon())
    }

    /// Drops what is still buffered of a datum that failed.
    pub(crate) fn abandon(&mut self) {
        if self.encoding != Encoding::Utf8 {
            self.text.clear();
        }
        let start = self.start;
        self.finished().truncate(start);
    }

    #[inline]
    fn is_due(&mut self) -> bool {
        self.write_through || self.finished().len() >= self.spill_at()
    }

    #[inline(never)]
    fn deliver(&mut self) -> Result<()> {
        self.encode()?;
        if self.is_due() { self.drain() } else { Ok(()) }
    }

    fn encode(&mut self) -> Result<()> {
        if self.encoding != Encoding::Utf8 {
            self.encoding.encode(&self.text, &mut self.encoded)?;
            self.text.clear();
        }
        Ok(())
    }

    fn drain(&mut self) -> Result<()> {
        let Some(sink) = &mut self.sink else { return Ok(()) };
        let bytes =
            if self.encoding == Encoding::Utf8 { &mut self.text } else { &mut self.encoded };
        let mut rest = &bytes[..];
        let outcome = stream::write_all(sink.as_mut(), &mut rest);
        let written = bytes.len() - rest.len();
        bytes.remove_front(written);
        self.start = self.start.saturating_sub(written);
        self.drained |= written > 0;
        outcome
    }
}

impl Drop for Output<'_> {
    fn drop(&mut self) {
        // Whoever wants to hear of a failure closes the port first.
        let _ = self.close();
    }
}
