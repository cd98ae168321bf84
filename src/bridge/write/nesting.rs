//! Follows how deep the records of a write are, so that it is known where each datum ends.

use crate::array::ElementType;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::tape::{Record, RecordKind};

/// In the place of a count: the container goes on until a closing record.
const UNTIL_CLOSED: u32 = 0;

/// For each open container, how many of its children have yet to end.
#[derive(Default)]
pub(super) struct Nesting(Vec<u32>);

impl Nesting {
    /// How many containers are open.
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn open_list(&mut self) -> Result<()> {
        self.0.try_push(UNTIL_CLOSED)
    }

    /// Moves past a record, and says whether any datum ends with it. The parts of an array or of a foreign
    /// object may follow that end.
    #[inline]
    pub fn pass(&mut self, record: Record) -> Result<bool> {
        use RecordKind::*;
        let children = match RecordKind::of(record) {
            None | Some(Dot | Part) => return Ok(false),
            Some(Open | Vector) => return self.open_list().map(|()| false),
            Some(Close) => {
                self.0.pop();
                0
            }
            Some(Box) => 1,
            Some(Ratio | Complex) => 2,
            Some(Foreign | Extension) => record.count,
            Some(Array) if record.value == ElementType::Any as i64 => record.count,
            Some(_) => 0,
        };
        if children > 0 {
            return self.0.try_push(children).map(|()| false);
        }
        while self.0.last() == Some(&1) {
            self.0.pop();
        }
        if let Some(left) = self.0.last_mut().filter(|left| **left != UNTIL_CLOSED) {
            *left -= 1;
        }
        Ok(true)
    }
}
