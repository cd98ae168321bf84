//! The fast path of the printer of tapes, for lists, vectors and the commonest atoms. It has no state and no
//! errors: it stops before any record that it cannot write, and `printer` takes that. Each atom is spelled by
//! `write::atoms`.

use super::super::names::Names;
use crate::buffer::Buffer;
use crate::number::format_i64;
use crate::options::Options;
use crate::simd::{Kernel, Lanes, Processor, WIDTH};
use crate::store::{Symbol, Word, tag};
use crate::tape::{Record, RecordKind};
use crate::write::atoms::{self, ROOM, Spelling};

/// Whether it writes as these options ask.
#[inline(always)]
pub(super) fn suits(options: &Options) -> bool {
    !super::needs_store(options) && !options.strict && !options.ascii
}

/// Puts a NUL in the place of the space after a datum, and says whether there was one.
#[inline(always)]
pub(super) fn end_text(out: &mut Buffer) -> bool {
    let Some(last) = out.last_mut() else { return false };
    *last = 0;
    out.set_len(out.len() - 1);
    true
}

pub(super) struct Quick<'a> {
    pub records: &'a [Record],
    pub data: &'a [u8],
    pub names: &'a Names,
    pub spelling: Spelling<'a>,
    pub out: &'a mut Buffer,
    /// It also stops soon after the text is so long.
    pub pause_at: usize,
}

impl Kernel for Quick<'_> {
    /// How many records are left.
    type Output = usize;

    #[inline(always)]
    fn run(mut self, lanes: impl Lanes) -> usize {
        let mut records = self.records;
        while let [record, rest @ ..] = records {
            let (mut rest, written) = (rest, self.out.len());
            if written >= self.pause_at || self.other(lanes, record, &mut rest).is_none() {
                self.out.truncate(written);
                break;
            }
            records = rest;
            self.commonest(&mut records);
        }
        records.len()
    }
}

impl Quick<'_> {
    /// Writes the records from the first on, and gives how many it could.
    #[inline(always)]
    pub fn write(mut self, processor: Processor) -> usize {
        let (count, mut records) = (self.records.len(), self.records);
        if self.lone_atom().is_some() {
            return 1;
        }
        self.commonest(&mut records);
        count - if records.is_empty() { 0 } else { processor.run(Self { records, ..self }) }
    }

    /// Writes the only record, if it is a name or an integer. Much of what an interpreter writes is just that.
    #[inline(always)]
    fn lone_atom(&mut self) -> Option<()> {
        let ([record], start) = (self.records, self.out.len()) else { return None };
        let room = self.out.with_room()[start..].first_chunk_mut::<ROOM>()?;
        let len = if record.is(RecordKind::Name) {
            let entry = self.names.entries().get(usize::try_from(record.value).ok()?)?;
            room[..WIDTH].copy_from_slice(&entry.0);
            entry.bare_len(self.spelling.options.lexicon.bare_mask)?
        } else {
            record.is(RecordKind::Integer).then(|| format_i64(record.value, room))?
        };
        room[len] = b' ';
        self.out.set_len(start + len + 1);
        Some(())
    }

    #[inline(always)]
    fn commonest(&mut self, records: &mut &[Record]) {
        let (mask, start) = (self.spelling.options.lexicon.bare_mask, self.out.len());
        let end = commonest(records, self.names.entries(), mask, self.out.with_room(), start);
        self.out.set_len(end);
    }

    /// Writes any record, and takes any that belong to it from `rest`.
    #[inline(always)]
    fn other(&mut self, lanes: impl Lanes, record: &Record, rest: &mut &[Record]) -> Option<()> {
        let flonum = f64::from_bits(record.value as u64);
        match RecordKind::of(*record)? {
            RecordKind::String => {
                let (onward, text) = record.onward_and_bytes(self.data, 1)?;
                let is_short_ascii = |block: &[u8; WIDTH]| {
                    text.len() < WIDTH
                        && lanes.bits(lanes.load(block)) << (WIDTH - 1 - text.len()) == 0
                };
                if !onward.first_chunk().is_some_and(is_short_ascii) {
                    self.spelling.text.check(text).ok()?;
                }
                atoms::string(lanes, text, onward, self.spelling, self.out)
            }
            RecordKind::Integer => atoms::append(self.out, |room| format_i64(record.value, room)),
            RecordKind::Flonum if atoms::is_everyday(flonum) => {
                let habit = self.spelling.options.lexicon.number_style.habit;
                atoms::append(self.out, |room| habit.format(flonum, room))
            }
            RecordKind::Nil => self.out.extend_inline(atoms::two_letters(Word::NIL)),
            RecordKind::Boolean if matches!(record.value, 0 | 1) => {
                self.out.extend_inline(atoms::two_letters(Word::boolean(record.value == 1)))
            }
            RecordKind::Dot => self.out.push_inline(b'.'),
            RecordKind::Open => return self.out.push_inline(b'(').ok(),
            RecordKind::Vector if record.count > 0 => return self.out.extend_inline(b"#(").ok(),
            RecordKind::Vector => self.out.extend_inline(b"#("),
            RecordKind::Close => {
                *self.out.last_mut()? = b')';
                Ok(())
            }
            kind => {
                let (names, data, spelling) = (self.names, self.data, self.spelling);
                Ok(rare_atom(kind, record, rest, names, data, spelling, self.out)?)
            }
        }
        .and_then(|()| self.out.push_inline(b' '))
        .ok()
    }
}

/// Writes an atom, and takes any records that belong to it from `rest`.
#[inline(never)]
fn rare_atom(
    kind: RecordKind,
    record: &Record,
    rest: &mut &[Record],
    names: &Names,
    data: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Option<()> {
    let text = |record: &Record| spelling.text.check(record.onward_and_bytes(data, 1)?.1).ok();
    match kind {
        RecordKind::Name => {
            let (tag, name) = names.get(record.value)?;
            atoms::name(tag, name, spelling, out)
        }
        RecordKind::Symbol => atoms::name(tag::SYMBOL, text(record)?, spelling, out),
        RecordKind::Char => {
            atoms::character(char::from_u32(record.value.try_into().ok()?)?, spelling, out)
        }
        RecordKind::Foreign if record.count == 0 => {
            out.extend(text(take_first(rest).filter(|part| part.kind == RecordKind::Part as u16)?)?)
        }
        _ => return None,
    }
    .ok()
}

/// Writes the names, parentheses and integers at the start of `records` into `out` from `len` on, while
/// there is room, and takes them off. Gives the new length.
///
/// Names and parentheses come in no order that could be predicted. So a parenthesis has an entry as a
/// name does, and the three share a path that does not branch.
#[inline(always)]
fn commonest(
    records: &mut &[Record],
    names: &[Symbol],
    mask: u8,
    out: &mut [u8],
    mut len: usize,
) -> usize {
    const _: () = assert!(Close as u16 == Open as u16 + 1 && Open as u16 == Name as u16 + 1);
    use RecordKind::{Close, Integer, Name, Open};
    static PARENTHESES: [[Symbol; 1]; 2] = [[Symbol::of_byte(b'(')], [Symbol::of_byte(b')')]];
    let tables = [names, &PARENTHESES[0], &PARENTHESES[1]];
    let (mut rest, Some(last)) = (*records, out.len().checked_sub(ROOM)) else { return len };
    while let [record, others @ ..] = rest {
        let place = usize::from(record.kind).wrapping_sub(Name as usize);
        if let Some(table) = tables.get(place) {
            let (start, opens) = (len.wrapping_sub(place / 2), place % 2);
            let index = usize::try_from(record.value as u64).unwrap_or(usize::MAX);
            let Some(entry) = table.get(index).filter(|_| start <= last) else {
                break;
            };
            let Some(bare) = entry.bare_len(mask) else { break };
            let room = &mut out[start..][..ROOM];
            room[..WIDTH].copy_from_slice(&entry.0);
            room[bare] = b' ';
            len = start + bare + 1 - opens;
        } else if record.kind == Integer as u16 {
            let Some(room) = out.get_mut(len..).and_then(<[u8]>::first_chunk_mut::<ROOM>) else {
                break;
            };
            let digits = format_i64(record.value, room);
            room[digits] = b' ';
            len += digits + 1;
        } else {
            break;
        }
        rest = others;
    }
    *records = rest;
    len
}

#[inline(always)]
fn take_first<'a>(records: &mut &'a [Record]) -> Option<&'a Record> {
    let (first, rest) = records.split_first()?;
    *records = rest;
    Some(first)
}
