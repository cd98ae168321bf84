//! A growing run of bytes, or of other items, whose spare room can be written before it is claimed, so that a short
//! text is copied as one fixed-size block and then counted at its true length.

use std::fmt;

use crate::error::{Error, Result};
use crate::fallible::TryGrow;

#[derive(Default)]
pub(crate) struct Buffer<T = u8> {
    /// The contents, then the spare room.
    items: Vec<T>,
    len: usize,
}

impl<T: Copy + Default> Buffer<T> {
    pub fn into_vec(mut self) -> Vec<T> {
        self.items.truncate(self.len);
        self.items
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// [`Self::clear`], which also frees the memory if there is room for more than `most` items.
    pub fn clear_and_trim(&mut self, most: usize) {
        self.len = 0;
        if self.items.len() > most {
            self.items = Vec::new();
        }
    }

    /// Drops the first `count` items.
    pub fn remove_front(&mut self, count: usize) {
        self.items.copy_within(count..self.len, 0);
        self.len -= count;
    }

    /// At least `count` items of room after the contents. [`Self::advance`] claims what was used.
    #[inline(always)]
    pub fn room(&mut self, count: usize) -> Result<&mut [T]> {
        if self.items.len() - self.len < count {
            self.grow(count)?;
        }
        Ok(&mut self.items[self.len..])
    }

    #[inline(always)]
    pub fn advance(&mut self, count: usize) {
        self.len += count;
        debug_assert!(self.len <= self.items.len());
    }

    /// The contents and the spare room as one slice, for a loop that keeps the length itself and
    /// then gives it to [`Self::set_len`].
    #[inline(always)]
    pub fn with_room(&mut self) -> &mut [T] {
        &mut self.items
    }

    #[inline(always)]
    pub fn set_len(&mut self, len: usize) {
        self.len = len;
        debug_assert!(self.len <= self.items.len());
    }

    #[inline(always)]
    pub fn top(&mut self) -> Option<&mut T> {
        self.items.get_mut(self.len.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.items[self.len])
    }

    /// The buffer as a stack that cannot grow, or pass `most` items if it has not.
    #[inline(always)]
    pub fn lend(&mut self, most: usize) -> Loan<'_, T> {
        let room = self.items.len().min(most.max(self.len));
        Loan { items: &mut self.items[..room], len: self.len, own_len: &mut self.len }
    }

    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }

    /// Room is cleared a step at a time, so that it is still in the cache when it is written.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, count: usize) -> Result<()> {
        let step = (self.len * size_of::<T>()).clamp(256, 64 << 10) / size_of::<T>();
        let wanted = self.len.checked_add(count.max(step)).ok_or_else(Error::no_memory)?;
        self.items.try_resize(wanted, T::default())
    }

    /// This and [`Self::extend`] have hundreds of callers that seldom run, so inlining them would add 20 KB
    /// to a program. Inner loops have twins of them.
    #[inline(never)]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.push_inline(item)
    }

    #[inline(always)]
    pub fn push_inline(&mut self, item: T) -> Result<()> {
        self.room(1)?[0] = item;
        self.len += 1;
        Ok(())
    }

    #[inline(never)]
    pub fn extend(&mut self, items: &[T]) -> Result<()> {
        self.extend_inline(items)
    }

    #[inline(always)]
    pub fn extend_inline(&mut self, items: &[T]) -> Result<()> {
        self.room(items.len())?[..items.len()].copy_from_slice(items);
        self.len += items.len();
        Ok(())
    }
}

impl Buffer {
    #[inline(never)]
    pub fn push_char(&mut self, c: char) -> Result<()> {
        self.len += c.encode_utf8(self.room(4)?).len();
        Ok(())
    }

    /// Lets `write!` fill a buffer.
    pub fn write_fmt(&mut self, text: fmt::Arguments) -> Result<()> {
        struct Adapter<'a>(&'a mut Buffer);
        impl fmt::Write for Adapter<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.extend(text.as_bytes()).map_err(|_| fmt::Error)
            }
        }
        fmt::write(&mut Adapter(self), text).map_err(|_| Error::no_memory())
    }
}

impl<T> std::ops::Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T> std::ops::DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.len]
    }
}

/// A [`Buffer`] for an inner loop, which can then keep the length in a register. The buffer gets its
/// new length when this is dropped.
pub(crate) struct Loan<'a, T> {
    /// The contents, then the spare room.
    pub items: &'a mut [T],
    pub len: usize,
    own_len: &'a mut usize,
}

impl<T> Loan<'_, T> {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.len < self.items.len()
    }

    /// There must be room.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items[self.len] = item;
        self.len += 1;
    }

    #[inline(always)]
    pub fn top(&mut self) -> Option<&mut T> {
        self.items.get_mut(self.len.wrapping_sub(1))
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.own_len = self.len;
    }
}
