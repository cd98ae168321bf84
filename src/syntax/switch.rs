//! The switches, and sets of them.

use crate::number::Grammar;

named_enum! {
    /// One choice of notation, for reading and for writing. A [`Dialect`](super::Dialect) is a
    /// set of these. The numbers are the C constants, and never change.
    pub enum Switch {
        /// Names are read in lower case, as after `#!fold-case`.
        FoldCase = 0, "fold-case";
        /// Datum labels: `#1=` and `#1#`.
        Labels = 1, "labels";
        /// `[a b]` is a list.
        SquareBrackets = 2, "square-brackets";
        /// `{a b}` is a list.
        CurlyBraces = 3, "curly-braces";
        /// `#| ... |#` is a comment. These nest.
        BlockComments = 4, "block-comments";
        /// `#;` makes a comment of the next datum.
        DatumComments = 5, "datum-comments";
        /// `#! ... !#` is a comment.
        ScriptComments = 6, "script-comments";
        /// `#!fold-case` and `#!no-fold-case` are obeyed.
        FoldCaseDirectives = 7, "fold-case-directives";
        /// `#!r6rs` is read. After it, R6RS's escapes take the place of Guile's.
        R6rsDirective = 8, "r6rs-directive";
        /// `#!chezscheme` is skipped.
        ChezDirective = 9, "chez-directive";
        /// All of Unicode's white space separates tokens, the vertical tab included.
        UnicodeWhitespace = 10, "unicode-whitespace";
        /// `'` and `,` end a token.
        QuoteDelimiters = 11, "quote-delimiters";
        /// A backquote ends a token.
        BackquoteDelimiter = 12, "backquote-delimiter";
        /// `#` ends a token, unless it may be a digit there.
        HashDelimiter = 13, "hash-delimiter";
        /// The abbreviations of `syntax` and its three kin, such as `#'x` and `#,@x`.
        SyntaxQuotes = 14, "syntax-quotes";
        /// `#true` and `#false`.
        LongBooleans = 15, "long-booleans";
        /// A boolean needs no delimiter after it, as in `(#t#f)`.
        UndelimitedBooleans = 16, "undelimited-booleans";
        /// Symbols that start with `->`.
        ArrowSymbols = 17, "arrow-symbols";
        /// R7RS's symbols that start with a sign or a dot, such as `+a`, `->b` and `.c`.
        PeculiarSymbols = 18, "peculiar-symbols";
        /// Symbols such as `1+`, `@x` and `a#b`, which no report allows, are read.
        LooseSymbols = 19, "loose-symbols";
        /// `1/0` is a symbol, not an error. It needs loose symbols.
        ZeroRatioSymbols = 20, "zero-ratio-symbols";
        /// Loose symbols and hash symbols are written bare, if they are read.
        LooseSpelling = 21, "loose-spelling";
        /// In a symbol, any character with no other meaning stands for itself, as in `a'b`.
        RawSymbols = 22, "raw-symbols";
        /// Symbols that start with `##`.
        HashSymbols = 23, "hash-symbols";
        /// Symbols that start with `#%`. Primitives win over these.
        PercentSymbols = 24, "percent-symbols";
        /// `|a b|` is a symbol, with the escapes of a string.
        BarSymbols = 25, "bar-symbols";
        /// Bars may quote any part of a symbol, as in `a|b c|d`. It needs bar symbols.
        InnerBars = 26, "inner-bars";
        /// Between bars, a backslash stands for itself.
        LiteralBars = 27, "literal-bars";
        /// `#{a b}#` is a symbol.
        BraceSymbols = 28, "brace-symbols";
        /// `a\x20;b` is a symbol.
        SymbolHexEscapes = 29, "symbol-hex-escapes";
        /// In a symbol, a backslash quotes the next character, as in `a\ b`.
        SymbolBackslashes = 30, "symbol-backslashes";
        /// `#:key` is a keyword.
        HashKeywords = 31, "hash-keywords";
        /// `key:` is a keyword.
        SuffixKeywords = 32, "suffix-keywords";
        /// `:key` is a keyword.
        PrefixKeywords = 33, "prefix-keywords";
        /// R6RS's character names, such as `#\nul`, `#\linefeed` and `#\page`.
        R6rsCharacterNames = 34, "r6rs-character-names";
        /// R7RS's character names, such as `#\null` and `#\escape`.
        R7rsCharacterNames = 35, "r7rs-character-names";
        /// ASCII's names for its controls, such as `#\soh` and `#\cr`, with `#\nl` and `#\np`.
        AsciiCharacterNames = 36, "ascii-character-names";
        /// `#\rubout`, `#\bel`, `#\vt`, `#\nel` and `#\ls`.
        ChezCharacterNames = 37, "chez-character-names";
        /// Character names in any letter case, such as `#\Space`.
        AnyCaseCharacterNames = 38, "any-case-character-names";
        /// `#\x41` is a character.
        HexCharacters = 39, "hex-characters";
        /// `#\101` is a character.
        OctalCharacters = 40, "octal-characters";
        /// `#\u0041` and `#\U00000041` are characters.
        UnicodeCharacters = 41, "unicode-characters";
        /// A character that is itself a delimiter needs none after it, as in `#\(a`.
        UndelimitedCharacters = 42, "undelimited-characters";
        /// In a string, `\a \b \t \n \v \f \r`, and a backslash that joins two lines.
        R6rsEscapes = 43, "r6rs-escapes";
        /// In a string, `\a \b \t \n \r \|`, and a backslash that joins two lines.
        R7rsEscapes = 44, "r7rs-escapes";
        /// In a string, `\0`, `\(` and `\U` with six digits; joined lines keep their indentation.
        GuileEscapes = 45, "guile-escapes";
        /// In a string, `\'` and `\?` stand for the second character.
        PunctuationEscapes = 46, "punctuation-escapes";
        /// In a string, a backslash and a space stand for a space.
        SpaceEscapes = 47, "space-escapes";
        /// In a string, `\x41;`. These win over short hex escapes.
        HexEscapes = 48, "hex-escapes";
        /// In a string, `\x41`, with two digits and no semicolon.
        ShortHexEscapes = 49, "short-hex-escapes";
        /// In a string, `\101`, with up to three digits.
        OctalEscapes = 50, "octal-escapes";
        /// In a string, `\u0041` and `\U00000041`.
        UnicodeEscapes = 51, "unicode-escapes";
        /// Short hex and octal escapes stand for the bytes of UTF-8, not for characters.
        ByteEscapes = 52, "byte-escapes";
        /// In a string, a backslash that has no other meaning is dropped, as in `\q`.
        UnknownEscapes = 53, "unknown-escapes";
        /// `#<<END` opens a string that runs up to the line `END`.
        HereStrings = 54, "here-strings";
        /// `s`, `f`, `d` and `l` mark an exponent, as `e` does.
        ExponentLetters = 55, "exponent-letters";
        /// `#` stands for an unknown digit, as in `12#.#`.
        HashDigits = 56, "hash-digits";
        /// A decimal may have a mantissa width, as in `1.5|53`.
        MantissaWidths = 57, "mantissa-widths";
        /// A point or an exponent may stand in any radix, as in `#x1.8`.
        RadixPoints = 58, "radix-points";
        /// `+inf.0`, `-inf.0` and `+nan.0` are numbers.
        Infinities = 59, "infinities";
        /// Complex numbers may be exact. Without it, `1+2i` is `1.0+2.0i`.
        ExactComplex = 60, "exact-complex";
        /// `1.0+0.0i` is not `1.0`, and `-0.0+1.0i` is not `0.0+1.0i`.
        ComplexZeros = 61, "complex-zeros";
        /// `#vu8(1 2)` is a bytevector.
        R6rsBytevectors = 62, "r6rs-bytevectors";
        /// `#u8(1 2)` is a bytevector.
        R7rsBytevectors = 63, "r7rs-bytevectors";
        /// `#${01ff}` is a bytevector.
        Blobs = 64, "blobs";
        /// `#f64(1.5)` and the like are typed arrays of rank 1; `#u8(1 2)` is a bytevector.
        Srfi4Vectors = 65, "srfi4-vectors";
        /// SRFI 58's arrays, such as `#2A:fixn8b((1 2) (3 4))`.
        Srfi58Arrays = 66, "srfi58-arrays";
        /// Guile's arrays, such as `#2u8((1 2) (3 4))`. Where both fit, these win over SRFI 58's.
        GuileArrays = 67, "guile-arrays";
        /// `#*101` is an array of booleans.
        BitVectors = 68, "bit-vectors";
        /// `#vfx(1 2)` is an array of 64-bit integers.
        Fxvectors = 69, "fxvectors";
        /// `#3(a)` is `#(a a a)`. Where both fit, these win over arrays.
        FilledVectors = 70, "filled-vectors";
        /// `#&x` is a box.
        Boxes = 71, "boxes";
        /// `#%car` is `($primitive car)`, and `#2%car` is `($primitive 2 car)`.
        Primitives = 72, "primitives";
        /// `#!eof`.
        EofConstant = 73, "eof-constant";
        /// `#!optional`, `#!rest` and `#!key`.
        DssslConstants = 74, "dsssl-constants";
        /// `#!void`, `#!unbound` and `#!unbound2`.
        GambitConstants = 75, "gambit-constants";
        /// `#!bwp` and `#!base-rtd`.
        ChezConstants = 76, "chez-constants";
        /// `#!default`, `#!unspecific` and `#!aux`.
        MitConstants = 77, "mit-constants";
        /// `#nil`.
        NilConstant = 78, "nil-constant";
        /// U+0085 and U+2028 end a line in a string or a comment, and U+2029 ends a comment. Where
        /// a backslash joins two lines, it drops all of Unicode's spaces.
        UnicodeLineEnds = 79, "unicode-line-ends";
        /// `#VU8(`, `#!R6RS`, `#\X41` and `\X41;` mean what they do in lower case.
        AnyCasePrefixes = 80, "any-case-prefixes";
        /// U+200C and U+200D, which some scripts need, may stand in a symbol.
        SymbolJoiners = 81, "symbol-joiners";
        /// A comment in the first 500 bytes may name the encoding, as in `; coding: iso-8859-1`.
        CodingLines = 82, "coding-lines";
    }
}

/// A set of switches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Switches(u128);

impl Switches {
    pub const fn from_list(switches: &[Switch]) -> Self {
        let mut set = Self(0);
        let mut index = 0;
        while index < switches.len() {
            set = set.with(switches[index], true);
            index += 1;
        }
        set
    }

    #[inline(always)]
    pub const fn has(self, switch: Switch) -> bool {
        self.0 >> switch as u32 & 1 != 0
    }

    #[inline(always)]
    pub const fn has_any(self, switches: &[Switch]) -> bool {
        self.meets(Self::from_list(switches))
    }

    /// Whether the two have a switch in common.
    #[inline(always)]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Switch> + Clone {
        Switch::all().filter(move |&switch| self.has(switch))
    }

    /// Whether some names that they read can only be written bare, whatever those hold.
    pub const fn lack_quoting(self) -> bool {
        use Switch::*;
        self.has_any(&[LooseSymbols, RawSymbols])
            && !self.has_any(&[BarSymbols, SymbolHexEscapes])
            && !(self.has(BraceSymbols) && self.has(HashKeywords))
    }

    #[must_use]
    #[inline(always)]
    pub const fn with(self, switch: Switch, on: bool) -> Self {
        Self(self.0 & !(1 << switch as u32) | (on as u128) << switch as u32)
    }

    /// What `#!r6rs` makes of these: strings have R6RS's escapes in place of Guile's.
    pub const fn after_r6rs_directive(self) -> Self {
        if !self.has(Switch::GuileEscapes) {
            return self;
        }
        self.with(Switch::GuileEscapes, false).with(Switch::HexEscapes, true)
    }

    /// What is left of these where text is bytes: no byte beyond ASCII is a space or a line end.
    pub const fn for_byte_strings(self) -> Self {
        self.with(Switch::UnicodeLineEnds, false).with(Switch::UnicodeWhitespace, false)
    }

    /// What counts as a number.
    #[inline]
    pub const fn grammar(self) -> Grammar {
        Grammar {
            exponent_letters: self.has(Switch::ExponentLetters),
            hash_digits: self.has(Switch::HashDigits),
            mantissa_width: self.has(Switch::MantissaWidths),
            radix_points: self.has(Switch::RadixPoints),
            infinities: self.has(Switch::Infinities),
        }
    }
}
