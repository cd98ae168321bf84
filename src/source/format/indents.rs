//! Where a line of source code starts, given the lists that are open there.

use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::read::TokenKind;
use crate::scan::Role;
use crate::source::columns::Columns;
use crate::source::walk::Piece;
use crate::syntax::forms::{self, Form};

/// No line is indented further, so that the output is linear in the input.
pub(super) const MOST: usize = 400;

/// A bracket that is open.
#[derive(Clone, Copy)]
struct List {
    /// That of the bracket itself.
    column: usize,
    /// The line that it is on, as [`Indents::line`] counts.
    line: usize,
    /// Whether it is a vector, or is quoted.
    is_data: bool,
    /// How many items have begun.
    count: usize,
    /// Its first item, if that is a symbol.
    head: Option<Piece>,
    /// Its second item is a symbol too.
    has_name: bool,
    /// The columns of its first two items. Each is there if the item has begun on the bracket's line.
    firsts: [Option<usize>; 2],
}

pub(super) struct Indents<'a> {
    text: &'a [u8],
    options: &'a Options,
    open: Vec<List>,
    /// How many lines have been started.
    line: usize,
    /// The prefix that the next datum belongs to, and the column where its item began.
    prefix: Option<(Piece, usize)>,
}

impl<'a> Indents<'a> {
    pub fn new(text: &'a [u8], options: &'a Options) -> Self {
        Self { text, options, open: Vec::new(), line: 0, prefix: None }
    }

    /// Takes the next token that is not blank.
    #[inline(always)]
    pub fn take(&mut self, piece: Piece, columns: &mut Columns) -> Result<()> {
        let prefix = self.prefix.take();
        if piece.role == Role::Close {
            self.open.pop();
            return Ok(());
        }
        let column = columns.of(piece.start);
        if let (Some(list), None) = (self.open.last_mut(), prefix) {
            if list.count == 0 && piece.kind == TokenKind::Symbol {
                list.head = Some(piece);
            }
            list.has_name |= list.count == 1 && piece.kind == TokenKind::Symbol;
            if list.count < 2 && list.line == self.line {
                list.firsts[list.count] = Some(column);
            }
            list.count += 1;
        }
        match piece.role {
            Role::Atom => {}
            Role::Open => {
                let is_quoted = prefix.is_some_and(|(it, _)| self.text[it.start] == b'\'');
                self.open.try_push(List {
                    column: column + (piece.end - piece.start - 1),
                    line: self.line,
                    is_data: is_quoted || piece.end - piece.start > 1,
                    count: 0,
                    head: None,
                    has_name: false,
                    firsts: [None; 2],
                })?;
            }
            _ => self.prefix = Some((piece, prefix.map_or(column, |(_, column)| column))),
        }
        Ok(())
    }

    /// The column for `piece`, which starts a line.
    pub fn start_line(&mut self, piece: Piece) -> usize {
        self.line += 1;
        let column = match (self.prefix, self.open.last()) {
            (Some((_, column)), _) => column,
            (None, None) => 0,
            (None, Some(list)) => self.column_in(list, piece),
        };
        column.min(MOST)
    }

    fn column_in(&self, list: &List, piece: Piece) -> usize {
        let spelling = |piece: Piece| &self.text[piece.start..piece.end];
        let (first, body) = (list.firsts[0].unwrap_or(list.column + 1), list.column + 2);
        let Some(name) = list.head.filter(|_| !list.is_data).map(spelling) else { return first };
        if forms::is_key(name) && forms::is_key(spelling(piece)) {
            return first;
        }
        let form = forms::of(name, &self.options.indents).with_operand(name, list.has_name);
        match (form, list.firsts[1]) {
            (Form::Special(0) | Form::Call | Form::Clause, Some(second)) => second,
            (Form::Special(operands), _) if list.count <= operands as usize => body + 2,
            (Form::Special(_), _) => body,
            // Those who write clauses in square brackets indent them as a body.
            (Form::Call, None) if spelling(piece) == b"[" => body,
            (Form::Call | Form::Clause, None) => first,
        }
    }
}
