//! Loops over the elements of lists and vectors.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::Datum;
use crate::error::Result;
use crate::store::{Kind, Spine};

/// An iterator over the elements of a list or a vector, or the children of another container.
#[derive(Clone)]
pub struct Elements<'a> {
    /// For a list, the pair of the next element. Otherwise the container.
    from: Datum<'a>,
    /// Those of the elements that are still to come. They were counted beforehand, so no cycle can make
    /// the loop longer.
    indices: Range<usize>,
}

impl<'a> Datum<'a> {
    /// The elements of a proper list. A circular list is a `Cycle` error, and a dotted list or anything
    /// else a `WrongKind` error.
    pub fn list(self) -> Result<Elements<'a>> {
        let Spine { len, tail } = self.store.spine(self.word);
        self.store.ensure_proper(self.word, tail).map_err(|error| self.place(error))?;
        Ok(Elements { from: self, indices: 0..len })
    }

    /// The elements of a list of any sort, each once, and the cdr after the last of them.
    ///
    /// | The datum | Its elements | Its tail |
    /// |---|---|---|
    /// | `(a b)` | `a`, `b` | The empty list |
    /// | `(a b . c)` | `a`, `b` | `c`, which is never a pair |
    /// | `(a . #1=(b . #1#))` | `a`, `b` | The pair where the cycle begins |
    /// | `a` | None | `a` |
    pub fn split_tail(self) -> (Elements<'a>, Self) {
        let indices = 0..self.store.spine(self.word).len;
        let tail = indices.clone().fold(self, |pair, _| pair.child(1));
        (Elements { from: self, indices }, tail)
    }

    /// The elements of a vector.
    pub fn vector(self) -> Result<Elements<'a>> {
        match self.kind() {
            Kind::Vector => Ok(self.children()),
            _ => Err(self.expected(Kind::Vector)),
        }
    }

    /// The children of a container that is no pair.
    pub(super) fn children(self) -> Elements<'a> {
        Elements { from: self, indices: 0..self.store.children(self.word).len() }
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = Datum<'a>;

    fn next(&mut self) -> Option<Datum<'a>> {
        self.nth(0)
    }

    /// In a vector this takes constant time.
    fn nth(&mut self, skipped: usize) -> Option<Datum<'a>> {
        let index = self.indices.nth(skipped)?;
        if !self.from.word.is_pair() {
            return Some(self.from.child(index));
        }
        let pair = (0..skipped).fold(self.from, |pair, _| pair.child(1));
        self.from = pair.child(1);
        Some(pair.child(0))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for Elements<'_> {}

impl FusedIterator for Elements<'_> {}

/// The elements that are still to come.
impl fmt::Debug for Elements<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
