//! Which call on a bridge has which tape.
//!
//! A callback may start a call inside another, and each needs a tape. A call may also be left by a `longjmp`,
//! of which the library hears nothing. So each call has a *nesting*, a number that is greater in a call
//! inside it. A new call whose nesting is not greater shows that the old one is over, and takes its tape.

use std::cell::UnsafeCell;
use std::ptr::null_mut;

use super::tapes::ss_tape;
use crate::bridge::read::Reading;
use crate::bridge::write::Writing;
use crate::error::{Result, error};
use crate::fallible::{TryGrow, try_box};
use crate::simd::Processor;
use crate::tape::Aligned;

/// The nesting that 0.2's `ssexp_bridge.h` gives a read that waits. It takes the read up again without telling
/// the library, unless another call has had the tape.
const WAITING_IN_PLACE: usize = usize::MAX;

/// All that one read or write needs. It never moves, and lives as long as its bridge, since the host points
/// into it.
pub(super) struct Workspace {
    /// The host reads and writes it between calls.
    pub tape: UnsafeCell<ss_tape>,
    pub reading: Reading,
    pub writing: Writing,
    pub blocks: [Aligned; 16],
    pub processor: Processor,
    /// Its last call was left without ending, and has not been cleared away.
    was_left: bool,
}

impl Workspace {
    fn new(bridge_data: *mut usize) -> Result<Box<Self>> {
        // SAFETY: a tape is numbers and raw pointers.
        let tape = UnsafeCell::new(ss_tape { bridge_data, ..unsafe { std::mem::zeroed() } });
        let (reading, writing, blocks) = Default::default();
        try_box(Self {
            tape,
            reading,
            writing,
            blocks,
            processor: Processor::detect(),
            was_left: false,
        })
    }

    #[inline(always)]
    fn nesting(&mut self) -> &mut usize {
        &mut self.tape.get_mut().nesting
    }

    /// Whether its call is under way around one with this `nesting`.
    fn encloses(&mut self, nesting: usize) -> bool {
        (1..nesting).contains(self.nesting())
    }

    /// Drops the read or the write that it was in the middle of, and frees the tape.
    #[cold]
    pub fn abandon(&mut self) {
        self.reading.abandon();
        self.writing.clear();
        self.tape.get_mut().clear();
        self.was_left = false;
    }

    fn abandon_if_left(&mut self) {
        if self.was_left || *self.nesting() != 0 {
            self.abandon();
        }
    }
}

pub(super) struct Calls {
    /// The first of the chain, in which each workspace is for calls inside those of the one before.
    outermost: Box<Workspace>,
    inner: Vec<Box<Workspace>>,
    /// No call is under way past so many of the chain. It is at least 1.
    depth: usize,
    /// The index in the chain at which a tape was last found. The next is likely to be near.
    recent: usize,
    /// Workspaces that are neither in the chain nor paused.
    spare: Vec<Box<Workspace>>,
    /// How many workspaces there are, but for the first.
    made: usize,
    /// What each tape's `bridge_data` points to.
    bridge_data: Box<UnsafeCell<[usize; 2]>>,
}

impl Calls {
    pub fn new() -> Result<Self> {
        let bridge_data = try_box(UnsafeCell::new([0; 2]))?;
        let outermost = Workspace::new(bridge_data.get().cast())?;
        Ok(Self {
            outermost,
            inner: Vec::new(),
            depth: 1,
            recent: 0,
            spare: Vec::new(),
            made: 0,
            bridge_data,
        })
    }

    fn len(&self) -> usize {
        1 + self.inner.len()
    }

    fn at(&mut self, index: usize) -> &mut Box<Workspace> {
        if index == 0 { &mut self.outermost } else { &mut self.inner[index - 1] }
    }

    /// The workspace of a tape of the chain.
    #[inline(always)]
    pub fn find(&mut self, tape: *mut ss_tape) -> Option<&mut Workspace> {
        if self.outermost.tape.get() == tape {
            return Some(&mut self.outermost);
        }
        self.index_of(tape).map(|index| &mut **self.at(index))
    }

    #[cold]
    #[inline(never)]
    fn index_of(&mut self, tape: *mut ss_tape) -> Option<usize> {
        let mut indices = (0..=self.recent).rev().chain(self.recent + 1..self.len());
        self.recent = indices.find(|&index| self.at(index).tape.get() == tape)?;
        Some(self.recent)
    }

    /// [`Self::enter`], if no other call may be under way.
    #[inline(always)]
    pub fn enter_alone(&mut self, nesting: usize) -> Option<*mut ss_tape> {
        (*self.outermost.nesting() == 0 && self.depth == 1 && nesting != 0).then(|| {
            *self.outermost.nesting() = nesting;
            self.outermost.tape.get()
        })
    }

    /// Starts a call, and gives its tape.
    pub fn enter(&mut self, nesting: usize) -> Result<*mut ss_tape> {
        let index = self.make_room_for(nesting)?;
        self.at(index).abandon_if_left();
        Ok(self.start_at(index, nesting))
    }

    /// Takes the workspace of a read out of the chain, so that it can wait while other calls come and go.
    pub fn take_out(&mut self, tape: *mut ss_tape) -> Result<Box<Workspace>> {
        let index = self.index_of(tape).ok_or_else(not_this_bridges)?;
        let other = self.spare.pop().map_or_else(|| self.new_workspace(), Ok)?;
        self.end_calls_from(index + 1);
        self.depth = index.max(1);
        let taken = std::mem::replace(self.at(index), other);
        self.link(index);
        Ok(taken)
    }

    /// Ends the calls that one with this `nesting` is not inside, and gives its index in the chain.
    pub fn make_room_for(&mut self, nesting: usize) -> Result<usize> {
        if nesting == 0 {
            return Err(error!(Argument, "the nesting of a call must be above 0"));
        }
        let mut index = if self.outermost.encloses(nesting) { self.depth } else { 0 };
        while index > 0 && !self.at(index - 1).encloses(nesting) {
            index -= 1;
        }
        self.end_calls_from(index);
        // Only a read that has waited in place can be under way past the depth.
        while index < self.len() && self.at(index).encloses(nesting) {
            index += 1;
        }
        if index == self.len() {
            self.inner.try_reserve(1)?;
            let workspace = self.spare.pop().map_or_else(|| self.new_workspace(), Ok)?;
            self.inner.try_push(workspace)?;
        }
        Ok(index)
    }

    /// Starts a call that goes on with a read which [`Self::take_out`] has given.
    pub fn put_back(
        &mut self,
        paused: Box<Workspace>,
        index: usize,
        nesting: usize,
    ) -> *mut ss_tape {
        let other = std::mem::replace(self.at(index), paused);
        self.retire(other);
        self.start_at(index, nesting)
    }

    /// Keeps a workspace that is no longer in the chain, for a later call.
    pub fn retire(&mut self, mut workspace: Box<Workspace>) {
        workspace.abandon_if_left();
        self.spare.push(workspace);
    }

    /// There is room for every workspace among the spare ones, so that [`Self::retire`] cannot fail.
    fn new_workspace(&mut self) -> Result<Box<Workspace>> {
        self.spare.try_reserve(self.made + 1)?;
        let workspace = Workspace::new(self.bridge_data.get().cast())?;
        self.made += 1;
        Ok(workspace)
    }

    fn start_at(&mut self, index: usize, nesting: usize) -> *mut ss_tape {
        (self.depth, self.recent) = (index + 1, index);
        self.link(index);
        *self.at(index).nesting() = nesting;
        self.at(index).tape.get()
    }

    fn link(&mut self, index: usize) {
        let outer = index.checked_sub(1).map_or(null_mut(), |outer| self.at(outer).tape.get());
        let tape = self.at(index).tape.get_mut();
        (tape.outer, tape.depth) = (outer.cast(), index);
    }

    /// The calls from this index of the chain on are over. Their memory is left alone until it is needed.
    fn end_calls_from(&mut self, first: usize) {
        for index in first..self.depth {
            let workspace = self.at(index);
            if !matches!(*workspace.nesting(), 0 | WAITING_IN_PLACE) {
                (*workspace.nesting(), workspace.was_left) = (0, true);
            }
        }
    }
}

#[cold]
pub(super) fn not_this_bridges() -> crate::Error {
    error!(Argument, "the tape is not from this bridge")
}
