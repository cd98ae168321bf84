//! The one table of switches.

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
        /// `#vfx(1 2)` is an array of 64-bit integers, and so is `#2vfx(1)`, which is filled.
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
        /// A carriage return is no line end: it stays in a string, and does not end a comment.
        KeptReturns = 83, "kept-returns";
        /// Block comments do not nest.
        FlatComments = 84, "flat-comments";
        /// `#!` and a space or a slash start a comment on any line, and not only on the first.
        ScriptLines = 85, "script-lines";
        /// `#lang name` and `#!name` are skipped, if the language is known to have the ordinary reader.
        LangLines = 86, "lang-lines";
        /// So is a language that is not known. It needs lang lines.
        AnyLanguage = 87, "any-language";
        /// `#!name` is skipped, if it has no other meaning.
        UnknownDirectives = 88, "unknown-directives";
        /// `#ci` folds the case of the next datum, and `#cs` keeps it.
        CasePrefixes = 89, "case-prefixes";
        /// `(a . < . b)` is `(< a b)`.
        InfixDots = 90, "infix-dots";
        /// `(. a)` is `a`.
        LeadingDots = 91, "leading-dots";
        /// `#[a]` and `#{a}` are vectors, and any bracket may follow `#3`, `#s` or `#hash`.
        BracketVectors = 92, "bracket-vectors";
        /// All but lists, strings and `;` comments is a symbol, as it stands. Of the other switches,
        /// only those for brackets and strings then count.
        BareWords = 93, "bare-words";
        /// Brackets and braces end a token, even among raw symbols.
        BracketDelimiters = 94, "bracket-delimiters";
        /// A bar quotes only at the start of a symbol. Elsewhere it is a character, as in `a|b`.
        LeadingBars = 95, "leading-bars";
        /// Symbols that start with `@`.
        AtSymbols = 96, "at-symbols";
        /// MIT Scheme's character names, such as `#\altmode` and `#\nbsp`, and `#\U+41`.
        MitCharacterNames = 97, "mit-character-names";
        /// Racket's character names, `#\101` and `#\u41`. A character needs no delimiter after it.
        RacketCharacters = 98, "racket-characters";
        /// A character past `#\xff` cannot be written.
        ByteCharacters = 99, "byte-characters";
        /// In a string, `\e`, `\'`, and `\x`, `\u` and `\U` with up to 2, 4 and 8 digits; joined lines
        /// keep their indentation.
        RacketEscapes = 100, "racket-escapes";
        /// In a string, `\101`, with just three digits. These win over octal escapes.
        MitEscapes = 101, "mit-escapes";
        /// In a string, `\0` and `\f`; a hex escape with no semicolon has two digits.
        GaucheEscapes = 102, "gauche-escapes";
        /// In a string, a hex escape needs no semicolon.
        ChibiEscapes = 103, "chibi-escapes";
        /// In a string, `\b \t \n \f \r \/ \|`, and `\x` with two digits for each byte; joined lines
        /// keep their indentation. A string that is not UTF-8 is an incomplete string.
        S7Escapes = 104, "s7-escapes";
        /// `#36rZ` is a number, and so in any radix from 2 to 36.
        AnyRadix = 105, "any-radix";
        /// A ratio may have an exponent, as in `1/2e2`.
        RatioExponents = 106, "ratio-exponents";
        /// `p` marks a power of two, as in `#x1.8p1`.
        BinaryExponents = 107, "binary-exponents";
        /// An exponent has decimal digits in any radix, and `@` marks one too. No number is polar.
        S7Exponents = 108, "s7-exponents";
        /// A NaN keeps its sign and its payload, as in `-nan.123` and `+snan.1`.
        NanPayloads = 109, "nan-payloads";
        /// `+inf.f`, `-inf.f` and `+nan.f` are doubles.
        SingleInfinities = 110, "single-infinities";
        /// An underscore may stand between digits, as in `1_000` and `#x8000_0000`.
        DigitSeparators = 111, "digit-separators";
        /// `1/0` is `+nan.0`. It needs infinities.
        ZeroRatioNans = 112, "zero-ratio-nans";
        /// `+i` and `-2i` are no numbers: a complex number needs its real part.
        ImaginarySymbols = 113, "imaginary-symbols";
        /// Each part of a complex number has its own exactness, as in `1/2+0.5i`. It needs exact
        /// complex numbers.
        MixedComplex = 114, "mixed-complex";
        /// `#"a\377"` is a bytevector.
        QuotedBytevectors = 115, "quoted-bytevectors";
        /// `#f16(`, `#c32(`, `#c64(` and `#c128(` are typed arrays. The number counts the bits of both
        /// parts.
        Srfi160Vectors = 116, "srfi160-vectors";
        /// `#2a((a))` and `#2f64((1.5))` are arrays, as in SRFI 163.
        Srfi163Arrays = 117, "srfi163-arrays";
        /// `#fl(1.5)` and `#fx(1)` are arrays of doubles and of 64-bit integers.
        RacketVectors = 118, "racket-vectors";
        /// s7's arrays: `#r(1.5)`, `#i(1)`, `#u(1)`, `#2d((a))`, `#r2d((1.5))` and their kin.
        S7Vectors = 119, "s7-vectors";
        /// In a bit vector, the last digit is the first element.
        ReversedBits = 120, "reversed-bits";
        /// `#!true`, `#!false` and `#!null`.
        MitLiterals = 121, "mit-literals";
        /// The abbreviations of `gexp` and its four kin: `#~x`, `#$x`, `#$@x`, `#+x` and `#+@x`.
        Gexps = 122, "gexps";
        /// `#?=x` is `(debug-print x)`, and likewise Gauche's `#?,`, `#?@=`, `#??=` and `#??,`.
        DebugPrefixes = 123, "debug-prefixes";
        /// `#+f x` is `(cond-expand (f x) (else))`.
        FeaturePrefix = 124, "feature-prefix";
        /// The extensions `#rx"a+"` and `#px"a+"`.
        RacketRegexps = 125, "racket-regexps";
        /// The extension `#/a+/`.
        SlashRegexps = 126, "slash-regexps";
        /// The extension `#[a-z]`.
        CharacterSets = 127, "character-sets";
        /// The extensions `#hash((a . 1))`, `#hasheq(`, `#hasheqv(` and `#hashalw(`.
        HashTables = 128, "hash-tables";
        /// The extension `#s(point 1 2)`.
        Prefabs = 129, "prefabs";
        /// The extension `#[point 1 2]`. It needs square brackets.
        Records = 130, "records";
        /// The extension `#{name unique}`.
        Gensyms = 131, "gensyms";
        /// The extension `#:name`.
        UninternedSymbols = 132, "uninterned-symbols";
        /// The extension `#\c-x`.
        ModifiedCharacters = 133, "modified-characters";
        /// The extension `#"a ~x"`, and its older form with a backquote.
        Interpolation = 134, "interpolation";
        /// The extension `#**"a"`, also with one star.
        IncompleteStrings = 135, "incomplete-strings";
        /// The extension `#,(tag x)`.
        Constructors = 136, "constructors";
        /// `#<eof>`, `#<unspecified>` and `#<undefined>`, and the extensions `#<name>` and `#_car`.
        S7Constants = 137, "s7-constants";
        /// The extension `1.5t0`.
        Extflonums = 138, "extflonums";
        /// The extensions `#u1(0 1)` and `#f8(1.5)`.
        ChibiVectors = 139, "chibi-vectors";
        /// Doubles and characters are written as Guile does: `1.0e21`, `#\nul`, `#\240`.
        GuileSpelling = 140, "guile-spelling";
        /// Doubles and characters are written as Chez Scheme does: `1e10`, `0+1i`, `#\esc`.
        ChezSpelling = 141, "chez-spelling";
        /// Doubles and characters are written as Gambit does: `.5`, `100.`, `#\page`.
        GambitSpelling = 142, "gambit-spelling";
        /// Doubles and characters are written as Chicken does: `1e+21`, `1e-07`, `#\x3bb`.
        ChickenSpelling = 143, "chicken-spelling";
        /// Doubles and characters are written as MIT Scheme does: `.0001`, `100.`.
        MitSpelling = 144, "mit-spelling";
        /// Doubles and characters are written as Racket does: `1e+21`, `0+1i`, `#\rubout`.
        RacketSpelling = 145, "racket-spelling";
        /// Doubles and characters are written as chibi-scheme does: `1e+21`, `0+i`, `#\x03bb`.
        ChibiSpelling = 146, "chibi-spelling";
        /// Doubles and characters are written as s7 does: `1e+21`, `:key`. Abbreviations are on until
        /// they are set, since s7 expands a backquote as it reads.
        S7Spelling = 147, "s7-spelling";
        /// Doubles and characters are written as Gauche does: `1.0e21`, `#\x01`.
        GaucheSpelling = 148, "gauche-spelling";
    }
}
