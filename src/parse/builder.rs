//! What the parser builds with.

use super::Nodes;
use crate::error::{Position, Result};
use crate::number::Number;
use crate::scan::Text;
use crate::simd::Lanes;
use crate::store::{Span, Word};

/// A stack machine for data. An atom is pushed, and a container takes its children off the top and is
/// pushed in their place. The parser is compiled for each builder, so the methods are inlined.
///
/// Labels, arrays and `#;` look at data again or drop them, which only a store allows. A builder that
/// has none is asked to make way for one that has: see [`super::Step::NeedsNodes`].
pub(crate) trait Builder<'a> {
    /// How many data are on the stack.
    fn height(&self) -> usize;

    /// A boolean, a character or a constant.
    fn immediate(&mut self, word: Word) -> Result<()>;
    fn integer(&mut self, value: i64) -> Result<()>;
    fn flonum(&mut self, value: f64) -> Result<()>;
    fn number(&mut self, number: &Number) -> Result<()>;
    fn symbol(&mut self, lanes: impl Lanes, name: Text) -> Result<()>;
    fn keyword(&mut self, name: &[u8]) -> Result<()>;
    fn string(&mut self, text: Text) -> Result<()>;

    /// A list of the top `count` data, of which the last is its tail if it `is_dotted`. Here and below,
    /// `line` is what [`Self::line`] gave for its start.
    fn list(&mut self, count: usize, is_dotted: bool, line: u32) -> Result<()>;
    fn vector(&mut self, count: usize, line: u32) -> Result<()>;
    fn boxed(&mut self, line: u32) -> Result<()>;

    /// The line of a form that opens at this offset, or 0 if the builder wants none.
    fn line(&mut self, lanes: impl Lanes, offset: u64) -> u32;
    /// As for [`crate::port::Places::locate`].
    fn locate(&mut self, offset: u64) -> Position;
    /// Says where the top datum stood, if spans are on. It is said again if a label extends it.
    fn set_span(&mut self, span: Span) -> Result<()>;

    /// Whether it would like to be emptied before it gets much more.
    fn is_full(&self) -> bool;
    /// The builder itself, if it builds in a store.
    fn nodes(&mut self) -> Option<&mut Nodes<'a>>;
}

/// A line in 32 bits, or the last that they can hold.
#[inline(always)]
pub(crate) fn short_line(line: u64) -> u32 {
    u32::try_from(line).unwrap_or(u32::MAX)
}
