//! Secret bytes, for the key of a hash.

use std::time::UNIX_EPOCH;

use super::platform::{errno, get_random, set_errno};

/// Fills `words` from the kernel. It opens no file, since the host may close any descriptor and use its
/// number again; it does not wait; and it is no cancellation point.
pub(crate) fn fill_random(words: &mut [u64]) {
    let code = errno();
    if !get_random(bytemuck::cast_slice_mut(words)) {
        from_addresses_and_clock(words);
    }
    set_errno(code);
}

/// For a sandbox that forbids the call. These are then the only secrets to be had.
fn from_addresses_and_clock(words: &mut [u64]) {
    let time = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
    let secrets = [words.as_ptr().addr() as u64, (fill_random as *const ()).addr() as u64, time];
    let mut state = 0;
    for word in words {
        for secret in secrets {
            state = crate::hash::fold(state ^ secret, 0x9e37_79b9_7f4a_7c15);
        }
        *word = state;
    }
}
