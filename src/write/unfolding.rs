//! Measures what repeating shared parts would write, without writing it, so that too much is refused
//! at once.

use crate::error::{Error, Result};
use crate::fallible::TryGrow;
use crate::limit::Limit;
use crate::options::Options;
use crate::store::sharing::Pending;
use crate::store::{Store, View, Word};

/// How many objects a node counts as, apart from its children.
pub(super) fn weight(store: &Store, word: Word) -> u64 {
    let blocks = store.bulk(word) / 16;
    if blocks == 0 {
        return 1;
    }
    let text = match store.view(word) {
        View::String(text) | View::Symbol(text) | View::Keyword(text) => text,
        _ => &[],
    };
    // These are looked up or escaped one at a time, and not copied.
    let slow = text.iter().filter(|byte| !matches!(byte, b' '..=b'~')).count() as u64;
    1 + blocks + slow / 4
}

#[cold]
pub(crate) fn too_much(options: &Options) -> Error {
    options.limits.passed(Limit::WriteExpansion, format_args!("repeating the shared parts"))
}

/// How many objects are written for `root`, if labels break each cycle and all else is repeated.
pub(super) fn size(
    store: &Store,
    root: Word,
    is_labelled: impl Fn(Word) -> bool,
    pending: &mut Pending,
) -> Result<u64> {
    // A node's mark is the place of its size. Place 0 gathers the labelled nodes, each once.
    let (mut places, mut sizes) = (store.marks_in(1)?, Vec::new());
    sizes.try_push(0u64)?;
    pending.clear();
    let mut word = root;
    loop {
        if store.has_identity(word) && places.get(word) == 0 {
            places.set(word, sizes.len() as u32);
            sizes.try_push(weight(store, word))?;
            pending.try_push((word, 0))?;
        } else {
            let size = match store.has_identity(word) {
                false => weight(store, word),
                true if is_labelled(word) => 1,
                true => sizes[places.get(word) as usize],
            };
            let Some((parent, index)) = pending.last_mut() else {
                return Ok(sizes[0].saturating_add(size));
            };
            // The rest of a list is no object of its own.
            let is_rest = parent.is_pair() && *index == 1 && (word.is_pair() || word == Word::NIL);
            let sum = &mut sizes[places.get(*parent) as usize];
            *sum = sum.saturating_add(size - u64::from(is_rest));
            *index += 1;
        }
        // A container that is done is then taken again, as a child whose size is known.
        let Some(&(parent, index)) = pending.last() else { continue };
        word = store.children(parent).get(index as usize).copied().unwrap_or_else(|| {
            pending.pop();
            if is_labelled(parent) {
                sizes[0] = sizes[0].saturating_add(sizes[places.get(parent) as usize] - 1);
            }
            parent
        });
    }
}
