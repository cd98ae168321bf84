//! Source text: its tokens, and formatting it.

use std::ffi::c_char;

use super::entry::with_port;
use super::pointers::{BytesOut, Out};
use super::text::status_of;
use super::{SS_OK, ss_options, ss_port, ss_span, ss_status};

/// A token.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ss_token {
    pub span: ss_span,
    /// Its bytes as they stand in the source, in the source's encoding, with a NUL after them. There is
    /// at least one. They live until the next ss_read_token on the port, or until that is freed.
    pub text: *const c_char,
    pub len: usize,
    /// An SS_TOKEN_ constant. Later versions may add more.
    pub kind: i32,
}

// SAFETY: it is numbers and a raw pointer.
unsafe impl bytemuck::Zeroable for ss_token {}

/// # Source text
///
/// Reads the next token; or gives SS_EOF or SS_NEED_INPUT. Every byte of the input is in one token, white
/// space and comments too, and any chunking gives the same tokens. Bad text is no failure: it is
/// SS_TOKEN_BAD or SS_TOKEN_INCOMPLETE, and ss_port_error then says what is wrong with it. While a datum
/// is partly read, this is SS_ERROR_PORT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_token(
    port: *mut ss_port,
    options: *const ss_options,
    out: *mut ss_token,
) -> ss_status {
    let out = Out::new(out);
    with_port(port, |port| {
        out.require()?;
        let mut error = None;
        let status = port.with_options(options, |direction, options| {
            Ok(status_of(direction.reader()?.read_token(options)?, |token| {
                let (text, len) = (token.text.as_ptr().cast(), token.text.len());
                out.set(ss_token {
                    span: Some(token.span).into(),
                    text,
                    len,
                    kind: token.kind as i32,
                });
                error = token.error;
            }))
        })?;
        error.map(|error| port.error.keep(error));
        Ok(status)
    })
}

/// Formats all the rest of an input port as source code. Only white space changes: each line is indented
/// afresh, by the table that ss_options_set_indent adds to, and loses its trailing spaces. Text that
/// ss_read would refuse is an error, and so is a port that would give SS_NEED_INPUT or has a datum partly
/// read.
///
/// The text is in the input's own encoding, with any byte-order mark. It lives until the next
/// ss_format_source or ss_read_string on this port, or until the port is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_format_source(
    port: *mut ss_port,
    options: *const ss_options,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_port(port, |port| {
        out.require()?;
        port.text = port.with_options(options, |direction, options| {
            crate::source::format(direction.reader()?, options)
        })?;
        port.text.room(2)?[..2].fill(0);
        out.set(&port.text).map(|()| SS_OK)
    })
}
