//! The outline of a datum that was written on one line: where each part begins and ends, and how it
//! likes to be broken. While it is off, every method returns at once.

use super::forms;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::store::{Store, View, Word, tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Atom,
    /// An atom that likes to have the next item beside it.
    Keyword,
    /// Its text is not ours to break.
    Unbroken,
    /// Items under one another, and runs of atoms filled.
    Data,
    /// Items under one another, each on a line.
    Clause,
    /// A list that starts with a symbol: the operands under one another.
    Call,
    /// A special form: this many operands beside its name, and then a body.
    Form(u32),
    /// Rows of an array, each on a line. In a table they hold elements, which line up too.
    Rows {
        is_table: bool,
    },
}

impl Style {
    pub fn of_list(store: &Store, car: Word, rest: Word, options: &Options) -> Self {
        let View::Symbol(name) = store.view(car) else { return Self::Data };
        let is_named_let = matches!(name, b"let" | b"match-let")
            && rest.is_pair()
            && store.pair(rest)[0].tag() == tag::SYMBOL;
        match forms::style(name, options) {
            Self::Form(count) if is_named_let => Self::Form(count.saturating_add(1)),
            style => style,
        }
    }
}

/// A datum with all its prefixes, labels and dots. The items of a container follow it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// Offsets in the line.
    pub start: usize,
    pub end: usize,
    /// In characters.
    pub width: usize,
    /// The index of the first item that is not inside it.
    pub after: usize,
    pub style: Style,
}

impl Item {
    /// Whether the item, which is at `index`, cannot be broken.
    pub fn is_leaf(&self, index: usize) -> bool {
        self.after == index + 1 || self.style == Style::Unbroken
    }
}

/// The items right inside the one at `index`.
pub(super) fn children(items: &[Item], index: usize) -> impl Iterator<Item = usize> {
    let inside = move |child: usize| (child < items[index].after).then_some(child);
    std::iter::successors(inside(index + 1), move |&child| inside(items[child].after))
}

pub(super) struct Outline {
    on: bool,
    items: Vec<Item>,
    open: Vec<usize>,
    /// Where the item that is being written starts, unless it is in `items` already.
    start: Option<usize>,
    atom: Style,
    /// How many characters the line has before some offset, which only moves on.
    counted: (usize, usize),
}

impl Outline {
    #[inline]
    pub fn off() -> Self {
        Self {
            on: false,
            items: Vec::new(),
            open: Vec::new(),
            start: None,
            atom: Style::Atom,
            counted: (0, 0),
        }
    }

    pub fn on() -> Self {
        Self { on: true, start: Some(0), ..Self::off() }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.on
    }

    pub fn into_items(self) -> Vec<Item> {
        self.items
    }

    fn column(&mut self, line: &Buffer, offset: usize) -> usize {
        let (from, before) = self.counted;
        let column =
            before + line[from..offset].iter().filter(|&&byte| byte as i8 >= -0x40).count();
        self.counted = (offset, column);
        column
    }

    #[inline]
    pub fn next_item(&mut self, line: &Buffer) {
        if self.on {
            self.start = Some(line.len());
        }
    }

    #[inline]
    pub fn begin_datum(&mut self, word: Word) {
        self.atom = if word.tag() == tag::KEYWORD { Style::Keyword } else { Style::Atom };
    }

    /// The item so far is the opening of a container.
    #[inline]
    pub fn open(&mut self, style: Style, line: &Buffer) -> Result<()> {
        if self.on {
            let start = self.start.replace(line.len()).unwrap_or(line.len());
            // Until the item is closed, its width holds the column where it starts.
            let width = self.column(line, start);
            self.open.try_push(self.items.len())?;
            self.items.try_push(Item { start, end: 0, width, after: 0, style })?;
        }
        Ok(())
    }

    #[inline]
    pub fn close(&mut self, line: &Buffer) {
        if let Some(index) = self.open.pop() {
            let (column, after) = (self.column(line, line.len()), self.items.len());
            let item = &mut self.items[index];
            (item.end, item.width, item.after) = (line.len(), column - item.width, after);
            self.start = None;
        }
    }

    /// Whatever was written of the item is an atom.
    #[inline]
    pub fn end_atom(&mut self, line: &Buffer) -> Result<()> {
        let Some(start) = self.start.filter(|&start| start < line.len()) else { return Ok(()) };
        let first = self.column(line, start);
        let (width, style) = (self.column(line, line.len()) - first, self.atom);
        (self.start, self.atom) = (None, Style::Atom);
        self.items.try_push(Item {
            start,
            end: line.len(),
            width,
            after: self.items.len() + 1,
            style,
        })
    }
}
