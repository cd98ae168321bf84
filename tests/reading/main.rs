//! The reader, through the Rust API.

mod errors;
mod host;
mod labels;
mod large;
mod paused;
mod ports;
mod pushed;
mod spans;
#[path = "../support/mod.rs"]
mod support;

use ssexp::{Input, Next, Node, Options, Reader, Result, Store};

/// A reader with its store and its options.
struct Session<'a> {
    reader: Reader<'a>,
    store: Store,
    options: Options,
}

impl<'a> Session<'a> {
    fn new(input: Input<'a>) -> Self {
        Self { reader: Reader::new(input), store: Store::new(), options: Options::new() }
    }

    fn of(text: &'a str) -> Self {
        Self::new(Input::from_bytes(text.as_bytes()))
    }

    fn read(&mut self) -> Result<Next<Node>> {
        self.reader.read(&mut self.store, &self.options)
    }

    #[track_caller]
    fn node(&mut self) -> Node {
        match self.read() {
            Ok(Next::Item(node)) => node,
            other => panic!("expected a datum, not {other:?}"),
        }
    }

    /// The text of the next datum, or of what came in its place.
    fn next(&mut self) -> String {
        match self.read() {
            Ok(Next::Item(node)) => support::show(&self.store, node),
            Ok(other) => format!("{other:?}"),
            Err(error) => error.to_string(),
        }
    }

    fn push(&mut self, text: &str) -> &mut Self {
        self.reader.input().push(text.as_bytes()).unwrap();
        self
    }

    fn read_char(&mut self) -> Next<char> {
        self.reader.input().read_char().unwrap()
    }
}
