//! Extensions: those that are one token, and those that have data in brackets.

use super::frames::Form;
use super::{Builder, Nodes, Parser, Stack};
use crate::error::{Result, error};
use crate::options::Options;
use crate::scan::{Children, Extent, Text};
use crate::store::Word;
use crate::syntax::Extension;
use crate::syntax::extension::Body;

impl Parser {
    /// Pushes an extension that is the one token at `extent`. Its children stood there too.
    pub(super) fn push_extension(
        &mut self,
        nodes: &mut Nodes,
        which: Extension,
        children: Children,
        text: &[u8],
        extent: Extent,
    ) -> Result<()> {
        let mut string = |text| {
            let Text { bytes, is_ascii, .. } = Text::of(text);
            nodes.store.add_known_string(bytes, is_ascii)
        };
        let (first, second) = match children {
            Children::String => (string(text)?, None),
            Children::Bytes => (nodes.store.add_bytevector(text)?, None),
            Children::StringAnd(flag) => (string(text)?, Some(Word::boolean(flag))),
            Children::TwoStrings(split) => {
                let (first, second) = text.split_at(split as usize);
                (string(first)?, Some(string(second)?))
            }
            Children::Character(c, bits) => (Word::character(c), Word::fixnum(bits.into())),
        };
        for child in [first].into_iter().chain(second) {
            nodes.push(child)?;
            self.frames.note_token(nodes, extent)?;
        }
        nodes.extension(which, 1 + usize::from(second.is_some()), 0)?;
        self.frames.note_token(nodes, extent)
    }

    pub(super) fn open_extension(
        &mut self,
        nodes: &mut Nodes,
        which: Extension,
        close: u8,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        let form = if which.notation().body == Body::Entries { Form::Entries } else { Form::Items };
        self.frames.push(nodes, form, close, start, options)?;
        self.frames.innermost().number = which as u32;
        Ok(())
    }

    /// The top datum, which ends at `end`, is an entry of a table. Puts its key and its value in its place.
    pub(super) fn split_entry(
        &mut self,
        nodes: &mut Nodes,
        end: u64,
        options: &Options,
    ) -> Result<()> {
        let (entry, _) = nodes.pop();
        if !entry.is_pair() || self.is_unfinished(nodes.store, entry) {
            return Err(error!(
                Syntax,
                "an entry of a hash table must be a key, a dot and a value in brackets"
            ));
        }
        for (index, word) in nodes.store.pair(entry).into_iter().enumerate() {
            // A label may stand for the entry any number of times.
            if self.has_labels() {
                self.aside.charge_repeats(nodes.store, word, 1, end, options)?;
            }
            nodes.push(word)?;
            if let Some(span) = nodes.store.slot_span(entry, index) {
                nodes.stack().set_span(span)?;
            }
        }
        Ok(())
    }
}
