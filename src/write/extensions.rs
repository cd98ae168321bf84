//! The printer's part for extensions.

use super::atoms::{self, Spelling};
use super::outline::Style;
use super::printer::{Printer, Remainder};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::number::is_extflonum;
use crate::store::{View, Word};
use crate::syntax::character::is_delimiter;
use crate::syntax::extension::{Body, Notation, skip_character_set};
use crate::syntax::{Constant, Extension, spell};
use crate::unicode::MARK;

impl Printer<'_, '_> {
    /// Whether `word` is an extension whose children are not written as data.
    pub fn is_one_token(&self, word: Word) -> bool {
        let is_token = |which: Extension| matches!(which.notation().body, Body::Token(_));
        matches!(self.store.view(word), View::Extension(which, _) if is_token(which))
    }

    /// Writes an extension, or its start. Gives its remainder if it has more.
    #[inline(never)]
    pub fn open_extension(
        &mut self,
        word: Word,
        which: Extension,
        children: &[Word],
        out: &mut Buffer,
    ) -> Result<Option<(Remainder, Word)>> {
        let &Notation { prefix, body, noun, .. } = which.notation();
        spell::check_extension(which, self.options.switches())?;
        if let Body::Token(_) = body {
            let [first, second] = [0, 1].map(|at| children.get(at).map(|&it| self.store.view(it)));
            return match self.token(which, first, second, out)? {
                true => Ok(None),
                false => Err(error!(Unwritable, "no {noun} can be written with such children")),
            };
        }
        out.extend(prefix.as_bytes())?;
        self.stacks.outline.open(Style::Data, out.len())?;
        Ok(Some((Remainder::of(Remainder::EXTENSION, word.index()), Word::NONE)))
    }

    /// Writes what comes before child `index` and gives that child, or else closes the extension.
    #[inline(never)]
    pub fn next_in_extension(
        &mut self,
        word: Word,
        index: usize,
        out: &mut Buffer,
    ) -> Result<Option<Word>> {
        let View::Extension(which, children) = self.store.view(word) else { return Ok(None) };
        let has_entries = which.notation().body == Body::Entries;
        if has_entries && index % 2 == 1 {
            self.separate(out)?;
            return out.extend(b". ").map(|()| Some(children[index]));
        } else if has_entries && index > 0 {
            self.close(b')', 1, out)?;
        }
        let shown = if has_entries { index / 2 } else { index };
        if index == children.len() || self.is_long(shown as u64, out)? {
            return self.close(which.notation().closing_bracket(), 1, out);
        } else if index > 0 {
            self.separate(out)?;
        }
        if has_entries {
            out.push(b'(')?;
            self.stacks.outline.open(Style::Data, out.len())?;
        }
        Ok(Some(children[index]))
    }

    /// Writes an extension that is one token, and says whether its children allowed that.
    fn token(
        &self,
        which: Extension,
        first: Option<View>,
        second: Option<View>,
        out: &mut Buffer,
    ) -> Result<bool> {
        use Extension::*;
        let (spelling, prefix) = (Spelling::of(self.store, self.options), which.notation().prefix);
        let mut between = |text: &[u8], end: &str| {
            out.extend(prefix.as_bytes())?;
            atoms::verbatim(text, self.options, out)?;
            out.extend(end.as_bytes())
        };
        match (which, first, second) {
            (CharacterSet, Some(View::String(text)), _) if is_character_set(text) => {
                between(text, "]")
            }
            (Builtin, Some(View::String(name @ [_, ..])), _) if self.is_word(name) => {
                between(name, "")
            }
            (UnknownConstant, Some(View::String(text @ [b'#', b'<', name @ ..])), _)
                if self.is_word(name) && Constant::from_s7_text(text).is_none() =>
            {
                between(name, "")
            }
            (Extflonum, Some(View::String(text)), _) if is_extflonum(text) => between(text, ""),
            (
                Regexp | PerlRegexp | Interpolation | CommaInterpolation,
                Some(View::String(text)),
                _,
            ) => {
                out.extend(prefix.trim_end_matches('"').as_bytes())?;
                atoms::quoted(text, spelling, out)
            }
            (Regexp | PerlRegexp, Some(View::Bytevector(bytes)), _) => {
                out.extend(prefix.as_bytes())?;
                spell::quoted_bytes(bytes, out)
            }
            (IncompleteString, Some(View::Bytevector(bytes)), _) => {
                spell::incomplete_string(bytes, self.options.switches(), out)
            }
            (SlashRegexp, Some(View::String(text)), Some(View::Boolean(folds_case)))
                if fits_slashes(text) =>
            {
                for (index, run) in text.split(|&byte| byte == b'/').enumerate() {
                    out.extend(if index == 0 { b"#/" } else { br"\/" })?;
                    atoms::verbatim(run, self.options, out)?;
                }
                out.extend(if folds_case { b"/i" } else { b"/" })
            }
            (Gensym, Some(View::String(name)), Some(View::String(unique))) => {
                out.extend(prefix.as_bytes())?;
                atoms::name_by(spell::gensym_name, name, spelling, out)?;
                out.push(b' ')?;
                atoms::name_by(spell::gensym_name, unique, spelling, out)?;
                out.push(b'}')
            }
            (UninternedSymbol, Some(View::String(name)), _) => {
                atoms::name_by(spell::uninterned, name, spelling, out)
            }
            (ModifiedCharacter, Some(View::Character(c)), Some(View::Fixnum(bits @ 1..16))) => {
                spell::modified_character(c, bits as u8, spelling.style(), out)
            }
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// Whether nothing in `text` ends a token.
    fn is_word(&self, text: &[u8]) -> bool {
        let mut characters = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        characters.all(|c| c != MARK && !is_delimiter(c, self.options.switches()))
    }
}

/// Whether a bracket after `text` would close the set, and none in it does.
fn is_character_set(text: &[u8]) -> bool {
    let (mut at, mut depth) = (0, 0);
    !skip_character_set(text, &mut at, &mut depth) && at == text.len() && depth == 0
}

/// Whether no backslash in `text` quotes a slash, which the reader would drop, or the end.
fn fits_slashes(text: &[u8]) -> bool {
    let backslashes = |run: &[u8]| run.iter().rev().take_while(|&&byte| byte == b'\\').count();
    text.split(|&byte| byte == b'/').all(|run| backslashes(run) % 2 == 0)
}
