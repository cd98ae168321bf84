//! A value in one word: a tag in the low byte, and above it an immediate or an arena index.

use crate::syntax::Constant;

/// What a word holds. The numbers are far from zero so that a stray small integer is no handle.
pub(crate) mod tag {
    pub const FIXNUM: u8 = 0xb1;
    pub const NIL: u8 = 0xb2;
    pub const BOOLEAN: u8 = 0xb3;
    pub const CHARACTER: u8 = 0xb4;
    pub const CONSTANT: u8 = 0xb5;
    pub const FLONUM: u8 = 0xb6;
    pub const KEYWORD: u8 = 0xb7;
    pub const SYMBOL: u8 = 0xb8;
    pub const STRING: u8 = 0xb9;
    pub const PAIR: u8 = 0xba;
    pub const VECTOR: u8 = 0xbb;
    /// One of the rarer kinds, which share an arena.
    pub const OBJECT: u8 = 0xbc;
}

/// A value of some store. Unlike a [`Node`](super::Node) it is trusted, and never leaves the crate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub(super) u64);

impl Word {
    /// No value.
    pub const NONE: Self = Self(0);
    pub const NIL: Self = Self::new(tag::NIL, 0);
    pub const FALSE: Self = Self::boolean(false);
    pub const ZERO: Self = Self(tag::FIXNUM as u64);

    #[inline(always)]
    pub const fn new(tag: u8, index: usize) -> Self {
        Self((index as u64) << 32 | tag as u64)
    }

    #[inline(always)]
    pub const fn boolean(value: bool) -> Self {
        Self::new(tag::BOOLEAN, value as usize)
    }

    pub const fn character(value: char) -> Self {
        Self::new(tag::CHARACTER, value as usize)
    }

    /// Only a bridge's private store may hold this.
    pub const fn surrogate(code: u16) -> Self {
        Self::new(tag::CHARACTER, code as usize)
    }

    pub const fn constant(value: Constant) -> Self {
        Self::new(tag::CONSTANT, value as usize)
    }

    /// The integer as an immediate, if it fits in 56 bits.
    #[inline(always)]
    pub fn fixnum(value: i64) -> Option<Self> {
        (value << 8 >> 8 == value).then_some(Self((value << 8) as u64 | u64::from(tag::FIXNUM)))
    }

    #[inline(always)]
    pub fn fixnum_value(self) -> i64 {
        self.0 as i64 >> 8
    }

    #[inline(always)]
    pub const fn tag(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn is_pair(self) -> bool {
        self.tag() == tag::PAIR
    }

    /// Whether the value lives in an arena, and so belongs to one store.
    #[inline(always)]
    pub const fn is_stored(self) -> bool {
        self.tag() >= tag::FLONUM
    }

    /// A quick test that every value with identity passes.
    #[inline(always)]
    pub fn may_have_identity(self) -> bool {
        self.tag() >= tag::STRING
    }

    /// A quick test that every value with children passes.
    #[inline(always)]
    pub fn is_container(self) -> bool {
        self.tag() >= tag::PAIR
    }

    pub fn bits(self) -> u64 {
        self.0
    }
}
