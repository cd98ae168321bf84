//! The value of a datum that must be an atom of one kind.

use std::any::type_name;

use super::{Datum, Value};
use crate::error::{Result, error};
use crate::store::{Kind, View};

impl<'a> Datum<'a> {
    /// The value of a boolean.
    pub fn boolean(self) -> Result<bool> {
        self.store.boolean_value(self.node()).map_err(|error| self.place(error))
    }

    /// The value of an exact integer. One that does not fit both `T` and an `i128` is a `Range` error.
    pub fn integer<T: TryFrom<i128>>(self) -> Result<T> {
        let value = match self.view() {
            View::Fixnum(value) => Some(value.into()),
            View::Bignum { negative, limbs } => to_i128(negative, limbs),
            _ => return Err(self.expected(Kind::Integer)),
        };
        let value = value.and_then(|value| T::try_from(value).ok());
        value.ok_or_else(|| {
            self.place(error!(Range, "the integer is out of range for {}", type_name::<T>()))
        })
    }

    /// The double nearest to a real number of any kind.
    pub fn real(self) -> Result<f64> {
        self.store.real_value(self.node()).map_err(|error| self.place(error))
    }

    /// The text of a string.
    pub fn string(self) -> Result<&'a str> {
        match self.value() {
            Value::String(text) => Ok(text),
            _ => Err(self.expected(Kind::String)),
        }
    }

    /// The name of a symbol.
    pub fn symbol(self) -> Result<&'a str> {
        match self.value() {
            Value::Symbol(name) => Ok(name),
            _ => Err(self.expected(Kind::Symbol)),
        }
    }
}

fn to_i128(negative: bool, limbs: &[u64]) -> Option<i128> {
    let magnitude = limbs
        .iter()
        .try_rfold(0u128, |higher, &limb| Some(higher.checked_mul(1 << 64)? | u128::from(limb)))?;
    if negative { 0i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}
