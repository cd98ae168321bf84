//! Finds the nodes that need a label, and numbers them as they are printed.

use super::unfolding::{self, weight};
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::limit::{EXPANSION_FACTOR, Limit};
use crate::options::{Labels, Options};
use crate::store::sharing::{Pending, SEEN, SHARED};
use crate::store::{Marks, Store, Word};

// A node's mark is 0 until a walk meets it, and then moves only along these arrows:
//
//   in a trial            0 -> SEEN
//   all labels            0 -> SEEN -> WANTED, when it is met again
//   labels on cycles      0 -> OPEN -> SEEN when it is left, or WANTED if it is met while open
//   within print limits   as above with CANDIDATE for WANTED, or all still 0; then in the dry run
//                         0 or CANDIDATE -> MET -> WANTED, and SEEN stays as it is
//
// When the printer defines a label, WANTED becomes WANTED plus the label's place, counted from 1. So
// a mark of WANTED or more means "labelled", and the states must stay below it.

/// The walk is inside the node.
const OPEN: u32 = SEEN + 1;
/// It closes a cycle, but the print limits may hide that.
const CANDIDATE: u32 = SEEN + 2;
/// The dry run has shown it once.
const MET: u32 = SEEN + 3;
/// It needs a label, and has none yet.
const WANTED: u32 = SHARED;

/// What to write for a node. The numbers count from 0.
pub(crate) enum Label {
    None,
    Define(u32),
    Refer(u32),
}

/// What the printer is doing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    /// It is known which nodes need a label.
    Final,
    /// It is only finding out which nodes it meets twice.
    DryRun,
    /// It writes the datum as a tree, for as long as it meets no node twice.
    Trial,
    /// It has met one twice, and what it wrote is of no use.
    FailedTrial,
}

pub(super) struct Sharing<'a> {
    /// `None` if no node needs a label.
    marks: Option<Marks<'a>>,
    count: u32,
    pass: Pass,
    /// How many objects may be written, if some are written more than once within print limits.
    pub budget: Option<u64>,
}

/// [`Sharing`] with no borrow of the store, which keeps the marks meanwhile.
pub(super) struct PausedSharing {
    floor: Option<u32>,
    count: u32,
    budget: Option<u64>,
}

#[cold]
pub(crate) fn needs_labels() -> Error {
    error!(Cycle, "the datum has a cycle, which cannot be written without labels")
}

impl<'a> Sharing<'a> {
    /// The printer must be in its final pass.
    pub fn pause(self) -> PausedSharing {
        PausedSharing {
            floor: self.marks.as_ref().map(Marks::floor),
            count: self.count,
            budget: self.budget,
        }
    }

    pub fn resume(store: &'a Store, PausedSharing { floor, count, budget }: PausedSharing) -> Self {
        Self {
            marks: floor.map(|floor| store.earlier_marks(floor)),
            count,
            pass: Pass::Final,
            budget,
        }
    }

    #[inline]
    pub fn none() -> Self {
        Self { marks: None, count: 0, pass: Pass::Final, budget: None }
    }

    /// For a trial, or for a dry run that finds every node that is shown twice within the print limits.
    #[inline]
    pub fn unknown(store: &'a Store, pass: Pass) -> Result<Self> {
        Ok(Self { marks: Some(store.marks()?), pass, ..Self::none() })
    }

    pub fn after_dry_run(self, budget: Option<u64>) -> Self {
        Self { pass: Pass::Final, budget, ..self }
    }

    /// Every node that is reached twice.
    pub fn all(store: &'a Store, root: Word, pending: &mut Pending) -> Result<Self> {
        let mut marks = store.marks()?;
        let any =
            store.mark_shared([root], &mut marks, pending, |word| store.has_identity(word))?;
        Ok(Self { marks: any.then_some(marks), ..Self::none() })
    }

    /// Every node that is reached from inside itself. That breaks each cycle. Within print limits
    /// the result is a dry run for those nodes.
    pub fn cycles(
        store: &'a Store,
        root: Word,
        options: &Options,
        pending: &mut Pending,
    ) -> Result<Self> {
        let mut marks = store.marks()?;
        let (mut objects, mut weights, mut is_cyclic, mut repeats) = (0u64, 0u64, false, 0u32);
        let mut count =
            |word| (objects, weights) = (objects + 1, weights.saturating_add(weight(store, word)));
        let mut next = Some(root);
        pending.clear();
        loop {
            match next {
                Some(word) if !store.has_identity(word) => count(word),
                Some(word) if marks.get(word) == 0 => {
                    count(word);
                    marks.set(word, OPEN);
                    pending.try_push((word, 0))?;
                }
                Some(word) => {
                    count(Word::NIL);
                    repeats = repeats.saturating_add(1);
                    if marks.get(word) == OPEN {
                        marks.set(word, if options.is_cut() { CANDIDATE } else { WANTED });
                        is_cyclic = true;
                    }
                }
                None => {
                    if let Some((word, _)) =
                        pending.pop().filter(|&(word, _)| marks.get(word) == OPEN)
                    {
                        marks.set(word, SEEN);
                    }
                }
            }
            let Some((word, index)) = pending.last_mut() else { break };
            next = store.children(*word).get(*index as usize).copied();
            *index += 1;
        }
        let has_labels = options.labels != Labels::None;
        if is_cyclic
            && !has_labels
            && (options.print_depth.is_none() || options.print_length.is_none())
        {
            return Err(needs_labels());
        }
        let budget = options
            .limits
            .get(Limit::WriteExpansion)
            .saturating_add(objects.saturating_mul(EXPANSION_FACTOR))
            .saturating_add(weights);
        // Each repeat at most doubles the output. Within print limits the printer counts what it shows.
        if !options.is_cut() && weights.saturating_mul(2u64.saturating_pow(repeats)) > budget {
            let is_labelled = |word| marks.get(word) == WANTED;
            if unfolding::size(store, root, is_labelled, pending)? > budget {
                return Err(unfolding::too_much(options));
            }
        }
        Ok(Self {
            marks: (is_cyclic && has_labels).then_some(marks),
            pass: if is_cyclic && has_labels && options.is_cut() {
                Pass::DryRun
            } else {
                Pass::Final
            },
            budget: (repeats > 0 && options.is_cut()).then_some(budget),
            ..Self::none()
        })
    }

    /// Whether any node may get a label. None does in a trial.
    #[inline]
    pub fn has_labels(&self) -> bool {
        self.marks.is_some() && matches!(self.pass, Pass::Final | Pass::DryRun)
    }

    #[inline(always)]
    pub fn marks(&self) -> Option<&Marks<'a>> {
        self.marks.as_ref()
    }

    #[inline(always)]
    pub fn pass(&self) -> Pass {
        self.pass
    }

    /// The trial has come to `word`, which has identity. Says whether it may go on.
    #[inline(always)]
    pub fn meet(&mut self, word: Word) -> bool {
        let Some(marks) = self.marks.as_mut().filter(|marks| marks.get(word) == 0) else {
            self.pass = Pass::FailedTrial;
            return false;
        };
        marks.set(word, SEEN);
        marks.expect_later(word);
        true
    }

    /// Whether `word`, which may have identity, has a label or will get one.
    #[inline(always)]
    pub fn is_labelled(&self, word: Word) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.get(word) >= WANTED)
    }

    /// Whether `word`, which may have identity, has been written with a label.
    pub fn has_label(&self, word: Word) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.get(word) > WANTED)
    }

    /// What [`Self::label`] would give.
    #[inline(always)]
    pub fn peek(&self, word: Word) -> Label {
        match self.marks.as_ref().map_or(0, |marks| marks.get(word)) {
            ..WANTED => Label::None,
            WANTED => Label::Define(self.count),
            mark => Label::Refer(mark - WANTED - 1),
        }
    }

    /// What to write for `word`, which may have identity, now that its turn has come.
    #[inline(always)]
    pub fn label(&mut self, word: Word) -> Label {
        let label = self.peek(word);
        if let (Label::Define(_), Some(marks)) = (&label, &mut self.marks) {
            self.count += 1;
            marks.set(word, WANTED + self.count);
        }
        label
    }

    /// [`Self::label`] in a dry run, for a word with identity.
    pub fn label_in_dry_run(&mut self, word: Word) -> Label {
        let Some(marks) = &mut self.marks else { return Label::None };
        match marks.get(word) {
            SEEN => return Label::None,
            0 | CANDIDATE => marks.set(word, MET),
            _ => marks.set(word, WANTED),
        }
        if marks.get(word) == MET { Label::None } else { Label::Refer(0) }
    }
}
