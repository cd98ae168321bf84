//! Borrowed data and documents.

mod documents;
mod lists;
mod lookup;
mod places;
mod show;
#[path = "../support/mod.rs"]
mod support;
mod values;

use ssexp::{Datum, Dialect, Document, Options, Result};

/// The one datum in `text`, with spans.
#[track_caller]
fn document(text: &str) -> Document {
    document_in(Dialect::Default, text)
}

#[track_caller]
fn document_in(dialect: Dialect, text: &str) -> Document {
    Document::parse(text, Options::new().set_dialect(dialect).set_spans(true)).unwrap()
}

/// Gives `look` the datum on the left of each row, and expects the right: what it gives, or its error.
#[track_caller]
fn check(table: &str, look: impl Fn(Datum) -> Result<String>) {
    for (text, wanted) in support::rows(table) {
        let found = look(document(text).datum()).unwrap_or_else(|error| format!("{error:?}"));
        assert_eq!(found, wanted, "{text}");
    }
}
