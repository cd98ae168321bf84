//! Drives the property in `src/bridge/mod.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| ssexp_fuzz::bridge::check(input));
