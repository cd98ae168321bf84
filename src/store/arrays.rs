//! Arrays: a shape, and elements in row-major order, either packed at their own width or as words.

use super::bytes::Blob;
use super::strings::as_str;
use super::{Object, Rows, Run, Store, View, Word};
use crate::array::{ElementType, element_count};
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;

/// Packed data starts at a multiple of this, which suits every element type.
pub(super) const ALIGN: usize = 16;

#[derive(Clone, Copy)]
enum Storage {
    Words(Run),
    Packed(Blob),
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    element: ElementType,
    dimensions: Blob,
    storage: Storage,
}

impl Header {
    pub fn slots(&self) -> Option<Run> {
        if let Storage::Words(run) = self.storage { Some(run) } else { None }
    }

    pub fn is_empty(&self) -> bool {
        matches!(
            self.storage,
            Storage::Words(Run { len: 0, .. }) | Storage::Packed(Blob { len: 0, .. })
        )
    }
}

/// The elements of an array: words if it is untyped, and packed otherwise.
#[derive(Clone, Copy)]
pub(crate) enum Contents<'a> {
    Words(&'a [Word]),
    Packed(&'a [u8]),
}

/// An array that is not a vector, a string or a bytevector.
#[derive(Clone, Copy)]
pub(crate) struct Array<'a> {
    pub element: ElementType,
    pub dimensions: &'a [u64],
    pub contents: Contents<'a>,
}

/// The character in a packed element. C may have written anything there.
pub(crate) fn unpack_char(bytes: &[u8]) -> Result<char> {
    let code: u32 = bytemuck::pod_read_unaligned(bytes);
    char::from_u32(code).ok_or_else(|| error!(Range, "{code:#x} in a char array is no character"))
}

impl Store {
    pub(super) fn view_array(&self, header: Header) -> Array<'_> {
        let contents = match header.storage {
            Storage::Words(run) => Contents::Words(self.run(run)),
            Storage::Packed(blob) => Contents::Packed(self.bytes.get(blob)),
        };
        let dimensions = bytemuck::cast_slice(self.bytes.get(header.dimensions));
        Array { element: header.element, dimensions, contents }
    }

    /// How many elements a shape has, provided that the store could hold them.
    pub(crate) fn checked_count(&self, element: ElementType, dimensions: &[u64]) -> Result<usize> {
        let size = if element == ElementType::Any { size_of::<Word>() } else { element.size() };
        // Even beside a zero, the largest number is no dimension: it would not read back.
        let count = element_count(dimensions).filter(|_| !dimensions.contains(&Rows::UNKNOWN));
        let bytes = count.and_then(|count| count.checked_mul(size as u64));
        let bytes = bytes.ok_or_else(|| error!(Range, "the size of the array overflows"))?;
        self.check_size(bytes)?;
        Ok(usize::try_from(bytes).map_err(|_| Error::no_memory())? / size)
    }

    /// The shape is stored first: after a large array, even a few bytes would take a large chunk.
    fn add_header(
        &mut self,
        element: ElementType,
        shape: &[u64],
        add_storage: impl FnOnce(&mut Self) -> Result<Storage>,
    ) -> Result<Word> {
        let dimensions = self.add_bytes(bytemuck::cast_slice(shape), size_of::<u64>())?;
        let storage = add_storage(self)?;
        self.add_object(Object::Array(Header { element, dimensions, storage }))
    }

    /// An array, or at rank 1 a vector or a string if the type calls for one.
    pub(crate) fn add_array(&mut self, array: Array) -> Result<Word> {
        let Array { element, dimensions, contents } = array;
        let count = self.checked_count(element, dimensions)?;
        match contents {
            Contents::Words(words) if dimensions.len() == 1 => return self.add_vector(words),
            Contents::Packed(_) if element == ElementType::Any => {
                return Err(error!(Argument, "an untyped array has no packed form"));
            }
            Contents::Packed(bytes) if bytes.len() != count * element.size() => {
                let (given, needed) = (bytes.len(), count * element.size());
                return Err(error!(Range, "the shape calls for {needed} bytes, not {given}"));
            }
            Contents::Packed(bytes) if element == ElementType::Char && dimensions.len() == 1 => {
                let mut text = Buffer::default();
                bytes.chunks(4).try_for_each(|bytes| text.push_char(unpack_char(bytes)?))?;
                return self.add_string(&text);
            }
            Contents::Packed(bytes) if element == ElementType::Char => {
                bytes.chunks(4).try_for_each(|bytes| unpack_char(bytes).map(drop))?;
            }
            _ => {}
        }
        self.add_header(element, dimensions, |store| match contents {
            Contents::Words(words) => store.add_slots(words).map(Storage::Words),
            Contents::Packed(bytes) => store.add_bytes(bytes, ALIGN).map(Storage::Packed),
        })
    }

    /// Like [`Self::add_array`], with `fill` for every element.
    pub(crate) fn add_filled_array(
        &mut self,
        element: ElementType,
        dimensions: &[u64],
        fill: Word,
    ) -> Result<Word> {
        let count = self.checked_count(element, dimensions)?;
        match (element, self.view(fill)) {
            (ElementType::Any, _) if dimensions.len() == 1 => self.add_filled_vector(count, fill),
            (ElementType::Any, _) => self.add_header(element, dimensions, |store| {
                store.add_filled_slots(count, fill).map(Storage::Words)
            }),
            (ElementType::Char, View::Character(c)) if dimensions.len() == 1 => {
                let mut text = Buffer::default();
                (0..count).try_for_each(|_| text.push_char(c))?;
                self.add_string(&text)
            }
            _ => {
                let packed = &self.pack(element, fill)?[..element.size()];
                self.add_header(element, dimensions, |store| {
                    let blob = store.add_blob(count * packed.len(), ALIGN)?;
                    for bytes in store.bytes.get_mut(blob).chunks_mut(packed.len()) {
                        bytes.copy_from_slice(packed);
                    }
                    Ok(Storage::Packed(blob))
                })
            }
        }
    }

    /// `word` as an element of a packed type, at the start of the result.
    pub(crate) fn pack(&self, element: ElementType, word: Word) -> Result<[u8; 32]> {
        let mut packed = [0; 32];
        match (element, self.view(word)) {
            (ElementType::Bool, View::Boolean(value)) => packed[0] = value.into(),
            (ElementType::Char, View::Character(c)) => {
                packed[..4].copy_from_slice(&u32::from(c).to_ne_bytes());
            }
            (_, view)
                if matches!(element, ElementType::Bool | ElementType::Char)
                    || !view.kind().is_number() =>
            {
                return Err(error!(
                    WrongKind,
                    "{} does not fit the type {}",
                    view.kind(),
                    element.name()
                ));
            }
            _ => element.encode(&self.number(word)?, &mut packed[..element.size()])?,
        }
        Ok(packed)
    }

    fn packed_blob(&self, word: Word) -> Option<(ElementType, Blob)> {
        match *self.objects.get(word.index()).filter(|_| word.tag() == super::tag::OBJECT)? {
            Object::Bytevector(blob) => Some((ElementType::Fixn8b, blob)),
            Object::Array(Header { element, storage: Storage::Packed(blob), .. }) => {
                Some((element, blob))
            }
            _ => None,
        }
    }

    /// The type and bytes of a bytevector or a typed array.
    pub(super) fn packed(&self, word: Word) -> Option<(ElementType, &[u8])> {
        self.packed_blob(word).map(|(element, blob)| (element, self.bytes.get(blob)))
    }

    pub(super) fn packed_mut(&mut self, word: Word) -> Option<&mut [u8]> {
        self.packed_blob(word).map(|(_, blob)| self.bytes.get_mut(blob))
    }

    /// Element `index`, which is in range, of anything that answers as an array.
    pub(crate) fn element(&mut self, array: Word, index: usize) -> Result<Word> {
        let Some((element, bytes)) = self.packed(array) else {
            return match self.view(array) {
                View::String(_) => Ok(Word::character(self.char_at(array, index)?.1)),
                _ => Ok(self.children(array)[index]),
            };
        };
        let bytes = &bytes[index * element.size()..][..element.size()];
        match element {
            ElementType::Bool => Ok(Word::boolean(bytes[0] != 0)),
            ElementType::Char => unpack_char(bytes).map(Word::character),
            _ => self.add_number(&element.decode(bytes)?),
        }
    }

    /// The elements of anything that answers as an array, as nested lists.
    pub(super) fn add_rows(&mut self, array: Word, dimensions: &[u64]) -> Result<Word> {
        // Below a dimension of zero there is nothing, and each row of that dimension is empty.
        let full = dimensions.iter().take_while(|&&dimension| dimension > 0).count();
        let count = self.checked_count(ElementType::Any, &dimensions[..full])?;
        let mut level = Vec::new();
        level.try_resize(count, Word::NIL)?;
        if let View::String(text) = self.view(array) {
            level
                .iter_mut()
                .zip(as_str(text).chars())
                .for_each(|(slot, c)| *slot = Word::character(c));
        } else if full == dimensions.len() {
            for (index, slot) in level.iter_mut().enumerate() {
                *slot = self.element(array, index)?;
            }
        }
        for &dimension in dimensions[..full].iter().rev() {
            let (len, rows) = (dimension as usize, level.len() / dimension as usize);
            for row in 0..rows {
                level[row] = self.add_list(&level[row * len..][..len], Word::NIL)?;
            }
            level.truncate(rows);
        }
        Ok(level[0])
    }
}
