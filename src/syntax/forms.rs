//! The special forms that the pretty printer and the formatter know: how many operands each keeps beside
//! its name.

use Form::{Call, Clause, Special};

/// How a list that starts with a symbol is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The operands under one another.
    Call,
    /// All its items under one another.
    Clause,
    /// This many operands beside its name, and then a body.
    Special(u32),
}

impl Form {
    /// The form of `name`, if its first operand `is_symbol` or is not. A named `let` has one operand more.
    #[inline]
    pub fn with_operand(self, name: &[u8], is_symbol: bool) -> Self {
        match self {
            Special(count) if is_symbol && matches!(name, b"let" | b"match-let") => {
                Special(count.saturating_add(1))
            }
            form => form,
        }
    }
}

/// A host's additions to the table, sorted by name. `None` makes a call.
pub(crate) type Additions = [(Vec<u8>, Option<u32>)];

/// There must be fewer than [`SLOTS`] has room for.
const FORMS: &[(&str, Form)] = &[
    ("and-let*", Special(1)),
    ("begin", Special(0)),
    ("begin-for-syntax", Special(0)),
    ("call-with-current-continuation", Special(0)),
    ("call-with-escape-continuation", Special(0)),
    ("call-with-exit", Special(0)),
    ("call-with-output-string", Special(0)),
    ("call/cc", Special(0)),
    ("call/ec", Special(0)),
    ("case", Special(1)),
    ("case-lambda", Special(0)),
    ("case-lambda*", Special(0)),
    ("catch", Special(1)),
    ("class", Special(1)),
    ("class*", Special(2)),
    ("define", Special(1)),
    ("delay", Special(0)),
    ("delay-force", Special(0)),
    ("do", Special(2)),
    ("dynamic-wind", Special(0)),
    ("else", Clause),
    ("eval-when", Special(1)),
    ("fluid-let", Special(1)),
    ("for", Special(1)),
    ("for*", Special(1)),
    ("for*/fold", Special(2)),
    ("for/fold", Special(2)),
    ("guard", Special(1)),
    ("lambda", Special(1)),
    ("lambda*", Special(1)),
    ("let", Special(1)),
    ("let*", Special(1)),
    ("let-optionals", Special(2)),
    ("let-optionals*", Special(2)),
    ("let1", Special(2)),
    ("letrec", Special(1)),
    ("letrec*", Special(1)),
    ("library", Special(1)),
    ("match", Special(1)),
    ("match-lambda", Special(0)),
    ("match-lambda*", Special(0)),
    ("mixin", Special(2)),
    ("module", Special(1)),
    ("module*", Special(1)),
    ("module+", Special(1)),
    ("named-lambda", Special(1)),
    ("opt-lambda", Special(1)),
    ("parameterize", Special(1)),
    ("pmatch", Special(1)),
    ("receive", Special(2)),
    ("set!", Special(1)),
    ("stream-lambda", Special(1)),
    ("syntax-case", Special(2)),
    ("syntax-parameterize", Special(1)),
    ("syntax-parse", Special(1)),
    ("syntax-rules", Special(1)),
    ("unless", Special(1)),
    ("when", Special(1)),
    ("while", Special(1)),
    ("with-exception-handler", Special(0)),
    ("with-output-to-string", Special(0)),
    ("λ", Special(1)),
];

/// Patterns for the names that are not listed above. The first that matches counts, and each has one `%`, at
/// its start or its end, for any text.
const FAMILIES: &[(&str, Form)] = &[
    ("%?", Call),
    ("default%", Call),
    ("defer%", Call),
    ("string-%", Call),
    ("call-with-%", Special(1)),
    ("def%", Special(1)),
    ("for/%", Special(1)),
    ("for*/%", Special(1)),
    ("let-%", Special(1)),
    ("let*-%", Special(1)),
    ("let/%", Special(1)),
    ("letrec-%", Special(1)),
    ("match-let%", Special(1)),
    ("with-%", Special(1)),
    ("%-case", Special(1)),
];

/// By the low bits of a name's first byte, its third, its last and the one before that: a bit for each
/// family that it may be of. A family has bits for only the first two of those or the last two.
static CANDIDATES: [[u16; 32]; 4] = {
    let (mut candidates, mut index) = ([[0; 32]; 4], 0);
    while index < FAMILIES.len() {
        let (mut byte, bit) = (0, 1 << index);
        while byte < 32 {
            let (side, outer, inner) = match *FAMILIES[index].0.as_bytes() {
                [b'%', last] => (2, last, byte),
                [b'%', .., before, last] => (2, last, before),
                [first, _, third, ..] => (0, first, third),
                _ => panic!("a start has three bytes"),
            };
            candidates[side][outer as usize % 32] |= bit;
            candidates[side + 1][inner as usize % 32] |= bit;
            byte += 1;
        }
        index += 1;
    }
    candidates
};

/// A hash table of indexes in [`FORMS`]. A name is in the first slot that was free, from its [`first_slot`] on.
static SLOTS: [u8; 256] = {
    let (mut slots, mut index) = ([u8::MAX; 256], 0);
    while index < FORMS.len() {
        let mut slot = first_slot(FORMS[index].0.as_bytes());
        while slots[slot as usize] != u8::MAX {
            slot = slot.wrapping_add(1);
        }
        slots[slot as usize] = index as u8;
        index += 1;
    }
    slots
};

const fn first_slot(name: &[u8]) -> u8 {
    match (name.first(), name.last()) {
        (Some(&first), Some(&last)) => {
            (first as usize * 37 + last as usize * 11 + name.len()) as u8
        }
        _ => 0,
    }
}

/// The form of a list that starts with `name`. `cond`, `if`, `and` and `or` are laid out as calls.
#[inline]
pub(crate) fn of(name: &[u8], additions: &Additions) -> Form {
    if let Ok(index) = additions.binary_search_by(|(known, _)| known.as_slice().cmp(name)) {
        return additions[index].1.map_or(Call, Special);
    }
    let mut slot = first_slot(name);
    while let Some(&(known, form)) = FORMS.get(usize::from(SLOTS[usize::from(slot)])) {
        if known.as_bytes() == name {
            return form;
        }
        slot = slot.wrapping_add(1);
    }
    let last = name.len().wrapping_sub(1);
    let by = |table: usize, at: usize| {
        CANDIDATES[table][usize::from(name.get(at).map_or(0, |&it| it)) % 32]
    };
    let mut candidates = by(0, 0) & by(1, 2) | by(2, last) & by(3, last.wrapping_sub(1));
    while let Some(&(pattern, form)) = FAMILIES.get(candidates.trailing_zeros() as usize) {
        let is_kin = match pattern.as_bytes() {
            [b'%', end @ ..] => name.ends_with(end),
            start => name.starts_with(&start[..start.len() - 1]),
        };
        if is_kin {
            return form;
        }
        candidates &= candidates - 1;
    }
    Call
}

/// Whether a symbol with this text names the value after it, as `:width` and `width:` do.
#[inline]
pub(crate) fn is_key(text: &[u8]) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    matches!(*text, [b':', first, ..] | [first, .., b':'] if is_letter(first))
}
