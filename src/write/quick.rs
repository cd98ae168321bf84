//! The printer's quick route, for lists, vectors and everyday atoms when no option concerns them.
//!
//! It takes the same steps on the same stack as the printer does, but into room that is already
//! there. It stops before any step that is more than that, and the printer takes the step.

use super::atoms::{self, ROOM};
use super::printer::{Cursor, Remainder};
use super::sharing::{Label, Sharing};
use crate::buffer::Buffer;
use crate::number::{format_f64, format_i64};
use crate::simd::{self, Kernel, Lanes};
use crate::store::{Store, Word, tag};

pub(super) struct Quick<'a, 's> {
    pub store: &'a Store,
    pub sharing: &'a mut Sharing<'s>,
    pub remainders: &'a mut Vec<Remainder>,
    pub cursor: &'a mut Cursor,
    pub out: &'a mut Buffer,
    pub pause_at: usize,
    pub bare_mask: u8,
    pub first_label: u32,
}

impl Quick<'_, '_> {
    /// `LABELS` says whether any node has a label, so that a tree pays nothing for them.
    #[inline]
    pub fn dispatch<const LABELS: bool>(self) {
        simd::dispatch(Steps::<LABELS>(self));
    }
}

struct Steps<'a, 's, const LABELS: bool>(Quick<'a, 's>);

impl<const LABELS: bool> Kernel for Steps<'_, '_, LABELS> {
    type Output = ();

    #[inline(always)]
    fn run(self, lanes: impl Lanes) {
        let Quick { store, sharing, remainders, cursor, out, pause_at, bare_mask, first_label } =
            self.0;
        let start = out.len();
        let end = out.with_room().len().min(pause_at.saturating_add(2 * ROOM)).max(start);
        let free = &mut out.with_room()[start..end];
        let left = steps::<LABELS>(
            lanes,
            store,
            sharing,
            remainders,
            cursor,
            free,
            bare_mask,
            first_label,
        );
        out.set_len(end - left);
    }
}

/// Gives how much of `free` is left.
#[inline(always)]
#[expect(clippy::too_many_arguments, reason = "separate references are known not to overlap")]
fn steps<const LABELS: bool>(
    lanes: impl Lanes,
    store: &Store,
    sharing: &mut Sharing,
    remainders: &mut Vec<Remainder>,
    cursor: &mut Cursor,
    mut free: &mut [u8],
    bare_mask: u8,
    first_label: u32,
) -> usize {
    let Cursor { mut remainder, mut word } = *cursor;
    let number = |place: u32| i64::from(first_label) + i64::from(place);
    macro_rules! advance {
        ($count:expr) => {{
            let count = $count;
            free = &mut std::mem::take(&mut free)[count..];
        }};
    }
    macro_rules! pair {
        ($word:expr) => {{
            if LABELS && let Some(marks) = sharing.marks() {
                marks.expect_after_pair(store, $word);
            }
            store.pair($word)
        }};
    }
    macro_rules! slot {
        ($index:expr) => {{
            if LABELS && let Some(marks) = sharing.marks() {
                marks.expect_after_slot(store, $index as usize);
            }
            store.slot($index)
        }};
    }
    'walk: loop {
        'datum: {
            let Some(mut room) = free.first_chunk_mut::<ROOM>() else { break 'walk };
            let mut labelled = 0;
            if LABELS && word.may_have_identity() {
                match sharing.peek(word) {
                    Label::None => {}
                    Label::Refer(place) => {
                        break 'datum advance!(atoms::label(number(place), b'#', room));
                    }
                    Label::Define(_)
                        if !word.is_pair() || remainders.len() == remainders.capacity() =>
                    {
                        break 'walk;
                    }
                    Label::Define(place) => {
                        labelled = atoms::label(number(place), b'=', room);
                        let Some(after) = free[labelled..].first_chunk_mut() else { break 'walk };
                        room = after;
                        sharing.label(word);
                    }
                }
            }
            match word.tag() {
                tag::SYMBOL => {
                    let Some(len) = atoms::bare_symbol(store, word, bare_mask, room) else {
                        break 'walk;
                    };
                    advance!(len);
                }
                tag::PAIR if remainders.len() < remainders.capacity() => {
                    room[0] = b'(';
                    advance!(labelled + 1);
                    remainders.push(remainder);
                    let [car, rest] = pair!(word);
                    (remainder, word) = (Remainder::list(rest), car);
                    continue 'walk;
                }
                tag::VECTOR if remainders.len() < remainders.capacity() => {
                    let run = store.vector(word);
                    room[..3].copy_from_slice(b"#()");
                    if run.len == 0 {
                        break 'datum advance!(3);
                    }
                    advance!(2);
                    remainders.push(remainder);
                    (remainder, word) =
                        (Remainder::vector(run.start + 1, run.start + run.len), slot!(run.start));
                    continue 'walk;
                }
                tag::FIXNUM => advance!(format_i64(word.fixnum_value(), room)),
                tag::FLONUM if store.flonum(word).is_finite() => {
                    advance!(format_f64(store.flonum(word), room))
                }
                tag::BOOLEAN | tag::NIL => {
                    room[..2].copy_from_slice(atoms::two_letters(word));
                    advance!(2);
                }
                tag::STRING => {
                    room[0] = b'"';
                    let (len, text) = store.string_onward(word);
                    let (taken, written) = atoms::copy_text(lanes, text, &mut free[1..]);
                    let Some(quote) = free.get_mut(1 + written).filter(|_| taken == len) else {
                        break 'walk;
                    };
                    *quote = b'"';
                    advance!(written + 2);
                }
                _ if word == Word::NONE => {}
                _ => break 'walk,
            }
        }
        word = Word::NONE;
        loop {
            let Some(room) = free.first_chunk_mut::<4>() else { break 'walk };
            let rest = remainder.rest;
            if rest.is_pair() {
                match if LABELS { sharing.peek(rest) } else { Label::None } {
                    Label::None => {
                        room[0] = b' ';
                        advance!(1);
                        [word, remainder.rest] = pair!(rest);
                        continue 'walk;
                    }
                    Label::Define(_) => break 'walk,
                    Label::Refer(_) => {}
                }
            } else if rest.tag() == Remainder::VECTOR && rest.index() < remainder.end() {
                room[0] = b' ';
                advance!(1);
                (word, remainder.rest) =
                    (slot!(rest.index() as u32), Word::new(Remainder::VECTOR, rest.index() + 1));
                continue 'walk;
            } else if rest.tag() == Remainder::VECTOR
                || rest == Word::NIL && (!LABELS || remainder.extra == 0)
            {
                let Some(outer) = remainders.pop() else { break 'walk };
                room[0] = b')';
                advance!(1);
                remainder = outer;
                continue;
            } else if rest.tag() <= Remainder::LAST_TAG || rest == Word::NIL {
                break 'walk;
            }
            *room = *b" .  ";
            advance!(3);
            (word, remainder.rest) = (rest, Word::NIL);
            continue 'walk;
        }
    }
    *cursor = Cursor { remainder, word };
    free.len()
}
