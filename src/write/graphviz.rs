//! Box-and-pointer pictures in Graphviz's language.
//!
//! A first pass numbers the parts of a datum and finds the shared ones. A second draws each
//! container as a table of cells. Only the arrow by which a part was first met has a say in where
//! it goes, so the layout is that of a tree, and the other arrows are the sharing.

use std::ops::Range;

use super::printer::{Printer, Stacks};
use super::sharing::Sharing;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::port::Output;
use crate::store::{Marks, Node, Store, View, Word, as_str};

const START: &str = "digraph {
graph [nodesep=0.35 ranksep=0.4 pad=0.15]
node [shape=plain fontname=\"Courier\" fontsize=12]
edge [arrowsize=0.7 tailclip=false]
";
/// The most characters that a cell shows.
const CLIP: usize = 24;
/// The most cells in a row of a vector or an array.
const ROW: usize = 32;
const HEADING_FILL: &str = "#e4e4e4";
const SHARED_FILL: &str = "#ffe3a3";
const SHARED_ARROW: &str = "#c2410c";

/// One box-and-pointer picture of any number of data, for Graphviz's `dot`.
///
/// Lists run to the right, and their elements hang below. Atoms stand in their cells, cut to 24
/// characters. Shared parts are coloured, as is each further arrow to them.
///
/// ```
/// use ssexp::{Graphviz, Options, Output, Store};
///
/// let (mut store, options, mut output) = (Store::new(), Options::new(), Output::in_memory());
/// let ring = ssexp::parse(&mut store, "#0=(a b . #0#)", &options)?;
/// let mut picture = Graphviz::new();
/// picture.draw(&store, ring, &options, &mut output)?;
/// picture.finish(&mut output)?;
/// assert!(output.bytes()?.starts_with(b"digraph {"));
/// # Ok::<(), ssexp::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Graphviz {
    /// How many names of nodes have been used. The picture has begun if any have.
    names: u64,
}

impl Graphviz {
    /// An empty picture.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a datum. Of the options only the switches count: they say how atoms are spelled.
    pub fn draw(
        &mut self,
        store: &Store,
        node: Node,
        options: &Options,
        output: &mut Output,
    ) -> Result<()> {
        let mut drawing = Drawing::of(store, store.word(node)?, options, self.names)?;
        output.begin()?;
        drawing.write(output).inspect_err(|_| output.abandon())?;
        output.commit()?;
        self.names += drawing.parts.len() as u64;
        Ok(())
    }

    /// Ends the picture.
    pub fn finish(self, output: &mut Output) -> Result<()> {
        if self.names == 0 {
            output.write_str(START)?;
        }
        output.write_str("}\n")
    }
}

/// A container, or an atom that may be long.
struct Part {
    word: Word,
    /// The part and the cell whose arrow met it first.
    parent: Option<(usize, usize)>,
    is_shared: bool,
    /// Where its spelling is in `Drawing::texts`. A long atom is spelled once, however often used.
    text: Range<usize>,
}

struct Drawing<'a> {
    store: &'a Store,
    options: Options,
    /// The place of each part, from 1.
    marks: Marks<'a>,
    parts: Vec<Part>,
    first_name: u64,
    texts: Buffer,
    spelling: Buffer,
    stacks: Stacks,
}

impl<'a> Drawing<'a> {
    fn of(store: &'a Store, root: Word, options: &Options, first_name: u64) -> Result<Self> {
        let mut drawing = Self {
            store,
            options: Options::new(),
            marks: store.marks()?,
            parts: Vec::new(),
            first_name,
            texts: Buffer::default(),
            spelling: Buffer::default(),
            stacks: Stacks::default(),
        };
        drawing.options.set_print_length(Some(CLIP as u64)).lexicon = options.lexicon;
        drawing.meet(root, None)?;
        let mut index = 0;
        while let Some(&Part { word, .. }) = drawing.parts.get(index) {
            let cells =
                if word.is_pair() { &store.children(word)[..1] } else { store.children(word) };
            for (cell, &child) in cells.iter().enumerate() {
                drawing.meet(child, Some((index, cell)))?;
            }
            index += 1;
        }
        Ok(drawing)
    }

    /// Numbers `word` and, so that a list stays in one row, all its new tails.
    fn meet(&mut self, mut word: Word, mut parent: Option<(usize, usize)>) -> Result<()> {
        while Marks::covers(word) || parent.is_none() {
            if let Some(known) = self.place(word) {
                self.parts[known].is_shared = self.store.has_identity(word);
                break;
            }
            let start = self.texts.len();
            if self.is_atom(word) {
                self.spell(word)?;
                clipped(&self.spelling, &mut self.texts)?;
            }
            let text = start..self.texts.len();
            self.parts.try_push(Part { word, parent, is_shared: false, text })?;
            if Marks::covers(word) {
                self.marks.set(word, self.parts.len() as u32);
            }
            let View::Pair([_, tail]) = self.store.view(word) else { break };
            (word, parent) = (tail, Some((self.parts.len() - 1, 1)));
        }
        Ok(())
    }

    fn place(&self, word: Word) -> Option<usize> {
        Marks::covers(word).then(|| self.marks.get(word) as usize)?.checked_sub(1)
    }

    fn is_atom(&self, word: Word) -> bool {
        self.store.children(word).is_empty()
    }

    /// The place of `word`, if it is drawn on its own and not inside a cell.
    fn apart(&self, word: Word) -> Option<usize> {
        self.place(word).filter(|&place| self.parts[place].is_shared || !self.is_atom(word))
    }

    fn name(&self, place: usize) -> u64 {
        self.first_name + place as u64
    }

    /// Leaves in `spelling` at least as much of an atom as a cell shows.
    fn spell(&mut self, atom: Word) -> Result<()> {
        self.spelling.clear();
        Printer::new(self.store, atom, &self.options, Sharing::none(), &mut self.stacks)
            .print(&mut self.spelling, 4 * (CLIP + 1))
            .map(drop)
    }

    fn write(&mut self, output: &mut Output) -> Result<()> {
        if self.first_name == 0 {
            output.buffer().extend(START.as_bytes())?;
        }
        // A subgraph of one rank holds each list. Its pairs have places in a run.
        let mut in_list = false;
        for place in 0..self.parts.len() {
            let Part { word, parent, .. } = self.parts[place];
            let out = output.buffer();
            let goes_on = word.is_pair() && self.is_next_pair(place, self.store.pair(word)[1]);
            if goes_on && !in_list {
                out.extend(b"{ rank=same\n")?;
            }
            if parent.is_none() || self.apart(word).is_some() {
                self.table(place, out)?;
            }
            if in_list && !goes_on {
                out.extend(b"}\n")?;
            }
            in_list = goes_on;
            spill(output)?;
        }
        let name = self.first_name;
        writeln!(output.buffer(), "start{name} [shape=point] start{name} -> {name}:0:n")?;
        for place in 0..self.parts.len() {
            self.arrows(place, output.buffer())?;
            spill(output)?;
        }
        Ok(())
    }

    /// Whether `tail` is drawn right beside the pair at `place`.
    fn is_next_pair(&self, place: usize, tail: Word) -> bool {
        tail.is_pair()
            && self.place(tail).is_some_and(|tail| self.parts[tail].parent == Some((place, 1)))
    }

    fn table(&mut self, place: usize, out: &mut Buffer) -> Result<()> {
        let (store, word) = (self.store, self.parts[place].word);
        let fill = if self.parts[place].is_shared { SHARED_FILL } else { "white" };
        number("", self.name(place), out)?;
        out.extend(
            b" [label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\"",
        )?;
        texts([" bgcolor=\"", fill, "\"><tr>"], out)?;
        let children = store.children(word);
        match store.view(word) {
            _ if children.is_empty() => {
                out.extend(b"<td port=\"0\">")?;
                out.extend(&self.texts[self.parts[place].text.clone()])?;
                out.extend(b"</td>")?;
            }
            View::Pair(_) => self.cells(children, 2, out)?,
            View::Foreign(foreign) => {
                for (index, &piece) in foreign.pieces.iter().enumerate() {
                    heading(store.string(piece).trim_ascii(), 1, out)?;
                    if let Some(&child) = children.get(index) {
                        self.cell(index, child, out)?;
                    }
                }
            }
            View::Array(array) => {
                self.spelling.clear();
                number("#", array.dimensions.len() as u64, &mut self.spelling)?;
                for (axis, &len) in array.dimensions.iter().take(CLIP).enumerate() {
                    number(if axis == 0 { "A" } else { "*" }, len, &mut self.spelling)?;
                }
                if array.dimensions.is_empty() {
                    self.spelling.push(b'A')?;
                }
                let row = array.dimensions.last().map_or(1, |&len| len.min(ROW as u64) as usize);
                heading(&self.spelling, children.len().div_ceil(row), out)?;
                self.cells(children, row, out)?;
            }
            view => {
                let prefix = match view {
                    View::Box(_) => "#&",
                    View::Extension(which, _) => which.name(),
                    _ => "#",
                };
                heading(prefix.as_bytes(), children.len().div_ceil(ROW), out)?;
                self.cells(children, ROW, out)?;
            }
        }
        out.extend(b"</tr></table>>]\n")
    }

    fn cells(&mut self, words: &[Word], row: usize, out: &mut Buffer) -> Result<()> {
        for (index, &word) in words.iter().enumerate() {
            if index > 0 && index % row == 0 {
                out.extend(b"</tr><tr>")?;
            }
            self.cell(index, word, out)?;
        }
        Ok(())
    }

    fn cell(&mut self, index: usize, word: Word, out: &mut Buffer) -> Result<()> {
        number("<td port=\"", index as u64, out)?;
        out.extend(b"\" width=\"24\" height=\"24\">")?;
        match self.place(word) {
            _ if self.apart(word).is_some() => out.extend(b"&#8226;")?,
            Some(place) => out.extend(&self.texts[self.parts[place].text.clone()])?,
            None => {
                self.spell(word)?;
                clipped(&self.spelling, out)?;
            }
        }
        out.extend(b"</td>")
    }

    fn arrows(&self, place: usize, out: &mut Buffer) -> Result<()> {
        let word = self.parts[place].word;
        for (cell, &child) in self.store.children(word).iter().enumerate() {
            let Some(target) = self.apart(child) else { continue };
            let (from, to) = (self.name(place), self.name(target));
            let is_first = self.parts[target].parent == Some((place, cell));
            number("", from, out)?;
            if is_first && word.is_pair() && cell == 1 && child.is_pair() {
                // Ports on an arrow within a rank make `dot` slow, and can make it lose the arrow.
                number(" -> ", to, out)?;
                out.extend(b" [tailclip=true]\n")?;
                continue;
            }
            number(":", cell as u64, out)?;
            number(":c -> ", to, out)?;
            if is_first {
                out.extend(b":0:n [weight=16]\n")?;
            } else {
                texts([" [constraint=false color=\"", SHARED_ARROW, "\"]\n"], out)?;
            }
        }
        Ok(())
    }
}

/// With [`texts`], this stands in for `write!`, which is slow over millions of parts.
#[inline]
fn number(before: &str, value: u64, out: &mut Buffer) -> Result<()> {
    texts([before, itoa::Buffer::new().format(value)], out)
}

#[inline(always)]
fn texts<const N: usize>(texts: [&str; N], out: &mut Buffer) -> Result<()> {
    texts.iter().try_for_each(|text| out.extend(text.as_bytes()))
}

fn spill(output: &mut Output) -> Result<()> {
    if output.buffer().len() >= output.spill_at() { output.spill() } else { Ok(()) }
}

/// A cell that says what kind of container this is.
fn heading(text: &[u8], rows: usize, out: &mut Buffer) -> Result<()> {
    number("<td rowspan=\"", rows.min(u16::MAX.into()) as u64, out)?;
    texts(["\" bgcolor=\"", HEADING_FILL, "\">"], out)?;
    clipped(text, out)?;
    out.extend(b"</td>")
}

/// Writes the start of `text` so that Graphviz shows it as it is.
fn clipped(text: &[u8], out: &mut Buffer) -> Result<()> {
    let is_long = as_str(text).chars().nth(CLIP).is_some();
    for c in as_str(text).chars().take(CLIP - usize::from(is_long)) {
        match c {
            '&' => out.extend(b"&amp;")?,
            '<' => out.extend(b"&lt;")?,
            '>' => out.extend(b"&gt;")?,
            '\\' => out.extend(b"\\\\")?,
            // XML has no way to hold most of these.
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
                write!(out, "\\\\x{:x};", u32::from(c))?;
            }
            _ => out.push_char(c)?,
        }
    }
    if is_long { out.extend(b"&#8230;") } else { Ok(()) }
}
