//! The one error type. Making an error never aborts: without memory it keeps its kind alone.

use std::fmt::{self, Write as _};
use std::io;
use std::mem::{self, ManuallyDrop};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::fallible::try_box;
use crate::unicode::is_hidden;

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Makes an [`Error`] from the name of an [`ErrorKind`] and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(crate) use error;

/// What went wrong. The numbers are the C statuses, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum ErrorKind {
    /// The text is malformed, or uses a form that the dialect refuses.
    Syntax = -1,
    /// The input ended inside a datum or a comment.
    Incomplete = -2,
    /// Bytes are not valid in their encoding, or a character has no place in it.
    Encoding = -3,
    /// The system or a callback reported a failure.
    Io = -4,
    /// A limit was passed.
    Limit = -5,
    /// Memory ran out.
    NoMemory = -6,
    /// An argument is null, or is none of the values allowed.
    Argument = -7,
    /// A node is from another store, from before a reset, or made up.
    BadNode = -8,
    /// A node is of the wrong kind.
    WrongKind = -9,
    /// An index or a value is out of range, or a key is missing.
    Range = -10,
    /// The node is frozen.
    Frozen = -11,
    /// The port is closed, or cannot do this now.
    Port = -12,
    /// The dialect has no way to spell the datum.
    Unwritable = -13,
    /// The datum has a cycle, and labels are off or a proper list is needed.
    Cycle = -14,
    /// A fault in the library itself.
    Internal = -15,
    /// For a host's callback that fails for a reason of its own. The library never fails so by itself.
    Host = -16,
}

impl ErrorKind {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        use ErrorKind::*;
        [
            Syntax, Incomplete, Encoding, Io, Limit, NoMemory, Argument, BadNode, WrongKind, Range,
            Frozen, Port, Unwritable, Cycle, Internal, Host,
        ]
        .into_iter()
    }

    /// A message for an error that has none of its own. It ends in a NUL, for C.
    pub(crate) const fn summary(self) -> &'static str {
        match self {
            Self::Syntax => "malformed text\0",
            Self::Incomplete => "the input ended inside a datum\0",
            Self::Encoding => "invalid encoding\0",
            Self::Io => "input or output failed\0",
            Self::Limit => "a limit was passed\0",
            Self::NoMemory => "out of memory\0",
            Self::Argument => "invalid argument\0",
            Self::BadNode => "not a live node of this store\0",
            Self::WrongKind => "wrong kind of node\0",
            Self::Range => "out of range\0",
            Self::Frozen => "the node is frozen\0",
            Self::Port => "the port cannot do that\0",
            Self::Unwritable => "the datum cannot be written in this dialect\0",
            Self::Cycle => "the datum has a cycle\0",
            Self::Internal => "internal error\0",
            Self::Host => "the host reported an error\0",
        }
    }
}

/// A place in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// Bytes of the source before it, from 0.
    pub offset: u64,
    /// The line, from 1.
    pub line: u64,
    /// The column in characters, from 1.
    pub column: u64,
}

/// Text of a bounded length, always followed by a NUL. What does not fit is dropped.
#[derive(Clone)]
struct Bounded<const N: usize> {
    bytes: [u8; N],
    len: usize,
}

impl<const N: usize> Bounded<N> {
    fn of(text: fmt::Arguments) -> Self {
        let mut bounded = Self { bytes: [0; N], len: 0 };
        // Running out of room only cuts the text short.
        let _ = bounded.write_fmt(text);
        bounded
    }

    fn with_nul(&self) -> &str {
        std::str::from_utf8(&self.bytes[..=self.len]).unwrap_or("\0")
    }
}

impl<const N: usize> fmt::Write for Bounded<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = text.len().min(N - 1 - self.len);
        let fits = (0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        self.bytes[self.len..][..fits].copy_from_slice(&text.as_bytes()[..fits]);
        self.len += fits;
        if fits == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

/// The failure of a stream, if there was one. It is only ever lent for reading, so no panic can leave it
/// half changed.
struct Cause(Option<ManuallyDrop<AssertUnwindSafe<io::Error>>>);

impl Drop for Cause {
    /// An `io::Error` may run its maker's code when it is dropped. That is kept out of line and cannot
    /// unwind, or every place that drops an [`Error`] would need a path for a panic.
    #[cold]
    #[inline(never)]
    fn drop(&mut self) {
        let cause = self.0.take();
        mem::forget(catch_unwind(|| drop(cause.map(ManuallyDrop::into_inner))));
    }
}

struct Detail {
    message: Bounded<512>,
    /// The message without its advice, or anything else that means nothing to a host's own users.
    problem: Bounded<512>,
    position: Option<Position>,
    excerpt: Option<(Bounded<512>, usize)>,
    cause: Cause,
}

impl Detail {
    /// All but the cause, which cannot be copied.
    fn copy(&self) -> Self {
        let (message, problem) = (self.message.clone(), self.problem.clone());
        Self { message, problem, excerpt: self.excerpt.clone(), cause: Cause(None), ..*self }
    }
}

/// A failure: its kind, a message for a Scheme programmer, and for bad input its place.
///
/// If a stream failed, [`source`](std::error::Error::source) is the [`io::Error`] that it gave.
pub struct Error {
    kind: ErrorKind,
    detail: Option<Box<Detail>>,
}

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments) -> Self {
        let message = Bounded::of(message);
        let problem = message.clone();
        let detail = Detail { problem, message, position: None, excerpt: None, cause: Cause(None) };
        Self { kind, detail: try_box(detail).ok() }
    }

    /// An error with only the stock message of its kind. It allocates nothing.
    pub(crate) const fn bare(kind: ErrorKind) -> Self {
        Self { kind, detail: None }
    }

    pub(crate) const fn no_memory() -> Self {
        Self::bare(ErrorKind::NoMemory)
    }

    /// The error for the handle that a failed C call returns.
    pub(crate) const fn no_node() -> Self {
        Self::bare(ErrorKind::BadNode)
    }

    pub(crate) fn is_no_node(&self) -> bool {
        self.kind == ErrorKind::BadNode && self.detail.is_none()
    }

    /// Puts `context` and a colon before the message and the problem.
    #[cold]
    pub(crate) fn within(mut self, context: fmt::Arguments) -> Self {
        let problem = Bounded::of(format_args!("{context}: {}", self.problem()));
        if let Some(detail) = &mut self.detail {
            detail.problem = problem;
        }
        self.reworded(|message| Bounded::of(format_args!("{context}: {message}")))
    }

    /// Names the record that is at fault in the message, but not in the problem.
    #[cold]
    pub(crate) fn in_record(self, index: usize) -> Self {
        self.reworded(|message| Bounded::of(format_args!("record {index}: {message}")))
    }

    /// Adds to the message, but not to the problem, which switch, option or flag would help.
    #[cold]
    pub(crate) fn advise(self, advice: fmt::Arguments) -> Self {
        self.reworded(|message| Bounded::of(format_args!("{message}; {advice}")))
    }

    fn reworded(mut self, reword: impl FnOnce(&str) -> Bounded<512>) -> Self {
        let message = reword(self.message());
        if let Some(detail) = &mut self.detail {
            detail.message = message;
        }
        self
    }

    /// The same error, to be kept by another handle. It has no source, which C cannot ask for.
    #[cold]
    pub(crate) fn copy(&self) -> Self {
        let detail = self.detail.as_deref().and_then(|detail| try_box(detail.copy()).ok());
        Self { kind: self.kind, detail }
    }

    /// The same error under another kind, such as a value out of range that was met in text.
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.kind = kind;
        self
    }

    /// Says where the error is: `caret` counts the characters of `line` before that place.
    #[cold]
    pub(crate) fn at(mut self, position: Position, line: fmt::Arguments, caret: usize) -> Self {
        if let Some(detail) = &mut self.detail {
            detail.position = Some(position);
            detail.excerpt = Some((Bounded::of(line), caret));
        }
        self
    }

    /// Says where the error is, when the text there is no longer at hand.
    #[cold]
    pub(crate) fn with_position(mut self, position: Option<Position>) -> Self {
        if let Some(detail) = &mut self.detail {
            detail.position = position;
        }
        self
    }

    /// Keeps the failure of a stream as the source.
    #[cold]
    pub(crate) fn caused_by(mut self, cause: io::Error) -> Self {
        if let Some(detail) = &mut self.detail {
            detail.cause = Cause(Some(ManuallyDrop::new(AssertUnwindSafe(cause))));
        }
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message, on one line and without the position.
    pub fn message(&self) -> &str {
        without_nul(self.message_with_nul())
    }

    pub(crate) fn message_with_nul(&self) -> &str {
        self.detail.as_ref().map_or(self.kind.summary(), |detail| detail.message.with_nul())
    }

    /// The message without its advice on switches, options and flags, for users who cannot set them.
    pub fn problem(&self) -> &str {
        without_nul(self.problem_with_nul())
    }

    pub(crate) fn problem_with_nul(&self) -> &str {
        self.detail.as_ref().map_or(self.kind.summary(), |detail| detail.problem.with_nul())
    }

    /// Where in the input the error is, if it came from input or from a datum that has a span.
    pub fn position(&self) -> Option<Position> {
        self.detail.as_ref()?.position
    }

    /// The source line around the error, and how many of its characters come before the error.
    pub fn excerpt(&self) -> Option<(&str, usize)> {
        self.excerpt_with_nul().map(|(line, caret)| (without_nul(line), caret))
    }

    pub(crate) fn excerpt_with_nul(&self) -> Option<(&str, usize)> {
        let (line, caret) = self.detail.as_ref()?.excerpt.as_ref()?;
        Some((line.with_nul(), *caret))
    }
}

fn without_nul(text: &str) -> &str {
    &text[..text.len() - 1]
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Position { line, column, .. }) = self.position() {
            write!(f, "{line}:{column}: ")?;
        }
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.detail.as_ref()?.cause.0.as_deref()?.0)
    }
}

/// Shows bytes in full, with a replacement character for each run that is not UTF-8.
pub(crate) struct Lossy<'a>(pub &'a [u8]);

impl fmt::Display for Lossy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.utf8_chunks().try_for_each(|chunk| {
            f.write_str(chunk.valid())?;
            f.write_str(if chunk.invalid().is_empty() { "" } else { "\u{fffd}" })
        })
    }
}

/// Shows users' bytes in a message: on one line, harmless to a terminal, and cut short if long.
pub(crate) struct Shown<'a>(pub &'a [u8]);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST: usize = 48;
        let head = &self.0[..self.0.len().min(4 * (MOST + 1))];
        let mut characters = head.utf8_chunks().flat_map(|chunk| {
            let invalid = chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER);
            chunk.valid().chars().chain(invalid)
        });
        for c in characters.by_ref().take(MOST) {
            if is_hidden(c) { write!(f, "\\x{:x};", u32::from(c))? } else { f.write_char(c)? }
        }
        if characters.next().is_some() { f.write_str("...") } else { Ok(()) }
    }
}
