//! The quick route for the rows of a typed array: plain numbers, straight into their packed form.

use super::scan::{Class, REACH, class, keep_branch, plain_number};
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::read::parser::{Parser, Shape};
use crate::simd::{Kernel, Lanes};

/// The general route takes an element at least this often, and checks the size of the whole.
const MOST: u64 = 1 << 16;

/// Packs the numbers from `at` on into the open row, while it has room.
pub(super) struct Numbers<'a> {
    pub parser: &'a mut Parser,
    pub text: &'a [u8],
    pub at: &'a mut usize,
}

impl Kernel for Numbers<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<()> {
        let Self { parser, text, at } = self;
        if !matches!(parser.top(), Some(Shape::Row { .. })) || !parser.wants_packed_number() {
            return Ok(());
        }
        let rows = parser.arrays.rows();
        let (room, mut rest) = (rows.items_left_in_row().min(MOST), &text[*at..]);
        let count = match rows.element {
            // Doubles get a loop that is compiled for them.
            ElementType::Flor64b => {
                pack(lanes, ElementType::Flor64b, &mut rest, room, rows.packed())?
            }
            element => pack(lanes, element, &mut rest, room, rows.packed())?,
        };
        rows.advance(count);
        *at = text.len() - rest.len();
        Ok(())
    }
}

/// Takes up to `room` numbers off the front of `text`, and gives their count.
#[inline(always)]
fn pack(
    lanes: impl Lanes,
    element: ElementType,
    text: &mut &[u8],
    room: u64,
    packed: &mut Buffer,
) -> Result<u64> {
    let (size, mut count, mut rest) = (element.size(), 0, *text);
    while count < room
        && let Some(bytes) = rest.first_chunk::<REACH>()
    {
        if class(bytes[0]) == Class::Blank {
            rest = &rest[1..];
            continue;
        }
        let Some((number, len)) = plain_number(lanes, bytes) else { break };
        if !element.encode_plain(number, &mut packed.room(size)?[..size]) {
            break;
        }
        packed.advance(size);
        (count, rest) = (count + 1, &rest[len..]);
        if bytes[len] == b' ' {
            keep_branch();
            rest = &rest[1..];
        }
    }
    *text = rest;
    Ok(count)
}
