//! Characters and strings on ports, and pushed input.

use std::ffi::c_char;

use super::entry::with_port;
use super::handle::{Direction, Handle};
use super::pointers::{self, BytesOut, Out, character, utf8};
use super::text::status_of;
use super::{SS_OK, ss_port, ss_position, ss_status};
use crate::store::as_str;
use crate::{Input, Next, Output, Result};

#[inline(always)]
unsafe fn with_input(port: *mut ss_port, call: impl FnOnce(&mut Input) -> Result<()>) -> ss_status {
    with_port(port, |port| call(port.direction.reader()?.input()).map(|()| SS_OK))
}

#[inline(always)]
unsafe fn with_output(
    port: *mut ss_port,
    call: impl FnOnce(&mut Output) -> Result<()>,
) -> ss_status {
    with_port(port, |port| call(port.direction.writer()?.output()).map(|()| SS_OK))
}

#[inline(always)]
unsafe fn next_char(
    port: *mut ss_port,
    out: *mut u32,
    next: impl FnOnce(&mut Input) -> Result<Next<char>>,
) -> ss_status {
    let out = Out::new(out);
    with_port(port, |port| {
        out.require()?;
        Ok(status_of(next(port.direction.reader()?.input())?, |c| out.set(c.into())))
    })
}

/// # Characters and strings on ports
///
/// The next character, which stays unread; or SS_EOF, or SS_NEED_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_peek_char(port: *mut ss_port, code_point: *mut u32) -> ss_status {
    next_char(port, code_point, |input| input.peek_char())
}

/// Reads the next character; or gives SS_EOF or SS_NEED_INPUT. Line ends come as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_char(port: *mut ss_port, code_point: *mut u32) -> ss_status {
    next_char(port, code_point, |input| input.read_char())
}

/// Reads up to `count` characters. If it is stopped after the first, it gives those that it has, and
/// the next call meets what stopped it. The text lives until the next ss_read_string on this port, or
/// until the port is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_string(
    port: *mut ss_port,
    count: usize,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_port(port, |port| {
        let (input, text) = (port.direction.reader()?.input(), &mut port.text);
        out.require()?;
        text.clear();
        match input.read_string(count, text)? {
            Next::Item(()) => out.set(text).map(|()| SS_OK),
            stop => Ok(status_of(stop, drop)),
        }
    })
}

/// The position of an input port's next character.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_position(port: *mut ss_port, out: *mut ss_position) -> ss_status {
    let out = Out::new(out);
    with_input(port, |input| out.set_with(|| Ok(input.position().into())))
}

/// Writes a character as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_write_char(port: *mut ss_port, code_point: u32) -> ss_status {
    with_output(port, |output| output.write_str(character(code_point)?.encode_utf8(&mut [0; 4])))
}

/// Writes text as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_write_string(
    port: *mut ss_port,
    text: *const c_char,
    len: usize,
) -> ss_status {
    with_port(port, |port| {
        let (output, text) = (port.direction.writer()?.output(), utf8(text, len)?);
        if !output.lends(text.as_bytes()) {
            return output.write_str(text).map(|()| SS_OK);
        }
        // The port's own text would move as the port grows.
        port.text.clear();
        port.text.extend(text.as_bytes())?;
        output.write_str(as_str(&port.text)).map(|()| SS_OK)
    })
}

/// Hands a file or a stream all that has been written, and flushes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_flush(port: *mut ss_port) -> ss_status {
    with_output(port, |output| output.flush())
}

/// All that has been written to an output string port, open or closed. It clears nothing. The text
/// lives until the port is next written, cleared or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_get_output_string(
    port: *mut ss_port,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_output(port, |output| out.set(output.bytes()?))
}

/// Empties an output string port, and keeps its memory for what is written next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_clear_output_string(port: *mut ss_port) -> ss_status {
    with_output(port, |output| output.clear())
}

/// # Pushed input
///
/// Gives a port from ss_open_input_pushed more bytes. A chunk may stop anywhere, even inside a
/// character: any chunking gives the same data and the same errors, in linear time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_push(
    port: *mut ss_port,
    bytes: *const c_char,
    len: usize,
) -> ss_status {
    with_input(port, |input| input.push(pointers::bytes(bytes, len)?))
}

/// Says that no more will be pushed, so that a last atom can end and a read can give SS_EOF.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_push_eof(port: *mut ss_port) -> ss_status {
    with_input(port, |input| input.push_eof())
}

/// Superseded by ss_port_take_back_bytes. This gives only the count of the bytes, which the host may no longer have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_take_back(port: *mut ss_port, count: *mut usize) -> ss_status {
    let out = Out::new(count);
    with_input(port, |input| out.set_with(|| input.take_back()))
}

/// Takes back the last bytes pushed that no read has used, so that a host can put them back in its own port.
/// If there were any, ss_port_push_eof is undone too. What a read that gave SS_NEED_INPUT has seen counts as
/// used. Some may be from a push before the last. They live until the next such call, or until the port is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_take_back_bytes(
    port: *mut ss_port,
    bytes: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(bytes, len);
    with_input(port, |input| out.require().and_then(|()| out.set(input.take_back_bytes()?)))
}

/// Whether a datum or a block comment has begun on this input port and not ended. After
/// SS_NEED_INPUT, it tells a REPL whether the input so far is complete. False for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_is_partway(port: *const ss_port) -> bool {
    Handle::peek(port).is_some_and(
        |port| matches!(&port.direction, Direction::Input(reader) if reader.is_partway()),
    )
}
