//! A node together with its store and its place in the text, for Rust code that takes data apart.

mod atoms;
mod document;
mod lists;
mod lookup;
mod show;
mod value;

use std::fmt;

pub use document::Document;
pub use lists::Elements;
pub use value::Value;

use crate::error::{Error, Result};
use crate::store::{Kind, Node, Span, Store, View, Word};

/// A datum, borrowed from its store. It comes from [`Document::datum`] or [`Store::datum`].
///
/// Match on its [`value`](Self::value), or ask for the kind that it must be, as with
/// [`string`](Self::string) and [`list`](Self::list). If it was read with
/// [spans](crate::Options::set_spans) on, the errors of those calls say where it stood.
///
/// `{}` and `{:?}` write it on one line with labels for its shared parts, and `{:#}` and `{:#?}` pretty
/// print it to 80 columns. They use the default dialect, and for what that lacks the notation of a system
/// that has it. They never fail: if there is no notation or no memory, the text is `#<KIND: REASON>`.
/// For text that must read back, use [`format`](crate::format()).
#[derive(Clone, Copy)]
pub struct Datum<'a> {
    store: &'a Store,
    /// It is good in `store`, which cannot change while it is borrowed.
    word: Word,
    /// A span belongs to a slot and not to a value, so it is taken on the way down, by [`Self::child`].
    span: Option<Span>,
}

impl Store {
    /// `node`, to be matched on, looped over or shown.
    ///
    /// The store has the spans of the parts of a datum, but not that of a whole one:
    /// [`Datum::with_span`] supplies it.
    pub fn datum(&self, node: Node) -> Result<Datum<'_>> {
        Ok(Datum { store: self, word: self.word(node)?, span: None })
    }
}

impl<'a> Datum<'a> {
    /// The store that it is in.
    pub fn store(self) -> &'a Store {
        self.store
    }

    /// Its handle, for the methods of [`Store`].
    pub fn node(self) -> Node {
        self.store.node(self.word)
    }

    /// What it is.
    pub fn kind(self) -> Kind {
        self.view().kind()
    }

    /// Where it stood, if it was read with spans on. A part with no text of its own, such as the cdr of
    /// `(a b)`, has the span of the datum that it was reached from.
    pub fn span(self) -> Option<Span> {
        self.span
    }

    /// The same datum with this span, such as that of [`Reader::datum_span`](crate::Reader::datum_span).
    #[must_use]
    pub fn with_span(self, span: Option<Span>) -> Self {
        Self { span, ..self }
    }

    /// A `WrongKind` error at its place, which reads `expected WANTED, not KIND`. It is for the last arm
    /// of a `match`.
    pub fn expected(self, wanted: impl fmt::Display) -> Error {
        self.place(self.store.expected(wanted, self.word))
    }

    fn view(self) -> View<'a> {
        self.store.view(self.word)
    }

    /// `index` is below the count of its children.
    fn child(self, index: usize) -> Self {
        let span = self.store.slot_span(self.word, index).or(self.span);
        Self { word: self.store.children(self.word)[index], span, ..self }
    }

    /// Says that `error` is about this datum.
    fn place(self, error: Error) -> Error {
        error.with_position(self.span.map(|span| span.start))
    }
}
