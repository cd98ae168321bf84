//! Guile's way for a file to name its encoding, as in `;; -*- coding: iso-8859-1 -*-`.
//!
//! As in Guile, only the first `coding:` or `coding=` counts, and only after a `;` on its line or
//! between `#!` and `!#`. Unlike Guile, this checks that it is in a comment, since a string that was
//! written may hold the same text.
//!
//! The name is looked for in what the port has at hand, and never waited for.

use std::ops::Range;

use crate::error::{Result, Shown, error};
use crate::options::Options;
use crate::parse::{At, Failure};
use crate::port::{Encoding, Input, Window};
use crate::scan::{HostRules, Rules, Scanner, Token};
use crate::syntax::Switch;

/// The name must start within so many bytes, and a `!#` must come within a few more.
const NAME_WITHIN: usize = 500;
const HEAD: usize = NAME_WITHIN + 32;

enum Search {
    /// More of the text may settle it.
    Open,
    Nothing,
    Found {
        name: Range<usize>,
        /// Where the first token that has bytes beyond ASCII ends, not counting comments.
        first_high_end: usize,
    },
}

/// Obeys any coding line at the start of `input`, if the rules say so. It must come before each use of
/// the port's `scanner`, and may empty the window.
#[inline(always)]
pub(super) fn heed(input: &mut Input, scanner: &mut Scanner, rules: &Rules) -> Result<(), Failure> {
    let may_have_line = rules.options.switches().has(Switch::CodingLines) && input.is_undeclared();
    if may_have_line && obey(input, rules)? {
        scanner.pass_over(&[]);
    }
    Ok(())
}

/// Says whether the text after the cursor has changed.
#[cold]
#[inline(never)]
fn obey(input: &mut Input, rules: &Rules) -> Result<bool, Failure> {
    let window = input.window();
    let (name, first_high_end) = match search(window, rules) {
        Search::Open => return Ok(false),
        Search::Nothing => {
            input.settle_encoding();
            return Ok(false);
        }
        Search::Found { name, first_high_end } => (name, first_high_end),
    };
    let (at, name) = (name.start as u64, &window.text[name]);
    let is_latin1 = match encoding_named(name) {
        Some(Encoding::Latin1) if first_high_end <= input.at() => Err(error!(
            Encoding,
            "the coding {} is named after some of the text has been read as UTF-8",
            Shown(name)
        )),
        Some(Encoding::Latin1) => Ok(true),
        Some(Encoding::Utf8) => Ok(false),
        _ => Err(error!(Encoding, "the coding {} is not supported", Shown(name))
            .advise(format_args!("convert the text to UTF-8, and use --encoding utf-8"))),
    };
    input.settle_encoding();
    let is_latin1 = is_latin1.at(at)?;
    if is_latin1 {
        input.reread_as_latin1().at(at)?;
    }
    Ok(is_latin1)
}

/// Whether the options would take an encoding from `text`, which is all of an input.
pub(crate) fn names_coding(text: &[u8], options: &Options) -> bool {
    let rules = Rules { lexicon: &options.lexicon, options, host: &HostRules::NONE };
    options.switches().has(Switch::CodingLines)
        && matches!(search(Window { text, base: 0, ended: true }, &rules), Search::Found { .. })
}

fn encoding_named(name: &[u8]) -> Option<Encoding> {
    let is_ascii = [&b"ascii"[..], b"us-ascii"].iter().any(|it| name.eq_ignore_ascii_case(it));
    if is_ascii {
        Some(Encoding::Utf8)
    } else {
        Encoding::from_name(std::str::from_utf8(name).ok()?)
    }
}

fn search(window: Window, rules: &Rules) -> Search {
    if window.base != 0 {
        return Search::Nothing;
    }
    let head = &window.text[..window.text.len().min(HEAD)];
    let is_whole = window.ended || head.len() == HEAD;
    let unless_more = if is_whole { Search::Nothing } else { Search::Open };
    let Some(word) = head.windows(7).position(|it| it == b"coding:" || it == b"coding=") else {
        return unless_more;
    };
    let run = |from: usize, is_in: fn(&u8) -> bool| {
        from + head[from..].iter().take_while(|byte| is_in(byte)).count()
    };
    let start = run(word + 7, |byte| matches!(byte, b' ' | b'\t'));
    let end = run(start, |byte| byte.is_ascii_alphanumeric() || b"_-.:=+,/()".contains(byte));
    if end == head.len() && !is_whole {
        return Search::Open;
    } else if start == end || start >= NAME_WITHIN {
        return Search::Nothing;
    }

    let window = Window { text: head, base: 0, ended: false };
    let (mut scanner, mut at, mut first_high_end) = (Scanner::default(), 0, usize::MAX);
    loop {
        let (token, next) = scanner.next_good_or_bad(&window, at, rules);
        let is_comment = token == Some(Token::Comment);
        if next == at || next > word && !is_comment {
            return Search::Nothing;
        } else if next > word {
            break;
        } else if !is_comment && !head[at..next].is_ascii() {
            first_high_end = first_high_end.min(next);
        }
        at = next;
    }
    let mut line = head[..word].iter().rev().take_while(|&&byte| byte != b'\n');
    match (line.any(|&byte| byte == b';'), head[at..].starts_with(b"#!")) {
        (false, false) => Search::Nothing,
        (false, true) if !scanner.is_idle() => unless_more,
        _ => Search::Found { name: start..end, first_high_end },
    }
}
