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
    }
}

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
    // guile
    Switches::from_list(&[
        Labels, SquareBrackets, BlockComments, DatumComments, ScriptComments, FoldCaseDirectives,
        R6rsDirective, SyntaxQuotes, LongBooleans, UndelimitedBooleans,
        ArrowSymbols, PeculiarSymbols, LooseSymbols, ZeroRatioSymbols, LooseSpelling, RawSymbols,
        BraceSymbols, HashKeywords,
        R6rsCharacterNames, R7rsCharacterNames, AsciiCharacterNames, AnyCaseCharacterNames,
        HexCharacters, OctalCharacters, UndelimitedCharacters,
        R6rsEscapes, R7rsEscapes, GuileEscapes, ShortHexEscapes, UnicodeEscapes,
        ExponentLetters, HashDigits, Infinities, ComplexZeros,
        R6rsBytevectors, Srfi4Vectors, GuileArrays, BitVectors, NilConstant,
        AnyCasePrefixes, SymbolJoiners, CodingLines,
    ]),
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
        UnicodeLineEnds, SymbolJoiners,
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
        AnyCasePrefixes, SymbolJoiners,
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
        AnyCasePrefixes, SymbolJoiners,
    ]),
];

impl Dialect {
    pub(crate) const COUNT: usize = 8;

    /// The dialect with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|dialect| dialect.name() == name)
    }
}

impl Switches {
    pub const fn of(dialect: Dialect) -> Self {
        TABLE[dialect as usize]
    }
}

/// Advises any one of some dialects, or a switch.
pub(crate) struct Remedy<D> {
    pub dialects: D,
    pub switch: Switch,
}

impl<D: Iterator<Item = Dialect> + Clone> fmt::Display for Remedy<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("it needs ")?;
        if self.dialects.clone().next().is_some() {
            f.write_str("the dialect ")?;
            write_choices(f, self.dialects.clone().map(Dialect::name))?;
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
