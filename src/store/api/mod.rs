//! The store's public face: handles, and the checks that turn a handle into a trusted word.

mod arrays;
mod atoms;
mod containers;
mod debug;
mod extensions;

use std::fmt;

use super::{Span, Store, Word, tag};
use crate::error::{Error, Result, error};
use crate::syntax::Constant;

/// A handle to a value. `==` is Scheme's `eq?`.
///
/// The empty list, booleans, characters, constants and small integers need no store. Any other node
/// is good in the store that made it, until that is reset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(pub(crate) u64);

impl Node {
    /// The empty list.
    pub const NIL: Self = Self(Word::NIL.0);

    /// `#t` or `#f`.
    pub const fn boolean(value: bool) -> Self {
        Self(Word::boolean(value).0)
    }

    /// A character.
    pub const fn char(value: char) -> Self {
        Self(Word::character(value).0)
    }

    /// A named constant, such as `#!eof`.
    pub const fn constant(value: Constant) -> Self {
        Self(Word::constant(value).0)
    }
}

/// What a node is. The numbers are the C constants, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum Kind {
    /// The empty list.
    Nil = 1,
    /// `#t` or `#f`.
    Boolean = 2,
    /// A Unicode scalar value.
    Char = 3,
    /// An exact integer of any size.
    Integer = 4,
    /// An exact ratio in lowest terms that is not an integer.
    Ratio = 5,
    /// An inexact real: a double.
    Flonum = 6,
    /// A number that is not real. Its parts differ in exactness only if it was read with the switch
    /// `mixed-complex`.
    Complex = 7,
    /// A symbol.
    Symbol = 8,
    /// A keyword, such as `#:key`.
    Keyword = 9,
    /// A string.
    String = 10,
    /// A pair.
    Pair = 11,
    /// A vector.
    Vector = 12,
    /// A bytevector.
    Bytevector = 13,
    /// An array that is not a vector, a string or a bytevector.
    Array = 14,
    /// A box, such as `#&1`.
    Box = 15,
    /// A named constant, such as `#!eof`.
    Constant = 16,
    /// A host's own object, known by its text and its children.
    Foreign = 17,
    /// A form of some system that is none of the above, such as a regular expression or a hash table.
    Extension = 29,
}

impl Kind {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Ratio | Self::Flonum | Self::Complex)
    }
}

/// The kind with its article, as in "a pair".
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Nil => "the empty list",
            Self::Boolean => "a boolean",
            Self::Char => "a character",
            Self::Integer => "an integer",
            Self::Ratio => "a ratio",
            Self::Flonum => "a flonum",
            Self::Complex => "a complex number",
            Self::Symbol => "a symbol",
            Self::Keyword => "a keyword",
            Self::String => "a string",
            Self::Pair => "a pair",
            Self::Vector => "a vector",
            Self::Bytevector => "a bytevector",
            Self::Array => "an array",
            Self::Box => "a box",
            Self::Constant => "a constant",
            Self::Foreign => "a foreign object",
            Self::Extension => "an extension",
        })
    }
}

impl Store {
    /// The handle of `word`: for a stored value, the word with the store's stamp above its tag.
    #[inline]
    pub(crate) fn node(&self, word: Word) -> Node {
        Node(if word.is_stored() { word.0 | u64::from(self.stamp) << 8 } else { word.0 })
    }

    /// The word behind a handle, which may be any 64 bits.
    #[inline]
    pub(crate) fn word(&self, node: Node) -> Result<Word> {
        let given = Word(node.0);
        let count = match given.tag() {
            tag::FLONUM => self.flonums.len(),
            tag::KEYWORD | tag::SYMBOL => self.symbols.len(),
            tag::STRING => self.strings.len(),
            tag::PAIR => self.pairs.len(),
            tag::VECTOR => self.vectors.len(),
            tag::OBJECT => self.objects.len(),
            _ if given.immediate().is_some() => return Ok(given),
            _ if given == Word::NONE => {
                return Err(Error::no_node());
            }
            _ => return Err(error!(BadNode, "{:#x} is not a node", node.0)),
        };
        let word = Word::new(given.tag(), given.index());
        if self.node(word) != node || word.index() >= count {
            return Err(error!(BadNode, "the node is from another store, or from before a reset"));
        }
        Ok(word)
    }

    /// The word behind a handle that must be of one kind.
    #[inline]
    pub(crate) fn word_of(&self, node: Node, kind: Kind) -> Result<Word> {
        let word = self.word(node)?;
        if self.view(word).kind() == kind { Ok(word) } else { Err(self.expected(kind, word)) }
    }

    /// The word behind a handle that is about to get a parent, and may have one already.
    #[inline]
    pub(crate) fn adopt(&mut self, node: Node) -> Result<Word> {
        let word = self.word(node)?;
        self.may_share |= word.may_have_identity();
        Ok(word)
    }

    #[cold]
    pub(crate) fn expected(&self, wanted: impl fmt::Display, found: Word) -> Error {
        error!(WrongKind, "expected {wanted}, not {}", self.view(found).kind())
    }

    /// Runs a constructor, and leaves nothing behind if it fails.
    #[inline]
    fn made(&mut self, make: impl FnOnce(&mut Self) -> Result<Word>) -> Result<Node> {
        self.all_or_nothing(make).map(|word| self.node(word))
    }

    /// What `node` is.
    pub fn kind(&self, node: Node) -> Result<Kind> {
        Ok(self.view(self.word(node)?).kind())
    }

    /// Makes every string and container that `node` reaches immutable, as a literal is.
    pub fn freeze(&mut self, node: Node) -> Result<()> {
        self.freeze_graph(self.word(node)?)
    }

    /// Whether `node` is a string or a container that is frozen.
    pub fn is_frozen(&self, node: Node) -> Result<bool> {
        Ok(self.has_frozen(self.word(node)?))
    }

    /// Where child `index` of `container` stood in the text, if it was read with spans on.
    ///
    /// A car is child 0 and a cdr child 1; a cdr has a span only if it stood after a dot. The
    /// elements of an untyped array are counted in row-major order.
    pub fn child_span(&self, container: Node, index: usize) -> Result<Option<Span>> {
        let word = self.word(container)?;
        self.child(word, index)?;
        Ok(self.slot_span(word, index))
    }
}
