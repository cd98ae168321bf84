//! A bridge's limit on its memory.

use crate::error::Result;
use crate::store::Store;

/// What one call may use, together with the reads that are paused.
#[derive(Clone, Copy)]
pub(crate) struct MemoryLimit {
    pub most: u64,
    /// What the paused reads hold.
    pub paused: u64,
}

impl MemoryLimit {
    pub const NONE: Self = Self { most: u64::MAX, paused: 0 };

    /// Fails if a call may not hold `bytes`.
    #[inline]
    pub fn check(self, bytes: usize) -> Result<()> {
        match self.paused.saturating_add(bytes as u64) > self.most {
            true => Err(Store::over_bridge_limit(self.most)),
            false => Ok(()),
        }
    }

    /// How much text a read may parse before it checks the limit and lets the host poll. A byte of text can
    /// take some 32 of memory, as an open bracket does.
    #[inline(always)]
    pub fn most_text(self) -> usize {
        (self.most / 32).clamp(1 << 10, 1 << 20) as usize
    }
}
