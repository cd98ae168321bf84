//! Reading into a host's own heap and writing from it, with no store in between.
//!
//! Data cross as [tapes](crate::tape), which the host loops over: in `ssexp_bridge.h`, or in its own
//! language. Nothing here calls the host, so its collector and its escapes never meet a Rust frame. Each
//! call does a short run of work and returns, which lets the host poll for signals.

mod cursor;
mod memory;
mod names;
pub(crate) mod read;
pub(crate) mod write;

pub(crate) use cursor::{Cursor, Positions};
pub(crate) use memory::MemoryLimit;
