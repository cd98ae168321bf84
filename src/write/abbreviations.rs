//! The printer's part for abbreviations: where `(quote x)` is written `'x`, and `(a unquote b)` is
//! written `(a . ,b)`. Both always read back. They are left out where they would hide a label or a cut,
//! or where the list is more likely to be two names than an abbreviation.

use super::printer::Printer;
use super::sharing::Pass;
use crate::store::{Store, View, Word, tag};
use crate::syntax::Abbreviation;

/// A quick test that every list with an abbreviation passes.
#[inline(always)]
pub(super) fn may_be_abbreviated(store: &Store, list: Word) -> bool {
    let [car, _] = store.pair(list);
    car.tag() == tag::SYMBOL && Abbreviation::may_have_name(&store.symbol(car).0)
}

/// The same for the rest of a list. Each name that may stand there starts with `un`.
#[inline(always)]
pub(super) fn may_be_unquoted(store: &Store, rest: Word) -> bool {
    let [car, _] = store.pair(rest);
    car.tag() == tag::SYMBOL && store.symbol(car).0.starts_with(b"un")
}

impl Printer<'_, '_> {
    /// The abbreviation for a list that is about to be written, and its datum.
    pub fn abbreviation(&self, list: Word) -> Option<(Abbreviation, Word)> {
        let (kind, datum) = self.allowed_abbreviation(list, 0)?;
        let depth = self.depth();
        let is_name_quoted = || {
            matches!(kind, Abbreviation::Quote | Abbreviation::Syntax)
                && self.head(self.stacks.outline.container(depth)) != b"quote"
        };
        let misleads = self.names_abbreviation(datum) && !is_name_quoted()
            || !datum.is_pair() && self.holds_literals(list, depth);
        (!misleads).then_some((kind, datum))
    }

    /// The same for the `rest` of the innermost list, which has no label and comes after `count` items.
    pub fn tail_abbreviation(&self, rest: Word, count: u32) -> Option<(Abbreviation, Word)> {
        let (kind, datum) = self.allowed_abbreviation(rest, count.into())?;
        let (list, depth) = (self.stacks.outline.container(self.depth()), self.depth() - 1);
        let is_defined = self.item(list, 1) == Some(rest) && self.head(list).starts_with(b"define");
        let misleads = self.names_abbreviation(datum)
            || if datum.is_pair() { is_defined } else { self.holds_literals(list, depth) };
        (kind.may_splice() && !misleads).then_some((kind, datum))
    }

    /// A dry run abbreviates nothing, so an abbreviation must show just what its list would.
    fn allowed_abbreviation(&self, list: Word, before: u64) -> Option<(Abbreviation, Word)> {
        let (options, [car, rest]) = (self.options, self.store.pair(list));
        if !options.abbreviates()
            || self.sharing.pass() == Pass::DryRun
            || options.print_length.is_some_and(|most| most < before + 2)
        {
            return None;
        }
        let kind = (car.tag() == tag::SYMBOL)
            .then(|| Abbreviation::named(&self.store.symbol(car).0))?
            .filter(|kind| kind.allowed(options.switches()))?;
        let [datum, Word::NIL] = rest.is_pair().then(|| self.store.pair(rest))? else {
            return None;
        };
        let may_splice = kind.may_splice()
            && matches!(
                self.store.view(datum),
                View::Symbol([b'@', ..]) | View::Keyword([b'@', ..]) | View::Foreign(_)
            );
        (!may_splice && !self.sharing.is_labelled(rest)).then_some((kind, datum))
    }

    /// Whether `list`, which is inside `depth` containers, is the literals of a macro or the data of a
    /// `case` clause.
    fn holds_literals(&self, list: Word, depth: usize) -> bool {
        let outline = &self.stacks.outline;
        let (parent, form) = (outline.container(depth), outline.container(depth.saturating_sub(1)));
        let is_item = |outer, index, inner| {
            self.item(outer, index).is_some_and(|pair| self.store.pair(pair)[0] == inner)
        };
        match self.head(parent) {
            b"syntax-rules" => true,
            b"syntax-case" => is_item(parent, 2, list),
            _ => {
                self.head(form) == b"case" && is_item(parent, 0, list) && !is_item(form, 1, parent)
            }
        }
    }

    fn names_abbreviation(&self, datum: Word) -> bool {
        datum.tag() == tag::SYMBOL && Abbreviation::named(&self.store.symbol(datum).0).is_some()
    }

    /// The pair of `list` whose car is item `index`.
    #[inline(never)]
    fn item(&self, list: Word, index: usize) -> Option<Word> {
        let cdr = |pair: Word, _| pair.is_pair().then(|| self.store.pair(pair)[1]);
        (0..index).try_fold(list, cdr).filter(|pair| pair.is_pair())
    }

    /// The name of the symbol that `list` starts with, if it is short; or else nothing.
    #[inline(never)]
    fn head(&self, list: Word) -> &[u8] {
        match self.item(list, 0).map(|pair| self.store.pair(pair)[0]) {
            Some(car) if car.tag() == tag::SYMBOL => {
                self.store.symbol(car).short_name().unwrap_or_default()
            }
            _ => b"",
        }
    }
}
