//! The store: every node of a graph, as tagged words in flat arenas.
//!
//! Inside the crate a value is a trusted `Word`. The methods in `api` are the public face: they
//! take and give [`Node`] handles, and check each one.

mod api;
mod arrays;
mod bytes;
mod compare;
mod copy;
mod frozen;
mod make;
mod marks;
mod memory;
mod numbers;
mod rows;
pub(crate) mod sharing;
mod spans;
mod spine;
mod strings;
mod symbols;
mod view;
mod word;

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::syntax::{Extension, HostText};
pub use api::{Kind, Node};
pub(crate) use arrays::{Array, Contents, unpack_char};
pub(crate) use make::SHORT_RUN;
pub(crate) use marks::Marks;
pub(crate) use rows::Rows;
pub use spans::Span;
pub(crate) use spine::Spine;
pub(crate) use strings::as_str;
pub(crate) use symbols::{SHORT_NAME, Symbol};
pub(crate) use view::View;
pub(crate) use word::{Word, tag};

/// Consecutive slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub start: u32,
    pub len: u32,
}

impl Run {
    /// The elements of a vector that is still being read: none yet.
    const UNFINISHED: Self = Self { start: u32::MAX, len: 0 };

    #[inline(always)]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// A value of one of the rarer kinds.
#[derive(Clone, Copy)]
enum Object {
    /// An integer too large for a word.
    Integer {
        negative: bool,
        limbs: bytes::Blob,
    },
    Ratio([Word; 2]),
    Complex([Word; 2]),
    Bytevector(bytes::Blob),
    Array(arrays::Header),
    Box(Word),
    Extension(Extension, Run),
    /// Its pieces of text, one more than the children, are in the slots after them.
    Foreign {
        id: u64,
        children: Run,
        readable: bool,
    },
}

/// Owns the nodes of any number of graphs. Memory comes back all at once, on [`Store::reset`].
pub struct Store {
    pairs: Vec<[Word; 2]>,
    vectors: Vec<Run>,
    slots: Vec<Word>,
    flonums: Vec<f64>,
    strings: Vec<strings::Text>,
    symbols: Vec<symbols::Symbol>,
    spellings: Vec<symbols::Spelling>,
    objects: Vec<Object>,
    bytes: bytes::Bytes,
    names: symbols::Names,
    frozen: frozen::Frozen,
    spans: spans::Spans,
    /// Two, since a comparison may have this store on both sides.
    marks: [Cell<marks::Table>; 2],
    /// Tells this store's handles from those of other stores, and from its own before a reset.
    stamp: u32,
    /// Counts the calls that may have handed out a node without making one.
    lookups: u64,
    /// While this is false no word that may have identity is in two slots, so a walk need not look for
    /// sharing. It must change no result, only the time taken.
    may_share: bool,
    memory_limit: u64,
    /// It is a bridge's private store, and the limit is the bridge's.
    is_bridges: bool,
    /// What its strings and names may hold. Only in a bridge's private store is that more than UTF-8, and
    /// such a store is only filled and written: all else relies on text being UTF-8.
    pub(crate) host_text: HostText,
}

/// How full each arena was at some moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Checkpoint {
    lengths: [u32; 7],
    bytes: bytes::Level,
    lookups: u64,
}

/// A stamp has 24 bits and is never zero.
fn next_stamp() -> u32 {
    static COUNTER: AtomicU32 = AtomicU32::new(0);
    COUNTER.fetch_add(1, Ordering::Relaxed) % 0xff_ffff + 1
}

impl Default for Store {
    fn default() -> Self {
        Self::new()
    }
}

impl Store {
    /// An empty store. It allocates nothing until it is used.
    pub fn new() -> Self {
        Self {
            pairs: Vec::new(),
            vectors: Vec::new(),
            slots: Vec::new(),
            flonums: Vec::new(),
            strings: Vec::new(),
            symbols: Vec::new(),
            spellings: Vec::new(),
            objects: Vec::new(),
            bytes: bytes::Bytes::default(),
            names: symbols::Names::new(),
            frozen: frozen::Frozen::default(),
            spans: spans::Spans::default(),
            marks: Default::default(),
            stamp: next_stamp(),
            lookups: 0,
            may_share: false,
            memory_limit: memory::DEFAULT_LIMIT,
            is_bridges: false,
            host_text: HostText::UTF8,
        }
    }

    /// Drops every node and keeps the memory for reuse. Handles from before are refused afterwards.
    pub fn reset(&mut self) {
        self.roll_back(&Checkpoint::default());
        self.frozen.clear();
        self.stamp = next_stamp();
        self.may_share = false;
    }

    pub(crate) fn stamp(&self) -> u32 {
        self.stamp
    }

    pub(crate) fn may_share(&self) -> bool {
        self.may_share
    }

    /// Must be called when a word that may have identity may have got a second parent.
    #[inline]
    pub(crate) fn note_sharing(&mut self) {
        self.may_share = true;
    }

    /// Makes later checkpoints differ from earlier ones, even if no node is made.
    #[inline]
    pub(crate) fn note_lookup(&mut self) {
        self.lookups += 1;
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        let lengths = [
            self.pairs.len() as u32,
            self.vectors.len() as u32,
            self.slots.len() as u32,
            self.flonums.len() as u32,
            self.strings.len() as u32,
            self.symbols.len() as u32,
            self.objects.len() as u32,
        ];
        Checkpoint { lengths, bytes: self.bytes.level, lookups: self.lookups }
    }

    /// Drops the nodes made since `checkpoint`. None of them may have been handed out or frozen,
    /// and no older node may point at one.
    pub(crate) fn roll_back(&mut self, checkpoint: &Checkpoint) {
        let [pairs, vectors, slots, flonums, strings, symbols, objects] =
            checkpoint.lengths.map(|length| length as usize);
        self.pairs.truncate(pairs);
        self.vectors.truncate(vectors);
        self.slots.truncate(slots);
        self.flonums.truncate(flonums);
        self.strings.truncate(strings);
        self.truncate_symbols(symbols);
        self.objects.truncate(objects);
        self.bytes.roll_back(checkpoint.bytes, self.memory_limit);
        if !self.spans.is_empty() {
            self.truncate_spans();
        }
    }

    /// [`Self::roll_back`] for nodes that may be frozen.
    #[cold]
    pub(crate) fn roll_back_frozen(&mut self, checkpoint: &Checkpoint) {
        let [pairs, vectors, _, _, strings, _, objects] =
            checkpoint.lengths.map(|length| length as usize);
        self.roll_back(checkpoint);
        // In the order of their tags.
        self.frozen.truncate([strings, pairs, vectors, objects]);
    }

    /// Runs `make`, and takes back what it made if it fails.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        make: impl FnOnce(&mut Self) -> crate::Result<T>,
    ) -> crate::Result<T> {
        let checkpoint = self.checkpoint();
        make(self).inspect_err(|_| self.roll_back(&checkpoint))
    }
}
