//! The pretty printer: breaks the one line of a datum into lines that fit a width.
//!
//! It changes nothing but the white space between items. Each item is looked at a bounded number of
//! times and indentation stops growing at a margin, so time and output are linear at any depth.

use std::ops::Range;

use super::outline::{Item, Style, children, closers, siblings};
use super::widths::{Layout, Subject, Widths};
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::port::Output;
use crate::simd::BLOCK;

/// No line is indented further, however wide the page.
const MOST_INDENT: usize = 120;
/// Operands stay beside an operator no wider than this, such as `if` or `cond`, if they can at all.
const SHORT_OPERATOR: usize = 4;
/// Likewise for the operand of a special form that starts within this many columns of it.
const SHORT_HEADER: usize = 12;
/// So many atoms among the operands of a call fill lines. Fewer get a line each.
const RUN: usize = 4;

/// A container that did not fit, and whose items are being placed.
#[derive(Clone, Copy)]
struct Open {
    item: usize,
    style: Style,
    /// Where its opening parenthesis stands.
    column: usize,
    /// Where its items line up.
    indent: usize,
    /// How many more items, after the first, belong on the first line.
    beside: u32,
    /// Atoms that follow one another share lines.
    fills: bool,
    previous: Option<usize>,
}

/// Scratch memory, which is kept from one write to the next.
#[derive(Default)]
pub(super) struct Scratch {
    tidy: Widths,
    narrowest: Widths,
    open: Vec<Open>,
    /// The width of each column of a table.
    cells: Vec<usize>,
}

struct Page<'a, 'o> {
    line: &'a [u8],
    /// How much of the line is in the output. The rest goes there when it is known where to break it.
    copied: usize,
    subject: Subject<'a>,
    /// The subject's.
    items: &'a [Item],
    width: usize,
    /// No line is indented further.
    margin: usize,
    output: &'a mut Output<'o>,
    /// Where what has been placed ends.
    column: usize,
    scratch: &'a mut Scratch,
}

pub(super) fn lay_out(
    line: &[u8],
    subject: Subject,
    scratch: &mut Scratch,
    output: &mut Output,
) -> Result<()> {
    let Subject { items, page_width: width, .. } = subject;
    scratch.tidy.reset(items.len())?;
    scratch.narrowest.reset(items.len())?;
    scratch.open.clear();
    let margin = (width - width.div_ceil(3)).min(MOST_INDENT);
    let mut page =
        Page { line, copied: 0, subject, items, width, margin, output, column: 0, scratch };
    let mut index = page.place(0)?;
    while let Some(top) = page.scratch.open.last() {
        index = if index < items[top.item].after {
            page.place_next(index)?
        } else {
            page.close().map(|()| index)?
        };
    }
    page.output.buffer().extend(&line[page.copied..])
}

impl Page<'_, '_> {
    fn is_leaf(&self, index: usize) -> bool {
        self.items[index].is_leaf(index)
    }

    fn fits(&self, column: usize, width: usize) -> bool {
        column + width <= self.width
    }

    /// Copies the line up to `offset`, and adds `start` and then `count` spaces.
    #[inline(always)]
    fn insert(&mut self, offset: usize, start: &[u8], count: usize) -> Result<()> {
        let (text, out) = (&self.line[self.copied..offset], self.output.buffer());
        out.extend_inline(text)?;
        out.extend_inline(start)?;
        // Most indents fit in a block, and that is filled without a call.
        match out.room(count + BLOCK)? {
            room if count <= BLOCK => room[..BLOCK].fill(b' '),
            room => room[..count].fill(b' '),
        }
        out.advance(count);
        self.copied = offset;
        if out.len() >= self.output.spill_at() { self.output.spill() } else { Ok(()) }
    }

    fn break_at(&mut self, offset: usize, indent: usize) -> Result<()> {
        self.column = indent.min(self.margin);
        self.insert(offset, b"\n", self.column)
    }

    /// Breaks the line in place of the space before item `index`.
    fn break_before(&mut self, index: usize, indent: usize) -> Result<()> {
        self.break_at(self.items[index].start - 1, indent)?;
        self.copied += 1;
        Ok(())
    }

    /// Places item `index` whole, or opens it. Gives the next item.
    #[inline(always)]
    fn place(&mut self, index: usize) -> Result<usize> {
        let item = &self.items[index];
        if self.fits(self.column, self.whole(index)) || self.is_leaf(index) {
            self.column += item.width;
            return Ok(item.after);
        }
        self.open(index)
    }

    #[inline(never)]
    fn open(&mut self, index: usize) -> Result<usize> {
        let (item, style) = (&self.items[index], self.subject.style(index));
        self.column += self.items[index + 1].start - item.start;
        if style == (Style::Rows { is_table: true }) && self.table(index)? {
            return Ok(item.after);
        }
        let mut open = Open {
            item: index,
            style,
            column: self.column.saturating_sub(1),
            indent: self.column,
            beside: 0,
            fills: style == Style::Data,
            previous: None,
        };
        match style {
            Style::Form(operands) => (open.indent, open.beside) = (self.column + 1, operands),
            Style::Call => self.shape_call(&mut open),
            _ => {}
        }
        self.scratch.open.try_push(open)?;
        Ok(index + 1)
    }

    /// The width of an item on one line, with its closers. A long run of those is broken instead.
    fn whole(&self, index: usize) -> usize {
        self.items[index].width
            + if self.has_many_closers(index) { 0 } else { closers(self.items, index) }
    }

    fn has_many_closers(&self, index: usize) -> bool {
        closers(self.items, index) > self.width - self.margin
    }

    /// Chooses whether the operands line up beside the operator or under it, and whether they fill.
    fn shape_call(&mut self, open: &mut Open) {
        let (call, operator) = (&self.items[open.item], &self.items[open.item + 1]);
        let (mut atoms, mut lists) = (0, 0);
        for operand in siblings(self.items, operator.after..call.after) {
            atoms += usize::from(self.is_leaf(operand));
            lists += usize::from(!self.is_leaf(operand));
        }
        open.fills = atoms >= if lists == 0 { RUN } else { 2 * RUN };
        let is_quoted = self.line[call.start] == b'\'';
        let is_data = lists == 0 && (is_quoted || call.width / 3 > self.width);
        let (beside, clings) = (open.indent + operator.width + 1, operator.width <= SHORT_OPERATOR);
        if is_data {
            open.fills = true;
        } else if self.goes_beside(operator.after..call.after, beside, open.indent, clings) {
            (open.indent, open.beside) = (beside, 1);
        }
    }

    /// Whether the `items` start at `beside` on this line, and not at `under` on the next. If one `clings`,
    /// it gives up its tidy layout to stay.
    fn goes_beside(
        &mut self,
        items: Range<usize>,
        beside: usize,
        under: usize,
        clings: bool,
    ) -> bool {
        if beside > self.margin {
            return false;
        }
        let tidy = self.scratch.tidy.most(&self.subject, Layout::Tidy, items.clone());
        if self.fits(beside, tidy) || !clings {
            return self.fits(beside, tidy);
        }
        let least = self.scratch.narrowest.most(&self.subject, Layout::Narrowest, items);
        self.fits(beside, least) || !self.fits(under, least)
    }

    /// Places the next item of the innermost open container.
    fn place_next(&mut self, index: usize) -> Result<usize> {
        let top = self.scratch.open.len() - 1;
        let open = self.scratch.open[top];
        if let Some(previous) = open.previous {
            let is_header = open.beside > 0 && matches!(open.style, Style::Form(_));
            let indent = if is_header { open.indent + 2 } else { open.indent };
            if self.stays(&open, previous, index, indent) {
                self.column += 1;
            } else {
                self.break_before(index, indent)?;
            }
            self.scratch.open[top].beside = open.beside.saturating_sub(1);
        } else if self.column > self.margin && !self.fits(self.column, self.lead(index)) {
            self.break_at(self.items[index].start, open.indent)?;
        }
        self.scratch.open[top].previous = Some(index);
        self.place(index)
    }

    /// Whether item `index` goes on the line where `previous` ends, and not at `indent` on the next.
    fn stays(&mut self, open: &Open, previous: usize, index: usize, indent: usize) -> bool {
        let column = self.column + 1;
        let fits = self.fits(column, self.whole(index));
        let may_open = |page: &Self| !page.is_leaf(index) && page.fits(column, page.lead(index));
        let may_start = |page: &mut Self, clings| {
            fits || may_open(page)
                && page.goes_beside(index..page.items[index].after, column, indent, clings)
        };
        if open.indent > self.margin {
            // Indentation can no longer show the structure, so lines are just filled.
            fits || may_open(self)
        } else if open.beside > 0 && matches!(open.style, Style::Call) {
            self.fits(column, self.lead(index)) || self.items[index].width >= self.width
        } else if open.beside > 0 {
            self.is_leaf(previous) && may_start(self, column <= open.column + SHORT_HEADER)
        } else if self.spelling(index) == b"..." {
            fits
        } else if self.takes_value(index) {
            false
        } else if self.takes_value(previous) {
            may_start(self, false)
        } else {
            open.fills && fits && self.is_leaf(previous) && self.is_leaf(index)
        }
    }

    fn spelling(&self, index: usize) -> &[u8] {
        &self.line[self.items[index].start..self.items[index].end]
    }

    /// Whether an item starts a line, and likes to have the next beside it.
    fn takes_value(&self, index: usize) -> bool {
        let is_keyword = |index: usize| matches!(self.items[index].style, Style::Keyword);
        is_keyword(index) && closers(self.items, index) == 0 && !is_keyword(self.items[index].after)
            || self.spelling(index) == b"=>"
    }

    /// What must go on one line of an item: all of an atom, or an opening and the atom after it.
    fn lead(&self, index: usize) -> usize {
        if self.is_leaf(index) {
            return self.items[index].width;
        }
        let first = self.items[index + 1];
        first.start - self.items[index].start
            + if first.is_leaf(index + 1) { first.width } else { 0 }
    }

    fn close(&mut self) -> Result<()> {
        let Some(Open { item, column, previous: Some(last), .. }) = self.scratch.open.pop() else {
            return Ok(());
        };
        for closer in self.items[last].end..self.items[item].end {
            // A few closers stay with an atom that is too wide in any case.
            if self.column == self.width || self.column > self.width && self.has_many_closers(last)
            {
                self.break_at(closer, column)?;
            }
            self.column += 1;
        }
        Ok(())
    }

    /// Writes the rows of a table with their elements in columns, if each row then fits on a line.
    fn table(&mut self, index: usize) -> Result<bool> {
        self.scratch.cells.clear();
        for row in children(self.items, index) {
            for (place, cell) in children(self.items, row).enumerate() {
                if place == self.scratch.cells.len() {
                    self.scratch.cells.try_push(0)?;
                }
                self.scratch.cells[place] = self.scratch.cells[place].max(self.items[cell].width);
            }
        }
        let (indent, row_width) =
            (self.column, self.scratch.cells.iter().sum::<usize>() + self.scratch.cells.len() + 1);
        if indent > self.margin
            || row_width > 2 * MOST_INDENT
            || !self.fits(indent, row_width + 1 + closers(self.items, index))
        {
            return Ok(false);
        }
        let mut end = 0;
        for row in children(self.items, index) {
            if row > index + 1 {
                self.break_before(row, indent)?;
            }
            for (place, cell) in children(self.items, row).enumerate() {
                let padding = self.scratch.cells[place] - self.items[cell].width;
                self.insert(self.items[cell].start, b"", padding)?;
                self.column += padding;
            }
            self.column += self.items[row].width;
            end = self.items[row].end;
        }
        self.column += self.items[index].end - end;
        Ok(true)
    }
}
