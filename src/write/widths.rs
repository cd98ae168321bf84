//! How many columns each item of an outline needs. With that the pretty printer can choose a layout
//! for a list that still leaves space for what is deep inside it, and never has to try twice.

use std::ops::Range;

use super::outline::{Item, Style, closers, siblings};
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::store::Store;

/// A list no wider than this looks wrong when broken.
const SMALL: usize = 32;
/// Operands look wrong under an operator no wider than this.
const USUAL_OPERATOR: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// As people lay code out.
    Tidy,
    /// With every operand under its operator.
    Narrowest,
}

/// What is to be laid out.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub line: &'a [u8],
    pub items: &'a [Item],
    pub store: &'a Store,
    pub options: &'a Options,
    pub page_width: usize,
}

impl Subject<'_> {
    pub fn style(&self, index: usize) -> Style {
        self.items[index].style.looked_up(self.store, self.options)
    }

    /// Whether an item is this symbol.
    #[inline(always)]
    pub fn is(&self, index: usize, name: &[u8]) -> bool {
        let Item { start, end, .. } = self.items[index];
        self.line.get(start) == name.first() && self.line[start..end] == *name
    }

    #[inline(always)]
    pub fn is_key(&self, index: usize) -> bool {
        matches!(self.items[index].style, Style::Key)
    }
}

/// The width that each item needs in one layout, from its start and with its closers. An item is measured
/// when it is first asked about, with all that is inside it.
#[derive(Default)]
pub(super) struct Widths {
    widths: Vec<usize>,
    /// The index after the last item that has been measured.
    measured: usize,
}

impl Widths {
    /// Starts on an outline of `count` items.
    pub fn reset(&mut self, count: usize) -> Result<()> {
        self.measured = 0;
        self.widths.try_resize(count.max(self.widths.len()), 0)
    }

    /// The most that any of `items` needs, not counting those inside others. From one call to the
    /// next their start must not go back, and the `layout` must not change.
    #[inline(always)]
    pub fn most(&mut self, subject: &Subject, layout: Layout, items: Range<usize>) -> usize {
        for index in (items.start.max(self.measured)..items.end).rev() {
            let item = &subject.items[index];
            let whole = item.width + closers(subject.items, index);
            let may_break = layout == Layout::Narrowest || item.width > SMALL;
            self.widths[index] = if may_break && !item.is_leaf(index) {
                self.broken(subject, layout, index).min(whole)
            } else if item.width >= subject.page_width && item.is_leaf(index) {
                // No layout makes it fit, so it must not cramp its neighbours.
                0
            } else {
                whole
            };
        }
        self.measured = self.measured.max(items.end);
        siblings(subject.items, items).fold(0, |most, index| most.max(self.widths[index]))
    }

    /// The width of a container over several lines.
    #[inline(never)]
    fn broken(&self, subject: &Subject, layout: Layout, index: usize) -> usize {
        let (items, is_tidy) = (subject.items, layout == Layout::Tidy);
        let first = &items[index + 1];
        // Indents count from the first item's column.
        let (operands, indent) = match subject.style(index) {
            Style::Form(count) => (count as usize, 1),
            Style::Call if is_tidy && first.width <= USUAL_OPERATOR => (0, first.width + 1),
            _ => (0, 0),
        };
        // Where the next item would stand if all were on the first line.
        let (mut most, mut beside) = (self.widths[index + 1], first.width + 1);
        // What the item before adds to the indent, if it is a key.
        let key_width = |index| if subject.is_key(index) { items[index].width + 1 } else { 0 };
        let mut key = key_width(index + 1);
        for (place, child) in (1..).zip(siblings(items, first.after..items[index].after)) {
            let follows_atoms = child == index + 1 + place;
            let header_indent = if is_tidy && follows_atoms { beside } else { 3 };
            let indent = if place <= operands { header_indent } else { indent };
            most = most.max(indent + key + self.widths[child]);
            key = if key == 0 { key_width(child) } else { 0 };
            beside += items[child].width + 1;
        }
        first.start - items[index].start + most
    }
}
