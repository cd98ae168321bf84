//! The printer's quick route, for lists, vectors and everyday atoms when no option changes their text.
//!
//! It takes the same steps on the same stack as the printer does, but into room that is already
//! there. It stops before any step that is more than that, and the printer takes the step.

use super::abbreviations::{may_be_abbreviated, may_be_unquoted};
use super::atoms::{self, PlainString, ROOM, is_everyday};
use super::outline::{Outline, Style};
use super::printer::{Remainder, WalkPoint};
use super::sharing::{Label, Pass, Sharing};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::number::{Habit, format_i64};
use crate::simd::{self, Kernel, Lanes, prefetch};
use crate::store::{Store, Word, tag};

/// How far on the room for output is asked for.
const OUTPUT_AHEAD: usize = 512;

/// What the quick route needs of the options.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub bare_mask: u8,
    pub first_label: u32,
    pub abbreviates: bool,
    pub habit: Habit,
}

pub(super) struct Quick<'a, 's> {
    pub store: &'a Store,
    pub sharing: &'a mut Sharing<'s>,
    pub remainders: &'a mut Buffer<Remainder>,
    pub outline: &'a mut Outline,
    pub point: &'a mut WalkPoint,
    pub out: &'a mut Buffer,
    pub pause_at: usize,
    pub settings: Settings,
}

impl Quick<'_, '_> {
    #[inline]
    pub fn run(self) -> Result<()> {
        if self.sharing.pass() == Pass::Trial {
            simd::dispatch(Steps::<TRIAL>(self))
        } else if self.settings.abbreviates || self.outline.is_on() {
            simd::dispatch(Steps::<STYLED>(self))
        } else if self.sharing.has_labels() {
            simd::dispatch(Steps::<LABELLED>(self))
        } else {
            simd::dispatch(Steps::<TREE>(self))
        }
    }
}

// The route is compiled once for each kind of datum, so that none pays for what the others need.
const TREE: u8 = 0;
/// It is written as a tree, and checked to be one.
const TRIAL: u8 = 1;
const LABELLED: u8 = 2;
/// It may have labels, abbreviations and an outline.
const STYLED: u8 = 3;

struct Steps<'a, 's, const KIND: u8>(Quick<'a, 's>);

impl<const KIND: u8> Kernel for Steps<'_, '_, KIND> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<()> {
        let Quick { store, sharing, remainders, outline, point, out, pause_at, settings } = self.0;
        steps::<KIND>(lanes, store, sharing, remainders, outline, point, out, pause_at, settings)
    }
}

#[inline(always)]
#[expect(clippy::too_many_arguments, reason = "separate references are known not to overlap")]
fn steps<const KIND: u8>(
    lanes: impl Lanes,
    store: &Store,
    sharing: &mut Sharing,
    remainders: &mut Buffer<Remainder>,
    outline: &mut Outline,
    point: &mut WalkPoint,
    out: &mut Buffer,
    pause_at: usize,
    Settings { bare_mask, first_label, abbreviates, habit }: Settings,
) -> Result<()> {
    let (start, has_labels) = (out.len(), KIND == LABELLED || KIND == STYLED);
    let end = out.with_room().len().min(pause_at.saturating_add(2 * ROOM)).max(start);
    let mut free = &mut out.with_room()[start..end];
    let (mut depth, stack) = (remainders.len(), remainders.with_room());
    let WalkPoint { mut remainder, mut word } = *point;
    let number = |place: u32| i64::from(first_label) + i64::from(place);
    macro_rules! advance {
        ($count:expr) => {{
            let count = $count;
            free = &mut std::mem::take(&mut free)[count..];
        }};
    }
    macro_rules! pair {
        ($word:expr) => {{
            store.expect_after_pair($word);
            if let (true, Some(marks)) = (has_labels, sharing.marks()) {
                marks.expect_after_pair(store, $word);
            }
            store.pair($word)
        }};
    }
    macro_rules! slot {
        ($index:expr) => {{
            if let (true, Some(marks)) = (has_labels, sharing.marks()) {
                marks.expect_after_slot(store, $index as usize);
            }
            store.slot($index)
        }};
    }
    // Takes the opening of a container. The stack has room.
    macro_rules! open {
        ($len:expr, $style:expr) => {{
            advance!($len);
            prefetch(free, OUTPUT_AHEAD);
            stack[depth] = remainder;
            depth += 1;
            if KIND == STYLED {
                outline.note_container(depth, word)?;
                outline.open($style, end - free.len())?;
            }
        }};
    }
    macro_rules! separate {
        ($room:ident) => {{
            $room[0] = b' ';
            advance!(1);
            if KIND == STYLED {
                outline.next_item(end - free.len());
            }
        }};
    }
    'walk: loop {
        // A step that is being taken has come to a node with identity. If that fails, nothing more matters.
        macro_rules! meet {
            ($word:expr) => {
                if KIND == TRIAL && !sharing.meet($word) {
                    break 'walk;
                }
            };
        }
        'datum: {
            let Some(mut room) = free.first_chunk_mut::<ROOM>() else { break 'walk };
            if KIND == STYLED && abbreviates && word.is_pair() && may_be_abbreviated(store, word) {
                break 'walk;
            }
            let mut labelled = 0;
            if has_labels && word.may_have_identity() {
                match sharing.peek(word) {
                    Label::None => {}
                    Label::Refer(place) => {
                        break 'datum advance!(atoms::label(number(place), b'#', room));
                    }
                    Label::Define(_) if !word.is_pair() || depth >= stack.len() => break 'walk,
                    Label::Define(place) => {
                        labelled = atoms::label(number(place), b'=', room);
                        let Some(after) = free[labelled..].first_chunk_mut() else { break 'walk };
                        room = after;
                        sharing.label(word);
                    }
                }
            }
            // The first tests are for most of any datum: a branch is predicted better than a table.
            if word.tag() == tag::SYMBOL {
                let Some(len) = atoms::bare_symbol(store, word, bare_mask, room) else {
                    break 'walk;
                };
                break 'datum advance!(len);
            } else if word.is_pair() && depth < stack.len() {
                room[0] = b'(';
                open!(labelled + 1, Style::List(word));
                meet!(word);
                let [car, rest] = pair!(word);
                (remainder, word) = (Remainder::list(rest), car);
                continue 'walk;
            }
            match word.tag() {
                tag::VECTOR if depth < stack.len() => {
                    let run = store.vector(word);
                    room[..3].copy_from_slice(b"#()");
                    if run.len == 0 {
                        break 'datum advance!(3);
                    }
                    open!(2, Style::Data);
                    meet!(word);
                    (remainder, word) =
                        (Remainder::vector(run.start + 1, run.start + run.len), slot!(run.start));
                    continue 'walk;
                }
                tag::FIXNUM => advance!(format_i64(word.fixnum_value(), room)),
                tag::FLONUM if is_everyday(store.flonum(word)) => {
                    advance!(habit.format(store.flonum(word), room))
                }
                tag::BOOLEAN | tag::NIL => {
                    room[..2].copy_from_slice(atoms::two_letters(word));
                    advance!(2);
                }
                tag::STRING => {
                    let string = PlainString { store, word, free };
                    // Only the commonest kind has a copy of its own, for the sake of the library's size.
                    let len = if KIND == TREE { string.run(lanes) } else { lanes.run(string) };
                    let Some(len) = len else { break 'walk };
                    if len > b"\"\"".len() {
                        meet!(word);
                    }
                    advance!(len);
                }
                _ if word == Word::NONE => {}
                _ => break 'walk,
            }
        }
        word = Word::NONE;
        if KIND == STYLED {
            outline.end_atom(end - free.len())?;
        }
        loop {
            let Some(room) = free.first_chunk_mut::<4>() else { break 'walk };
            let rest = remainder.rest;
            if rest.is_pair() {
                match if has_labels { sharing.peek(rest) } else { Label::None } {
                    Label::None => {
                        if KIND == STYLED && may_be_unquoted(store, rest) {
                            break 'walk;
                        }
                        separate!(room);
                        meet!(rest);
                        [word, remainder.rest] = pair!(rest);
                        continue 'walk;
                    }
                    Label::Define(_) => break 'walk,
                    Label::Refer(_) => {}
                }
            } else if rest.tag() == Remainder::VECTOR && rest.index() < remainder.end() {
                separate!(room);
                (word, remainder.rest) =
                    (slot!(rest.index() as u32), Word::new(Remainder::VECTOR, rest.index() + 1));
                continue 'walk;
            } else if rest.tag() == Remainder::VECTOR
                || rest == Word::NIL && (!has_labels || remainder.extra == 0)
            {
                let Some(&outer) = stack.get(depth.wrapping_sub(1)) else { break 'walk };
                room[0] = b')';
                advance!(1);
                (remainder, depth) = (outer, depth - 1);
                if KIND == STYLED {
                    outline.close(end - free.len());
                }
                continue;
            } else if rest.tag() <= Remainder::LAST_TAG || rest == Word::NIL {
                break 'walk;
            }
            *room = *b" .  ";
            separate!(room);
            advance!(2);
            (word, remainder.rest) = (rest, Word::NIL);
            continue 'walk;
        }
    }
    let len = end - free.len();
    *point = WalkPoint { remainder, word };
    remainders.set_len(depth);
    out.set_len(len);
    Ok(())
}
