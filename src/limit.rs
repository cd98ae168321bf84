//! The limits on what one read or write may cost, and the errors that name them.

use std::fmt;

use crate::error::{Error, Result, error};

/// A limit on one read or write, with its default. The numbers are the C constants, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum Limit {
    /// How deep data and block comments may nest when read, and the rank of an array: 10,000,000.
    Depth = 0,
    /// Digits in an integer that is read, as it stands and in decimal: 1,000,000.
    IntegerDigits = 1,
    /// Digits in each part of a ratio that is read, likewise: 100,000.
    RatioDigits = 2,
    /// The size of the exponent in an exact decimal, such as `#e1e50`: 100,000.
    ExactExponent = 3,
    /// Bytes that exact exponents, filled vectors, labelled rows and repeated atoms may add to the
    /// data of one port, beyond 100 times the text read from it: 16 MiB.
    ReadExpansion = 4,
    /// Objects that repeating shared parts may add to the output, beyond 100 times the datum's:
    /// 16,000,000. A long atom counts as many.
    WriteExpansion = 5,
}

/// Each limit with its name in the tool, its name in C and its default.
const TABLE: [(Limit, &str, &str, u64); 6] = [
    (Limit::Depth, "depth", "SS_LIMIT_DEPTH", 10_000_000),
    (Limit::IntegerDigits, "integer-digits", "SS_LIMIT_INTEGER_DIGITS", 1_000_000),
    (Limit::RatioDigits, "ratio-digits", "SS_LIMIT_RATIO_DIGITS", 100_000),
    (Limit::ExactExponent, "exact-exponent", "SS_LIMIT_EXACT_EXPONENT", 100_000),
    (Limit::ReadExpansion, "read-expansion", "SS_LIMIT_READ_EXPANSION", 16 << 20),
    (Limit::WriteExpansion, "write-expansion", "SS_LIMIT_WRITE_EXPANSION", 16_000_000),
];

/// How many times its own size a datum may expand, on top of the two expansion limits.
pub(crate) const EXPANSION_FACTOR: u64 = 100;

impl Limit {
    /// Every limit, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    /// The name, such as `integer-digits`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits([u64; TABLE.len()]);

impl Limits {
    pub const DEFAULT: Self = {
        let mut values = [0; TABLE.len()];
        let mut index = 0;
        while index < TABLE.len() {
            values[index] = TABLE[index].3;
            index += 1;
        }
        Self(values)
    };

    /// For data that the program itself has made. No limit refuses a value, or the text of one. The writer
    /// never makes short text for huge data, as `#e1e999999999999` is, so two limits still bound such text.
    pub const LIFTED: Self = {
        let mut values = [u64::MAX; TABLE.len()];
        values[Limit::ExactExponent as usize] = 10_000_000;
        values[Limit::ReadExpansion as usize] = 1 << 30;
        Self(values)
    };

    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: u64) {
        self.0[limit as usize] = value;
    }

    /// The error for `what` having passed `limit`.
    #[cold]
    pub fn passed(&self, limit: Limit, what: fmt::Arguments) -> Error {
        let (_, name, constant, _) = TABLE[limit as usize];
        let value = self.get(limit);
        error!(Limit, "{what} passes the {name} limit of {value}")
            .advise(format_args!("raise it with {constant} or --limit {name}=N"))
    }
}

/// Counts the bytes that a port's data make beyond their text, against [`Limit::ReadExpansion`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expansion {
    /// Bytes read so far. The reader keeps this up to date.
    pub text: u64,
    spent: u64,
}

impl Expansion {
    /// Charges `bytes` before they are made. `what` names the form for the error. A refused charge
    /// costs nothing, so that the next read can go on.
    pub fn charge(&mut self, bytes: u64, limits: &Limits, what: &str) -> Result<()> {
        let spent = self.spent.saturating_add(bytes);
        let earned = self.text.saturating_mul(EXPANSION_FACTOR);
        if spent > limits.get(Limit::ReadExpansion).saturating_add(earned) {
            return Err(limits.passed(Limit::ReadExpansion, format_args!("{what}")));
        }
        self.spent = spent;
        Ok(())
    }
}
