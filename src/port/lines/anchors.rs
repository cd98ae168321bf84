//! What an error needs to point at a place whose text has been dropped. With these, a reader need not keep
//! all the text of a large datum, but only remember where its open lists began.

use crate::error::{Position, Result};
use crate::fallible::TryGrow;

/// A place that is remembered.
#[derive(Clone, Copy)]
pub(crate) struct Anchor<Context> {
    /// In the decoded stream.
    pub offset: u64,
    pub position: Position,
    /// What is kept of the text around it, if anything.
    pub context: Context,
}

/// In the order of their offsets.
pub(crate) struct Anchors<Context = ()>(Vec<Anchor<Context>>);

impl<Context> Default for Anchors<Context> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Context> Anchors<Context> {
    pub fn find(&self, offset: u64) -> Option<&Anchor<Context>> {
        let index = self.0.binary_search_by_key(&offset, |anchor| anchor.offset).ok()?;
        Some(&self.0[index])
    }

    pub fn add(&mut self, anchor: Anchor<Context>) -> Result<()> {
        let index = self.0.partition_point(|other| other.offset < anchor.offset);
        self.0.try_push(anchor)?;
        self.0[index..].rotate_right(1);
        Ok(())
    }

    pub fn retain(&mut self, is_wanted: impl Fn(u64) -> bool) {
        self.0.retain(|anchor| is_wanted(anchor.offset));
    }

    pub fn memory_used(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Keeps only the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }
}
