//! From a store to records, each container before its contents.

use super::record::{Flag, RecordKind};
use super::records::{Records, counted};
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::store::sharing::{Pending, SEEN, SHARED};
use crate::store::{Marks, Span, Store, View, Word, tag};

/// The last datum exported. It is a copy, so the store may change while the host loops over it.
#[derive(Default)]
pub(crate) struct Export {
    pub records: Records,
    /// One for each record in the layout of `ss_span`, or none.
    pub spans: Vec<[[u64; 3]; 2]>,
    /// How many objects have numbers.
    pub kept: u32,
    /// The most containers that any record is inside.
    pub depth: usize,
    visits: Vec<Visit>,
    pending: Pending,
}

/// A node that the host keeps is marked with its number plus this.
pub(crate) const NUMBERED: u32 = SHARED + 1;

/// Marks the nodes that a host must keep, because more than one slot holds them. Big numbers count too,
/// so that repeating one costs the host no more than it does the store.
#[inline(never)]
pub(crate) fn mark_kept(
    store: &Store,
    roots: &mut dyn Iterator<Item = Word>,
    marks: &mut Marks,
    pending: &mut Pending,
) -> Result<()> {
    store.mark_shared(roots, marks, pending, |_| true).map(drop)
}

/// How far a container has got.
#[derive(Clone, Copy)]
enum Visit {
    /// The car of `pair` is out. The run's `record` counts the pairs as they come, which spares a
    /// walk along the list.
    List { pair: Word, record: usize },
    /// The children from `index` on are to come.
    Children { container: Word, index: usize },
}

/// How many records are made between two calls of `fetch_pairs`.
const STRETCH: usize = 1024;

/// Brings the pairs from `first` on into the cache. The reader makes a list after those inside it, so
/// the walk steps back and forth, and the processor does not fetch ahead by itself.
#[inline(never)]
fn fetch_pairs(store: &Store, first: usize) {
    let lines = (first..store.pair_count()).take(2 * STRETCH).step_by(4);
    let cars = lines.map(|index| store.pair(Word::new(tag::PAIR, index))[0].bits());
    std::hint::black_box(cars.fold(0, |all, car| all | car));
}

impl Export {
    pub fn run(&mut self, store: &Store, root: Word, with_spans: bool) -> Result<()> {
        self.records.clear();
        self.spans.clear();
        self.visits.clear();
        (self.kept, self.depth) = (0, 0);
        let marks = &mut store.marks()?;
        if store.may_share() {
            mark_kept(store, &mut [root].into_iter(), marks, &mut self.pending)?;
        }
        if with_spans {
            self.walk::<true>(store, marks, root)?;
            self.spans.try_resize(self.records.list.len(), [[0; 3]; 2])
        } else {
            self.walk::<false>(store, marks, root)
        }
    }

    fn walk<const SPANS: bool>(
        &mut self,
        store: &Store,
        marks: &mut Marks,
        root: Word,
    ) -> Result<()> {
        let (mut word, mut due) = (root, STRETCH);
        loop {
            if self.records.list.len() >= due && word.is_pair() {
                due = self.records.list.len() + STRETCH;
                fetch_pairs(store, word.index());
            }
            let slot = match self.datum(store, marks, word)? {
                true => Some((word, 0, store.pair(word)[0])),
                false => self.next_slot(store, marks),
            };
            let Some((container, index, child)) = slot else { return Ok(()) };
            if SPANS {
                self.span(store.slot_span(container, index).unwrap_or_default())?;
            }
            word = child;
        }
    }

    /// The next child of the open containers, with its container and its index there.
    #[inline(always)]
    fn next_slot(&mut self, store: &Store, marks: &Marks) -> Option<(Word, usize, Word)> {
        loop {
            let visit = self.visits.last_mut()?;
            match visit {
                Visit::List { pair, record } => {
                    let (last, record) = (*pair, &mut self.records.list[*record]);
                    let cdr = store.pair(last)[1];
                    // A shared pair is a run of its own, so that a host keeps no pair in vain.
                    let is_shared = || record.has(Flag::Keep) || marks.get(cdr) != SEEN;
                    if cdr.is_pair() && !(store.may_share() && is_shared()) {
                        record.count += 1;
                        *pair = cdr;
                        return Some((cdr, 0, store.pair(cdr)[0]));
                    } else if cdr != Word::NIL {
                        record.flags |= Flag::Dotted as u16;
                        *visit = Visit::Children { container: last, index: 2 };
                        return Some((last, 1, cdr));
                    }
                }
                Visit::Children { container, index } => {
                    if let Some(&child) = store.children(*container).get(*index) {
                        *index += 1;
                        return Some((*container, *index - 1, child));
                    }
                }
            }
            self.visits.pop();
        }
    }

    /// Gives the next record its span.
    fn span(&mut self, span: Span) -> Result<()> {
        self.spans.try_resize(self.records.list.len(), [[0; 3]; 2])?;
        self.spans.try_push(span.fields())
    }

    #[inline(always)]
    fn enter(&mut self, visit: Visit) -> Result<()> {
        self.depth = self.depth.max(self.visits.len() + 1);
        self.visits.try_push(visit)
    }

    #[inline(always)]
    fn open(&mut self, container: Word, count: u32) -> Result<()> {
        if count > 0 { self.enter(Visit::Children { container, index: 0 }) } else { Ok(()) }
    }

    /// Gives the records of `word` without its children, and says whether they open a list.
    #[inline(always)]
    fn datum(&mut self, store: &Store, marks: &mut Marks, word: Word) -> Result<bool> {
        let mut flags = 0;
        if Marks::covers(word) && (store.may_share() || !word.may_have_identity()) {
            let mark = marks.get(word);
            if mark >= NUMBERED {
                self.records.push(RecordKind::Reference, 0, 0, (mark - NUMBERED).into())?;
                return Ok(false);
            } else if mark != SEEN {
                marks.set(word, NUMBERED + self.kept);
                self.kept += 1;
                flags = Flag::Keep as u16;
            }
        }
        if word.is_pair() {
            self.enter(Visit::List { pair: word, record: self.records.list.len() })?;
            return self.records.push(RecordKind::List, flags, 1, 0).map(|()| true);
        }
        match word.tag() {
            tag::FIXNUM => self.records.push(RecordKind::Integer, 0, 0, word.fixnum_value())?,
            tag::FLONUM => self.records.flonum(store.flonum(word), 0)?,
            tag::STRING => {
                let flags = flags | Flag::Ascii.when(store.is_ascii(word));
                self.records.bytes(RecordKind::String, flags, store.string(word))?;
            }
            tag::VECTOR => {
                let len = store.vector(word).len;
                self.records.push(RecordKind::Vector, flags, len, 0)?;
                self.open(word, len)?;
            }
            _ => self.rare(store, word, flags)?,
        }
        Ok(false)
    }

    /// It calls itself only for the parts of a number, so at most twice over.
    fn rare(&mut self, store: &Store, word: Word, flags: u16) -> Result<()> {
        let mut parts = |kind, parts: [Word; 2]| {
            let is_mixed = (parts[0].tag() == tag::FLONUM) != (parts[1].tag() == tag::FLONUM);
            self.records.push(kind, flags | Flag::Mixed.when(is_mixed), 0, 0)?;
            parts.into_iter().try_for_each(|part| self.rare(store, part, 0))
        };
        match store.view(word) {
            View::Ratio(both) => parts(RecordKind::Ratio, both),
            View::Complex(both) => parts(RecordKind::Complex, both),
            View::Array(array) => {
                let children = self.records.array(array, flags)?;
                self.open(word, children)
            }
            View::Box(_) => {
                self.records.push(RecordKind::Box, flags, 0, 0)?;
                self.open(word, 1)
            }
            View::Extension(which, children) => {
                let count = counted(children.len())?;
                self.records.push(RecordKind::Extension, flags, count, which as i64)?;
                self.open(word, count)
            }
            View::Foreign(foreign) => {
                let count = counted(foreign.children.len())?;
                let flags = flags | Flag::Readable.when(foreign.readable);
                self.records.push(RecordKind::Foreign, flags, count, foreign.id as i64)?;
                for &piece in foreign.pieces {
                    // One string may be a piece any number of times.
                    store.check_size(self.records.data_len() as u64)?;
                    self.records.bytes(RecordKind::Part, 0, store.string(piece))?;
                }
                self.open(word, count)
            }
            atom => self.records.atom(atom, flags),
        }
    }
}
