//! Looking at trusted words.

use super::{Array, Kind, Object, Run, Store, Word, tag};
use crate::array::ElementType;
use crate::syntax::{Constant, Extension};

/// A value taken apart. Text is valid UTF-8, and a NUL follows it.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Nil,
    Boolean(bool),
    Character(char),
    /// A character of a host whose text is loose. Only a bridge's private store has one.
    Surrogate(u16),
    Constant(Constant),
    Fixnum(i64),
    /// An integer beyond 56 bits, least significant limb first.
    Bignum {
        negative: bool,
        limbs: &'a [u64],
    },
    Ratio([Word; 2]),
    Flonum(f64),
    Complex([Word; 2]),
    Symbol(&'a [u8]),
    Keyword(&'a [u8]),
    String(&'a [u8]),
    Pair([Word; 2]),
    Vector(&'a [Word]),
    Bytevector(&'a [u8]),
    Array(Array<'a>),
    Box(Word),
    Foreign(Foreign<'a>),
    Extension(Extension, &'a [Word]),
}

/// A host's own object: its text is `pieces`, which are strings, with a child between each two.
#[derive(Clone, Copy)]
pub(crate) struct Foreign<'a> {
    pub id: u64,
    pub pieces: &'a [Word],
    pub children: &'a [Word],
    pub readable: bool,
}

impl<'a> View<'a> {
    /// The text of a string, or the name of a symbol or a keyword.
    pub fn text(self) -> Option<&'a [u8]> {
        match self {
            Self::String(text) | Self::Symbol(text) | Self::Keyword(text) => Some(text),
            _ => None,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Nil => Kind::Nil,
            Self::Boolean(_) => Kind::Boolean,
            Self::Character(_) | Self::Surrogate(_) => Kind::Char,
            Self::Constant(_) => Kind::Constant,
            Self::Fixnum(_) | Self::Bignum { .. } => Kind::Integer,
            Self::Ratio(_) => Kind::Ratio,
            Self::Flonum(_) => Kind::Flonum,
            Self::Complex(_) => Kind::Complex,
            Self::Symbol(_) => Kind::Symbol,
            Self::Keyword(_) => Kind::Keyword,
            Self::String(_) => Kind::String,
            Self::Pair(_) => Kind::Pair,
            Self::Vector(_) => Kind::Vector,
            Self::Bytevector(_) => Kind::Bytevector,
            Self::Array(_) => Kind::Array,
            Self::Box(_) => Kind::Box,
            Self::Foreign(_) => Kind::Foreign,
            Self::Extension(..) => Kind::Extension,
        }
    }
}

impl Array<'_> {
    /// [`Store::bulk`]. Every row is written, also when it is empty.
    fn bulk(&self) -> u64 {
        let per_element = match self.element {
            ElementType::Any => 0,
            ElementType::Flor128b | ElementType::Floc128b => 256 * self.element.size() as u64,
            typed => 32 + 8 * typed.size() as u64,
        };
        let (mut rows, mut items) = (0u64, 1u64);
        for &len in self.dimensions {
            (rows, items) = (rows.saturating_add(items.max(1)), items.saturating_mul(len));
        }
        // The cap keeps sums of these from overflowing, and is beyond any useful limit.
        rows.saturating_mul(16).saturating_add(items.saturating_mul(per_element)).min(1 << 48)
    }
}

impl Object {
    pub(super) fn slots(&self) -> Option<Run> {
        match self {
            Self::Array(header) => header.slots(),
            Self::Foreign { children, .. } | Self::Extension(_, children) => Some(*children),
            _ => None,
        }
    }
}

impl Word {
    /// The value of a word that needs no store, if it is well formed.
    pub(super) fn immediate(self) -> Option<View<'static>> {
        let index = self.index();
        Some(match self.tag() {
            tag::FIXNUM => View::Fixnum(self.fixnum_value()),
            tag if self != Self::new(tag, index) => return None,
            tag::NIL if index == 0 => View::Nil,
            tag::BOOLEAN if index < 2 => View::Boolean(index == 1),
            tag::CHARACTER => View::Character(char::from_u32(index as u32)?),
            tag::CONSTANT => View::Constant(Constant::all().nth(index)?),
            _ => return None,
        })
    }
}

impl Store {
    #[inline(always)]
    pub(crate) fn pair(&self, word: Word) -> [Word; 2] {
        self.pairs[word.index()]
    }

    pub(crate) fn pair_count(&self) -> usize {
        self.pairs.len()
    }

    #[inline(always)]
    pub(crate) fn flonum(&self, word: Word) -> f64 {
        self.flonums[word.index()]
    }

    #[inline(always)]
    pub(crate) fn vector(&self, word: Word) -> Run {
        self.vectors[word.index()]
    }

    #[inline(always)]
    pub(crate) fn slot(&self, index: u32) -> Word {
        self.slots[index as usize]
    }

    #[inline(always)]
    pub(super) fn run(&self, run: Run) -> &[Word] {
        self.slots.get(run.range()).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn view(&self, word: Word) -> View<'_> {
        match word.tag() {
            tag::FLONUM => View::Flonum(self.flonum(word)),
            tag::KEYWORD => View::Keyword(self.name(word)),
            tag::SYMBOL => View::Symbol(self.name(word)),
            tag::STRING => View::String(self.string(word)),
            tag::PAIR => View::Pair(self.pair(word)),
            tag::VECTOR => View::Vector(self.run(self.vector(word))),
            tag::OBJECT => self.view_object(&self.objects[word.index()]),
            tag::CHARACTER if (0xd800..0xe000).contains(&word.index()) => {
                View::Surrogate(word.index() as u16)
            }
            _ => word.immediate().expect("a word is well formed"),
        }
    }

    fn view_object(&self, object: &Object) -> View<'_> {
        match *object {
            Object::Integer { negative, limbs } => {
                View::Bignum { negative, limbs: bytemuck::cast_slice(self.bytes.get(limbs)) }
            }
            Object::Ratio(parts) => View::Ratio(parts),
            Object::Complex(parts) => View::Complex(parts),
            Object::Bytevector(blob) => View::Bytevector(self.bytes.get(blob)),
            Object::Array(header) => View::Array(self.view_array(header)),
            Object::Box(content) => View::Box(content),
            Object::Extension(which, children) => View::Extension(which, self.run(children)),
            Object::Foreign { id, children, readable } => {
                let pieces = Run { start: children.start + children.len, len: children.len + 1 };
                let (pieces, children) = (self.run(pieces), self.run(children));
                View::Foreign(Foreign { id, pieces, children, readable })
            }
        }
    }

    /// The data that a container holds, in the order written. Anything else has none.
    #[inline(always)]
    pub(crate) fn children(&self, word: Word) -> &[Word] {
        match word.tag() {
            tag::PAIR => &self.pairs[word.index()],
            tag::VECTOR => self.run(self.vector(word)),
            tag::OBJECT => match &self.objects[word.index()] {
                Object::Box(content) => std::slice::from_ref(content),
                other => other.slots().map_or(&[], |run| self.run(run)),
            },
            _ => &[],
        }
    }

    /// Whether the value denotes a location, and so takes a label when it is shared.
    #[inline(always)]
    pub(crate) fn has_identity(&self, word: Word) -> bool {
        match word.tag() {
            tag::PAIR => true,
            tag::STRING => !self.strings[word.index()].is_empty(),
            tag::VECTOR => self.vector(word).len > 0,
            tag::OBJECT => match &self.objects[word.index()] {
                Object::Integer { .. } | Object::Ratio(_) | Object::Complex(_) => false,
                Object::Bytevector(blob) => blob.len > 0,
                Object::Array(header) => !header.is_empty(),
                Object::Box(_) | Object::Foreign { .. } | Object::Extension(..) => true,
            },
            _ => false,
        }
    }

    /// About how many bytes of its own the value has, apart from its children. The expansion limits
    /// count these, so that repeating one huge atom is no cheaper than repeating many small ones.
    pub(crate) fn bulk(&self, word: Word) -> u64 {
        // Digits take far longer to make than to copy.
        const PER_LIMB: usize = 256;
        (match self.view(word) {
            View::Bignum { limbs, .. } => limbs.len() * PER_LIMB,
            View::Ratio([a, b]) | View::Complex([a, b]) => return self.bulk(a) + self.bulk(b),
            View::Symbol(bytes) | View::Keyword(bytes) => bytes.len(),
            View::String(bytes) | View::Bytevector(bytes) => bytes.len(),
            View::Array(array) => return array.bulk(),
            View::Foreign(foreign) => {
                foreign.pieces.iter().map(|&piece| self.string(piece).len()).sum()
            }
            _ => 0,
        }) as u64
    }
}
