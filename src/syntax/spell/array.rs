//! Spelling what stands before the elements of a bytevector or an array.

use super::unwritable;
use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::syntax::Switch::*;
use crate::syntax::{RACKET_TAGS, S7_TAGS, SRFI_160_TAGS, Switches, guile_tag, srfi_163_tag};

/// What follows the prefix of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArrayBody {
    /// Nested lists, or for rank 0 the element alone.
    Rows,
    /// The element of rank 0, in parentheses.
    Parenthesised,
    /// A digit, 0 or 1, for each element.
    Bits,
}

/// Whether bytevectors are written as Racket's strings of bytes, for want of any other way.
pub(crate) fn quotes_bytevectors(switches: Switches) -> bool {
    switches.has(QuotedBytevectors)
        && !switches.has_any(&[R7rsBytevectors, R6rsBytevectors, Srfi4Vectors])
}

pub(crate) fn bytevector_open(switches: Switches, out: &mut Buffer) -> Result<()> {
    out.extend(match () {
        () if switches.has(R7rsBytevectors) => b"#u8(",
        () if switches.has(R6rsBytevectors) => b"#vu8(",
        () if switches.has(Srfi4Vectors) => b"#u8(",
        () => {
            let needs = [R7rsBytevectors, R6rsBytevectors];
            return Err(unwritable(format_args!("a bytevector (#u8)"), &needs));
        }
    })
}

/// Spells the prefix. It has the dimensions if `always_dimensions`, or if the rows would lose them.
pub(crate) fn array_prefix(
    element: ElementType,
    dimensions: &[u64],
    always_dimensions: bool,
    switches: Switches,
    out: &mut Buffer,
) -> Result<ArrayBody> {
    let rank = dimensions.len();
    let lost = dimensions.iter().skip_while(|&&length| length != 0).any(|&length| length != 0);
    let shown = if always_dimensions || lost { dimensions } else { &[] };
    if switches.has(Srfi58Arrays) {
        return srfi_58_prefix(element, rank, shown, out);
    }
    if rank == 1 {
        match (element, element.srfi4_tag()) {
            (ElementType::Bool, _) if switches.has(BitVectors) => {
                return out.extend(b"#*").map(|()| ArrayBody::Bits);
            }
            // `#u8(` would come back as a bytevector, and the complex tags are Guile's own.
            (ElementType::Fixn8b | ElementType::Floc32b | ElementType::Floc64b, _) => {}
            (_, Some(tag)) if switches.has(Srfi4Vectors) => {
                return write!(out, "#{tag}").map(|()| ArrayBody::Rows);
            }
            (ElementType::Fixz64b, _) if writes_fxvectors(switches) && switches.has(Fxvectors) => {
                return out.extend(b"#vfx").map(|()| ArrayBody::Rows);
            }
            _ => {}
        }
        let tag = SRFI_160_TAGS.tag(element).filter(|_| switches.has(Srfi160Vectors));
        if let Some(tag) = tag.or(RACKET_TAGS.tag(element).filter(|_| switches.has(RacketVectors)))
        {
            return write!(out, "#{tag}").map(|()| ArrayBody::Rows);
        }
    }
    // s7 cannot give dimensions, and its `#u(` is a bytevector.
    match (S7_TAGS.tag(element).filter(|_| switches.has(S7Vectors)), rank) {
        (Some(tag @ ("r" | "i")), 1) => return write!(out, "#{tag}").map(|()| ArrayBody::Rows),
        (Some(tag), 2..) if !dimensions.contains(&0) => {
            return write!(out, "#{tag}{rank}d").map(|()| ArrayBody::Rows);
        }
        _ => {}
    }
    // With no tag and no dimensions, Guile's prefix is also that of a filled vector.
    let clashes = element == ElementType::Any && switches.has(FilledVectors);
    let is_srfi_163 = switches.has(Srfi163Arrays) && rank > 0;
    match if is_srfi_163 { srfi_163_tag(element) } else { guile_tag(element) } {
        Some(tag) if switches.has(GuileArrays) && !(clashes && rank == 0) || is_srfi_163 => {
            write!(out, "#{rank}{tag}")?;
            for length in if clashes { dimensions } else { shown } {
                write!(out, ":{length}")?;
            }
            Ok(if rank == 0 { ArrayBody::Parenthesised } else { ArrayBody::Rows })
        }
        _ => Err(match element {
            ElementType::Any => {
                unwritable(format_args!("an array of rank {rank}"), &[Srfi58Arrays])
            }
            _ => {
                let name = element.name();
                unwritable(format_args!("an array of {name} of rank {rank}"), &[Srfi58Arrays])
            }
        }),
    }
}

/// Checks the packed elements of an array that [`array_prefix`] accepts. Only an fxvector is
/// narrower than its type: the fixnums of Chez Scheme and Racket have 61 bits.
pub(crate) fn check_array_data(
    element: ElementType,
    data: &[u8],
    switches: Switches,
) -> Result<()> {
    if element != ElementType::Fixz64b || !writes_fxvectors(switches) {
        return Ok(());
    }
    let mut values = data.chunks_exact(8).map(bytemuck::pod_read_unaligned::<i64>);
    match values.find(|value| !(-1 << 60..1 << 60).contains(value)) {
        Some(value) => {
            Err(unwritable(format_args!("an array that holds {value}"), &[Srfi58Arrays]))
        }
        None => Ok(()),
    }
}

fn writes_fxvectors(switches: Switches) -> bool {
    switches.has_any(&[Fxvectors, RacketVectors])
        && !switches.has_any(&[Srfi58Arrays, Srfi4Vectors, GuileArrays])
}

fn srfi_58_prefix(
    element: ElementType,
    rank: usize,
    dimensions: &[u64],
    out: &mut Buffer,
) -> Result<ArrayBody> {
    write!(out, "#{rank}A")?;
    for (axis, length) in dimensions.iter().enumerate() {
        write!(out, "{}{length}", if axis == 0 { "" } else { "*" })?;
    }
    if element != ElementType::Any {
        write!(out, ":{}", element.name())?;
    }
    if rank == 0 {
        out.push(b' ')?;
    }
    Ok(ArrayBody::Rows)
}
