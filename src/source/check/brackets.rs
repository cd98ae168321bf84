//! Finds where a form lacks closing brackets, by its indentation.
//!
//! People start a line right of the bracket that it is in, and under the line before it in the same list.
//! Each line that does not has a cost. A bracket that is put in moves some later lines out to the list
//! around theirs, and it goes where that saves the most.

use crate::error::Result;
use crate::fallible::TryGrow;
use crate::scan::{Directives, Role};
use crate::source::walk::Piece;
use crate::syntax::extension::closing_bracket;

/// The cost of a line that starts at or left of its bracket.
const OUTSIDE: isize = 4;
/// That of one which does not start under the one before it.
const UNEVEN: isize = 1;
/// So many brackets are placed one by one. Any more go at the end of the form.
const MOST_PLACED: usize = 16;

/// A bracket or the start of a line. Its places are indices of the text.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Open {
        at: usize,
        column: usize,
        close: u8,
        /// It opens a module, whose body people may not indent.
        is_module: bool,
    },
    Close {
        at: usize,
        bracket: u8,
    },
    Line {
        column: usize,
        /// Where the token before it ends.
        after: usize,
        /// It starts with an opening bracket.
        opens: bool,
    },
}

impl Mark {
    /// That of a bracket which starts in `column`.
    pub fn of(piece: Piece, column: usize, text: &[u8]) -> Option<Self> {
        let at = piece.end - 1;
        if piece.role == Role::Close {
            return Some(Self::Close { at, bracket: text[at] });
        }
        let close = closing_bracket(text[at]).filter(|_| piece.role == Role::Open)?;
        let is_head = |name: &&str| {
            let after = text[piece.end..].strip_prefix(name.as_bytes());
            after.and_then(<[u8]>::first).is_some_and(u8::is_ascii_whitespace)
        };
        let is_module = column == 0 && ["library", "define-library", "module"].iter().any(is_head);
        Some(Self::Open { at, column: column + (at - piece.start), close, is_module })
    }
}

/// Closing brackets that belong in one place.
#[derive(Clone, Copy)]
pub(super) struct Missing {
    /// The index of the first bracket that they close, and the one that it needs.
    pub open: usize,
    pub close: u8,
    pub count: usize,
    pub place: usize,
}

/// The marks of one top-level form.
#[derive(Default)]
pub(super) struct Skeleton {
    marks: Vec<Mark>,
    depth: usize,
    /// The column of the last line that started outside all forms.
    pub margin: usize,
    /// The first line that looks like the start of another top-level form, of those whose brackets are all
    /// still open.
    cut: Option<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    mark: usize,
    depth: usize,
    after: usize,
    directives: Directives,
}

/// An open bracket, while the costs are worked out.
#[derive(Clone, Copy)]
struct List {
    /// The index of its mark.
    mark: usize,
    /// The least column that is inside it.
    inside: usize,
    /// The mark and the column of the last line that started right in it.
    last_line: Option<(usize, usize)>,
}

impl List {
    /// The cost of a line in it that starts in `column`, after one that starts in `last`.
    fn cost(&self, column: usize, last: Option<(usize, usize)>) -> isize {
        match last {
            Some((_, last)) if last == column => 0,
            _ if column < self.inside => OUTSIDE,
            Some(_) => UNEVEN,
            None => 0,
        }
    }
}

impl Skeleton {
    pub fn clear(&mut self) {
        self.marks.clear();
        (self.depth, self.cut) = (0, None);
    }

    pub fn is_open(&self) -> bool {
        self.depth > 0
    }

    pub fn closes_nothing(&self) -> bool {
        matches!(self.marks[..], [Mark::Close { .. }])
    }

    pub fn add(&mut self, mark: Mark, directives: Directives) -> Result<()> {
        match (mark, self.marks.first()) {
            (Mark::Open { .. }, _) => self.depth += 1,
            (Mark::Close { .. }, _) => {
                self.depth = self.depth.saturating_sub(1);
                self.cut.take_if(|cut| cut.depth > self.depth);
            }
            (Mark::Line { .. }, Some(Mark::Open { is_module: true, .. })) => {}
            (Mark::Line { column, after, opens: true }, _)
                if column <= self.margin && self.is_open() =>
            {
                let (mark, depth) = (self.marks.len(), self.depth);
                self.cut.get_or_insert(Cut { mark, depth, after, directives });
            }
            _ => {}
        }
        self.marks.try_push(mark)
    }

    /// Drops the forms that have only been taken for part of this one. Gives the index where it then ends.
    pub fn cut_at_next_form(&mut self) -> Option<(usize, Directives)> {
        let Cut { mark, depth, after, directives } = self.cut?;
        self.marks.truncate(mark);
        self.depth = depth;
        Some((after, directives))
    }

    /// What the form lacks, in order. Its last token ends at `end`.
    pub fn missing(&mut self, end: usize) -> Result<Vec<Missing>> {
        let mut all: Vec<Missing> = Vec::new();
        for placed in 0..self.depth.min(MOST_PLACED + 1) {
            let is_last = placed == MOST_PLACED;
            let before = if is_last { self.marks.len() } else { self.best_place()? };
            let place = match self.marks.get(before) {
                Some(&(Mark::Line { after: place, .. } | Mark::Close { at: place, .. })) => place,
                _ => end,
            };
            let Some((open, close)) = self.innermost(before) else { break };
            self.marks.try_reserve(1)?;
            self.marks.insert(before, Mark::Close { at: place, bracket: close });
            let count = if is_last { self.depth - placed } else { 1 };
            match all.iter_mut().find(|missing| missing.place == place) {
                Some(missing) => missing.count += count,
                None => all.try_push(Missing { open, close, count, place })?,
            }
        }
        all.sort_unstable_by_key(|missing| missing.place);
        Ok(all)
    }

    /// The innermost bracket that is open before a mark, and the one that closes it.
    fn innermost(&self, before: usize) -> Option<(usize, u8)> {
        let mut closed = 0usize;
        self.marks[..before].iter().rev().find_map(|&mark| {
            match mark {
                Mark::Open { at, close, .. } if closed == 0 => return Some((at, close)),
                Mark::Open { .. } => closed -= 1,
                Mark::Close { .. } => closed += 1,
                Mark::Line { .. } => {}
            }
            None
        })
    }

    /// The index of the mark that a bracket is best put before. That is a line, or the first closing
    /// bracket of the wrong kind, or the end. Of equals, it is the last.
    fn best_place(&self) -> Result<usize> {
        // A bracket before a mark saves the sum of these, up to and with that mark's.
        let mut steps = Vec::new();
        steps.try_resize(self.marks.len() + 1, 0isize)?;
        let (mut open, mut candidates) = (Vec::<List>::new(), 0..self.marks.len());
        for (index, &mark) in self.marks.iter().enumerate() {
            match (mark, &mut open[..]) {
                (Mark::Open { column, is_module, .. }, _) => {
                    let inside = if is_module { 0 } else { column + 1 };
                    open.try_push(List { mark: index, inside, last_line: None })?;
                }
                (Mark::Close { bracket, .. }, [.., list]) => {
                    if !matches!(self.marks[list.mark], Mark::Open { close, .. } if close == bracket)
                    {
                        candidates = list.mark..index;
                        break;
                    }
                    open.pop();
                }
                (Mark::Line { column, .. }, [outer @ .., list]) => {
                    let moved = |last| match outer.last() {
                        Some(outer) => outer.cost(column, last),
                        None => OUTSIDE * isize::from(column > self.margin),
                    };
                    // It moves out for a bracket anywhere in its list. The line before it moves too,
                    // unless the bracket comes between them.
                    let (now, last) = (list.cost(column, list.last_line), list.last_line);
                    let with_last = now - moved(last);
                    let alone = now - moved(outer.last().and_then(|outer| outer.last_line));
                    steps[list.mark + 1] += with_last;
                    steps[last.map_or(list.mark, |(mark, _)| mark) + 1] += alone - with_last;
                    steps[index + 1] -= alone;
                    list.last_line = Some((index, column));
                }
                _ => {}
            }
        }
        let (mut saving, mut best) = (0, (isize::MIN, candidates.end));
        for (index, step) in steps[..=candidates.end].iter().enumerate() {
            saving += step;
            let is_line = || matches!(self.marks[index], Mark::Line { .. });
            if index > candidates.start && (index == candidates.end || is_line()) {
                best = best.max((saving, index));
            }
        }
        Ok(best.1)
    }
}
