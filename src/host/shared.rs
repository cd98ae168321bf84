//! Finds the nodes that a host must keep, because more than one slot holds them.

use crate::error::Result;
use crate::fallible::TryGrow;
use crate::store::{Marks, Store, Word};

// A node's mark is 0, then `SEEN`, and `SHARED` if it is met again. The walk that makes the records
// then gives a shared node a number, and marks it with that plus `NUMBERED`.
pub(crate) const SEEN: u32 = 1;
pub(crate) const SHARED: u32 = 2;
pub(crate) const NUMBERED: u32 = 3;

/// Marks all that `roots` reach. Big numbers count too, so that repeating one costs a host no more
/// than it does the store. `unvisited` is scratch memory.
pub(crate) fn mark(
    store: &Store,
    marks: &mut Marks,
    roots: &[Word],
    unvisited: &mut Vec<Word>,
) -> Result<()> {
    unvisited.clear();
    let (mut parent, mut words) = (Word::NIL, roots);
    loop {
        for (index, &word) in words.iter().enumerate().rev() {
            if !word.may_have_identity() {
                continue;
            }
            marks.expect_after(store, parent, index);
            let is_new = marks.get(word) == 0;
            marks.set(word, if is_new { SEEN } else { SHARED });
            if is_new && word.is_container() {
                unvisited.try_push(word)?;
            }
        }
        let Some(word) = unvisited.pop() else { return Ok(()) };
        (parent, words) = (word, store.children(word));
    }
}
