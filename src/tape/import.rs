//! From records, which may hold anything, to a store.

use super::record::{Flag, Met, Record, RecordKind, numbered};
use crate::array::ElementType;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::number::{Number, Real};
use crate::store::{Array, Contents, Store, Word, tag};
use crate::syntax::{Constant, Extension};

/// Where an import stands, and scratch memory that is kept for the next.
#[derive(Default)]
pub(crate) struct Importer {
    /// The datum, once its first record has been taken.
    root: Word,
    /// How many records earlier calls have taken.
    earlier: usize,
    unfilled: Vec<Unfilled>,
    kept: Vec<Word>,
    /// The symbol or keyword for each number of a tape's names, or [`Word::NONE`] if it is not known.
    names: Vec<Word>,
    pieces: Vec<Word>,
    /// Limbs or dimensions, which need no alignment in the data.
    numbers: Vec<u64>,
    /// Each complex number is taken as if it had [`Flag::Mixed`].
    pub keeps_exactness: bool,
}

/// A container that awaits more children. In a list, `container` is one of its pairs.
#[derive(Clone, Copy)]
enum Unfilled {
    /// `left` more children, of which the next goes in slot `index` of `container`.
    Counted { container: Word, index: u32, left: usize, is_dotted: bool },
    /// A tape's list, which goes on until its closing record.
    Open { pair: Word, has_car: bool, keeps_pairs: bool },
    /// Only the closing record is to come.
    Closing,
}

/// The tag and the name that a number stands for on a tape.
pub(crate) type NameOf<'a> = &'a dyn Fn(i64) -> Option<(u8, &'a [u8])>;

impl Importer {
    /// The datum that is all of `records`, which are in the grammar of an export. A failure adds nothing to
    /// the store.
    pub fn run(&mut self, store: &mut Store, records: &[Record], data: &[u8]) -> Result<Word> {
        self.begin();
        store.note_lookup();
        store.all_or_nothing(|store| {
            let mut import = Import::new(self, store, records, data, None);
            import.whole_datum().map_err(|error| match import.next {
                0 => error,
                next => error.in_record(next - 1),
            })
        })
    }

    /// The first datum of the `records` of a write, and how many of them it took.
    pub fn run_first<'a>(
        &mut self,
        store: &mut Store,
        records: &[Record],
        data: &[u8],
        name_of: NameOf<'a>,
    ) -> Result<(Word, usize)> {
        self.begin();
        let mut import = Import::new(self, store, records, data, Some(name_of));
        import.graph().map(|root| (root, import.next))
    }

    /// Starts a datum for [`Self::feed`].
    pub fn begin(&mut self) {
        (self.root, self.earlier) = (Word::NONE, 0);
        self.unfilled.clear();
        self.names.clear();
        self.kept.clear();
    }

    /// Takes the next `records` of a write, and gives the datum, which is whole unless `more_follow`. They must
    /// not end after a dot, or among the records of one atom.
    pub fn feed<'a>(
        &mut self,
        store: &mut Store,
        records: &[Record],
        data: &[u8],
        name_of: NameOf<'a>,
        more_follow: bool,
    ) -> Result<Word> {
        let mut import = Import::new(self, store, records, data, Some(name_of));
        import.more_follow = more_follow;
        let root = import.whole_datum();
        self.earlier += records.len();
        root
    }

    /// The numbers of a write's names have been given out anew.
    pub fn forget_names(&mut self) {
        self.names.clear();
    }

    pub fn memory_used(&self) -> usize {
        size_of_val(&self.unfilled[..]) + size_of_val(&self.kept[..])
    }
}

struct Import<'a, 'n> {
    scratch: &'a mut Importer,
    store: &'a mut Store,
    records: &'a [Record],
    data: &'a [u8],
    name_of: Option<NameOf<'n>>,
    known_flags: u16,
    next: usize,
    more_follow: bool,
    /// How many children the containers that were opened here await. Unless more records follow, each needs
    /// one of these, which bounds the counts.
    owed: usize,
}

#[cold]
fn cut_short() -> Error {
    error!(Argument, "the records end before the datum does")
}

#[cold]
fn unexpected(record: Record, wanted: &str) -> Error {
    let Record { kind, flags, .. } = record;
    error!(Argument, "expected {wanted}, not kind {kind} with flags {flags}")
}

impl<'a, 'n> Import<'a, 'n> {
    fn new(
        scratch: &'a mut Importer,
        store: &'a mut Store,
        records: &'a [Record],
        data: &'a [u8],
        name_of: Option<NameOf<'n>>,
    ) -> Self {
        let known_flags = Flag::IMPORTED | if name_of.is_some() { Met::ALL } else { 0 };
        Self {
            scratch,
            store,
            records,
            data,
            name_of,
            known_flags,
            next: 0,
            more_follow: false,
            owed: 0,
        }
    }

    /// [`Self::graph`], which must take all the records.
    fn whole_datum(&mut self) -> Result<Word> {
        let root = self.graph()?;
        if self.next < self.records.len() {
            return Err(error!(Argument, "the datum ends here, but the records go on"));
        }
        Ok(root)
    }

    /// Takes records until the datum ends, or until they do if more follow.
    fn graph(&mut self) -> Result<Word> {
        if self.scratch.root == Word::NONE && !self.must_wait() {
            self.scratch.root = self.first_datum()?;
        }
        while let Some((container, index)) = self.next_slot()? {
            let word = self.datum()?;
            self.store.children_mut(container)[index] = word;
        }
        Ok(self.scratch.root)
    }

    #[inline(never)]
    fn first_datum(&mut self) -> Result<Word> {
        self.datum()
    }

    #[inline(always)]
    fn must_wait(&self) -> bool {
        self.next == self.records.len() && self.more_follow
    }

    /// The container and the index that the next datum goes in, unless there is none to take now.
    #[inline(always)]
    fn next_slot(&mut self) -> Result<Option<(Word, usize)>> {
        loop {
            if self.must_wait() {
                return Ok(None);
            }
            let next = self.records.get(self.next);
            let is_next = |kind: RecordKind| next.is_some_and(|record| record.is(kind));
            let Some(unfilled) = self.scratch.unfilled.last_mut() else { return Ok(None) };
            let slot = match unfilled {
                Unfilled::Counted { container, index, left, is_dotted } => {
                    let slot = (*container, *index as usize);
                    (*left, self.owed) = (*left - 1, self.owed.saturating_sub(1));
                    if *left == 0 {
                        self.scratch.unfilled.pop();
                    } else if container.is_pair() && *left > usize::from(*is_dotted) {
                        *container = Word::new(tag::PAIR, container.index() + 1);
                    } else {
                        *index += 1;
                    }
                    slot
                }
                Unfilled::Open { pair, has_car: has_car @ false, .. } => {
                    *has_car = true;
                    (*pair, 0)
                }
                _ if is_next(RecordKind::Close) => {
                    self.next += 1;
                    self.scratch.unfilled.pop();
                    continue;
                }
                Unfilled::Closing => {
                    return Err(unexpected(*self.take()?, "the end of a container"));
                }
                &mut Unfilled::Open { pair, .. } if is_next(RecordKind::Dot) => {
                    (self.next, *unfilled) = (self.next + 1, Unfilled::Closing);
                    (pair, 1)
                }
                Unfilled::Open { pair, keeps_pairs, .. } => {
                    let cdr = self.store.add_pair(Word::FALSE, Word::NIL)?;
                    self.store.children_mut(std::mem::replace(pair, cdr))[1] = cdr;
                    if *keeps_pairs || next.is_some_and(|car| car.was(Met::FirstAsTail)) {
                        self.scratch.kept.try_push(cdr)?;
                    }
                    (cdr, 0)
                }
            };
            return Ok(Some(slot));
        }
    }

    #[inline(always)]
    fn take(&mut self) -> Result<&'a Record> {
        let record = self.records.get(self.next).ok_or_else(cut_short)?;
        self.next += 1;
        if record.flags & !self.known_flags != 0 {
            return Err(error!(Argument, "{} has bits that are no SS_FLAG_", record.flags));
        }
        Ok(record)
    }

    /// Makes a container, once it is known that there are records enough for its `left` children.
    #[inline(always)]
    fn open(
        &mut self,
        left: usize,
        is_dotted: bool,
        make: impl FnOnce(&mut Self) -> Result<Word>,
    ) -> Result<Word> {
        self.owed = self.owed.saturating_add(left);
        if self.owed > self.records.len() - self.next && !self.more_follow {
            return Err(cut_short());
        }
        let container = make(self)?;
        if left > 0 {
            self.scratch.unfilled.try_push(Unfilled::Counted {
                container,
                index: 0,
                left,
                is_dotted,
            })?;
        }
        Ok(container)
    }

    /// The record's `count` items of `size` bytes.
    #[inline(always)]
    fn bytes(&self, record: Record, size: usize) -> Result<&'a [u8]> {
        let (offset, len) = (record.value, (record.count as usize).saturating_mul(size));
        let bytes = record.onward_and_bytes(self.data, size).map(|(_, bytes)| bytes);
        bytes.ok_or_else(|| error!(Range, "{len} bytes at offset {offset} are outside the data"))
    }

    #[inline(always)]
    fn text(&self, record: Record) -> Result<&'a [u8]> {
        self.store.host_text.check(self.bytes(record, 1)?)
    }

    fn load_numbers(&mut self, bytes: &[u8]) -> Result<()> {
        let Ok(whole) = bytemuck::try_cast_slice::<u8, [u8; 8]>(bytes) else {
            return Err(error!(Argument, "{} bytes are not 8 for each dimension", bytes.len()));
        };
        let numbers = &mut self.scratch.numbers;
        numbers.clear();
        numbers.try_reserve(whole.len())?;
        numbers.extend(whole.iter().map(|&bytes| u64::from_ne_bytes(bytes)));
        Ok(())
    }

    #[inline(always)]
    fn datum(&mut self) -> Result<Word> {
        let record = *self.take()?;
        let (count, value) = (record.count as usize, record.value);
        // Most records are these two, and a branch is predicted better than a jump table.
        if record.kind == RecordKind::List as u16 {
            return self.list(record);
        } else if record.kind == RecordKind::Reference as u16 && !record.has(Flag::Keep) {
            return self.reference(value);
        }
        let word = match RecordKind::of(record) {
            Some(RecordKind::Nil) => Word::NIL,
            Some(RecordKind::Integer) => self.store.add_integer(value)?,
            Some(RecordKind::Flonum) => self.store.add_flonum(flonum(record))?,
            Some(RecordKind::String) => self.store.add_string(self.text(record)?)?,
            Some(RecordKind::Symbol) => self.store.intern(tag::SYMBOL, self.text(record)?)?,
            Some(RecordKind::Open) if self.name_of.is_some() => {
                let (pair, keeps_pairs) =
                    (self.store.add_pair(Word::FALSE, Word::NIL)?, record.has(Flag::Keep));
                self.scratch.unfilled.try_push(Unfilled::Open {
                    pair,
                    has_car: false,
                    keeps_pairs,
                })?;
                pair
            }
            Some(RecordKind::Name) => {
                let known = usize::try_from(value).ok().and_then(|at| self.scratch.names.get(at));
                match known {
                    Some(&word) if word != Word::NONE => word,
                    _ => self.new_name(record)?,
                }
            }
            Some(RecordKind::Vector) => {
                if self.name_of.is_some() {
                    self.scratch.unfilled.try_push(Unfilled::Closing)?;
                }
                self.open(count, false, |this| this.store.add_filled_vector(count, Word::FALSE))?
            }
            _ => self.rare(record)?,
        };
        if record.has(Flag::Keep) || record.was(Met::First) {
            self.scratch.kept.try_push(word)?;
        }
        Ok(word)
    }

    /// It is remembered only if that takes no more words than there have been records, so that a small
    /// datum does not pay for all the names of earlier ones.
    #[inline(never)]
    fn new_name(&mut self, record: Record) -> Result<Word> {
        let Some((tag, name)) = self.name_of.and_then(|name_of| name_of(record.value)) else {
            return self.rare(record);
        };
        let (word, number) = (self.store.intern(tag, name)?, record.value as usize);
        if number < self.scratch.earlier + self.next {
            let names = &mut self.scratch.names;
            names.try_resize(names.len().max(number + 1), Word::NONE)?;
            names[number] = word;
        }
        Ok(word)
    }

    #[inline(always)]
    fn reference(&mut self, number: i64) -> Result<Word> {
        let found = usize::try_from(number).ok().and_then(|index| self.scratch.kept.get(index));
        let word = *found.ok_or_else(|| error!(Range, "no object has the number {number} yet"))?;
        if word.may_have_identity() {
            self.store.note_sharing();
        }
        Ok(word)
    }

    #[inline(always)]
    fn list(&mut self, record: Record) -> Result<Word> {
        let (count, is_dotted) = (record.count as usize, record.has(Flag::Dotted));
        if count == 0 {
            return Err(error!(Argument, "a list needs at least one pair"));
        }
        self.open(count.saturating_add(is_dotted.into()), is_dotted, |this| {
            let first = this.store.pair_count();
            for next in 1..=count {
                let cdr = if next < count { Word::new(tag::PAIR, first + next) } else { Word::NIL };
                let pair = this.store.add_pair(Word::FALSE, cdr)?;
                if record.has(Flag::Keep) {
                    this.scratch.kept.try_push(pair)?;
                }
            }
            Ok(Word::new(tag::PAIR, first))
        })
    }

    #[inline(never)]
    fn rare(&mut self, record: Record) -> Result<Word> {
        let value = record.value;
        match RecordKind::of(record) {
            Some(RecordKind::Boolean) if value == 0 || value == 1 => Ok(Word::boolean(value == 1)),
            Some(RecordKind::Boolean) => Err(error!(Range, "a boolean is 0 or 1, not {value}")),
            Some(RecordKind::Char) => {
                let code = u32::try_from(value).unwrap_or(u32::MAX);
                let surrogate = || self.store.host_text.surrogate(code).map(Word::surrogate);
                (char::from_u32(code).map(Word::character).or_else(surrogate))
                    .ok_or_else(|| error!(Range, "{value:#x} is not a Unicode scalar value"))
            }
            Some(RecordKind::Constant) => {
                numbered(Constant::all(), value, "SS_CONSTANT_").map(Word::constant)
            }
            Some(RecordKind::Keyword) => self.store.intern(tag::KEYWORD, self.text(record)?),
            Some(RecordKind::Bytevector) => self.store.add_bytevector(self.bytes(record, 1)?),
            Some(RecordKind::Bignum) => {
                self.load_numbers(self.bytes(record, size_of::<u64>())?)?;
                self.store.add_limbs(record.has(Flag::Negative), &self.scratch.numbers)
            }
            Some(RecordKind::Ratio) => self.ratio().and_then(|ratio| self.store.add_real(&ratio)),
            Some(RecordKind::Complex) => {
                let (real, imaginary) = (self.real(true)?, self.real(true)?);
                let number = match record.has(Flag::Mixed) || self.scratch.keeps_exactness {
                    true => Number::of_parts(real, imaginary),
                    false => Number::complex(real, imaginary)?,
                };
                self.store.add_number(&number)
            }
            Some(RecordKind::Box) => self.open(1, false, |this| this.store.add_box(Word::FALSE)),
            Some(RecordKind::Array) => self.array(record),
            Some(RecordKind::Foreign) => self.foreign(record),
            Some(RecordKind::Extension) => {
                let (which, count) =
                    (numbered(Extension::all(), value, "SS_EXTENSION_")?, record.count as usize);
                self.open(count, false, |this| this.store.add_blank_extension(which, count))
            }
            _ => Err(unexpected(record, "a datum")),
        }
    }

    fn ratio(&mut self) -> Result<Real> {
        Real::ratio(self.real(false)?, self.real(false)?)
    }

    /// A part of a number: an integer, or with `any` any real number.
    fn real(&mut self, any: bool) -> Result<Real> {
        let record = *self.take()?;
        match RecordKind::of(record).filter(|_| !record.has(Flag::Keep)) {
            Some(RecordKind::Integer) => Ok(Real::Small(record.value)),
            Some(RecordKind::Bignum) => {
                self.load_numbers(self.bytes(record, size_of::<u64>())?)?;
                Real::from_limbs(record.has(Flag::Negative), &self.scratch.numbers)
            }
            Some(RecordKind::Flonum) if any => Ok(Real::Float(flonum(record))),
            Some(RecordKind::Ratio) if any => self.ratio(),
            _ => Err(unexpected(record, if any { "a real number" } else { "an integer" })),
        }
    }

    fn part(&mut self) -> Result<Record> {
        let record = *self.take()?;
        let is_part = record.kind == RecordKind::Part as u16 && !record.has(Flag::Keep);
        if is_part { Ok(record) } else { Err(unexpected(record, "a part")) }
    }

    fn array(&mut self, record: Record) -> Result<Word> {
        let element = numbered(ElementType::all(), record.value, "SS_ELEMENT_")?;
        let shape = self.part()?;
        self.load_numbers(self.bytes(shape, 1)?)?;
        let count = self.store.checked_count(element, &self.scratch.numbers)?;
        if count != record.count as usize {
            return Err(error!(Range, "the shape has {count} elements, not {}", record.count));
        }
        if element == ElementType::Any {
            return self.open(count, false, |this| {
                this.store.add_filled_array(element, &this.scratch.numbers, Word::FALSE)
            });
        }
        let packed = self.part()?;
        let contents = Contents::Packed(self.bytes(packed, 1)?);
        self.store.add_array(Array { element, dimensions: &self.scratch.numbers, contents })
    }

    fn foreign(&mut self, record: Record) -> Result<Word> {
        self.scratch.pieces.clear();
        for _ in 0..=record.count {
            let piece = self.part()?;
            let piece = self.store.add_string(self.text(piece)?)?;
            self.scratch.pieces.try_push(piece)?;
        }
        let (id, readable) = (record.value as u64, record.has(Flag::Readable));
        self.open(record.count as usize, false, |this| {
            this.store.add_foreign(id, &this.scratch.pieces, readable)
        })
    }
}

fn flonum(record: Record) -> f64 {
    f64::from_bits(record.value as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the store may share after importing a list of a kept object and a reference to it.
    fn may_share_after(kind: RecordKind) -> bool {
        let record = |kind, flags, count, value| Record { kind: kind as u16, flags, count, value };
        let keep = Flag::Keep as u16;
        let records = [
            record(RecordKind::List, keep, 2, 0),
            record(kind, keep, 1, 0),
            record(RecordKind::Reference, 0, 0, 2),
        ];
        let mut store = Store::new();
        Importer::default().run(&mut store, &records, b"a").unwrap();
        store.may_share()
    }

    #[test]
    fn a_tree_with_a_repeated_symbol_is_still_written_in_one_pass() {
        assert!(!may_share_after(RecordKind::Symbol));
        assert!(may_share_after(RecordKind::String));
    }
}
