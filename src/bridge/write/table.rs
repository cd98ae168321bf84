//! What a write does when its walk has the table of identities, and tells of each object that it meets.

use super::super::MemoryLimit;
use super::{Pass, Writing};
use crate::error::{Result, error};
use crate::tape::{Met, Note, RecordKind};
use crate::write::Label;

/// A string or a container that the walk has come to.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    /// Its identity. If it has none this is its value, which is the same each time that it is reached, as
    /// a rule. That is good enough to count it by, but not to label it by.
    pub key: u64,
    pub has_identity: bool,
    /// It is the rest of the innermost list.
    pub is_tail: bool,
}

/// What the walk is to do with an object.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    Enter,
    /// Enter it, and keep it alive until the call ends, so that its key does not pass to another object.
    EnterAndKeep,
    /// Leave it: its record has been added. A tail is to be met again, as the datum after a dot.
    Skip,
}

impl Writing {
    /// It adds no record if it says to keep the object.
    #[inline(always)]
    pub fn meet(&mut self, meeting: Meeting) -> Result<Verdict> {
        let Meeting { key, has_identity, is_tail } = meeting;
        match self.pass {
            Pass::Stream if has_identity => return self.meet_for_label(key, is_tail),
            Pass::Stream => return Ok(Verdict::Enter),
            Pass::HoldBack | Pass::GraphToStore | Pass::Survey => {}
            _ => return Err(error!(Argument, "this walk has no table")),
        }
        let table = if has_identity { &mut self.identities } else { &mut self.values };
        let (met, verdict) = match (table.find_or_add(key)?, has_identity) {
            (None, false) => return Ok(Verdict::EnterAndKeep),
            (None, true) => {
                (if is_tail { Met::FirstAsTail } else { Met::First }, Verdict::EnterAndKeep)
            }
            (Some(_), false) => {
                (if is_tail { Met::AgainAsTail } else { Met::Again }, Verdict::Enter)
            }
            (Some(number), true) => return self.refer(number, is_tail).map(|()| Verdict::Skip),
        };
        self.draft.flag_next(met).map(|()| verdict)
    }

    fn refer(&mut self, number: u32, is_tail: bool) -> Result<()> {
        if self.pass == Pass::HoldBack {
            self.pass = Pass::GraphToStore;
        }
        if is_tail {
            Ok(())
        } else {
            self.draft.push(RecordKind::Reference as u16, 0, 0, number.into())
        }
    }

    #[inline(never)]
    fn meet_for_label(&mut self, key: u64, is_tail: bool) -> Result<Verdict> {
        let number = self.identities.find(key).filter(|&number| self.survey.is_labelled(number));
        // The children of an extension that is one token are not written as data, so they take no label.
        let Some(number) = number.filter(|_| !self.draft.ends_inside_atom()) else {
            return Ok(Verdict::Enter);
        };
        if is_tail {
            return Ok(Verdict::Skip);
        }
        match self.survey.label(number) {
            Label::None => Ok(Verdict::Enter),
            Label::Define(place) => self.draft.note(Note::Label, place).map(|()| Verdict::Enter),
            Label::Refer(place) => {
                self.draft.note(Note::LabelReference, place).map(|()| Verdict::Skip)
            }
        }
    }

    /// Lends the table to a walk that writes nothing, and only wants to come to each object once. With
    /// `is_first` a new walk begins.
    pub fn visit(
        &mut self,
        meeting: Meeting,
        is_first: bool,
        limit: MemoryLimit,
    ) -> Result<Verdict> {
        if is_first {
            self.identities.clear();
            self.values.clear();
        }
        limit.check(self.identities.memory_used() + self.values.memory_used())?;
        let table = if meeting.has_identity { &mut self.identities } else { &mut self.values };
        Ok(table.find_or_add(meeting.key)?.map_or(Verdict::EnterAndKeep, |_| Verdict::Skip))
    }
}
