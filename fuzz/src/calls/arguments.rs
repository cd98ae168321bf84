//! The arguments of calls: mostly plausible, and now and then absurd.

use std::ffi::c_char;

use super::super::abi::*;
use super::Machine;

impl Machine<'_> {
    pub(super) fn flag(&mut self) -> bool {
        self.choices.byte() % 2 == 1
    }

    pub(super) fn number(&mut self) -> u64 {
        match self.choices.byte() {
            small @ 0..128 => (small % 8).into(),
            128..192 => self.choices.byte().into(),
            192..240 => (1u64 << (self.choices.byte() % 64)) - u64::from(self.flag()),
            240..248 => u64::MAX - u64::from(self.choices.byte()),
            _ => u64::from_le_bytes([(); 8].map(|()| self.choices.byte())),
        }
    }

    pub(super) fn size(&mut self) -> usize {
        self.number() as usize
    }

    /// One of `count` constants, or a number just outside them.
    pub(super) fn constant(&mut self, count: i32) -> i32 {
        (i32::from(self.choices.byte()) + 1) % (count + 2) - 1
    }

    pub(super) fn element(&mut self) -> i32 {
        self.constant(ssexp::ElementType::all().count() as i32)
    }

    pub(super) fn several<T>(&mut self, mut each: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.choices.byte() % 5).map(|_| each(self)).collect()
    }

    /// The input up to the next NUL.
    pub(super) fn text(&mut self) -> (*const c_char, usize) {
        let rest = self.choices.0;
        let len = rest.iter().position(|&byte| byte == 0).unwrap_or(rest.len());
        self.choices.0 = rest.get(len + 1..).unwrap_or_default();
        (rest.as_ptr().cast(), len)
    }

    /// Any bytes, in a block of their own so that AddressSanitizer sees a read past them.
    pub(super) fn bytes(&mut self) -> Vec<u8> {
        (0..self.choices.byte() % 80).map(|_| self.choices.byte()).collect()
    }

    fn node_of(&mut self, store: usize) -> ss_node {
        let nodes = &self.stores[store].nodes;
        nodes[nodes.len() - 1 - usize::from(self.choices.byte()) % nodes.len()]
    }

    pub(super) fn foreign_node(&mut self) -> ss_node {
        self.node_of(1)
    }

    pub(super) fn node(&mut self) -> ss_node {
        match self.choices.byte() {
            0..240 => self.node_of(0),
            240..244 => self.foreign_node(),
            244..248 => self.stale,
            // Without the bits that tell stores apart, which differ from one run to the next.
            _ => self.number() & !0xffff_ff00,
        }
    }

    /// Records whose counts and offsets are mostly small, so that they often are a datum.
    pub(super) fn records(&mut self) -> Vec<ss_record> {
        let record = |this: &mut Self| ss_record {
            kind: (this.choices.byte() % 22).into(),
            flags: (this.choices.byte() % 33).into(),
            count: this.number() as u32,
            value: this.number() as i64,
        };
        (0..self.choices.byte() % 16).map(|_| record(self)).collect()
    }
}
