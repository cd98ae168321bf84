//! The facts that the reader and the writer must agree on, each stated once: the switches, the
//! dialects made of them, and how names, characters and constants are spelled.

/// Declares a public enum whose numbers count from 0 and are C constants, with `all` and `name`.
macro_rules! named_enum {
    (
        $(#[$doc:meta])*
        pub enum $enum:ident {
            $($(#[$row:meta])* $variant:ident = $number:literal, $name:literal;)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[repr(i32)]
        pub enum $enum { $($(#[$row])* $variant = $number,)+ }

        impl $enum {
            pub(crate) const COUNT: usize = [$($number,)+].len();

            /// Every value, in the order of their numbers.
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                const ALL: &[$enum] = &[$($enum::$variant,)+];
                ALL.iter().copied()
            }

            /// The name, in lower case with hyphens.
            pub fn name(self) -> &'static str {
                // One text takes less room in a library than a pointer to each name.
                const NAMES: &str = concat!($($name,)+);
                const STARTS: [u16; $enum::COUNT + 1] = $crate::syntax::starts(&[$($name,)+]);
                &NAMES[STARTS[self as usize].into()..STARTS[self as usize + 1].into()]
            }
        }
    };
}

mod abbreviation;
pub(crate) mod character;
mod constant;
mod dialect;
pub(crate) mod extension;
pub(crate) mod forms;
mod host_text;
pub(crate) mod identifier;
mod lexicon;
pub(crate) mod spell;
mod switch;
mod switches;
mod tag;
mod tower;

pub(crate) use abbreviation::Abbreviation;
pub use constant::Constant;
pub use dialect::Dialect;
pub(crate) use dialect::{Remedy, remedy_of, write_choices};
pub use extension::Extension;
pub(crate) use host_text::{HostText, surrogate_bytes};
pub(crate) use identifier::{short_symbol_traits, symbol_traits};
pub(crate) use lexicon::Lexicon;
pub(crate) use spell::ArrayBody;
pub use switch::Switch;
pub(crate) use switches::Switches;
pub(crate) use tag::{
    RACKET_TAGS, S7_TAGS, SRFI_160_TAGS, from_guile_tag, guile_tag, srfi_163_tag,
};

/// Where each of `names` starts when they are joined, and where the last one ends.
const fn starts<const COUNT: usize>(names: &[&str]) -> [u16; COUNT] {
    let (mut starts, mut index) = ([0; COUNT], 1);
    while index < COUNT {
        starts[index] = starts[index - 1] + names[index - 1].len() as u16;
        index += 1;
    }
    starts
}
