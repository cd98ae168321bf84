//! The numeric tower, and its text in both directions.

mod angle;
mod binary;
mod format;
mod grammar;
mod habit;
mod natural;
mod parse;
mod plain;
mod powers;
mod radix;
#[cfg(test)]
mod tests;
mod value;
mod write;

pub(crate) use binary::{Binary, Unpacked, neighbours};
pub(crate) use format::format_i64;
pub(crate) use grammar::{
    Grammar, Literal, Magnitude, SecondPart, Significand, is_extflonum, is_number,
};
pub(crate) use habit::Habit;
pub(crate) use natural::Natural;
pub(crate) use parse::{parse, parse_alone};
pub(crate) use plain::{Plain, scan_digits, scan_plain, scan_usual};
pub(crate) use value::{Number, Real, small};
pub(crate) use write::{Style, write, write_decimal, write_f64, write_i64, write_imaginary};
