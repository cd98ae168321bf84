//! One read from start to end, across the stops for more input and for the host's syntax.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::coding;
use super::tokens::Tokens;
use crate::error::{Error, Result, error};
use crate::options::Options;
use crate::parse::{At, Failure, NodeStack, Nodes, Step, TextParser, Unread};
use crate::port::{Input, Next};
use crate::scan::{ChangedLexicon, Directives, HostRules, Rules};
use crate::store::{Checkpoint, Node, Span, Store, Word};

mod checking;
mod scanning;

/// What the reads of one port keep between calls.
#[derive(Default)]
pub(crate) struct Session {
    /// Its count of expansion is for the whole port, or many small data could each claim the full
    /// allowance.
    text: TextParser,
    stack: NodeStack,
    directives: Directives,
    changed: ChangedLexicon,
    pause: Option<Pause>,
    /// What a failure rolls the store back to, unless the host has seen part of the datum.
    undo: Option<Checkpoint>,
    /// What the host's syntax stands for, and where it ends, until the next read takes it.
    supplied: Option<(Option<Word>, u64)>,
    /// The span of the last datum that a read returned.
    span: Option<Span>,
    /// What is left of the datum that the last read failed in.
    broken: Unread,
    /// A bracket was open when the last check of a datum failed.
    had_bracket: bool,
    tokens: Tokens,
}

/// How things stood when a read stopped partway. The caller may do anything before it goes on, so the
/// next read compares. Another stamp means that the datum's nodes are gone, another checkpoint that
/// the store has nodes which a failure must not drop, and another cursor that a token which was cut
/// short is no longer next.
#[derive(Default)]
struct Pause {
    stamp: u32,
    store: Checkpoint,
    /// The port's cursor, in the decoded stream.
    cursor: u64,
}

impl Session {
    pub fn read(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Next<Node>> {
        input.ensure_open()?;
        (self.span, self.broken) = Default::default();
        if let Some(pause) = self.pause.take() {
            self.unpause(pause, store, input)?;
        }
        if !self.is_in_datum() {
            self.text.parser.frames.set_spans(options.spans);
            self.stack.locations.is_on = options.spans;
            self.undo = Some(store.checkpoint());
        }
        store.note_lookup();
        let start = input.cursor();
        let outcome = catch_unwind(AssertUnwindSafe(|| self.run(store, input, options)));
        match outcome.unwrap_or_else(|panic| self.after_panic(panic, start, store, input)) {
            Ok(Next::Item(word)) => {
                input.note_datum(self.text.parser.aside.datum_start);
                if self.is_in_datum() {
                    self.pause(store, input);
                } else {
                    input.hold(None);
                }
                input.end_read();
                Ok(Next::Item(store.node(word)))
            }
            Ok(Next::End) => {
                self.end(input);
                Ok(Next::End)
            }
            Ok(Next::NeedInput) => {
                self.pause(store, input);
                input.set_seen(true);
                Ok(Next::NeedInput)
            }
            Ok(Next::HostSyntax) => {
                self.undo = None;
                self.pause(store, input);
                input.end_read();
                Ok(Next::HostSyntax)
            }
            Err(Failure { error, at }) => {
                let error = input.place(error, at);
                if let Some(checkpoint) = &self.undo {
                    store.roll_back(checkpoint);
                }
                self.broken = self.text.unread();
                self.end(input);
                Err(error)
            }
        }
    }

    #[inline(always)]
    fn is_in_datum(&self) -> bool {
        !self.text.parser.frames.is_empty()
    }

    fn pause(&mut self, store: &Store, input: &mut Input) {
        self.hold(input);
        let cursor = input.cursor();
        self.pause = Some(Pause { stamp: store.stamp(), store: store.checkpoint(), cursor });
    }

    #[cold]
    fn unpause(&mut self, pause: Pause, store: &Store, input: &mut Input) -> Result<()> {
        if self.is_in_datum() && pause.stamp != store.stamp() {
            self.abandon(input);
            return Err(wrong_store());
        }
        if pause.store != store.checkpoint() && self.undo.is_some() {
            self.undo = Some(store.checkpoint());
        }
        self.catch_up(pause, input);
        Ok(())
    }

    /// Tells the scanner of any characters that have been read since the pause.
    fn catch_up(&mut self, pause: Pause, input: &mut Input) {
        if pause.cursor != input.cursor() {
            let window = input.window();
            self.text.scanner.pass_over(&window.text[window.index_of(pause.cursor)..input.at()]);
        }
        input.set_seen(false);
    }

    /// Drops the datum, as any failure does, and moves the cursor if it is still at `start`, so that a
    /// caller who reads on does not meet the same panic for ever.
    #[cold]
    #[inline(never)]
    fn after_panic(
        &mut self,
        panic: Box<dyn Any + Send>,
        start: u64,
        store: &mut Store,
        input: &mut Input,
    ) -> ! {
        if let Some(checkpoint) = &self.undo {
            store.roll_back_frozen(checkpoint);
        }
        let expansion = self.text.parser.aside.expansion;
        *self = Self { directives: self.directives, ..Self::default() };
        self.text.parser.aside.expansion = expansion;
        input.set_at(input.window().index_of(start + 1).max(input.at()));
        self.end(input);
        resume_unwind(panic)
    }

    /// Has the port keep all the text that an error may yet point at. For a large datum, anchors at
    /// the starts of its open forms will do, and the window then stays small enough for the cache.
    fn hold(&self, input: &mut Input) {
        // The fuzzer's inputs are short.
        const LARGE: usize = if cfg!(fuzzing) { 16 } else { 16 << 10 };
        const MOST_ANCHORS: usize = 64;
        let next = self.text.scanner.pending_start().unwrap_or(input.cursor());
        let starts = self.text.parser.frames.starts();
        let mut start = starts.clone().next().unwrap_or(next);
        let is_worth_dropping = input.at() > LARGE.max(input.window().text.len() / 2 + LARGE / 8)
            && next - start > LARGE as u64;
        if is_worth_dropping && starts.len() <= MOST_ANCHORS {
            // Without memory for anchors, the text is held.
            start = input.anchor(starts).unwrap_or(Some(start)).unwrap_or(next);
        }
        input.hold(Some(start));
    }

    fn end(&mut self, input: &mut Input) {
        self.text.clear();
        self.stack.clear();
        (self.pause, self.supplied) = (None, None);
        input.hold(None);
        input.set_seen(false);
        input.end_read();
    }

    #[inline(always)]
    fn run(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Next<Word>, Failure> {
        loop {
            match self.parse(store, input, options)? {
                Step::More | Step::Yield | Step::NeedsNodes | Step::Skipped => {}
                Step::Directive(directive) => self.directives.note(directive),
                Step::Datum => {
                    return self.deliver(store, options).map(Next::Item).at(input.cursor());
                }
                Step::Discarded => {
                    self.forget_datum();
                    if let Some(checkpoint) = &self.undo {
                        store.roll_back(checkpoint);
                    }
                }
                Step::End => return Ok(Next::End),
                Step::HostSyntax(_) => return Ok(Next::HostSyntax),
                Step::NeedInput => {
                    if !self.fill(input)? {
                        return Ok(Next::NeedInput);
                    }
                }
            }
        }
    }

    /// Gets more input, and says whether there was any to be had.
    fn fill(&self, input: &mut Input) -> Result<bool, Failure> {
        self.hold(input);
        input.fill().at(input.cursor())
    }

    /// Runs the parser on what the port has at hand.
    #[inline(always)]
    fn parse(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Step, Failure> {
        let directives = self.text.parser.directives(self.directives);
        let rules = Rules::new(options, directives, &HostRules::NONE, &mut self.changed);
        coding::heed(input, &mut self.text.scanner, &rules)?;
        let (window, mut places, at) = input.window_and_places();
        let nodes = &mut Nodes::new(store, &mut self.stack, &mut places);
        if let Some((datum, end)) = self.supplied.take() {
            datum.map_or(Ok(()), |word| nodes.push(word)).at(end)?;
            return self.text.parser.end_host_syntax(nodes, datum.is_some(), end, options);
        }
        self.text.run(nodes, &window, at, &rules)
    }

    #[inline(always)]
    fn forget_datum(&mut self) {
        self.text.parser.forget_datum();
        self.stack.clear();
    }

    #[inline(always)]
    fn deliver(&mut self, store: &mut Store, options: &Options) -> Result<Word> {
        let (word, span) = self.stack.pop();
        if !self.is_in_datum() {
            // A datum for the host's handler is not frozen: it may hold a container that is still being
            // filled. Freezing is not rolled back, so nothing may fail after it.
            if options.frozen {
                store.freeze_graph(word)?;
            }
            self.forget_datum();
        }
        if self.stack.locations.is_on {
            self.span = Some(span);
        }
        Ok(word)
    }

    pub fn resume(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        datum: Option<Node>,
    ) -> Result<()> {
        input.ensure_open()?;
        let awaits_host = self.text.parser.frames.awaits_host() && self.supplied.is_none();
        match &self.pause {
            Some(pause) if awaits_host && pause.stamp == store.stamp() => {}
            Some(_) if awaits_host => {
                return Err(wrong_store());
            }
            _ => return Err(error!(Port, "the reader is not waiting for the host's syntax")),
        }
        let word = datum.map(|node| store.adopt(node)).transpose()?;
        self.text.scanner.reset();
        self.supplied = Some((word, input.cursor()));
        input.set_seen(false);
        Ok(())
    }

    pub fn abandon(&mut self, input: &mut Input) {
        input.set_at(input.used());
        self.broken = Unread::default();
        self.end(input);
    }

    pub fn is_partway(&self) -> bool {
        self.is_in_datum()
            || self.text.scanner.pending_start().is_some()
            || !self.text.skipping.is_empty()
    }

    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// Reads the one datum of `text`. The session is only scratch memory.
    pub fn read_only_datum(
        &mut self,
        store: &mut Store,
        text: &[u8],
        options: &Options,
    ) -> Result<Node> {
        let input = &mut Input::from_bytes(text);
        (self.text.parser.aside.expansion, self.directives) = Default::default();
        let before = store.checkpoint();
        let node = match self.read(store, input, options)? {
            Next::Item(node) => Ok(node),
            Next::End => Err(error!(Incomplete, "the text holds no datum")),
            _ => Err(needs_port()),
        };
        let node = node.map_err(|error| input.place(error, input.cursor()));
        let node = node.and_then(|node| self.expect_end(store, input, options).map(|()| node));
        if node.is_err() {
            self.end(input);
            store.roll_back_frozen(&before);
        }
        node
    }

    /// Checks that only white space and comments are left, and keeps the span of the last datum.
    fn expect_end(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<()> {
        let window = input.window();
        if window.ended && input.at() == window.text.len() {
            return Ok(());
        }
        self.text.parser.wants_nothing = true;
        let span = self.span;
        let outcome = self.read(store, input, options);
        (self.text.parser.wants_nothing, self.span) = (false, span);
        match outcome? {
            Next::End => Ok(()),
            _ => Err(input.place(needs_port(), input.cursor())),
        }
    }
}

fn needs_port() -> Error {
    error!(Syntax, "the host's own # syntax can only be read from a port")
}

fn wrong_store() -> Error {
    error!(Port, "the datum being read was begun in another store, or before a reset")
}
