//! A datum that owns its store, and the loop over a reader that gives such data.

use std::fmt;
use std::iter::{self, FusedIterator};

use super::Datum;
use crate::error::{Result, error};
use crate::options::Options;
use crate::port::{Input, Next};
use crate::read::{Reader, Session};
use crate::store::{Node, Span, Store, Word};

/// One datum that has been read, in a store of its own. It is shown as its [`Datum`] is.
pub struct Document {
    store: Store,
    /// It is good in `store`, which is never lent to be changed.
    root: Word,
    span: Option<Span>,
}

impl Document {
    fn new(store: Store, root: Node, span: Option<Span>) -> Result<Self> {
        Ok(Self { root: store.word(root)?, store, span })
    }

    /// Reads the one datum that `text` holds. No datum, or more than one, is an error.
    pub fn parse(text: impl AsRef<[u8]>, options: &Options) -> Result<Self> {
        let (mut store, mut session) = (Store::new(), Session::default());
        let root = session.read_only_datum(&mut store, text.as_ref(), options)?;
        Self::new(store, root, session.span())
    }

    /// The datum, with its span if it was read with spans on.
    pub fn datum(&self) -> Datum<'_> {
        Datum { store: &self.store, word: self.root, span: self.span }
    }

    /// The store and the datum's node, for the calls that change a store.
    pub fn into_parts(self) -> (Store, Node) {
        let root = self.datum().node();
        (self.store, root)
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.datum(), f)
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(&self.datum(), f)
    }
}

impl Reader<'_> {
    /// An iterator over the data that are left. Each has a store of its own, so the loop holds no more
    /// memory than the documents that are kept.
    ///
    /// It ends at the end of the input, or after the first error. To go on from there, call
    /// [`Self::recover`] and then this again. It cannot stop in mid-datum, so where [`Self::read`] would
    /// give [`Next::NeedInput`] or [`Next::HostSyntax`], it gives a `Port` error.
    ///
    /// ```
    /// use ssexp::{Input, Options, Reader};
    ///
    /// let mut reader = Reader::new(Input::from_bytes(b"(move 1 2) (stop)"));
    /// for document in reader.documents(&Options::new()) {
    ///     println!("{} elements", document?.datum().list()?.len());
    /// }
    /// # Ok::<(), ssexp::Error>(())
    /// ```
    pub fn documents(&mut self, options: &Options) -> impl FusedIterator<Item = Result<Document>> {
        let mut unfailed = Some(self);
        let next = move || {
            let reader = unfailed.take()?;
            let document = reader.read_document(options).transpose()?;
            unfailed = document.is_ok().then_some(reader);
            Some(document)
        };
        iter::from_fn(next).fuse()
    }

    fn read_document(&mut self, options: &Options) -> Result<Option<Document>> {
        let mut store = Store::new();
        match self.read(&mut store, options)? {
            Next::Item(root) => Document::new(store, root, self.datum_span()).map(Some),
            Next::End => Ok(None),
            Next::NeedInput => Err(Input::cannot_wait()),
            Next::HostSyntax => {
                let error = error!(Port, "this call cannot stop for the host's own # syntax");
                Err(self.input().blame(error))
            }
        }
    }
}
