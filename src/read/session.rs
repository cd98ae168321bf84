//! One read from start to end, across the stops for more input and for the host's syntax.

use super::lex::{Lexer, Rules, Token, Window};
use super::parser::{Failure, Parser, Step};
use super::quick;
use crate::error::{Error, ErrorKind, Result, error};
use crate::options::Options;
use crate::port::{Input, Next};
use crate::store::{Checkpoint, Node, Span, Store, Word};
use crate::syntax::{Switch, Switches};

/// What a read keeps between calls. Between data that is only scratch memory.
#[derive(Default)]
pub(crate) struct Session {
    parser: Parser,
    lexer: Lexer,
    pause: Option<Pause>,
    /// What a failure rolls the store back to, unless the host has seen part of the datum.
    undo: Option<Checkpoint>,
}

/// How things stood when a read stopped partway.
struct Pause {
    stamp: u32,
    store: Checkpoint,
    /// The port's cursor, in the decoded stream.
    cursor: u64,
    /// The lexer has seen all that the port holds.
    starved: bool,
}

fn cursor(input: &Input) -> u64 {
    let view = input.window();
    view.base + view.at as u64
}

impl Session {
    pub fn read(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<Next<Node>> {
        input.ensure_open()?;
        match self.pause.take() {
            Some(pause) if self.parser.is_partway() => self.unpause(pause, store, input)?,
            pause => {
                if pause.is_some_and(|pause| pause.cursor != cursor(input)) {
                    self.lexer.reset();
                }
                self.parser.begin(options.spans);
                self.undo = Some(store.checkpoint());
            }
        }
        store.note_lookup();
        match self.run(store, input, options) {
            Ok(Next::Item(word)) => {
                if self.parser.is_partway() {
                    self.pause(store, input, false);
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
                self.pause(store, input, true);
                Ok(Next::NeedInput)
            }
            Ok(Next::HostSyntax) => {
                self.undo = None;
                self.pause(store, input, false);
                input.end_read();
                Ok(Next::HostSyntax)
            }
            Err(Failure { error, at }) => {
                let error = input.place(error, at);
                if let Some(checkpoint) = &self.undo {
                    store.roll_back(checkpoint);
                }
                self.end(input);
                Err(error)
            }
        }
    }

    fn pause(&mut self, store: &Store, input: &mut Input, starved: bool) {
        self.hold(input);
        let cursor = cursor(input);
        self.pause =
            Some(Pause { stamp: store.stamp(), store: store.checkpoint(), cursor, starved });
    }

    #[cold]
    fn unpause(&mut self, pause: Pause, store: &Store, input: &mut Input) -> Result<()> {
        if pause.stamp != store.stamp() {
            self.pause = Some(pause);
            self.abandon(input);
            return Err(wrong_store());
        }
        self.parser.spans.last = None;
        // Whatever else was done to the store meanwhile must outlive a failure.
        if pause.store != store.checkpoint() && self.undo.is_some() {
            self.undo = Some(store.checkpoint());
        }
        if pause.cursor != cursor(input) {
            self.lexer.reset();
        }
        Ok(())
    }

    /// Has the port keep all the text that an error may yet point at. For a large datum the starts of
    /// its open frames will do, and the window then stays small enough for the cache.
    fn hold(&self, input: &mut Input) {
        // The fuzzer's inputs are short.
        const LARGE: usize = if cfg!(fuzzing) { 16 } else { 16 << 10 };
        const MOST_ANCHORS: usize = 64;
        let next = self.lexer.pending_start().unwrap_or_else(|| cursor(input));
        let mut start = self.parser.start().unwrap_or(next);
        let (view, frames) = (input.window(), &self.parser.frames);
        let is_worth_dropping =
            view.at > LARGE.max(view.text.len() / 2 + LARGE / 8) && next - start > LARGE as u64;
        if is_worth_dropping && frames.len() <= MOST_ANCHORS && !self.parser.arrays.has_numerals() {
            // Without memory for anchors, the text is held.
            let waiting =
                input.anchor(frames.iter().map(|frame| frame.start)).unwrap_or(Some(start));
            start = waiting.unwrap_or(next);
        }
        input.hold(Some(start));
    }

    fn end(&mut self, input: &mut Input) {
        self.parser.clear();
        self.lexer.reset();
        self.pause = None;
        input.hold(None);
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
            let switches = switches(input, options);
            let mut step = self.parser.take_supplied(store, input, options)?;
            if step == Step::More && self.lexer.is_idle() && self.parser.may_hurry(options) {
                step = quick::run(&mut self.parser, store, input, switches, options)?;
            }
            if step == Step::More {
                step = self.lex(store, input, switches, options)?;
            }
            match step {
                Step::More => {}
                Step::Datum(word) => {
                    return self.deliver(word, store, input, options).map(Next::Item);
                }
                Step::Discarded => self.discard(store),
                Step::End => return Ok(Next::End),
                Step::HostSyntax => return Ok(Next::HostSyntax),
                Step::NeedInput => {
                    self.hold(input);
                    if !input.fill().map_err(|error| Failure { error, at: cursor(input) })? {
                        return Ok(Next::NeedInput);
                    }
                }
            }
        }
    }

    /// Takes one token from the general lexer.
    #[inline(never)]
    fn lex(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        switches: Switches,
        options: &Options,
    ) -> Result<Step, Failure> {
        let view = input.window();
        let window = Window { text: view.text, base: view.base, at: view.at, ended: view.ended };
        let Options { limits, host_syntax, host_first, .. } = options;
        let rules = Rules { switches, limits, host_syntax: *host_syntax, host_first: *host_first };
        let step = match self.lexer.next(&window, &rules) {
            Ok(lexeme) => {
                input.set_at(lexeme.end);
                if let Token::FoldCase(on) = lexeme.token {
                    input.fold_case = Some(on);
                }
                input.is_r6rs |= lexeme.token == Token::R6rs;
                self.parser.accept(&lexeme, &self.lexer, store, input, options)
            }
            Err(fault) => {
                input.set_at(fault.resume);
                Err(Failure { error: fault.error, at: fault.at })
            }
        };
        step.map_err(|failure| self.unless_cut_short(failure, input))
    }

    /// A bad token that the input ends in may be the start of a good one, as `1/0` is of `1/05`.
    /// Inside a bracket, what is certain is that the bracket is not closed.
    #[cold]
    fn unless_cut_short(&self, failure: Failure, input: &mut Input) -> Failure {
        use ErrorKind::{Encoding, Incomplete, Syntax};
        if self.lexer.met_end()
            && matches!(failure.error.kind(), Syntax | Encoding | Incomplete)
            && let Some(unclosed) = self.parser.unclosed_bracket()
        {
            input.set_at(input.window().text.len());
            return unclosed;
        }
        failure
    }

    /// A datum that is commented out at the top is a datum of its own, with its own labels.
    fn discard(&mut self, store: &mut Store) {
        self.parser.forget_datum();
        if let Some(checkpoint) = &self.undo {
            store.roll_back(checkpoint);
        }
    }

    #[inline(always)]
    fn deliver(
        &mut self,
        word: Word,
        store: &mut Store,
        input: &Input,
        options: &Options,
    ) -> Result<Word, Failure> {
        if options.frozen || self.parser.spans.are_on() {
            self.annotate(word, store, options)
                .map_err(|error| Failure { error, at: cursor(input) })?;
        }
        if !self.parser.is_partway() {
            self.parser.forget_datum();
        }
        Ok(word)
    }

    /// Neither spans nor freezing can be rolled back, so nothing may fail once either is done.
    #[inline(never)]
    fn annotate(&mut self, word: Word, store: &mut Store, options: &Options) -> Result<()> {
        store.reserve_spans(self.parser.spans.slots.len())?;
        // A datum for the host's handler may hold a container that is still being filled.
        if options.frozen && !self.parser.is_partway() {
            store.freeze_graph(word)?;
        }
        store.add_spans(&self.parser.spans.slots);
        self.parser.spans.slots.clear();
        Ok(())
    }

    pub fn resume(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        datum: Option<Node>,
    ) -> Result<()> {
        input.ensure_open()?;
        match &self.pause {
            Some(pause) if self.parser.awaits_host() && pause.stamp == store.stamp() => {}
            Some(_) if self.parser.awaits_host() => {
                return Err(wrong_store());
            }
            _ => return Err(error!(Port, "the reader is not waiting for the host's syntax")),
        }
        let word = datum.map(|node| store.adopt(node)).transpose()?;
        self.lexer.reset();
        self.parser.supply(word, cursor(input));
        Ok(())
    }

    pub fn abandon(&mut self, input: &mut Input) {
        if self.pause.as_ref().is_some_and(|pause| pause.starved) {
            input.set_at(input.window().text.len());
        }
        self.end(input);
    }

    pub fn is_partway(&self) -> bool {
        self.parser.is_partway() || self.lexer.pending_start().is_some()
    }

    pub fn span(&self) -> Option<Span> {
        self.parser.spans.last
    }

    /// Reads the one datum of `text`. The session is only scratch memory.
    pub fn read_only_datum(
        &mut self,
        store: &mut Store,
        text: &[u8],
        options: &Options,
    ) -> Result<Node> {
        let input = &mut Input::from_bytes(text);
        self.parser.expansion = Default::default();
        let before = store.checkpoint();
        let node = match self.read(store, input, options)? {
            Next::Item(node) => Ok(node),
            Next::End => Err(error!(Incomplete, "the text holds no datum")),
            _ => Err(needs_port()),
        };
        let node = node.map_err(|error| input.place(error, cursor(input)));
        let node = node.and_then(|node| self.expect_end(store, input, options).map(|()| node));
        if node.is_err() {
            self.end(input);
            store.roll_back_annotated(&before);
        }
        node
    }

    /// Checks that only white space and comments are left.
    fn expect_end(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<()> {
        let view = input.window();
        if view.ended && view.at == view.text.len() {
            return Ok(());
        }
        self.parser.wants_nothing = true;
        let outcome = self.read(store, input, options);
        self.parser.wants_nothing = false;
        match outcome? {
            Next::End => Ok(()),
            _ => Err(input.place(needs_port(), cursor(input))),
        }
    }
}

fn needs_port() -> Error {
    error!(Syntax, "the host's own # syntax can only be read from a port")
}

fn wrong_store() -> Error {
    error!(Port, "the datum being read was begun in another store, or before a reset")
}

fn switches(input: &Input, options: &Options) -> Switches {
    let switches = options.switches;
    let switches = if input.is_r6rs { switches.after_r6rs_directive() } else { switches };
    input.fold_case.map_or(switches, |on| switches.with(Switch::FoldCase, on))
}
