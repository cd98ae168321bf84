//! What the scanner says: a token, its place and its text.

use crate::array::ElementType;
use crate::number::Plain;
use crate::simd::WIDTH;
use crate::syntax::{Abbreviation, Constant};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token {
    /// No token: call again here with a longer window. Earlier bytes may be dropped.
    NeedInput,
    /// No token: the input has ended.
    End,
    Space,
    /// A comment, or as much of one as the window holds.
    Comment,
    Directive(Directive),
    /// It holds the closing byte that it wants.
    Open(u8),
    Close(u8),
    Dot,
    Vector,
    /// The opening parenthesis is part of the token, here and in the two filled forms.
    Bytevector,
    FilledVector(u64),
    FilledBytevector(u64),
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
    Abbreviation(Abbreviation),
    /// `#%`, or `#2%` with its optimisation level.
    Primitive(Option<u8>),
    Box,
    DatumComment,
    /// The text of either label token is the digits, without leading zeros.
    LabelDefinition,
    LabelReference,
    Boolean(bool),
    Character(char),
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

/// A `#!` word that is no datum.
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
