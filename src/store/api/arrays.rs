//! Making, taking apart and changing arrays. Vectors, strings and bytevectors answer as rank 1.

use super::Node;
use crate::array::ElementType;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::store::{Array, Contents, Rows, Store, View, Word};

/// The dimensions of anything that answers as an array.
enum Dimensions<'a> {
    Row([u64; 1]),
    Array(&'a [u64]),
}

impl Dimensions<'_> {
    fn lengths(&self) -> &[u64] {
        match self {
            Self::Row(len) => len,
            Self::Array(dimensions) => dimensions,
        }
    }
}

impl Store {
    fn shape(&self, array: Node) -> Result<(ElementType, Dimensions<'_>)> {
        let word = self.word(array)?;
        let row = |element, len: usize| Some((element, Dimensions::Row([len as u64])));
        self.take(array, "an array, a vector, a string or a bytevector", |view| match view {
            View::Array(array) => Some((array.element, Dimensions::Array(array.dimensions))),
            View::Vector(items) => row(ElementType::Any, items.len()),
            View::String(_) => row(ElementType::Char, self.char_count(word)),
            View::Bytevector(bytes) => row(ElementType::Fixn8b, bytes.len()),
            _ => None,
        })
    }

    /// The place of an element in row-major order.
    fn flat_index(&self, array: Node, indices: &[u64]) -> Result<usize> {
        let shape = self.shape(array)?.1;
        let dimensions = shape.lengths();
        if indices.len() != dimensions.len() {
            let (rank, given) = (dimensions.len(), indices.len());
            return Err(error!(
                Range,
                "an array of rank {rank} needs as many indices, not {given}"
            ));
        }
        let axes = || indices.iter().zip(dimensions);
        if let Some((axis, (index, len))) =
            axes().enumerate().find(|(_, (index, len))| index >= len)
        {
            return Err(error!(
                Range,
                "index {index} is out of range for dimension {axis}, of length {len}"
            ));
        }
        Ok(axes().fold(0, |flat, (index, len)| flat * len + index) as usize)
    }

    /// A new array, each of whose elements is `fill`. At rank 1 an untyped array is a vector, and
    /// one of characters is a string.
    pub fn new_array(
        &mut self,
        element: ElementType,
        dimensions: &[u64],
        fill: Node,
    ) -> Result<Node> {
        let fill = self.adopt(fill)?;
        self.made(|store| store.add_filled_array(element, dimensions, fill))
    }

    /// A new array of the elements in `rows`, which is lists or vectors nested `rank` deep.
    pub fn new_array_from_list(
        &mut self,
        element: ElementType,
        rank: usize,
        rows: Node,
    ) -> Result<Node> {
        let word = self.adopt(rows)?;
        let mut rows = Rows::new(self, element, rank as u64, &[])?;
        let mut visited = 0;
        rows.supply(self, word, false, |item, bytes| {
            if let Some(bytes) = bytes {
                bytes.copy_from_slice(&self.pack(element, item)?[..element.size()]);
                return Ok(());
            }
            // Shared rows can make a small graph stand for any number of empty ones.
            visited += size_of::<Word>() as u64;
            self.check_size(visited)
        })?;
        self.made(|store| rows.finish(store))
    }

    /// A new typed array with a copy of `data`: its elements, packed in row-major order.
    pub fn new_array_from_data(
        &mut self,
        element: ElementType,
        dimensions: &[u64],
        data: &[u8],
    ) -> Result<Node> {
        self.made(|store| {
            store.add_array(Array { element, dimensions, contents: Contents::Packed(data) })
        })
    }

    /// The type of the elements.
    pub fn array_type(&self, array: Node) -> Result<ElementType> {
        Ok(self.shape(array)?.0)
    }

    /// How many dimensions the array has.
    pub fn array_rank(&self, array: Node) -> Result<usize> {
        Ok(self.shape(array)?.1.lengths().len())
    }

    /// The length of dimension `axis`, counted from 0.
    pub fn array_dimension(&self, array: Node, axis: usize) -> Result<u64> {
        let shape = self.shape(array)?.1;
        let rank = shape.lengths().len();
        let dimension = shape.lengths().get(axis).copied();
        dimension.ok_or_else(|| error!(Range, "an array of rank {rank} has no dimension {axis}"))
    }

    /// The element at `indices`. A packed number becomes a new node: a decimal an exact number, and
    /// a 128-bit float a flonum if that holds it, and an exact number if not.
    pub fn array_ref(&mut self, array: Node, indices: &[u64]) -> Result<Node> {
        let (word, index) = (self.word(array)?, self.flat_index(array, indices)?);
        self.made(|store| store.element(word, index))
    }

    /// Changes the element at `indices`. A binary float rounds; any other type must hold `value`
    /// exactly.
    pub fn array_set(&mut self, array: Node, indices: &[u64], value: Node) -> Result<()> {
        let (word, index) = (self.word(array)?, self.flat_index(array, indices)?);
        if let Some((element, _)) = self.packed(word) {
            let (packed, size) = (self.pack(element, self.word(value)?)?, element.size());
            self.array_data_mut(array)?[index * size..][..size].copy_from_slice(&packed[..size]);
            return Ok(());
        }
        match self.view(word) {
            View::String(_) => self.string_set(array, index, self.char_value(value)?),
            _ => self.set_child(word, index, value),
        }
    }

    /// The elements as new nested lists. At rank 0 that is the element itself.
    pub fn array_to_list(&mut self, array: Node) -> Result<Node> {
        let mut dimensions = Vec::new();
        dimensions.try_extend(self.shape(array)?.1.lengths())?;
        let word = self.adopt(array)?;
        self.made(|store| store.add_rows(word, &dimensions))
    }

    /// The packed elements of a typed array or a bytevector, in row-major order, aligned to 16.
    pub fn array_data(&self, array: Node) -> Result<&[u8]> {
        let word = self.word(array)?;
        self.packed(word).map(|(_, bytes)| bytes).ok_or_else(|| self.not_packed(word))
    }

    /// [`Self::array_data`], to be changed.
    pub fn array_data_mut(&mut self, array: Node) -> Result<&mut [u8]> {
        let word = self.word(array)?;
        self.array_data(array)?;
        self.ensure_mutable(word)?;
        Ok(self.packed_mut(word).unwrap_or_default())
    }

    fn not_packed(&self, word: Word) -> Error {
        match self.view(word) {
            View::Array(_) => error!(WrongKind, "an untyped array has no packed data"),
            _ => self.expected("a typed array or a bytevector", word),
        }
    }
}
