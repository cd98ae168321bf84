//! The thread's floating-point settings: rounding, flushing to zero, and traps. Our arithmetic, and that
//! of the crates that we use, is right only under the defaults.

/// A host's settings, while the defaults are in force.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) struct HostFloats(settings::Settings);

impl HostFloats {
    /// Puts the defaults in force. `None` means that they already were.
    #[inline(always)]
    pub fn set_aside() -> Option<Self> {
        settings::replace_with_defaults().map(Self)
    }

    #[inline(always)]
    pub fn put_back(floats: Option<Self>) {
        if let Some(Self(settings)) = floats {
            settings::set(&settings);
        }
    }
}

/// All our arithmetic is SSE's, whose one register is much quicker to look at than `fenv.h` is.
#[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
mod settings {
    use std::arch::asm;

    pub type Settings = u32;

    const DEFAULTS: Settings = 0x1f80;
    /// These only record what has happened.
    const FLAGS: Settings = 0x3f;

    #[inline(always)]
    pub fn replace_with_defaults() -> Option<Settings> {
        let mut settings: Settings = 0;
        // SAFETY: it stores four bytes in a local.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) &raw mut settings, options(nostack, preserves_flags))
        };
        (settings & !FLAGS != DEFAULTS).then(|| {
            set(&DEFAULTS);
            settings
        })
    }

    #[cold]
    pub fn set(settings: &Settings) {
        // SAFETY: the value is the default or came from the register, so it has no reserved bits.
        unsafe { asm!("ldmxcsr [{}]", in(reg) settings, options(nostack)) };
    }
}

/// One register has them all, and its defaults are zero.
#[cfg(all(target_arch = "aarch64", not(ssexp_portable)))]
mod settings {
    use std::arch::asm;

    pub type Settings = u64;

    #[inline(always)]
    pub fn replace_with_defaults() -> Option<Settings> {
        let settings: Settings;
        // SAFETY: it only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) settings, options(nostack, preserves_flags)) };
        (settings != 0).then(|| {
            set(&0);
            settings
        })
    }

    #[cold]
    pub fn set(settings: &Settings) {
        // SAFETY: the value is the default or came from the register, so it has no reserved bits.
        unsafe { asm!("msr fpcr, {}", in(reg) *settings, options(nostack, preserves_flags)) };
    }
}

/// Through `fenv.h`, where we know its constants. Elsewhere the settings are left alone; WebAssembly
/// has none.
#[cfg(any(ssexp_portable, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod settings {
    use std::ffi::c_int;

    /// Room for a `fenv_t`, which has at most 32 bytes on the usual processors.
    pub type Settings = [u64; 8];

    const IS_KNOWN: bool = cfg!(target_os = "linux");

    /// `FE_DFL_ENV`, in glibc and musl.
    const DEFAULTS: *const Settings = std::ptr::without_provenance(usize::MAX);

    unsafe extern "C" {
        fn fegetenv(settings: *mut Settings) -> c_int;
        fn fesetenv(settings: *const Settings) -> c_int;
    }

    pub fn replace_with_defaults() -> Option<Settings> {
        let mut settings = Settings::default();
        // SAFETY: there is room for a `fenv_t`, and `DEFAULTS` is the C library's own constant.
        (IS_KNOWN && unsafe { fegetenv(&mut settings) == 0 && fesetenv(DEFAULTS) == 0 })
            .then_some(settings)
    }

    pub fn set(settings: &Settings) {
        if IS_KNOWN {
            // SAFETY: they came from `fegetenv`.
            unsafe { fesetenv(settings) };
        }
    }
}
