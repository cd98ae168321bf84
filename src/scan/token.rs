//! What the scanner says: a token, its place and its text.

use crate::array::ElementType;
use crate::number::Plain;
use crate::simd::WIDTH;
use crate::syntax::{Abbreviation, Constant, Extension};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token {
    /// No token: call again here with a longer window. Earlier bytes may be dropped.
    NeedInput,
    /// No token: the input has ended.
    End,
    /// It ends with the first LF, if not before.
    Space,
    /// A comment, or as much of one as the window holds. Its last piece may be empty.
    Comment,
    Directive(Directive),
    /// It holds the closing byte that it wants.
    Open(u8),
    Close(u8),
    Dot,
    Vector,
    /// `#[` or `#{`, with its closing byte.
    BracketVector(u8),
    /// The opening bracket is part of the token, here and in the filled forms.
    Bytevector,
    /// Its length, and its closing byte.
    FilledVector(u64, u8),
    FilledBytevector(u64),
    FilledArray(ElementType, u64),
    /// The prefix alone; see [`Lexeme::dimensions`]. `parenthesised` is Guile's rank 0, `#0(x)`.
    Array {
        element: ElementType,
        rank: u64,
        parenthesised: bool,
    },
    /// The text has a byte, 0 or 1, for each element.
    Bits,
    /// The text is the bytes.
    Blob,
    /// The start of an extension that has data in it, with its closing byte.
    OpenExtension(Extension, u8),
    /// An extension that is one token.
    Extension(Extension, Children),
    Abbreviation(Abbreviation),
    /// A prefix of two data: a test, and what depends on it.
    Conditional(Conditional),
    /// `#ci`, which folds case, or `#cs`.
    CasePrefix(bool),
    /// `#%`, or `#2%` with its optimisation level.
    Primitive(Option<u8>),
    Box,
    DatumComment,
    /// The text of either label token is the digits, without leading zeros.
    LabelDefinition,
    LabelReference,
    /// `#!null`
    Nil,
    Boolean(bool),
    Character(char),
    /// A character such as `#\xd800`, for a host whose text is loose.
    Surrogate(u16),
    Constant(Constant),
    /// The text is a number in the grammar of the switches.
    Number,
    /// A number whose value came with finding its end.
    PlainNumber(Plain),
    String,
    Symbol,
    Keyword,
    /// The `#`, or the claimed character, that starts the host's own syntax.
    HostSyntax(u8),
}

/// The children of an extension that is one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Children {
    /// The text, as a string.
    String,
    /// The text, as a bytevector.
    Bytes,
    /// The text, and this boolean.
    StringAnd(bool),
    /// The text up to this index, and the rest of it.
    TwoStrings(u32),
    /// A character, and its modifier bits.
    Character(char, u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conditional {
    /// Chicken's `#+`.
    Feature,
    /// Gauche's `#??=`.
    DebugPrint,
    /// Gauche's `#??,`.
    DebugFuncall,
}

/// A `#!` word or a `#lang` line, which is no datum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    FoldCase(bool),
    R6rs,
    /// One that changes nothing.
    Other,
}

/// Where something begins and ends, as offsets in the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub start: u64,
    pub end: u64,
}

/// The decoded contents of a token. That of a string or a name is valid UTF-8, unless the host's
/// strings are bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Text<'a> {
    pub bytes: &'a [u8],
    /// A block that starts with `bytes` and is longer, so that they can be copied or hashed without
    /// a loop. A name that has one holds no NUL.
    pub block: Option<&'a [u8; WIDTH]>,
    /// Whether a string is all ASCII.
    pub is_ascii: bool,
}

impl<'a> Text<'a> {
    #[inline]
    pub fn of(bytes: &'a [u8]) -> Self {
        Self { bytes, block: None, is_ascii: bytes.is_ascii() }
    }

    /// The name of the symbol that an abbreviation stands for.
    #[inline(always)]
    pub fn of_abbreviation(kind: Abbreviation) -> Self {
        Self { bytes: kind.name().as_bytes(), block: Some(kind.padded_name()), is_ascii: true }
    }
}

/// A token where it stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub token: Token,
    pub extent: Extent,
    pub text: Text<'a>,
    /// Those in an array's prefix: none, or one for each axis, with `u64::MAX` for one not given.
    pub dimensions: &'a [u64],
}
