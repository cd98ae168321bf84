//! The formatter: copies source code with new indentation, and without trailing spaces.
//!
//! It changes only spaces and tabs that are next to a line's start or end, and outside tokens. A line's
//! indentation follows from the new columns of the tokens before it, so a second pass changes nothing.

mod indents;

use super::columns::{self, Columns, is_line_end};
use super::walk::{Piece, Walk};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::options::Options;
use crate::parse::Failure;
use crate::port::{Input, Window, last_line_start};
use crate::read::{Reader, Session, TokenKind, names_coding};
use crate::scan::{Directives, Role};
use crate::store::Store;
use indents::Indents;

/// Formats source code. Only white space changes: each line is indented afresh, by the table that
/// [`Options::set_indent`] adds to, and loses its trailing spaces. The result is in the input's own
/// encoding, with any byte-order mark.
///
/// Text that a read would refuse is an error. So is an input that has been read from, or that would
/// have to wait for more.
///
/// ```
/// use ssexp::{Input, Options, format_source};
///
/// let source = Input::from_bytes(b"(when ready ; go  \n(launch #x10))");
/// assert_eq!(format_source(source, &Options::new())?, b"(when ready ; go\n  (launch #x10))");
/// # Ok::<(), ssexp::Error>(())
/// ```
pub fn format_source(input: Input, options: &Options) -> Result<Vec<u8>> {
    format(&mut Reader::new(input), options).map(Buffer::into_vec)
}

pub(crate) fn format(reader: &mut Reader, options: &Options) -> Result<Buffer> {
    let is_partway = reader.is_partway();
    let input = reader.input();
    input.ensure_open()?;
    if is_partway || input.cursor() != 0 {
        return Err(error!(Port, "the port has been read from, so it cannot be formatted"));
    }
    load_and_check(input, options).map_err(|Failure { error, at }| input.place(error, at))?;
    let text = Page::new(input.window(), options)?.lay_out()?;
    if names_coding(&text, options) != names_coding(input.window().text, options) {
        return Err(error!(
            Encoding,
            "formatting would change whether the coding line is near enough to the start to count"
        ));
    }
    input.as_source(text)
}

fn load_and_check(input: &mut Input, options: &Options) -> Result<(), Failure> {
    let (mut session, mut store) = (Session::default(), Store::new());
    session.load(input, options)?;
    while session.check_datum(&mut store, input, options)? {}
    Ok(())
}

struct Page<'a> {
    text: &'a [u8],
    walk: Walk<'a>,
    /// They are those of the output.
    columns: Columns<'a>,
    indents: Indents<'a>,
    out: Buffer,
    /// The text before this index is in the output, or has been dropped.
    copied: usize,
    /// The index where the current line starts.
    line_start: usize,
    /// The old and the new column of a `;` comment after code, while the lines that follow go on with it.
    remark: Option<(usize, usize)>,
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl<'a> Page<'a> {
    fn new(window: Window<'a>, options: &'a Options) -> Result<Self> {
        let (text, mut out) = (window.text, Buffer::default());
        out.room(text.len() + text.len() / 8)?;
        Ok(Self {
            text,
            walk: Walk::new(window, 0, Directives::default(), options),
            columns: Columns::new(text, 0),
            indents: Indents::new(text, options),
            out,
            copied: 0,
            line_start: 0,
            remark: None,
        })
    }

    fn lay_out(mut self) -> Result<Buffer> {
        // Where the last token ends.
        let mut end = 0;
        while let Some(piece) = self.walk.next() {
            let starts_line = end == 0 || self.text[end..piece.start].iter().any(is_line_end);
            if starts_line {
                self.start_line(end, piece)?;
            }
            end = piece.end;
            if piece.kind == TokenKind::Comment && self.text[piece.start] == b';' {
                end = self.line_comment(piece, starts_line);
            } else if piece.role != Role::Blank {
                self.indents.take(piece, &mut self.columns)?;
            }
        }
        self.end_lines(end, self.text.len())?;
        self.drop_blanks(self.line_start.max(end), self.text.len())?;
        Ok(self.out)
    }

    /// Copies the text up to index `end`, but for spaces and tabs there. Those before `start` stay.
    #[inline]
    fn drop_blanks(&mut self, start: usize, end: usize) -> Result<()> {
        let blanks = self.text[start..end].iter().rev().take_while(|byte| is_blank(byte)).count();
        self.out.extend_inline(&self.text[self.copied..end - blanks])?;
        self.copied = end;
        Ok(())
    }

    /// Drops the trailing spaces of the lines that end in the white space from `start` to `end`. Gives how
    /// many lines those are.
    #[inline]
    fn end_lines(&mut self, start: usize, end: usize) -> Result<usize> {
        let mut count = 0;
        for index in start..end {
            if is_line_end(&self.text[index]) {
                if index > start && is_blank(&self.text[index - 1]) {
                    self.drop_blanks(start, index)?;
                }
                count += usize::from(!self.text[..=index].ends_with(b"\r\n"));
                self.line_start = index + 1;
            }
        }
        Ok(count)
    }

    /// Indents the line that `piece` is the first token of. The white space before it begins at `end`.
    fn start_line(&mut self, end: usize, piece: Piece) -> Result<()> {
        let lines = self.end_lines(end, piece.start)?;
        let old = &self.text[self.line_start..piece.start];
        let remark = self.remark.take().filter(|_| lines == 1);
        let usual = self.indents.start_line(piece);
        let column = match (&self.text[piece.start..piece.end], remark) {
            // A page break is no indentation, and what follows it keeps its place.
            _ if old.contains(&b'\x0c') => return Ok(()),
            ([b';', ..], Some((was, is))) if columns::after(0, old) == was => {
                self.remark = remark;
                is
            }
            ([b';', b';', b';', ..], _) if old.is_empty() => 0,
            ([b';', b';', ..], _) => usual,
            ([b';', ..], _) if old.is_empty() => 0,
            // The other lines of a block comment stay as they are, so its first does too.
            (comment @ [b'#', ..], _)
                if piece.kind == TokenKind::Comment && comment.iter().any(is_line_end) =>
            {
                return Ok(());
            }
            _ => usual,
        };
        self.drop_blanks(self.line_start, piece.start)?;
        self.out.room(column)?[..column].fill(b' ');
        self.out.advance(column);
        self.columns.set(piece.start, column);
        Ok(())
    }

    /// Takes a `;` comment, and gives the index where it ends if its trailing spaces are not counted.
    fn line_comment(&mut self, piece: Piece, starts_line: bool) -> usize {
        if !starts_line {
            let before = &self.text[self.line_start..piece.start];
            let old = columns::after(0, &before[last_line_start(before).unwrap_or(0)..]);
            let new = self.columns.of(piece.start);
            self.remark = (new <= indents::MOST).then_some((old, new));
        }
        let comment = &self.text[piece.start..piece.end];
        let comment = comment.strip_suffix(b"\r").unwrap_or(comment);
        piece.start + comment.len() - comment.iter().rev().take_while(|byte| is_blank(byte)).count()
    }
}
