//! Integer elements, in two's complement.

use std::ops::RangeInclusive;

use crate::number::Real;

#[derive(Clone, Copy)]
pub(super) struct Integer {
    pub width: u32,
    signed: bool,
}

impl Integer {
    pub const fn signed(width: u32) -> Self {
        Self { width, signed: true }
    }

    pub const fn unsigned(width: u32) -> Self {
        Self { width, signed: false }
    }

    #[inline]
    pub fn range(self) -> RangeInclusive<i128> {
        let least = if self.signed { -1 << (self.width - 1) } else { 0 };
        least..=least + ((1 << self.width) - 1)
    }

    /// The bits of `value`, if it is an integer in the range.
    pub fn pack(self, value: &Real) -> Option<u128> {
        let value = match value {
            Real::Small(value) => i128::from(*value),
            Real::Big { negative: false, magnitude } => magnitude.to_u128()?.try_into().ok()?,
            Real::Big { magnitude, .. } => 0i128.checked_sub_unsigned(magnitude.to_u128()?)?,
            Real::Ratio { .. } | Real::Float(_) => return None,
        };
        self.range().contains(&value).then_some(value as u128)
    }

    #[inline]
    pub fn unpack(self, bits: u128) -> i128 {
        let unused = i128::BITS - self.width;
        if self.signed { (bits as i128) << unused >> unused } else { bits as i128 }
    }
}
