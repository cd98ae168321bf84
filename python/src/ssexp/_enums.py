"""The names of the numbers in arrays and extensions, which are those of ssexp.h."""

from enum import IntEnum


class ElementType(IntEnum):
    """What an `Array` holds, as SRFI 58 names it."""

    ANY = 0
    BOOL = 1
    CHAR = 2
    FIXZ8B = 3
    FIXZ16B = 4
    FIXZ32B = 5
    FIXZ64B = 6
    FIXN8B = 7
    FIXN16B = 8
    FIXN32B = 9
    FIXN64B = 10
    FLOR16B = 11
    FLOR32B = 12
    FLOR64B = 13
    FLOR128B = 14
    FLOC16B = 15
    FLOC32B = 16
    FLOC64B = 17
    FLOC128B = 18
    FLOR32D = 19
    FLOR64D = 20
    FLOR128D = 21


class ExtensionType(IntEnum):
    """Which form an `Extension` is."""

    REGEXP = 0
    PERL_REGEXP = 1
    SLASH_REGEXP = 2
    CHARACTER_SET = 3
    HASH = 4
    HASH_EQ = 5
    HASH_EQV = 6
    HASH_ALWAYS = 7
    PREFAB = 8
    RECORD = 9
    GENSYM = 10
    UNINTERNED_SYMBOL = 11
    MODIFIED_CHARACTER = 12
    INTERPOLATION = 13
    COMMA_INTERPOLATION = 14
    INCOMPLETE_STRING = 15
    CONSTRUCTOR = 16
    BUILTIN = 17
    UNKNOWN_CONSTANT = 18
    EXTFLONUM = 19
    U1_VECTOR = 20
    F8_VECTOR = 21
