//! The options of a read or a write.

use crate::error::{Result, error};
use crate::fallible::{TryGrow, try_copy};
use crate::limit::{Limit, Limits};
use crate::number::Habit;
use crate::syntax::{Dialect, Lexicon, Switch, Switches};

/// Which shared parts get a label when written. The numbers are the C constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum Labels {
    /// All of them, as with R7RS's `write-shared`. This is the default.
    All = 0,
    /// Only those that close a cycle, as with R7RS's `write`.
    Cycles = 1,
    /// None, as with R7RS's `write-simple`. A cycle is an error.
    None = 2,
}

/// How to read and write. Reading ignores what concerns writing, and the other way round.
#[derive(Clone, Debug)]
pub struct Options {
    /// As they were set. The lexicon has those that are in force.
    chosen: Switches,
    pub(crate) lexicon: Lexicon,
    pub(crate) limits: Limits,

    pub(crate) frozen: bool,
    pub(crate) spans: bool,
    pub(crate) host_syntax: bool,
    /// A bit for each ASCII character that the host claims after `#`.
    pub(crate) host_first: u128,

    pub(crate) labels: Labels,
    pub(crate) first_label: u64,
    pub(crate) display: bool,
    pub(crate) ascii: bool,
    abbreviations: Option<bool>,
    pub(crate) array_dimensions: bool,
    pub(crate) strict: bool,
    pub(crate) print_depth: Option<u64>,
    pub(crate) print_length: Option<u64>,
    pub(crate) print_string_length: Option<u64>,
    pub(crate) pretty_width: Option<usize>,
    /// How the pretty printer measures text. It is set with the width, so that a static program which sets
    /// none does not link the tables of Unicode's widths.
    pub(crate) cells: fn(&[u8]) -> usize,
    pub(crate) start_column: usize,
    /// The host's additions to the table of forms, sorted by name.
    pub(crate) indents: Vec<(Vec<u8>, Option<u32>)>,
}

/// Whether a set of ASCII characters has `byte`. Few hosts have such a set, so this is kept out of line.
#[cold]
#[inline(never)]
pub(crate) fn has_bit(set: &u128, byte: u8) -> bool {
    byte < 128 && set >> byte & 1 != 0
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults: the default dialect, and all sharing labelled from 1, on one line.
    pub const fn new() -> Self {
        Self {
            chosen: Switches::of(Dialect::Default),
            lexicon: const { Lexicon::of(Switches::of(Dialect::Default).in_force()) },
            limits: Limits::DEFAULT,
            frozen: false,
            spans: false,
            host_syntax: false,
            host_first: 0,
            labels: Labels::All,
            first_label: 1,
            display: false,
            ascii: false,
            abbreviations: None,
            array_dimensions: false,
            strict: false,
            print_depth: None,
            print_length: None,
            print_string_length: None,
            pretty_width: None,
            cells: <[u8]>::len,
            start_column: 0,
            indents: Vec::new(),
        }
    }

    pub(crate) fn copy(&self) -> Result<Self> {
        let mut indents = Vec::new();
        for (name, operands) in &self.indents {
            indents.try_push((try_copy(name)?, *operands))?;
        }
        Ok(Self { indents, ..*self })
    }

    /// Sets every switch as `dialect` has it.
    pub fn set_dialect(&mut self, dialect: Dialect) -> &mut Self {
        self.choose(Switches::of(dialect))
    }

    /// Sets one switch.
    pub fn set_switch(&mut self, switch: Switch, on: bool) -> &mut Self {
        self.choose(self.chosen.with(switch, on))
    }

    fn choose(&mut self, switches: Switches) -> &mut Self {
        (self.chosen, self.lexicon) = (switches, Lexicon::of(switches.in_force()));
        self
    }

    /// Whether a switch is on.
    pub fn switch(&self, switch: Switch) -> bool {
        self.chosen.has(switch)
    }

    /// The switches that are in force.
    #[inline(always)]
    pub(crate) fn switches(&self) -> Switches {
        self.lexicon.switches
    }

    /// Sets one limit.
    pub fn set_limit(&mut self, limit: Limit, value: u64) -> &mut Self {
        self.limits.set(limit, value);
        self
    }

    /// Sets every limit as an interpreter's own data need it: any value can be written, and read back.
    ///
    /// Only short text that stands for huge data is still refused. An exact exponent may be up to
    /// 10,000,000, and the read expansion is 1 GiB. Keep the defaults for text that you do not trust.
    pub fn lift_limits(&mut self) -> &mut Self {
        self.limits = Limits::LIFTED;
        self
    }

    /// Reads data frozen, as literals are.
    pub fn set_frozen(&mut self, on: bool) -> &mut Self {
        self.frozen = on;
        self
    }

    /// Records where each datum stood, for [`Store::child_span`](crate::Store::child_span) and
    /// [`Reader::datum_span`](crate::Reader::datum_span).
    pub fn set_spans(&mut self, on: bool) -> &mut Self {
        self.spans = on;
        self
    }

    /// Makes unknown `#` syntax stop the reader with [`Next::HostSyntax`](crate::Next::HostSyntax),
    /// and not with an error. So do the forms of the switches `any-radix`, `feature-prefix`, `records`,
    /// `gensyms` and `uninterned-symbols`.
    pub fn set_host_syntax(&mut self, on: bool) -> &mut Self {
        self.host_syntax = on;
        self
    }

    /// Makes `#` followed by the ASCII character `first` the host's syntax, whatever the dialect
    /// would make of it.
    pub fn set_host_prefix(&mut self, first: char, on: bool) -> Result<&mut Self> {
        if !first.is_ascii_graphic() {
            return Err(error!(Argument, "a host prefix must be a visible ASCII character"));
        }
        let bit = 1 << u32::from(first);
        self.host_first = if on { self.host_first | bit } else { self.host_first & !bit };
        Ok(self)
    }

    /// Whether `#` followed by `byte` is the host's syntax in any dialect.
    #[inline(always)]
    pub(crate) fn claims_prefix(&self, byte: u8) -> bool {
        self.host_first != 0 && has_bit(&self.host_first, byte)
    }

    /// Sets which shared parts get a label.
    pub fn set_labels(&mut self, labels: Labels) -> &mut Self {
        self.labels = labels;
        self
    }

    /// Sets the number of each datum's first label.
    pub fn set_first_label(&mut self, number: u64) -> &mut Self {
        self.first_label = number;
        self
    }

    /// Writes strings, characters and symbols as their bare text, as `display` does.
    pub fn set_display(&mut self, on: bool) -> &mut Self {
        self.display = on;
        self
    }

    /// Escapes all that is not ASCII. Where there is no escape for it, as in `display` style or a
    /// foreign object, that is an error.
    pub fn set_ascii(&mut self, on: bool) -> &mut Self {
        self.ascii = on;
        self
    }

    /// Writes `(quote x)` as `'x`, and its kin likewise, where that hides no label. Until this is
    /// called, it is on when pretty printing, and with [`Switch::S7Spelling`].
    pub fn set_abbreviations(&mut self, on: bool) -> &mut Self {
        self.abbreviations = Some(on);
        self
    }

    pub(crate) fn abbreviates(&self) -> bool {
        let is_habit = self.lexicon.number_style.habit == Habit::S7;
        self.abbreviations.unwrap_or(self.pretty_width.is_some() || is_habit)
    }

    /// Writes the dimensions of every array, and not only where the contents would lose them.
    pub fn set_array_dimensions(&mut self, on: bool) -> &mut Self {
        self.array_dimensions = on;
        self
    }

    /// Refuses what would not read back: a foreign object that is not marked readable, a part that
    /// a print limit would cut, and text in `display` style.
    pub fn set_strict(&mut self, on: bool) -> &mut Self {
        self.strict = on;
        self
    }

    /// Writes `...` for a container inside `depth` others.
    pub fn set_print_depth(&mut self, depth: Option<u64>) -> &mut Self {
        self.print_depth = depth;
        self
    }

    /// Writes `...` for the rest of a list, vector or row after `length` elements.
    pub fn set_print_length(&mut self, length: Option<u64>) -> &mut Self {
        self.print_length = length;
        self
    }

    /// Writes `...` for the rest of a string after `length` characters, inside its quotes.
    pub fn set_print_string_length(&mut self, length: Option<u64>) -> &mut Self {
        self.print_string_length = length;
        self
    }

    #[inline(always)]
    pub(crate) fn has_print_limit(&self) -> bool {
        self.is_cut() || self.print_string_length.is_some()
    }

    /// Whether a print limit may leave nodes out.
    pub(crate) fn is_cut(&self) -> bool {
        self.print_depth.is_some() || self.print_length.is_some()
    }

    /// Whether a datum is written in any other way than whole, with no abbreviations, on one line.
    #[inline(always)]
    pub(crate) fn lays_out(&self) -> bool {
        self.has_print_limit() || self.pretty_width.is_some() || self.abbreviates()
    }

    /// Pretty prints to lines of `width` terminal cells, or with `None` writes one line.
    pub fn set_pretty_width(&mut self, width: Option<usize>) -> &mut Self {
        (self.pretty_width, self.cells) = (width, crate::unicode::cells);
        self
    }

    /// Tells the pretty printer how many cells of the first line are already taken, as by a prompt. The
    /// other lines are indented to match.
    pub fn set_start_column(&mut self, column: usize) -> &mut Self {
        self.start_column = column;
        self
    }

    /// Tells the pretty printer and the formatter how to lay out a list that starts with the symbol `name`.
    ///
    /// `Some(count)` keeps that many operands beside the name and indents the rest as a body:
    /// `lambda` has 1 and `do` has 2. `None` lays it out as a procedure call.
    pub fn set_indent(&mut self, name: &str, operands: Option<u32>) -> Result<&mut Self> {
        match self.indents.binary_search_by(|(known, _)| known.as_slice().cmp(name.as_bytes())) {
            Ok(index) => self.indents[index].1 = operands,
            Err(index) => {
                let copy = try_copy(name.as_bytes())?;
                self.indents.try_reserve(1)?;
                self.indents.insert(index, (copy, operands));
            }
        }
        Ok(self)
    }
}
