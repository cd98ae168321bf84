//! Writes atoms. The everyday ones are copied a block at a time, and `syntax` spells the rest.

use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::fallible::TryGrow;
use crate::number::format_i64;
use crate::options::Options;
use crate::simd::{self, Kernel, Lanes, WIDTH, prefetch};
use crate::store::{Store, View, Word, as_str, tag, unpack_char};
use crate::syntax::spell::{self, Style};
use crate::syntax::{HostText, Switch, surrogate_bytes};
use crate::unicode;

/// The most bytes that a number, a label or a short symbol is given to be written in.
pub(crate) const ROOM: usize = 40;

/// Has `write` fill the start of some room and say how much of it.
#[inline(always)]
pub(crate) fn append(out: &mut Buffer, write: impl FnOnce(&mut [u8; ROOM]) -> usize) -> Result<()> {
    let len = write(out.room(ROOM)?.first_chunk_mut().expect("there is room"));
    out.advance(len);
    Ok(())
}

/// Copies a symbol if it is short and needs no escape, and gives its length.
#[inline(always)]
pub(super) fn bare_symbol(
    store: &Store,
    word: Word,
    mask: u8,
    room: &mut [u8; ROOM],
) -> Option<usize> {
    let symbol = store.symbol(word);
    room[..WIDTH].copy_from_slice(&symbol.0);
    symbol.bare_len(mask)
}

/// The text of a boolean or the empty list.
#[inline(always)]
pub(crate) fn two_letters(word: Word) -> &'static [u8; 2] {
    static TEXTS: [[u8; 2]; 4] = [*b"#f", *b"#t", *b"()", *b"()"];
    &TEXTS[word.index() % 2 + 2 * usize::from(word == Word::NIL)]
}

/// Whether a double needs no switch, and has no more than its digits in any dialect.
#[inline(always)]
pub(crate) fn is_everyday(value: f64) -> bool {
    value.is_normal() || value == 0.0
}

/// Writes `#`, `number` and `mark`, and gives their length.
#[inline(always)]
pub(super) fn label(number: i64, mark: u8, room: &mut [u8; ROOM]) -> usize {
    room[0] = b'#';
    let len = format_i64(number, room[1..].first_chunk_mut::<32>().expect("there is room"));
    room[len + 1] = mark;
    len + 2
}

/// Writes `#`, the number of the label at `place` from the first, and `mark`.
pub(crate) fn any_label(place: u32, mark: char, options: &Options, out: &mut Buffer) -> Result<()> {
    if !options.switches().has(Switch::Labels) {
        return Err(error!(
            Unwritable,
            "the datum has shared parts, but this dialect has no labels"
        )
        .advise(format_args!("they need the switch {}", Switch::Labels.name())));
    }
    let number = u128::from(options.first_label) + u128::from(place);
    out.push(b'#')?;
    out.extend(itoa::Buffer::new().format(number).as_bytes())?;
    out.push_char(mark)
}

/// Writes a string at the start of `free`, if it fits and has no hidden character. Gives its length there.
pub(super) struct PlainString<'a> {
    pub store: &'a Store,
    pub word: Word,
    pub free: &'a mut [u8],
}

impl Kernel for PlainString<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Option<usize> {
        let (len, text) = self.store.string_onward(self.word);
        let (open, inside) = self.free.split_first_mut()?;
        let (taken, written) = copy_text(lanes, text, inside);
        let close = inside.get_mut(written).filter(|_| taken == len)?;
        (*open, *close) = (b'"', b'"');
        Some(written + 2)
    }
}

/// Copies the start of a string's `text` with its quotes and backslashes escaped, up to a hidden
/// character, or until either side runs short. The NUL after a string is such a character. Gives how
/// many bytes it took, and how many it wrote.
#[inline(always)]
fn copy_text(lanes: impl Lanes, text: &[u8], room: &mut [u8]) -> (usize, usize) {
    let (size, mut rest, mut free) = (room.len(), text, room);
    let mut run = 0;
    while let (Some(bytes), Some(copy)) =
        (rest.first_chunk::<WIDTH>(), free.first_chunk_mut::<{ WIDTH + 1 }>())
    {
        let block = lanes.load(bytes);
        prefetch(rest, 1024);
        copy[..WIDTH].copy_from_slice(bytes);
        let mut stops =
            lanes.bits(lanes.or(lanes.below(block, b' '), lanes.among(block, *b"\"\\\x7f")));
        if lanes.bits(block) != 0 {
            let low_bits = lanes.and(block, lanes.load(&[0x7f; WIDTH]));
            let firsts =
                lanes.bits(block) & lanes.bits_in_set(low_bits, &unicode::HIDDEN_FIRST_BYTES);
            let before_stop = firsts & !stops & stops.wrapping_sub(1);
            if before_stop != 0 {
                stops |= first_hidden(rest, before_stop);
            }
        }
        if stops == 0 {
            (rest, free) = (&rest[WIDTH..], &mut free[WIDTH..]);
            continue;
        }
        let at = stops.trailing_zeros() as usize;
        if !matches!(bytes[at], b'"' | b'\\') {
            run = at;
            break;
        }
        (copy[at], copy[at + 1]) = (b'\\', bytes[at]);
        (rest, free) = (&rest[at + 1..], &mut free[at + 2..]);
    }
    (text.len() - rest.len() + run, size - free.len() + run)
}

/// Of the `places` in `text`, the bit of the first where a hidden character starts, or 0.
#[inline(never)]
fn first_hidden(text: &[u8], mut places: u32) -> u32 {
    while places != 0 && !unicode::starts_hidden(&text[places.trailing_zeros() as usize..]) {
        places &= places - 1;
    }
    places & places.wrapping_neg()
}

/// How atoms are to be spelled.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    pub options: &'a Options,
    /// Bytes that are no part of a character are written as they are.
    pub text: HostText,
}

impl<'a> Spelling<'a> {
    pub fn of(store: &Store, options: &'a Options) -> Self {
        Self { options, text: store.host_text }
    }

    pub(super) fn style(self) -> Style {
        let Self { options, text } = self;
        Style {
            switches: options.switches(),
            is_ascii: options.ascii,
            has_byte_strings: text.is_bytes,
        }
    }
}

/// Writes a string. `onward` starts with its `text`, and it is quicker if a NUL and more follow there.
#[inline(always)]
pub(crate) fn string(
    lanes: impl Lanes,
    text: &[u8],
    onward: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    if spelling.options.display {
        return displayed(text, spelling.options, out);
    }
    out.push_inline(b'"')?;
    inside_quotes(lanes, text, onward, spelling, out)?;
    out.push_inline(b'"')
}

/// Writes `text` with the escapes that it needs in a string.
#[inline(always)]
fn inside_quotes(
    lanes: impl Lanes,
    text: &[u8],
    onward: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    let onward = if onward.get(text.len()) == Some(&0) { onward } else { text };
    if spelling.options.ascii && !text.is_ascii() {
        return escape_each(text, spelling, out);
    }
    let mut at = 0;
    while at < text.len() {
        let (taken, written) = copy_text(lanes, &onward[at..], out.room(2 * WIDTH)?);
        out.advance(written);
        at += taken;
        if at < text.len() {
            at += escape(&text[at..], spelling, out)?;
        }
    }
    Ok(())
}

/// Writes some whole characters of a string, with its quote before them if they are the first, and after them
/// if they are the last.
pub(crate) fn string_piece(
    text: &[u8],
    is_first: bool,
    is_last: bool,
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    struct Piece<'a>(&'a [u8], Spelling<'a>, &'a mut Buffer);
    impl Kernel for Piece<'_> {
        type Output = Result<()>;

        #[inline(always)]
        fn run(self, lanes: impl Lanes) -> Result<()> {
            let Self(text, spelling, out) = self;
            inside_quotes(lanes, text, text, spelling, out)
        }
    }
    if spelling.options.display {
        return displayed(text, spelling.options, out);
    }
    out.extend(if is_first { b"\"" } else { b"" })?;
    simd::dispatch(Piece(text, spelling, out))?;
    out.extend(if is_last { b"\"" } else { b"" })
}

struct StoredString<'a> {
    store: &'a Store,
    word: Word,
    spelling: Spelling<'a>,
    out: &'a mut Buffer,
}

impl Kernel for StoredString<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<()> {
        let (len, onward) = self.store.string_onward(self.word);
        string(lanes, &onward[..len], onward, self.spelling, self.out)
    }
}

/// Writes a string that is in no store.
pub(super) fn loose_string(text: &[u8], spelling: Spelling, out: &mut Buffer) -> Result<()> {
    match spelling.options.display {
        true => displayed(text, spelling.options, out),
        false => quoted(text, spelling, out),
    }
}

/// Writes a string in quotes, also in display style.
pub(super) fn quoted(text: &[u8], spelling: Spelling, out: &mut Buffer) -> Result<()> {
    out.push(b'"')?;
    escape_each(text, spelling, out)?;
    out.push(b'"')
}

#[inline(never)]
fn escape_each(mut text: &[u8], spelling: Spelling, out: &mut Buffer) -> Result<()> {
    while !text.is_empty() {
        text = &text[escape(text, spelling, out)?..];
    }
    Ok(())
}

/// Writes the first character of `text`, or its first byte if that starts none, and gives how
/// many bytes it took.
fn escape(text: &[u8], spelling: Spelling, out: &mut Buffer) -> Result<usize> {
    let (c, len) = match text[0] {
        byte @ 0x80.. if spelling.text.is_bytes && spelling.options.ascii => (byte.into(), 1),
        0x80.. if spelling.text.is_bytes => return out.push(text[0]).map(|()| 1),
        byte @ ..0x80 => (byte.into(), 1),
        // A block that was copied whole may have ended inside a character.
        byte => match unicode::first_character(text) {
            Some(c) => (c, c.len_utf8()),
            None if spelling.options.ascii => return Err(stray_byte(byte)),
            None => return out.push(byte).map(|()| 1),
        },
    };
    spell::in_string(c, spelling.style(), out).map(|()| len)
}

#[cold]
fn stray_byte(byte: u8) -> Error {
    error!(
        Unwritable,
        "the byte {byte:#x} is no part of a character, so ASCII has no escape for it"
    )
}

/// Writes any atom.
pub(super) fn write(store: &Store, word: Word, options: &Options, out: &mut Buffer) -> Result<()> {
    let (switches, spelling) = (options.switches(), Spelling::of(store, options));
    match store.view(word) {
        View::Nil | View::Boolean(_) => out.extend(two_letters(word)),
        View::Fixnum(value) => append(out, |room| format_i64(value, room)),
        View::Flonum(value) if value.is_finite() => {
            options.lexicon.number_style.write_f64(value, out)
        }
        View::String(_) => simd::dispatch(StoredString { store, word, spelling, out }),
        View::Symbol(name)
            if !options.display
                && !options.ascii
                && store.symbol(word).traits() & switches.bare_mask() == 0 =>
        {
            out.extend(name)
        }
        View::Symbol(text) | View::Keyword(text) => name(word.tag(), text, spelling, out),
        View::Character(c) => character(c, spelling, out),
        View::Surrogate(code) if options.display => displayed(&surrogate_bytes(code), options, out),
        View::Surrogate(code) => spell::surrogate(code, switches, out),
        View::Constant(constant) => spell::constant(constant, switches, out),
        _ => {
            let number = store.number(word)?;
            spell::check_number(&number, switches)?;
            options.lexicon.number_style.write(&number, 10, out)
        }
    }
}

/// Writes a symbol or a keyword, as `tag` says.
pub(crate) fn name(tag: u8, name: &[u8], spelling: Spelling, out: &mut Buffer) -> Result<()> {
    match tag {
        tag::SYMBOL if spelling.options.display => displayed(name, spelling.options, out),
        tag::SYMBOL => name_by(spell::symbol, name, spelling, out),
        _ => name_by(spell::keyword, name, spelling, out),
    }
}

/// Has `spell` write a name.
pub(super) fn name_by(
    spell: fn(&str, Style, &mut Buffer) -> Result<()>,
    name: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    if !spelling.text.takes_any_bytes() || name.is_ascii() {
        return spell(as_str(name), spelling.style(), out);
    }
    name_with_any_bytes(spell, name, spelling, out)
}

/// A byte that is no part of a character counts as a letter. While the name is spelled, an ideograph stands
/// in for it, since that is a letter with no case.
#[cold]
fn name_with_any_bytes(
    spell: fn(&str, Style, &mut Buffer) -> Result<()>,
    name: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    const STAND_IN: &str = "\u{4e00}";
    let Spelling { options, text } = spelling;
    // The name with its stand-ins, and what each of those stands for. A real one stands for itself.
    let (mut lettered, mut originals) = (Buffer::default(), Vec::new());
    let mut rest = name;
    while let [byte, ..] = *rest {
        let character = match text.is_bytes {
            // A byte that is to be escaped must keep its number.
            true => (byte.is_ascii() || options.ascii).then_some(char::from(byte)),
            false => unicode::first_character(rest),
        };
        let len = character.filter(|_| !text.is_bytes).map_or(1, char::len_utf8);
        let original;
        (original, rest) = rest.split_at(len);
        match character {
            Some(c) if original != STAND_IN.as_bytes() || options.ascii => lettered.push_char(c)?,
            None if options.ascii => return Err(stray_byte(byte)),
            _ => {
                lettered.extend(STAND_IN.as_bytes())?;
                originals.try_push(original)?;
            }
        }
    }
    let mut spelled = Buffer::default();
    spell(as_str(&lettered), spelling.style(), &mut spelled)?;
    let mut originals = originals.into_iter();
    for run in as_str(&spelled).split(STAND_IN) {
        out.extend(run.as_bytes())?;
        out.extend(originals.next().unwrap_or_default())?;
    }
    Ok(())
}

pub(crate) fn character(c: char, spelling: Spelling, out: &mut Buffer) -> Result<()> {
    let (options, has_byte_strings) = (spelling.options, spelling.text.is_bytes);
    match u8::try_from(c) {
        Ok(byte) if options.display && has_byte_strings => displayed(&[byte], options, out),
        _ if options.display => displayed(c.encode_utf8(&mut [0; 4]).as_bytes(), options, out),
        Ok(byte @ 0x80..) if has_byte_strings && options.switches().has(Switch::HexCharacters) => {
            write!(out, "#\\x{byte:x}")
        }
        _ => spell::character(c, spelling.style(), out),
    }
}

/// Writes one element of a typed array or a bytevector.
#[inline]
pub(crate) fn packed_element(
    element: ElementType,
    bytes: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Result<()> {
    let (options, switches) = (spelling.options, spelling.options.switches());
    match element {
        ElementType::Flor64b if switches.grammar().infinities => {
            options.lexicon.number_style.write_f64(bytemuck::pod_read_unaligned(bytes), out)
        }
        ElementType::Bool => out.extend(if bytes[0] == 0 { b"#f" } else { b"#t" }),
        ElementType::Char => character(unpack_char(bytes)?, spelling, out),
        _ => {
            if !switches.grammar().infinities {
                spell::check_number(&element.decode(bytes)?, switches)?;
            }
            element.write(bytes, out)
        }
    }
}

/// Refuses a foreign object, whose text starts with `text`, if the options want it to read back and it will not.
pub(crate) fn check_readable(is_readable: bool, text: &[u8], options: &Options) -> Result<()> {
    if options.strict && !is_readable {
        return Err(error!(Unwritable, "the foreign object {} would not read back", Shown(text)));
    }
    Ok(())
}

fn displayed(text: &[u8], options: &Options, out: &mut Buffer) -> Result<()> {
    if options.strict {
        return Err(error!(Unwritable, "text in display style would not read back"));
    }
    verbatim(text, options, out)
}

/// Writes text that has no escapes: what is displayed, or a piece of a foreign object.
pub(crate) fn verbatim(text: &[u8], options: &Options, out: &mut Buffer) -> Result<()> {
    if options.ascii && !text.is_ascii() {
        return Err(error!(
            Unwritable,
            "the text {} has no escapes, and is not ASCII",
            Shown(text)
        ));
    }
    out.extend(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone)]
    struct Written<'a>(&'a Store, Word);

    impl Kernel for Written<'_> {
        type Output = Vec<u8>;

        fn run(self, lanes: impl Lanes) -> Vec<u8> {
            let (Self(store, word), options, mut out) = (self, Options::new(), Buffer::default());
            let spelling = Spelling::of(store, &options);
            StoredString { store, word, spelling, out: &mut out }.run(lanes).unwrap();
            let mut free = [0; 1024];
            if let Some(len) = (PlainString { store, word, free: &mut free }).run(lanes) {
                assert_eq!(free[..len], out[..]);
            }
            out.to_vec()
        }
    }

    #[test]
    fn each_kind_of_lanes_writes_a_string_as_its_characters_are_spelled() {
        let rare =
            ['"', '\\', '\n', '\0', '\x7f', 'é', '日', '\u{a0}', '\u{202e}', '\u{e0001}', '😀'];
        let (mut rng, mut store, options) =
            (fastrand::Rng::with_seed(6), Store::new(), Options::new());
        for _ in 0..3000 {
            let (len, rarity) = (rng.usize(..150), rng.usize(1..60));
            let text: String = (0..len)
                .map(|_| {
                    if rng.usize(..rarity) == 0 {
                        rare[rng.usize(..rare.len())]
                    } else {
                        rng.alphanumeric()
                    }
                })
                .collect();
            let word = store.add_string(text.as_bytes()).unwrap();
            let (style, mut inside) = (Spelling::of(&store, &options).style(), Buffer::default());
            text.chars().for_each(|c| spell::in_string(c, style, &mut inside).unwrap());
            let expected = [b"\"", &inside[..], b"\""].concat();
            assert_eq!(simd::with_each_kind(Written(&store, word)), [&expected[..]; 3], "{text:?}");
        }
    }
}
