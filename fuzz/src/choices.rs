//! Turns a fuzzer's bytes into decisions.

use std::env;
use std::sync::LazyLock;

use fastrand::Rng;
use ssexp::{Dialect, Limit, Options, Switch};

/// An input that holds text starts with this many bytes of choices.
const HEADER: usize = 16;

/// The dialect in `SSEXP_FUZZ_DIALECT`, which is then the only one tried.
static PINNED: LazyLock<Option<Dialect>> = LazyLock::new(|| {
    let name = env::var("SSEXP_FUZZ_DIALECT").ok().filter(|name| !name.is_empty())?;
    Some(Dialect::from_name(&name).expect("SSEXP_FUZZ_DIALECT names a dialect"))
});

/// Each choice takes a byte. The digit `0` is always the plainest choice, so that a kept input is
/// legible, and it is what follows the end.
pub struct Choices<'a>(pub &'a [u8]);

impl<'a> Choices<'a> {
    pub fn and_text(input: &'a [u8]) -> (Self, &'a [u8]) {
        let (header, text) = input.split_at(input.len().min(HEADER));
        (Self(header), text)
    }

    pub fn byte(&mut self) -> u8 {
        let Some((byte, rest)) = self.0.split_first() else { return 0 };
        self.0 = rest;
        byte ^ b'0'
    }

    pub fn flags(&mut self) -> [bool; 8] {
        let byte = self.byte();
        std::array::from_fn(|bit| byte >> bit & 1 == 1)
    }

    pub fn pick<T>(&mut self, from: impl IntoIterator<Item = T>) -> T {
        let mut from: Vec<_> = from.into_iter().collect();
        from.swap_remove(usize::from(self.byte()) % from.len())
    }

    /// A dialect, with two switches or many turned over, or none. The limits are low, to keep a run
    /// short and to bring the refusals within reach.
    pub fn notation(&mut self) -> impl Fn() -> Options + use<> {
        let dialect = self.pick(Dialect::all());
        let turns = [self.byte(), self.byte()];
        let seed = self.byte();
        move || {
            let mut options = Options::new();
            options.set_dialect(PINNED.unwrap_or(dialect));
            let mut rng = Rng::with_seed(seed.into());
            for (switch, number) in Switch::all().zip(1..).filter(|_| PINNED.is_none()) {
                if turns.contains(&number) || seed >= 128 && rng.u8(..3) == 0 {
                    options.set_switch(switch, !options.switch(switch));
                }
            }
            // A coding line is never waited for, so what comes before one may depend on the cuts.
            options.set_switch(Switch::CodingLines, false);
            options.set_limit(Limit::Depth, 60).set_limit(Limit::ExactExponent, 500);
            options.set_limit(Limit::IntegerDigits, 200).set_limit(Limit::RatioDigits, 100);
            options.set_limit(Limit::ReadExpansion, 1000).set_limit(Limit::WriteExpansion, 1000);
            options
        }
    }
}
