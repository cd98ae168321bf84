//! The table of the host's objects that a walk has met.

use hashbrown::HashTable;

use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::hash::mix;

/// The numbers of the objects in 256 bytes of the host's heap, each plus 1, or 0. Neighbours, such as the
/// pairs of a list, then cost one search between them, and share a line of the cache.
type Page = [u32; 16];

/// The bits of a key that pick a number in a page.
const IN_PAGE: u64 = 0xf0;

/// A table with more pages than this is freed after a walk. Clearing it would cost more than a small datum.
const MOST_KEPT: usize = 256;

/// Gives each key a number, counting from 0 in the order in which they come.
#[derive(Default)]
pub(super) struct Identities {
    pages: Vec<Page>,
    /// The index of each page, by the bits that its keys have in common.
    indices: HashTable<(u64, u32)>,
    /// The entry that was last used.
    recent: Option<(u64, u32)>,
    count: u32,
}

impl Identities {
    pub fn len(&self) -> usize {
        self.count as usize
    }

    pub fn memory_used(&self) -> usize {
        // The host has a slot for each object too.
        self.pages.len() * (size_of::<Page>() + size_of::<(u64, u32)>()) + self.len() * 8
    }

    pub fn clear(&mut self) {
        if self.pages.len() > MOST_KEPT {
            *self = Self::default();
        } else if self.count > 0 {
            self.pages.clear();
            self.indices.clear();
            (self.recent, self.count) = (None, 0);
        }
    }

    /// The number of `key`, if it has one.
    #[inline]
    pub fn find(&mut self, key: u64) -> Option<u32> {
        let page = self.find_page(key & !IN_PAGE)?;
        self.pages[page as usize][place_in_page(key)].checked_sub(1)
    }

    /// The number of `key`, if it has one. Otherwise it gets the next.
    #[inline(always)]
    pub fn find_or_add(&mut self, key: u64) -> Result<Option<u32>> {
        let page = match self.find_page(key & !IN_PAGE) {
            Some(page) => page,
            None => self.add_page(key & !IN_PAGE)?,
        };
        let entry = &mut self.pages[page as usize][place_in_page(key)];
        if *entry != 0 {
            return Ok(Some(*entry - 1));
        } else if self.count == u32::MAX / 2 {
            return Err(error!(Limit, "the datum has too many objects"));
        }
        self.count += 1;
        *entry = self.count;
        Ok(None)
    }

    #[inline]
    fn find_page(&mut self, common: u64) -> Option<u32> {
        if self.recent.is_none_or(|(recent, _)| recent != common) {
            self.recent = Some(*self.indices.find(mix(common), |entry| entry.0 == common)?);
        }
        self.recent.map(|(_, page)| page)
    }

    #[inline(never)]
    fn add_page(&mut self, common: u64) -> Result<u32> {
        let (entry, hash) = ((common, self.pages.len() as u32), |entry: &(u64, u32)| mix(entry.0));
        self.indices.try_reserve(1, hash).map_err(|_| Error::no_memory())?;
        self.pages.try_push(Page::default())?;
        self.indices.insert_unique(mix(common), entry, hash);
        self.recent = Some(entry);
        Ok(entry.1)
    }
}

fn place_in_page(key: u64) -> usize {
    ((key & IN_PAGE) >> 4) as usize
}
