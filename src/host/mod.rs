//! Graphs to and from a host's own heap, as flat records that the host loops over. Nothing here
//! calls the host, so its collector and its escapes never meet a Rust frame.

mod aligned;
mod export;
mod import;
mod record;
mod records;
pub(crate) mod shared;

pub(crate) use aligned::Aligned;
pub(crate) use export::Export;
pub(crate) use import::{Importer, checked_text};
pub(crate) use record::{Flag, Record, RecordKind};
pub(crate) use records::{Records, counted};
