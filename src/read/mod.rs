//! Reading from a port into a store.

mod coding;
mod session;
mod tokens;

use crate::error::Result;
use crate::number;
use crate::options::Options;
use crate::port::{Input, Next};
use crate::store::{Node, Span, Store};

pub(crate) use coding::names_coding;
pub(crate) use session::Session;
pub use tokens::{Token, TokenKind};

/// Reads data from an input port, one after another.
pub struct Reader<'a> {
    input: Input<'a>,
    session: Session,
}

impl<'a> Reader<'a> {
    /// A reader of `input`.
    #[inline(never)]
    pub fn new(input: Input<'a>) -> Self {
        Self { input, session: Session::default() }
    }

    /// The port, to push input to it or to read characters from it.
    pub fn input(&mut self) -> &mut Input<'a> {
        &mut self.input
    }

    pub(crate) fn is_open(&self) -> bool {
        self.input.is_open()
    }

    /// Reads the next datum into `store`, and leaves the port just past it.
    ///
    /// After [`Next::NeedInput`] the same call goes on with the same datum. After
    /// [`Next::HostSyntax`] the port is just past the `#`: read characters, and data with this call,
    /// and then call [`Self::resume`].
    ///
    /// On an error the datum is dropped, the store is as it was, and the port is just past the
    /// offending token. [`Self::recover`] skips the rest of the datum.
    #[inline]
    pub fn read(&mut self, store: &mut Store, options: &Options) -> Result<Next<Node>> {
        self.session.read(store, &mut self.input, options)
    }

    /// Skips the rest of the datum that the last read failed or stopped in, so that no part of it is
    /// taken for a datum. More faults in it are passed over. With no such datum, this does nothing.
    ///
    /// It gives `Next::Item(())` when it is done. After [`Next::NeedInput`], either this call or
    /// [`Self::read`] goes on skipping.
    pub fn recover(&mut self, options: &Options) -> Result<Next<()>> {
        self.session.recover(&mut self.input, options)
    }

    /// Reads the next token. Every byte of the input is in one, white space, comments and bad text
    /// too, and any chunking gives the same tokens. No datum may be partly read.
    ///
    /// ```
    /// use ssexp::{Input, Next, Options, Reader, TokenKind::*};
    ///
    /// let (mut reader, mut kinds) = (Reader::new(Input::from_bytes(b"(f \"cut")), Vec::new());
    /// while let Next::Item(token) = reader.read_token(&Options::new())? {
    ///     kinds.push((token.kind, token.span.start.column));
    /// }
    /// assert_eq!(kinds, [(Open, 1), (Symbol, 2), (Space, 3), (Incomplete, 4)]);
    /// # Ok::<(), ssexp::Error>(())
    /// ```
    pub fn read_token(&mut self, options: &Options) -> Result<Next<Token<'_>>> {
        self.session.read_token(&mut self.input, options)
    }

    /// Ends the host's syntax: it stands for `datum`, or with `None` for nothing, as a comment does.
    /// The next [`Self::read`] goes on with the datum around it.
    pub fn resume(&mut self, store: &mut Store, datum: Option<Node>) -> Result<()> {
        self.session.resume(store, &mut self.input, datum)
    }

    /// Drops a datum that is partly read, with the input that it has seen.
    pub fn abandon(&mut self) {
        self.session.abandon(&mut self.input);
    }

    /// Whether a datum or a block comment has begun and not ended, which tells a REPL which prompt
    /// to show after [`Next::NeedInput`].
    pub fn is_partway(&self) -> bool {
        self.session.is_partway()
    }

    /// Where the last datum stood, if it was read with spans on.
    pub fn datum_span(&self) -> Option<Span> {
        self.session.span()
    }
}

/// Reads the one datum that `text` holds. No datum, or more than one, is an error.
pub fn parse(store: &mut Store, text: impl AsRef<[u8]>, options: &Options) -> Result<Node> {
    Session::default().read_only_datum(store, text.as_ref(), options)
}

/// Scheme's `string->number`, except that text that is not a number is an error. `radix` is from 2 to
/// 36, and a prefix in the text overrides it.
pub fn parse_number(
    store: &mut Store,
    text: impl AsRef<[u8]>,
    radix: u32,
    options: &Options,
) -> Result<Node> {
    let switches = options.switches();
    let number = number::parse_alone(text.as_ref(), radix, switches.grammar(), &options.limits)?;
    let number = switches.narrow(number)?;
    store.all_or_nothing(|store| store.add_number(&number)).map(|word| store.node(word))
}
