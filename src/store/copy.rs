//! Copying a graph from one store to another, with its sharing.

use super::{Marks, Node, Object, Store, View, Word, tag};
use crate::error::Result;
use crate::fallible::TryGrow;

impl Store {
    /// Copies the graph at `node` in `source` into this store. The copy has the same sharing, and is
    /// frozen where the original is. Spans are not copied.
    pub fn copy_from(&mut self, source: &Self, node: Node) -> Result<Node> {
        let root = source.word(node)?;
        self.note_lookup();
        let copy = self.all_or_nothing(|target| {
            Copier { source, marks: source.marks()?, copies: Vec::new(), frozen: Vec::new() }
                .run(target, root)
        })?;
        Ok(self.node(copy))
    }

    /// Copies one value. Its children are still words of `source`.
    fn add_shallow_copy(&mut self, source: &Self, word: Word) -> Result<Word> {
        let mut parts = |[a, b]: [Word; 2]| -> Result<_> {
            Ok([self.add_shallow_copy(source, a)?, self.add_shallow_copy(source, b)?])
        };
        match source.view(word) {
            View::Nil
            | View::Boolean(_)
            | View::Character(_)
            | View::Surrogate(_)
            | View::Constant(_)
            | View::Fixnum(_) => Ok(word),
            View::Bignum { negative, limbs } => self.add_limbs(negative, limbs),
            View::Ratio(both) => parts(both).and_then(|both| self.add_object(Object::Ratio(both))),
            View::Complex(both) => {
                parts(both).and_then(|both| self.add_object(Object::Complex(both)))
            }
            View::Flonum(value) => self.add_flonum(value),
            View::Symbol(name) => self.intern(tag::SYMBOL, name),
            View::Keyword(name) => self.intern(tag::KEYWORD, name),
            View::String(text) => self.add_string(text),
            View::Pair([car, cdr]) => self.add_pair(car, cdr),
            View::Vector(items) => self.add_vector(items),
            View::Bytevector(bytes) => self.add_bytevector(bytes),
            View::Array(array) => self.add_array(array),
            View::Box(content) => self.add_box(content),
            View::Extension(which, children) => self.add_extension(which, children),
            View::Foreign(foreign) => {
                let mut pieces = Vec::new();
                for &piece in foreign.pieces {
                    pieces.try_push(self.add_string(source.string(piece))?)?;
                }
                let copy = self.add_foreign(foreign.id, &pieces, foreign.readable)?;
                self.children_mut(copy).copy_from_slice(foreign.children);
                Ok(copy)
            }
        }
    }
}

/// A node's mark is its place in `copies`, from 1.
struct Copier<'a> {
    source: &'a Store,
    marks: Marks<'a>,
    /// In the order made. This is also the queue of those whose children are yet to be copied.
    copies: Vec<Word>,
    frozen: Vec<Word>,
}

impl Copier<'_> {
    fn run(mut self, target: &mut Store, root: Word) -> Result<Word> {
        let root = self.copy_of(target, root)?;
        let mut next = 0;
        while let Some(&copy) = self.copies.get(next) {
            for index in 0..target.children(copy).len() {
                let child = target.children(copy)[index];
                target.children_mut(copy)[index] = self.copy_of(target, child)?;
            }
            next += 1;
        }
        target.freeze_each(&self.frozen)?;
        Ok(root)
    }

    fn copy_of(&mut self, target: &mut Store, word: Word) -> Result<Word> {
        if !Marks::covers(word) {
            return target.add_shallow_copy(self.source, word);
        }
        if let Some(index) = self.marks.get(word).checked_sub(1) {
            if word.may_have_identity() {
                target.note_sharing();
            }
            return Ok(self.copies[index as usize]);
        }
        let copy = target.add_shallow_copy(self.source, word)?;
        self.copies.try_push(copy)?;
        self.marks.set(word, self.copies.len() as u32);
        if self.source.has_frozen(word) {
            self.frozen.try_push(copy)?;
        }
        Ok(copy)
    }
}
