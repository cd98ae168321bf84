//! The state of a host's port, which a read takes and gives back.

use crate::error::{Position, Result, error};
use crate::port::{Encoding, LineCounter, Ruler};
use crate::scan::Directives;

/// Which data a read says the place of. The numbers are the C constants, and never change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Positions {
    /// Of none. This is the default.
    #[default]
    None = 0,
    /// The line on which each list, vector and box begins. This costs next to nothing.
    Lines = 1,
    /// Where each datum begins and ends.
    Spans = 2,
}

/// The layout of `ss_cursor`, which explains it. Any bits may come in, so the fields are plain numbers.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Cursor {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
    pub fold_case: i8,
    pub r6rs: u8,
    pub after_cr: u8,
    pub positions: u8,
    pub tab_width: u8,
}

impl Cursor {
    #[inline(always)]
    pub fn position(&self) -> Position {
        Position { offset: self.offset, line: self.line.max(1), column: self.column.max(1) }
    }

    #[inline(always)]
    pub fn set_position(&mut self, Position { offset, line, column }: Position) {
        (self.offset, self.line, self.column) = (offset, line, column);
    }

    /// The cursor after the first `len` bytes of `text`, which start at this one. `counter` remembers how
    /// far the last call for the same text counted.
    #[inline]
    pub fn after(
        mut self,
        mut text: &[u8],
        mut len: usize,
        has_byte_strings: bool,
        counter: &mut Option<LineCounter>,
    ) -> Self {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        if self.offset == 0 && text.starts_with(MARK) {
            // A byte-order mark at the start of the input takes no column.
            let passed = len.min(MARK.len());
            (self.offset, text, len) = (passed as u64, &text[MARK.len()..], len - passed);
            if len == 0 {
                self.set_position(self.position());
                return self;
            }
        }
        let ruler = Ruler {
            tab_width: self.tab_width,
            counts_bytes: has_byte_strings,
            ..Ruler::of(Encoding::Utf8)
        };
        let counter = counter.get_or_insert(LineCounter::new(self.position(), self.after_cr != 0));
        self.set_position(counter.locate(text, len, ruler));
        self.after_cr = counter.follows_cr(text, len).into();
        self
    }

    pub fn positions(&self) -> Result<Positions> {
        let all = [Positions::None, Positions::Lines, Positions::Spans];
        let number = self.positions;
        let found = all.get(usize::from(number)).copied();
        found.ok_or_else(|| error!(Argument, "{number} is not one of the SS_POSITIONS_ constants"))
    }

    #[inline(always)]
    pub fn directives(&self) -> Directives {
        Directives { fold_case: self.fold_case.signum(), is_r6rs: self.r6rs != 0 }
    }

    pub fn set_directives(&mut self, directives: Directives) {
        (self.fold_case, self.r6rs) = (directives.fold_case, directives.is_r6rs.into());
    }
}
