//! Secret bytes, for the key of a hash.

/// Fills `words` from the kernel. It opens no file, since the host may close any descriptor and use its
/// number again; it does not wait; and it is no cancellation point.
pub(crate) fn fill_random(words: &mut [u64]) {
    let errno = errno::errno();
    if !from_kernel(bytemuck::cast_slice_mut(words)) {
        from_addresses_and_clock(words);
    }
    errno::set_errno(errno);
}

#[cfg(any(target_os = "linux", target_os = "android"))]
fn from_kernel(bytes: &mut [u8]) -> bool {
    let (start, len) = (bytes.as_mut_ptr(), bytes.len());
    // SAFETY: the pointer and the length are those of one slice.
    let count = unsafe { libc::syscall(libc::SYS_getrandom, start, len, libc::GRND_NONBLOCK) };
    usize::try_from(count) == Ok(len)
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
fn from_kernel(bytes: &mut [u8]) -> bool {
    // SAFETY: the pointer and the length are those of one slice.
    unsafe { libc::getentropy(bytes.as_mut_ptr().cast(), bytes.len()) == 0 }
}

/// For a sandbox that forbids the call. These are then the only secrets to be had.
fn from_addresses_and_clock(words: &mut [u64]) {
    // SAFETY: a time is numbers, and the pointer is to a local.
    let time = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time);
        (time.tv_sec as u64) << 32 ^ time.tv_nsec as u64
    };
    let secrets = [words.as_ptr().addr() as u64, (fill_random as *const ()).addr() as u64, time];
    let mut state = 0;
    for word in words {
        for secret in secrets {
            state = crate::hash::fold(state ^ secret, 0x9e37_79b9_7f4a_7c15);
        }
        *word = state;
    }
}
