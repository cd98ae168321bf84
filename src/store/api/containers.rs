//! Making, taking apart and changing pairs, vectors, bytevectors, boxes and foreign objects.

use super::{Kind, Node};
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::store::{Store, View, Word};

impl Store {
    #[cold]
    fn out_of_range(&self, container: Word, index: usize, len: usize) -> Error {
        let kind = self.view(container).kind();
        error!(Range, "index {index} is out of range for {kind} of length {len}")
    }

    #[inline]
    pub(super) fn child(&self, container: Word, index: usize) -> Result<Word> {
        let children = self.children(container);
        children
            .get(index)
            .copied()
            .ok_or_else(|| self.out_of_range(container, index, children.len()))
    }

    #[inline]
    pub(super) fn child_of(&self, container: Node, kind: Kind, index: usize) -> Result<Node> {
        Ok(self.node(self.child(self.word_of(container, kind)?, index)?))
    }

    #[inline]
    pub(super) fn set_child(&mut self, container: Word, index: usize, value: Node) -> Result<()> {
        self.ensure_mutable(container)?;
        self.child(container, index)?;
        self.children_mut(container)[index] = self.adopt(value)?;
        Ok(())
    }

    pub(super) fn adopt_all(&mut self, nodes: impl IntoIterator<Item = Node>) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        for node in nodes {
            words.try_push(self.adopt(node)?)?;
        }
        Ok(words)
    }

    /// A new pair.
    pub fn new_pair(&mut self, car: Node, cdr: Node) -> Result<Node> {
        let (car, cdr) = (self.adopt(car)?, self.adopt(cdr)?);
        self.add_pair(car, cdr).map(|pair| self.node(pair))
    }

    /// A new list of `items` whose last cdr is `tail`: [`Node::NIL`] for a proper list.
    pub fn new_list(&mut self, items: impl IntoIterator<Item = Node>, tail: Node) -> Result<Node> {
        let (items, tail) = (self.adopt_all(items)?, self.adopt(tail)?);
        self.made(|store| store.add_list(&items, tail))
    }

    /// The car of a pair.
    pub fn car(&self, pair: Node) -> Result<Node> {
        self.child_of(pair, Kind::Pair, 0)
    }

    /// The cdr of a pair.
    pub fn cdr(&self, pair: Node) -> Result<Node> {
        self.child_of(pair, Kind::Pair, 1)
    }

    /// Changes the car of a pair.
    pub fn set_car(&mut self, pair: Node, value: Node) -> Result<()> {
        self.set_child(self.word_of(pair, Kind::Pair)?, 0, value)
    }

    /// Changes the cdr of a pair.
    pub fn set_cdr(&mut self, pair: Node, value: Node) -> Result<()> {
        self.set_child(self.word_of(pair, Kind::Pair)?, 1, value)
    }

    /// A new vector of `len` elements, each of them `fill`.
    pub fn new_vector(&mut self, len: usize, fill: Node) -> Result<Node> {
        let fill = self.adopt(fill)?;
        self.made(|store| store.add_filled_vector(len, fill))
    }

    /// How many elements a vector has.
    pub fn vector_length(&self, vector: Node) -> Result<usize> {
        Ok(self.children(self.word_of(vector, Kind::Vector)?).len())
    }

    /// Element `index` of a vector.
    pub fn vector_ref(&self, vector: Node, index: usize) -> Result<Node> {
        self.child_of(vector, Kind::Vector, index)
    }

    /// Changes element `index` of a vector.
    pub fn vector_set(&mut self, vector: Node, index: usize, value: Node) -> Result<()> {
        self.set_child(self.word_of(vector, Kind::Vector)?, index, value)
    }

    /// A new bytevector.
    pub fn new_bytevector(&mut self, bytes: &[u8]) -> Result<Node> {
        self.made(|store| store.add_bytevector(bytes))
    }

    /// The bytes of a bytevector.
    pub fn bytevector_bytes(&self, bytevector: Node) -> Result<&[u8]> {
        self.take(bytevector, Kind::Bytevector, |view| {
            if let View::Bytevector(bytes) = view { Some(bytes) } else { None }
        })
    }

    /// Changes byte `index` of a bytevector.
    pub fn bytevector_set(&mut self, bytevector: Node, index: usize, value: u8) -> Result<()> {
        let (word, len) = (self.word(bytevector)?, self.bytevector_bytes(bytevector)?.len());
        if index >= len {
            return Err(self.out_of_range(word, index, len));
        }
        self.array_data_mut(bytevector)?[index] = value;
        Ok(())
    }

    /// A new box.
    pub fn new_box(&mut self, content: Node) -> Result<Node> {
        let content = self.adopt(content)?;
        self.made(|store| store.add_box(content))
    }

    /// What a box holds.
    pub fn box_ref(&self, node: Node) -> Result<Node> {
        self.child_of(node, Kind::Box, 0)
    }

    /// Changes what a box holds.
    pub fn box_set(&mut self, node: Node, value: Node) -> Result<()> {
        self.set_child(self.word_of(node, Kind::Box)?, 0, value)
    }

    /// A stand-in for an object of the host's, which `id` identifies to the host.
    ///
    /// It is written as the strings `pieces`, of which there is at least one, with a child between
    /// each two. The children are `#f` until they are set. `readable` promises that the host can
    /// read that text back, so that strict writing allows it.
    pub fn new_foreign(
        &mut self,
        id: u64,
        pieces: impl IntoIterator<Item = Node>,
        readable: bool,
    ) -> Result<Node> {
        let mut words = Vec::new();
        for piece in pieces {
            words.try_push(self.word_of(piece, Kind::String)?)?;
        }
        if words.is_empty() {
            return Err(error!(Argument, "a foreign object needs at least one piece of text"));
        }
        self.made(|store| store.add_foreign(id, &words, readable))
    }

    /// The host's id of a foreign object.
    pub fn foreign_id(&self, foreign: Node) -> Result<u64> {
        self.take(foreign, Kind::Foreign, |view| {
            if let View::Foreign(found) = view { Some(found.id) } else { None }
        })
    }

    /// How many children a foreign object has.
    pub fn foreign_length(&self, foreign: Node) -> Result<usize> {
        Ok(self.children(self.word_of(foreign, Kind::Foreign)?).len())
    }

    /// Child `index` of a foreign object.
    pub fn foreign_ref(&self, foreign: Node, index: usize) -> Result<Node> {
        self.child_of(foreign, Kind::Foreign, index)
    }

    /// Changes child `index` of a foreign object.
    pub fn foreign_set(&mut self, foreign: Node, index: usize, value: Node) -> Result<()> {
        self.set_child(self.word_of(foreign, Kind::Foreign)?, index, value)
    }
}
