//! One read from a host's buffers to tapes, across the ends of both.
//!
//! The parser runs with a `recorder`, which makes the tape. What only a store can build takes a `detour` through a
//! private one, and `flatten` puts it on the tape from there.
//!
//! Each call parses one *window* of text and forgets it. As a rule that is the host's buffer itself. All that is
//! kept for the next call is a token that the buffer has cut short, which is *carried*, and the positions where
//! the open forms began. Say that `(a hello b)` comes in three buffers:
//!
//! | Call | Buffer | Window | Parsed | Used | Then carried | Cursor stops before |
//! |---|---|---|---|--:|---|---|
//! | 1 | `(a he` | `(a he` | `(a ` | 5 | `he` | `he` |
//! | 2 | `l` | `hel` | nothing | 1 | `hel` | `hel` |
//! | 3 | `lo b) c` | `hello b) c` | `hello b)` | 5 | nothing | ` c` |
//!
//! A buffer that is cut short counts as used to its end, so the host may refill it, though the cursor waits at the
//! start of the token. While anything is carried, the window is a copy: that, and then the start of the buffer. Only
//! 64 bytes are copied, or as many as are carried if that is more. If the datum goes on past them, the call ends
//! there, and the next parses the rest of the host's buffer in place.
//!
//! A carried byte may turn out to lie past the datum. In `x` and a no-break space, cut between the two bytes of that
//! space, only the second shows that the name ended before the first. Such bytes are handed back as *ahead*.

mod detour;
mod flatten;
mod peeking;
mod places;
mod recorder;
mod remains;

use detour::Detour;
pub(crate) use peeking::Advice;
use peeking::Adviser;
use places::WindowPlaces;
use recorder::{Recorder, Tape};
pub(crate) use remains::Remains;

use super::{Cursor, MemoryLimit, Positions};
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::number;
use crate::options::Options;
use crate::parse::{At, Failure, NodeStack, Step, Stop, TextParser, Unread};
use crate::port::{Anchor, Anchors, Places, Window, pass_few, with_excerpt};
use crate::scan::{ChangedLexicon, Directives, HostRules, Rules};
use crate::simd::{Lanes, rarely};
use crate::syntax::Switch;
use crate::tape::Records;

/// What the host asks of one call.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub bytes: &'a [u8],
    /// Nothing comes after the bytes.
    pub ended: bool,
    /// The host's syntax has ended, and this says whether it has pushed a datum.
    pub syntax_gave_datum: Option<bool>,
    pub options: &'a Options,
    pub limit: MemoryLimit,
}

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Datum,
    End,
    /// Call again, with the bytes that were not used or else with more.
    Unfinished,
    HostSyntax(u8),
}

/// How far [`Reading::start`] has got in the window.
#[derive(Default)]
pub(crate) struct HeadStart {
    at: usize,
    /// What the parser said there, if that has yet to be acted on.
    step: Option<Stop>,
}

#[derive(Default)]
pub(crate) struct Reading {
    state: State,
    host: HostRules,
    changed: ChangedLexicon,
    /// The start of a token, from earlier buffers. The cursor has not passed it.
    carried: Buffer,
    /// Bytes from earlier buffers that turned out to lie past where [`Self::read`] stopped.
    ahead: Buffer,
    /// For each open form, and then for any open block comment.
    anchors: Anchors,
    fresh_anchors: Vec<Anchor<()>>,
    adviser: Adviser,
    /// The last call has failed in its text, and has not brought `carried` up to date.
    is_in_fault: bool,
    /// For a host that names no input: what the next call that has any bytes is to skip first. It outlasts
    /// [`Self::abandon`], since the host may set its tape up again before it reads.
    pub to_skip: Unread,
}

/// What parsing a window changes. Unless a datum is begun, the parser is empty and has no spans on.
#[derive(Default)]
struct State {
    text: TextParser,
    tape: Tape,
    detour: Detour,
    is_begun: bool,
    /// The last call stopped because the window had no more tokens.
    is_starved: bool,
    positions: Positions,
    /// The offset in the stream of the next window. Text that the host's syntax takes does not count.
    base: u64,
}

impl Reading {
    #[inline(always)]
    pub fn records(&self) -> &Records {
        &self.state.tape.records
    }

    #[inline(always)]
    pub fn ahead(&self) -> &[u8] {
        &self.ahead
    }

    /// The host has had the bytes that are ahead.
    pub fn forget_ahead(&mut self) {
        self.ahead.clear();
    }

    /// Whether anything is open, be it only a `;` comment. If not, the next call may be for any port.
    pub fn is_partway(&self) -> bool {
        self.state.is_begun
    }

    /// How a port that can only peek should go on after [`Outcome::Unfinished`].
    pub fn advise(&mut self, options: &Options) -> Advice<'_> {
        self.adviser.advise(&self.state.text, &self.carried, options, &self.host)
    }

    pub fn has_host_rules(&self) -> bool {
        self.host.is_from_bridge
    }

    /// Starts afresh, for a host with these rules.
    pub fn set_host_rules(
        &mut self,
        host: HostRules,
        has_indexed_lists: bool,
        takes_placeholders: bool,
    ) {
        self.state.text.parser.set_takes_placeholders(takes_placeholders);
        self.state.tape.has_indexed_lists = has_indexed_lists;
        (self.host, self.changed) = (host, ChangedLexicon::default());
        self.abandon();
    }

    /// Names the character that ends the host's syntax, which the reader must be waiting in.
    pub fn set_closer(&mut self, closer: usize) -> Result<()> {
        let frames = &mut self.state.text.parser.frames;
        match u8::try_from(closer) {
            _ if !frames.awaits_host() => {
                Err(error!(Port, "the reader is not waiting for the host's syntax"))
            }
            Ok(closer @ b'!'..=b'~') if !matches!(closer, b'(' | b'#') => {
                frames.set_host_closer(closer);
                Ok(())
            }
            _ => Err(error!(Argument, "a closing character must be visible ASCII, and not ( or #")),
        }
    }

    /// About how much the datum that is being read holds, with the host's slots for it.
    pub fn memory_used(&self) -> usize {
        let State { text, tape, detour, .. } = &self.state;
        let records = size_of_val(&tape.records.list[..]) + tape.records.data_len();
        let places = text.parser.frames.memory_used() + self.anchors.memory_used();
        records + 8 * tape.height + places + self.carried.len() + detour.memory_used()
    }

    /// Makes a tape of the number that `text` spells.
    pub fn read_number(&mut self, text: &[u8], radix: u32, options: &Options) -> Result<()> {
        let (switches, tape) = (options.switches(), &mut self.state.tape);
        tape.records.clear();
        let number = number::parse_alone(text, radix, switches.grammar(), &options.limits)?;
        tape.number(&switches.narrow(number)?)
    }

    /// Drops the datum, and whatever the host may have missed of the tape.
    #[cold]
    pub fn abandon(&mut self) {
        self.carried.clear();
        let State { text, tape, detour, .. } = &mut self.state;
        text.clear();
        detour.clear();
        tape.records.clear();
        tape.names.clear();
        (tape.height, tape.held_list) = (0, None);
        self.state.end();
    }

    /// Starts a call that resumes no syntax. Most data are everyday tokens in one buffer, and need none
    /// of the rest of this file: for such a datum, this makes the tape, moves the cursor, and gives how
    /// many bytes it used. Otherwise [`Self::read`] must go on from where this got.
    #[inline(always)]
    pub fn start(
        &mut self,
        lanes: impl Lanes,
        bytes: &[u8],
        options: &Options,
        cursor: &mut Cursor,
    ) -> Result<usize, HeadStart> {
        let Self { state: State { text, tape, is_begun, .. }, host, changed, anchors, .. } = self;
        tape.records.clear();
        if *is_begun
            || !self.to_skip.is_empty()
            || !host.is_from_bridge
            || cursor.positions >= Positions::Spans as u8
            || builds_in_store(options)
        {
            rarely();
            return Err(HeadStart::default());
        }
        let window = &Window { text: bytes, base: cursor.offset, ended: false };
        let places = WindowPlaces::new(window, cursor, anchors, host.text.is_bytes);
        let positions = if cursor.positions == 0 { Positions::None } else { Positions::Lines };
        let recorder = &mut Recorder { tape, places, positions };
        let (rules, mut at) = (Rules::new(options, cursor.directives(), host, changed), 0);
        let step = text.run_everyday(lanes, recorder, window, &mut at, &rules);
        if step != Some(Stop::Datum) {
            rarely();
            return Err(HeadStart { at, step });
        }
        tape.height = 0;
        match (cursor.after_cr, pass_few(lanes, bytes, at, cursor.position())) {
            (0, Some(position)) => cursor.set_position(position),
            _ => self.pass(bytes, at, cursor),
        }
        Ok(at)
    }

    #[inline(never)]
    fn pass(&self, text: &[u8], len: usize, cursor: &mut Cursor) {
        *cursor = cursor.after(text, len, self.host.text.is_bytes, &mut None);
    }

    /// Makes the next tape. `head_start` is from [`Self::start`], unless the call resumes the host's
    /// syntax. `used` gets how many of the bytes the cursor has passed, or this has kept.
    #[inline(never)]
    pub fn read(
        &mut self,
        request: &Request,
        head_start: Option<HeadStart>,
        cursor: &mut Cursor,
        used: &mut usize,
    ) -> Result<Outcome> {
        let Self { state, host, changed, carried, ahead, anchors, fresh_anchors, .. } = self;
        let HeadStart { mut at, step } = head_start.unwrap_or_else(|| {
            state.tape.records.clear();
            HeadStart::default()
        });
        self.is_in_fault = true;
        ahead.clear();
        state.tape.release_held_list()?;
        if !state.is_begun {
            state.begin(cursor)?;
        }
        if !self.to_skip.is_empty() && (request.ended || !request.bytes.is_empty()) {
            state.text.skipping = std::mem::take(&mut self.to_skip);
        }
        let earlier = carried.len();
        let mut window = Window { text: request.bytes, base: state.base, ended: request.ended };
        if earlier > 0 {
            // The copy doubles until the token ends, so its cost follows the token's length.
            let more = &request.bytes[..request.bytes.len().min(earlier.max(64))];
            carried.extend(more)?;
            window.ended &= more.len() == request.bytes.len();
            window.text = carried;
        }
        let (origin, mut directives) = (*cursor, cursor.directives());
        let mut places = WindowPlaces::new(&window, &origin, anchors, host.text.is_bytes);
        let end = window.base + at as u64;
        let step = step.map(|stop| {
            state.recording(&mut places, |text, recorder| {
                text.parser.go_on(stop, recorder, end, request.options)
            })
        });
        let mut step = step.or_else(|| {
            let gave_datum = request.syntax_gave_datum?;
            Some(state.end_host_syntax(&mut places, gave_datum, request.options))
        });
        let outcome = loop {
            let rules = Rules::new(
                request.options,
                state.text.parser.directives(directives),
                host,
                changed,
            );
            let step = step.take().unwrap_or_else(|| state.parse(&mut places, &mut at, &rules));
            let offset = window.base + at as u64;
            match step.and_then(|step| state.take_step(step, &mut directives, request).at(offset)) {
                // The carried bytes must be passed first, since the next call could not say where to go on.
                Ok(None) if at >= earlier && state.tape.is_full() => break Ok(Outcome::Unfinished),
                Ok(None) => {}
                Ok(Some(outcome)) => break Ok(outcome),
                Err(failure) => break Err(failure),
            }
        };
        state.base += at as u64;
        *cursor = places.cursor_at(at);
        cursor.set_directives(directives);

        // Once the carried token is passed, the next call can take the rest from the host's own buffer.
        let has_more =
            earlier > 0 && at >= earlier && window.text.len() - earlier < request.bytes.len();
        let is_cut_short = outcome.is_ok() && state.is_starved && !has_more;
        *used = if is_cut_short { window.text.len() - earlier } else { at.saturating_sub(earlier) };
        if !is_cut_short && at < earlier {
            ahead.extend(&window.text[at..earlier])?;
        }
        let outcome = outcome.map_err(|Failure { error, at }| place(error, at, &mut places))?;
        if matches!(outcome, Outcome::Unfinished) {
            state.tape.hold_last_list();
        }
        let older = state.new_anchors(&mut places, fresh_anchors)?;
        anchors.truncate(older);
        fresh_anchors.iter().try_for_each(|&anchor| anchors.add(anchor))?;
        if !is_cut_short {
            carried.clear();
        } else if earlier == 0 {
            carried.extend(&request.bytes[at..])?;
        } else if at > 0 {
            carried.remove_front(at);
        }
        self.is_in_fault = false;
        if request.limit.most != u64::MAX
            && matches!(outcome, Outcome::Unfinished | Outcome::HostSyntax(_))
        {
            let checked = request.limit.check(self.memory_used());
            checked.map_err(|error| error.at(cursor.position(), format_args!(""), 0))?;
        }
        Ok(outcome)
    }
}

/// Whether all of a datum takes the detour. A second dot moves a datum before others, which a tape cannot.
#[inline(always)]
fn builds_in_store(options: &Options) -> bool {
    options.switches().has(Switch::InfixDots)
}

/// Gives `error` the position of `offset`, and its line as far as that is in the window.
#[cold]
fn place(error: Error, offset: u64, places: &mut WindowPlaces) -> Error {
    let (position, window) = (places.locate(offset), places.window);
    let (text, index) =
        if offset < window.base { (&[][..], 0) } else { (window.text, window.index_of(offset)) };
    with_excerpt(error, position, text, index)
}

impl State {
    fn begin(&mut self, cursor: &Cursor) -> Result<()> {
        (self.is_begun, self.positions, self.base) = (true, cursor.positions()?, cursor.offset);
        self.text.parser.frames.set_spans(self.positions == Positions::Spans);
        // A host's collector takes back what it no longer wants, so each datum has its own allowance.
        self.text.parser.aside.expansion = Default::default();
        Ok(())
    }

    fn end(&mut self) {
        self.is_begun = false;
        self.text.parser.frames.set_spans(false);
    }

    fn recording<'a, T>(
        &mut self,
        places: &mut WindowPlaces<'a>,
        run: impl FnOnce(&mut TextParser, &mut Recorder<'_, 'a>) -> T,
    ) -> T {
        let mut recorder =
            Recorder { tape: &mut self.tape, places: *places, positions: self.positions };
        let result = run(&mut self.text, &mut recorder);
        *places = recorder.places;
        result
    }

    /// Runs the parser, with the builder that it needs.
    fn parse(
        &mut self,
        places: &mut WindowPlaces,
        at: &mut usize,
        rules: &Rules,
    ) -> Result<Step, Failure> {
        let window = places.window;
        if self.detour.is_on {
            return self.text.run(&mut self.detour.nodes(places), window, at, rules);
        } else if builds_in_store(rules.options) {
            return Ok(Step::NeedsNodes);
        }
        self.recording(places, |text, recorder| text.run(recorder, window, at, rules))
    }

    fn end_host_syntax(
        &mut self,
        places: &mut WindowPlaces,
        has_datum: bool,
        options: &Options,
    ) -> Result<Step, Failure> {
        let (Self { text, tape, detour, .. }, end) = (&mut *self, places.window.base);
        if !text.parser.frames.awaits_host() || !text.scanner.is_idle() {
            return Err(error!(Port, "the reader is not waiting for the host's syntax")).at(end);
        }
        if !detour.is_on {
            tape.height += usize::from(has_datum);
            return self.recording(places, |text, recorder| {
                text.parser.end_host_syntax(recorder, has_datum, end, options)
            });
        }
        let word = has_datum.then(|| detour.adopt(tape)).transpose().at(end)?;
        let nodes = &mut detour.nodes(places);
        word.map_or(Ok(()), |word| nodes.push(word)).at(end)?;
        text.parser.end_host_syntax(nodes, has_datum, end, options)
    }

    /// Acts on a step, and gives the outcome if the call must end with it.
    fn take_step(
        &mut self,
        step: Step,
        directives: &mut Directives,
        &Request { options, limit, .. }: &Request,
    ) -> Result<Option<Outcome>> {
        let Self { text: TextParser { parser, scanner, skipping }, tape, detour, .. } = self;
        self.is_starved = step == Step::NeedInput;
        if tape.height > NodeStack::MOST {
            return Err(NodeStack::too_high());
        }
        let outcome = match step {
            Step::NeedInput => Some(Outcome::Unfinished),
            Step::HostSyntax(first) => Some(Outcome::HostSyntax(first)),
            Step::End => Some(Outcome::End),
            Step::Datum => {
                if detour.is_on {
                    detour.hand_over_top(parser, tape)?;
                }
                tape.height -= 1;
                Some(Outcome::Datum)
            }
            Step::Directive(directive) => {
                directives.note(directive);
                None
            }
            Step::NeedsNodes => return detour.begin(tape, self.positions, limit).map(|()| None),
            Step::More | Step::Yield | Step::Discarded | Step::Skipped => None,
        };
        if !parser.frames.is_empty() {
            if !builds_in_store(options) {
                detour.end_if_done(parser, tape)?;
            }
            return Ok(outcome);
        }
        parser.forget_datum();
        if detour.is_on {
            detour.clear();
        }
        if outcome.is_some() && scanner.is_idle() && skipping.is_empty() {
            self.end();
        }
        Ok(outcome)
    }

    /// Makes `fresh` the anchors for what is open, but for the forms that began before this window.
    /// Gives the count of those: they are the first of the old anchors too.
    fn new_anchors(&self, places: &mut WindowPlaces, fresh: &mut Vec<Anchor<()>>) -> Result<usize> {
        let (older, starts) = self.text.parser.frames.starts_from(places.window.base);
        fresh.clear();
        for start in starts.chain(self.text.scanner.block_comment_start()) {
            fresh.try_push(Anchor {
                offset: start,
                position: places.locate(start),
                context: (),
            })?;
        }
        Ok(older)
    }
}
