//! Source text: its tokens, going on after an error, checking and formatting.

mod check;
mod format;
mod recovery;
#[path = "../support/mod.rs"]
mod support;
mod tokens;

use ssexp::{Dialect, Options};

fn dialect(dialect: Dialect) -> Options {
    support::options(|options| options.set_dialect(dialect))
}

/// UTF-16 with the low byte first, and a mark.
fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
