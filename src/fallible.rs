//! Allocation that reports failure. The library allocates only in these ways, since the standard
//! ones abort the process.

use std::alloc::{Layout, alloc, realloc};
use std::collections::TryReserveError;

use crate::error::{Error, Result};

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::no_memory()
    }
}

/// The growing methods of `Vec`, without the abort.
pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, value: T) -> Result<()>;

    fn try_extend(&mut self, values: &[T]) -> Result<()>
    where
        T: Copy;

    fn try_resize(&mut self, len: usize, value: T) -> Result<()>
    where
        T: Copy;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<()> {
        if self.len() == self.capacity() {
            grow(self)?;
        }
        self.push(value);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, values: &[T]) -> Result<()>
    where
        T: Copy,
    {
        self.try_reserve(values.len())?;
        self.extend_from_slice(values);
        Ok(())
    }

    fn try_resize(&mut self, len: usize, value: T) -> Result<()>
    where
        T: Copy,
    {
        self.try_reserve(len.saturating_sub(self.len()))?;
        self.resize(len, value);
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn grow<T>(vector: &mut Vec<T>) -> Result<()> {
    Ok(vector.try_reserve(1)?)
}

/// Pushes `item` of each index below `count`, and lets `finish` change the last. It gives false unless
/// `count` is from 1 to `N` and there is room for `N`: it makes that many, so that the count costs no branch.
#[allow(unsafe_code)]
#[inline(always)]
pub(crate) fn push_first<T: Copy, const N: usize>(
    vector: &mut Vec<T>,
    count: usize,
    item: impl Fn(usize) -> T,
    finish: impl FnOnce(&mut T),
) -> bool {
    let len = vector.len();
    let room = vector.spare_capacity_mut().first_chunk_mut::<N>();
    let Some(room) = room.filter(|_| (1..=N).contains(&count)) else { return false };
    for (index, place) in room.iter_mut().enumerate() {
        place.write(item(index));
    }
    // SAFETY: `N` more items have been written, and `count` is at most that.
    unsafe {
        finish(room[count - 1].assume_init_mut());
        vector.set_len(len + count);
    }
    true
}

pub(crate) fn try_copy<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_extend(values).map(|()| copy)
}

/// `Vec::shrink_to_fit`, which changes nothing where that would abort.
#[allow(unsafe_code)]
pub(crate) fn shrink<T: Copy>(vector: &mut Vec<T>) {
    const { assert!(size_of::<T>() > 0) };
    let len = vector.len();
    if len == 0 {
        *vector = Vec::new();
    } else if len < vector.capacity() {
        let Ok(layout) = Layout::array::<T>(vector.capacity()) else { return };
        // SAFETY: the block is the global allocator's with this layout, and the new size is not zero.
        // If it has been replaced, the old vector is overwritten without being dropped.
        unsafe {
            let block = realloc(vector.as_mut_ptr().cast(), layout, len * size_of::<T>());
            if !block.is_null() {
                std::ptr::write(vector, Vec::from_raw_parts(block.cast(), len, len));
            }
        }
    }
}

/// `len` zeros. The system maps a large run only as it is touched.
pub(crate) fn try_zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Box<[T]>> {
    bytemuck::try_zeroed_slice_box(len).map_err(|()| Error::no_memory())
}

/// `Box::new`, without the abort. The standard `Box::try_new` is not stable.
#[allow(unsafe_code)]
pub(crate) fn try_box<T>(value: T) -> Result<Box<T>> {
    let layout = Layout::new::<T>();
    if layout.size() == 0 {
        return Ok(Box::new(value));
    }
    // SAFETY: the layout is not empty.
    let place = unsafe { alloc(layout) }.cast::<T>();
    if place.is_null() {
        return Err(Error::no_memory());
    }
    // SAFETY: `place` is a fresh block of the global allocator with the layout of `T`, which is
    // what `Box` owns, and it is written before the box is made.
    unsafe {
        place.write(value);
        Ok(Box::from_raw(place))
    }
}

/// Sixteen bytes at a multiple of sixteen. A `u128` is aligned to less on some processors.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Sixteen(pub [u8; 16]);

#[allow(unsafe_code)]
// SAFETY: it is bytes, with no padding.
unsafe impl bytemuck::Pod for Sixteen {}
#[allow(unsafe_code)]
// SAFETY: the same.
unsafe impl bytemuck::Zeroable for Sixteen {}
