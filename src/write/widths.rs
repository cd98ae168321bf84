//! How many columns each item of an outline needs. With that the pretty printer can choose a layout
//! for a list that still leaves space for what is deep inside it, and never has to try twice.

use super::outline::{Item, Style, children};
use crate::error::Result;
use crate::fallible::TryGrow;

/// A list no wider than this looks wrong when broken.
const SMALL: usize = 32;
/// Operands look wrong under an operator no wider than this.
const USUAL_OPERATOR: usize = 12;

/// The widths count from the start of the item, and take in its closers.
#[derive(Clone, Copy, Default)]
pub(super) struct Widths {
    /// How many closing parentheses come right after the item.
    pub closers: usize,
    /// The width in which it can be laid out as people do.
    pub tidy: usize,
    /// The width in which it can be laid out with every operand under its operator.
    pub least: usize,
}

pub(super) fn measure(items: &[Item], page_width: usize) -> Result<Vec<Widths>> {
    let mut widths = Vec::new();
    widths.try_resize(items.len(), Widths::default())?;
    for (index, item) in items.iter().enumerate() {
        if let Some(last) = children(items, index).last() {
            widths[last].closers = widths[index].closers + (item.end - items[last].end);
        }
    }
    for (index, item) in items.iter().enumerate().rev() {
        let whole = item.width + widths[index].closers;
        let (tidy, least) = if !item.is_leaf(index) {
            let (tidy, least) = broken(items, &widths, index);
            (if item.width <= SMALL { whole } else { tidy.min(whole) }, least.min(whole))
        } else if item.width < page_width {
            (whole, whole)
        } else {
            // No layout makes it fit, so it must not cramp its neighbours.
            (0, 0)
        };
        (widths[index].tidy, widths[index].least) = (tidy, least);
    }
    Ok(widths)
}

/// The tidy and the least width of a container over several lines.
fn broken(items: &[Item], widths: &[Widths], index: usize) -> (usize, usize) {
    let (item, first) = (items[index], items[index + 1]);
    let (mut tidy, mut least) = (0, 0);
    // From the first item's column: where the next would stand if all were on the first line.
    let mut beside = 0;
    for (place, child) in children(items, index).enumerate() {
        let (tidy_indent, least_indent) = match item.style {
            _ if place == 0 => (0, 0),
            Style::Form(count) if place <= count as usize => {
                let follows_atoms = child == index + 1 + place;
                (if follows_atoms { beside } else { 3 }, 3)
            }
            Style::Form(_) => (1, 1),
            Style::Call if first.width <= USUAL_OPERATOR => (first.width + 1, 0),
            _ => (0, 0),
        };
        tidy = tidy.max(tidy_indent + widths[child].tidy);
        least = least.max(least_indent + widths[child].least);
        beside += items[child].width + 1;
    }
    let opening = first.start - item.start;
    (opening + tidy.max(least), opening + least)
}
