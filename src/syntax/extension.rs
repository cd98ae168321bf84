//! The forms of some systems that stand for no datum of ours, such as regular expressions and hash
//! tables. Each is kept as its type and its children, and is never evaluated.

use super::Switch::{self, *};
use crate::error::{Result, error};

named_enum! {
    /// The type of an extension. Each comment gives the notation, and then the children. The numbers are
    /// the C constants, and never change.
    pub enum Extension {
        /// Racket's `#rx"a+"`: a string, or for `#rx#"a+"` a bytevector.
        Regexp = 0, "regexp";
        /// Racket's `#px"a+"`: a string or a bytevector.
        PerlRegexp = 1, "perl-regexp";
        /// Gauche's `#/a+/`: a string, and `#t` if an `i` follows or else `#f`.
        SlashRegexp = 2, "slash-regexp";
        /// Gauche's `#[a-z]`: a string of what stands between the brackets.
        CharacterSet = 3, "character-set";
        /// Racket's `#hash((a . 1))`: each key and then its value, in the order written.
        Hash = 4, "hash";
        /// Racket's `#hasheq((a . 1))`: keys and values.
        HashEq = 5, "hash-eq";
        /// Racket's `#hasheqv((a . 1))`: keys and values.
        HashEqv = 6, "hash-eqv";
        /// Racket's `#hashalw((a . 1))`: keys and values.
        HashAlways = 7, "hash-always";
        /// Racket's `#s(point 1 2)`: the key, and the fields.
        Prefab = 8, "prefab";
        /// Chez Scheme's `#[point 1 2]`: the name of the type, often a gensym, and the fields.
        Record = 9, "record";
        /// Chez Scheme's `#{name unique}`: two strings.
        Gensym = 10, "gensym";
        /// `#:name` in Chez Scheme, Gambit and Gauche: a string.
        UninternedSymbol = 11, "uninterned-symbol";
        /// MIT Scheme's `#\c-x`: a character, and the sum of 1 for meta, 2 for control, 4 for super and 8
        /// for hyper.
        ModifiedCharacter = 12, "modified-character";
        /// Gauche's `#"a ~x"`: a string.
        Interpolation = 13, "interpolation";
        /// Gauche's older interpolation, with a backquote before the string and commas in it: a string.
        CommaInterpolation = 14, "comma-interpolation";
        /// Gauche's `#**"a"`, or a string of s7's that is not UTF-8: a bytevector.
        IncompleteString = 15, "incomplete-string";
        /// SRFI 10's `#,(tag x)`: the tag, and the arguments.
        Constructor = 16, "constructor";
        /// s7's `#_car`: a string of the name.
        Builtin = 17, "builtin";
        /// s7's `#<name>`: a string of all its text.
        UnknownConstant = 18, "unknown-constant";
        /// Racket's `1.5t0`: a string of its text.
        Extflonum = 19, "extflonum";
        /// chibi-scheme's `#u1(0 1)`: the elements.
        U1Vector = 20, "u1-vector";
        /// chibi-scheme's `#f8(1.5)`: the elements, as they were written.
        F8Vector = 21, "f8-vector";
    }
}

/// What follows the prefix of an extension.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Body {
    /// The rest of one token, which stands for this many children.
    Token(u8),
    /// This many data or more, and the closing bracket.
    Items(u8),
    /// Pairs, and the closing bracket.
    Entries,
}

pub(crate) struct Notation {
    /// What it starts with, any opening bracket included. It is empty if nothing sets the form apart.
    pub prefix: &'static str,
    pub body: Body,
    pub switch: Switch,
    /// What it is, for a message.
    pub noun: &'static str,
}

impl Notation {
    /// The bracket that ends a form which has data in it.
    pub fn closing_bracket(&self) -> u8 {
        self.prefix.bytes().last().and_then(closing_bracket).unwrap_or(b')')
    }
}

const fn row(prefix: &'static str, body: Body, switch: Switch, noun: &'static str) -> Notation {
    Notation { prefix, body, switch, noun }
}

/// In the order of their numbers.
static NOTATIONS: [Notation; Extension::COUNT] = [
    row("#rx", Body::Token(1), RacketRegexps, "regular expression"),
    row("#px", Body::Token(1), RacketRegexps, "regular expression"),
    row("#/", Body::Token(2), SlashRegexps, "regular expression"),
    row("#[", Body::Token(1), CharacterSets, "character set"),
    row("#hash(", Body::Entries, HashTables, "hash table"),
    row("#hasheq(", Body::Entries, HashTables, "hash table"),
    row("#hasheqv(", Body::Entries, HashTables, "hash table"),
    row("#hashalw(", Body::Entries, HashTables, "hash table"),
    row("#s(", Body::Items(1), Prefabs, "prefab structure"),
    row("#[", Body::Items(1), Records, "record"),
    row("#{", Body::Token(2), Gensyms, "gensym"),
    row("#:", Body::Token(1), UninternedSymbols, "uninterned symbol"),
    row("", Body::Token(2), ModifiedCharacters, "character with modifier bits"),
    row("#\"", Body::Token(1), Interpolation, "interpolated string"),
    row("#`\"", Body::Token(1), Interpolation, "interpolated string"),
    row("#**\"", Body::Token(1), IncompleteStrings, "incomplete string"),
    row("#,(", Body::Items(1), Constructors, "read-time constructor"),
    row("#_", Body::Token(1), S7Constants, "built-in value"),
    row("#<", Body::Token(1), S7Constants, "unknown constant"),
    row("", Body::Token(1), Extflonums, "extflonum"),
    row("#u1(", Body::Items(0), ChibiVectors, "u1 vector"),
    row("#f8(", Body::Items(0), ChibiVectors, "f8 vector"),
];

impl Extension {
    pub(crate) fn notation(self) -> &'static Notation {
        &NOTATIONS[self as usize]
    }

    /// Whether its first child says what it is, as the name of a record's type does.
    pub(crate) fn has_key(self) -> bool {
        self.notation().body == Body::Items(1)
    }

    /// Checks that one of this type can have `count` children.
    pub(crate) fn check_count(self, count: usize) -> Result<()> {
        let Notation { body, noun, .. } = self.notation();
        let fits = match *body {
            Body::Token(children) => count == usize::from(children),
            Body::Items(least) => count >= usize::from(least),
            Body::Entries => count % 2 == 0,
        };
        if fits { Ok(()) } else { Err(error!(Argument, "no {noun} has {count} children")) }
    }
}

/// The partner of an opening bracket.
pub(crate) fn closing_bracket(open: u8) -> Option<u8> {
    match open {
        b'(' => Some(b')'),
        b'[' => Some(b']'),
        b'{' => Some(b'}'),
        _ => None,
    }
}

/// Moves `at` through the inside of a character set, in which brackets nest to `depth` and a backslash
/// quotes. Says whether it stopped at the closing bracket, and not for want of text.
pub(crate) fn skip_character_set(text: &[u8], at: &mut usize, depth: &mut usize) -> bool {
    loop {
        match text[*at..] {
            [b']', ..] if *depth == 0 => return true,
            [] | [b'\\'] => return false,
            [b']', ..] => *depth -= 1,
            [b'[', ..] => *depth += 1,
            [b'\\', ..] => *at += 1,
            _ => {}
        }
        *at += 1;
    }
}
