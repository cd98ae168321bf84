//! Growing memory at an address that suits any element, so that C can use it in place.

use crate::error::{Error, Result};
use crate::fallible::{Sixteen, TryGrow};

#[derive(Default)]
pub(crate) struct Aligned(Vec<Sixteen>);

impl Aligned {
    pub const ALIGN: usize = size_of::<Sixteen>();

    /// All the memory, which is now at least `len` bytes. What is new is zero.
    #[inline(always)]
    pub fn at_least(&mut self, len: usize) -> Result<&mut [u8]> {
        if self.0.len() * Self::ALIGN < len {
            self.grow(len)?;
        }
        Ok(bytemuck::cast_slice_mut(&mut self.0))
    }

    /// A step at a time, so that what is cleared is still in the cache when it is written.
    #[cold]
    fn grow(&mut self, len: usize) -> Result<()> {
        let step = (self.0.len() * Self::ALIGN).clamp(256, 64 << 10);
        let len = len.checked_add(step).ok_or_else(Error::no_memory)?;
        self.0.try_resize(len / Self::ALIGN, Sixteen([0; 16]))
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}
