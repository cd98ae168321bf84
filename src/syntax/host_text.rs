//! What the strings and names of a bridge's host may hold. All other text is valid UTF-8.

use crate::error::{Result, error};

#[derive(Clone, Copy, Default)]
pub(crate) struct HostText {
    /// Each byte is a character, and an escape below 256 stands for one byte.
    pub is_bytes: bool,
    /// Bytes that are not valid UTF-8 may stand among the characters, and are read and written as they
    /// are. A character may be a surrogate, which in a string or a name is three such bytes.
    pub is_loose: bool,
}

impl HostText {
    pub const UTF8: Self = Self { is_bytes: false, is_loose: false };

    #[inline(always)]
    pub fn takes_any_bytes(self) -> bool {
        self.is_bytes || self.is_loose
    }

    /// `text`, if a string or a name may hold it.
    #[inline(always)]
    pub fn check(self, text: &[u8]) -> Result<&[u8]> {
        if self.takes_any_bytes() || text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok() {
            Ok(text)
        } else {
            Err(error!(Encoding, "the text is not valid UTF-8"))
        }
    }

    /// `code`, if it is a surrogate and a character may be one.
    pub fn surrogate(self, code: u32) -> Option<u16> {
        (self.is_loose && (0xd800..0xe000).contains(&code)).then_some(code as u16)
    }
}

/// The bytes that UTF-8's rule gives for a surrogate.
pub(crate) fn surrogate_bytes(code: u16) -> [u8; 3] {
    [0xed, 0x80 | (code >> 6 & 0x3f) as u8, 0x80 | (code & 0x3f) as u8]
}
