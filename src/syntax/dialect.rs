//! The dialects, as rows of one table of switches, and the error for a form that is switched off.

use std::fmt;

use super::Switch::{self, *};
use super::Switches;
use crate::error::{Error, error};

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
const TABLE: [Switches; 8] = [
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
        AnyCasePrefixes, SymbolJoiners,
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

/// The error for a `form` that any one of the switches in `needs` would allow.
#[cold]
pub(crate) fn refusal(form: fmt::Arguments, needs: &[Switch]) -> Error {
    error!(Syntax, "{form} is not part of this dialect").advise(format_args!("{}", Remedy(needs)))
}

/// Says which dialects have one of the switches, and names the first switch.
pub(super) struct Remedy<'a>(pub &'a [Switch]);

impl fmt::Display for Remedy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let takers = || Dialect::all().filter(|&dialect| Switches::of(dialect).has_any(self.0));
        let count = takers().count();
        f.write_str("it needs ")?;
        for (index, dialect) in takers().enumerate() {
            let before = match index {
                0 => "the dialect ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{before}{}", dialect.name())?;
        }
        let before = if count == 0 { "" } else { ", or " };
        self.0.first().map_or(Ok(()), |switch| write!(f, "{before}the switch {}", switch.name()))
    }
}
