//! Keeps the standard library's printer of backtraces out of the C libraries, which never print one. It
//! reads DWARF, and would add 200 KB.
//!
//! Its one way in is a callback from `_Unwind_Backtrace`. With the function below in place of that,
//! link-time optimisation sees that nothing calls it. Unwinding does not use the function.
//!
//! This is only for targets whose unwinder is a shared library. Beside a static one, it would be a second
//! definition.

use std::ffi::{c_int, c_void};

// The host must not get this in place of its own. That hides it in the shared library, and
// `packaging/seal-archive` makes it local in the static one.
std::arch::global_asm!(".hidden _Unwind_Backtrace");

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Backtrace(_each_frame: *const c_void, _context: *mut c_void) -> c_int {
    const END_OF_STACK: c_int = 5;
    END_OF_STACK
}
