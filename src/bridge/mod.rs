//! Reading into a host's own heap and writing from it, with no store in between.
//!
//! Data cross as a *tape* of records, which the host loops over: in `ssexp_bridge.h`, or in its own
//! language. Nothing here calls the host, so its collector and its escapes never meet a Rust frame.
//!
//! `reading` runs the parser with a `recorder`, which makes the tape. What only a store can build takes
//! a `detour` through a private one, and `flatten` puts it on the tape from there. `writing` prints a tape.

mod cursor;
mod detour;
mod flatten;
mod names;
mod peeking;
mod places;
mod reading;
mod recorder;
mod tree;
mod writing;

pub(crate) use cursor::{Cursor, Positions};
pub(crate) use peeking::Advice;
pub(crate) use reading::{Outcome, Progress, Reading, Request};
pub(crate) use writing::Writing;
