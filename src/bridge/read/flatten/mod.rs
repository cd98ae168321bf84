//! From a store to a tape, each container after its contents.
//!
//! A shared node is kept under a number, and is a reference from then on. Only a container that is
//! reached from inside itself is made early and filled later. A host cannot make a record without knowing
//! its type, so the first child of such an extension, its *key*, is kept under the next number.
//!
//! Two words stand for the host's own objects. [`Word::NONE`] is a datum that was on the host's stack
//! before the store took over. Such data come first in any walk, in the order in which they lie there,
//! so they need no record. A foreign object is what the host's syntax gave, and its id is the number
//! under which the host keeps it.

mod numbers;
mod unfinished;

use numbers::Numbers;
use unfinished::Unfinished;

use super::super::Positions;
use super::recorder::Tape;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::parse::Parser;
use crate::store::sharing::{Pending, SHARED};
use crate::store::{Marks, Span, Store, View, Word, tag};
use crate::tape::{Flag, NUMBERED, RecordKind, counted, mark_kept};

/// What the host has of a node that has a number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kept {
    /// Nothing yet: the walk is inside it.
    Open,
    /// An empty container, and the walk is inside it.
    OpenAndMade,
    /// An empty container, from a walk that came before the container was finished.
    Unfilled,
    Whole,
}

/// A container that the walk is inside.
#[derive(Clone, Copy)]
struct Visit {
    container: Word,
    /// The container whose child comes next: in a list, one of its pairs.
    parent: Word,
    /// How many children have been begun.
    count: u32,
    number: Option<u32>,
    /// The last cdr of a list has been begun.
    is_dotted: bool,
    /// It is a kept pair that the host makes and fills as one pair, with both its children.
    is_lone_pair: bool,
}

/// What lasts from one walk to the next, for as long as the store's nodes do.
#[derive(Default)]
pub(super) struct Flattener {
    /// By number.
    kept: Vec<Kept>,
    /// The numbers that were given in walks for the host's syntax.
    earlier: Numbers,
    unfinished: Unfinished,
    visits: Vec<Visit>,
    /// The span of each visit, if positions are wanted.
    spans: Vec<Span>,
    pending: Pending,
}

impl Flattener {
    /// The store has been reset.
    pub fn clear(&mut self) {
        self.kept.clear();
        (self.earlier, self.unfinished) = Default::default();
    }

    fn next_number(&mut self, state: Kept) -> Result<u32> {
        self.kept.try_push(state)?;
        counted(self.kept.len() - 1)
    }

    /// Moves the datum on top of the host's stack to where it is kept, and gives a word for it.
    pub fn adopt(&mut self, store: &mut Store, tape: &mut Tape) -> Result<Word> {
        let number = self.next_number(Kept::Whole)?;
        tape.keep(number)?;
        tape.records.push(RecordKind::Drop, 0, 0, 0)?;
        let text = store.add_string(b"")?;
        store.add_foreign(number.into(), &[text], false)
    }

    /// Adds the records that push each of `roots`. `span` gives where each stood. While `parser` has
    /// labels, what it reads later may refer to any of their nodes, so then all are kept.
    pub fn run(
        &mut self,
        store: &Store,
        parser: &Parser,
        roots: &[Word],
        span: impl Fn(usize) -> Span,
        positions: Positions,
        tape: &mut Tape,
    ) -> Result<()> {
        let keeps_all = parser.has_labels() && !parser.frames.is_empty();
        let mut marks = (store.may_share() && !keeps_all).then(|| store.marks()).transpose()?;
        if let Some(marks) = &mut marks {
            let mut all = roots.iter().chain(&self.unfinished.words).copied();
            mark_kept(store, &mut all, marks, &mut self.pending)?;
        }
        self.visits.clear();
        self.spans.clear();
        let mut walk = Flattening { state: self, store, parser, marks, keeps_all, positions, tape };
        roots.iter().enumerate().try_for_each(|(index, &root)| walk.datum(root, span(index)))?;
        if parser.frames.is_empty() && !walk.state.unfinished.words.is_empty() {
            walk.finish_all()?;
        }
        Ok(())
    }
}

struct Flattening<'a> {
    state: &'a mut Flattener,
    store: &'a Store,
    parser: &'a Parser,
    marks: Option<Marks<'a>>,
    keeps_all: bool,
    positions: Positions,
    tape: &'a mut Tape,
}

/// Whether a node is to be kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keeping {
    No,
    Wanted,
    Under(u32),
}

impl Flattening<'_> {
    fn datum(&mut self, root: Word, span: Span) -> Result<()> {
        self.begin(root, span)?;
        while let Some(&visit) = self.state.visits.last() {
            match self.next_slot(visit) {
                Some((parent, index)) => {
                    if let Some(marks) = &self.marks {
                        marks.expect_after(self.store, parent, index);
                    }
                    if let Some(number) =
                        visit.number.filter(|_| index == 1 && self.has_key(parent))
                    {
                        self.finish(Some(number + 1), Span::default())?;
                    }
                    let child = self.store.children(parent)[index];
                    self.begin(child, self.span(parent, index).unwrap_or_default())?;
                }
                None => self.end(visit)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn span(&self, parent: Word, index: usize) -> Option<Span> {
        if self.positions == Positions::None { None } else { self.store.slot_span(parent, index) }
    }

    #[inline(always)]
    fn keeping(&self, word: Word) -> Keeping {
        if !word.may_have_identity() {
            return Keeping::No;
        }
        if let Some(number) = self.state.earlier.find(self.store, word) {
            return Keeping::Under(number);
        }
        match self.marks.as_ref().map(|marks| marks.get(word)) {
            None if self.keeps_all => Keeping::Wanted,
            Some(SHARED) => Keeping::Wanted,
            Some(mark @ NUMBERED..) => Keeping::Under(mark - NUMBERED),
            _ => Keeping::No,
        }
    }

    #[inline(always)]
    fn has_key(&self, word: Word) -> bool {
        word.tag() == tag::OBJECT
            && matches!(self.store.view(word), View::Extension(which, _) if which.has_key())
    }

    /// Gives `word` the next number, and its key the one after.
    fn number(&mut self, word: Word) -> Result<u32> {
        let number = self.state.next_number(Kept::Open)?;
        if self.has_key(word) {
            self.state.next_number(Kept::Open)?;
        }
        if let Some(marks) = &mut self.marks {
            marks.set(word, NUMBERED + number);
        } else {
            self.state.earlier.add(self.store, word, number)?;
        }
        Ok(number)
    }

    /// The length of the list that `pair` starts, if the host has it as one object: it is proper, and
    /// no later pair is kept. The walk ends, since some pair of each cycle is kept.
    #[inline(never)]
    fn indexed_length(&self, mut pair: Word) -> Option<usize> {
        if !self.tape.has_indexed_lists {
            return None;
        }
        let mut length = 1;
        loop {
            pair = self.store.pair(pair)[1];
            if !pair.is_pair() || self.keeping(pair) != Keeping::No {
                return (pair == Word::NIL).then_some(length);
            }
            length += 1;
        }
    }

    /// Moves the innermost visit on to its next child. A list is a run of pairs, up to one that is kept
    /// or has a position of its own. A kept pair is a run by itself, unless it starts an indexed list.
    #[inline(always)]
    fn next_slot(&mut self, mut visit: Visit) -> Option<(Word, usize)> {
        let mut index = visit.count as usize;
        if !visit.parent.is_pair() {
            self.store.children(visit.parent).get(index)?;
        } else if index > 0 {
            let cdr = self.store.pair(visit.parent)[1];
            // With indexed lists, only the dot tells a lone pair from a list of one element.
            let is_apart = match self.tape.has_indexed_lists {
                true => visit.is_lone_pair,
                false => self.span(visit.parent, 1).is_some(),
            };
            if visit.is_dotted || cdr == Word::NIL && !is_apart {
                return None;
            }
            visit.is_dotted = !cdr.is_pair()
                || visit.is_lone_pair
                || self.keeping(cdr) != Keeping::No
                || is_apart;
            (visit.parent, index) = if visit.is_dotted { (visit.parent, 1) } else { (cdr, 0) };
        }
        visit.count += 1;
        *self.state.visits.last_mut()? = visit;
        Some((visit.parent, index))
    }

    /// Pushes an atom or a reference, or else starts a visit.
    #[inline(always)]
    fn begin(&mut self, word: Word, span: Span) -> Result<()> {
        if word == Word::NONE {
            return Ok(());
        }
        let is_unfinished = self.keeps_all && self.parser.is_unfinished(self.store, word);
        if is_unfinished && !word.is_pair() {
            return self.push_placeholder(word, span);
        }
        let number = match self.keeping(word) {
            Keeping::No => None,
            Keeping::Wanted => Some(self.number(word)?),
            Keeping::Under(number) => match self.state.kept[number as usize] {
                Kept::Unfilled if !is_unfinished => {
                    self.state.kept[number as usize] = Kept::OpenAndMade;
                    Some(number)
                }
                Kept::Open => return self.make_early(word, number, Kept::OpenAndMade, span),
                _ => {
                    self.tape.refer(number)?;
                    return self.locate(span);
                }
            },
        };
        if let Some(number) = number.filter(|_| is_unfinished) {
            return self.push_unfinished_list(word, number, span);
        }
        if word.is_pair() || word.tag() == tag::VECTOR || !self.atom(word)? {
            if self.positions != Positions::None {
                self.state.spans.try_push(span)?;
            }
            let is_lone_pair = number.is_some_and(|number| {
                let is_made = self.state.kept[number as usize] == Kept::OpenAndMade;
                word.is_pair() && (is_made || self.indexed_length(word).is_none())
            });
            return self.state.visits.try_push(Visit {
                container: word,
                parent: word,
                count: 0,
                number,
                is_dotted: false,
                is_lone_pair,
            });
        }
        self.finish(number, span)
    }

    /// Pushes `word` if it has no children to visit, and says whether it did. It calls itself only for
    /// the parts of a number, so at most twice over.
    fn atom(&mut self, word: Word) -> Result<bool> {
        let view = self.store.view(word);
        let mut parts = |kind, parts: [Word; 2]| {
            parts.into_iter().try_for_each(|part| self.atom(part).map(drop))?;
            self.tape.records.push(kind, 0, 0, 0)
        };
        match view {
            View::Ratio(both) => parts(RecordKind::Ratio, both)?,
            View::Complex(both) => parts(RecordKind::Complex, both)?,
            View::Symbol(name) | View::Keyword(name) => self.tape.name(word.tag(), name)?,
            View::Foreign(own) => self.tape.refer(own.id as u32)?,
            View::Pair(_)
            | View::Vector(_)
            | View::Box(_)
            | View::Array(_)
            | View::Extension(..) => return Ok(false),
            atom => self.tape.records.atom(atom, 0)?,
        }
        Ok(true)
    }

    /// The record of a container that has `count` children, or if it is a list, pairs.
    #[inline(always)]
    fn container(&mut self, word: Word, flags: u16, count: u32, span: Span) -> Result<()> {
        let line = if self.positions == Positions::Lines { span.start.line as i64 } else { 0 };
        let kind = match word.tag() {
            tag::PAIR if flags == Flag::Dotted as u16 => return self.tape.list(count, true, line),
            tag::PAIR => RecordKind::List,
            tag::VECTOR => RecordKind::Vector,
            _ => match self.store.view(word) {
                View::Array(array) => return self.tape.records.array(array, flags).map(drop),
                View::Extension(which, _) => {
                    if flags == 0 {
                        self.list(count)?;
                    }
                    return self.tape.records.push(
                        RecordKind::Extension,
                        flags,
                        count,
                        which as i64,
                    );
                }
                _ => RecordKind::Box,
            },
        };
        self.tape.records.push(kind, flags, count, line)
    }

    /// Makes a list of the top `count` data.
    fn list(&mut self, count: u32) -> Result<()> {
        self.tape.records.push(
            if count == 0 { RecordKind::Nil } else { RecordKind::List },
            0,
            count,
            0,
        )
    }

    /// Pushes an empty container for `word`, which has `number`, and keeps it.
    fn make_early(&mut self, word: Word, number: u32, state: Kept, span: Span) -> Result<()> {
        let (count, is_dotted) = if word.is_pair() {
            // What is unfinished may yet turn out to be any kind of list.
            let length = (state != Kept::Unfilled).then(|| self.indexed_length(word)).flatten();
            (length.unwrap_or(1), length.is_none() && self.tape.has_indexed_lists)
        } else {
            (self.store.children(word).len(), false)
        };
        if let View::Extension(which, _) = self.store.view(word) {
            let has_key = which.has_key() && self.state.kept[number as usize + 1] == Kept::Whole;
            if has_key {
                self.tape.refer(number + 1)?;
            }
            self.list(has_key.into())?;
        }
        let flags = Flag::Empty as u16 | Flag::Dotted.when(is_dotted);
        self.container(word, flags, counted(count)?, Span::default())?;
        self.state.kept[number as usize] = state;
        self.tape.keep(number)?;
        self.locate(span)
    }

    /// Ends the innermost visit, whose children have all been pushed.
    #[inline(always)]
    fn end(&mut self, visit: Visit) -> Result<()> {
        self.state.visits.pop();
        let span = self.state.spans.pop().unwrap_or_default();
        let early = visit.number.filter(|&number| self.state.kept[number as usize] != Kept::Open);
        if let Some(number) = early {
            self.tape.refer(number)?;
        }
        let flags = Flag::Dotted.when(visit.is_dotted) | Flag::Fill.when(early.is_some());
        self.container(visit.container, flags, visit.count - u32::from(visit.is_dotted), span)?;
        self.finish(visit.number, span)
    }

    /// The node on top of the host's stack is whole.
    #[inline(always)]
    fn finish(&mut self, number: Option<u32>, span: Span) -> Result<()> {
        if let Some(number) = number {
            if std::mem::replace(&mut self.state.kept[number as usize], Kept::Whole) == Kept::Open {
                self.tape.keep(number)?;
            }
        }
        self.locate(span)
    }

    #[inline(always)]
    fn locate(&mut self, span: Span) -> Result<()> {
        let is_wanted = self.positions == Positions::Spans && span.start.line != 0;
        if is_wanted { self.tape.span(span) } else { Ok(()) }
    }
}
