//! The input port: a window of UTF-8 that slides over the source, and a cursor in it.
//!
//! An error may point at any place in the datum being read, so that place must not be lost when the
//! window slides. Either its text is *held* in the window, or it has an *anchor*: a note of its
//! position and its line. Only [`Input::fill`] drops text, and never what is held.

use std::io::Read;

use super::anchors::Anchors;
use super::encoding::{Encoding, is_continuation};
use super::excerpt::{CONTEXT, with_excerpt};
use super::feed::{Feed, Origin, Supply};
use super::lines::Lines;
use super::stream::{Source, Standard};
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Position, Result, error};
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
    /// The offset up to which a read that needs input has seen the text, or else 0. That text counts as
    /// used, and is never given back: the scanner has measured it, and goes on from its end.
    seen: u64,
    /// The offsets at which the last datum began and ended.
    last_datum: Option<(u64, u64)>,
    /// The source's owner reads it too.
    shared: bool,
    feed: Feed<'a>,
    lines: Lines,
    anchors: Anchors,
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

/// Turns offsets of the decoded stream into positions in the source.
pub(crate) trait Places {
    /// The offset must be in the window, or be where a form that is still open began. The cost
    /// follows the distance from the last offset asked about.
    fn locate(&mut self, offset: u64) -> Position;

    /// The text between two offsets, for a message, if it is still at hand.
    fn text(&self, start: u64, end: u64) -> Option<&[u8]>;
}

struct Locator<'a> {
    window: Window<'a>,
    lines: &'a mut Lines,
    anchors: &'a Anchors,
    encoding: Encoding,
}

impl Places for Locator<'_> {
    fn locate(&mut self, offset: u64) -> Position {
        if offset < self.window.base
            && let Some(anchor) = self.anchors.find(offset)
        {
            return anchor.position;
        }
        self.lines.locate(self.window.text, self.window.index_of(offset), self.encoding)
    }

    fn text(&self, start: u64, end: u64) -> Option<&[u8]> {
        let window = self.window;
        (start >= window.base).then(|| &window.text[window.index_of(start)..window.index_of(end)])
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
            seen: 0,
            last_datum: None,
            shared: matches!(&origin, Origin::Stream(source) if source.is_shared()),
            feed: Feed::new(origin),
            lines: Lines::starting_at(0),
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

    /// Sets the encoding of the source. It is an error once reading has begun.
    pub fn set_encoding(&mut self, encoding: Encoding) -> Result<()> {
        self.ensure_open()?;
        if self.feed.mark.is_some() {
            return Err(error!(Port, "the encoding must be set before anything is read"));
        }
        (self.feed.asked, self.feed.encoding) = (Some(encoding), encoding.unmarked());
        Ok(())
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
        self.lines = Lines::starting_at(self.feed.mark.unwrap_or(0) as u64);
        Ok(())
    }

    /// Gives a pushed port a copy of `bytes`. A chunk may stop anywhere, even inside a character.
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.ensure_pushed()?;
        if self.feed.exhausted {
            return Err(error!(Port, "nothing can be pushed after the end of the input"));
        }
        self.feed.enqueue(bytes)
    }

    /// Tells a pushed port that no more will be pushed.
    pub fn push_eof(&mut self) -> Result<()> {
        self.ensure_pushed()?;
        self.feed.exhausted = true;
        Ok(())
    }

    /// Drops the bytes that were pushed but not consumed, and says how many they were, so that a
    /// host can unread them in its own port. If there were any, [`Self::push_eof`] is undone too.
    ///
    /// What a read has seen of a datum that still needs input counts as consumed.
    pub fn take_back(&mut self) -> Result<usize> {
        self.ensure_pushed()?;
        let mut count = self.feed.waiting().len();
        self.feed.skip(count);
        count += self.feed.encoding.source_len(&self.text()[self.used()..]);
        self.drop_unused();
        if count > 0 {
            self.forget_end();
        }
        Ok(count)
    }

    /// [`Self::take_back`], which gives the bytes themselves. Some may be from a push before the last,
    /// which the host no longer has.
    pub fn take_back_bytes(&mut self) -> Result<&[u8]> {
        self.ensure_pushed()?;
        let mut bytes = std::mem::take(&mut self.taken_back);
        bytes.clear();
        self.feed.encoding.encode(&self.text()[self.used()..], &mut bytes)?;
        bytes.extend(self.feed.waiting())?;
        bytes.room(1)?[0] = 0;
        self.take_back()?;
        self.taken_back = bytes;
        Ok(&self.taken_back)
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

    /// The position of the next character.
    pub fn position(&mut self) -> Position {
        self.locate(self.cursor())
    }

    /// Places `error` at the start of the datum that has just been read, with its source line, for a
    /// fault that is found in it afterwards. With no such datum, it is at the last character consumed.
    pub fn blame(&mut self, error: Error) -> Error {
        let last = self.text()[..self.at].iter().rposition(|&byte| !is_continuation(byte));
        let datum = self.last_datum.filter(|&(_, end)| end == self.cursor());
        self.place(error, datum.map_or(self.base + last.unwrap_or(0) as u64, |(start, _)| start))
    }

    /// A datum has been read from the offset `start` up to the cursor.
    #[inline(always)]
    pub(crate) fn note_datum(&mut self, start: u64) {
        self.last_datum = Some((start, self.cursor()));
    }

    /// Closes the port and lets go of its source. Closing it again does nothing.
    pub fn close(&mut self) -> Result<()> {
        let text = self.borrowed.unwrap_or(&self.owned);
        self.lines.drop_front(text, self.at, self.feed.encoding);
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

    fn ensure_pushed(&self) -> Result<()> {
        self.ensure_open()?;
        match self.feed.origin {
            Origin::Pushed => Ok(()),
            _ => Err(error!(Port, "the port does not take pushed input")),
        }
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

    /// The window, with a way to locate places while it is in use, and the cursor as an index of it.
    #[inline(always)]
    pub(crate) fn window_and_places(&mut self) -> (Window<'_>, impl Places, &mut usize) {
        let text = self.borrowed.unwrap_or(&self.owned);
        let window = Window { text, base: self.base, ended: self.ended };
        let Self { lines, anchors, feed, at, .. } = self;
        (window, Locator { window, lines, anchors, encoding: feed.encoding }, at)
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

    /// Keeps the text from this offset of the decoded stream on, as well as that from the cursor.
    #[inline(always)]
    pub(crate) fn hold(&mut self, offset: Option<u64>) {
        self.held = offset;
    }

    /// Makes `offsets`, and no others, good for errors even when their text has been dropped. Each is
    /// in the window, or was in the last call's. Gives the offset from which text must still be held:
    /// places near the cursor wait until the rest of their line has come.
    pub(crate) fn anchor(
        &mut self,
        offsets: impl Iterator<Item = u64> + Clone,
    ) -> Result<Option<u64>> {
        self.anchors.retain(|anchored| offsets.clone().any(|offset| offset == anchored));
        for offset in offsets {
            let index = self.window().index_of(offset);
            if self.anchors.find(offset).is_some() {
                continue;
            }
            if index + CONTEXT > self.text().len() {
                return Ok(Some(offset));
            }
            let position = self.locate(offset);
            self.anchors.add(offset, position, self.borrowed.unwrap_or(&self.owned), index)?;
        }
        Ok(None)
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
        if starting && let Some(mark) = self.feed.mark {
            self.lines = Lines::starting_at(mark as u64);
        }
        match supply? {
            Supply::More => self.ended = self.feed.exhausted && self.feed.waiting().is_empty(),
            Supply::Whole(text) => (self.borrowed, self.ended) = (Some(text), true),
            Supply::Ended => self.ended = true,
            Supply::Starved => return Ok(false),
        }
        Ok(true)
    }

    /// Has the next read of the stream give `error`, which the last one gave and nobody has heard of.
    pub(super) fn fail_again(&mut self, error: Error) {
        self.feed.failure = Some(error);
    }

    /// Moves no more bytes than it drops, which keeps the total cost linear.
    fn drop_consumed(&mut self) {
        let needed = self.held.map_or(self.at, |held| self.window().index_of(held).min(self.at));
        let count = needed.saturating_sub(CONTEXT);
        if count >= LEAST_DROP.max(self.owned.len() - count) {
            self.lines.drop_front(&self.owned, count, self.feed.encoding);
            self.owned.remove_front(count);
            self.base += count as u64;
            self.at -= count;
        }
    }

    fn drop_unused(&mut self) {
        let used = self.used();
        self.lines.drop_back(&self.owned, used, self.feed.encoding);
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

    fn locate(&mut self, offset: u64) -> Position {
        self.window_and_places().1.locate(offset)
    }

    /// Gives `error` the position of `offset`, and the source line there.
    #[cold]
    pub(crate) fn place(&mut self, mut error: Error, offset: u64) -> Error {
        let position = self.locate(offset);
        let anchored = self.anchors.find(offset).map(|anchor| (anchor.text(), anchor.index));
        let (text, index) =
            anchored.unwrap_or_else(|| (self.text(), self.window().index_of(offset)));
        // The scanner sees only UTF-8, and would blame that for a flaw in UTF-16.
        if error.kind() == ErrorKind::Encoding {
            error = self.feed.encoding.flaw(&text[index..]).unwrap_or(error);
        }
        with_excerpt(error, position, text, index)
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
