//! The calls that go through a port's text with no store: for its tokens, or to skip a broken datum.

use super::{Pause, Session};
use crate::error::{Result, error};
use crate::options::Options;
use crate::parse::{Failure, Step, Unread};
use crate::port::{Input, Next};
use crate::read::{Token, coding};
use crate::scan::{HostRules, Role, Rules};

impl Session {
    pub fn recover(&mut self, input: &mut Input, options: &Options) -> Result<Next<()>> {
        input.ensure_open()?;
        let mut rest = std::mem::take(&mut self.broken);
        if let Some(pause) = self.pause.take() {
            self.catch_up(pause, input);
            rest = self.text.unread();
            self.text.parser.clear();
            self.stack.clear();
            self.supplied = None;
        }
        self.text.skipping = rest;
        // A token that is cut short is a datum that has begun, though no form may be open.
        if self.text.scanner.pending_start() != self.text.scanner.block_comment_start() {
            self.text.skipping.pass(Role::Prefix);
        }
        let next = self.skip(input, options);
        if matches!(next, Ok(Next::NeedInput) | Err(_)) || !self.text.scanner.is_idle() {
            self.hold(input);
            self.pause_scanner(input);
        } else {
            self.end(input);
        }
        next.map_err(|Failure { error, at }| input.place(error, at))
    }

    fn skip(&mut self, input: &mut Input, options: &Options) -> Result<Next<()>, Failure> {
        while !self.text.skipping.is_empty() {
            let rules = Rules::new(options, self.directives, &HostRules::NONE, &mut self.changed);
            coding::heed(input, &mut self.text.scanner, &rules)?;
            let (window, _, at) = input.window_and_places();
            match self.text.skip(&window, at, &rules) {
                Step::Directive(directive) => self.directives.note(directive),
                Step::End => return Ok(Next::End),
                Step::NeedInput if !self.fill(input)? => return Ok(Next::NeedInput),
                _ => {}
            }
        }
        Ok(Next::Item(()))
    }

    pub fn read_token(&mut self, input: &mut Input, options: &Options) -> Result<Next<Token<'_>>> {
        input.ensure_open()?;
        if self.is_in_datum() {
            return Err(error!(Port, "a token cannot be read while a datum is partly read"));
        }
        (self.broken, self.text.skipping) = (Unread::default(), Unread::default());
        if let Some(pause) = self.pause.take() {
            self.catch_up(pause, input);
        }
        let start = self.tokens.start(input);
        input.hold(Some(start));
        let stop = loop {
            if self.tokens.is_at_mark(input) {
                return self.tokens.mark(input).map(Next::Item);
            }
            let rules = Rules::new(options, self.directives, &HostRules::NONE, &mut self.changed);
            if let Err(Failure { error, at }) = coding::heed(input, &mut self.text.scanner, &rules)
            {
                break Err(input.place(error, at));
            }
            match self.tokens.scan(&mut self.text.scanner, input, start, &rules) {
                // A read has passed all of this comment but its end.
                Ok(Next::Item(_)) if input.cursor() == start => {}
                Ok(Next::Item(scanned)) => {
                    scanned.directive.inspect(|&directive| self.directives.note(directive));
                    let token = self.tokens.finish(input, start, scanned);
                    input.hold(None);
                    input.end_read();
                    return token.map(Next::Item);
                }
                Ok(Next::End) => {
                    self.end(input);
                    return Ok(Next::End);
                }
                Ok(_) => match input.fill() {
                    Ok(true) => {}
                    other => break other.map(|_| Next::NeedInput),
                },
                Err(error) => break Err(error),
            }
        };
        self.pause_scanner(input);
        stop
    }

    /// Stops for more input, with no datum begun.
    fn pause_scanner(&mut self, input: &mut Input) {
        self.pause = Some(Pause { cursor: input.cursor(), ..Pause::default() });
        input.set_seen(true);
    }
}
