//! Holds a write to its limit on expansion, as the walk goes.
//!
//! A part that has no label is written again each time that it is reached, so 40 nested pairs can make a
//! trillion objects. As in a store, what is repeated may weigh no more than the limit, plus 100 times the
//! count of the objects that the datum really has.

use super::super::names::Names;
use crate::error::Result;
use crate::limit::{EXPANSION_FACTOR, Limit};
use crate::options::Options;
use crate::tape::{Note, Record, RecordKind};
use crate::write::too_much;

/// So many bytes of an atom weigh as much as one object.
pub(super) const BYTES_PER_OBJECT: u64 = 16;

/// What one limb of a bignum weighs. Digits take far longer to make than to copy.
pub(super) const LIMB_WEIGHT: u64 = 16;

#[derive(Default)]
pub(super) struct Budget {
    spent: u64,
    /// What may be spent beyond the limit.
    earned: u64,
    /// While the records are those of a repeated object: the depth at which it ends, and whether it has.
    repeat: Option<(usize, bool)>,
}

/// How many objects a record counts as.
#[inline]
pub(super) fn weight(record: Record, names: &Names) -> u64 {
    use RecordKind::*;
    let count = u64::from(record.count);
    match RecordKind::of(record) {
        None | Some(Close | Dot) => 0,
        Some(String | Bytevector | Part) => 1 + count / BYTES_PER_OBJECT,
        Some(Bignum) => 1 + count * LIMB_WEIGHT,
        Some(Name) if names.has_long_name() => {
            1 + names.get(record.value).map_or(0, |(_, name)| name.len() as u64 / BYTES_PER_OBJECT)
        }
        Some(_) => 1,
    }
}

impl Budget {
    pub fn spend(&mut self, weight: u64) {
        self.spent = self.spent.saturating_add(weight);
    }

    pub fn check(&self, options: &Options) -> Result<()> {
        let most = options.limits.get(Limit::WriteExpansion).saturating_add(self.earned);
        if self.spent > most { Err(too_much(options)) } else { Ok(()) }
    }

    /// For the walk that streams, which spends all that it writes, after one that has measured the datum.
    pub fn for_second_walk(&self, had_table: bool) -> Self {
        let as_tree = self.spent.saturating_mul(EXPANSION_FACTOR);
        Self { earned: if had_table { self.earned } else { as_tree }, ..Self::default() }
    }

    /// Counts a record of a walk that has the table, which is inside `depth` containers. The table has put
    /// a note before each object that is repeated.
    #[inline]
    pub fn count(&mut self, record: Record, depth: usize, names: &Names) {
        if !record.is(RecordKind::Part) {
            self.repeat.take_if(|(_, has_ended)| *has_ended);
        }
        if self.repeat.is_some() {
            return self.spend(weight(record, names));
        }
        self.earned = self.earned.saturating_add(EXPANSION_FACTOR + weight(record, names));
        self.repeat = match record.note() {
            Some(Note::Repeat) => Some((depth, false)),
            // The rest of a list ends with the list.
            Some(Note::RepeatTail) => Some((depth.saturating_sub(1), false)),
            _ => None,
        };
    }

    /// A datum has ended, and `depth` containers are left open.
    #[inline]
    pub fn end_datum(&mut self, depth: usize) {
        if let Some((end, has_ended)) = &mut self.repeat {
            *has_ended = depth <= *end;
        }
    }
}
