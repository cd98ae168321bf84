//! Reads that pause, on each kind of port that can, with other calls in between.

use std::ffi::{c_char, c_int};
use std::io::Write;
use std::mem::replace;
use std::os::fd::IntoRawFd;
use std::os::unix::net::UnixStream;

use super::super::abi::*;
use super::{Machine, checked};

unsafe extern "C" {
    fn fdopen(descriptor: c_int, mode: *const c_char) -> *mut FILE;
    fn fclose(stream: *mut FILE) -> c_int;
}

/// A pair of sockets of the fuzzer's own, which never block.
pub(super) struct Socket {
    writer: UnixStream,
    reader: *mut FILE,
}

impl Drop for Socket {
    fn drop(&mut self) {
        // SAFETY: the port on it has been freed.
        unsafe { fclose(self.reader) };
    }
}

impl Machine<'_> {
    pub(super) unsafe fn open_socket(&mut self) {
        let (writer, reader) = UnixStream::pair().unwrap();
        writer.set_nonblocking(true).and(reader.set_nonblocking(true)).unwrap();
        let descriptor = reader.into_raw_fd();
        let reader = fdopen(descriptor, c"r".as_ptr());
        let port =
            if self.flag() { ss_open_input_fd(descriptor) } else { ss_open_input_stdio(reader) };
        ss_port_free(replace(&mut self.input, port));
        self.socket = Some(Socket { writer, reader });
    }

    /// Gives the input port more text, whichever kind it is.
    pub(super) unsafe fn feed(&mut self, text: *const c_char, len: usize) -> ss_status {
        let Some(socket) = &mut self.socket else { return ss_port_push(self.input, text, len) };
        // A socket that is full takes less, which is only another text.
        let _ = socket.writer.write(std::slice::from_raw_parts(text.cast(), len));
        SS_OK
    }

    /// Reads a text that is cut anywhere. Calls on the port or the options come before the rest of the
    /// text, and between that and the read that takes it.
    pub(super) unsafe fn read_in_halves(&mut self, store: *mut ss_store) {
        let (text, len) = self.text();
        let cut = usize::from(self.choices.byte()) % (len + 1);
        for (half, len) in [(text, cut), (text.add(cut), len - cut)] {
            checked(self.feed(half, len));
            self.meddle(store);
            (0..8).find(|_| self.read(store) != SS_OK);
            self.meddle(store);
        }
    }

    unsafe fn meddle(&mut self, store: *mut ss_store) {
        for _ in 0..self.choices.byte() % 3 {
            let call = self.choices.pick((10..22).chain(31..39));
            checked(self.use_port(store, call));
        }
    }
}
