//! The tags that systems have for the element types of arrays, beyond SRFI 4's.

use crate::array::ElementType::{self, *};

/// Some tags, each with its type.
#[derive(Clone, Copy)]
pub(crate) struct Tags(&'static [(&'static str, ElementType)]);

const GUILE_TAGS: Tags = Tags(&[("", Any), ("a", Char), ("b", Bool)]);
pub(crate) const RACKET_TAGS: Tags = Tags(&[("fl", Flor64b), ("fx", Fixz64b)]);
pub(crate) const S7_TAGS: Tags = Tags(&[("", Any), ("r", Flor64b), ("i", Fixz64b), ("u", Fixn8b)]);
pub(crate) const SRFI_160_TAGS: Tags =
    Tags(&[("f16", Flor16b), ("c32", Floc16b), ("c64", Floc32b), ("c128", Floc64b)]);

impl Tags {
    pub fn tag(self, element: ElementType) -> Option<&'static str> {
        self.0.iter().find(|row| row.1 == element).map(|row| row.0)
    }

    pub fn element(self, tag: &[u8]) -> Option<ElementType> {
        self.0.iter().find(|row| row.0.as_bytes() == tag).map(|row| row.1)
    }
}

pub(crate) fn guile_tag(element: ElementType) -> Option<&'static str> {
    GUILE_TAGS.tag(element).or(element.srfi4_tag())
}

pub(crate) fn from_guile_tag(tag: &[u8]) -> Option<ElementType> {
    let others = || if tag == b"vu8" { Some(Fixn8b) } else { ElementType::from_srfi4_tag(tag) };
    GUILE_TAGS.element(tag).or_else(others)
}

/// The tag in SRFI 163 as Gauche has it, where those of SRFI 160 stand for the complex types.
pub(crate) fn srfi_163_tag(element: ElementType) -> Option<&'static str> {
    if element == Any { Some("a") } else { SRFI_160_TAGS.tag(element).or(element.srfi4_tag()) }
}
