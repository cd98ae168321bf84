//! Data as flat records, which a host loops over to build or describe its own objects. A *tape* is a run of
//! such records, with the bytes that they point into. Nothing here calls the host, so its collector and
//! its escapes never meet a Rust frame.
//!
//! Atoms have the same records everywhere. Containers have three grammars, each chosen to make the host's
//! loop simple. This is `#0=(a #(1) . #0#)` in each:
//!
//! | | Export and import | A bridge's read | A bridge's write |
//! |---|---|---|---|
//! | Order | a container, then its children | the children, then their container | that of the text |
//! | The host | fills objects from the top down | works a stack | walks, and counts no list |
//! | Records | `LIST 1 KEEP DOTTED` | `SYMBOL a`, `KEEP_NAME 0` | `OPEN KEEP` |
//! | | `SYMBOL a KEEP` | `INTEGER 1` | `NAME 0` |
//! | | `LIST 1 DOTTED` | `VECTOR 1` | `VECTOR 1` |
//! | | `VECTOR 1` | `LIST EMPTY`, `KEEP 0` | `INTEGER 1` |
//! | | `INTEGER 1` | `LIST 1 DOTTED` | `CLOSE` |
//! | | `REFERENCE 0` | `REFERENCE 0` | `DOT`, `REFERENCE 0` |
//! | | | `LIST 1 DOTTED FILL` | `CLOSE` |
//! | Made by | `export`, or the host | `bridge::read` | the host |
//! | Taken by | `import`, or the host | the host | `bridge::write`, or `import` |

mod aligned;
mod export;
mod import;
mod record;
mod records;

pub(crate) use aligned::Aligned;
pub(crate) use export::{Export, NUMBERED, mark_kept};
pub(crate) use import::Importer;
pub(crate) use record::{Flag, Met, Note, Record, RecordKind, numbered};
pub(crate) use records::{Records, counted};
