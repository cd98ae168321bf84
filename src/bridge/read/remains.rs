//! What a read that has failed leaves for the next, if that is to skip the rest of the broken datum.

use std::mem::take;

use super::super::Cursor;
use super::Reading;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::fallible::try_box;
use crate::parse::Unread;
use crate::port::Anchors;
use crate::scan::Scanner;

#[derive(Default)]
pub(crate) struct Remains {
    pub unread: Unread,
    /// A fault in the text comes between two tokens. But the host may fail, as by refusing an object, when its
    /// buffer has ended inside one, and the rest of a string must not be taken for code.
    cut: Option<Box<Cut>>,
}

/// A token or a comment that a buffer has cut short. The fields are those of a [`Reading`].
struct Cut {
    scanner: Scanner,
    carried: Buffer,
    anchors: Anchors,
    base: u64,
}

impl Remains {
    pub fn is_empty(&self) -> bool {
        self.unread.is_empty() && self.cut.is_none()
    }

    /// Whether `unread` is all there is to it.
    pub fn is_between_tokens(&self) -> bool {
        self.cut.is_none()
    }
}

impl From<Unread> for Remains {
    fn from(unread: Unread) -> Self {
        Self { unread, cut: None }
    }
}

impl Reading {
    /// Call this after a failure, and then [`Self::abandon`].
    pub fn take_remains(&mut self) -> Remains {
        let (text, base) = (&mut self.state.text, self.state.base);
        let unread = text.unread();
        if self.is_in_fault || text.scanner.is_idle() && self.carried.is_empty() {
            return unread.into();
        }
        let (scanner, carried) = (take(&mut text.scanner), take(&mut self.carried));
        let cut = Cut { scanner, carried, anchors: take(&mut self.anchors), base };
        Remains { unread, cut: try_box(cut).ok() }
    }

    /// Starts a read that first skips what is left of a broken datum.
    pub fn begin_with_skip(&mut self, remains: Remains, cursor: &Cursor) -> Result<()> {
        if self.state.is_begun {
            return Ok(());
        }
        self.state.begin(cursor)?;
        self.state.text.skipping = remains.unread;
        if let Some(cut) = remains.cut {
            let Cut { scanner, carried, anchors, base } = *cut;
            (self.state.text.scanner, self.state.base) = (scanner, base);
            (self.carried, self.anchors) = (carried, anchors);
        }
        Ok(())
    }
}
