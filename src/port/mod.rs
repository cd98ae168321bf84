//! Ports: where text comes from and goes to. Whatever the source and its encoding, the reader sees
//! a window of UTF-8, and the writer appends UTF-8 to a buffer.

mod chars;
mod encoding;
mod excerpt;
mod feed;
mod input;
mod lines;
mod output;
mod stream;
#[cfg(test)]
mod tests;

pub use encoding::Encoding;
pub(crate) use encoding::{is_continuation, not_utf8};
pub(crate) use excerpt::with_excerpt;
pub use input::Input;
pub(crate) use input::{Places, Stretch, Window};
pub(crate) use lines::{Anchor, Anchors, LineCounter, LineEnds, Ruler, last_line_start, pass_few};
pub use output::Output;
pub(crate) use stream::{Sink, Source};

/// What an attempt to read gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Next<T> {
    /// The next datum or character.
    Item(T),
    /// The input has ended.
    End,
    /// The input so far has run out. Push more, or wait for the source, and ask again.
    NeedInput,
    /// The reader has stopped at `#` syntax that the host handles.
    HostSyntax,
}
