//! Finds which objects need a label, in a walk that writes nothing, and numbers the labels in the walk that
//! follows. A write that streams needs this, since it cannot go back to put a label before an object.
//!
//! It gives the same labels as `write::sharing` does in a store. Objects are known by their numbers in the
//! table of identities.

use super::nesting::Nesting;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Labels;
use crate::tape::{Met, Record, RecordKind};
use crate::write::{Label, needs_labels};

// The state of an object. Once its label is defined, that is `WANTED` plus the label's place, from 1.
/// The walk has left it, and so far it needs no label.
const SEEN: u32 = 0;
/// The walk is inside it.
const OPEN: u32 = 1;
/// It is a string, a vector or the like with no elements, which never gets a label.
const EMPTY: u32 = 2;
const WANTED: u32 = 3;

#[derive(Default)]
pub(super) struct Survey {
    /// By number.
    states: Vec<u32>,
    /// The objects that are open, each with the depth at which it ends. Only cycles need these.
    open: Vec<(u32, u32)>,
    nesting: Nesting,
    has_labels: bool,
    /// A foreign object has children.
    has_printed_children: bool,
    defined: u32,
}

impl Survey {
    pub fn has_labels(&self) -> bool {
        self.has_labels
    }

    pub fn has_printed_children(&self) -> bool {
        self.has_printed_children
    }

    pub fn memory_used(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.open[..])
    }

    /// Takes a record of the first walk.
    #[inline]
    pub fn count(&mut self, record: Record, labels: Labels) -> Result<()> {
        use RecordKind::*;
        let depth = self.nesting.depth();
        self.has_printed_children |= record.is(Foreign) && record.count > 0;
        if record.was(Met::FirstAsTail) {
            // The rest of a list ends with the list.
            self.add(depth.saturating_sub(1), labels)?;
        }
        match RecordKind::of(record) {
            Some(Reference) => self.refer(record.value as usize, labels)?,
            _ if !record.was(Met::First) => {}
            Some(String | Bytevector | Vector | Array) if record.count == 0 => {
                self.states.try_push(EMPTY)?
            }
            _ => self.add(depth, labels)?,
        }
        if self.nesting.pass(record)? {
            self.end_datum();
        }
        Ok(())
    }

    fn add(&mut self, end: usize, labels: Labels) -> Result<()> {
        if labels == Labels::All {
            return self.states.try_push(SEEN);
        }
        self.open.try_push((self.states.len() as u32, end as u32))?;
        self.states.try_push(OPEN)
    }

    fn refer(&mut self, number: usize, labels: Labels) -> Result<()> {
        match (self.states.get_mut(number), labels) {
            (Some(&mut OPEN), Labels::None) => return Err(needs_labels()),
            (Some(state @ &mut OPEN), _) | (Some(state @ &mut SEEN), Labels::All) => {
                (*state, self.has_labels) = (WANTED, true);
            }
            _ => {}
        }
        Ok(())
    }

    /// Closes the objects that end with the datum that has just ended.
    #[inline]
    fn end_datum(&mut self) {
        let depth = self.nesting.depth();
        while let Some(&(number, _)) = self.open.last().filter(|(_, end)| depth <= *end as usize) {
            self.open.pop();
            let state = &mut self.states[number as usize];
            if *state == OPEN {
                *state = SEEN;
            }
        }
    }

    /// Whether the object with this number has a label, or will get one.
    pub fn is_labelled(&self, number: u32) -> bool {
        self.states.get(number as usize).is_some_and(|&state| state >= WANTED)
    }

    /// What to write for the object with this number, now that its turn has come.
    pub fn label(&mut self, number: u32) -> Label {
        match self.states.get_mut(number as usize) {
            None | Some(..WANTED) => Label::None,
            Some(state @ &mut WANTED) => {
                self.defined += 1;
                *state += self.defined;
                Label::Define(self.defined - 1)
            }
            Some(state) => Label::Refer(*state - WANTED - 1),
        }
    }
}
