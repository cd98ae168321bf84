//! Making, taking apart and changing extensions.

use super::{Kind, Node};
use crate::error::Result;
use crate::store::{Store, View};
use crate::syntax::Extension;

impl Store {
    /// A new extension. It must have as many children as its type can. If they are of other kinds than
    /// the type says, it cannot be written.
    pub fn new_extension(
        &mut self,
        which: Extension,
        children: impl IntoIterator<Item = Node>,
    ) -> Result<Node> {
        let children = self.adopt_all(children)?;
        self.made(|store| store.add_extension(which, &children))
    }

    /// The type of an extension.
    pub fn extension_type(&self, extension: Node) -> Result<Extension> {
        self.take(extension, Kind::Extension, |view| {
            if let View::Extension(which, _) = view { Some(which) } else { None }
        })
    }

    /// How many children an extension has.
    pub fn extension_length(&self, extension: Node) -> Result<usize> {
        Ok(self.children(self.word_of(extension, Kind::Extension)?).len())
    }

    /// Child `index` of an extension.
    pub fn extension_ref(&self, extension: Node, index: usize) -> Result<Node> {
        self.child_of(extension, Kind::Extension, index)
    }

    /// Changes child `index` of an extension.
    pub fn extension_set(&mut self, extension: Node, index: usize, value: Node) -> Result<()> {
        self.set_child(self.word_of(extension, Kind::Extension)?, index, value)
    }
}
