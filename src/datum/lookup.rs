//! Look-up in association lists.

use super::Datum;
use crate::error::{Result, Shown, error};
use crate::store::Word;

impl Datum<'_> {
    /// What follows `key` in an association list: the cdr of the first entry whose car is a symbol, a
    /// keyword or a string with that text. With no such entry, it is a `Range` error at the list's place.
    ///
    /// The list must be proper. Elements that are no pairs are passed over, such as `server` in
    /// `(server (port 80))`.
    ///
    /// | The entry | `get` gives | Then call |
    /// |---|---|---|
    /// | `(port . 80)` | `80` | [`integer`](Self::integer), with or without [`single`](Self::single) |
    /// | `(port 80)` | `(80)` | [`single`](Self::single) |
    /// | `(ports 80 443)` | `(80 443)` | [`list`](Self::list) |
    /// | `(limits (rate . 9))` | `((rate . 9))` | `get` |
    pub fn get(self, key: &str) -> Result<Self> {
        self.find(key)?.ok_or_else(|| {
            self.place(error!(Range, "the list has no entry for {}", Shown(key.as_bytes())))
        })
    }

    /// [`Self::get`] for a key that may be missing.
    pub fn find(self, key: &str) -> Result<Option<Self>> {
        let has_key = |entry: &Self| {
            entry.word.is_pair() && {
                let [car, _] = self.store.pair(entry.word);
                self.store.view(car).text() == Some(key.as_bytes())
            }
        };
        Ok(self.list()?.find(has_key).map(|entry| entry.child(1)))
    }

    /// The only element of a list, or the datum itself if it is neither a pair nor empty. After
    /// [`Self::get`], this is the value of both `(key value)` and `(key . value)`.
    ///
    /// A list of another length is a `WrongKind` error.
    pub fn single(self) -> Result<Self> {
        if !self.word.is_pair() && self.word != Word::NIL {
            return Ok(self);
        }
        match self.list()?.len() {
            1 => Ok(self.child(0)),
            count => Err(self.place(error!(WrongKind, "expected one value, not {count}"))),
        }
    }
}
