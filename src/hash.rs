//! A keyed hash for names from the input. The key is secret, so that no text can be made to collide.
//!
//! The usual hashers keep their keys in global or thread-local state, which the library has none
//! of, and none takes the padded blocks that the reader already holds.

use crate::simd::{Lanes, Portable, WIDTH};
use crate::system::fill_random;

/// A name of up to 32 bytes, padded with zeros.
pub(crate) type Block = [u64; 4];

/// A block is hashed as in UMAC's NH, which suits vector instructions, and is then mixed.
#[derive(Clone, Copy)]
pub(crate) struct Hasher {
    addends: [u8; WIDTH],
    multiplier: u64,
}

#[inline(always)]
pub(crate) fn fold(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right);
    product as u64 ^ (product >> 64) as u64
}

/// A hash of a number that no text can choose, such as an address.
#[inline(always)]
pub(crate) fn mix(number: u64) -> u64 {
    fold(number, 0x9e37_79b9_7f4a_7c15)
}

impl Hasher {
    pub fn random() -> Self {
        let mut key = [0u64; 5];
        fill_random(&mut key);
        Self::with_key(key)
    }

    pub fn with_key([multiplier, addends @ ..]: [u64; 5]) -> Self {
        Self { addends: bytemuck::cast(addends), multiplier: multiplier | 1 }
    }

    #[inline(always)]
    pub fn vector<L: Lanes>(&self, lanes: L, block: L::Vector) -> u64 {
        fold(lanes.sum_of_products(block, lanes.load(&self.addends)), self.multiplier)
    }

    pub fn block(&self, block: &Block) -> u64 {
        self.vector(Portable, Portable.load(bytemuck::cast_ref(block)))
    }

    /// Agrees with [`Self::block`] on a name that is shorter than a block and does not end in NUL.
    pub fn bytes(&self, bytes: &[u8]) -> u64 {
        if bytes.len() < 32 && bytes.last() != Some(&0) {
            return self.block(&first_block(bytes));
        }
        bytes.chunks(32).fold(bytes.len() as u64, |state, chunk| {
            fold(state ^ self.block(&first_block(chunk)), self.multiplier)
        })
    }
}

/// The first 32 bytes, padded with zeros.
fn first_block(bytes: &[u8]) -> Block {
    let mut block = [0; 32];
    let len = bytes.len().min(32);
    block[..len].copy_from_slice(&bytes[..len]);
    bytemuck::cast(block)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn names_that_differ_only_in_padding_or_far_in_hash_apart() {
        let hasher = Hasher::random();
        let padded = (0..100).map(|count| [b"a".as_slice(), &vec![0; count]].concat());
        let long = (0..100).map(|last| [vec![b'x'; 70], vec![last]].concat());
        let hashes: HashSet<_> = padded.chain(long).map(|name| hasher.bytes(&name)).collect();
        assert_eq!(hashes.len(), 200);
    }

    #[test]
    fn each_hasher_has_its_own_key() {
        assert_ne!(Hasher::random().bytes(b"name"), Hasher::random().bytes(b"name"));
    }
}
