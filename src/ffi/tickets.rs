//! What a read leaves unfinished on one of the host's ports: a datum that waits for more input, or the rest of
//! a broken one that is to be skipped.
//!
//! The port's `ss_input` names it by a *ticket*. That is only a number, which is looked up here, so an input
//! may outlive its bridge or be given to another.

use hashbrown::HashTable;

use super::calls::Workspace;
use crate::bridge::read::Remains;
use crate::error::{Error, Result};
use crate::hash::mix;
use crate::parse::Unread;
use crate::system::fill_random;

/// A ticket taken apart. In the number, the lowest bit is [`IN_PLACE`], and the next two tell these apart.
#[derive(Clone, Copy)]
pub(super) enum Ticket {
    None,
    /// A read waits, under this serial number.
    Paused(u64),
    /// A read has failed. Anything that the next is to skip is under this serial number.
    Failed(u64),
    /// The next read is to skip this. It needs no memory of the bridge's, so the port may simply be dropped.
    Skip(Unread),
}

/// The bit that setting an input up puts in its ticket. A host that carries tickets from one input to the next
/// starts each port at 0, and so never has it.
pub(super) const IN_PLACE: u64 = 1;

const PAYLOAD_BITS: u32 = 61;

impl Ticket {
    pub fn of(number: u64) -> Self {
        let payload = number >> 3;
        match number >> 1 & 3 {
            0 => Self::None,
            1 => Self::Paused(payload),
            2 => Self::Failed(payload),
            _ => Self::Skip(Unread::from_bits(payload)),
        }
    }

    /// Makes this the ticket that `number` stands for.
    pub fn store(self, number: &mut u64) {
        let (kind, payload) = match self {
            Self::None => (0, 0),
            Self::Paused(serial) => (1, serial),
            Self::Failed(serial) => (2, serial),
            Self::Skip(unread) => (3, unread.to_bits()),
        };
        *number = payload << 3 | kind << 1 | *number & IN_PLACE;
    }
}

/// The address of an input that has [`IN_PLACE`], and its `port`. A host may drop what such an input has left by
/// setting it up again, of which the library hears nothing. So an owner has at most one entry.
pub(super) type Owner = [usize; 2];

pub(super) enum Left {
    /// A paused read, and the memory that it holds.
    Paused(Box<Workspace>, u64),
    Recovery(Remains),
}

struct Entry {
    serial: u64,
    owner: Option<Owner>,
    left: Left,
}

#[derive(Default)]
pub(super) struct Tickets {
    entries: HashTable<Entry>,
    /// The serial number of each owner's entry.
    owners: HashTable<(Owner, u64)>,
    /// It starts at random, so that another bridge's ticket is found in no entry.
    last_serial: Option<u64>,
}

fn hash_of([input, port]: Owner) -> u64 {
    mix(mix(input as u64) ^ port as u64)
}

impl Tickets {
    pub fn next_serial(&mut self) -> u64 {
        let last = self.last_serial.get_or_insert_with(|| {
            let mut random = [0];
            fill_random(&mut random);
            random[0]
        });
        *last = last.wrapping_add(1) % (1 << PAYLOAD_BITS);
        *last
    }

    /// Makes sure that [`Self::add`] cannot fail.
    pub fn make_room(&mut self) -> Result<()> {
        self.entries.try_reserve(1, |entry| mix(entry.serial)).map_err(|_| Error::no_memory())?;
        self.owners.try_reserve(1, |&(owner, _)| hash_of(owner)).map_err(|_| Error::no_memory())
    }

    /// Gives what the same owner had left before, which is dropped from here.
    pub fn add(&mut self, serial: u64, owner: Option<Owner>, left: Left) -> Option<Left> {
        let earlier = owner.and_then(|owner| self.owners.find(hash_of(owner), |it| it.0 == owner));
        let dropped = earlier.map(|&(_, serial)| serial).and_then(|serial| self.take(serial));
        if let Some(owner) = owner {
            self.owners
                .insert_unique(hash_of(owner), (owner, serial), |&(owner, _)| hash_of(owner));
        }
        self.entries.insert_unique(mix(serial), Entry { serial, owner, left }, |it| mix(it.serial));
        dropped
    }

    /// [`Self::take`], if the entry is a recovery.
    pub fn take_recovery(&mut self, serial: u64) -> Option<Remains> {
        let entry = self.entries.find(mix(serial), |it| it.serial == serial)?;
        match matches!(entry.left, Left::Recovery(_)).then(|| self.take(serial))?? {
            Left::Recovery(remains) => Some(remains),
            Left::Paused(..) => None,
        }
    }

    pub fn take(&mut self, serial: u64) -> Option<Left> {
        let (entry, _) =
            self.entries.find_entry(mix(serial), |it| it.serial == serial).ok()?.remove();
        if let Some(owner) = entry.owner {
            self.owners.find_entry(hash_of(owner), |it| it.0 == owner).ok()?.remove();
        }
        Some(entry.left)
    }
}
