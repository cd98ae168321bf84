//! Thread cancellation. It unwinds the stack, which would abort the process at our first frame.

use std::ffi::c_int;

const DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

unsafe extern "C" {
    fn pthread_setcancelstate(state: c_int, previous: *mut c_int) -> c_int;
}

/// Runs `call`, which may reach a cancellation point and does not panic. A request to cancel the thread
/// waits for the host's own next such point.
#[inline]
pub(crate) fn uncancelled<T>(call: impl FnOnce() -> T) -> T {
    let mut state = 0;
    // SAFETY: the pointer is to a local.
    unsafe { pthread_setcancelstate(DISABLE, &mut state) };
    let result = call();
    // SAFETY: the same. This leaves `errno` alone.
    unsafe { pthread_setcancelstate(state, &mut state) };
    result
}
