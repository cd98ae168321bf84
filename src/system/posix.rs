//! Unix and WASI. A function that fails sets `errno`.

use std::ffi::{CStr, c_int};
use std::io;

// On a 32-bit processor, only these reach past 2 GiB.
#[cfg(not(target_os = "linux"))]
use libc::{lseek, open as open_path};
#[cfg(target_os = "linux")]
use libc::{lseek64 as lseek, open64 as open_path};
pub(crate) use threads::uncancelled;
pub(super) use threads::{lock_stream, unlock_stream};

unsafe extern "C" {
    /// `getc`, for a stream that is locked.
    #[link_name = "getc_unlocked"]
    pub(super) fn get_byte(stream: *mut libc::FILE) -> c_int;
}

/// The C library's `errno`, which is the one that the host sees.
pub(crate) fn errno() -> c_int {
    errno::errno().0
}

pub(crate) fn set_errno(code: c_int) {
    errno::set_errno(errno::Errno(code));
}

/// The error for a value of `errno`. It allocates nothing.
pub(crate) fn error_of(code: c_int) -> io::Error {
    io::Error::from_raw_os_error(code)
}

/// The system's words for the raw code of an `io::Error`, which may be put in `room`.
pub(super) fn describe(code: i32, room: &mut [u8]) -> Option<&str> {
    // SAFETY: `strerror_r` writes no more than the given length, which is that of `room`.
    if unsafe { libc::strerror_r(code, room.as_mut_ptr().cast(), room.len()) } != 0 {
        return None;
    }
    CStr::from_bytes_until_nul(room).ok()?.to_str().ok()
}

/// A descriptor that no child process inherits, or -1.
pub(super) fn open(path: &CStr, flags: c_int) -> c_int {
    // SAFETY: the path ends in a NUL.
    uncancelled(|| unsafe { open_path(path.as_ptr(), flags | libc::O_CLOEXEC, 0o666) })
}

/// The count of bytes that were read, or -1.
pub(super) fn read(descriptor: c_int, room: &mut [u8]) -> isize {
    // SAFETY: the pointer and the length are those of one slice.
    uncancelled(|| unsafe { libc::read(descriptor, room.as_mut_ptr().cast(), room.len()) })
}

/// The count of bytes that were written, or -1.
pub(super) fn write(descriptor: c_int, bytes: &[u8]) -> isize {
    // SAFETY: the pointer and the length are those of one slice.
    uncancelled(|| unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) })
}

/// Seeks back by `len` bytes, and says whether it could.
pub(super) fn seek_back(descriptor: c_int, len: usize) -> bool {
    // SAFETY: it takes no pointer.
    (-(len as isize))
        .try_into()
        .is_ok_and(|by| unsafe { lseek(descriptor, by, libc::SEEK_CUR) } >= 0)
}

/// Whether a write may be interrupted or cut short, as to a pipe, a socket or a terminal.
pub(super) fn may_be_interrupted(descriptor: c_int) -> bool {
    !seek_back(descriptor, 0)
}

/// Fills `bytes`, of which there are at most 256, with secrets, and says whether it could.
pub(super) fn get_random(bytes: &mut [u8]) -> bool {
    let (start, len) = (bytes.as_mut_ptr(), bytes.len());
    #[cfg(any(target_os = "linux", target_os = "android"))]
    // SAFETY: the pointer and the length are those of one slice.
    return usize::try_from(unsafe {
        libc::syscall(libc::SYS_getrandom, start, len, libc::GRND_NONBLOCK)
    }) == Ok(len);
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    // SAFETY: the same.
    return unsafe { libc::getentropy(start.cast(), len) == 0 };
}

#[cfg(not(target_os = "wasi"))]
mod threads {
    use std::ffi::c_int;

    const DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

    unsafe extern "C" {
        #[link_name = "flockfile"]
        pub fn lock_stream(stream: *mut libc::FILE);
        #[link_name = "funlockfile"]
        pub fn unlock_stream(stream: *mut libc::FILE);
        fn pthread_setcancelstate(state: c_int, previous: *mut c_int) -> c_int;
    }

    /// Runs `call`, which may reach a cancellation point and does not panic. Cancelling a thread unwinds
    /// its stack, which would abort the process at our first frame, so a request for that waits for the
    /// host's own next such point.
    #[inline]
    pub fn uncancelled<T>(call: impl FnOnce() -> T) -> T {
        // Android cannot cancel a thread, and lacks the function.
        if cfg!(target_os = "android") {
            return call();
        }
        let mut state = 0;
        // SAFETY: the pointer is to a local.
        unsafe { pthread_setcancelstate(DISABLE, &mut state) };
        let result = call();
        // SAFETY: the same. This leaves `errno` alone.
        unsafe { pthread_setcancelstate(state, &mut state) };
        result
    }
}

/// WASI has one thread.
#[cfg(target_os = "wasi")]
mod threads {
    pub unsafe fn lock_stream(_: *mut libc::FILE) {}

    pub unsafe fn unlock_stream(_: *mut libc::FILE) {}

    pub fn uncancelled<T>(call: impl FnOnce() -> T) -> T {
        call()
    }
}
