//! Choosing the encoding of an input port: by its caller, or by its text.

use super::Input;
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::port::Encoding;
use crate::port::feed::Origin;
use crate::port::lines::LineCounter;

impl Input<'_> {
    /// Sets the encoding of the source. It is an error once reading has begun.
    pub fn set_encoding(&mut self, encoding: Encoding) -> Result<()> {
        self.ensure_open()?;
        if self.feed.mark.is_some() {
            return Err(error!(Port, "the encoding must be set before anything is read"));
        }
        (self.feed.asked, self.feed.encoding) = (Some(encoding), encoding.unmarked());
        Ok(())
    }

    /// The byte-order mark that has been taken off the start of the source, if any.
    pub(crate) fn mark(&self) -> &'static [u8] {
        if self.feed.mark.unwrap_or(0) == 0 { b"" } else { self.feed.encoding.input_mark() }
    }

    /// Appends to `raw` the bytes of the source that would give `text`.
    pub(crate) fn encode(&self, text: &[u8], raw: &mut Buffer) -> Result<()> {
        self.feed.encoding.encode(text, raw)
    }

    /// A whole source, in this one's encoding and with its mark, that would give `text`.
    pub(crate) fn as_source(&self, text: Buffer) -> Result<Buffer> {
        if self.feed.encoding == Encoding::Utf8 && self.mark().is_empty() {
            return Ok(text);
        }
        let mut raw = Buffer::default();
        raw.extend(self.mark())?;
        self.encode(&text, &mut raw).map(|()| raw)
    }

    /// Whether the text may yet name its own encoding. If so, the window holds its bytes as they are.
    #[inline(always)]
    pub(crate) fn is_undeclared(&self) -> bool {
        self.feed.asked.is_none() && self.feed.encoding == Encoding::Utf8
    }

    /// The text may no longer name its own encoding.
    pub(crate) fn settle_encoding(&mut self) {
        self.feed.asked = Some(Encoding::Utf8);
    }

    /// Takes the text from the cursor on for Latin-1. The window must hold the start of the source as it
    /// is. What lies before the cursor keeps its offsets, since a `?` stands for each byte beyond ASCII.
    pub(crate) fn reread_as_latin1(&mut self) -> Result<()> {
        let (before, after) = self.text().split_at(self.at);
        let mut window = Buffer::default();
        before
            .iter()
            .try_for_each(|&byte| window.push(if byte.is_ascii() { byte } else { b'?' }))?;
        match self.borrowed {
            Some(all) => {
                (self.feed.origin, self.ended) = (Origin::Borrowed(&all[self.at..]), false)
            }
            None => _ = Encoding::Latin1.decode(after, false, &mut window)?,
        }
        (self.borrowed, self.owned, self.feed.encoding) = (None, window, Encoding::Latin1);
        self.lines = LineCounter::starting_at(self.feed.mark.unwrap_or(0) as u64);
        Ok(())
    }
}
