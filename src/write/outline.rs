//! The outline of a datum that was written on one line: where each part begins and ends, and how it
//! likes to be broken. While it is off, it notes only the containers that are open.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::store::{Store, Word, tag};
use crate::syntax::forms::{self, Form};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Style {
    #[default]
    Atom,
    /// A keyword, or a symbol that is spelled as one. It likes to have the next item beside it.
    Key,
    /// Its text is not ours to break.
    Unbroken,
    /// This list, whose style [`Self::looked_up`] gives. Most lists fit on a line, and never need it.
    List(Word),
    /// Items under one another, and runs of atoms filled.
    Data,
    /// Items under one another, each on a line.
    Clause,
    /// A list that starts with a symbol: the operands under one another.
    Call,
    /// A special form: this many operands beside its name, and then a body.
    Form(u32),
    /// Rows of an array, each on a line. In a table they hold elements, which line up too.
    Rows { is_table: bool },
}

impl Style {
    /// Any style but [`Self::List`].
    pub fn looked_up(self, store: &Store, options: &Options) -> Self {
        let Self::List(list) = self else { return self };
        let [car, rest] = store.pair(list);
        if car.tag() != tag::SYMBOL {
            return Self::Data;
        }
        let name = store.symbol(car).short_name().unwrap_or_else(|| store.name(car));
        if forms::is_key(name) {
            return Self::Data;
        }
        let has_name = rest.is_pair() && store.pair(rest)[0].tag() == tag::SYMBOL;
        match forms::of(name, &options.indents).with_operand(name, has_name) {
            Form::Call => Self::Call,
            Form::Clause => Self::Clause,
            Form::Special(count) => Self::Form(count),
        }
    }
}

/// A datum with all its prefixes, labels and dots. The items of a container follow it.
///
/// In a container that may be broken, one space stands between each item and the next. What comes before
/// the first is ASCII, and only closing parentheses come after the last.
#[derive(Clone, Copy, Default)]
pub(super) struct Item {
    /// Offsets in the line.
    pub start: usize,
    pub end: usize,
    /// In terminal cells.
    pub width: usize,
    /// The index of the first item that is not inside it. Until it is closed, that of its container.
    pub after: usize,
    pub style: Style,
}

impl Item {
    /// Whether the item, which is at `index`, cannot be broken.
    #[inline(always)]
    pub fn is_leaf(&self, index: usize) -> bool {
        self.after == index + 1 || matches!(self.style, Style::Unbroken)
    }
}

/// The items right inside the one at `index`.
#[inline(always)]
pub(super) fn children(items: &[Item], index: usize) -> impl Iterator<Item = usize> {
    siblings(items, index + 1..items[index].after)
}

/// The items in `range` that are not inside others there.
#[inline(always)]
pub(super) fn siblings(items: &[Item], mut range: Range<usize>) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || range.next().inspect(|&index| range.start = items[index].after))
}

/// How many closing parentheses come right after the item at `index`.
#[inline(always)]
pub(super) fn closers(items: &[Item], index: usize) -> usize {
    items[items[index].after].start.saturating_sub(items[index].end + 1)
}

/// In place of an offset or an index.
const NONE: usize = usize::MAX;

pub(super) struct Outline {
    is_on: bool,
    items: Buffer<Item>,
    /// The index of the innermost item that is open.
    innermost: usize,
    /// Where the item that is being written starts, unless it is in `items` already.
    start: usize,
    /// The open containers by their depth, if the printer has noted them. Any more are left from earlier.
    containers: Vec<Word>,
}

impl Default for Outline {
    fn default() -> Self {
        Self {
            is_on: false,
            items: Buffer::default(),
            innermost: NONE,
            start: NONE,
            containers: Vec::new(),
        }
    }
}

impl Outline {
    #[inline]
    pub fn turn_off(&mut self) {
        (self.is_on, self.start) = (false, NONE);
    }

    /// Starts on an empty line.
    pub fn turn_on(&mut self) {
        self.items.clear();
        (self.is_on, self.innermost, self.start) = (true, NONE, 0);
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// `container` has opened, and is the last of `depth` that are open.
    #[inline(always)]
    pub fn note_container(&mut self, depth: usize, container: Word) -> Result<()> {
        match self.containers.get_mut(depth) {
            Some(place) => *place = container,
            None => self.containers.try_resize(depth + 1, container)?,
        }
        Ok(())
    }

    /// The last of `depth` containers that are open. For none, it is the empty list.
    pub fn container(&self, depth: usize) -> Word {
        if depth == 0 { Word::NIL } else { self.containers[depth] }
    }

    #[inline(always)]
    pub fn next_item(&mut self, offset: usize) {
        if self.is_on {
            self.start = offset;
        }
    }

    /// The item so far, up to `offset`, is the opening of a container.
    #[inline(always)]
    pub fn open(&mut self, style: Style, offset: usize) -> Result<()> {
        if self.is_on {
            let start = self.start.min(offset);
            self.items.push_inline(Item {
                start,
                end: 0,
                width: 0,
                after: self.innermost,
                style,
            })?;
            (self.innermost, self.start) = (self.items.len() - 1, offset);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn close(&mut self, end: usize) {
        if self.is_on {
            let after = self.items.len();
            let item = &mut self.items.with_room()[self.innermost];
            (self.innermost, self.start) = (item.after, NONE);
            (item.end, item.width, item.after) = (end, end - item.start, after);
        }
    }

    /// The item is an atom, which may have no text.
    #[inline(always)]
    pub fn add_atom(&mut self, style: Style, end: usize) -> Result<()> {
        let (start, after) = (self.start, self.items.len() + 1);
        if start != NONE {
            self.items.push_inline(Item { start, end, width: end - start, after, style })?;
            self.start = NONE;
        }
        Ok(())
    }

    /// If anything was written of the item, that is an atom.
    #[inline]
    pub fn end_atom(&mut self, end: usize) -> Result<()> {
        if self.start < end { self.add_atom(Style::Atom, end) } else { Ok(()) }
    }

    /// The items of `line`, and then one that starts where another datum would, for [`closers`].
    pub fn finish(&mut self, line: &[u8], options: &Options) -> Result<&[Item]> {
        if !line.is_ascii() {
            self.count_cells(line, options.cells)?;
        }
        self.find_keys(line);
        self.items.push(Item { start: line.len() + 1, ..Item::default() })?;
        Ok(&self.items)
    }

    /// Finds the symbols that are keys by their colons, of which most data have few.
    fn find_keys(&mut self, line: &[u8]) {
        let mut from = 0;
        while let Some(colon) = memchr::memchr(b':', &line[from..]).map(|at| from + at) {
            let index = self.items.partition_point(|item| item.start <= colon).saturating_sub(1);
            from = colon + 1;
            if let Some(item @ Item { style: Style::Atom, .. }) = self.items.get_mut(index) {
                if forms::is_key(&line[item.start..item.end]) {
                    item.style = Style::Key;
                }
                from = from.max(item.end);
            }
        }
    }

    /// Corrects the widths, which so far count bytes. Only items that cannot be broken have text beyond
    /// ASCII of their own.
    fn count_cells(&mut self, line: &[u8], cells: fn(&[u8]) -> usize) -> Result<()> {
        // For each index, how many more bytes than cells the items before it have.
        let (mut spare, mut total) = (Vec::new(), 0);
        while let Some(item) = self.items.get(spare.len()) {
            let is_leaf = item.is_leaf(spare.len());
            spare.try_resize(if is_leaf { item.after } else { spare.len() + 1 }, total)?;
            if is_leaf {
                total += item.width.saturating_sub(cells(&line[item.start..item.end]));
            }
        }
        spare.try_push(total)?;
        for (index, item) in self.items.iter_mut().enumerate() {
            item.width = item.width.saturating_sub(spare[item.after] - spare[index]);
        }
        Ok(())
    }
}
