//! A datum taken apart by one level, to be matched on.

use super::{Datum, Elements};
use crate::number::small;
use crate::store::{View, as_str};
use crate::syntax::{Constant, Extension};

/// What a [`Datum`] is, with its parts.
///
/// ```
/// use ssexp::{Datum, Document, Options, Result, Value};
///
/// fn seconds(datum: Datum) -> Result<Option<f64>> {
///     match datum.value() {
///         Value::Symbol("never") | Value::Boolean(false) => Ok(None),
///         Value::Integer(_) | Value::Ratio(..) | Value::Flonum(_) => datum.real().map(Some),
///         _ => Err(datum.expected("a time or never")),
///     }
/// }
///
/// assert_eq!(seconds(Document::parse("3/2", &Options::new())?.datum())?, Some(1.5));
/// # Ok::<(), ssexp::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// The empty list.
    Nil,
    /// `#t` or `#f`.
    Boolean(bool),
    /// A character.
    Char(char),
    /// An exact integer that fits an `i64`.
    Integer(i64),
    /// Any other exact integer. [`Datum::integer`] and
    /// [`Store::integer_limbs`](crate::Store::integer_limbs) give its value.
    #[non_exhaustive]
    BigInteger,
    /// A numerator and a denominator.
    Ratio(Datum<'a>, Datum<'a>),
    /// An inexact real.
    Flonum(f64),
    /// A real and an imaginary part.
    Complex(Datum<'a>, Datum<'a>),
    /// The name of a symbol.
    Symbol(&'a str),
    /// The name of a keyword, which has no colon.
    Keyword(&'a str),
    /// The text of a string.
    String(&'a str),
    /// A car and a cdr. Cdrs may lead round in a circle, so loop with [`Datum::list`].
    Pair(Datum<'a>, Datum<'a>),
    /// The elements of a vector.
    Vector(Elements<'a>),
    /// The bytes of a bytevector.
    Bytevector(&'a [u8]),
    /// An array that is not a vector, a string or a bytevector.
    /// [`Store::array_type`](crate::Store::array_type) and its kin take it apart.
    #[non_exhaustive]
    Array,
    /// What a box holds.
    Box(Datum<'a>),
    /// A named constant, such as `#!eof`.
    Constant(Constant),
    /// The host's id of a foreign object, and its children.
    Foreign(u64, Elements<'a>),
    /// The type of an extension, and its children.
    Extension(Extension, Elements<'a>),
}

impl<'a> Datum<'a> {
    /// What it is, with its parts.
    pub fn value(self) -> Value<'a> {
        let part = |word| Self { word, ..self };
        match self.view() {
            View::Nil => Value::Nil,
            View::Boolean(value) => Value::Boolean(value),
            View::Character(value) => Value::Char(value),
            View::Surrogate(_) => unreachable!("only a bridge's private store has a surrogate"),
            View::Fixnum(value) => Value::Integer(value),
            View::Bignum { negative, limbs } => {
                small(negative, limbs).map_or(Value::BigInteger, Value::Integer)
            }
            View::Ratio([above, below]) => Value::Ratio(part(above), part(below)),
            View::Flonum(value) => Value::Flonum(value),
            View::Complex([real, imaginary]) => Value::Complex(part(real), part(imaginary)),
            View::Symbol(name) => Value::Symbol(as_str(name)),
            View::Keyword(name) => Value::Keyword(as_str(name)),
            View::String(text) => Value::String(as_str(text)),
            View::Pair(_) => Value::Pair(self.child(0), self.child(1)),
            View::Vector(_) => Value::Vector(self.children()),
            View::Bytevector(bytes) => Value::Bytevector(bytes),
            View::Array(_) => Value::Array,
            View::Box(_) => Value::Box(self.child(0)),
            View::Constant(constant) => Value::Constant(constant),
            View::Foreign(foreign) => Value::Foreign(foreign.id, self.children()),
            View::Extension(which, _) => Value::Extension(which, self.children()),
        }
    }
}
