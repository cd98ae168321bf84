//! How far a list goes and how it ends. The loops over a list, in Rust and in C, count their steps by
//! this, and so end on a cycle.

use super::{Store, Word};
use crate::error::{Result, error};

/// The pairs that are reached from a word by cdrs alone.
#[derive(Clone, Copy)]
pub(crate) struct Spine {
    /// How many different pairs there are.
    pub len: usize,
    /// What `len` cdrs lead to. It is a pair only if the list is circular: then it is the first that
    /// comes again.
    pub tail: Word,
}

impl Store {
    /// It takes time in proportion to the length, and no memory. What is no pair is its own tail.
    pub(crate) fn spine(&self, list: Word) -> Spine {
        let cdr = |pair| self.pair(pair)[1];
        // Brent's method. `post` is where the walk stood after `posted` steps, and is moved up whenever
        // the count has doubled. Once it is on the ring, and stays for a lap, the walk comes back to it.
        let (mut tail, mut len) = (list, 0);
        let (mut post, mut posted) = (list, 0);
        loop {
            if !tail.is_pair() {
                return Spine { len, tail };
            }
            (tail, len) = (cdr(tail), len + 1);
            if tail == post {
                break;
            } else if len > 2 * posted {
                (post, posted) = (tail, len);
            }
        }
        // Two walks that are a lap apart first meet where the ring begins.
        let lap = len - posted;
        let (mut behind, mut ahead, mut len) = (list, (0..lap).fold(list, |at, _| cdr(at)), lap);
        while behind != ahead {
            (behind, ahead, len) = (cdr(behind), cdr(ahead), len + 1);
        }
        Spine { len, tail: ahead }
    }

    /// Fails unless `list`, whose spine has this `tail`, is a proper list.
    pub(crate) fn ensure_proper(&self, list: Word, tail: Word) -> Result<()> {
        if tail == Word::NIL {
            Ok(())
        } else if tail.is_pair() {
            Err(error!(Cycle, "expected a proper list, not a circular one"))
        } else if list.is_pair() {
            let kind = self.view(tail).kind();
            Err(error!(WrongKind, "expected a proper list, not one with {kind} after a dot"))
        } else {
            Err(self.expected("a list", list))
        }
    }
}
