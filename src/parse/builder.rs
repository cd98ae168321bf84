//! What the parser builds with.

use super::{LentNodes, Nodes};
use crate::error::{Position, Result};
use crate::number::Number;
use crate::scan::Text;
use crate::simd::Lanes;
use crate::store::{Span, Word};

/// Keeps the stack of finished data. The parser is compiled for each builder.
///
/// Labels, arrays, extensions and `#;` look at data again or drop them, which only a store allows. A
/// builder that has none is asked to make way for one that has: see [`super::Step::NeedsNodes`].
pub(crate) trait Builder<'a> {
    type Stack<'s>: Stack<'s>
    where
        Self: 's;

    /// Makes [`Stack::has_room`] true.
    fn make_room(&mut self) -> Result<()>;
    /// The stack, to build on.
    fn stack(&mut self) -> Self::Stack<'_>;

    /// As for [`crate::port::Places::locate`].
    fn locate(&mut self, offset: u64) -> Position;
    /// The builder itself, if it builds in a store.
    fn nodes(&mut self) -> Option<&mut Nodes<'a>>;
}

/// A stack machine for data. An atom is pushed, and a container takes its children off the top and is
/// pushed in their place.
///
/// It is lent by its builder and cannot grow. Each method is inlined and passes on no pointer to `self`,
/// so that the inner loop can keep it in registers.
pub(crate) trait Stack<'s> {
    /// How many data are on the stack.
    fn height(&self) -> usize;
    /// Whether there is room for one more, as there must be for any datum to be made.
    fn has_room(&self) -> bool;
    /// Whether it would like to be emptied before it gets much more.
    fn is_full(&self) -> bool;
    /// Asks for the memory that it will soon fill.
    #[inline(always)]
    fn expect_more(&self) {}

    /// A boolean, a character or a constant.
    fn immediate(&mut self, word: Word) -> Result<()>;
    fn integer(&mut self, value: i64) -> Result<()>;
    fn flonum(&mut self, value: f64) -> Result<()>;
    fn number(&mut self, number: &Number) -> Result<()>;
    /// A symbol or a keyword, as `tag` says.
    fn name(&mut self, lanes: impl Lanes, tag: u8, name: Text) -> Result<()>;
    fn string(&mut self, text: Text) -> Result<()>;

    /// A list of the top `count` data, of which the last is its tail if it `is_dotted`. Here and below,
    /// `line` is what [`Self::line`] gave for its start. A container that has children needs no room.
    fn list(&mut self, count: usize, is_dotted: bool, line: u32) -> Result<()>;
    fn vector(&mut self, count: usize, line: u32) -> Result<()>;
    fn boxed(&mut self, line: u32) -> Result<()>;

    /// Whether lines or spans are wanted. If not, the three methods below are not called.
    fn is_locating(&self) -> bool;
    /// The line of a form that opens at this offset, or 0 if the builder wants none.
    fn line(&mut self, lanes: impl Lanes, offset: u64) -> u32;
    /// The position of an offset in the window, if spans are on.
    fn position(&mut self, offset: u64) -> Position;
    /// Says where the top datum stood, if spans are on. It is said again if a label extends it.
    fn set_span(&mut self, span: Span) -> Result<()>;

    /// The stack itself, if it builds in a store.
    fn nodes(&mut self) -> Option<&mut LentNodes<'s>>;
}

/// A line in 32 bits, or the last that they can hold.
#[inline(always)]
pub(crate) fn short_line(line: u64) -> u32 {
    u32::try_from(line).unwrap_or(u32::MAX)
}
