//! The private store, which builds from a token that needs one until the parser no longer does.

use super::super::{MemoryLimit, Positions};
use super::flatten::Flattener;
use super::recorder::Tape;
use crate::error::Result;
use crate::parse::{NodeStack, Nodes, Parser};
use crate::port::Places;
use crate::store::{Store, Word};

#[derive(Default)]
pub(super) struct Detour {
    pub is_on: bool,
    positions: Positions,
    store: Store,
    /// While the detour is on, this is the parser's stack, with [`Word::NONE`] for each datum that is
    /// on the host's. Those lie at the bottom, and are left there afterwards, so that the next detour
    /// need not put them all there again.
    stack: NodeStack,
    flattener: Flattener,
}

impl Detour {
    pub fn begin(&mut self, tape: &Tape, positions: Positions, limit: MemoryLimit) -> Result<()> {
        (self.is_on, self.positions) = (true, positions);
        self.store.set_bridge_limit(limit.most);
        self.stack.locations.is_on = positions != Positions::None;
        self.stack.locations.wants_lines = positions == Positions::Lines;
        self.stack.truncate(tape.height);
        (self.stack.words.len()..tape.height).try_for_each(|_| self.stack.words.push(Word::NONE))
    }

    pub fn memory_used(&self) -> usize {
        if self.is_on { self.store.memory_used() + size_of_val(&self.stack.words[..]) } else { 0 }
    }

    pub fn nodes<'a>(&'a mut self, places: &'a mut dyn Places) -> Nodes<'a> {
        Nodes::new(&mut self.store, &mut self.stack, places)
    }

    /// A word for what the host's syntax gave, which is on top of the host's stack.
    pub fn adopt(&mut self, tape: &mut Tape) -> Result<Word> {
        self.flattener.adopt(&mut self.store, tape)
    }

    /// Moves the top datum to the tape.
    pub fn hand_over_top(&mut self, parser: &Parser, tape: &mut Tape) -> Result<()> {
        self.hand_over(self.stack.words.len() - 1, parser, tape)
    }

    /// Moves all that has been built to the tape and ends the detour, unless the parser still needs it.
    pub fn end_if_done(&mut self, parser: &mut Parser, tape: &mut Tape) -> Result<()> {
        if !self.is_on || parser.needs_nodes() {
            return Ok(());
        }
        let first = self.stack.words.iter().rposition(|&word| word == Word::NONE);
        self.hand_over(first.map_or(0, |last| last + 1), parser, tape)?;
        parser.forget_nodes();
        self.drop_nodes();
        Ok(())
    }

    /// Moves the data of the stack from `first` up to the tape.
    fn hand_over(&mut self, first: usize, parser: &Parser, tape: &mut Tape) -> Result<()> {
        let Self { store, stack, flattener, positions, .. } = self;
        let span = |index| stack.locations.span(first + index);
        flattener.run(store, parser, &stack.words[first..], span, *positions, tape)?;
        tape.height = stack.words.len();
        stack.truncate(first);
        Ok(())
    }

    fn drop_nodes(&mut self) {
        self.is_on = false;
        self.store.reset();
        self.flattener.clear();
    }

    /// The outermost datum has ended, or is dropped.
    pub fn clear(&mut self) {
        self.drop_nodes();
        self.stack.clear();
    }
}
