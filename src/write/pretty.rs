//! The pretty printer: breaks the one line of a datum into lines that fit a width.
//!
//! It changes nothing but the white space between items. Each item is looked at a bounded number of
//! times and indentation stops growing at a margin, so time and output are linear at any depth.

use super::outline::{Item, Style, children};
use super::widths::{self, Widths};
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::port::Output;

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

struct Page<'a, 'o> {
    line: &'a [u8],
    items: &'a [Item],
    widths: Vec<Widths>,
    width: usize,
    /// No line is indented further.
    margin: usize,
    output: &'a mut Output<'o>,
    column: usize,
    open: Vec<Open>,
    /// The width of each column of a table.
    cells: Vec<usize>,
}

pub(super) fn lay_out(
    line: &[u8],
    items: &[Item],
    width: usize,
    output: &mut Output,
) -> Result<()> {
    if items.is_empty() {
        return Ok(());
    }
    let mut page = Page {
        line,
        items,
        widths: widths::measure(items, width)?,
        width,
        margin: (width - width.div_ceil(3)).min(MOST_INDENT),
        output,
        column: 0,
        open: Vec::new(),
        cells: Vec::new(),
    };
    let mut index = page.place(0)?;
    while let Some(top) = page.open.last() {
        index = if index < items[top.item].after {
            page.place_next(index)?
        } else {
            page.close().map(|()| index)?
        };
        if page.output.buffer().len() >= page.output.spill_at() {
            page.output.spill()?;
        }
    }
    Ok(())
}

impl Page<'_, '_> {
    fn is_leaf(&self, index: usize) -> bool {
        self.items[index].is_leaf(index)
    }

    fn fits(&self, column: usize, width: usize) -> bool {
        column + width <= self.width
    }

    fn text(&mut self, start: usize, end: usize) -> Result<()> {
        let text = &self.line[start..end];
        self.column += text.iter().filter(|&&byte| byte as i8 >= -0x40).count();
        self.output.buffer().extend(text)
    }

    fn spaces(&mut self, count: usize) -> Result<()> {
        let out = self.output.buffer();
        out.room(count)?[..count].fill(b' ');
        out.advance(count);
        self.column += count;
        Ok(())
    }

    fn new_line(&mut self, indent: usize) -> Result<()> {
        self.output.buffer().push(b'\n')?;
        self.column = 0;
        self.spaces(indent.min(self.margin))
    }

    /// Writes item `index` whole, or opens it. Gives the next item.
    fn place(&mut self, index: usize) -> Result<usize> {
        let item = self.items[index];
        if self.is_leaf(index) || self.fits(self.column, self.whole(index)) {
            self.text(item.start, item.end)?;
            return Ok(item.after);
        }
        self.text(item.start, self.items[index + 1].start)?;
        if item.style == (Style::Rows { is_table: true }) && self.table(index)? {
            return Ok(item.after);
        }
        let mut open = Open {
            item: index,
            column: self.column.saturating_sub(1),
            indent: self.column,
            beside: 0,
            fills: item.style == Style::Data,
            previous: None,
        };
        match item.style {
            Style::Form(operands) => (open.indent, open.beside) = (self.column + 1, operands),
            Style::Call => self.shape_call(&mut open),
            _ => {}
        }
        self.open.try_push(open)?;
        Ok(index + 1)
    }

    /// The width of an item on one line, with its closers. A long run of those is broken instead.
    fn whole(&self, index: usize) -> usize {
        self.items[index].width
            + if self.has_many_closers(index) { 0 } else { self.widths[index].closers }
    }

    fn has_many_closers(&self, index: usize) -> bool {
        self.widths[index].closers > self.width - self.margin
    }

    /// Chooses whether the operands line up beside the operator or under it, and whether they fill.
    fn shape_call(&self, open: &mut Open) {
        let (call, operator) = (self.items[open.item], self.items[open.item + 1]);
        let (mut atoms, mut lists, mut needs) = (0, 0, Widths::default());
        for operand in children(self.items, open.item).skip(1) {
            *(if self.is_leaf(operand) { &mut atoms } else { &mut lists }) += 1;
            needs.tidy = needs.tidy.max(self.widths[operand].tidy);
            needs.least = needs.least.max(self.widths[operand].least);
        }
        open.fills = atoms >= if lists == 0 { RUN } else { 2 * RUN };
        let is_quoted = self.line[call.start] == b'\'';
        let is_data = lists == 0 && (is_quoted || call.width / 3 > self.width);
        let beside = open.indent + operator.width + 1;
        if is_data {
            open.fills = true;
        } else if self.goes_beside(needs, beside, open.indent, operator.width <= SHORT_OPERATOR) {
            (open.indent, open.beside) = (beside, 1);
        }
    }

    /// Whether what has these `needs` starts at `beside` on this line, and not at `under` on the next.
    /// If it `clings`, it gives up its tidy layout to stay.
    fn goes_beside(&self, needs: Widths, beside: usize, under: usize, clings: bool) -> bool {
        beside <= self.margin
            && (self.fits(beside, needs.tidy)
                || clings && (self.fits(beside, needs.least) || !self.fits(under, needs.least)))
    }

    /// Places the next item of the innermost open container.
    fn place_next(&mut self, index: usize) -> Result<usize> {
        let top = self.open.len() - 1;
        let open = self.open[top];
        if let Some(previous) = open.previous {
            let is_header =
                open.beside > 0 && matches!(self.items[open.item].style, Style::Form(_));
            let indent = if is_header { open.indent + 2 } else { open.indent };
            if self.stays(&open, previous, index, indent) {
                self.spaces(1)?;
            } else {
                self.new_line(indent)?;
            }
            self.open[top].beside = open.beside.saturating_sub(1);
        } else if self.column > self.margin && !self.fits(self.column, self.lead(index)) {
            self.new_line(open.indent)?;
        }
        self.open[top].previous = Some(index);
        self.place(index)
    }

    /// Whether item `index` goes on the line where `previous` ends, and not at `indent` on the next.
    fn stays(&self, open: &Open, previous: usize, index: usize, indent: usize) -> bool {
        let column = self.column + 1;
        let fits = self.fits(column, self.whole(index));
        let may_start = |clings| {
            fits || !self.is_leaf(index)
                && self.fits(column, self.lead(index))
                && self.goes_beside(self.widths[index], column, indent, clings)
        };
        if open.indent > self.margin {
            // Indentation can no longer show the structure, so lines are just filled.
            fits || !self.is_leaf(index) && self.fits(column, self.lead(index))
        } else if open.beside > 0 && self.items[open.item].style == Style::Call {
            self.fits(column, self.lead(index)) || self.items[index].width >= self.width
        } else if open.beside > 0 {
            self.is_leaf(previous) && may_start(column <= open.column + SHORT_HEADER)
        } else if self.spelling(index) == b"..." {
            fits
        } else if self.takes_value(index) {
            false
        } else if self.takes_value(previous) {
            may_start(false)
        } else {
            open.fills && fits && self.is_leaf(previous) && self.is_leaf(index)
        }
    }

    fn spelling(&self, index: usize) -> &[u8] {
        &self.line[self.items[index].start..self.items[index].end]
    }

    /// Whether an item starts a line, and likes to have the next beside it.
    fn takes_value(&self, index: usize) -> bool {
        let item = self.items[index];
        let is_followed = self.widths[index].closers == 0;
        is_followed
            && item.style == Style::Keyword
            && self.items[item.after].style != Style::Keyword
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
        let Some(Open { item, column, previous: Some(last), .. }) = self.open.pop() else {
            return Ok(());
        };
        for closer in self.items[last].end..self.items[item].end {
            // A few closers stay with an atom that is too wide in any case.
            if self.column == self.width || self.column > self.width && self.has_many_closers(last)
            {
                self.new_line(column)?;
            }
            self.text(closer, closer + 1)?;
        }
        Ok(())
    }

    /// Writes the rows of a table with their elements in columns, if each row then fits on a line.
    fn table(&mut self, index: usize) -> Result<bool> {
        self.cells.clear();
        for row in children(self.items, index) {
            for (place, cell) in children(self.items, row).enumerate() {
                if place == self.cells.len() {
                    self.cells.try_push(0)?;
                }
                self.cells[place] = self.cells[place].max(self.items[cell].width);
            }
        }
        let (indent, row_width) =
            (self.column, self.cells.iter().sum::<usize>() + self.cells.len() + 1);
        if indent > self.margin
            || row_width > 2 * MOST_INDENT
            || !self.fits(indent, row_width + 1 + self.widths[index].closers)
        {
            return Ok(false);
        }
        let mut written = 0;
        for row in children(self.items, index) {
            if row > index + 1 {
                self.new_line(indent)?;
            }
            written = self.items[row].start;
            for (place, cell) in children(self.items, row).enumerate() {
                let Item { start, end, width, .. } = self.items[cell];
                self.text(written, start)?;
                self.spaces(self.cells[place] - width)?;
                self.text(start, end)?;
                written = end;
            }
            self.text(written, self.items[row].end)?;
            written = self.items[row].end;
        }
        self.text(written, self.items[index].end)?;
        Ok(true)
    }
}
