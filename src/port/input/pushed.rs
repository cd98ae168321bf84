//! Input that the caller pushes, and takes back.

use super::Input;
use crate::error::{Result, error};
use crate::port::feed::Origin;

impl Input<'_> {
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

    fn ensure_pushed(&self) -> Result<()> {
        self.ensure_open()?;
        match self.feed.origin {
            Origin::Pushed => Ok(()),
            _ => Err(error!(Port, "the port does not take pushed input")),
        }
    }
}
