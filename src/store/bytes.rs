//! The arena for text and packed data. It grows by whole chunks, so that bytes never move and a
//! pointer handed to C stays good until the store is reset.

use crate::error::{Error, Result};
use crate::fallible::{TryGrow, try_zeroed};

const SMALLEST_CHUNK: usize = 1 << 10;
const LARGEST_CHUNK: usize = 1 << 20;

/// Where a run of bytes starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(super) chunk: u32,
    pub(super) offset: u32,
}

/// A place fits in so many bits, which leaves room in a word for the length of a string.
pub(super) const CHUNK_BITS: u32 = 22;
pub(super) const OFFSET_BITS: u32 = 26;

/// A run of bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Blob {
    pub(super) place: Place,
    pub len: usize,
}

/// How full the arena is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Level {
    chunk: usize,
    offset: usize,
    /// Bytes used in earlier chunks.
    earlier: usize,
}

/// The chunks after the one at the level are spare. Each chunk in use has the size that
/// [`Self::chunk_size`] gave for it, whether or not it is new.
#[derive(Default)]
pub(super) struct Bytes {
    chunks: Vec<Box<[u8]>>,
    pub level: Level,
    reserved: usize,
}

impl Bytes {
    pub fn used(&self) -> usize {
        self.level.earlier + self.level.offset
    }

    pub fn reserved(&self) -> usize {
        self.reserved
    }

    /// All the bytes from `place` to the end of its chunk.
    #[inline(always)]
    pub fn onward(&self, place: Place) -> &[u8] {
        &self.chunks[place.chunk as usize][place.offset as usize..]
    }

    #[inline]
    pub fn get(&self, blob: Blob) -> &[u8] {
        &self.onward(blob.place)[..blob.len]
    }

    pub fn get_mut(&mut self, blob: Blob) -> &mut [u8] {
        &mut self.chunks[blob.place.chunk as usize][blob.place.offset as usize..][..blob.len]
    }

    /// Copies `from` to the start of `to`, which was claimed after it.
    pub fn copy_forward(&mut self, from: Blob, to: Place) {
        let source = from.place.offset as usize..from.place.offset as usize + from.len;
        let (earlier, later) = self.chunks.split_at_mut(to.chunk as usize);
        match earlier.get(from.place.chunk as usize) {
            Some(chunk) => {
                later[0][to.offset as usize..][..from.len].copy_from_slice(&chunk[source])
            }
            None => later[0].copy_within(source, to.offset as usize),
        }
    }

    /// What is left of the current chunk, to be written and then claimed.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [u8] {
        // An offset must fit a place, with room to align it.
        let usable = self.level.offset < (1 << OFFSET_BITS) - 64;
        match self.chunks.get_mut(self.level.chunk) {
            Some(chunk) if usable => &mut chunk[self.level.offset..],
            _ => &mut [],
        }
    }

    /// Claims the first `len` bytes of the room.
    #[inline(always)]
    pub fn claim(&mut self, len: usize) -> Place {
        let place = Place { chunk: self.level.chunk as u32, offset: self.level.offset as u32 };
        self.level.offset += len;
        place
    }

    /// Claims `len` bytes of the room at an address that is a multiple of `align`.
    pub fn claim_aligned(&mut self, len: usize, align: usize) -> Blob {
        self.level.offset += self.room().as_ptr().addr().wrapping_neg() % align;
        // Even no bytes take one, or their chunk could pass for a spare.
        Blob { place: self.claim(len.max(1)), len }
    }

    /// The first chunk that holds nothing.
    fn next_chunk(&self) -> usize {
        if self.level == Level::default() { 0 } else { self.level.chunk + 1 }
    }

    fn move_on(&mut self) {
        self.level = Level { chunk: self.next_chunk(), offset: 0, earlier: self.used() };
    }

    /// The size of the next chunk, which must hold `len` bytes, in a store with this memory limit. What
    /// is left of a chunk may be wasted, so a usual one is a small part of the limit.
    pub fn chunk_size(&self, len: usize, limit: u64) -> usize {
        let doubling = 1 << self.used().clamp(SMALLEST_CHUNK, LARGEST_CHUNK).ilog2();
        let usual = (limit / 32).min(doubling) as usize;
        if len > usual / 4 { len.max(usual.min(SMALLEST_CHUNK)) } else { usual }
    }

    /// Moves on to the next chunk, if there is one and it has this size. One of another size is freed.
    pub fn reuse_chunk(&mut self, size: usize) -> bool {
        let fits = self.keep_next_if(size);
        if fits {
            self.move_on();
        }
        fits
    }

    #[inline]
    fn keep_next_if(&mut self, size: usize) -> bool {
        let next = self.next_chunk();
        let Some(spare) = self.chunks.get_mut(next) else { return false };
        let fits = spare.len() == size;
        if !fits {
            self.reserved -= std::mem::take(spare).len();
        }
        fits
    }

    /// Moves on to a new chunk, after [`Self::reuse_chunk`] has found none.
    pub fn add_chunk(&mut self, size: usize) -> Result<()> {
        let next = self.next_chunk();
        if next == 1 << CHUNK_BITS {
            return Err(Error::no_memory());
        } else if next == self.chunks.len() {
            self.chunks.try_push(Box::default())?;
        }
        self.chunks[next] = try_zeroed(size)?;
        self.reserved += size;
        self.move_on();
        Ok(())
    }

    /// Drops what lies above `level`.
    #[inline]
    pub fn roll_back(&mut self, level: Level, limit: u64) {
        self.level = level;
        // The room of an empty arena is in its first chunk, which nobody will ask about.
        if level == Level::default() {
            self.keep_next_if(self.chunk_size(0, limit));
        }
    }

    pub fn free_spare(&mut self) {
        let spare = self.chunks.drain(self.next_chunk()..);
        self.reserved -= spare.map(|chunk| chunk.len()).sum::<usize>();
    }
}
