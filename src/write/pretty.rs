//! The pretty printer: breaks the one line of a datum into lines that fit a width.
//!
//! It changes nothing but the white space between items, and never breaks a line after an opening bracket
//! or before a closing one. A line starts right of the bracket that it is in, even if it then passes the
//! width. Each item is looked at a bounded number of times, and what starts far to the right is not broken
//! at all, so time and output are linear at any depth.

use std::ops::Range;

use super::outline::{Item, Style, children, closers, siblings};
use super::widths::{Layout, Subject, Widths};
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::port::Output;
use crate::simd::BLOCK;

/// Nothing is broken that starts so far right of the datum's own start, however wide the page.
const MOST_INDENT: usize = 250;
/// The most that [`Page::margin`] can be, likewise.
const MOST_MARGIN: usize = 120;
/// In a container that starts past both that and the width, lines are filled to this length.
const RIBBON: usize = 40;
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
    /// What that item is.
    last: Last,
}

#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// A key or `=>`, whose value is next.
    Key,
    /// A key with no value.
    Flag,
    Other,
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
    /// Past this column, nothing lines up beside an operator.
    margin: usize,
    /// Past this one, nothing is broken.
    last_column: usize,
    output: &'a mut Output<'o>,
    /// Where what has been placed ends.
    column: usize,
    scratch: &'a mut Scratch,
}

pub(super) fn lay_out(subject: Subject, scratch: &mut Scratch, output: &mut Output) -> Result<()> {
    let Subject { line, items, page_width: width, .. } = subject;
    scratch.tidy.reset(items.len())?;
    scratch.narrowest.reset(items.len())?;
    scratch.open.clear();
    // No sum of columns may overflow.
    let column = subject.options.start_column.min(usize::MAX / 4);
    let room = width.saturating_sub(column);
    let margin = column + (room - room.div_ceil(3)).min(MOST_MARGIN);
    let last_column = column + MOST_INDENT;
    let mut page = Page {
        line,
        copied: 0,
        subject,
        items,
        width,
        margin,
        last_column,
        output,
        column,
        scratch,
    };
    let mut index = page.place(0)?;
    while let Some(top) = page.scratch.open.last() {
        if index < items[top.item].after {
            index = page.place_next(index)?;
        } else {
            page.close();
        }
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
        let (text, len) = (&self.line[self.copied..], offset - self.copied);
        let out = self.output.buffer();
        let room = out.room(len + start.len() + count + 2 * BLOCK)?;
        // Most lines and indents fit in a fixed size, and that is copied or filled without a call.
        match text.first_chunk::<{ 2 * BLOCK }>() {
            Some(blocks) if len <= blocks.len() => room[..blocks.len()].copy_from_slice(blocks),
            _ => room[..len].copy_from_slice(&text[..len]),
        }
        let (middle, spaces) = room[len..].split_at_mut(start.len());
        middle.copy_from_slice(start);
        match count {
            ..=BLOCK => spaces[..BLOCK].fill(b' '),
            _ => spaces[..count].fill(b' '),
        }
        out.advance(len + start.len() + count);
        self.copied = offset;
        if out.len() >= self.output.spill_at() { self.output.spill() } else { Ok(()) }
    }

    /// Breaks the line in place of the space before item `index`.
    fn break_before(&mut self, index: usize, indent: usize) -> Result<()> {
        self.insert(self.items[index].start - 1, b"\n", indent)?;
        (self.copied, self.column) = (self.copied + 1, indent);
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
        let opening = self.items[index + 1].start - item.start;
        if self.column + opening > self.last_column {
            self.column += item.width;
            return Ok(item.after);
        }
        self.column += opening;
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
            last: Last::Other,
        };
        match style {
            Style::Form(operands) => (open.indent, open.beside) = (self.column + 1, operands),
            Style::Call => self.shape_call(&mut open),
            _ => {}
        }
        self.scratch.open.try_push(open)?;
        Ok(index + 1)
    }

    /// The width of an item on one line, with its closers.
    fn whole(&self, index: usize) -> usize {
        self.items[index].width + closers(self.items, index)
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
        let Open { style, indent, beside, previous, last, .. } = self.scratch.open[top];
        let this = match last {
            Last::Key => Last::Other,
            _ if self.subject.is(index, b"=>") => Last::Key,
            _ if !self.subject.is_key(index) => Last::Other,
            _ if self.has_value(index, last == Last::Flag) => Last::Key,
            _ => Last::Flag,
        };
        if let Some(previous) = previous {
            let is_header = beside > 0 && matches!(style, Style::Form(_));
            let indent = if is_header { indent + 2 } else { indent };
            let stays = match (last, this) {
                (Last::Key, _) => self.value_stays(index, indent),
                (_, Last::Key) if beside == 0 => false,
                _ => self.stays(previous, index, indent),
            };
            if stays {
                self.column += 1;
            } else {
                self.break_before(index, indent)?;
            }
            self.scratch.open[top].beside = beside.saturating_sub(1);
        }
        let open = &mut self.scratch.open[top];
        (open.previous, open.last) = (Some(index), this);
        self.place(index)
    }

    /// Whether the item after a key is its value. Another key is only if that leaves none over, as in
    /// `:type :fixed :size 3`; a longer run of keys is taken for a list of them.
    fn has_value(&self, key: usize, follows_flag: bool) -> bool {
        let next = |index| (closers(self.items, index) == 0).then(|| self.items[index].after);
        let is_key = |index| self.subject.is_key(index);
        let has_plain_value = |key| is_key(key) && next(key).is_some_and(|value| !is_key(value));
        next(key).is_some_and(|value| {
            !is_key(value) || !follows_flag && next(value).is_none_or(has_plain_value)
        })
    }

    /// A value leaves its key only if that is the one way for it to fit.
    fn value_stays(&mut self, index: usize, indent: usize) -> bool {
        let (column, value) = (self.column + 1, index..self.items[index].after);
        if self.fits(column, self.whole(index)) {
            return true;
        }
        let least = self.scratch.narrowest.most(&self.subject, Layout::Narrowest, value);
        self.fits(column, least) || !self.fits(indent, least)
    }

    /// Whether item `index` goes on the line where `previous` ends, and not at `indent` on the next.
    fn stays(&mut self, previous: usize, index: usize, indent: usize) -> bool {
        let (open, column) = (&self.scratch.open[self.scratch.open.len() - 1], self.column + 1);
        let fits = self.fits(column, self.whole(index));
        if open.beside > 0 && matches!(open.style, Style::Call) {
            self.fits(column, self.lead(index)) || self.items[index].width >= self.width
        } else if open.beside > 0 {
            let (item, clings) =
                (index..self.items[index].after, column <= open.column + SHORT_HEADER);
            let may_open = !self.is_leaf(index) && self.fits(column, self.lead(index));
            self.is_leaf(previous)
                && (fits || may_open && self.goes_beside(item, column, indent, clings))
        } else if self.subject.is(index, b"...") {
            fits
        } else {
            let is_in_ribbon = || {
                indent >= self.width.max(MOST_MARGIN)
                    && column + self.whole(index) <= indent + RIBBON
            };
            open.fills && (fits || is_in_ribbon()) && self.is_leaf(previous) && self.is_leaf(index)
        }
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

    fn close(&mut self) {
        if let Some(Open { item, previous: Some(last), .. }) = self.scratch.open.pop() {
            self.column += self.items[item].end - self.items[last].end;
        }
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
            || row_width > MOST_INDENT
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
