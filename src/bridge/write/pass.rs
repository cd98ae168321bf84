//! What a write does with the records of each walk over its datum.
//!
//! Most data are trees, which need no table of identities. So the first walk is a *trial*: the host watches
//! for an object that it may have met, in a way that costs little and errs on the side of doubt. A trial gives
//! up at any doubt or error, and at a foreign object, whose printer should run only once. The walk then starts
//! again with the table.
//!
//! ```text
//!                 trial                   with the table          after the walk
//!                 TreeToText ─ gives up ─▶ HoldBack ─────────────▶ FromTape
//!                                             │ meets one twice
//!                                             ▼
//! for a layout    TreeToStore ─ gives up ─▶ GraphToStore ────────▶ FromStore
//!                      └─────────────────────────────────────────────▲
//! ```
//!
//! Those passes hold all the text, or all the datum. A write that streams does that only while it is little.
//! It cannot take text back, so it then walks once to find which objects need labels, and again to write.
//! Neither walk keeps more than a tape.
//!
//! ```text
//! too much to hold ─▶ Measure ─ gives up ─▶ Survey ─ labels, and a printer has children ─▶ GraphToStore
//!                        └─────────────────────┴─▶ Stream
//! ```

/// How a walk is to watch for objects that it has met. The numbers are the C constants, and never change.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Watch {
    /// In any way of its own, and say SS_TAPE_DOUBT if it may have met one. The first walk is such.
    Trial = 0,
    /// With ss_tape_meet.
    Table = 1,
    /// Not at all: the datum is known to need no label.
    Nothing = 2,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Pass {
    /// The host has yet to hand over a tape.
    #[default]
    Unchosen,
    /// A trial that prints the records.
    TreeToText,
    /// A trial that copies them to the private store.
    TreeToStore,
    /// The trial of a long stream, which only counts them.
    Measure,
    /// The table has met no object twice so far, and the records are kept. The doubt about a large tree is
    /// often false, and its records are quicker to print than a store.
    HoldBack,
    /// They are copied to the private store, with their sharing.
    GraphToStore,
    /// They show which objects of a long stream need labels.
    Survey,
    /// They are printed, with those labels, and the text is handed over.
    Stream,
    /// The walk is over, and the records that were held back are being printed.
    FromTape,
    /// The walk is over, and the private store is being printed.
    FromStore,
}

impl Pass {
    pub fn is_trial(self) -> bool {
        matches!(self, Self::TreeToText | Self::TreeToStore | Self::Measure)
    }

    /// Whether it makes text or nodes of the records, and does not only count them.
    pub fn needs_contents(self) -> bool {
        !matches!(self, Self::Measure | Self::Survey)
    }

    /// The pass of the next walk, if this one cannot write the datum.
    pub fn after_giving_up(self) -> Self {
        match self {
            Self::TreeToText => Self::HoldBack,
            Self::HoldBack | Self::GraphToStore => Self::Measure,
            Self::Measure => Self::Survey,
            _ => Self::GraphToStore,
        }
    }
}
