//! The extensions that are one token, and the strings of bytes that some of them hold.

use std::ops::Range;

use memchr::memchr;

use super::fault::{Decoded, Fault, Measured, failed, utf8};
use super::{Attempt, Found, Token};
use crate::buffer::Buffer;
use crate::error::{Shown, error};
use crate::scan::Children;
use crate::syntax::extension::skip_character_set;
use crate::syntax::{Constant, Dialect, Extension, Switches};

impl Attempt<'_> {
    /// The rest of an extension whose prefix ends at `from`.
    pub(super) fn extension(&mut self, which: Extension, from: usize) -> Measured<Found> {
        use Extension::*;
        let (children, end) = match which {
            Regexp | PerlRegexp if self.has_text(from, "\"")? => {
                (Children::String, self.quoted(from + 1)?)
            }
            Regexp | PerlRegexp if self.has_text(from, "#\"")? => {
                (Children::Bytes, self.quoted_bytes(from + 2)?)
            }
            Interpolation | CommaInterpolation => (Children::String, self.quoted(from)?),
            IncompleteString => {
                (self.switches, self.is_bytes) = (Switches::of(Dialect::Gauche), true);
                (Children::Bytes, self.quoted(from)?)
            }
            SlashRegexp => self.slash_regexp(from)?,
            CharacterSet => {
                let progress = &mut self.progress;
                progress.at = progress.at.max(from);
                if !skip_character_set(self.input, &mut progress.at, &mut progress.depth) {
                    return Err(self.left_open("character set"));
                }
                self.verbatim(from..self.progress.at, self.progress.at + 1)?
            }
            Gensym => self.gensym(from)?,
            UninternedSymbol if self.name_follows(from)? => {
                return self.prefixed_name(from, Token::Extension(which, Children::String));
            }
            Builtin if self.delimiter(from)?.is_none() => {
                let end = self.word(from, false)?;
                self.verbatim(from..end, end)?
            }
            UnknownConstant => {
                let end = self.word(from, false)?;
                if let Some(constant) = Constant::from_s7_text(&self.input[..end]) {
                    return Ok(Found::Token(Token::Constant(constant), end));
                } else if self.input[end - 1] != b'>' && self.input.get(end) == Some(&b'"') {
                    // s7 takes the string for a part of it.
                    return self.unknown(end);
                }
                self.verbatim(0..end, end)?
            }
            _ if from == self.input.len() => return Err(self.cut_short(which.notation().noun)),
            _ => return self.unknown(from),
        };
        Ok(Found::Token(Token::Extension(which, children), end))
    }

    /// Takes `body` as it stands for the one child of a token that ends at `end`.
    #[inline(never)]
    fn verbatim(&mut self, body: Range<usize>, end: usize) -> Measured<(Children, usize)> {
        let text = &self.input[body.clone()];
        let copied =
            self.check_contents(text, body.start).and_then(|()| Ok(self.text.extend(text)?));
        copied.map(|()| (Children::String, end)).map_err(|fault| fault.in_token(end))
    }

    /// Decodes Racket's string of bytes, whose contents start at `from`, and gives its end. Each
    /// character in it stands for a byte.
    pub(super) fn quoted_bytes(&mut self, from: usize) -> Measured<usize> {
        self.switches = Switches::of(Dialect::Racket);
        let end = self.quoted(from)?;
        if !self.is_bytes && !self.text.is_ascii() {
            self.narrow_to_bytes().map_err(|fault| fault.in_token(end))?;
        }
        Ok(end)
    }

    fn narrow_to_bytes(&mut self) -> Decoded<()> {
        let wide = std::mem::take(self.text);
        for c in utf8(&wide, 0)?.chars() {
            let byte = u8::try_from(c).map_err(|_| {
                error!(Syntax, "a byte string cannot hold the character #\\x{:x}", u32::from(c))
            })?;
            self.text.push(byte)?;
        }
        Ok(())
    }

    /// Gauche's `#/a\/b/i`. Of its backslashes, only one before a slash is dropped.
    fn slash_regexp(&mut self, from: usize) -> Measured<(Children, usize)> {
        let close = self.closing(from, b'/', true, "regular expression")?;
        let folds_case = self.peek(close + 1)? == Some(b'i');
        let (mut body, end) = (from..close, close + 1 + usize::from(folds_case));
        // Each slash in the body has a backslash before it.
        while let Some(slash) = memchr(b'/', &self.input[body.clone()]).map(|at| body.start + at) {
            self.verbatim(body.start..slash - 1, end)?;
            self.verbatim(slash..slash + 1, end)?;
            body.start = slash + 1;
        }
        self.verbatim(body, end).map(|_| (Children::StringAnd(folds_case), end))
    }

    /// Chez Scheme's `#{name unique}`, whose names are spelled as its symbols are.
    fn gensym(&mut self, from: usize) -> Measured<(Children, usize)> {
        self.switches = Switches::of(Dialect::Chez);
        if self.progress.head == 0 {
            self.progress.head = self.atom_end(from, false)?;
            self.progress.line = self.progress.head;
        }
        while self.peek(self.progress.line)?.is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.progress.line += 1;
        }
        let names = [
            from..self.progress.head,
            self.progress.line..self.atom_end(self.progress.line, false)?,
        ];
        let close = names[1].end;
        match self.peek(close)? {
            None => return Err(self.cut_short("gensym")),
            Some(b'}') if !names.iter().any(Range::is_empty) => {}
            Some(byte) => {
                let end = close + usize::from(byte == b'}');
                let shown = Shown(&self.input[..end]);
                return Err(failed(
                    error!(Syntax, "the gensym {shown} needs two names and then a }}"),
                    end,
                ));
            }
        }
        let split = self.two_names(names).map_err(|fault| fault.in_token(close + 1))?;
        Ok((Children::TwoStrings(split), close + 1))
    }

    /// Decodes one name after the other, and gives the length of the first.
    fn two_names(&mut self, [first, second]: [Range<usize>; 2]) -> Decoded<u32> {
        self.name(first)?;
        let mut both: Buffer = std::mem::take(self.text);
        let split = u32::try_from(both.len())
            .map_err(|_| Fault::from(error!(Limit, "a gensym's name is too long")))?;
        self.name(second)?;
        both.extend(self.text)?;
        *self.text = both;
        Ok(split)
    }
}
