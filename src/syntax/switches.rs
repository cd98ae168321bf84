//! Sets of switches, and what follows from one.

use super::Switch::{self, *};
use crate::number::{self, Grammar, Habit};

/// Each switch that gives way, with those that it gives way to, since they claim the same text.
const RIVALS: &[(Switch, &[Switch])] = &[
    (KeptReturns, &[UnicodeLineEnds]),
    (InnerBars, &[LeadingBars]),
    (HexCharacters, &[RacketCharacters]),
    (OctalCharacters, &[RacketCharacters]),
    (AsciiCharacterNames, &[RacketCharacters]),
    (ModifiedCharacters, &[RacketCharacters]),
    (RacketEscapes, &[GuileEscapes]),
    (S7Escapes, &[HexEscapes, ShortHexEscapes, RacketEscapes]),
    (Blobs, &[Gexps]),
    (FeaturePrefix, &[Gexps]),
    (Srfi160Vectors, &[GuileArrays]),
    (Srfi163Arrays, &[GuileArrays, Srfi58Arrays]),
    (BracketVectors, &[Records, CharacterSets, BraceSymbols, Gensyms]),
    (CharacterSets, &[Records]),
    (Gensyms, &[BraceSymbols]),
    (UninternedSymbols, &[HashKeywords]),
    (Interpolation, &[QuotedBytevectors, SyntaxQuotes]),
    (Constructors, &[SyntaxQuotes]),
    (S7Constants, &[HereStrings]),
];

/// The switches that still count beside [`BareWords`].
#[rustfmt::skip]
const BESIDE_BARE_WORDS: Switches = Switches::from_list(&[
    BareWords, SquareBrackets, CurlyBraces, KeptReturns, R6rsEscapes, R7rsEscapes, GuileEscapes,
    PunctuationEscapes, SpaceEscapes, HexEscapes, ShortHexEscapes, OctalEscapes, UnicodeEscapes,
    ByteEscapes, UnknownEscapes, RacketEscapes, MitEscapes, GaucheEscapes, ChibiEscapes, S7Escapes,
]);

/// The first of these that is on decides.
const HABITS: [(Switch, Habit); 9] = [
    (GuileSpelling, Habit::Guile),
    (ChezSpelling, Habit::Chez),
    (GambitSpelling, Habit::Gambit),
    (ChickenSpelling, Habit::Chicken),
    (MitSpelling, Habit::Mit),
    (RacketSpelling, Habit::Racket),
    (ChibiSpelling, Habit::Chibi),
    (S7Spelling, Habit::S7),
    (GaucheSpelling, Habit::Gauche),
];

/// A set of switches, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Switches([u64; WORDS]);

const WORDS: usize = Switch::COUNT.div_ceil(64);

impl Switches {
    #[inline(always)]
    pub const fn from_list(switches: &[Switch]) -> Self {
        let mut set = Self([0; WORDS]);
        let mut index = 0;
        while index < switches.len() {
            set = set.with(switches[index], true);
            index += 1;
        }
        set
    }

    #[inline(always)]
    pub const fn has(&self, switch: Switch) -> bool {
        self.0[switch as usize / 64] >> (switch as usize % 64) & 1 != 0
    }

    #[inline]
    pub const fn has_any(&self, mut switches: &[Switch]) -> bool {
        while let [first, rest @ ..] = switches {
            if self.has(*first) {
                return true;
            }
            switches = rest;
        }
        false
    }

    /// Whether the two have a switch in common.
    pub fn meets(self, other: Self) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }

    pub fn iter(self) -> impl Iterator<Item = Switch> + Clone {
        Switch::all().filter(move |&switch| self.has(switch))
    }

    #[must_use]
    #[inline(always)]
    pub const fn with(mut self, switch: Switch, on: bool) -> Self {
        let (word, bit) = (switch as usize / 64, switch as usize % 64);
        self.0[word] = self.0[word] & !(1 << bit) | (on as u64) << bit;
        self
    }

    /// What is in force when these are chosen. Reader and writer see only that, so they agree on who has
    /// any text that two switches claim.
    pub const fn in_force(mut self) -> Self {
        self = self.with(Records, self.has(Records) && self.has(SquareBrackets));
        let mut index = 0;
        while index < RIVALS.len() {
            let (switch, rivals) = RIVALS[index];
            self = self.with(switch, self.has(switch) && !self.has_any(rivals));
            index += 1;
        }
        if !self.has(BareWords) {
            return self;
        }
        let mut word = 0;
        while word < WORDS {
            self.0[word] &= BESIDE_BARE_WORDS.0[word];
            word += 1;
        }
        self.with(RawSymbols, true)
    }

    /// What is left of these for a host that reads its own `#` syntax. Release 0.1 gave it these forms in
    /// the dialects that now have them, and hosts rely on that.
    pub fn beside_host_syntax(self) -> Self {
        let left = [AnyRadix, FeaturePrefix, Records, Gensyms, UninternedSymbols];
        left.into_iter().fold(self, |switches, switch| switches.with(switch, false))
    }

    /// Whether some names that they read can only be written bare, whatever those hold.
    pub const fn lack_quoting(self) -> bool {
        self.has_any(&[LooseSymbols, RawSymbols])
            && !self.has_any(&[BarSymbols, SymbolHexEscapes])
            && !(self.has(BraceSymbols) && self.has(HashKeywords))
    }

    /// What `#!r6rs` makes of these: R6RS's escapes take the place of Guile's and Racket's, and so do its
    /// characters and bytevectors in Racket.
    pub const fn after_r6rs_directive(mut self) -> Self {
        if self.has(LangLines) {
            self = self.with(RacketCharacters, false).with(R6rsCharacterNames, true);
            self = self.with(HexCharacters, true).with(SymbolHexEscapes, true);
            self = self.with(R6rsBytevectors, true);
        }
        if !self.has_any(&[GuileEscapes, RacketEscapes]) {
            return self;
        }
        self.with(GuileEscapes, false).with(RacketEscapes, false).with(HexEscapes, true)
    }

    /// What is left of these where text is bytes: no byte beyond ASCII is a space or a line end.
    pub const fn for_byte_strings(self) -> Self {
        self.with(UnicodeLineEnds, false).with(UnicodeWhitespace, false)
    }

    /// What counts as a number.
    #[inline]
    pub const fn grammar(self) -> Grammar {
        Grammar {
            exponent_letters: self.has(ExponentLetters),
            hash_digits: self.has(HashDigits),
            mantissa_width: self.has(MantissaWidths),
            radix_points: self.has(RadixPoints),
            infinities: self.has(Infinities),
            any_radix: self.has(AnyRadix),
            ratio_exponents: self.has(RatioExponents),
            binary_exponents: self.has(BinaryExponents),
            s7_exponents: self.has(S7Exponents),
            nan_payloads: self.has(NanPayloads),
            single_infinities: self.has(SingleInfinities),
            zero_ratio_nans: self.has(ZeroRatioNans) && self.has(Infinities),
            lone_imaginaries: !self.has(ImaginarySymbols),
            final_i_is_unit: false,
            extflonums: false,
        }
    }

    pub const fn habit(self) -> Habit {
        let mut index = 0;
        while index < HABITS.len() && !self.has(HABITS[index].0) {
            index += 1;
        }
        if index < HABITS.len() { HABITS[index].1 } else { Habit::Common }
    }

    /// How numbers are spelled.
    pub const fn number_style(self) -> number::Style {
        let habit = self.habit();
        let is_full = matches!(habit, Habit::Chez | Habit::Chicken | Habit::Racket);
        number::Style {
            habit,
            shows_real_zero: is_full || matches!(habit, Habit::Chibi) || self.has(ImaginarySymbols),
            shows_imaginary_one: is_full,
            shows_width: matches!(habit, Habit::Chez) && self.has(MantissaWidths),
            shows_payload: self.has(NanPayloads),
        }
    }
}
