//! Reads a whole input, errors and all, and asserts what must hold of every read.

use ssexp::{Error, ErrorKind, Input, Next, Node, Options, Reader, Result, Store};

/// What one read gave, and where it left the port.
pub type Line = (String, ssexp::Position);

/// Plays a host whose own syntax is a character, and after `(` or `'` a datum too.
pub struct Host<'a, F> {
    pub reader: Reader<'a>,
    pub store: Store,
    pub options: &'a Options,
    /// Called whenever the reader needs input.
    feed: F,
    /// Whether the datum being read has any of the host's syntax.
    took_part: bool,
}

impl<'a, F: FnMut(&mut Input)> Host<'a, F> {
    pub fn new(input: Input<'a>, options: &'a Options, feed: F) -> Self {
        Self { reader: Reader::new(input), store: Store::new(), options, feed, took_part: false }
    }

    fn character(&mut self) -> Result<Option<char>> {
        loop {
            match self.reader.input().read_char()? {
                Next::Item(c) => return Ok(Some(c)),
                Next::NeedInput => (self.feed)(self.reader.input()),
                _ => return Ok(None),
            }
        }
    }

    fn datum(&mut self) -> Result<Option<Node>> {
        let mut awaited = 0;
        loop {
            match self.reader.read(&mut self.store, self.options)? {
                Next::Item(node) if awaited == 0 => return Ok(Some(node)),
                Next::Item(node) => {
                    awaited -= 1;
                    let boxed = self.store.new_box(node).inspect_err(|_| self.reader.abandon())?;
                    self.reader.resume(&mut self.store, Some(boxed))?;
                }
                Next::NeedInput => (self.feed)(self.reader.input()),
                Next::HostSyntax => {
                    self.took_part = true;
                    match self.character().inspect_err(|_| self.reader.abandon())? {
                        Some('(' | '\'') => awaited += 1,
                        Some(';') => self.reader.resume(&mut self.store, None)?,
                        c => self.reader.resume(&mut self.store, c.map(Node::char))?,
                    }
                }
                _ => return Ok(None),
            }
        }
    }

    pub fn transcript(&mut self) -> Vec<Line> {
        let (mut lines, mut kept) = (Vec::<Line>::new(), Vec::new());
        loop {
            let (start, used) =
                (lines.last().map_or(0, |line| line.1.offset), self.store.memory_used());
            self.took_part = false;
            let outcome = self.datum();
            let end = self.reader.input().position();
            let text = match outcome {
                Ok(None) => break,
                Ok(Some(node)) => {
                    kept.push((node, lines.len()));
                    if let Some(span) = self.reader.datum_span() {
                        assert!(start <= span.start.offset && span.start.offset < end.offset);
                        assert_eq!(span.end, end, "a span ends where the port is left");
                    }
                    shown(&self.store, node)
                }
                Err(error) => {
                    check_error(&error);
                    let place = error.position().expect("an error in text has a place");
                    assert!(start <= place.offset && place.offset <= end.offset, "{error:?}");
                    assert!(self.took_part || self.store.memory_used() == used, "{error:?}");
                    format!("error {error:?} at {}", place.offset)
                }
            };
            assert!(end.offset > start, "no progress: {text}");
            lines.push((text, end));
        }
        for (node, index) in kept {
            assert_eq!(shown(&self.store, node), lines[index].0, "a later read changed a datum");
        }
        lines
    }
}

/// The text in the first dialect that can spell it, or else why the default cannot.
fn shown(store: &Store, node: Node) -> String {
    let spell = |dialect| ssexp::format(store, node, Options::new().set_dialect(dialect));
    ssexp::Dialect::all()
        .find_map(|it| spell(it).ok())
        .unwrap_or_else(|| spell(ssexp::Dialect::Default).unwrap_err().to_string())
}

/// A message and its excerpt are each one line that is safe to show on a terminal.
pub fn check_error(error: &Error) {
    assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    assert!(
        !error.message().is_empty() && !error.message().contains(char::is_control),
        "{error:?}"
    );
    if let Some((line, caret)) = error.excerpt() {
        assert!(!line.contains(|c: char| c.is_control() && c != '\t'), "{line:?}");
        assert!(caret <= line.chars().count(), "{line:?} has no column {caret}");
    }
}

pub fn whole<'a>(input: Input<'a>, options: &'a Options) -> Host<'a, impl FnMut(&mut Input)> {
    Host::new(input, options, |_: &mut Input| panic!("this port needs no input"))
}

/// Shows the first line that differs, which is all that matters of two long transcripts.
#[track_caller]
pub fn assert_same(left: &[Line], right: &[Line]) {
    for index in 0..left.len().max(right.len()) {
        assert_eq!(left.get(index), right.get(index), "read {index}");
    }
}
