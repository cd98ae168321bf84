//! The ways in which scanning a token stops short of one.

use super::Attempt;
use crate::error::{Error, Shown, error};
use crate::port::not_utf8;
use crate::syntax::Switch;

/// An error, and the index in its token to point at.
pub(super) struct Fault {
    pub error: Error,
    pub at: usize,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, at: 0 }
    }
}

impl Fault {
    /// Stops at a token of `len` bytes.
    pub fn in_token(self, len: usize) -> NoToken {
        NoToken::Failed { fault: self, len }
    }
}

pub(super) enum NoToken {
    /// The window ends too soon to tell.
    Starved,
    /// The token, of `len` bytes, is bad.
    Failed { fault: Fault, len: usize },
}

/// The result of measuring, or of scanning a whole token.
pub(super) type Measured<T> = Result<T, NoToken>;

/// The result of decoding a token that has been measured.
pub(super) type Decoded<T> = Result<T, Fault>;

/// Stops at a token of `len` bytes, pointing at its start.
#[cold]
pub(super) fn failed(error: Error, len: usize) -> NoToken {
    Fault::from(error).in_token(len)
}

/// Checks that `bytes`, which stand at `at` in their token, are UTF-8.
#[inline]
pub(super) fn utf8(bytes: &[u8], at: usize) -> Decoded<&str> {
    simdutf8::compat::from_utf8(bytes).map_err(|invalid| {
        let valid = invalid.valid_up_to();
        Fault { error: not_utf8(bytes[valid]), at: at + valid }
    })
}

/// Checks text that is not quoted, where a NUL too is a sign of the wrong encoding.
#[inline(never)]
pub(super) fn bare_text(bytes: &[u8], at: usize) -> Decoded<&str> {
    let Some(index) = memchr::memchr(0, bytes) else { return utf8(bytes, at) };
    utf8(&bytes[..index], at)?;
    let error = error!(
        Encoding,
        "a NUL byte stands outside a string; the input may be binary, \
         or in the encoding UTF-16 without a byte-order mark"
    );
    Err(Fault { error, at: at + index })
}

impl Attempt<'_> {
    /// Checks the contents of a string or a name, which stand at `at` in their token.
    #[inline]
    pub(super) fn check_contents(&self, bytes: &[u8], at: usize) -> Decoded<()> {
        if self.is_bytes || self.rules.host.text.is_loose {
            Ok(())
        } else {
            utf8(bytes, at).map(drop)
        }
    }

    /// Refuses the token of `len` bytes, which is `what`, unless one of `needs` is on.
    #[inline]
    pub(super) fn require(&self, needs: &[Switch], what: &str, len: usize) -> Measured<()> {
        if self.switches.has_any(needs) { Ok(()) } else { Err(self.refuse(needs, what, len)) }
    }

    #[cold]
    pub(super) fn refuse(&self, needs: &[Switch], what: &str, len: usize) -> NoToken {
        failed(self.refusal(format_args!("{what} {}", Shown(&self.input[..len])), needs), len)
    }

    /// The input ended before the closing quote of the token, which is `what`.
    #[cold]
    pub(super) fn left_open(&self, what: &str) -> NoToken {
        self.met_end.set(false);
        self.cut_short(what)
    }

    /// The input ended inside the token, which is `what`.
    #[cold]
    pub(super) fn cut_short(&self, what: &str) -> NoToken {
        if !self.ended {
            return NoToken::Starved;
        }
        failed(error!(Incomplete, "the input ends inside this {what}"), self.input.len())
    }
}
