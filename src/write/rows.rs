//! The printer's part for arrays and bytevectors: their rows, and their packed elements.

use super::atoms::{self, Spelling};
use super::outline::Style;
use super::printer::{Printer, Remainder};
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::limit::Limit;
use crate::store::{Array, Contents, Store, View, Word};
use crate::syntax::{ArrayBody, Switch, spell};

/// How many items are written before the printer gets a chance to pause.
const BATCH: usize = 1 << 10;

/// A row that is being written.
#[derive(Clone, Copy)]
pub(super) struct Row {
    array: Word,
    axis: usize,
    len: u64,
    next: u64,
    /// The place of its first item among all the items of its axis.
    first: u64,
}

/// The type, the dimensions after the first, and the elements of an array or a bytevector.
fn parts(store: &Store, word: Word) -> (ElementType, &[u64], Contents<'_>) {
    match store.view(word) {
        View::Array(array) => {
            (array.element, array.dimensions.get(1..).unwrap_or_default(), array.contents)
        }
        View::Bytevector(bytes) => (ElementType::Fixn8b, &[], Contents::Packed(bytes)),
        _ => unreachable!("only arrays and bytevectors have rows"),
    }
}

impl Printer<'_, '_> {
    /// Writes the start of an array or a bytevector. Gives its remainder and first datum, if it has more.
    pub fn open_array(
        &mut self,
        word: Word,
        out: &mut Buffer,
    ) -> Result<Option<(Remainder, Word)>> {
        let (switches, spelling) =
            (self.options.switches(), Spelling::of(self.store, self.options));
        let len = match self.store.view(word) {
            View::Array(Array { element, dimensions, contents }) => {
                self.check_empty_rows(dimensions)?;
                let body = spell::array_prefix(
                    element,
                    dimensions,
                    self.options.array_dimensions,
                    switches,
                    out,
                )?;
                if let Contents::Packed(bytes) = contents {
                    spell::check_array_data(element, bytes, switches)?;
                }
                match (body, dimensions, contents) {
                    (ArrayBody::Bits, _, Contents::Packed(bits)) => {
                        let start = out.len();
                        bits.iter()
                            .try_for_each(|&bit| out.push(if bit == 0 { b'0' } else { b'1' }))?;
                        if switches.has(Switch::ReversedBits) {
                            out[start..].reverse();
                        }
                        return Ok(None);
                    }
                    (ArrayBody::Rows, [], Contents::Words(words)) => {
                        return Ok(Some((Remainder::of(Remainder::PREFIX, 0), words[0])));
                    }
                    (ArrayBody::Rows, [], Contents::Packed(bytes)) => {
                        return atoms::packed_element(element, bytes, spelling, out).map(|()| None);
                    }
                    _ => out.push(b'(')?,
                }
                dimensions.first().copied().unwrap_or(1)
            }
            View::Bytevector(bytes) if spell::quotes_bytevectors(switches) => {
                return spell::quoted_bytes(bytes, out).map(|()| None);
            }
            _ => {
                spell::bytevector_open(switches, out)?;
                self.store.bulk(word)
            }
        };
        self.open_row(Row { array: word, axis: 0, len, next: 0, first: 0 }, out)?;
        Ok(Some((Remainder::of(Remainder::ROW, 0), Word::NONE)))
    }

    /// An array with no elements takes no memory, however many rows it has.
    fn check_empty_rows(&self, dimensions: &[u64]) -> Result<()> {
        let Some(zero) = dimensions.iter().position(|&len| len == 0) else { return Ok(()) };
        let (limits, most) = (&self.options.limits, self.options.print_length.unwrap_or(u64::MAX));
        let text = dimensions[..zero]
            .iter()
            .try_fold(zero as u64, |text, &len| text.checked_mul(len.min(most)));
        if text.is_none_or(|text| text > limits.get(Limit::WriteExpansion)) {
            return Err(
                limits.passed(Limit::WriteExpansion, format_args!("the count of empty rows"))
            );
        }
        Ok(())
    }

    /// Its parenthesis has been written.
    fn open_row(&mut self, row: Row, out: &Buffer) -> Result<()> {
        let axes_below = parts(self.store, row.array).1.len() - row.axis;
        self.stacks.outline.open(
            if axes_below == 0 { Style::Data } else { Style::Rows { is_table: axes_below == 1 } },
            out.len(),
        )?;
        self.stacks.rows.try_push(row)
    }

    /// Writes on in the innermost array. Gives the next element if that is a datum, no datum if there
    /// is only more to do, and `None` when the array has ended.
    #[inline(never)]
    pub fn next_in_rows(&mut self, out: &mut Buffer) -> Result<Option<Word>> {
        let (store, spelling) = (self.store, Spelling::of(self.store, self.options));
        let (element, inner, contents) =
            parts(store, self.stacks.rows[self.stacks.rows.len() - 1].array);
        let start = out.len();
        for _ in 0..BATCH {
            self.stacks.outline.end_atom(out.len())?;
            let top = self.stacks.rows.len() - 1;
            let row = self.stacks.rows[top];
            if row.next == row.len || self.is_long(row.next, out)? {
                self.close(b')', 1, out)?;
                self.stacks.rows.pop();
                if row.axis == 0 {
                    return Ok(None);
                }
                continue;
            }
            if row.next > 0 {
                self.separate(out)?;
            }
            self.stacks.rows[top].next += 1;
            let place = row.first.wrapping_add(row.next);
            match (inner.get(row.axis), contents) {
                (Some(&len), _) => {
                    out.push(b'(')?;
                    self.open_row(
                        Row {
                            axis: row.axis + 1,
                            len,
                            next: 0,
                            first: place.wrapping_mul(len),
                            ..row
                        },
                        out,
                    )?;
                }
                (None, Contents::Words(words)) => return Ok(Some(words[place as usize])),
                (None, Contents::Packed(bytes)) => {
                    // The elements that follow in the row go in the same step, as far as may be.
                    let shown = row.len.min(self.options.print_length.unwrap_or(u64::MAX));
                    let count = (shown - row.next).min(BATCH as u64);
                    self.stacks.rows[top].next = row.next + count;
                    let elements = bytes[place as usize * element.size()..].chunks(element.size());
                    for (index, bytes) in elements.take(count as usize).enumerate() {
                        if index > 0 {
                            self.stacks.outline.end_atom(out.len())?;
                            self.separate(out)?;
                        }
                        atoms::packed_element(element, bytes, spelling, out)?;
                    }
                    if out.len() - start > BATCH {
                        break;
                    }
                }
            }
        }
        Ok(Some(Word::NONE))
    }
}
