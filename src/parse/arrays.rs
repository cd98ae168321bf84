//! Arrays and bytevectors. Rows in brackets are checked as they come and make no nodes, and a number
//! goes from its text straight into its packed notation. Anything else, such as a labelled row, is read
//! as a datum and then supplies its elements.

use std::convert::Infallible;
use std::ops::Range;

use super::frames::Form;
use super::{Aside, At, Failure, Nodes, Parser, Step};
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Result, Shown, error};
use crate::fallible::TryGrow;
use crate::number;
use crate::options::Options;
use crate::scan::everyday::{Flow, Sink};
use crate::scan::{Extent, Lexeme, Token};
use crate::simd::Lanes;
use crate::store::{Array, Contents, Kind, Rows, Store, Word, tag};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Array,
    /// Guile's rank 0, whose one element stands in parentheses.
    Parenthesised,
    /// With Chez's length prefix, if any.
    Bytevector(Option<u64>),
    /// A typed array of rank 1 with a length prefix, such as `#6vfx(`.
    Filled(u64),
}

struct OpenArray {
    rows: Rows,
    notation: Notation,
}

/// The arrays that are open, innermost last. An array's frame has its place here as its number.
#[derive(Default)]
pub(super) struct Arrays {
    open: Vec<OpenArray>,
    numerals: Numerals,
}

/// The text of each stored number that was read as a datum inside a typed array, as in a labelled
/// row. It must be packed from its text, since rounding to a double first could change the result.
#[derive(Default)]
struct Numerals {
    /// The flonums, and the other numbers. Each list is in the order of its words.
    places: [Vec<(Word, Range<usize>)>; 2],
    texts: Buffer,
}

impl Numerals {
    fn find(&self, number: Word) -> Option<&[u8]> {
        let places = &self.places[usize::from(number.tag() == tag::OBJECT)];
        let found = places.binary_search_by_key(&number.index(), |(word, _)| word.index());
        let (_, range) =
            found.ok().map(|index| &places[index]).filter(|(word, _)| *word == number)?;
        Some(&self.texts[range.clone()])
    }
}

/// In text, an element that is out of range or of the wrong kind is malformed input.
fn malformed(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Range | ErrorKind::WrongKind => error.with_kind(ErrorKind::Syntax),
        _ => error,
    }
}

fn not_a_byte(text: &[u8]) -> Error {
    error!(Syntax, "a bytevector holds exact integers from 0 to 255, not {}", Shown(text))
}

impl Arrays {
    #[inline]
    pub fn clear(&mut self) {
        self.open.clear();
        self.numerals.places.iter_mut().for_each(Vec::clear);
        self.numerals.texts.clear();
    }

    fn rows(&mut self) -> &mut Rows {
        &mut self.open.last_mut().expect("an array is open").rows
    }

    /// Whether the innermost array is typed, so that numbers must come with their text.
    #[inline]
    fn is_typed(&self) -> bool {
        self.open.last().is_some_and(|open| open.rows.element != ElementType::Any)
    }

    /// The tag that an array will have, if it can hold itself.
    pub fn tag_if_untyped(&self, number: u32) -> Option<u8> {
        let OpenArray { rows, notation } = &self.open[number as usize];
        let is_vector = rows.rank() == 1 && *notation == Notation::Array;
        (rows.element == ElementType::Any).then_some(if is_vector {
            tag::VECTOR
        } else {
            tag::OBJECT
        })
    }

    pub fn note_numeral(&mut self, word: Word, text: &[u8]) -> Result<()> {
        if !self.is_typed() || !word.is_stored() {
            return Ok(());
        }
        let Numerals { places, texts } = &mut self.numerals;
        texts.extend(text)?;
        let range = texts.len() - text.len()..texts.len();
        places[usize::from(word.tag() == tag::OBJECT)].try_push((word, range))
    }

    /// The error for an item with this text, which the innermost array has refused with `error`.
    fn explain(&self, error: Error, text: Option<&[u8]>) -> Error {
        match (malformed(error), text) {
            (error, Some(text)) if self.is_bytevector() && error.kind() == ErrorKind::Syntax => {
                not_a_byte(text)
            }
            (error, _) => error,
        }
    }

    fn is_bytevector(&self) -> bool {
        self.open.last().is_some_and(|open| matches!(open.notation, Notation::Bytevector(_)))
    }
}

/// Takes the plain numbers that come next in a row of a typed array, and no other token.
pub(super) struct Packer<'a> {
    rows: &'a mut Rows,
    count: u64,
    most: u64,
}

impl<'a> Packer<'a> {
    pub fn of(parser: &'a mut Parser) -> Option<Self> {
        // The parser takes an element at least this often, and checks the size of the whole.
        const MOST: u64 = 1 << 16;
        let is_ready =
            matches!(parser.frames.top(), Some(Form::Row { .. })) && parser.wants_packed_number();
        let rows = is_ready.then(|| parser.aside.arrays.rows())?;
        Some(Self { most: rows.items_left_in_row().min(MOST), count: 0, rows })
    }
}

impl Drop for Packer<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.rows.advance(self.count);
    }
}

impl Sink for Packer<'_> {
    type Unsettled = Infallible;
    type Stop = Infallible;

    #[inline(always)]
    fn take<const KIND: u8>(&mut self, _: impl Lanes, lexeme: Lexeme) -> Flow<Infallible> {
        let Token::PlainNumber(number) = lexeme.token else { return Flow::Refuse };
        let element = self.rows.element;
        let mut pack = |element: ElementType| {
            let (packed, size) = (self.rows.packed(), element.size());
            let is_packed = self.count < self.most
                && packed
                    .room(size)
                    .is_ok_and(|room| element.encode_plain(number, &mut room[..size]));
            if !is_packed {
                return Flow::Refuse;
            }
            packed.advance(size);
            self.count += 1;
            Flow::Continue
        };
        match element {
            // Doubles get code that is compiled for them.
            ElementType::Flor64b => pack(ElementType::Flor64b),
            element => pack(element),
        }
    }
}

impl Parser {
    /// Whether the next datum is a row or an element of an array.
    #[inline]
    pub(super) fn is_in_rows(&self) -> bool {
        matches!(self.frames.top(), Some(Form::Array | Form::Row { .. }))
    }

    /// Whether tokens must come with their text, which only the general scanner gives. When this
    /// becomes true the parser says [`Step::Yield`].
    #[inline(always)]
    pub(super) fn wants_numerals(&self) -> bool {
        !self.aside.arrays.open.is_empty() && (self.is_in_rows() || self.aside.arrays.is_typed())
    }

    fn wants_packed_number(&mut self) -> bool {
        self.aside.arrays.rows().wants_element() && self.aside.arrays.rows().element.is_numeric()
    }

    pub(super) fn open_array_noun(&self) -> Option<&'static str> {
        let noun = if self.aside.arrays.is_bytevector() { "bytevector" } else { "row of an array" };
        self.is_in_rows().then_some(noun)
    }

    /// Takes a token that has a meaning of its own right inside an array. `source` is its text.
    pub(super) fn accept_in_rows(
        &mut self,
        nodes: &mut Nodes,
        lexeme: &Lexeme,
        source: &[u8],
        options: &Options,
    ) -> Result<Option<Step>, Failure> {
        use Token::{Boolean, Character, Constant, Keyword, String, Symbol};
        let Extent { start, end } = lexeme.extent;
        let wants_row = !self.aside.arrays.rows().wants_element();
        match lexeme.token {
            Token::Open(close) if wants_row => self.open_row(nodes, true, close, start, options),
            Token::Vector if wants_row => self.open_row(nodes, false, b')', start, options),
            Token::Dot
                if self.frames.top() == Some(Form::Row { is_list: true })
                    && self.aside.arrays.rows().row_has_items() =>
            {
                self.frames.innermost().form = Form::RowTail { is_done: false };
                Ok(())
            }
            Token::Number if self.wants_packed_number() => {
                self.pack_number(nodes.store, lexeme.text.bytes, end, options).at(start)?;
                return self.after_item(nodes, end, options).map(Some);
            }
            Symbol | Keyword | String | Boolean(_) | Character(_) | Constant(_)
                if self.aside.arrays.is_bytevector() =>
            {
                Err(not_a_byte(source))
            }
            _ => return Ok(None),
        }
        .map(|()| Some(Step::More))
        .at(start)
    }

    fn open_rows(
        &mut self,
        nodes: &mut Nodes,
        rows: Result<Rows>,
        notation: Notation,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        let rows = rows.map_err(malformed)?;
        self.frames.push(nodes, Form::Array, 0, start, options)?;
        self.frames.innermost().number = self.aside.arrays.open.len() as u32;
        self.aside.arrays.open.try_push(OpenArray { rows, notation })
    }

    pub(super) fn open_array(
        &mut self,
        nodes: &mut Nodes,
        element: ElementType,
        rank: u64,
        dimensions: &[u64],
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        self.aside.charge(
            rank.saturating_mul(size_of::<u64>() as u64),
            extent.end,
            options,
            "the rank",
        )?;
        let rows = Rows::new(nodes.store, element, rank, dimensions);
        self.open_rows(nodes, rows, Notation::Array, extent.start, options)
    }

    pub(super) fn open_parenthesised(
        &mut self,
        nodes: &mut Nodes,
        element: ElementType,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        let rows = Rows::new(nodes.store, element, 1, &[1]);
        self.open_rows(nodes, rows, Notation::Parenthesised, extent.start, options)
    }

    pub(super) fn open_bytevector(
        &mut self,
        nodes: &mut Nodes,
        filled: Option<u64>,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        self.aside.charge(filled.unwrap_or(0), extent.end, options, "the filled bytevector")?;
        let rows = Rows::new(nodes.store, ElementType::Fixn8b, 1, &[]);
        self.open_rows(nodes, rows, Notation::Bytevector(filled), extent.start, options)?;
        self.open_row(nodes, false, b')', extent.start, options)
    }

    pub(super) fn open_filled_array(
        &mut self,
        nodes: &mut Nodes,
        element: ElementType,
        len: u64,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        let bytes = len.saturating_mul(element.size() as u64);
        self.aside.charge(bytes, extent.end, options, "the filled vector")?;
        let rows = Rows::new(nodes.store, element, 1, &[]);
        self.open_rows(nodes, rows, Notation::Filled(len), extent.start, options)?;
        self.open_row(nodes, false, b')', extent.start, options)
    }

    fn open_row(
        &mut self,
        nodes: &mut Nodes,
        is_list: bool,
        close: u8,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        self.aside.arrays.rows().open_row().map_err(malformed)?;
        self.frames.push(nodes, Form::Row { is_list }, close, start, options)
    }

    /// Closes the innermost form, which is a row, at `end`.
    pub(super) fn close_row(
        &mut self,
        nodes: &mut Nodes,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        let frame = *self.frames.innermost();
        self.aside.arrays.rows().close_row().map_err(malformed).at(frame.start)?;
        self.frames.pop();
        self.after_item(nodes, end, options)
    }

    fn pack_number(
        &mut self,
        store: &Store,
        text: &[u8],
        end: u64,
        options: &Options,
    ) -> Result<()> {
        self.aside.expansion.text = end;
        let (rows, expansion) = (self.aside.arrays.rows(), &mut self.aside.expansion);
        let (element, grammar) = (rows.element, options.switches().grammar());
        rows.push_packed(|bytes| element.parse(text, grammar, &options.limits, expansion, bytes))
            .map_err(|error| self.aside.arrays.explain(error, Some(text)))?;
        store.check_size(self.aside.arrays.rows().packed().len() as u64)
    }

    /// Ends the array if the item that ends at `end` was its outermost.
    fn after_item(
        &mut self,
        nodes: &mut Nodes,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        let frame = *self.frames.innermost();
        if frame.form != Form::Array {
            return Ok(Step::Yield);
        }
        self.finish_array(nodes).at(frame.start)?;
        self.frames.pop_as_datum(nodes, end).at(frame.start)?;
        self.end_and_yield(nodes, Extent { start: frame.start, end }, options)
    }

    /// Takes the top datum, which stood at `extent`, as a row, an element or the tail of a row. Says
    /// whether that ends the array, which is then the top datum.
    pub(super) fn supply_row(
        &mut self,
        nodes: &mut Nodes,
        extent: Extent,
        options: &Options,
    ) -> Result<bool> {
        self.aside.expansion.text = extent.end;
        let ((word, span), frame) = (nodes.pop(), self.frames.innermost());
        let (as_tail, is_outermost) =
            (matches!(frame.form, Form::RowTail { .. }), frame.form == Form::Array);
        if as_tail {
            frame.form = Form::RowTail { is_done: true };
        }
        let Aside { arrays: Arrays { open, numerals }, expansion, .. } = &mut self.aside;
        let (store, rows) = (&*nodes.store, &mut open.last_mut().expect("an array is open").rows);
        let (element, before) = (rows.element, rows.word_count());
        let (grammar, limits) = (number::Grammar::ALL, &options.limits);
        let mut shortest = Buffer::default();
        let supplied = rows.supply(store, word, as_tail, |item, bytes| {
            let repeated = if store.has_identity(item) { 0 } else { store.bulk(item) };
            let size = element.size().max(size_of::<Word>()) as u64;
            expansion.charge(size + repeated, limits, "the labelled row")?;
            let Some(bytes) = bytes else { return Ok(()) };
            let text = match numerals.find(item) {
                _ if !element.is_numeric() => None,
                // A number from outside the array has only its value, which its shortest text stands for.
                None if matches!(store.view(item).kind(), Kind::Flonum | Kind::Complex) => {
                    shortest.clear();
                    store.write_number(store.node(item), 10, &mut shortest)?;
                    Some(&shortest[..])
                }
                text => text,
            };
            let Some(text) = text else {
                bytes.copy_from_slice(&store.pack(element, item)?[..bytes.len()]);
                return Ok(());
            };
            expansion.charge(text.len() as u64, limits, "the labelled row")?;
            element.parse(text, grammar, limits, expansion, bytes)
        });
        let added = rows.word_count() - before;
        if supplied.is_err() && self.is_unfinished(store, word) {
            return Err(error!(Syntax, "an array cannot take elements from a datum that holds it"));
        }
        supplied.map_err(|error| {
            self.aside.arrays.explain(error, nodes.places.text(extent.start, extent.end))
        })?;
        nodes.note_elements(added, span)?;
        if is_outermost {
            self.finish_array(nodes)?;
        }
        Ok(is_outermost)
    }

    /// Pushes the array whose prefix is the innermost form.
    fn finish_array(&mut self, nodes: &mut Nodes) -> Result<()> {
        let store = &mut *nodes.store;
        let OpenArray { mut rows, notation } =
            self.aside.arrays.open.pop().expect("an array is open");
        let count = rows.word_count();
        let array = match notation {
            Notation::Array => rows.finish(store).map_err(malformed)?,
            Notation::Parenthesised => rows.without_dimensions().finish(store)?,
            Notation::Bytevector(filled) => {
                filled.map_or(Ok(()), |len| fill(store, &mut rows, len, "bytevector"))?;
                store.add_bytevector(rows.packed())?
            }
            Notation::Filled(len) => {
                fill(store, &mut rows, len, "vector")?;
                let (element, contents) = (rows.element, Contents::Packed(rows.packed()));
                store.add_array(Array { element, dimensions: &[len], contents })?
            }
        };
        nodes.push_array(array, count, self.frames.innermost().line)
    }
}

/// Repeats the last packed element of a `noun`, or zero if it has none, until there are `len`.
fn fill(store: &Store, rows: &mut Rows, len: u64, noun: &str) -> Result<()> {
    let (element, bytes) = (rows.element, rows.packed());
    let (size, given) = (element.size(), bytes.len() / element.size());
    let missing = len.checked_sub(given as u64).ok_or_else(|| {
        error!(Syntax, "the {noun} has {given} elements, but its prefix says {len}")
    })?;
    let missing = store.checked_count(element, &[missing])? * size;
    let mut last = [0; 8];
    last[..size * given.min(1)].copy_from_slice(&bytes[size * given.saturating_sub(1)..]);
    bytes.room(missing)?[..missing]
        .chunks_mut(size)
        .for_each(|it| it.copy_from_slice(&last[..size]));
    bytes.advance(missing);
    Ok(())
}
