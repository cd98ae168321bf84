//! The properties that the fuzz targets assert. Each `check` takes any bytes, and panics if its
//! property fails. `tests/fuzz_regressions.rs` replays kept inputs through the same code.

pub mod bridge;
pub mod calls;
pub mod chunks;
pub mod read;
pub mod source;
pub mod write;

mod abi;
mod choices;
mod transcript;
