//! Reading and writing data.

use std::ffi::c_char;

use super::entry::{other_store, with_port, with_store_state};
use super::handle::options_or_default;
use super::pointers::{BytesOut, Out, bytes};
use super::{
    SS_EOF, SS_HOST_SYNTAX, SS_NEED_INPUT, SS_OK, ss_node, ss_options, ss_port, ss_span, ss_status,
    ss_store,
};
use crate::{Next, Node};

/// The status for what a read gave. An item goes to `out`.
#[inline(always)]
pub(super) fn status_of<T>(next: Next<T>, out: impl FnOnce(T)) -> ss_status {
    match next {
        Next::Item(item) => {
            out(item);
            SS_OK
        }
        Next::End => SS_EOF,
        Next::NeedInput => SS_NEED_INPUT,
        Next::HostSyntax => SS_HOST_SYNTAX,
    }
}

/// # Reading and writing
///
/// Reads the next datum, and leaves the port at the first character past it.
///
/// SS_EOF means that the input ended before a datum began, and SS_ERROR_INCOMPLETE that it ended
/// inside one. After SS_NEED_INPUT, call again with the same store to go on with the same datum.
/// Any calls may come between, but a character that they read is lost to the datum. After an error
/// the store is as it was, and the port is just past the offending token: see ss_read_recover.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read(
    store: *mut ss_store,
    port: *mut ss_port,
    options: *const ss_options,
    out: *mut ss_node,
) -> ss_status {
    let out = Out::new(out);
    with_port(port, |port| {
        out.require()?;
        let next = port.with_options(options, |direction, options| {
            direction.reader()?.read(&mut other_store(store)?.state().store, options)
        })?;
        Ok(status_of(next, |node| out.set(node.0)))
    })
}

/// Skips the rest of the datum that the last ss_read failed or stopped in, so that no part of it is
/// taken for a datum. More faults in it are passed over. With no such datum, this does nothing.
///
/// It gives SS_OK, or SS_EOF if the input ends first. After SS_NEED_INPUT, either this or ss_read goes
/// on skipping.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_recover(
    port: *mut ss_port,
    options: *const ss_options,
) -> ss_status {
    with_port(port, |port| {
        let next =
            port.with_options(options, |direction, options| direction.reader()?.recover(options))?;
        Ok(status_of(next, drop))
    })
}

/// Writes a datum, with nothing before or after it. After an error an output string port is as it
/// was; a stream may have got the start of a long datum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_write(
    store: *mut ss_store,
    node: ss_node,
    port: *mut ss_port,
    options: *const ss_options,
) -> ss_status {
    with_port(port, |port| {
        port.with_options(options, |direction, options| {
            let writer = direction.writer()?;
            other_store(store)?.state().lend(|store| writer.write(store, Node(node), options))?;
            Ok(SS_OK)
        })
    })
}

/// Reads the one datum that `text` holds. No datum is SS_ERROR_INCOMPLETE, and anything but
/// comments after it is SS_ERROR_SYNTAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_from_string(
    store: *mut ss_store,
    text: *const c_char,
    len: usize,
    options: *const ss_options,
    out: *mut ss_node,
) -> ss_status {
    let out = Out::new(out);
    with_store_state(store, |state| {
        let (text, options) = (bytes(text, len)?, options_or_default(options)?);
        out.set_with(|| Ok(state.session.read_only_datum(&mut state.store, text, options)?.0))
    })
}

/// The text of a datum. It lives until the next ss_write_to_string or ss_number_to_string on this
/// store, or until the store is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_write_to_string(
    store: *mut ss_store,
    node: ss_node,
    options: *const ss_options,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_store_state(store, |state| {
        state.writer.output().clear()?;
        state.writer.write(&state.store, Node(node), options_or_default(options)?)?;
        out.set(state.writer.output().bytes()?)
    })
}

/// Ends the host's own # syntax, which stands for `datum`.
///
/// When ss_read gives SS_HOST_SYNTAX, the port is just past the #. Read the rest with ss_read_char,
/// and any data in it with ss_read, which shares the labels of the datum around it. Then call this
/// or ss_read_skip, and the next ss_read goes on with that datum. From the first SS_HOST_SYNTAX on,
/// a read that fails keeps the memory that it took, since the host may hold its nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_resume(
    store: *mut ss_store,
    port: *mut ss_port,
    datum: ss_node,
) -> ss_status {
    resume(store, port, Some(Node(datum)))
}

/// Ends the host's own # syntax, which stands for nothing, as a comment does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_skip(store: *mut ss_store, port: *mut ss_port) -> ss_status {
    resume(store, port, None)
}

unsafe fn resume(store: *mut ss_store, port: *mut ss_port, datum: Option<Node>) -> ss_status {
    with_port(port, |port| {
        let reader = port.direction.reader()?;
        other_store(store)?.state().lend(|store| reader.resume(store, datum)).map(|()| SS_OK)
    })
}

/// Drops a datum that is partly read, with the input that it has seen: after an interrupt in a REPL,
/// or when the host finds its own syntax malformed. The next ss_read starts afresh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_read_abandon(port: *mut ss_port) -> ss_status {
    with_port(port, |port| {
        port.direction.reader()?.abandon();
        Ok(SS_OK)
    })
}

/// Where the datum of the last ss_read stood, if it was read with ss_options_set_spans.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_datum_span(port: *mut ss_port, out: *mut ss_span) -> ss_status {
    let out = Out::new(out);
    with_port(port, |port| {
        out.set_with(|| Ok(port.direction.reader()?.datum_span().into())).map(|()| SS_OK)
    })
}
