//! Finds the nodes that a graph reaches more than once. The writer labels those, and a host keeps them.

use super::{Marks, Store, Word, tag};
use crate::error::Result;
use crate::fallible::TryGrow;

/// The mark of a node that has been reached once. Until then it is 0.
pub(crate) const SEEN: u32 = 1;
/// The mark of a node that has been reached again. The marks above it are the caller's, to number such
/// nodes with, and so are those between the two.
pub(crate) const SHARED: u32 = 5;

/// Containers that a walk has yet to finish, each with the count of its children that it has visited.
pub(crate) type Pending = Vec<(Word, u32)>;

impl Store {
    /// Marks all that `roots` reach, and says whether anything is [`SHARED`]. Only a pair, or a node that
    /// `can_be_shared`, becomes so. `pending` is scratch memory.
    #[inline(always)]
    pub(crate) fn mark_shared(
        &self,
        roots: impl IntoIterator<Item = Word>,
        marks: &mut Marks,
        pending: &mut Pending,
        can_be_shared: impl Fn(Word) -> bool,
    ) -> Result<bool> {
        let mut marker = Marker { marks, can_be_shared, has_found_any: false };
        pending.clear();
        for root in roots {
            if marker.reach(root) {
                pending.try_push((root, 0))?;
            }
        }
        let mut next = pending.pop();
        while let Some((mut word, mut index)) = next {
            // Order does not matter here, so a list is followed to its end before its elements.
            while word.is_pair() {
                self.expect_after_pair(word);
                marker.marks.expect_after_pair(self, word);
                let [car, cdr] = self.pair(word);
                if marker.reach(car) && car.is_container() {
                    pending.try_push((car, 0))?;
                }
                word = if marker.reach(cdr) { cdr } else { Word::NIL };
            }
            next = None;
            let first_slot = if word.tag() == tag::VECTOR { self.vector(word).start } else { 0 };
            for &child in &self.children(word)[index as usize..] {
                marker.marks.expect_after_slot(self, first_slot as usize + index as usize);
                index += 1;
                if marker.reach(child) && child.is_container() {
                    pending.try_push((word, index))?;
                    next = Some((child, 0));
                    break;
                }
            }
            next = next.or_else(|| pending.pop());
        }
        Ok(marker.has_found_any)
    }
}

struct Marker<'m, 's, F> {
    marks: &'m mut Marks<'s>,
    can_be_shared: F,
    has_found_any: bool,
}

impl<F: Fn(Word) -> bool> Marker<'_, '_, F> {
    /// Marks `word`, and says whether it is a node that had not been reached.
    #[inline(always)]
    fn reach(&mut self, word: Word) -> bool {
        if !word.may_have_identity() {
            return false;
        }
        let mark = self.marks.get(word);
        if mark == 0 {
            self.marks.set(word, SEEN);
        } else if word.is_pair() || mark == SHARED || (self.can_be_shared)(word) {
            self.marks.set(word, SHARED);
            self.has_found_any = true;
        }
        mark == 0
    }
}
