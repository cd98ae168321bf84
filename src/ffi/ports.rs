//! Opening and closing ports.

use std::ffi::{CStr, c_char, c_int, c_void};

use libc::FILE;

use super::entry::with_port;
use super::handle::{Direction, Handle, PortState};
use super::host_code::{FloatKeeper, HostCode};
use super::pointers::{self, numbered};
use super::stdio::Stdio;
use super::streams::Callback;
use super::{SS_OK, ss_port, ss_status};
use crate::error::{Error, ErrorKind, Result};
use crate::fallible::try_box;
use crate::port::{Sink, Source};
use crate::system::{Access, Descriptor, errno, set_errno};
use crate::{Encoding, Input, Output, Reader, Writer};

/// Puts up to `len` bytes in `buffer`, as read(2) does: it returns their count, 0 at the end, or -1
/// with errno set. EINTR is tried again, and EAGAIN comes out as SS_NEED_INPUT. It must return
/// normally, and calls on the port or the store that are in use fail meanwhile. It may change or
/// free the options, since the call that is under way has a copy.
pub type ss_fill_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_char, len: usize) -> isize>;

/// Takes up to `len` bytes, as write(2) does: it returns their count, or -1 with errno set. The rest,
/// and EINTR, are tried again. It has the duties of an ss_fill_fn.
pub type ss_drain_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const c_char, len: usize) -> isize>;

/// A new port, or null with `errno` set.
fn open_state(state: impl FnOnce() -> Result<PortState>) -> *mut ss_port {
    let mut code = libc::ENOMEM;
    let port = Handle::<ss_port>::make(|| {
        state().inspect_err(|error| match error.kind() {
            ErrorKind::Argument => code = libc::EINVAL,
            ErrorKind::Io => code = errno(),
            _ => {}
        })
    });
    if port.is_null() {
        set_errno(code);
    }
    port
}

fn open(direction: impl FnOnce() -> Result<Direction>) -> *mut ss_port {
    open_state(|| Ok(PortState::new(direction()?, None)))
}

/// A port on a stream that runs the host's code, if the arguments for that are valid.
fn open_hosted<S>(
    stream: Option<S>,
    direction: impl FnOnce(HostCode<S>) -> Result<Direction>,
) -> *mut ss_port {
    open_state(|| {
        let (stream, keeper) =
            (stream.ok_or(Error::bare(ErrorKind::Argument))?, FloatKeeper::new()?);
        // SAFETY: a port drops its direction before its keeper.
        Ok(PortState::new(direction(unsafe { keeper.wrap(stream) })?, Some(keeper)))
    })
}

fn input(input: Input<'static>) -> Result<Direction> {
    Ok(Direction::Input(Reader::new(input)))
}

fn source(source: impl Source + 'static) -> Result<Direction> {
    input(Input::from_source(try_box(source)?))
}

fn sink(sink: impl Sink + 'static, write_through: bool) -> Result<Direction> {
    Ok(Direction::Output(Writer::new(Output::from_sink(try_box(sink)?, write_through))))
}

fn require(is_valid: bool) -> Result<()> {
    if is_valid { Ok(()) } else { Err(Error::bare(ErrorKind::Argument)) }
}

unsafe fn open_path(path: *const c_char, access: Access) -> Result<Descriptor> {
    require(!path.is_null())?;
    Descriptor::open(CStr::from_ptr(path), access).ok_or(Error::bare(ErrorKind::Io))
}

/// # Opening and closing ports
///
/// An input port on a copy of `text`. Here and below, errno says why NULL was returned. Input is
/// checked as it is read; a byte-order mark is skipped, and one for UTF-16 switches to it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_input_string(text: *const c_char, len: usize) -> *mut ss_port {
    open(|| input(Input::from_copy(pointers::bytes(text, len)?)?))
}

/// An input port that borrows `text`, which must stay as it is until the port is closed or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_input_buffer(text: *const c_char, len: usize) -> *mut ss_port {
    open(|| input(Input::from_bytes(pointers::bytes(text, len)?)))
}

/// An input port on the file at `path`. On Windows a path is UTF-8, and a file or a descriptor is in
/// binary mode for every port; a FILE * keeps the mode that it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_input_file(path: *const c_char) -> *mut ss_port {
    open(|| source(open_path(path, Access::Read)?))
}

/// An input port that borrows `stream`, which must stay open until the port is closed or freed.
/// After each call the stream is at the port's next character, so the caller may go on reading it.
/// But what a read that gave SS_NEED_INPUT has seen stays in the port.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_input_stdio(stream: *mut FILE) -> *mut ss_port {
    open_hosted((!stream.is_null()).then_some(Stdio(stream)), source)
}

/// An input port that borrows a file descriptor. It reads ahead, but never waits for more than it
/// needs; closing it seeks back to the next character, if the descriptor can. On one that does not
/// block, a read may give SS_NEED_INPUT.
#[unsafe(no_mangle)]
pub extern "C" fn ss_open_input_fd(fd: c_int) -> *mut ss_port {
    open(|| require(fd >= 0).and_then(|()| source(Descriptor::borrowed(fd))))
}

/// An input port that gets its bytes from `fill`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_input_callback(
    fill: ss_fill_fn,
    context: *mut c_void,
) -> *mut ss_port {
    open_hosted(fill.and(Some(Callback(fill, context))), source)
}

/// An input port that reads what ss_port_push gives it: for a REPL, a socket or a host's own port.
#[unsafe(no_mangle)]
pub extern "C" fn ss_open_input_pushed() -> *mut ss_port {
    open(|| input(Input::pushed()))
}

/// An output port that keeps what is written, for ss_get_output_string.
#[unsafe(no_mangle)]
pub extern "C" fn ss_open_output_string() -> *mut ss_port {
    open(|| Ok(Direction::Output(Writer::new(Output::in_memory()))))
}

/// An output port on the file at `path`, which is made or emptied. It buffers, so close it to learn
/// whether all was written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_output_file(path: *const c_char) -> *mut ss_port {
    open(|| sink(open_path(path, Access::Write)?, false))
}

/// An output port that borrows `stream`, which must stay open until the port is closed or freed.
/// This and the next two hand over all their bytes before each call returns, so those keep their
/// place among the caller's own. A signal loses nothing, unless the stream has a buffer and no
/// descriptor: the C library then drops the buffer, and the call gives SS_ERROR_IO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_output_stdio(stream: *mut FILE) -> *mut ss_port {
    open_hosted((!stream.is_null()).then_some(Stdio(stream)), |stream| sink(stream, true))
}

/// An output port that borrows a file descriptor, which should block. SIGPIPE is the host's affair.
#[unsafe(no_mangle)]
pub extern "C" fn ss_open_output_fd(fd: c_int) -> *mut ss_port {
    open(|| require(fd >= 0).and_then(|()| sink(Descriptor::borrowed(fd), true)))
}

/// An output port that gives its bytes to `drain`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_open_output_callback(
    drain: ss_drain_fn,
    context: *mut c_void,
) -> *mut ss_port {
    open_hosted(drain.and(Some(Callback(drain, context))), |stream| sink(stream, true))
}

/// Sets an SS_ENCODING_, before anything is read or written. Text and nodes in the API stay UTF-8.
/// Latin-1 also serves a host whose strings are bytes. After this, SS_SWITCH_CODING_LINES has no
/// effect.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_set_encoding(port: *mut ss_port, encoding: i32) -> ss_status {
    with_port(port, |port| {
        let encoding = numbered(Encoding::all(), encoding, "SS_ENCODING_")?;
        match &mut port.direction {
            Direction::Input(reader) => reader.input().set_encoding(encoding)?,
            Direction::Output(writer) => writer.output().set_encoding(encoding)?,
        }
        Ok(SS_OK)
    })
}

/// Flushes an output port, and closes either kind, even if flushing fails. Closing it again does
/// nothing. What the port borrows is left open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_close(port: *mut ss_port) -> ss_status {
    with_port(port, |port| {
        match &mut port.direction {
            Direction::Input(reader) => reader.input().close()?,
            Direction::Output(writer) => writer.output().close()?,
        }
        Ok(SS_OK)
    })
}

/// Closes a port, without reporting any failure, and frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_free(port: *mut ss_port) {
    Handle::free(port);
}

unsafe fn has(port: *const ss_port, property: impl FnOnce(&Direction) -> bool) -> bool {
    Handle::peek(port).is_some_and(|port| property(&port.direction))
}

/// Whether this is an input port, open or closed. False for NULL, here and in the next two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_is_input(port: *const ss_port) -> bool {
    has(port, |direction| matches!(direction, Direction::Input(_)))
}

/// Whether this is an output port, open or closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_is_output(port: *const ss_port) -> bool {
    has(port, |direction| matches!(direction, Direction::Output(_)))
}

/// Whether the port has not been closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_is_open(port: *const ss_port) -> bool {
    has(port, |direction| match direction {
        Direction::Input(reader) => reader.is_open(),
        Direction::Output(writer) => writer.is_open(),
    })
}
