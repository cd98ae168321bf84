//! Arrays and bytevectors. Rows in brackets are checked as they come and make no nodes, and a number
//! goes from its text straight into its packed form. Anything else, such as a labelled row, is read
//! as a datum and then supplies its elements.

use super::parser::{At, Extent, Failure, Frame, Parser, Shape, Step};
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Result, Shown, error};
use crate::fallible::TryGrow;
use crate::number;
use crate::options::Options;
use crate::port::Input;
use crate::store::{Kind, Rows, Store, Word, tag};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Array,
    /// Guile's rank 0, whose one element stands in parentheses.
    Parenthesised,
    /// With Chez's length prefix, if any.
    Bytevector(Option<u64>),
}

struct Open {
    rows: Rows,
    form: Form,
}

/// The arrays that are open, innermost last. An array's frame has its place here as its number.
#[derive(Default)]
pub(super) struct Arrays {
    open: Vec<Open>,
    /// The text of each flonum, and of each other stored number, that was read as a datum inside a
    /// typed array. Both are in the order of their words.
    numerals: [Vec<(Word, Extent)>; 2],
}

/// In text, an element that is out of range or of the wrong kind is malformed input.
fn malformed(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Range | ErrorKind::WrongKind => error.with_kind(ErrorKind::Syntax),
        _ => error,
    }
}

impl Arrays {
    #[inline]
    pub fn clear(&mut self) {
        self.open.clear();
        self.numerals.iter_mut().for_each(Vec::clear);
    }

    pub fn rows(&mut self) -> &mut Rows {
        &mut self.open.last_mut().expect("an array is open").rows
    }

    /// Whether the innermost array is typed, so that numbers must come with their text.
    #[inline]
    pub fn is_typed(&self) -> bool {
        self.open.last().is_some_and(|open| open.rows.element != ElementType::Any)
    }

    /// The tag that an array will have, if it can hold itself.
    pub fn tag_if_untyped(&self, number: u32) -> Option<u8> {
        let Open { rows, form } = &self.open[number as usize];
        let is_vector = rows.rank() == 1 && *form == Form::Array;
        (rows.element == ElementType::Any).then_some(if is_vector {
            tag::VECTOR
        } else {
            tag::OBJECT
        })
    }

    /// Whether any earlier text may be wanted again.
    pub fn has_numerals(&self) -> bool {
        self.numerals.iter().any(|numerals| !numerals.is_empty())
    }

    pub fn note_numeral(&mut self, word: Word, extent: Extent) -> Result<()> {
        if self.is_typed() && word.is_stored() {
            self.numerals[usize::from(word.tag() == tag::OBJECT)].try_push((word, extent))?;
        }
        Ok(())
    }
}

impl Parser {
    /// Whether the next datum is a row or an element of an array.
    #[inline]
    pub fn is_in_rows(&self) -> bool {
        matches!(self.top(), Some(Shape::Array | Shape::Row { .. }))
    }

    pub fn wants_row(&mut self) -> bool {
        self.is_in_rows() && !self.arrays.rows().wants_element()
    }

    pub fn wants_packed_number(&mut self) -> bool {
        self.is_in_rows()
            && self.arrays.rows().wants_element()
            && self.arrays.rows().element.is_numeric()
    }

    pub fn open_array_noun(&self) -> Option<&'static str> {
        let open = self.arrays.open.last().filter(|_| self.is_in_rows())?;
        Some(if matches!(open.form, Form::Bytevector(_)) {
            "bytevector"
        } else {
            "row of an array"
        })
    }

    fn open_rows(
        &mut self,
        rows: Result<Rows>,
        form: Form,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        let rows = rows.map_err(malformed)?;
        let frame = self.frames.len();
        self.open(Shape::Array, 0, start, options)?;
        self.frames[frame].number = self.arrays.open.len() as u32;
        self.arrays.open.try_push(Open { rows, form })
    }

    #[expect(clippy::too_many_arguments, reason = "the parts of a token, and where it goes")]
    pub fn open_array(
        &mut self,
        element: ElementType,
        rank: u64,
        parenthesised: bool,
        dimensions: &[u64],
        extent: Extent,
        store: &Store,
        options: &Options,
    ) -> Result<()> {
        if parenthesised {
            return self.open_rows(
                Rows::new(store, element, 1, &[1]),
                Form::Parenthesised,
                extent.start,
                options,
            );
        }
        self.charge(rank.saturating_mul(size_of::<u64>() as u64), extent.end, options, "the rank")?;
        let rank = usize::try_from(rank).unwrap_or(usize::MAX);
        self.open_rows(
            Rows::new(store, element, rank, dimensions),
            Form::Array,
            extent.start,
            options,
        )
    }

    pub fn open_bytevector(
        &mut self,
        filled: Option<u64>,
        extent: Extent,
        store: &Store,
        options: &Options,
    ) -> Result<()> {
        self.charge(filled.unwrap_or(0), extent.end, options, "the filled bytevector")?;
        let rows = Rows::new(store, ElementType::Fixn8b, 1, &[]);
        self.open_rows(rows, Form::Bytevector(filled), extent.start, options)?;
        self.open_row(false, b')', extent.start, options)
    }

    pub fn open_row(
        &mut self,
        is_list: bool,
        close: u8,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        self.arrays.rows().open_row().map_err(malformed)?;
        self.open(Shape::Row { is_list }, close, start, options)
    }

    pub fn dot_in_row(&mut self) -> bool {
        let allowed =
            self.top() == Some(Shape::Row { is_list: true }) && self.arrays.rows().row_has_items();
        if let Some(frame) = self.frames.last_mut().filter(|_| allowed) {
            frame.shape = Shape::RowTail { is_done: false };
        }
        allowed
    }

    pub fn close_row(
        &mut self,
        frame: &Frame,
        extent: Extent,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Step, Failure> {
        self.arrays.rows().close_row().map_err(malformed).at(frame.start)?;
        self.pop(frame);
        self.spans.drop_frame();
        self.after_item(extent.end, store, input, options)
    }

    pub fn number_element(
        &mut self,
        extent: Extent,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Step, Failure> {
        self.note_progress(extent.end);
        let (rows, expansion) = (self.arrays.rows(), &mut self.expansion);
        let (element, grammar) = (rows.element, options.switches.grammar());
        rows.push_packed(|bytes| {
            element.parse(extent.text(input), grammar, &options.limits, expansion, bytes)
        })
        .map_err(|error| self.element_error(error, extent, input))
        .at(extent.start)?;
        store.check_size(self.arrays.rows().packed().len()).at(extent.start)?;
        self.after_item(extent.end, store, input, options)
    }

    fn element_error(&self, error: Error, extent: Extent, input: &Input) -> Error {
        let in_bytevector =
            self.arrays.open.last().is_some_and(|open| matches!(open.form, Form::Bytevector(_)));
        match malformed(error) {
            error if in_bytevector && error.kind() == ErrorKind::Syntax => {
                let text = Shown(extent.text(input));
                error!(Syntax, "a bytevector holds exact integers from 0 to 255, not {text}")
            }
            error => error,
        }
    }

    /// Ends the array if the item that ends at `end` was its outermost.
    fn after_item(
        &mut self,
        end: u64,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Step, Failure> {
        let Some(&frame) = self.frames.last().filter(|frame| frame.shape == Shape::Array) else {
            return Ok(Step::More);
        };
        let array = self.finish_array(store).at(frame.start)?;
        self.pop(&frame);
        self.spans.end_frame(input, end).at(frame.start)?;
        self.push(array, Extent { start: frame.start, end }, store, input, options)
    }

    /// Takes a whole datum as a row, an element or the tail of a row. Gives the array if that ends it.
    pub fn supply_row(
        &mut self,
        word: Word,
        extent: Extent,
        store: &mut Store,
        input: &Input,
        options: &Options,
    ) -> Result<Option<Word>, Failure> {
        self.note_progress(extent.end);
        let frame = self.frames.last_mut().expect("an array is open");
        let (as_tail, is_outermost) =
            (matches!(frame.shape, Shape::RowTail { .. }), frame.shape == Shape::Array);
        if as_tail {
            frame.shape = Shape::RowTail { is_done: true };
        }
        let Self { arrays: Arrays { open, numerals }, expansion, .. } = self;
        let rows = &mut open.last_mut().expect("an array is open").rows;
        let (element, before) = (rows.element, rows.word_count());
        let (grammar, limits) = (number::Grammar::ALL, &options.limits);
        let mut shortest = Buffer::default();
        let supplied = rows.supply(store, word, as_tail, |item, bytes| {
            let repeated = if store.has_identity(item) { 0 } else { store.bulk(item) };
            let size = element.size().max(size_of::<Word>()) as u64;
            expansion.charge(size + repeated, limits, "the labelled row")?;
            let Some(bytes) = bytes else { return Ok(()) };
            let known = &numerals[usize::from(item.tag() == tag::OBJECT)];
            let found = known.binary_search_by_key(&item.index(), |(word, _)| word.index());
            let text = match found.ok().map(|index| known[index]).filter(|(word, _)| *word == item)
            {
                _ if !element.is_numeric() => None,
                Some((_, extent)) => Some(extent.text(input)),
                // A number from outside the array has only its value, which its shortest text stands for.
                None if matches!(store.view(item).kind(), Kind::Flonum | Kind::Complex) => {
                    shortest.clear();
                    store.write_number(store.node(item), 10, &mut shortest)?;
                    Some(&shortest[..])
                }
                None => None,
            };
            let Some(text) = text else {
                bytes.copy_from_slice(&store.pack(element, item)?[..bytes.len()]);
                return Ok(());
            };
            expansion.charge(text.len() as u64, limits, "the labelled row")?;
            element.parse(text, grammar, limits, expansion, bytes)
        });
        let added = rows.word_count() - before;
        if supplied.is_err() && self.is_unfinished(word) {
            return Err(error!(Syntax, "an array cannot take elements from a datum that holds it"))
                .at(extent.start);
        }
        supplied.map_err(|error| self.element_error(error, extent, input)).at(extent.start)?;
        if !is_outermost {
            return self.spans.repeat_last(added).at(extent.start).map(|()| None);
        }
        let end = self.spans.last_end();
        self.spans.repeat_last(added).at(extent.start)?;
        let array = self.finish_array(store).at(extent.start)?;
        self.spans.end_frame_at(end).at(extent.start)?;
        Ok(Some(array))
    }

    fn finish_array(&mut self, store: &mut Store) -> Result<Word> {
        let Open { mut rows, form } = self.arrays.open.pop().expect("an array is open");
        let count = rows.word_count();
        let array = match form {
            Form::Array => rows.finish(store).map_err(malformed)?,
            Form::Parenthesised => rows.without_dimensions().finish(store)?,
            Form::Bytevector(filled) => {
                let bytes = rows.packed();
                if let Some(len) = filled {
                    let given = bytes.len() as u64;
                    let missing = len.checked_sub(given).ok_or_else(|| {
                        error!(
                            Syntax,
                            "the bytevector has {given} elements, but its prefix says {len}"
                        )
                    })?;
                    let missing = store.checked_count(ElementType::Fixn8b, &[missing])?;
                    let fill = bytes.last().copied().unwrap_or(0);
                    bytes.room(missing)?[..missing].fill(fill);
                    bytes.advance(missing);
                }
                store.add_bytevector(bytes)?
            }
        };
        self.spans.end_container(array, count, false)?;
        Ok(array)
    }
}
