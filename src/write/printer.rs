//! The printer: walks a graph with a stack of its own, and writes it on one line.
//!
//! It goes a step at a time. When no option calls for a look at each datum, `quick` takes the
//! everyday steps for it.

use super::atoms;
use super::outline::{Outline, Style};
use super::quick::{Quick, Settings};
use super::rows::Row;
use super::sharing::{Label, Pass, Sharing};
use super::unfolding::{too_much, weight};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::options::Options;
use crate::port::is_continuation;
use crate::store::sharing::Pending;
use crate::store::{Store, View, Word, tag};
use crate::syntax::{Switch, spell};

/// What is left to write of a container. It is two words, so that the innermost stays in registers.
#[derive(Clone, Copy, Default)]
pub(super) struct Remainder {
    /// For a list, the rest of it. Otherwise one of the tags below, with an index.
    pub rest: Word,
    /// For a list, how many labelled tails have each opened one more parenthesis. For a vector, the
    /// slot after its last. For a foreign object, its next piece, and for an extension, its next child.
    pub extra: u32,
    /// How many items have been written, which only a print limit needs.
    count: u32,
}

impl Remainder {
    const TOP: u8 = 1;
    /// The index is that of the next slot.
    pub const VECTOR: u8 = 2;
    /// A prefix and its one datum.
    pub const PREFIX: u8 = 3;
    /// The top of the stack of rows.
    pub const ROW: u8 = 4;
    /// The index is that of the object.
    const FOREIGN: u8 = 5;
    /// Likewise.
    pub const EXTENSION: u8 = 6;
    pub const LAST_TAG: u8 = Self::EXTENSION;

    pub const fn of(tag: u8, index: usize) -> Self {
        Self::list(Word::new(tag, index))
    }

    /// A list whose first item is being written.
    #[inline(always)]
    pub const fn list(rest: Word) -> Self {
        Self { rest, extra: 0, count: 1 }
    }

    /// A vector whose first item is being written.
    #[inline(always)]
    pub fn vector(next: u32, end: u32) -> Self {
        Self { extra: end, ..Self::of(Self::VECTOR, next as usize) }
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        self.extra as usize
    }
}

/// Where the walk stands.
#[derive(Clone, Copy)]
pub(super) struct WalkPoint {
    /// The innermost remainder. The others are on the stack.
    pub remainder: Remainder,
    /// The datum to write next, or none if the remainder has to say which that is.
    pub word: Word,
}

/// Scratch memory, which is kept from one write to the next.
#[derive(Default)]
pub(super) struct Stacks {
    pub pending: Pending,
    remainders: Buffer<Remainder>,
    pub rows: Vec<Row>,
    pub outline: Outline,
}

pub(super) struct Printer<'a, 's> {
    pub store: &'a Store,
    pub options: &'a Options,
    pub sharing: Sharing<'a>,
    pub stacks: &'s mut Stacks,
    point: WalkPoint,
}

impl<'a, 's> Printer<'a, 's> {
    #[inline]
    pub fn new(
        store: &'a Store,
        root: Word,
        options: &'a Options,
        sharing: Sharing<'a>,
        stacks: &'s mut Stacks,
    ) -> Self {
        stacks.remainders.clear();
        stacks.rows.clear();
        stacks.outline.turn_off();
        let point = WalkPoint { remainder: Remainder::of(Remainder::TOP, 0), word: root };
        Self::at(point, store, options, sharing, stacks)
    }

    /// A printer that goes on from `point`, with the stacks as they were there.
    #[inline]
    pub fn at(
        point: WalkPoint,
        store: &'a Store,
        options: &'a Options,
        sharing: Sharing<'a>,
        stacks: &'s mut Stacks,
    ) -> Self {
        Self { store, options, sharing, stacks, point }
    }

    pub fn point(&self) -> WalkPoint {
        self.point
    }

    pub fn into_sharing(self) -> Sharing<'a> {
        self.sharing
    }

    /// Writes until the datum ends, which gives true, or until `out` is `pause_at` long or a trial fails.
    #[inline]
    pub fn print(&mut self, out: &mut Buffer, pause_at: usize) -> Result<bool> {
        let options = self.options;
        let has_words = options.switches().has(Switch::BareWords);
        let is_plain =
            !(options.has_print_limit() || options.display || options.ascii || has_words)
                && self.sharing.budget.is_none();
        while out.len() < pause_at {
            if is_plain && self.sharing.pass() != Pass::FailedTrial {
                out.room(2 * atoms::ROOM)?;
                self.take_quick_steps(out, pause_at)?;
            }
            if self.sharing.pass() == Pass::FailedTrial {
                break;
            } else if self.point.word != Word::NONE {
                self.write_datum(out)?;
                continue;
            }
            self.stacks.outline.end_atom(out.len())?;
            if self.point.remainder.rest.tag() == Remainder::TOP {
                return Ok(true);
            }
            self.go_on(out)?;
        }
        Ok(false)
    }

    /// Takes as many steps as `quick` can.
    #[inline]
    fn take_quick_steps(&mut self, out: &mut Buffer, pause_at: usize) -> Result<()> {
        let Self { store, options, sharing, point, stacks: Stacks { remainders, outline, .. } } =
            self;
        let bare_mask = options.lexicon.bare_mask;
        let first_label = match u32::try_from(options.first_label) {
            _ if !sharing.has_labels() => 0,
            Ok(number) if options.switches().has(Switch::Labels) => number,
            _ => return Ok(()),
        };
        let settings = Settings {
            bare_mask,
            first_label,
            abbreviates: options.abbreviates(),
            habit: options.lexicon.number_style.habit,
        };
        Quick { store, sharing, remainders, outline, point, out, pause_at, settings }.run()
    }

    /// Writes the whole datum, and leaves its outline in the stacks.
    pub fn print_with_outline(&mut self, line: &mut Buffer) -> Result<()> {
        self.stacks.outline.turn_on();
        self.print(line, usize::MAX).map(|_| ())
    }

    /// Writes the datum that comes next, or opens it.
    #[inline(never)]
    fn write_datum(&mut self, out: &mut Buffer) -> Result<()> {
        let word = std::mem::replace(&mut self.point.word, Word::NONE);
        if !self.admit(word, out)? {
            return Ok(());
        }
        match self.label(word) {
            Label::None => {}
            Label::Define(place) => atoms::any_label(place, '=', self.options, out)?,
            Label::Refer(place) => return atoms::any_label(place, '#', self.options, out),
        }
        if let Some((remainder, first)) = self.open(word, out)? {
            self.stacks.remainders.push(self.point.remainder)?;
            self.point = WalkPoint { remainder, word: first };
            if self.options.abbreviates() {
                self.stacks.outline.note_container(self.depth(), word)?;
            }
        }
        Ok(())
    }

    /// How many containers are open.
    pub fn depth(&self) -> usize {
        self.stacks.remainders.len()
    }

    /// Moves on to the next datum of the innermost remainder, or closes that.
    #[inline(never)]
    fn go_on(&mut self, out: &mut Buffer) -> Result<()> {
        let Remainder { rest, extra, count } = self.point.remainder;
        let next = match rest.tag() {
            Remainder::PREFIX => None,
            Remainder::ROW => self.next_in_rows(out)?,
            Remainder::EXTENSION => {
                self.point.remainder.extra += 1;
                self.next_in_extension(Word::new(tag::OBJECT, rest.index()), extra as usize, out)?
            }
            Remainder::FOREIGN => {
                self.point.remainder.extra += 1;
                let child =
                    self.foreign_piece(Word::new(tag::OBJECT, rest.index()), extra + 1, out)?;
                if child.is_none() {
                    self.stacks.outline.close(out.len());
                }
                child
            }
            Remainder::VECTOR if rest.index() == extra as usize => self.close(b')', 1, out)?,
            Remainder::VECTOR if self.is_long(count.into(), out)? => self.close(b')', 1, out)?,
            Remainder::VECTOR => {
                self.separate(out)?;
                self.point.remainder = Remainder {
                    count: count + 1,
                    ..Remainder::vector(rest.index() as u32 + 1, extra)
                };
                Some(self.store.slot(rest.index() as u32))
            }
            tag::NIL => self.close(b')', extra as usize + 1, out)?,
            tag::PAIR if self.is_long(count.into(), out)? => {
                self.close(b')', extra as usize + 1, out)?
            }
            _ => Some(self.next_in_list(rest, out)?),
        };
        match next {
            Some(word) => self.point.word = word,
            None => {
                self.point.remainder =
                    self.stacks.remainders.pop().expect("an outer remainder waits")
            }
        }
        Ok(())
    }

    /// Ends a container with `count` of `bracket`. No datum of it is left to give.
    pub fn close(&mut self, bracket: u8, count: usize, out: &mut Buffer) -> Result<Option<Word>> {
        self.stacks.outline.end_atom(out.len())?;
        for _ in 0..count {
            out.push(bracket)?;
            self.stacks.outline.close(out.len());
        }
        Ok(None)
    }

    /// A labelled tail stays in the remainder of its list, so that it counts towards the same limits.
    fn next_in_list(&mut self, rest: Word, out: &mut Buffer) -> Result<Word> {
        self.separate(out)?;
        self.point.remainder.rest = Word::NIL;
        if !rest.is_pair() && self.options.switches().has(Switch::BareWords) {
            return Err(spell::not_a_word(format_args!("a list with a dot")));
        } else if !rest.is_pair() {
            return out.extend(b". ").map(|()| rest);
        }
        match self.label(rest) {
            Label::None => {
                let count = self.point.remainder.count;
                if let Some((kind, datum)) = self.tail_abbreviation(rest, count) {
                    out.extend(b". ")?;
                    return out.extend(kind.prefix().as_bytes()).map(|()| datum);
                }
            }
            Label::Define(place) => {
                out.extend(b". ")?;
                atoms::any_label(place, '=', self.options, out)?;
                out.push(b'(')?;
                self.stacks.outline.open(Style::Data, out.len())?;
                self.point.remainder.extra += 1;
            }
            Label::Refer(place) => {
                out.extend(b". ")?;
                return atoms::any_label(place, '#', self.options, out).map(|()| Word::NONE);
            }
        }
        let ([car, cdr], remainder) = (self.store.pair(rest), &mut self.point.remainder);
        (remainder.rest, remainder.count) = (cdr, remainder.count.saturating_add(1));
        Ok(car)
    }

    /// Writes the space before an item.
    pub fn separate(&mut self, out: &mut Buffer) -> Result<()> {
        out.push_inline(b' ')?;
        self.stacks.outline.next_item(out.len());
        Ok(())
    }

    fn label(&mut self, word: Word) -> Label {
        match self.sharing.pass() {
            _ if !self.store.has_identity(word) => Label::None,
            Pass::Final => self.sharing.label(word),
            Pass::DryRun => self.sharing.label_in_dry_run(word),
            Pass::Trial | Pass::FailedTrial => {
                self.sharing.meet(word);
                Label::None
            }
        }
    }

    /// Charges `word` to the budget, and says whether it is to be written or was cut for its depth.
    fn admit(&mut self, word: Word, out: &mut Buffer) -> Result<bool> {
        let is_labelled = word.may_have_identity() && self.sharing.has_label(word);
        if let Some(budget) = &mut self.sharing.budget {
            let cost = if is_labelled { 1 } else { weight(self.store, word) };
            *budget = budget.checked_sub(cost).ok_or_else(|| too_much(self.options))?;
        }
        let is_deep = self.options.print_depth.is_some_and(|most| self.depth() as u64 >= most);
        if is_deep && !self.store.children(word).is_empty() && !self.is_one_token(word) {
            self.cut(out)?;
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether `count` items are as many as may be written. If so, this writes that more follow.
    pub fn is_long(&mut self, count: u64, out: &mut Buffer) -> Result<bool> {
        let is_long = self.options.print_length.is_some_and(|most| count >= most);
        if is_long {
            if count > 0 {
                self.separate(out)?;
            }
            self.cut(out)?;
        }
        Ok(is_long)
    }

    fn cut(&mut self, out: &mut Buffer) -> Result<()> {
        if self.options.strict {
            return Err(error!(
                Unwritable,
                "a print limit cuts the datum, so it would not read back"
            ));
        }
        out.extend(b"...")
    }

    /// Writes as much of a string as its print limit allows, with `...` for the rest inside the quotes.
    #[cold]
    fn cut_string(&mut self, string: Word, text: &[u8], out: &mut Buffer) -> Result<()> {
        let most = self.options.print_string_length.and_then(|most| usize::try_from(most).ok());
        let starts_character =
            |&at: &usize| self.store.host_text.is_bytes || !is_continuation(text[at]);
        let Some(end) = most.and_then(|most| (0..text.len()).filter(starts_character).nth(most))
        else {
            return atoms::write(self.store, string, self.options, out);
        };
        let mut shown = Buffer::default();
        shown.extend(&text[..end])?;
        self.cut(&mut shown)?;
        atoms::loose_string(&shown, atoms::Spelling::of(self.store, self.options), out)
    }

    fn open_list(&mut self, list: Word, out: &mut Buffer) -> Result<(Remainder, Word)> {
        let [car, rest] = self.store.pair(list);
        if let Some((kind, datum)) = self.abbreviation(list) {
            out.extend(kind.prefix().as_bytes())?;
            return Ok((Remainder::of(Remainder::PREFIX, 0), datum));
        }
        out.push(b'(')?;
        self.stacks.outline.open(Style::List(list), out.len())?;
        let (rest, car) = if self.is_long(0, out)? { (Word::NIL, Word::NONE) } else { (rest, car) };
        Ok((Remainder::list(rest), car))
    }

    /// Writes an atom, or opens a container and gives its remainder and its first datum.
    fn open(&mut self, word: Word, out: &mut Buffer) -> Result<Option<(Remainder, Word)>> {
        let view = self.store.view(word);
        let is_word =
            matches!(view, View::Nil | View::Symbol(_) | View::String(_) | View::Foreign(_));
        match view {
            View::Pair(_) => self.open_list(word, out).map(Some),
            View::Extension(which, children) => self.open_extension(word, which, children, out),
            _ if !is_word && self.options.switches().has(Switch::BareWords) => {
                Err(spell::not_a_word(format_args!("{}", view.kind())))
            }
            View::Vector(_) => {
                let run = self.store.vector(word);
                out.extend(b"#(")?;
                self.stacks.outline.open(Style::Data, out.len())?;
                if run.len == 0 || self.is_long(0, out)? {
                    return self.close(b')', 1, out).map(|_| None);
                }
                Ok(Some((
                    Remainder::vector(run.start + 1, run.start + run.len),
                    self.store.slot(run.start),
                )))
            }
            View::Box(content) => {
                spell::box_prefix(self.options.switches(), out)?;
                Ok(Some((Remainder::of(Remainder::PREFIX, 0), content)))
            }
            View::Bytevector(_) | View::Array(_) => self.open_array(word, out),
            View::Foreign(foreign) => {
                let text = self.store.string(foreign.pieces[0]);
                atoms::check_readable(foreign.readable, text, self.options)?;
                let child = self.foreign_piece(word, 0, out)?;
                if child.is_some() {
                    self.stacks.outline.open(Style::Unbroken, out.len())?;
                } else {
                    self.stacks.outline.add_atom(Style::Atom, out.len())?;
                }
                Ok(child.map(|child| (Remainder::of(Remainder::FOREIGN, word.index()), child)))
            }
            View::String(text) if self.options.print_string_length.is_some() => {
                self.cut_string(word, text, out)?;
                self.stacks.outline.add_atom(Style::Atom, out.len()).map(|()| None)
            }
            view => {
                atoms::write(self.store, word, self.options, out)?;
                let style = if let View::Keyword(_) = view { Style::Key } else { Style::Atom };
                self.stacks.outline.add_atom(style, out.len()).map(|()| None)
            }
        }
    }

    /// Writes piece `index` of a foreign object, and gives the child after it.
    #[inline(never)]
    fn foreign_piece(&self, object: Word, index: u32, out: &mut Buffer) -> Result<Option<Word>> {
        let View::Foreign(foreign) = self.store.view(object) else { return Ok(None) };
        atoms::verbatim(self.store.string(foreign.pieces[index as usize]), self.options, out)?;
        Ok(foreign.children.get(index as usize).copied())
    }
}
