//! The special forms that the pretty printer knows: how many operands each keeps beside its name.

use super::outline::Style::{self, Call, Clause, Form};
use crate::options::Options;

/// There must be fewer than [`SLOTS`] has room for.
static FORMS: [(&str, Style); 42] = [
    ("and-let*", Form(1)),
    ("begin", Form(0)),
    ("call-with-current-continuation", Form(0)),
    ("call-with-output-string", Form(0)),
    ("call-with-values", Form(0)),
    ("call/cc", Form(0)),
    ("case", Form(1)),
    ("case-lambda", Form(0)),
    ("case-lambda*", Form(0)),
    ("catch", Form(1)),
    ("cond-expand", Form(0)),
    ("define", Form(1)),
    ("define*", Form(1)),
    ("delay", Form(0)),
    ("delay-force", Form(0)),
    ("do", Form(2)),
    ("dynamic-wind", Form(0)),
    ("else", Clause),
    ("eval-when", Form(1)),
    ("fluid-let", Form(1)),
    ("guard", Form(1)),
    ("lambda", Form(1)),
    ("lambda*", Form(1)),
    ("let", Form(1)),
    ("let*", Form(1)),
    ("letrec", Form(1)),
    ("letrec*", Form(1)),
    ("library", Form(1)),
    ("match", Form(1)),
    ("match-lambda", Form(0)),
    ("match-lambda*", Form(0)),
    ("module", Form(1)),
    ("parameterize", Form(1)),
    ("receive", Form(2)),
    ("syntax-case", Form(2)),
    ("syntax-parameterize", Form(1)),
    ("syntax-rules", Form(1)),
    ("unless", Form(1)),
    ("when", Form(1)),
    ("while", Form(1)),
    ("with-exception-handler", Form(0)),
    ("with-output-to-string", Form(0)),
];

/// The starts of names whose forms keep one operand, unless they are listed above.
const FAMILIES: [&[u8]; 7] =
    [b"call-with-", b"define-", b"let-", b"let*-", b"letrec-", b"match-let", b"with-"];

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

/// The style of a list that starts with `name`. `cond`, `if`, `and` and `or` are laid out as calls.
pub(super) fn style(name: &[u8], options: &Options) -> Style {
    if let Ok(index) = options.indents.binary_search_by(|(known, _)| known.as_slice().cmp(name)) {
        return options.indents[index].1.map_or(Call, Form);
    }
    let mut slot = first_slot(name);
    while let Some(&(known, style)) = FORMS.get(usize::from(SLOTS[usize::from(slot)])) {
        if known.as_bytes() == name {
            return style;
        }
        slot = slot.wrapping_add(1);
    }
    if FAMILIES.iter().any(|family| name.starts_with(family)) { Form(1) } else { Call }
}
