//! From a host's objects to text. The host walks them and fills a short tape, the `draft`, over and over.
//! This takes each, holds the write to its limits, and tells the host what to do next. `pass` says
//! what is done with the records in each walk.

mod budget;
mod draft;
mod identities;
mod items;
mod nesting;
mod pass;
mod printer;
mod quick;
mod staging;
mod survey;
mod table;

use super::MemoryLimit;
use super::names::Names;
use crate::error::{ErrorKind, Result, error};
use crate::options::Options;
use crate::simd::Processor;
use crate::syntax::{HostText, Switch};
use crate::tape::Record;
use crate::write::atoms::Spelling;
use budget::{BYTES_PER_OBJECT, Budget};
pub(crate) use draft::{Draft, Item, Room};
use identities::Identities;
use pass::{Pass, Watch};
use printer::{Page, TapePrinter};
use quick::Quick;
use staging::Staging;
use survey::Survey;
pub(crate) use table::{Meeting, Verdict};

/// Text is handed to a stream in pieces of about this size. Any write lets the host poll as often.
const TEXT_PIECE: usize = if cfg!(fuzzing) { 16 } else { 64 << 10 };

/// The text of a trial is freed if it is longer than this.
const MOST_TEXT_KEPT: usize = 1 << 20;

/// The most bytes of records that are held back in the hope of a tree.
const MOST_HELD_BACK: usize = if cfg!(fuzzing) { 1 << 10 } else { 64 << 20 };

/// The most bytes that a stream holds of a datum, before it starts again with walks that hold none.
const MOST_FOR_STREAM: usize = if cfg!(fuzzing) { 1 << 10 } else { 256 << 10 };

/// What the host asks of a write.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub spelling: Spelling<'a>,
    pub streams: bool,
    /// The datum is a number, to be written in this radix and with no prefix.
    pub radix: Option<u32>,
    pub limit: MemoryLimit,
    pub processor: Processor,
}

/// How the host's walk stands when it hands a tape over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WalkState {
    Going,
    Ended,
    /// It is a trial, and may have met an object twice.
    InDoubt,
}

/// What the host is to do next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Take the text, which is all of it or the last of it.
    Finish,
    /// Take the text, which may be empty, and ask again.
    TakeText,
    WalkOn,
    /// Walk from the root again, as [`Writing::watch`] says.
    WalkAgain,
}

#[derive(Default)]
pub(crate) struct Writing {
    pub draft: Draft,
    pass: Pass,
    /// This pass cannot take what the host has come to, so the next tape starts the walk again.
    must_give_up: bool,
    /// This pass holds the datum of a stream, and gives up at [`MOST_FOR_STREAM`].
    must_stay_small: bool,
    names: Names,
    printer: TapePrinter,
    staging: Staging,
    budget: Budget,

    // For a walk that has the table.
    identities: Identities,
    /// The objects that have no identity.
    values: Identities,
    survey: Survey,

    /// Of a long item that a stream is taking in pieces: its length, and how much has been written.
    long_item: Option<(usize, usize)>,
    /// The host has been lent the text so far. If that ended in a space, the space was held back.
    lent_text: Option<bool>,
}

/// Whether only the full printer can write with these options.
fn needs_store(options: &Options) -> bool {
    options.lays_out() || options.switches().has(Switch::BareWords)
}

impl Writing {
    /// The number of a symbol or a keyword, as `tag` says. It is good until the names are forgotten.
    pub fn number(&mut self, tag: u8, name: &[u8], text: HostText) -> Result<usize> {
        self.names.number(tag, text.check(name)?)
    }

    /// Forgets the names if there are too many and no record refers to one, and says whether it did. A
    /// stream keeps fewer, to stay small.
    #[inline(always)]
    pub fn forget_names_if_many(&mut self, streams: bool) -> bool {
        let are_many = if streams { self.names.are_many() } else { self.names.is_overfull() };
        if !are_many || !self.draft.records.is_empty() {
            return false;
        }
        self.names.clear();
        self.staging.forget_names();
        true
    }

    /// The text that the host is to take. A NUL follows it.
    #[inline(always)]
    pub fn text(&mut self) -> &[u8] {
        self.staging.text()
    }

    pub fn watch(&self) -> Watch {
        match self.pass {
            Pass::HoldBack | Pass::GraphToStore | Pass::Survey => Watch::Table,
            Pass::Stream if self.survey.has_labels() => Watch::Table,
            Pass::Stream => Watch::Nothing,
            _ => Watch::Trial,
        }
    }

    /// Drops the write that is under way, if any. The text stays.
    #[inline]
    pub fn clear(&mut self) {
        self.draft.clear();
        self.printer.clear();
        if !self.pass.is_trial() {
            self.clear_table();
        }
        (self.pass, self.must_give_up, self.budget, self.long_item, self.lent_text) =
            Default::default();
    }

    #[inline(never)]
    fn clear_table(&mut self) {
        self.identities.clear();
        self.values.clear();
        self.draft.flags_due.clear();
        self.must_stay_small = false;
        self.survey = Survey::default();
    }

    /// Writes a datum that is all in the first `count` records that the host has added, if `quick` can. Most
    /// data are such, and need none of the rest of this file. Otherwise [`Self::take_draft`] must go on from
    /// where this got.
    #[inline(always)]
    pub fn finish_quickly(
        &mut self,
        count: usize,
        spelling: Spelling,
        processor: Processor,
    ) -> bool {
        let Self { draft, names, staging, pass: Pass::Unchosen, .. } = self else { return false };
        let Some(records) = draft.records.with_room().get(..count) else { return false };
        if !quick::suits(spelling.options) {
            return false;
        }
        let (data, out) = (draft.data.with_room(), staging.text());
        out.clear();
        let taken =
            Quick { records, data, names, spelling, out, pause_at: TEXT_PIECE }.write(processor);
        if taken == count && quick::end_text(out) {
            return true;
        }
        (self.pass, draft.taken) = (Pass::TreeToText, taken);
        false
    }

    /// Takes what the walk has put on the draft.
    #[inline(never)]
    pub fn take_draft(&mut self, walk: WalkState, job: &Job) -> Result<Order> {
        self.take_text_back()?;
        self.choose_pass(job);
        let order = match walk {
            WalkState::InDoubt if !self.pass.is_trial() => {
                Err(error!(Argument, "this walk is no trial"))
            }
            _ if walk == WalkState::InDoubt || self.must_give_up || self.has_outgrown(0) => {
                Ok(self.start_again(job))
            }
            _ => self.go_on(walk == WalkState::Ended, job),
        };
        match order {
            // The full printer will give the same error, unless another comes first or the limit is not passed
            // after all.
            Err(error) if self.pass.is_trial() && error.kind() != ErrorKind::NoMemory => {
                Ok(self.start_again(job))
            }
            Ok(Order::Finish) => {
                self.clear();
                order
            }
            _ => order,
        }
    }

    fn choose_pass(&mut self, job: &Job) {
        if self.pass != Pass::Unchosen {
            return;
        }
        let options = job.spelling.options;
        self.staging.text().clear();
        self.pass = Pass::TreeToText;
        // What `quick` does not suit is slow on the tape, but needs less memory there.
        if job.radix.is_some() || needs_store(options) || !job.streams && !quick::suits(options) {
            self.staging.begin(job.spelling, job.limit);
            self.pass = Pass::TreeToStore;
        }
    }

    /// Drops all that this walk has done, and starts the pass that follows.
    #[cold]
    fn start_again(&mut self, job: &Job) -> Order {
        let next = self.pass.after_giving_up();
        self.clear();
        self.clear_table();
        // A trial may have written up to the limit on expansion.
        self.staging.text().clear_and_trim(MOST_TEXT_KEPT);
        self.staging.begin(job.spelling, job.limit);
        (self.pass, self.must_stay_small) = (next, job.streams && next == Pass::HoldBack);
        Order::WalkAgain
    }

    fn go_on(&mut self, has_ended: bool, job: &Job) -> Result<Order> {
        if self.pass != Pass::FromStore {
            self.count_records(job.spelling.options)?;
            if self.pass == Pass::HoldBack && self.holds_back(has_ended) {
                return self.check_memory(0, job.limit).map(|()| Order::WalkOn);
            }
            let is_paused = !self.take_records(has_ended, job)?;
            self.check_memory(0, job.limit)?;
            if is_paused || self.pass == Pass::Stream && self.staging.text().len() >= TEXT_PIECE {
                return self.pause(job);
            }
            self.draft.drop_taken();
        }
        match self.pass {
            _ if !has_ended => Ok(Order::WalkOn),
            // A printer may make its children anew in each walk, and those would miss their labels.
            Pass::Survey if self.survey.has_labels() && self.survey.has_printed_children() => {
                Ok(self.start_again(job))
            }
            Pass::Measure | Pass::Survey => {
                self.budget = self.budget.for_second_walk(self.pass == Pass::Survey);
                self.pass = Pass::Stream;
                Ok(Order::WalkAgain)
            }
            Pass::TreeToText | Pass::Stream | Pass::FromTape => {
                self.printer.finish(self.staging.text()).map(|()| Order::Finish)
            }
            _ => self.print_from_store(job),
        }
    }

    /// Keeps the records for later, or else moves on to a pass that takes them.
    fn holds_back(&mut self, has_ended: bool) -> bool {
        if has_ended {
            self.pass = Pass::FromTape;
        } else if self.draft.memory_used() > MOST_HELD_BACK {
            self.pass = Pass::GraphToStore;
        }
        self.draft.hold_back();
        self.pass == Pass::HoldBack
    }

    /// Counts the new records against the limit on expansion. A trial cannot tell what is repeated, so it
    /// counts them all, and ends at the limit.
    fn count_records(&mut self, options: &Options) -> Result<()> {
        let Self { draft, names, budget, survey, pass, .. } = self;
        let short_data = draft.short_data();
        let records = draft.take_uncounted()?;
        match *pass {
            Pass::HoldBack | Pass::GraphToStore => budget.count(records, names, false)?,
            Pass::Survey => {
                budget.count(records, names, true)?;
                records.iter().try_for_each(|&record| survey.count(record, options.labels))?;
            }
            // This is near enough, and takes no look at the records. `add` has counted the long atoms.
            _ if pass.is_trial() && !names.has_long_name() => {
                budget.spend(records.len() as u64 + short_data / BYTES_PER_OBJECT)
            }
            _ => records.iter().for_each(|&record| budget.spend(budget::weight(record, names))),
        }
        budget.check(options)
    }

    /// Prints or imports the records, but for those of an atom that is not yet whole. Gives false if it has
    /// stopped sooner, because there is a piece of text.
    fn take_records(&mut self, has_ended: bool, job: &Job) -> Result<bool> {
        let Self { draft, names, printer, staging, .. } = self;
        let (first, len) = (draft.taken, draft.records.len());
        match self.pass {
            Pass::TreeToText | Pass::Stream | Pass::FromTape => {
                let end = if has_ended { len } else { draft.end_of_whole_atoms() };
                let pause_at = TEXT_PIECE + if job.streams { 0 } else { staging.text().len() };
                let Job { spelling, limit, processor, .. } = *job;
                let page = &mut Page { names, spelling, limit, processor, staging };
                let (records, data) = (&draft.records[first..end], draft.data.with_room());
                draft.taken += printer.print(records, data, page, pause_at)?;
                if draft.taken < end && job.streams && self.pass == Pass::TreeToText {
                    self.stop_printing_trial();
                    return self.take_records(has_ended, job);
                }
                return Ok(draft.taken == end);
            }
            Pass::TreeToStore | Pass::GraphToStore => {
                draft.taken = if has_ended { len } else { draft.end_for_import() };
                staging.import(
                    &draft.records[first..draft.taken],
                    &draft.data,
                    names,
                    !has_ended,
                )?;
            }
            _ => draft.taken = len,
        }
        Ok(true)
    }

    /// The text is too long to be held until it is known to be right.
    fn stop_printing_trial(&mut self) {
        self.pass = Pass::Measure;
        self.printer.clear();
        self.staging.text().clear();
    }

    fn print_from_store(&mut self, job: &Job) -> Result<Order> {
        self.pass = Pass::FromStore;
        let options = job.spelling.options;
        let has_ended = match job.radix {
            Some(radix) => self.staging.print_number(radix, options).map(|()| true),
            None => self.staging.print_some(options, TEXT_PIECE),
        }?;
        self.check_memory(0, job.limit)?;
        if !has_ended {
            return self.pause(job);
        }
        self.staging.text().room(1)?[0] = 0;
        Ok(Order::Finish)
    }

    /// Returns to the host, which takes the text so far if it is a stream. A closing bracket may yet take the
    /// place of a last space, so that is held back.
    fn pause(&mut self, job: &Job) -> Result<Order> {
        if job.streams {
            let text = self.staging.text();
            let ends_in_space = text.last() == Some(&b' ');
            text.truncate(text.len() - usize::from(ends_in_space));
            text.room(1)?[0] = 0;
            self.lent_text = Some(ends_in_space);
        }
        Ok(Order::TakeText)
    }

    fn take_text_back(&mut self) -> Result<()> {
        let Some(ends_in_space) = self.lent_text.take() else { return Ok(()) };
        self.staging.text().clear();
        self.staging.text().extend(if ends_in_space { b" " } else { b"" })
    }

    fn memory_used(&mut self) -> usize {
        let staged = match self.pass {
            Pass::Unchosen => 0,
            Pass::TreeToStore | Pass::GraphToStore | Pass::FromStore => self.staging.memory_used(),
            _ => self.staging.text().len(),
        };
        let table =
            self.identities.memory_used() + self.values.memory_used() + self.survey.memory_used();
        staged + table + self.draft.memory_used() + self.printer.memory_used()
    }

    /// Fails unless the write may take `more` memory.
    fn check_memory(&mut self, more: usize, limit: MemoryLimit) -> Result<()> {
        if limit.most == u64::MAX {
            Ok(())
        } else {
            limit.check(self.memory_used().saturating_add(more))
        }
    }

    /// Whether a stream would hold too much of its datum with `more` bytes.
    fn has_outgrown(&mut self, more: usize) -> bool {
        let is_holding =
            self.must_stay_small && matches!(self.pass, Pass::HoldBack | Pass::GraphToStore);
        is_holding && self.memory_used().saturating_add(more) > MOST_FOR_STREAM
    }

    /// Writes a datum from a tape that is the host's own, and has all its records. The host has found any
    /// sharing itself.
    #[inline(always)]
    pub fn write_whole(&mut self, records: &[Record], data: &[u8], job: &Job) -> Result<()> {
        let Self { names, printer, staging, .. } = self;
        let Job { spelling, limit, processor, .. } = *job;
        staging.text().clear();
        if quick::suits(spelling.options) {
            let page = &mut Page { names, spelling, limit, processor, staging };
            printer.clear();
            let printed = printer.print(records, data, page, usize::MAX);
            if printed.and_then(|_| printer.finish(staging.text())).is_ok() {
                return limit.check(staging.text().len());
            }
            printer.clear();
            staging.text().clear();
        }
        staging.begin(spelling, limit);
        staging.import(records, data, names, false)?;
        while !staging.print_some(spelling.options, TEXT_PIECE)? {
            limit.check(staging.memory_used())?;
        }
        staging.text().room(1).map(|room| room[0] = 0)
    }
}
