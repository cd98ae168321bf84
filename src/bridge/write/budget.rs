//! Holds a write to its limit on expansion, as the walk goes.
//!
//! A part that has no label is written again each time that it is reached, so 40 nested pairs can make a
//! trillion objects. As in a store, what is repeated may weigh no more than the limit, plus 100 times the
//! count of the objects that the datum really has.

use super::super::names::Names;
use super::nesting::Nesting;
use crate::error::Result;
use crate::limit::{EXPANSION_FACTOR, Limit};
use crate::options::Options;
use crate::tape::{Met, Record, RecordKind};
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
    /// The containers that are open, from the start of the repeated part that the records are in.
    repeat: Nesting,
    /// The last datum was repeated, so any parts that follow it are too.
    was_repeated: bool,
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

    /// Counts the records of a walk that has the table. One that is repeated is spent. Any other earns, and if it
    /// `will_be_spent` in a second walk, it earns its own weight too.
    pub fn count(&mut self, records: &[Record], names: &Names, will_be_spent: bool) -> Result<()> {
        let starts_repeat =
            |record: &Record| record.was(Met::Again) || record.was(Met::AgainAsTail);
        let mut rest = records;
        while let [record, others @ ..] = rest {
            let is_inside =
                self.repeat.depth() > 0 || self.was_repeated && record.is(RecordKind::Part);
            self.was_repeated = is_inside || starts_repeat(record);
            if self.was_repeated {
                if !is_inside && record.was(Met::AgainAsTail) {
                    self.repeat.open_list()?;
                }
                self.repeat.pass(*record)?;
                self.spend(weight(*record, names));
                rest = others;
                continue;
            }
            let fresh;
            (fresh, rest) =
                rest.split_at(rest.iter().position(starts_repeat).unwrap_or(rest.len()));
            self.earn(fresh.len() as u64 * EXPANSION_FACTOR);
            if will_be_spent {
                fresh.iter().for_each(|&record| self.earn(weight(record, names)));
            }
        }
        Ok(())
    }

    fn earn(&mut self, weight: u64) {
        self.earned = self.earned.saturating_add(weight);
    }
}
