//! Reading an input port a character at a time.

use super::encoding::not_utf8;
use super::{Input, Next, Window};
use crate::buffer::Buffer;
use crate::error::{ErrorKind, Result};

impl Input<'_> {
    /// The next character, left in the port.
    pub fn peek_char(&mut self) -> Result<Next<char>> {
        self.next_char(false)
    }

    /// Takes the next character. Line ends come as they are. Bytes that spell no character are an
    /// error, and are passed over.
    pub fn read_char(&mut self) -> Result<Next<char>> {
        self.next_char(true)
    }

    /// Adds up to `count` characters to `text`, which is empty, and a NUL after them. What stops it
    /// after the first is left for the next call to meet.
    pub(crate) fn read_string(&mut self, count: usize, text: &mut Buffer) -> Result<Next<()>> {
        self.ensure_open()?;
        text.room(8)?;
        for _ in 0..count {
            if !text.is_empty() && (text.room(8).is_err() || !self.has_char()) {
                break;
            }
            match self.read_char()? {
                Next::Item(c) => text.push_char(c)?,
                Next::End => return Ok(Next::End),
                _ => return Ok(Next::NeedInput),
            }
        }
        text.room(1)?[0] = 0;
        Ok(Next::Item(()))
    }

    /// Whether a character is next. A stream may report a failure only once, so that is kept.
    fn has_char(&mut self) -> bool {
        match self.peek_char() {
            Ok(next) => return matches!(next, Next::Item(_)),
            Err(error) if error.kind() == ErrorKind::Io => self.fail_again(error),
            Err(_) => {}
        }
        false
    }

    fn next_char(&mut self, consume: bool) -> Result<Next<char>> {
        self.ensure_open()?;
        let next = self.find_char(consume);
        match next {
            Ok(Next::NeedInput) => {}
            // The end that a peek saw is kept for the read that follows it.
            Ok(Next::End) if !consume => {}
            _ => self.end_read(),
        }
        next
    }

    fn find_char(&mut self, consume: bool) -> Result<Next<char>> {
        loop {
            let (Window { text, base, ended }, at) = (self.window(), self.at());
            let head = &text[at..text.len().min(at + 4)];
            let (found, len) = match head.utf8_chunks().next() {
                None if ended => return Ok(Next::End),
                None => (None, 0),
                Some(chunk) => match chunk.valid().chars().next() {
                    Some(c) => (Some(Ok(c)), c.len_utf8()),
                    None if !ended && is_cut_short(head) => (None, 0),
                    None => (Some(Err(not_utf8(head[0]))), chunk.invalid().len()),
                },
            };
            if let Some(found) = found {
                if consume {
                    self.set_at(at + len);
                }
                return found.map(Next::Item).map_err(|error| self.place(error, base + at as u64));
            }
            if !self.fill()? {
                return Ok(Next::NeedInput);
            }
        }
    }
}

/// Whether more bytes could make a character of `head`.
fn is_cut_short(head: &[u8]) -> bool {
    std::str::from_utf8(head).is_err_and(|error| error.error_len().is_none())
}
