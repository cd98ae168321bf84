//! The record, which export, import and tapes share. The comments on the enums go into the C header.

use crate::error::{Result, error};

/// The layout of `ss_record`. Any bits may come in, so the fields are plain numbers.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Record {
    pub kind: u16,
    pub flags: u16,
    pub count: u32,
    pub value: i64,
}

impl Record {
    #[inline(always)]
    pub fn has(self, flag: Flag) -> bool {
        self.flags & flag as u16 != 0
    }

    #[inline(always)]
    pub fn is(self, kind: RecordKind) -> bool {
        self.kind == kind as u16
    }

    #[inline(always)]
    pub fn was(self, met: Met) -> bool {
        self.flags & met as u16 != 0
    }

    #[inline(always)]
    pub fn note(self) -> Option<Note> {
        [Note::Label, Note::LabelReference].into_iter().find(|&note| self.kind == note as u16)
    }
}

/// A flag that the library gives a record of a write, if the walk has told it of the object. No host sees or
/// sets one. A *tail* is a later pair of the innermost list, and its flag goes on the record of its car.
#[derive(Clone, Copy)]
#[repr(u16)]
pub(crate) enum Met {
    /// The object takes the next number, for references.
    First = 0x100,
    /// The tail does, before its car.
    FirstAsTail = 0x200,
    /// The object has no identity, and is being written once more.
    Again = 0x400,
    /// The same, for all the rest of the list.
    AgainAsTail = 0x800,
}

impl Met {
    pub const ALL: u16 = 0xf00;
}

/// A record that the library puts among the host's in a write that streams. No host sees or makes one.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u16)]
pub(crate) enum Note {
    /// The next datum has the label whose place, from 0, is the `value`.
    Label = 0x100,
    /// This stands for a datum: it is a reference to that label.
    LabelReference,
}

/// The value of one of the library's enums, whose numbers count from 0. `prefix` is that of its C constants.
pub(crate) fn numbered<T>(
    mut all: impl Iterator<Item = T>,
    number: i64,
    prefix: &str,
) -> Result<T> {
    let found = usize::try_from(number).ok().and_then(|index| all.nth(index));
    found.ok_or_else(|| error!(Argument, "{number} is not one of the {prefix} constants"))
}

/// What a record stands for. The numbers are the C constants, and never change.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u16)]
pub enum RecordKind {
    /// The empty list.
    Nil = 1,
    /// `value` is 0 for `#f` and 1 for `#t`.
    Boolean = 2,
    /// A character. `value` is its code point.
    Char = 3,
    /// The exact integer `value`.
    Integer = 4,
    /// Two records follow, each an integer or a bignum: the numerator, then the denominator.
    Ratio = 5,
    /// `value` has the bits of a double.
    Flonum = 6,
    /// Two real numbers follow: the real part, then the imaginary one. Either may be a ratio.
    Complex = 7,
    /// The name is `count` bytes of UTF-8 at offset `value` of the data.
    Symbol = 8,
    /// Like a symbol. The name has no colon.
    Keyword = 9,
    /// The text is `count` bytes of UTF-8 at offset `value` of the data.
    String = 10,
    /// A run of `count` pairs, at least one, each the cdr of the one before. Their cars follow. The
    /// last cdr follows those with SS_FLAG_DOTTED, and is the empty list without.
    List = 11,
    /// `count` elements follow.
    Vector = 12,
    /// `count` bytes at offset `value` of the data.
    Bytevector = 13,
    /// `count` elements of the SS_ELEMENT_ type `value`. A part follows, with a uint64_t for each
    /// dimension. Then come the elements in row-major order: `count` data for SS_ELEMENT_ANY, and
    /// for any other type one more part, in the layout of ss_array_data.
    Array = 14,
    /// The content follows.
    Box = 15,
    /// The SS_CONSTANT_ `value`.
    Constant = 16,
    /// A host's own object, whose id is `value`. `count` + 1 parts follow, which are its pieces of
    /// text in UTF-8, and then its `count` children.
    Foreign = 17,
    /// An exact integer whose magnitude is `count` uint64_t limbs at offset `value` of the data,
    /// least significant first. ss_export uses it only for what does not fit an int64_t.
    Bignum = 18,
    /// The earlier object whose number is `value`: see SS_FLAG_KEEP. It may be a container that is
    /// still being filled. A part of a number is never a reference.
    Reference = 19,
    /// No datum, but `count` bytes at offset `value` of the data, for an array or a foreign object.
    Part = 20,
    /// Only on a tape, as are the next seven: the symbol or keyword whose name has the number `value`.
    Name = 21,
    /// In a write: the start of a list that has at least one pair. `value` is 0.
    Open = 22,
    /// In a write: the end of a list or a vector. `value` is 0.
    Close = 23,
    /// In a write: the last cdr of the list comes next.
    Dot = 24,
    /// In a read: keep the top datum as the name whose number is `value`, in the place of any other.
    KeepName = 25,
    /// In a read: keep the top datum as the object whose number is `value`, for SS_RECORD_REFERENCE.
    Keep = 26,
    /// In a read: pop the top datum.
    Drop = 27,
    /// In a read with SS_POSITIONS_SPANS: the top datum stood at the ss_span at offset `value` of the
    /// data.
    Span = 28,
    /// An extension of the SS_EXTENSION_ type `value`. Its `count` children follow. In a read from a tape
    /// it pops a list of them, unless it has SS_FLAG_FILL. With SS_FLAG_EMPTY that list has at most the
    /// first, as ss_item says.
    Extension = 29,
    /// In a read with the tape's `takes_placeholders`, as its last record: the top datum may hold `count`
    /// placeholders, each of which must be replaced. A placeholder is a pair whose car is the object with the
    /// number `value`, and whose cdr is what it stands for.
    Placeholders = 30,
}

impl RecordKind {
    #[inline(always)]
    pub fn of(record: Record) -> Option<Self> {
        use RecordKind::*;
        const ALL: [RecordKind; 30] = [
            Nil,
            Boolean,
            Char,
            Integer,
            Ratio,
            Flonum,
            Complex,
            Symbol,
            Keyword,
            String,
            List,
            Vector,
            Bytevector,
            Array,
            Box,
            Constant,
            Foreign,
            Bignum,
            Reference,
            Part,
            Name,
            Open,
            Close,
            Dot,
            KeepName,
            Keep,
            Drop,
            Span,
            Extension,
            Placeholders,
        ];
        ALL.get(usize::from(record.kind).wrapping_sub(1)).copied()
    }
}

impl Record {
    /// The part of `data` from this record's offset on, and the first `count` items of that, each of
    /// `size` bytes.
    #[inline(always)]
    pub fn onward_and_bytes(self, data: &[u8], size: usize) -> Option<(&[u8], &[u8])> {
        let onward = data.get(usize::try_from(self.value).ok()?..)?;
        Some((onward, onward.get(..(self.count as usize).checked_mul(size)?)?))
    }
}

/// The bits of a record's flags. The numbers are the C constants, and never change.
#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Flag {
    /// The object takes the next number, counting from 0, so that a reference can name it. Each pair
    /// of a list takes one, in order, before any car does. A reference, a part and the parts of a
    /// number cannot have this flag.
    Keep = 1,
    /// The last cdr of a list follows its cars.
    Dotted = 2,
    /// Each byte of a name or a string is a character. ss_import has no need of it.
    Ascii = 4,
    /// A bignum is negative.
    Negative = 8,
    /// The host can read the text of a foreign object back, so ss_options_set_strict allows it.
    Readable = 16,
    /// In a read from a tape: the container is part of a cycle, so it pops no children, and is made with
    /// any for now. A list has one pair, but for a proper one with the tape's `indexed_lists`.
    Empty = 32,
    /// In a read from a tape: the container is one that was made empty, and is on top of the stack. Pop
    /// it, store in it the children that lie below, and push it in their place.
    Fill = 64,
    /// The parts of a complex number keep their own exactness. Without it, ss_import makes both inexact
    /// if one is.
    Mixed = 128,
}

impl Flag {
    /// Those that may come from a host.
    pub const IMPORTED: u16 = 31 | Self::Mixed as u16;

    #[inline(always)]
    pub fn when(self, condition: bool) -> u16 {
        if condition { self as u16 } else { 0 }
    }
}
