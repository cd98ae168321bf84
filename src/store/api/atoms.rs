//! Making and taking apart numbers, names and strings.

use super::{Kind, Node};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::number::small;
use crate::number::{self, Number, Real};
use crate::store::strings::as_str;
use crate::store::{Store, View, tag};
use crate::syntax::Constant;

impl Store {
    /// Takes apart `node` with `take`, which gives `None` for any kind but the `wanted` one.
    #[inline]
    pub(super) fn take<'a, T>(
        &'a self,
        node: Node,
        wanted: impl std::fmt::Display,
        take: impl FnOnce(View<'a>) -> Option<T>,
    ) -> Result<T> {
        let word = self.word(node)?;
        take(self.view(word)).ok_or_else(|| self.expected(wanted, word))
    }

    /// The value of a boolean.
    pub fn boolean_value(&self, node: Node) -> Result<bool> {
        self.take(node, Kind::Boolean, |view| {
            if let View::Boolean(value) = view { Some(value) } else { None }
        })
    }

    /// The value of a character.
    pub fn char_value(&self, node: Node) -> Result<char> {
        self.take(node, Kind::Char, |view| {
            if let View::Character(value) = view { Some(value) } else { None }
        })
    }

    /// Which constant `node` is.
    pub fn constant_value(&self, node: Node) -> Result<Constant> {
        self.take(node, Kind::Constant, |view| {
            if let View::Constant(value) = view { Some(value) } else { None }
        })
    }

    /// An exact integer.
    pub fn new_integer(&mut self, value: i64) -> Result<Node> {
        self.made(|store| store.add_integer(value))
    }

    /// An exact integer of any size from its magnitude, least significant limb first.
    pub fn new_integer_from_limbs(&mut self, negative: bool, limbs: &[u64]) -> Result<Node> {
        self.made(|store| store.add_limbs(negative, limbs))
    }

    /// The value of an integer. One that does not fit is a `Range` error.
    pub fn integer_value(&self, node: Node) -> Result<i64> {
        let value = self.take(node, Kind::Integer, |view| match view {
            View::Fixnum(value) => Some(Some(value)),
            View::Bignum { negative, limbs } => Some(small(negative, limbs)),
            _ => None,
        })?;
        value.ok_or_else(|| error!(Range, "the integer does not fit in 64 bits"))
    }

    /// Whether an integer is negative, and the limbs of its magnitude, least significant first.
    /// Zero has none.
    pub fn integer_limbs(&self, node: Node) -> Result<(bool, impl ExactSizeIterator<Item = u64>)> {
        let (negative, only, limbs) = self.take(node, Kind::Integer, |view| match view {
            View::Fixnum(value) => Some((value < 0, value.unsigned_abs(), &[][..])),
            View::Bignum { negative, limbs } => Some((negative, 0, limbs)),
            _ => None,
        })?;
        let count = limbs.len() + usize::from(only != 0);
        Ok((negative, (0..count).map(move |index| limbs.get(index).copied().unwrap_or(only))))
    }

    /// The quotient of two integers in lowest terms, which may be an integer.
    pub fn new_ratio(&mut self, numerator: Node, denominator: Node) -> Result<Node> {
        let part = |node| self.real(self.word_of(node, Kind::Integer)?);
        let ratio = Real::ratio(part(numerator)?, part(denominator)?)?;
        self.made(|store| store.add_real(&ratio))
    }

    /// The numerator and the denominator of a ratio.
    pub fn ratio_parts(&self, node: Node) -> Result<(Node, Node)> {
        self.take(node, Kind::Ratio, |view| match view {
            View::Ratio([numerator, denominator]) => {
                Some((self.node(numerator), self.node(denominator)))
            }
            _ => None,
        })
    }

    /// An inexact real.
    pub fn new_flonum(&mut self, value: f64) -> Result<Node> {
        self.made(|store| store.add_flonum(value))
    }

    /// The double nearest to a real number of any kind.
    pub fn real_value(&self, node: Node) -> Result<f64> {
        self.real(self.word(node)?)?.to_f64()
    }

    /// A number from two real parts. If one is inexact both become so; an exact zero imaginary part
    /// makes the number real.
    pub fn new_complex(&mut self, real: Node, imaginary: Node) -> Result<Node> {
        let number =
            Number::complex(self.real(self.word(real)?)?, self.real(self.word(imaginary)?)?)?;
        self.made(|store| store.add_number(&number))
    }

    /// The real and the imaginary part of a complex number.
    pub fn complex_parts(&self, node: Node) -> Result<(Node, Node)> {
        self.take(node, Kind::Complex, |view| match view {
            View::Complex([real, imaginary]) => Some((self.node(real), self.node(imaginary))),
            _ => None,
        })
    }

    /// Scheme's `number->string`.
    pub(crate) fn write_number(&self, node: Node, radix: u32, out: &mut Buffer) -> Result<()> {
        number::write(&self.number(self.word(node)?)?, radix, out)
    }

    fn new_name(&mut self, tag: u8, name: &str) -> Result<Node> {
        self.note_lookup();
        self.made(|store| store.intern(tag, name.as_bytes()))
    }

    /// The symbol with this name. The same name gives the same node.
    pub fn new_symbol(&mut self, name: &str) -> Result<Node> {
        self.new_name(tag::SYMBOL, name)
    }

    /// The keyword with this name, which has no colon. The same name gives the same node.
    pub fn new_keyword(&mut self, name: &str) -> Result<Node> {
        self.new_name(tag::KEYWORD, name)
    }

    /// A new string.
    pub fn new_string(&mut self, text: &str) -> Result<Node> {
        self.made(|store| store.add_string(text.as_bytes()))
    }

    /// The text of a string, or the name of a symbol or a keyword.
    pub fn text(&self, node: Node) -> Result<&str> {
        self.text_bytes(node).map(as_str)
    }

    /// [`Self::text`] in constant time. A NUL follows the bytes.
    pub(crate) fn text_bytes(&self, node: Node) -> Result<&[u8]> {
        self.take(node, "a string, a symbol or a keyword", View::text)
    }

    /// How many characters a string has. Unless it is ASCII, this and the two calls that take an
    /// index cost time in proportion to its length.
    pub fn string_length(&self, string: Node) -> Result<usize> {
        Ok(self.char_count(self.word_of(string, Kind::String)?))
    }

    /// Character `index` of a string.
    pub fn string_ref(&self, string: Node, index: usize) -> Result<char> {
        Ok(self.char_at(self.word_of(string, Kind::String)?, index)?.1)
    }

    /// Changes character `index` of a string.
    pub fn string_set(&mut self, string: Node, index: usize, value: char) -> Result<()> {
        let word = self.word_of(string, Kind::String)?;
        self.ensure_mutable(word)?;
        self.set_char(word, index, value)
    }
}
