//! The dialects, as rows of one table of switches, and the advice for a form that is switched off.

use std::fmt;

use super::Switch::{self, *};
use super::Switches;

named_enum! {
    /// A named set of [`Switch`]es. C chooses one by its name.
    pub enum Dialect {
        /// Reads R7RS, SRFI 38, SRFI 58 and the common forms that have one meaning. Writes R7RS
        /// wherever it can.
        Default = 0, "default";
        /// R5RS with SRFI 38 and SRFI 58. It folds case.
        R5rs = 1, "r5rs";
        /// R6RS with labels.
        R6rs = 2, "r6rs";
        /// R7RS.
        R7rs = 3, "r7rs";
        /// Guile 3 with labels.
        Guile = 4, "guile";
        /// Chez Scheme 9.
        Chez = 5, "chez";
        /// Gambit 4.
        Gambit = 6, "gambit";
        /// Chicken 5 with labels.
        Chicken = 7, "chicken";
        /// MIT Scheme 12. It folds case.
        Mit = 8, "mit";
        /// Racket 8.
        Racket = 9, "racket";
        /// chibi-scheme.
        Chibi = 10, "chibi";
        /// s7 with labels.
        S7 = 11, "s7";
        /// Gauche.
        Gauche = 12, "gauche";
        /// Guile with the G-expressions of Guix.
        Guix = 13, "guix";
        /// Data that only looks like Scheme: lists, strings, and words that are kept as they stand.
        Plain = 14, "plain";
    }
}

#[rustfmt::skip]
const GUILE: Switches = Switches::from_list(&[
    Labels, SquareBrackets, BlockComments, DatumComments, ScriptComments, FoldCaseDirectives,
    R6rsDirective, SyntaxQuotes, LongBooleans, UndelimitedBooleans,
    ArrowSymbols, PeculiarSymbols, LooseSymbols, ZeroRatioSymbols, LooseSpelling, RawSymbols,
    BraceSymbols, HashKeywords,
    R6rsCharacterNames, R7rsCharacterNames, AsciiCharacterNames, AnyCaseCharacterNames,
    HexCharacters, OctalCharacters, UndelimitedCharacters,
    R6rsEscapes, R7rsEscapes, GuileEscapes, ShortHexEscapes, UnicodeEscapes,
    ExponentLetters, HashDigits, Infinities, ComplexZeros,
    R6rsBytevectors, Srfi4Vectors, GuileArrays, BitVectors, NilConstant,
    AnyCasePrefixes, SymbolJoiners, CodingLines, KeptReturns, LeadingDots, GuileSpelling,
]);

/// The switches that are on in each dialect, in the order of the dialects' numbers.
#[rustfmt::skip]
const TABLE: [Switches; Dialect::COUNT] = [
    // default
    Switches::from_list(&[
        Labels, SquareBrackets, BlockComments, DatumComments, FoldCaseDirectives, R6rsDirective,
        ChezDirective, UnicodeWhitespace, SyntaxQuotes, LongBooleans,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, HashSymbols, BarSymbols, SymbolHexEscapes,
        HashKeywords,
        R6rsCharacterNames, R7rsCharacterNames, AsciiCharacterNames, ChezCharacterNames,
        AnyCaseCharacterNames, HexCharacters, UndelimitedCharacters,
        R6rsEscapes, R7rsEscapes, HexEscapes,
        ExponentLetters, HashDigits, Infinities, ExactComplex, ComplexZeros,
        R6rsBytevectors, R7rsBytevectors, Srfi4Vectors, Srfi58Arrays, BitVectors, Boxes,
        EofConstant, DssslConstants, GambitConstants, ChezConstants, MitConstants, NilConstant,
        AnyCasePrefixes, SymbolJoiners,
    ]),
    // r5rs
    Switches::from_list(&[
        FoldCase, Labels, UndelimitedBooleans, AnyCaseCharacterNames, UndelimitedCharacters,
        ExponentLetters, HashDigits, ExactComplex, ComplexZeros, Srfi58Arrays,
        AnyCasePrefixes, SymbolJoiners,
    ]),
    // r6rs
    Switches::from_list(&[
        Labels, SquareBrackets, BlockComments, DatumComments, R6rsDirective, UnicodeWhitespace,
        HashDelimiter, SyntaxQuotes, ArrowSymbols, SymbolHexEscapes,
        R6rsCharacterNames, HexCharacters, R6rsEscapes, HexEscapes,
        ExponentLetters, MantissaWidths, Infinities, ExactComplex, ComplexZeros, R6rsBytevectors,
        UnicodeLineEnds,
    ]),
    // r7rs
    Switches::from_list(&[
        Labels, BlockComments, DatumComments, FoldCaseDirectives, LongBooleans,
        ArrowSymbols, PeculiarSymbols, BarSymbols,
        R7rsCharacterNames, HexCharacters, R7rsEscapes, HexEscapes,
        Infinities, ExactComplex, ComplexZeros, R7rsBytevectors,
        AnyCasePrefixes, SymbolJoiners,
    ]),
    GUILE,
    // chez
    Switches::from_list(&[
        Labels, SquareBrackets, BlockComments, DatumComments, FoldCaseDirectives, R6rsDirective,
        ChezDirective, UnicodeWhitespace, QuoteDelimiters, BackquoteDelimiter, HashDelimiter,
        SyntaxQuotes, LongBooleans,
        ArrowSymbols, LooseSymbols, RawSymbols, BarSymbols, InnerBars, LiteralBars,
        SymbolHexEscapes, SymbolBackslashes,
        R6rsCharacterNames, ChezCharacterNames, HexCharacters, OctalCharacters,
        R6rsEscapes, PunctuationEscapes, HexEscapes, OctalEscapes,
        ExponentLetters, HashDigits, MantissaWidths, RadixPoints, Infinities, ExactComplex,
        ComplexZeros,
        R6rsBytevectors, Fxvectors, FilledVectors, Boxes, Primitives, EofConstant, ChezConstants,
        UnicodeLineEnds, SymbolJoiners, AnyRadix, Records, Gensyms, UninternedSymbols, ChezSpelling,
    ]),
    // gambit
    Switches::from_list(&[
        Labels, SquareBrackets, CurlyBraces, BlockComments, DatumComments, QuoteDelimiters,
        BackquoteDelimiter, SyntaxQuotes, LongBooleans,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, ZeroRatioSymbols, LooseSpelling, HashSymbols,
        PercentSymbols, BarSymbols, SuffixKeywords,
        R6rsCharacterNames, R7rsCharacterNames, HexCharacters, UnicodeCharacters,
        R6rsEscapes, R7rsEscapes, PunctuationEscapes, SpaceEscapes, HexEscapes, OctalEscapes,
        UnicodeEscapes, HereStrings,
        ExponentLetters, HashDigits, Infinities, ExactComplex, ComplexZeros,
        R7rsBytevectors, Srfi4Vectors, Boxes, EofConstant, DssslConstants, GambitConstants,
        AnyCasePrefixes, SymbolJoiners, MixedComplex, UninternedSymbols, GambitSpelling,
    ]),
    // chicken
    Switches::from_list(&[
        Labels, SquareBrackets, CurlyBraces, BlockComments, DatumComments, QuoteDelimiters,
        LongBooleans, UndelimitedBooleans,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, ZeroRatioSymbols, LooseSpelling, RawSymbols,
        HashSymbols, BarSymbols, InnerBars, SymbolBackslashes, HashKeywords, SuffixKeywords,
        R6rsCharacterNames, R7rsCharacterNames, HexCharacters, UnicodeCharacters,
        UndelimitedCharacters,
        R6rsEscapes, R7rsEscapes, PunctuationEscapes, ShortHexEscapes, OctalEscapes,
        UnicodeEscapes, ByteEscapes, UnknownEscapes, HereStrings,
        ExponentLetters, HashDigits, Infinities, ExactComplex,
        R7rsBytevectors, Blobs, Srfi4Vectors, EofConstant, DssslConstants,
        AnyCasePrefixes, SymbolJoiners, FeaturePrefix, ChickenSpelling,
    ]),
    // mit
    Switches::from_list(&[
        FoldCase, Labels, BlockComments, DatumComments, FoldCaseDirectives, UnicodeWhitespace,
        KeptReturns, QuoteDelimiters, BackquoteDelimiter, BracketDelimiters, LongBooleans,
        ArrowSymbols, PeculiarSymbols, AtSymbols, LooseSymbols, RawSymbols, BarSymbols, LeadingBars,
        R7rsCharacterNames, AsciiCharacterNames, MitCharacterNames, AnyCaseCharacterNames,
        HexCharacters, UndelimitedCharacters, ModifiedCharacters,
        R6rsEscapes, R7rsEscapes, HexEscapes, MitEscapes, UnknownEscapes,
        ExponentLetters, HashDigits, RadixPoints, BinaryExponents, Infinities, NanPayloads,
        ExactComplex, MixedComplex, ComplexZeros,
        R7rsBytevectors, BitVectors, ReversedBits, EofConstant, DssslConstants, MitConstants,
        MitLiterals, SymbolJoiners, MitSpelling,
    ]),
    // racket
    Switches::from_list(&[
        Labels, SquareBrackets, CurlyBraces, BlockComments, DatumComments, ScriptLines, LangLines,
        CasePrefixes, UnicodeWhitespace, KeptReturns, QuoteDelimiters, BackquoteDelimiter,
        SyntaxQuotes, LongBooleans, InfixDots,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, LooseSpelling, RawSymbols, PercentSymbols,
        BarSymbols, InnerBars, LiteralBars, SymbolBackslashes, HashKeywords,
        RacketCharacters, AnyCaseCharacterNames,
        R6rsEscapes, RacketEscapes, OctalEscapes, UnicodeEscapes, HereStrings,
        ExponentLetters, HashDigits, RadixPoints, RatioExponents, Infinities, SingleInfinities,
        ExactComplex, ComplexZeros, Extflonums,
        QuotedBytevectors, RacketVectors, FilledVectors, BracketVectors, Boxes, RacketRegexps,
        HashTables, Prefabs, SymbolJoiners, RacketSpelling,
    ]),
    // chibi
    Switches::from_list(&[
        Labels, SquareBrackets, BlockComments, DatumComments, ScriptLines, FoldCaseDirectives,
        KeptReturns, QuoteDelimiters, BracketDelimiters, SyntaxQuotes, LongBooleans,
        ArrowSymbols, PeculiarSymbols, AtSymbols, LooseSymbols, RawSymbols, BarSymbols, LeadingBars,
        SymbolBackslashes,
        R7rsCharacterNames, HexCharacters,
        R7rsEscapes, HexEscapes, ChibiEscapes, UnknownEscapes,
        ExponentLetters, HashDigits, Infinities, ExactComplex, MixedComplex, ComplexZeros,
        R6rsBytevectors, R7rsBytevectors, Srfi4Vectors, Srfi160Vectors, ChibiVectors,
        AnyCasePrefixes, SymbolJoiners, ChibiSpelling,
    ]),
    // s7
    Switches::from_list(&[
        Labels, BlockComments, FlatComments, ScriptComments, KeptReturns, LongBooleans,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, LooseSpelling, RawSymbols,
        HashKeywords, PrefixKeywords,
        R6rsCharacterNames, R7rsCharacterNames, HexCharacters, UndelimitedCharacters, ByteCharacters,
        S7Escapes,
        RadixPoints, S7Exponents, Infinities, ZeroRatioNans, ImaginarySymbols,
        R7rsBytevectors, S7Vectors, S7Constants, SymbolJoiners, S7Spelling,
    ]),
    // gauche
    Switches::from_list(&[
        Labels, SquareBrackets, CurlyBraces, BlockComments, DatumComments, FoldCaseDirectives,
        UnknownDirectives, UnicodeWhitespace, KeptReturns, QuoteDelimiters, BackquoteDelimiter,
        HashDelimiter, LongBooleans, DebugPrefixes,
        ArrowSymbols, PeculiarSymbols, AtSymbols, LooseSymbols, RawSymbols, BarSymbols,
        ZeroRatioSymbols, PrefixKeywords, UninternedSymbols,
        R6rsCharacterNames, R7rsCharacterNames, AsciiCharacterNames, AnyCaseCharacterNames,
        HexCharacters, UnicodeCharacters, UndelimitedCharacters,
        R7rsEscapes, HexEscapes, GaucheEscapes, UnicodeEscapes, UnknownEscapes,
        ExponentLetters, HashDigits, AnyRadix, DigitSeparators, Infinities,
        R7rsBytevectors, Srfi4Vectors, Srfi160Vectors, Srfi163Arrays, BitVectors,
        SlashRegexps, CharacterSets, Interpolation, IncompleteStrings, Constructors,
        SymbolJoiners, GaucheSpelling,
    ]),
    // guix
    GUILE.with(Gexps, true),
    // plain
    Switches::from_list(&[BareWords, RawSymbols, R6rsEscapes, ShortHexEscapes, ByteEscapes]),
];

impl Dialect {
    /// The dialect with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|dialect| dialect.name() == name)
    }

    /// Those of Scheme that have one of these switches. `plain` is never advised, since it takes any
    /// text and gives it no meaning.
    pub(crate) fn with_any(switches: Switches) -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(move |&it| it != Self::Plain && Switches::of(it).meets(switches))
    }
}

impl Switches {
    pub const fn of(dialect: Dialect) -> Self {
        TABLE[dialect as usize]
    }
}

/// Advises `switch`, or any dialect that has it.
pub(crate) fn remedy_of(switch: Switch) -> impl fmt::Display {
    Remedy { dialects: Dialect::with_any(Switches::from_list(&[switch])), switch }
}

/// Advises any one of some dialects, or a switch.
pub(crate) struct Remedy<D> {
    pub dialects: D,
    pub switch: Switch,
}

impl<D: Iterator<Item = Dialect> + Clone> fmt::Display for Remedy<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("it needs ")?;
        // Guix adds nothing to Guile unless Guile is lacking.
        let has_guile = self.dialects.clone().any(|dialect| dialect == Dialect::Guile);
        let dialects = self.dialects.clone().filter(|&it| !(has_guile && it == Dialect::Guix));
        if dialects.clone().next().is_some() {
            f.write_str("the dialect ")?;
            write_choices(f, dialects.map(Dialect::name))?;
            f.write_str(", or ")?;
        }
        write!(f, "the switch {}", self.switch.name())
    }
}

/// Writes `a, b or c`.
pub(crate) fn write_choices(
    f: &mut fmt::Formatter,
    names: impl Iterator<Item = &'static str> + Clone,
) -> fmt::Result {
    let count = names.clone().count();
    names.enumerate().try_for_each(|(index, name)| match index {
        0 => f.write_str(name),
        _ if index + 1 == count => write!(f, " or {name}"),
        _ => write!(f, ", {name}"),
    })
}
