//! From a store to records, each container before its contents.

use super::Aligned;
use super::record::{Flag, Record, RecordKind};
use crate::error::{Result, error};
use crate::fallible::TryGrow;
use crate::store::{Array, Contents, Marks, Span, Store, View, Word, tag};

/// The marks: met once, met again, and from `NUMBERED` on the number that a node has been given.
const SEEN: u32 = 1;
const SHARED: u32 = 2;
const NUMBERED: u32 = 3;

/// The last datum exported. It is a copy, so the store may change while the host loops over it.
#[derive(Default)]
pub(crate) struct Export {
    pub records: Vec<Record>,
    /// One for each record in the layout of `ss_span`, or none.
    pub spans: Vec<[[u64; 3]; 2]>,
    /// How many objects have numbers.
    pub kept: u32,
    /// The most containers that any record is inside.
    pub depth: usize,
    data: Aligned,
    data_len: usize,
    visits: Vec<Visit>,
    unvisited: Vec<Word>,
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

fn counted(len: usize) -> Result<u32> {
    u32::try_from(len)
        .map_err(|_| error!(Limit, "an object of length {len} is too long for a host"))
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
    pub fn data(&self) -> &[u8] {
        &self.data.bytes()[..self.data_len]
    }

    pub fn run(&mut self, store: &Store, root: Word, with_spans: bool) -> Result<()> {
        self.records.clear();
        self.spans.clear();
        self.visits.clear();
        (self.kept, self.depth, self.data_len) = (0, 0, 0);
        let marks = &mut store.marks()?;
        if store.may_share() {
            self.find_sharing(store, marks, root)?;
        }
        if with_spans {
            self.walk::<true>(store, marks, root)?;
            self.spans.try_resize(self.records.len(), [[0; 3]; 2])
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
            if self.records.len() >= due && word.is_pair() {
                due = self.records.len() + STRETCH;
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

    /// Big numbers count too, so that repeating one costs no more here than it does in the store.
    fn find_sharing(&mut self, store: &Store, marks: &mut Marks, root: Word) -> Result<()> {
        let mut visit = |unvisited: &mut Vec<Word>, word: Word| {
            if !word.may_have_identity() {
                return Ok(());
            }
            let is_new = marks.get(word) == 0;
            marks.set(word, if is_new { SEEN } else { SHARED });
            if is_new && word.is_container() { unvisited.try_push(word) } else { Ok(()) }
        };
        self.unvisited.clear();
        visit(&mut self.unvisited, root)?;
        while let Some(word) = self.unvisited.pop() {
            for &child in store.children(word).iter().rev() {
                visit(&mut self.unvisited, child)?;
            }
        }
        Ok(())
    }

    /// The next child of the open containers, with its container and its index there.
    #[inline(always)]
    fn next_slot(&mut self, store: &Store, marks: &Marks) -> Option<(Word, usize, Word)> {
        loop {
            let visit = self.visits.last_mut()?;
            match visit {
                Visit::List { pair, record } => {
                    let (last, record) = (*pair, &mut self.records[*record]);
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
        self.spans.try_resize(self.records.len(), [[0; 3]; 2])?;
        self.spans.try_push([span.start, span.end].map(|at| [at.offset, at.line, at.column]))
    }

    #[inline(always)]
    fn push(&mut self, kind: RecordKind, flags: u16, count: u32, value: i64) -> Result<()> {
        self.records.try_push(Record { kind: kind as u16, flags, count, value })
    }

    /// Adds `bytes` and a NUL to the data, and gives their offset.
    #[inline(always)]
    fn add_data(&mut self, bytes: &[u8], align: usize) -> Result<i64> {
        let start = self.data_len.next_multiple_of(align);
        let end = start + bytes.len();
        let data = self.data.at_least(end + 1)?;
        data[start..end].copy_from_slice(bytes);
        data[end] = 0;
        self.data_len = end + 1;
        Ok(start as i64)
    }

    #[inline(always)]
    fn bytes(&mut self, kind: RecordKind, flags: u16, bytes: &[u8], align: usize) -> Result<()> {
        let (count, offset) = (counted(bytes.len())?, self.add_data(bytes, align)?);
        self.push(kind, flags, count, offset)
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
                self.push(RecordKind::Reference, 0, 0, (mark - NUMBERED).into())?;
                return Ok(false);
            } else if mark != SEEN {
                marks.set(word, NUMBERED + self.kept);
                self.kept += 1;
                flags = Flag::Keep as u16;
            }
        }
        if word.is_pair() {
            self.enter(Visit::List { pair: word, record: self.records.len() })?;
            return self.push(RecordKind::List, flags, 1, 0).map(|()| true);
        }
        match word.tag() {
            tag::FIXNUM => self.push(RecordKind::Integer, 0, 0, word.fixnum_value())?,
            tag::FLONUM => self.flonum(store.flonum(word), 0)?,
            tag::STRING => {
                let flags = flags | Flag::Ascii.when(store.is_ascii(word));
                self.bytes(RecordKind::String, flags, store.string(word), 1)?;
            }
            tag::VECTOR => {
                let len = store.vector(word).len;
                self.push(RecordKind::Vector, flags, len, 0)?;
                self.open(word, len)?;
            }
            _ => self.rare(store, word, flags)?,
        }
        Ok(false)
    }

    #[inline(always)]
    fn flonum(&mut self, value: f64, flags: u16) -> Result<()> {
        self.push(RecordKind::Flonum, flags, 0, value.to_bits().cast_signed())
    }

    /// It calls itself only for the parts of a number, so at most twice over.
    fn rare(&mut self, store: &Store, word: Word, flags: u16) -> Result<()> {
        let ascii = |name: &[u8]| flags | Flag::Ascii.when(name.is_ascii());
        let mut parts = |kind, parts: [Word; 2]| {
            self.push(kind, flags, 0, 0)?;
            parts.into_iter().try_for_each(|part| self.rare(store, part, 0))
        };
        match store.view(word) {
            View::Ratio(both) => parts(RecordKind::Ratio, both),
            View::Complex(both) => parts(RecordKind::Complex, both),
            View::Nil => self.push(RecordKind::Nil, flags, 0, 0),
            View::Boolean(value) => self.push(RecordKind::Boolean, flags, 0, value.into()),
            View::Character(c) => self.push(RecordKind::Char, flags, 0, u32::from(c).into()),
            View::Constant(which) => self.push(RecordKind::Constant, flags, 0, which as i64),
            View::Fixnum(value) => self.push(RecordKind::Integer, flags, 0, value),
            View::Flonum(value) => self.flonum(value, flags),
            View::Bignum { negative, limbs } => self.bignum(negative, limbs, flags),
            View::Symbol(name) => self.bytes(RecordKind::Symbol, ascii(name), name, 1),
            View::Keyword(name) => self.bytes(RecordKind::Keyword, ascii(name), name, 1),
            View::Bytevector(bytes) => self.bytes(RecordKind::Bytevector, flags, bytes, 1),
            View::Array(array) => self.array(word, array, flags),
            View::Box(_) => {
                self.push(RecordKind::Box, flags, 0, 0)?;
                self.open(word, 1)
            }
            View::Foreign(foreign) => {
                let count = counted(foreign.children.len())?;
                let flags = flags | Flag::Readable.when(foreign.readable);
                self.push(RecordKind::Foreign, flags, count, foreign.id.cast_signed())?;
                for &piece in foreign.pieces {
                    // One string may be a piece any number of times.
                    store.check_size(self.data_len)?;
                    self.bytes(RecordKind::Part, 0, store.string(piece), 1)?;
                }
                self.open(word, count)
            }
            View::String(_) | View::Pair(_) | View::Vector(_) => {
                unreachable!("these have tags of their own")
            }
        }
    }

    fn bignum(&mut self, negative: bool, limbs: &[u64], flags: u16) -> Result<()> {
        if let [limb] = *limbs
            && let Ok(value) = i64::try_from(i128::from(limb) * if negative { -1 } else { 1 })
        {
            return self.push(RecordKind::Integer, flags, 0, value);
        }
        let offset = self.add_data(bytemuck::cast_slice(limbs), Aligned::ALIGN)?;
        let flags = flags | Flag::Negative.when(negative);
        self.push(RecordKind::Bignum, flags, counted(limbs.len())?, offset)
    }

    fn array(&mut self, word: Word, array: Array, flags: u16) -> Result<()> {
        let count = counted(match array.contents {
            Contents::Words(words) => words.len(),
            Contents::Packed(bytes) => bytes.len() / array.element.size(),
        })?;
        self.push(RecordKind::Array, flags, count, array.element as i64)?;
        self.bytes(RecordKind::Part, 0, bytemuck::cast_slice(array.dimensions), Aligned::ALIGN)?;
        match array.contents {
            Contents::Words(_) => self.open(word, count),
            Contents::Packed(bytes) => self.bytes(RecordKind::Part, 0, bytes, Aligned::ALIGN),
        }
    }
}
