//! Gathers the rows of an array and checks them against its shape. The rows may come one bracket
//! at a time, as text does, or as whole lists and vectors.

use std::fmt;

use super::{Array, Contents, Run, Store, Word, tag};
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;

pub(crate) struct Rows {
    pub element: ElementType,
    rank: usize,
    /// As declared or as first seen. It is no longer than the deepest row so far, unless declared.
    dimensions: Vec<u64>,
    /// How many items each open row has so far, outermost first.
    path: Vec<u64>,
    words: Vec<Word>,
    packed: Buffer,
}

/// What is left of a row that was given whole.
enum RowItems {
    /// `lag` follows at half the pace, and meets `rest` if the list is circular.
    List {
        rest: Word,
        lag: Word,
        odd: bool,
    },
    Vector(Run),
}

impl Rows {
    /// A dimension that the contents are to tell.
    pub const UNKNOWN: u64 = u64::MAX;

    /// `declared` is empty, or has `rank` dimensions.
    pub fn new(store: &Store, element: ElementType, rank: u64, declared: &[u64]) -> Result<Self> {
        if !declared.contains(&Self::UNKNOWN) {
            store.checked_count(element, declared)?;
        }
        store.check_size(rank.saturating_mul(size_of::<u64>() as u64))?;
        let rank = usize::try_from(rank).map_err(|_| Error::no_memory())?;
        // They start small, since millions of arrays may be open, one inside another.
        let (mut dimensions, mut path, mut words) = (Vec::new(), Vec::new(), Vec::new());
        dimensions.try_reserve_exact(rank.min(3))?;
        dimensions.try_extend(declared)?;
        path.try_reserve_exact(rank.min(3))?;
        words.try_reserve_exact(if element == ElementType::Any { 3 } else { 0 })?;
        Ok(Self { element, rank, dimensions, path, words, packed: Buffer::default() })
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether the next item is an element, and not a row.
    pub fn wants_element(&self) -> bool {
        self.path.len() == self.rank
    }

    /// How many elements an untyped array has so far.
    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    /// How many more items the innermost open row may take.
    pub fn items_left_in_row(&self) -> u64 {
        self.path.last().map_or(1, |count| self.dimensions[self.path.len() - 1] - count)
    }

    pub fn row_has_items(&self) -> bool {
        self.path.last().is_some_and(|&count| count > 0)
    }

    /// A row of one element, as rank 0.
    pub fn without_dimensions(self) -> Self {
        Self { rank: 0, ..self }
    }

    fn ensure_row_is_not_full(&self) -> Result<()> {
        if self.items_left_in_row() == 0 {
            let (row, count) = (self.open_row_name(), self.path[self.path.len() - 1]);
            return Err(error!(Range, "{row} is too long: its length must be {count}"));
        }
        Ok(())
    }

    /// Counts `count` items as done in the innermost open row.
    pub fn advance(&mut self, count: u64) {
        if let Some(last) = self.path.last_mut() {
            *last += count;
        }
    }

    pub fn open_row(&mut self) -> Result<()> {
        self.ensure_row_is_not_full()?;
        if self.dimensions.len() == self.path.len() {
            self.dimensions.try_push(Self::UNKNOWN)?;
        }
        self.path.try_push(0)
    }

    pub fn close_row(&mut self) -> Result<()> {
        let axis = self.path.len() - 1;
        let (count, wanted) = (self.path[axis], self.dimensions[axis]);
        if wanted != Self::UNKNOWN && count != wanted {
            let row = self.open_row_name();
            return Err(error!(
                Range,
                "{row} is too short: its length must be {wanted}, not {count}"
            ));
        }
        self.dimensions[axis] = count;
        self.path.pop();
        self.advance(1);
        Ok(())
    }

    /// The packed elements, for a caller that adds a run of them and then calls [`Self::advance`].
    pub fn packed(&mut self) -> &mut Buffer {
        &mut self.packed
    }

    /// Adds one packed element, which `fill` writes.
    pub fn push_packed(&mut self, fill: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
        self.ensure_row_is_not_full()?;
        let size = self.element.size();
        fill(&mut self.packed.room(size)?[..size])
            .map_err(|error| error.within(format_args!("{}", Name("element", &self.path))))?;
        self.packed.advance(size);
        self.advance(1);
        Ok(())
    }

    /// Takes `word` as the next item, a row or an element, or with `as_tail` as the list of all the
    /// items that remain in the open row. `visit` hears of each item, and for an element of a packed
    /// type gets the bytes to fill.
    pub fn supply(
        &mut self,
        store: &Store,
        word: Word,
        as_tail: bool,
        mut visit: impl FnMut(Word, Option<&mut [u8]>) -> Result<()>,
    ) -> Result<()> {
        let list = |word| RowItems::List { rest: word, lag: word, odd: false };
        let mut open = Vec::new();
        let mut item = Some(word);
        if as_tail {
            open.try_push(list(word))?;
            item = self.next_item(store, &mut open[0])?;
        }
        loop {
            match item {
                None if as_tail && open.len() == 1 => return Ok(()),
                None => {
                    open.pop();
                    self.close_row()?;
                }
                Some(word) if !self.wants_element() => {
                    let rest = match word.tag() {
                        tag::PAIR | tag::NIL => list(word),
                        tag::VECTOR if !store.is_unfinished_vector(word) => {
                            RowItems::Vector(store.vector(word))
                        }
                        _ => return Err(self.not_a_row(store, word)),
                    };
                    visit(word, None)?;
                    self.open_row()?;
                    open.try_push(rest)?;
                }
                Some(word) if self.element == ElementType::Any => {
                    self.ensure_row_is_not_full()?;
                    visit(word, None)?;
                    self.words.try_push(word)?;
                    self.advance(1);
                }
                Some(word) => self.push_packed(|bytes| visit(word, Some(bytes)))?,
            }
            store.check_size((self.packed.len() + size_of_val(&*self.words)) as u64)?;
            let Some(rest) = open.last_mut() else { return Ok(()) };
            item = self.next_item(store, rest)?;
        }
    }

    fn next_item(&self, store: &Store, row: &mut RowItems) -> Result<Option<Word>> {
        match row {
            RowItems::Vector(Run { len: 0, .. }) | RowItems::List { rest: Word::NIL, .. } => {
                Ok(None)
            }
            RowItems::Vector(run) => {
                *run = Run { start: run.start + 1, len: run.len - 1 };
                Ok(Some(store.slot(run.start - 1)))
            }
            RowItems::List { rest, lag, odd } if rest.is_pair() => {
                let [car, cdr] = store.pair(*rest);
                *lag = if *odd { store.pair(*lag)[1] } else { *lag };
                (*rest, *odd) = (cdr, !*odd);
                if cdr == *lag {
                    return Err(error!(WrongKind, "{} is a circular list", self.open_row_name()));
                }
                Ok(Some(car))
            }
            RowItems::List { .. } => {
                Err(error!(WrongKind, "{} is not a proper list", self.open_row_name()))
            }
        }
    }

    fn not_a_row(&self, store: &Store, word: Word) -> Error {
        let (row, rank) = (Name("row", &self.path), self.rank);
        if word.tag() == tag::VECTOR {
            return error!(WrongKind, "{row} is a vector that holds the array itself");
        }
        error!(
            WrongKind,
            "at rank {rank}, {row} must be a list or a vector, not {}",
            store.view(word).kind()
        )
    }

    fn open_row_name(&self) -> Name<'_> {
        Name("row", &self.path[..self.path.len() - 1])
    }

    /// The array, once every row is closed. Dimensions that no row told are zero.
    pub fn finish(mut self, store: &mut Store) -> Result<Word> {
        self.dimensions.try_resize(self.rank, 0)?;
        self.dimensions.iter_mut().filter(|len| **len == Self::UNKNOWN).for_each(|len| *len = 0);
        let contents = match self.element {
            ElementType::Any => Contents::Words(&self.words),
            _ => Contents::Packed(&self.packed),
        };
        store.add_array(Array { element: self.element, dimensions: &self.dimensions, contents })
    }
}

/// A row or an element, by its indices.
struct Name<'a>(&'static str, &'a [u64]);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST: usize = 8;
        let Some((first, others)) = self.1.split_first() else {
            return f.write_str(if self.0 == "row" { "the outermost row" } else { "the element" });
        };
        write!(f, "{} ({first}", self.0)?;
        others.iter().take(MOST).try_for_each(|index| write!(f, " {index}"))?;
        f.write_str(if others.len() > MOST { " ...)" } else { ")" })
    }
}
