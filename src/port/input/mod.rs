//! The input port: a window of UTF-8 that slides over the source, and a cursor in it.

mod encoding;
mod places;
mod pushed;

use std::io::Read;

pub(crate) use places::{Places, Stretch};

use super::excerpt::CONTEXT;
use super::excerpt::Surroundings;
use super::feed::{Feed, Origin, Supply};
use super::lines::{Anchors, LineCounter, Ruler};
use super::stream::{Source, Standard};
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::try_box;

/// Less text than this is not worth dropping from the window.
const LEAST_DROP: usize = 2 << 10;

/// A source of text: memory, a stream, or chunks that the caller pushes.
///
/// Unless [`Input::set_encoding`] is called, the text is UTF-8, or what its byte-order mark says, or what
/// it says itself under [`Switch::CodingLines`](crate::Switch::CodingLines). A mark at the start is skipped.
pub struct Input<'a> {
    /// The window, if it lies in the caller's memory. Otherwise `owned` is the window.
    borrowed: Option<&'a [u8]>,
    owned: Buffer,
    base: u64,
    at: usize,
    ended: bool,
    /// The offset from which text is kept though the cursor is past it. See [`Self::hold`].
    held: Option<u64>,
    /// The same, for a caller that goes back over data that have been read. See [`Self::keep`].
    kept: u64,
    /// The offset up to which a read that needs input has seen the text, or else 0. That text counts as
    /// used, and is never given back: the scanner has measured it, and goes on from its end.
    seen: u64,
    /// The offsets at which the last datum began and ended.
    last_datum: Option<(u64, u64)>,
    /// The source's owner reads it too.
    shared: bool,
    feed: Feed<'a>,
    lines: LineCounter,
    anchors: Anchors<Surroundings>,
    /// What [`Self::take_back_bytes`] lends.
    taken_back: Buffer,
}

/// The text that a port has at hand.
#[derive(Clone, Copy)]
pub(crate) struct Window<'b> {
    /// UTF-8 that is not yet validated, and may stop in the middle of a character.
    pub text: &'b [u8],
    /// The offset of `text[0]` in the decoded stream.
    pub base: u64,
    /// Nothing comes after `text`.
    pub ended: bool,
}

impl Window<'_> {
    /// The index that is nearest to an offset of the decoded stream.
    #[inline(always)]
    pub fn index_of(&self, offset: u64) -> usize {
        offset.saturating_sub(self.base).min(self.text.len() as u64) as usize
    }
}

impl<'a> Input<'a> {
    fn new(origin: Origin<'a>) -> Self {
        Self {
            borrowed: None,
            owned: Buffer::default(),
            base: 0,
            at: 0,
            ended: false,
            held: None,
            kept: u64::MAX,
            seen: 0,
            last_datum: None,
            shared: matches!(&origin, Origin::Stream(source) if source.is_shared()),
            feed: Feed::new(origin),
            lines: LineCounter::starting_at(0),
            anchors: Anchors::default(),
            taken_back: Buffer::default(),
        }
    }

    /// A port on bytes in memory. UTF-8 is read where it lies.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        Self::new(Origin::Borrowed(bytes))
    }

    /// A port on a stream, which needs no buffering of its own. The port reads ahead, but never
    /// waits for more than it needs. `WouldBlock` comes out as [`crate::Next::NeedInput`].
    pub fn from_reader(reader: impl Read + 'a) -> Result<Self> {
        Ok(Self::from_source(try_box(Standard(reader))?))
    }

    /// A port that reads what [`Self::push`] gives it, until [`Self::push_eof`].
    pub fn pushed() -> Self {
        Self::new(Origin::Pushed)
    }

    pub(crate) fn from_copy(bytes: &[u8]) -> Result<Self> {
        let mut input = Self::new(Origin::Copied);
        input.feed.enqueue(bytes)?;
        Ok(input)
    }

    pub(crate) fn from_source(source: Box<dyn Source + 'a>) -> Self {
        Self::new(Origin::Stream(source))
    }

    /// How much of the window is consumed, or has been seen by a read that needs input.
    pub(crate) fn used(&self) -> usize {
        self.window().index_of(self.seen).max(self.at)
    }

    /// Says whether a read that needs input has seen all that the window now holds.
    #[inline]
    pub(crate) fn set_seen(&mut self, is_seen: bool) {
        self.seen = if is_seen { self.base + self.text().len() as u64 } else { 0 };
    }

    /// Closes the port and lets go of its source. Closing it again does nothing.
    pub fn close(&mut self) -> Result<()> {
        let text = self.borrowed.unwrap_or(&self.owned);
        self.lines.drop_front(text, self.at, Ruler::of(self.feed.encoding));
        self.feed.unread(&text[self.at..]);
        self.base += self.at as u64;
        (self.borrowed, self.owned, self.at, self.ended) = (None, Buffer::default(), 0, true);
        self.feed.close()
    }

    /// Whether the port has not been closed.
    #[inline]
    pub fn is_open(&self) -> bool {
        !matches!(self.feed.origin, Origin::Closed)
    }

    #[inline]
    pub(crate) fn ensure_open(&self) -> Result<()> {
        if self.is_open() { Ok(()) } else { Err(error!(Port, "the port is closed")) }
    }

    #[inline(always)]
    fn text(&self) -> &[u8] {
        self.borrowed.unwrap_or_else(|| &self.owned)
    }

    /// The window. It is empty until the first [`Self::fill`], and nothing else makes it longer.
    #[inline(always)]
    pub(crate) fn window(&self) -> Window<'_> {
        Window { text: self.text(), base: self.base, ended: self.ended }
    }

    /// The cursor, as an index of the window.
    #[inline(always)]
    pub(crate) fn at(&self) -> usize {
        self.at
    }

    /// The cursor, as an offset of the decoded stream.
    #[inline(always)]
    pub(crate) fn cursor(&self) -> u64 {
        self.base + self.at as u64
    }

    #[inline(always)]
    pub(crate) fn set_at(&mut self, at: usize) {
        debug_assert!(at <= self.text().len());
        self.at = at;
    }

    /// Makes the window longer or marks it ended; false means that input is needed. Either way,
    /// text before the hold and the cursor may be dropped, which moves `base` and `at`.
    pub(crate) fn fill(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(true);
        }
        self.drop_consumed();
        let starting = self.feed.mark.is_none();
        let supply = self.feed.supply(&mut self.owned);
        if let (true, Some(mark)) = (starting, self.feed.mark) {
            self.lines = LineCounter::starting_at(mark as u64);
        }
        match supply? {
            Supply::More => self.ended = self.feed.exhausted && self.feed.waiting().is_empty(),
            Supply::Whole(text) => (self.borrowed, self.ended) = (Some(text), true),
            Supply::Ended => self.ended = true,
            Supply::Starved => return Ok(false),
        }
        Ok(true)
    }

    /// Fills the window until it reaches `offset` or has ended. It is an error if input is needed.
    pub(crate) fn fill_to(&mut self, offset: u64) -> Result<()> {
        while !self.ended && self.base + (self.text().len() as u64) < offset {
            if !self.fill()? {
                return Err(Self::cannot_wait());
            }
        }
        Ok(())
    }

    pub(crate) fn cannot_wait() -> Error {
        error!(Port, "the port needs more input, and this call cannot wait for that")
    }

    /// Has the next read of the stream give `error`, which the last one gave and nobody has heard of.
    pub(in crate::port) fn fail_again(&mut self, error: Error) {
        self.feed.failure = Some(error);
    }

    /// Moves no more bytes than it drops, which keeps the total cost linear.
    fn drop_consumed(&mut self) {
        let needed = self.held.unwrap_or(u64::MAX).min(self.kept);
        let needed = self.window().index_of(needed).min(self.at);
        let count = needed.saturating_sub(CONTEXT);
        if count >= LEAST_DROP.max(self.owned.len() - count) {
            self.lines.drop_front(&self.owned, count, Ruler::of(self.feed.encoding));
            self.owned.remove_front(count);
            self.base += count as u64;
            self.at -= count;
        }
    }

    fn drop_unused(&mut self) {
        let used = self.used();
        self.lines.drop_back(&self.owned, used, Ruler::of(self.feed.encoding));
        self.owned.truncate(used);
    }

    fn forget_end(&mut self) {
        (self.ended, self.feed.exhausted) = (false, false);
    }

    /// Ends a read: a shared source gets back what was not consumed, and a stream whose end has
    /// been reached will be asked again, since a terminal goes on after one.
    #[inline(always)]
    pub(crate) fn end_read(&mut self) {
        if matches!(self.feed.origin, Origin::Stream(_)) && (self.shared || self.ended) {
            self.end_stream_read();
        }
    }

    #[inline(never)]
    fn end_stream_read(&mut self) {
        let used = self.used();
        if self.shared && self.feed.unread(&self.owned[used..]) {
            self.drop_unused();
        }
        if used == self.owned.len() {
            self.forget_end();
        }
    }
}

impl Drop for Input<'_> {
    fn drop(&mut self) {
        if matches!(self.feed.origin, Origin::Stream(_)) {
            // Whoever wants to hear of a failure closes the port first.
            let _ = self.close();
        }
    }
}
