//! Ports through the public interface: characters, positions, streams that misbehave, and closing.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};

use ssexp::{Encoding, Error, ErrorKind, Input, Next, Options, Output, Position, Reader, Store};

/// A stream that gives one scripted answer to each read, and must not be asked for more.
struct Script(std::vec::IntoIter<io::Result<&'static [u8]>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().expect("a read that was not needed")?.read(buffer)
    }
}

fn scripted(answers: Vec<io::Result<&'static [u8]>>) -> Input<'static> {
    Input::from_reader(Script(answers.into_iter())).unwrap()
}

/// A stream that takes a byte at a time, while it has room.
struct Narrow<'a>(&'a RefCell<(Vec<u8>, usize)>);

impl Write for Narrow<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (taken, room) = &mut *self.0.borrow_mut();
        if taken.len() == *room {
            return Err(io::Error::from_raw_os_error(libc::ENOSPC));
        }
        taken.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn peeking_leaves_the_character_and_the_end_repeats() {
    let mut input = Input::from_bytes("λ\r\n".as_bytes());
    for c in ['λ', '\r', '\n'] {
        assert_eq!(input.peek_char().unwrap(), Next::Item(c));
        assert_eq!(input.read_char().unwrap(), Next::Item(c));
    }
    assert_eq!(input.read_char().unwrap(), Next::End);
    assert_eq!(input.read_char().unwrap(), Next::End);
    assert_eq!(input.position(), Position { offset: 4, line: 2, column: 1 });
}

#[test]
fn a_terminal_is_read_only_when_needed_and_goes_on_after_an_end() {
    let mut input = scripted(vec![Ok(b"a"), Ok(b""), Ok(b"b")]);
    assert_eq!(input.read_char().unwrap(), Next::Item('a'));
    assert_eq!(input.peek_char().unwrap(), Next::End);
    assert_eq!(input.read_char().unwrap(), Next::End);
    assert_eq!(input.read_char().unwrap(), Next::Item('b'));
}

#[test]
fn interruptions_waits_and_failures_lose_nothing() {
    let mut input = scripted(vec![
        Ok(b"\xE2"),
        Err(io::ErrorKind::Interrupted.into()),
        Err(io::ErrorKind::WouldBlock.into()),
        Ok(b"\x82"),
        Err(io::Error::from_raw_os_error(libc::EISDIR)),
        Ok(b"\xAC"),
    ]);
    assert_eq!(input.read_char().unwrap(), Next::NeedInput);
    let error = input.read_char().unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Io, "cannot read: Is a directory"));
    assert_eq!(input.read_char().unwrap(), Next::Item('€'));
}

#[test]
fn bytes_taken_back_can_be_pushed_again() {
    let bytes = b"\xFE\xFF\0a\0\r\0\n\xD8\x3D\xDE\x00\0b";
    let (mut input, mut used) = (Input::pushed(), 0);
    for (c, offset, line) in [('a', 4, 1), ('\r', 6, 2), ('\n', 8, 2), ('😀', 12, 2), ('b', 14, 2)]
    {
        input.push(&bytes[used..]).unwrap();
        input.push_eof().unwrap();
        assert_eq!(input.read_char().unwrap(), Next::Item(c));
        used = bytes.len() - input.take_back().unwrap();
        assert_eq!((used, input.position().line), (offset, line));
    }
    assert_eq!(input.read_char().unwrap(), Next::End);
    assert_eq!(input.push(b"x").unwrap_err().kind(), ErrorKind::Port);
}

#[test]
fn misusing_an_input_is_a_port_error() {
    let mut input = Input::from_bytes(b"ab");
    assert_eq!(input.push(b"x").unwrap_err().kind(), ErrorKind::Port);
    assert_eq!(input.take_back().unwrap_err().kind(), ErrorKind::Port);
    input.read_char().unwrap();
    assert_eq!(input.set_encoding(Encoding::Latin1).unwrap_err().kind(), ErrorKind::Port);
    input.close().unwrap();
    input.close().unwrap();
    assert!(!input.is_open());
    assert_eq!(input.peek_char().unwrap_err().kind(), ErrorKind::Port);
    assert_eq!(input.position().offset, 1);
}

#[test]
fn memory_output_is_kept_until_cleared_and_after_closing() {
    let mut output = Output::in_memory();
    output.write_str("a").unwrap();
    assert_eq!(output.bytes().unwrap(), b"a");
    output.write_str("b").unwrap();
    assert_eq!(output.bytes().unwrap(), b"ab");
    output.clear().unwrap();
    output.write_str("c").unwrap();
    output.close().unwrap();
    assert_eq!(output.write_str("d").unwrap_err().kind(), ErrorKind::Port);
    assert_eq!(output.bytes().unwrap(), b"c");
}

#[test]
fn a_failed_flush_resumes_where_it_stopped_and_dropping_flushes() {
    let state = RefCell::new((Vec::new(), 3));
    let mut output = Output::from_writer(Narrow(&state)).unwrap();
    output.write_str("abcdef").unwrap();
    assert_eq!(output.bytes().unwrap_err().kind(), ErrorKind::Port);
    assert_eq!(output.flush().unwrap_err().message(), "cannot write: No space left on device");
    state.borrow_mut().1 = 6;
    drop(output);
    assert_eq!(state.into_inner().0, b"abcdef");
}

/// The `io::Error` beneath `error`.
fn cause(error: &Error) -> Option<&io::Error> {
    std::error::Error::source(error)?.downcast_ref()
}

#[test]
fn the_failure_of_a_stream_is_the_source_of_its_error() {
    let failure = io::Error::new(io::ErrorKind::TimedOut, std::fmt::Error);
    let mut reader = Reader::new(scripted(vec![Ok(b"(a "), Err(failure)]));
    let error = reader.read(&mut Store::new(), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(cause(&error).unwrap().kind(), io::ErrorKind::TimedOut);
    assert!(cause(&error).unwrap().get_ref().unwrap().is::<std::fmt::Error>());

    let full = RefCell::default();
    let mut output = Output::from_writer(Narrow(&full)).unwrap();
    output.write_str("a").unwrap();
    assert_eq!(cause(&output.flush().unwrap_err()).unwrap().raw_os_error(), Some(libc::ENOSPC));

    assert!(cause(&ssexp::parse(&mut Store::new(), ")", &Options::new()).unwrap_err()).is_none());
}

#[test]
fn an_error_is_small_and_may_cross_threads_and_panics() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {
        assert_eq!(size_of::<T>(), 2 * size_of::<usize>());
    }
    check::<Error>();
}
