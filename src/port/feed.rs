//! The supply side of an input port: the bytes that are not in its window yet, wherever they come
//! from, and their way into it past the byte-order mark and the decoder.

use super::encoding::Encoding;
use super::stream::{self, Source};
use crate::buffer::Buffer;
use crate::error::{Error, Result};

/// Reads start small, so that a short stream is cheap, and grow to a size that stays in the cache.
const FIRST_PIECE: usize = 4 << 10;
const PIECE: usize = 64 << 10;
/// A source that has had to take bytes back starts again from this.
const SHORT_PIECE: usize = 256;

pub(super) enum Origin<'a> {
    /// The caller's memory: what is left of it.
    Borrowed(&'a [u8]),
    /// A copy of the whole text, in the queue.
    Copied,
    /// Whatever the caller adds to the queue.
    Pushed,
    Stream(Box<dyn Source + 'a>),
    Closed,
}

/// What came of asking for more text.
pub(super) enum Supply<'a> {
    /// Some was appended.
    More,
    /// Here is all of it, to be used where it lies.
    Whole(&'a [u8]),
    Ended,
    Starved,
}

pub(super) struct Feed<'a> {
    pub origin: Origin<'a>,
    /// What the caller has asked for, if anything, and what the text is taken to be.
    pub asked: Option<Encoding>,
    pub encoding: Encoding,
    /// The length of the byte-order mark, once that is known.
    pub mark: Option<usize>,
    /// Nothing will be added to the queue.
    pub exhausted: bool,
    /// What the stream failed with, if that has yet to be reported.
    pub failure: Option<Error>,
    /// Source bytes waiting to be decoded, from `taken` on.
    queue: Buffer,
    taken: usize,
    piece: usize,
}

impl<'a> Feed<'a> {
    pub fn new(origin: Origin<'a>) -> Self {
        Self {
            exhausted: !matches!(origin, Origin::Pushed | Origin::Stream(_)),
            origin,
            asked: None,
            encoding: Encoding::Utf8,
            mark: None,
            failure: None,
            queue: Buffer::default(),
            taken: 0,
            piece: FIRST_PIECE,
        }
    }

    /// The source bytes that are at hand and not yet decoded.
    pub fn waiting(&self) -> &[u8] {
        match self.origin {
            Origin::Borrowed(bytes) => bytes,
            _ => &self.queue[self.taken..],
        }
    }

    pub fn skip(&mut self, count: usize) {
        match &mut self.origin {
            Origin::Borrowed(bytes) => *bytes = &bytes[count..],
            _ => self.taken += count,
        }
    }

    pub fn enqueue(&mut self, bytes: &[u8]) -> Result<()> {
        self.compact();
        self.queue.extend(bytes)
    }

    /// Moves no more bytes than it drops, which keeps the total cost linear.
    fn compact(&mut self) {
        if self.taken >= self.queue.len() - self.taken {
            self.queue.remove_front(self.taken);
            self.taken = 0;
        }
    }

    /// Appends UTF-8 to `text`. A stream is read again only if its last bytes made no character.
    pub fn supply(&mut self, text: &mut Buffer) -> Result<Supply<'a>> {
        let before = text.len();
        loop {
            if self.find_mark() {
                if let (Origin::Borrowed(all @ [_, ..]), Encoding::Utf8) =
                    (&mut self.origin, self.encoding)
                {
                    return Ok(Supply::Whole(std::mem::take(all)));
                }
                self.decode_piece(text)?;
            }
            if text.len() > before {
                return Ok(Supply::More);
            }
            if self.exhausted {
                return Ok(Supply::Ended);
            }
            if !self.read_piece(text)? {
                return Ok(Supply::Starved);
            }
        }
    }

    /// Whether the start of the input is behind us.
    fn find_mark(&mut self) -> bool {
        if self.mark.is_none() && !self.waiting().is_empty() {
            let asked = self.asked.unwrap_or_default();
            if let Some((encoding, len)) = asked.sniff(self.waiting(), self.exhausted) {
                (self.encoding, self.mark) = (encoding, Some(len));
                self.skip(len);
            }
        }
        self.mark.is_some()
    }

    fn decode_piece(&mut self, text: &mut Buffer) -> Result<()> {
        let waiting = self.waiting();
        if waiting.is_empty() {
            return Ok(());
        }
        if self.encoding == Encoding::Utf8 && text.is_empty() && self.taken == 0 {
            std::mem::swap(text, &mut self.queue);
            return Ok(());
        }
        let piece = &waiting[..waiting.len().min(PIECE)];
        let last = self.exhausted && piece.len() == waiting.len();
        let used = self.encoding.decode(piece, last, text)?;
        self.skip(used);
        Ok(())
    }

    /// Reads a stream once, straight into `text` if there is nothing to decode. False if there is
    /// no stream, or it would block.
    fn read_piece(&mut self, text: &mut Buffer) -> Result<bool> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.compact();
        let Origin::Stream(source) = &mut self.origin else { return Ok(false) };
        let direct = self.mark.is_some() && self.encoding == Encoding::Utf8;
        let target = if direct { text } else { &mut self.queue };
        let room = &mut target.room(self.piece)?[..self.piece];
        let Some(count) = stream::read_some(source.as_mut(), room)? else { return Ok(false) };
        target.advance(count);
        self.exhausted = count == 0;
        if count == self.piece {
            self.piece = PIECE.min(2 * count);
        }
        Ok(true)
    }

    /// Offers a stream the bytes that `text` came from and those still waiting, and says whether it
    /// took them.
    pub fn unread(&mut self, text: &[u8]) -> bool {
        let waiting = &self.queue[self.taken..];
        let Origin::Stream(source) = &mut self.origin else { return false };
        self.piece = SHORT_PIECE;
        if text.is_empty() && waiting.is_empty() {
            return true;
        }
        if self.encoding == Encoding::Utf8 && waiting.is_empty() {
            return source.unread(text);
        }
        let mut raw = Buffer::default();
        let rebuilt = self.encoding.encode(text, &mut raw).and_then(|()| raw.extend(waiting));
        let took = rebuilt.is_ok() && source.unread(&raw);
        if took {
            self.taken = self.queue.len();
        }
        took
    }

    /// Lets go of the source and the queue.
    pub fn close(&mut self) -> Result<()> {
        (self.queue, self.taken, self.exhausted) = (Buffer::default(), 0, true);
        match std::mem::replace(&mut self.origin, Origin::Closed) {
            Origin::Stream(mut source) => stream::closed(source.close()),
            _ => Ok(()),
        }
    }
}
