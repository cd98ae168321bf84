//! How the arenas grow, within the store's memory limit.
//!
//! Whether the limit is passed depends only on what the store holds, and not on what it once held.
//! Before anything is refused, [`Store::trim`] gives up all the spare room, and leaves each table and
//! each chunk with the size that its contents call for.
//!
//! Sizes are compared in 64 bits, so that a huge one gets the same error on a 32-bit processor.

use super::Store;
use super::bytes::Blob;
use crate::error::{Error, Result, error};
use crate::fallible::shrink;

pub(super) const DEFAULT_LIMIT: u64 = 4 << 30;

/// An index has 32 bits, and the largest marks an unfinished vector.
const MOST_ENTRIES: usize = u32::MAX as usize - 1;

/// What the arenas have in common, whatever they hold.
trait Arena {
    fn used(&self) -> usize;
    fn reserved(&self) -> usize;
}

impl<T> Arena for Vec<T> {
    fn used(&self) -> usize {
        self.len() * size_of::<T>()
    }

    fn reserved(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl Store {
    fn arenas(&self) -> [&dyn Arena; 8] {
        let Self { pairs, vectors, slots, flonums, strings, symbols, spellings, objects, .. } =
            self;
        [pairs, vectors, slots, flonums, strings, symbols, spellings, objects]
    }

    /// The bytes that the nodes take up.
    pub fn memory_used(&self) -> usize {
        let arenas: usize = self.arenas().iter().map(|arena| arena.used()).sum();
        arenas + self.bytes.used() + self.symbols.len() * size_of::<u32>() + self.spans.used()
    }

    /// The bytes held for nodes, with the room for more. This is what the limit bounds.
    pub fn memory_reserved(&self) -> usize {
        let arenas: usize = self.arenas().iter().map(|arena| arena.reserved()).sum();
        arenas + self.bytes.reserved() + self.names.reserved() + self.spans.reserved()
    }

    /// Sets the most that the store may hold, in bytes. The default is 4 GiB.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.memory_limit = bytes as u64;
        self.trim();
    }

    /// Makes this a bridge's private store, which may hold as much as the bridge may.
    pub(crate) fn set_bridge_limit(&mut self, bytes: u64) {
        (self.memory_limit, self.is_bridges) = (bytes, true);
    }

    /// The bytes that text and packed data take up.
    #[inline(always)]
    pub(crate) fn text_used(&self) -> usize {
        self.bytes.used()
    }

    /// Fails if `bytes` could not be held even by an empty store. This bounds what a caller gathers
    /// before it stores it.
    pub(crate) fn check_size(&self, bytes: u64) -> Result<()> {
        if bytes > self.memory_limit { Err(self.over_limit()) } else { Ok(()) }
    }

    #[cold]
    pub(crate) fn over_bridge_limit(bytes: u64) -> Error {
        error!(Limit, "the data pass the memory limit of {bytes} bytes")
            .advise(format_args!("raise it with ss_bridge_set_memory_limit"))
    }

    #[cold]
    pub(crate) fn over_limit(&self) -> Error {
        if self.is_bridges {
            return Self::over_bridge_limit(self.memory_limit);
        }
        error!(Limit, "the data pass the store's memory limit of {} bytes", self.memory_limit)
            .advise(format_args!("raise it with ss_store_set_memory_limit or --limit memory=N"))
    }

    fn trim(&mut self) {
        shrink(&mut self.pairs);
        shrink(&mut self.vectors);
        shrink(&mut self.slots);
        shrink(&mut self.flonums);
        shrink(&mut self.strings);
        shrink(&mut self.symbols);
        shrink(&mut self.spellings);
        shrink(&mut self.objects);
        self.bytes.free_spare();
        self.trim_names();
        self.spans.trim();
    }

    /// How many more bytes may be reserved, provided that `needed` may.
    pub(super) fn allowance(&mut self, needed: u64) -> Result<u64> {
        let left = |store: &Self| store.memory_limit.saturating_sub(store.memory_reserved() as u64);
        if left(self) < needed {
            self.trim();
        }
        Some(left(self)).filter(|&left| left >= needed).ok_or_else(|| self.over_limit())
    }

    /// Makes room for `count` more entries in one arena. It may take room from the others.
    #[inline(always)]
    pub(super) fn reserve<T>(
        &mut self,
        arena: impl Fn(&mut Self) -> &mut Vec<T>,
        count: usize,
    ) -> Result<()> {
        let entries = arena(self);
        if entries.capacity() - entries.len() < count { self.grow(arena, count) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn grow<T>(&mut self, arena: impl Fn(&mut Self) -> &mut Vec<T>, count: usize) -> Result<()> {
        let size = size_of::<T>() as u64;
        let left = self.allowance((count as u64).saturating_mul(size))? / size;
        let entries = arena(self);
        let most = MOST_ENTRIES - entries.len();
        if count > most {
            return Err(error!(Limit, "a store holds at most {MOST_ENTRIES} nodes of one kind"));
        }
        // Doubling, but near the limit only by a part of what is left, as other arenas need room too.
        let step = ((entries.len().max(32) as u64).min(left / 4) as usize).clamp(count, most);
        Ok(entries.try_reserve_exact(step)?)
    }

    /// Claims `len` bytes, whose contents are arbitrary, at a multiple of `align`.
    #[inline]
    pub(super) fn add_blob(&mut self, len: usize, align: usize) -> Result<Blob> {
        self.byte_room(len.saturating_add(align))?;
        Ok(self.bytes.claim_aligned(len, align))
    }

    /// Room for at least `needed` bytes, to be written and then claimed.
    #[inline(always)]
    pub(super) fn byte_room(&mut self, needed: usize) -> Result<&mut [u8]> {
        if self.bytes.room().len() < needed {
            self.next_chunk(needed)?;
        }
        Ok(self.bytes.room())
    }

    #[cold]
    #[inline(never)]
    fn next_chunk(&mut self, needed: usize) -> Result<()> {
        let size = self.bytes.chunk_size(needed, self.memory_limit);
        if !self.bytes.reuse_chunk(size) {
            self.allowance(size as u64)?;
            self.bytes.add_chunk(size)?;
        }
        Ok(())
    }
}
