//! Drives the properties in `src/source.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| ssexp_fuzz::source::check(input));
