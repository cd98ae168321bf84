//! What a write does when its walk has the table of identities, and tells of each object that it meets.

use super::super::MemoryLimit;
use super::{Pass, Writing};
use crate::error::{Result, error};
use crate::tape::{Note, RecordKind};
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
    #[inline]
    pub fn meet(&mut self, meeting: Meeting) -> Result<Verdict> {
        let Meeting { key, has_identity, is_tail } = meeting;
        match self.pass {
            Pass::Stream if has_identity => return self.meet_for_label(key, is_tail),
            Pass::Stream => return Ok(Verdict::Enter),
            Pass::GraphToStore | Pass::Survey => {}
            _ => return Err(error!(Argument, "this walk has no table")),
        }
        let table = if has_identity { &mut self.identities } else { &mut self.values };
        match (table.find_or_add(key)?, has_identity) {
            (None, true) => self.draft.note(if is_tail { Note::NewTail } else { Note::New }, 0)?,
            (None, false) => {}
            (Some(_), true) if is_tail => return Ok(Verdict::Skip),
            (Some(number), true) => {
                self.draft.push(RecordKind::Reference as u16, 0, 0, number.into())?;
                return Ok(Verdict::Skip);
            }
            (Some(_), false) => {
                self.draft.note(if is_tail { Note::RepeatTail } else { Note::Repeat }, 0)?;
                return Ok(Verdict::Enter);
            }
        }
        Ok(Verdict::EnterAndKeep)
    }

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
