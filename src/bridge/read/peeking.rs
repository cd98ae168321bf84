//! Tells a port that cannot put bytes back how many it can safely give at once.

use crate::options::{Options, has_bit};
use crate::parse::TextParser;
use crate::scan::HostRules;
use crate::syntax::identifier::is_subsequent;

/// What each byte costs. The port gives bytes until their costs add up to the budget.
type Costs = [u8; 256];

/// A cost that uses up any budget.
const STOP: u8 = u8::MAX;

pub(crate) struct Advice<'a> {
    pub costs: &'a Costs,
    pub budget: u8,
    /// The byte that uses up the budget may lie past the datum, so it must only be peeked at.
    pub must_peek: bool,
}

/// The costs for which the bytes that pass a test are free, and all others stop.
macro_rules! free {
    ($byte:ident if $test:expr) => {
        &const {
            let (mut costs, mut index) = ([STOP; 256], 0);
            while index < costs.len() {
                let $byte = index as u8;
                if $test {
                    costs[index] = 0;
                }
                index += 1;
            }
            costs
        }
    };
}

/// The costs inside brackets, with the rules that they were made for.
#[derive(Default)]
pub(super) struct Adviser(Option<((bool, u128), Costs)>);

impl Adviser {
    /// `carried` is the start of the token that the input has cut short, if any.
    pub fn advise(
        &mut self,
        text: &TextParser,
        carried: &[u8],
        options: &Options,
        host: &HostRules,
    ) -> Advice<'_> {
        let taking = |costs| Advice { costs, budget: 1, must_peek: false };
        let peeking = |costs| Advice { costs, budget: 1, must_peek: true };
        let has_hash = options.host_syntax || options.host_first != 0;
        let may_be_hosts = has_hash && carried.first() == Some(&b'#');
        let brackets = text.parser.frames.brackets_to_close(32);
        match carried {
            // Each closing bracket may be in a string or a comment, which only makes the stop early.
            _ if brackets > 0 && !may_be_hosts => {
                let costs = self.in_brackets(has_hash, host.claimed);
                Advice { costs, budget: brackets as u8, must_peek: false }
            }
            [] if text.scanner.is_in_line_comment() => {
                taking(free!(byte if byte.is_ascii() && !matches!(byte, b'\n' | b'\r')))
            }
            _ if text.scanner.block_comment_start().is_some() => {
                taking(free!(byte if byte != b'#'))
            }
            [] => peeking(free!(byte if byte.is_ascii_whitespace())),
            [b'"', ..] => taking(free!(byte if byte != b'"')),
            [first, ..] if is_subsequent(*first) && text.scanner.is_in_bare_token() => {
                peeking(free!(byte if is_subsequent(byte)))
            }
            _ => peeking(&[STOP; 256]),
        }
    }

    /// It stops at each line's end too, so that an error is not kept waiting for more lines, and where
    /// the host's syntax may start, so that the host finds the rest in its port.
    fn in_brackets(&mut self, has_hash: bool, claimed: u128) -> &Costs {
        self.0.take_if(|(rules, _)| *rules != (has_hash, claimed));
        let costs = || {
            std::array::from_fn(|index| match index as u8 {
                byte if has_bit(&claimed, byte) => STOP,
                b'#' if has_hash => STOP,
                b'\n' | b'\r' => STOP,
                b')' | b']' | b'}' => 1,
                _ => 0,
            })
        };
        &self.0.get_or_insert_with(|| ((has_hash, claimed), costs())).1
    }
}
