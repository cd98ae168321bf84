//! The forms that start with `#`: telling them apart, and those that are short.

use super::comment::Comment;
use super::escape::{code, digits_end};
use super::fault::{Measured, NoToken, bare_text, failed};
use super::measure::Progress;
use super::{Attempt, Found, Token};
use crate::error::{Shown, error};
use crate::syntax::Switch::{self, *};
use crate::syntax::{Abbreviation, Constant};

impl Attempt<'_> {
    pub(super) fn hash(&mut self) -> Measured<Found> {
        let Some(second) = self.peek(1)? else { return Err(self.cut_short("# form")) };
        if self.rules.options.claims_prefix(second) {
            return Ok(Found::Token(Token::HostSyntax(b'#'), 1));
        }
        if self.rules.options.host_syntax {
            self.switches = self.switches.beside_host_syntax();
        }
        if let Some(found) = self.opened(second)? {
            return Ok(found);
        }
        let switches = self.switches;
        match second {
            b'(' => Ok(Found::Token(Token::Vector, 2)),
            b'\\' => self.character(),
            b'0'..=b'9' => self.numbered(),
            b'\'' => self.syntax_quote(Abbreviation::Syntax),
            b'`' => self.syntax_quote(Abbreviation::Quasisyntax),
            b',' if self.peek(2)? == Some(b'@') => {
                self.syntax_quote(Abbreviation::UnsyntaxSplicing)
            }
            b',' => self.syntax_quote(Abbreviation::Unsyntax),
            b';' => self.gated(&[DatumComments], "the datum comment", Token::DatumComment, 2),
            b'&' => self.gated(&[Boxes], "the box", Token::Box, 2),
            b'|' if switches.has(BlockComments) => {
                Ok(Found::Comment(Comment::Block { start: self.offset, depth: 1 }, 2))
            }
            b'|' => self.foreign_comment(),
            b'!' => self.directive(),
            b':' if switches.has(HashKeywords) => self.hash_keyword(),
            b':' => self.foreign_word(&[HashKeywords], "the keyword"),
            b'%' if switches.has(Primitives) => Ok(Found::Token(Token::Primitive(None), 2)),
            b'%' if switches.has(PercentSymbols) => self.hash_symbol(),
            b'%' => self.foreign_word(&[Primitives, PercentSymbols], "the name"),
            b'#' if switches.has(HashSymbols) => self.hash_symbol(),
            b'#' => self.foreign_word(&[HashSymbols], "the symbol"),
            b'{' if switches.has(BraceSymbols) => self.braced(2, Token::Symbol),
            b'{' => self.foreign_braces(),
            b'<' if self.peek(2)? == Some(b'<') => match switches.has(HereStrings) {
                true => self.here_string(),
                false => self.foreign(&[HereStrings], "the here string", 3),
            },
            b'$' if self.peek(2)? == Some(b'{') => match switches.has(Blobs) {
                true => self.blob(),
                false => self.foreign(&[Blobs], "the blob", 3),
            },
            b'*' if switches.has(BitVectors) => self.bits(),
            b'*' if self.peek(2)? == Some(b'"') => self.unknown(2),
            b'*' => self.foreign_word(&[BitVectors], "the bit vector"),
            b'i' if switches.has(S7Vectors) && self.is_s7_array()? => self.hash_word(),
            _ if b"bodxei".contains(&second.to_ascii_lowercase()) => self.prefixed_number(2),
            _ => self.hash_word(),
        }
    }

    /// Gives `token`, which is `what`, if one of `needs` is on.
    pub(super) fn gated(
        &self,
        needs: &[Switch],
        what: &str,
        token: Token,
        len: usize,
    ) -> Measured<Found> {
        if self.switches.has_any(needs) {
            return Ok(Found::Token(token, len));
        }
        self.foreign(needs, what, len)
    }

    /// A form that is switched off: it is the host's, or else refused.
    pub(super) fn foreign(&self, needs: &[Switch], what: &str, len: usize) -> Measured<Found> {
        self.for_host().ok_or_else(|| self.refuse(needs, what, len))
    }

    fn foreign_word(&mut self, needs: &[Switch], what: &str) -> Measured<Found> {
        let len = if self.rules.options.host_syntax { 2 } else { self.word(2, false)? };
        self.foreign(needs, what, len)
    }

    /// All of a block comment is refused at once, so that what is in it is never taken for data.
    fn foreign_comment(&mut self) -> Measured<Found> {
        if let Some(found) = self.for_host() {
            return Ok(found);
        }
        self.progress.at = self.progress.at.max(2);
        let end = loop {
            let Progress { at, depth, .. } = &mut self.progress;
            match self.input[*at..] {
                [b'|', b'#', ..] if *depth == 0 => break *at + 2,
                [b'|', b'#', ..] => (*at, *depth) = (*at + 2, *depth - 1),
                [b'#', b'|', ..] => (*at, *depth) = (*at + 2, *depth + 1),
                [_, _, ..] => *at += 1,
                _ if self.ended => break self.input.len(),
                _ => return Err(NoToken::Starved),
            }
        };
        Err(failed(self.refusal(format_args!("the block comment #|"), &[BlockComments]), end))
    }

    /// Only the end of `#{` tells Guile's symbol from Chez's gensym and Racket's vector.
    fn foreign_braces(&mut self) -> Measured<Found> {
        if let Some(found) = self.for_host() {
            return Ok(found);
        }
        self.progress.at = self.progress.at.max(2);
        loop {
            let at = self.progress.at;
            match self.peek(at)? {
                None | Some(b'\n' | b'\r') => return self.unknown(at),
                Some(b'}') if self.peek(at + 1)? == Some(b'#') => {
                    return Err(self.refuse(&[BraceSymbols], "the symbol in braces", at + 2));
                }
                Some(b'}') => return self.unknown(at + 1),
                Some(_) => self.progress.at += 1,
            }
        }
    }

    /// A form that means nothing under the switches: it is the host's, or else an error.
    pub(super) fn unknown(&self, len: usize) -> Measured<Found> {
        self.for_host().ok_or_else(|| {
            let text = &self.input[..len];
            // The quote is shown, but it opens the next token.
            let end = len - usize::from(matches!(text, b"#\"" | b"#*\""));
            match bare_text(text, 0) {
                Err(fault) => fault.in_token(len),
                Ok(_) if text.starts_with(b"#<") => failed(
                    error!(Syntax, "{} starts an object that cannot be read back", Shown(text)),
                    len,
                ),
                Ok(_) => {
                    let unknown = || error!(Syntax, "unknown syntax {}", Shown(text));
                    failed(self.refuse_opener(len).unwrap_or_else(unknown), end)
                }
            }
        })
    }

    pub(super) fn for_host(&self) -> Option<Found> {
        self.rules.options.host_syntax.then_some(Found::Token(Token::HostSyntax(b'#'), 1))
    }

    fn syntax_quote(&self, abbreviation: Abbreviation) -> Measured<Found> {
        let (token, len) = (Token::Abbreviation(abbreviation), abbreviation.prefix().len());
        self.gated(abbreviation.switch().as_slice(), "the abbreviation", token, len)
    }

    fn hash_keyword(&mut self) -> Measured<Found> {
        match self.peek(2)? {
            None => Err(self.cut_short("keyword")),
            Some(b'#') if self.switches.has(BraceSymbols) && self.peek(3)? == Some(b'{') => {
                self.braced(4, Token::Keyword)
            }
            _ if self.name_follows(2)? => self.prefixed_name(2, Token::Keyword),
            _ => Err(failed(error!(Syntax, "#: needs the name of a keyword right after it"), 2)),
        }
    }

    /// A boolean, `#nil`, or a prefix that starts with a letter.
    fn hash_word(&mut self) -> Measured<Found> {
        let first = self.input[1].to_ascii_lowercase();
        let is_s7 = self.switches.has(S7Vectors) && b"ri".contains(&first);
        if self.rules.options.host_syntax && !b"tfnausvc@".contains(&first) && !is_s7 {
            return self.unknown(1);
        }
        if matches!(first, b't' | b'f') && self.switches.has(UndelimitedBooleans) {
            let (token, long) =
                (Token::Boolean(first == b't'), if first == b't' { "#true" } else { "#false" });
            if self.has_text(0, long)? {
                return self.gated(&[LongBooleans], "the boolean", token, long.len());
            }
            if !self.is_float_vector()? {
                return Ok(Found::Token(token, 2));
            }
        }
        let end = self.word(1, first == b'a')?;
        let is = |word: &str| self.input[..end].eq_ignore_ascii_case(word.as_bytes());
        match first {
            b't' | b'f' if end == 2 => Ok(Found::Token(Token::Boolean(first == b't'), 2)),
            _ if is("#true") || is("#false") => {
                self.gated(&[LongBooleans], "the boolean", Token::Boolean(first == b't'), end)
            }
            b'"' | b'[' if end == 1 => self.unknown(2),
            _ if is("#nil") => self.constant(Constant::Nil, end),
            _ => self.array_prefix(1, end),
        }
    }

    /// Whether the token starts with `#f` and is no boolean.
    fn is_float_vector(&self) -> Measured<bool> {
        let has = |switch| self.switches.has(switch);
        Ok(self.has_text(1, "f32")?
            || self.has_text(1, "f64")?
            || has(Srfi160Vectors) && self.has_text(1, "f16")?
            || has(RacketVectors) && (self.has_text(1, "fl")? || self.has_text(1, "fx")?))
    }

    /// Whether the token, which starts with `#i`, is `#i(` or such as `#i2d(`. No number is so.
    fn is_s7_array(&mut self) -> Measured<bool> {
        let end = self.digits_after(2);
        self.has_text(end, if end == 2 { "(" } else { "d(" })
    }

    /// The end of the digits from `from` on, or from where the last call stopped.
    fn digits_after(&mut self, from: usize) -> usize {
        let from = self.progress.head.max(from);
        self.progress.head = digits_end(self.input, from, usize::MAX, 10);
        self.progress.head
    }

    fn constant(&self, constant: Constant, len: usize) -> Measured<Found> {
        self.gated(&[constant.switch()], "the constant", Token::Constant(constant), len)
    }

    /// A label, or another form that has digits after the `#`.
    fn numbered(&mut self) -> Measured<Found> {
        let end = self.digits_after(1);
        let token = match self.peek(end)? {
            None => return Err(self.cut_short("label")),
            Some(b'=') => Token::LabelDefinition,
            Some(b'#') => Token::LabelReference,
            Some(b'%') if matches!(self.input[1..end], [b'2' | b'3']) => {
                return self.gated(
                    &[Primitives],
                    "the primitive",
                    Token::Primitive(Some(self.input[1] - b'0')),
                    3,
                );
            }
            Some(b'r' | b'R') if self.peek(end + 1)? != Some(b'(') => {
                return self.prefixed_number(end + 1);
            }
            Some(_) => {
                let word_end = self.word(end, true)?;
                return self.array_prefix(end, word_end);
            }
        };
        let zeros = self.input[1..end - 1].iter().take_while(|&&digit| digit == b'0').count();
        self.text.extend(&self.input[1 + zeros..end]).map_err(|error| failed(error, end + 1))?;
        self.gated(&[Labels], "the label", token, end + 1)
    }

    fn bits(&mut self) -> Measured<Found> {
        let end = self.word(2, false)?;
        let digits = &self.input[2..end];
        if !digits.iter().all(|digit| matches!(digit, b'0' | b'1')) {
            let shown = Shown(&self.input[..end]);
            let error = || error!(Syntax, "the bit vector {shown} may hold only 0 and 1");
            return self.for_host().ok_or_else(|| failed(error(), end));
        }
        self.text.extend(digits).map_err(|error| failed(error, end))?;
        self.text.iter_mut().for_each(|digit| *digit -= b'0');
        if self.switches.has(ReversedBits) {
            self.text.reverse();
        }
        Ok(Found::Token(Token::Bits, end))
    }

    /// Chicken's `#${01 ff}`.
    fn blob(&mut self) -> Measured<Found> {
        let end = self.closing(3, b'}', false, "blob")? + 1;
        let token = &self.input[..end];
        let malformed = || -> NoToken {
            failed(
                error!(Syntax, "the blob {} may hold only pairs of hex digits", Shown(token)),
                end,
            )
        };
        for pair in token[3..end - 1].split(u8::is_ascii_whitespace).flat_map(|run| run.chunks(2)) {
            let byte = code(pair, 16).filter(|_| pair.len() == 2).ok_or_else(malformed)?;
            self.text.push(byte as u8).map_err(|error| failed(error, end))?;
        }
        Ok(Found::Token(Token::Blob, end))
    }
}
