//! Windows, through the C runtime, whose descriptors, streams and `errno` are the ones that a host has.
//! `posix.rs` says what each function does.

use std::ffi::{CStr, c_int, c_uint, c_void};
use std::{io, ptr};

use libc::FILE;

unsafe extern "C" {
    #[link_name = "_lock_file"]
    pub(super) fn lock_stream(stream: *mut FILE);
    #[link_name = "_unlock_file"]
    pub(super) fn unlock_stream(stream: *mut FILE);
    #[link_name = "getc"]
    pub(super) fn get_byte(stream: *mut FILE) -> c_int;
    fn _errno() -> *mut c_int;
    fn _setmode(descriptor: c_int, mode: c_int) -> c_int;
    fn rand_s(number: *mut c_uint) -> c_int;
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetFileType(handle: isize) -> u32;
    fn FormatMessageA(
        flags: u32,
        source: *const c_void,
        code: u32,
        language: u32,
        room: *mut u8,
        len: u32,
        arguments: *const c_void,
    ) -> u32;
}

/// The raw code of an `io::Error` is one of Windows' own, which are not `errno`'s. Windows leaves this
/// bit to programs, and with it the rest is a value of `errno`.
const IS_ERRNO: i32 = 1 << 29;

pub(crate) fn errno() -> c_int {
    // SAFETY: it points to the thread's variable.
    unsafe { *_errno() }
}

pub(crate) fn set_errno(code: c_int) {
    // SAFETY: it points to the thread's variable.
    unsafe { *_errno() = code };
}

pub(crate) fn error_of(code: c_int) -> io::Error {
    match code {
        libc::EINTR => io::ErrorKind::Interrupted.into(),
        libc::EAGAIN | libc::EWOULDBLOCK => io::ErrorKind::WouldBlock.into(),
        _ => io::Error::from_raw_os_error(IS_ERRNO | code),
    }
}

pub(super) fn describe(code: i32, room: &mut [u8]) -> Option<&str> {
    const FROM_SYSTEM_WITHOUT_INSERTS: u32 = 0x1200;
    if code & IS_ERRNO != 0 {
        // SAFETY: the text ends in a NUL, and stays until this thread next asks for one.
        return unsafe { CStr::from_ptr(libc::strerror(code ^ IS_ERRNO)) }.to_str().ok();
    }
    let (flags, start, len) = (FROM_SYSTEM_WITHOUT_INSERTS, room.as_mut_ptr(), room.len() as u32);
    // SAFETY: it writes no more than the given length, which is that of `room`.
    let len =
        unsafe { FormatMessageA(flags, ptr::null(), code as u32, 0, start, len, ptr::null()) };
    let words = std::str::from_utf8(&room[..len as usize]).ok()?.trim_end();
    (!words.is_empty()).then_some(words)
}

/// The path is UTF-8, whatever the code page is.
pub(super) fn open(path: &CStr, flags: c_int) -> c_int {
    let failed = |code| {
        set_errno(code);
        -1
    };
    let Ok(path) = path.to_str() else { return failed(libc::EILSEQ) };
    let mut wide = Vec::new();
    if wide.try_reserve_exact(path.len() + 1).is_err() {
        return failed(libc::ENOMEM);
    }
    path.encode_utf16().chain([0]).for_each(|unit| wide.push(unit));
    let flags = flags | libc::O_BINARY | libc::O_NOINHERIT;
    // SAFETY: the path ends in a NUL.
    unsafe { libc::wopen(wide.as_ptr(), flags, libc::S_IREAD | libc::S_IWRITE) }
}

/// Runs `transfer` on at most `len` bytes. In text mode, 0x1A would end the input and line ends would
/// change, so a host's descriptor is in binary mode meanwhile.
fn in_binary_mode(descriptor: c_int, len: usize, transfer: impl FnOnce(c_uint) -> c_int) -> isize {
    // SAFETY: it takes no pointer.
    let mode = unsafe { _setmode(descriptor, libc::O_BINARY) };
    if mode < 0 {
        return -1;
    }
    let count = transfer(len.min(c_int::MAX as usize) as c_uint);
    if mode != libc::O_BINARY {
        // SAFETY: the same. This leaves `errno` alone.
        unsafe { _setmode(descriptor, mode) };
    }
    count as isize
}

pub(super) fn read(descriptor: c_int, room: &mut [u8]) -> isize {
    let start = room.as_mut_ptr().cast();
    // SAFETY: the length is at most that of the slice.
    in_binary_mode(descriptor, room.len(), |len| unsafe { libc::read(descriptor, start, len) })
}

pub(super) fn write(descriptor: c_int, bytes: &[u8]) -> isize {
    let start = bytes.as_ptr().cast();
    // SAFETY: the length is at most that of the slice.
    in_binary_mode(descriptor, bytes.len(), |len| unsafe { libc::write(descriptor, start, len) })
}

/// Seeking in a pipe or a console does nothing, and may not fail.
pub(super) fn seek_back(descriptor: c_int, len: usize) -> bool {
    const DISK: u32 = 1;
    // SAFETY: these take no pointer.
    unsafe {
        GetFileType(libc::get_osfhandle(descriptor)) == DISK
            && libc::lseek64(descriptor, -(len as i64), libc::SEEK_CUR) >= 0
    }
}

pub(super) fn may_be_interrupted(_descriptor: c_int) -> bool {
    false
}

pub(super) fn get_random(bytes: &mut [u8]) -> bool {
    bytes.chunks_mut(size_of::<c_uint>()).all(|chunk| {
        let mut number = 0;
        // SAFETY: the pointer is to a local.
        let status = unsafe { rand_s(&mut number) };
        chunk.copy_from_slice(&number.to_ne_bytes()[..chunk.len()]);
        status == 0
    })
}

pub(crate) fn uncancelled<T>(call: impl FnOnce() -> T) -> T {
    call()
}
