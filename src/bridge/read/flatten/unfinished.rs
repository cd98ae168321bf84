//! What the host's syntax gets for a label whose datum is still being read, and how that is made good when
//! the outermost datum ends.
//!
//! In `#1=(a {b #1#})` it gets the list's first pair, made empty and filled later. In `#1=#(a {b #1#})` no
//! such object can be made, since the length of the vector is not yet known. Nor can one in `#1={b #1#}`,
//! where the host itself has yet to make it. There it gets a *placeholder*: a pair whose car is the *marker*,
//! an object that nothing else holds. In the end its cdr is set to the real object, and the last record tells
//! the host to go through the datum and replace each placeholder by its cdr.

use super::numbers::Numbers;
use super::{Flattening, Kept};
use crate::error::{Result, error};
use crate::fallible::TryGrow;
use crate::store::{Span, Word};
use crate::tape::{Flag, RecordKind};

#[derive(Default)]
pub(super) struct Unfinished {
    /// Each container that the host has had before it was whole.
    pub words: Vec<Word>,
    /// The number of the placeholder, for those of them that have one.
    placeholders: Numbers,
    count: u32,
    marker: Option<u32>,
}

impl Flattening<'_> {
    /// Pushes the empty first pair of an unfinished list, which has `number`.
    pub(super) fn push_unfinished_list(
        &mut self,
        list: Word,
        number: u32,
        span: Span,
    ) -> Result<()> {
        self.state.unfinished.words.try_push(list)?;
        self.make_early(list, number, Kept::Unfilled, span)
    }

    /// Pushes the placeholder for any other unfinished container.
    #[cold]
    pub(super) fn push_placeholder(&mut self, word: Word, span: Span) -> Result<()> {
        if !self.parser.takes_placeholders() {
            return Err(error!(
                Syntax,
                "a label in this syntax stands for something around it that is not a list"
            ));
        }
        if let Some(number) = self.state.unfinished.placeholders.find(self.store, word) {
            self.tape.refer(number)?;
            return self.locate(span);
        }
        match self.state.unfinished.marker {
            Some(marker) => self.tape.refer(marker)?,
            None => {
                self.tape.records.push(RecordKind::Nil, 0, 0, 0)?;
                self.state.unfinished.marker = Some(self.keep_pair_of_top()?);
            }
        }
        let (number, unfinished) = (self.keep_pair_of_top()?, &mut self.state.unfinished);
        unfinished.placeholders.add(self.store, word, number)?;
        unfinished.words.try_push(word)?;
        unfinished.count += 1;
        self.locate(span)
    }

    /// Makes the top datum the car of a new pair, and gives the number that the pair is kept under.
    fn keep_pair_of_top(&mut self) -> Result<u32> {
        let number = self.state.next_number(Kept::Whole)?;
        self.tape.records.push(RecordKind::Nil, 0, 0, 0)?;
        self.tape.records.push(RecordKind::List, Flag::Dotted as u16, 1, 0)?;
        self.tape.keep(number).map(|()| number)
    }

    /// The outermost datum has been pushed. It may reach an unfinished container only through the host's own
    /// objects, as when that was a row of an array, so each of them is flattened here in its own right.
    #[cold]
    pub(super) fn finish_all(&mut self) -> Result<()> {
        let Unfinished { words, placeholders, count, marker } =
            std::mem::take(&mut self.state.unfinished);
        for word in words {
            match marker.zip(placeholders.find(self.store, word)) {
                Some((marker, placeholder)) => {
                    self.tape.refer(marker)?;
                    self.datum(word, Span::default())?;
                    self.tape.refer(placeholder)?;
                    let flags = Flag::Dotted as u16 | Flag::Fill as u16;
                    self.tape.records.push(RecordKind::List, flags, 1, 0)?;
                }
                None => self.datum(word, Span::default())?,
            }
            self.tape.records.push(RecordKind::Drop, 0, 0, 0)?;
        }
        let Some(marker) = marker else { return Ok(()) };
        self.tape.records.push(RecordKind::Placeholders, 0, count, marker.into())
    }
}
