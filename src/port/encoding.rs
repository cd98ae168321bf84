//! Encodings, their byte-order marks, and conversion to and from UTF-8.
//!
//! Decoding loses nothing, so that unread text can be handed back as the bytes it came from. What
//! is wrong in UTF-16 becomes invalid UTF-8, for the reader to report: a lone surrogate takes the
//! usual three bytes, and an odd last byte takes two, the first of them [`ODD_BYTE`] or above.

use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};

/// How the text of a port is spelled in bytes. The numbers are the C constants, and never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum Encoding {
    /// UTF-8, the default. Input with the byte-order mark of UTF-16, which is never UTF-8, is read
    /// as that.
    #[default]
    Utf8 = 0,
    /// ISO 8859-1: each byte is the character of that number.
    Latin1 = 1,
    /// UTF-16, low byte first.
    Utf16Le = 2,
    /// UTF-16, high byte first.
    Utf16Be = 3,
    /// UTF-16 in the order that its byte-order mark gives, or else with the low byte first.
    Utf16 = 4,
    /// UTF-8 and nothing else.
    Utf8Only = 5,
}

const ODD_BYTE: u8 = 0xFC;
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

impl Encoding {
    /// Every encoding, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Utf8, Self::Latin1, Self::Utf16Le, Self::Utf16Be, Self::Utf16, Self::Utf8Only]
            .into_iter()
    }

    /// The name, such as `utf-16le`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Latin1 => "latin-1",
            Self::Utf16Le => "utf-16le",
            Self::Utf16Be => "utf-16be",
            Self::Utf16 => "utf-16",
            Self::Utf8Only => "utf-8-only",
        }
    }

    /// Finds an encoding by name, ignoring case, `-` and `_`. `iso-8859-1` is Latin-1.
    pub fn from_name(name: &str) -> Option<Self> {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().filter(|byte| !b"-_".contains(byte)).map(|byte| byte.to_ascii_lowercase())
        }
        Self::all()
            .map(|encoding| (encoding.name(), encoding))
            .chain([("iso-8859-1", Self::Latin1)])
            .find(|(known, _)| letters(known).eq(letters(name)))
            .map(|(_, encoding)| encoding)
    }

    /// The encoding of text that has no byte-order mark. Ports use only these four, and so the rest of
    /// the methods need not know the others.
    pub(super) fn unmarked(self) -> Self {
        match self {
            Self::Utf16 => Self::Utf16Le,
            Self::Utf8Only => Self::Utf8,
            other => other,
        }
    }

    /// The byte-order mark that output starts with.
    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
            _ => b"",
        }
    }

    /// The one that input may start with.
    pub(super) fn input_mark(self) -> &'static [u8] {
        if self == Self::Utf8 { UTF8_MARK } else { self.mark() }
    }

    pub(super) fn is_utf16(self) -> bool {
        matches!(self, Self::Utf16Le | Self::Utf16Be)
    }

    /// The encoding of input that starts with `head`, if this one was asked for, and the length of its
    /// byte-order mark. `None` if only more bytes can tell.
    pub(super) fn sniff(self, head: &[u8], ended: bool) -> Option<(Self, usize)> {
        let candidates: &[Self] = match self {
            Self::Utf8 => &[Self::Utf8, Self::Utf16Le, Self::Utf16Be],
            Self::Utf16 => &[Self::Utf16Le, Self::Utf16Be],
            Self::Latin1 => &[],
            _ => &[self.unmarked()],
        };
        for &encoding in candidates {
            let mark = encoding.input_mark();
            if head.starts_with(mark) {
                return Some((encoding, mark.len()));
            }
            if mark.starts_with(head) && !ended {
                return None;
            }
        }
        Some((self.unmarked(), 0))
    }

    /// Appends `raw` to `text` as UTF-8, and says how many bytes it used. Unless `raw` is the last
    /// of the input, half a UTF-16 character is left over.
    pub(super) fn decode(self, raw: &[u8], last: bool, text: &mut Buffer) -> Result<usize> {
        if self == Self::Utf8 || self == Self::Latin1 && raw.is_ascii() {
            text.extend(raw)?;
            return Ok(raw.len());
        }
        let room = text.room(2 * raw.len())?;
        let (mut used, mut made) = (0, 0);
        while used < raw.len() {
            let Some((code, width)) = self.first_code(&raw[used..], last) else {
                if last {
                    room[made] = ODD_BYTE | raw[used] >> 6;
                    room[made + 1] = continuation(raw[used].into());
                    (used, made) = (used + 1, made + 2);
                }
                break;
            };
            used += width;
            made += put_utf8(code, &mut room[made..]);
        }
        text.advance(made);
        Ok(used)
    }

    /// The first code point in Latin-1 or UTF-16, and its width in bytes.
    #[inline]
    fn first_code(self, raw: &[u8], last: bool) -> Option<(u32, usize)> {
        if self == Self::Latin1 {
            return Some((raw[0].into(), 1));
        }
        let unit = |at: usize| {
            let pair = *raw[at..].first_chunk()?;
            let big = self == Self::Utf16Be;
            Some(u32::from(if big { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }))
        };
        let first = unit(0)?;
        if !(0xD800..0xDC00).contains(&first) {
            return Some((first, 2));
        }
        match unit(2) {
            Some(low @ 0xDC00..0xE000) => {
                Some((0x10000 + ((first & 0x3FF) << 10 | low & 0x3FF), 4))
            }
            None if !last => None,
            _ => Some((first, 2)),
        }
    }

    /// What was wrong in the UTF-16 that decoded to the start of `text`, if anything.
    pub(super) fn flaw(self, text: &[u8]) -> Option<Error> {
        let flaw = match text {
            [0xED, 0xA0..=0xBF, ..] => "half of a surrogate pair stands alone",
            [ODD_BYTE..=0xFF, ..] => "an odd byte is left at the end",
            _ => return None,
        };
        self.is_utf16().then(|| error!(Encoding, "the text is not valid {}: {flaw}", self.name()))
    }

    /// Appends `text`, which is UTF-8 or came from [`Self::decode`], to `raw` in this encoding.
    pub(super) fn encode(self, text: &[u8], raw: &mut Buffer) -> Result<()> {
        if self == Self::Utf8 || self == Self::Latin1 && text.is_ascii() {
            return raw.extend(text);
        }
        for spelling in text.chunk_by(|_, &next| is_continuation(next)) {
            let lead = spelling[0];
            let bits = match lead {
                0..0x80 => lead,
                // The rest of a character whose first byte has been consumed.
                0x80..0xC0 => continue,
                ODD_BYTE.. => lead & 3,
                _ => lead & 0x7F >> lead.leading_ones(),
            };
            let rest = spelling[1..].iter();
            let code = rest.fold(u32::from(bits), |code, byte| code << 6 | u32::from(byte & 0x3F));
            if self == Self::Latin1 || lead >= ODD_BYTE {
                raw.push(u8::try_from(code).map_err(|_| {
                    let (shown, name) = (Shown(spelling), self.name());
                    error!(Encoding, "the character {shown} (U+{code:04X}) has no place in {name}")
                })?)?;
            } else if let Some(above) = code.checked_sub(0x10000) {
                self.put_unit(0xD800 | (above >> 10) as u16, raw)?;
                self.put_unit(0xDC00 | (above & 0x3FF) as u16, raw)?;
            } else {
                self.put_unit(code as u16, raw)?;
            }
        }
        Ok(())
    }

    fn put_unit(self, unit: u16, raw: &mut Buffer) -> Result<()> {
        raw.extend(&if self == Self::Utf16Be { unit.to_be_bytes() } else { unit.to_le_bytes() })
    }

    /// How many bytes of the source `text` was decoded from.
    pub(super) fn source_len(self, text: &[u8]) -> usize {
        match self {
            Self::Utf8 | Self::Utf8Only => text.len(),
            Self::Latin1 => count_chars(text),
            Self::Utf16Le | Self::Utf16Be | Self::Utf16 => {
                let pairs = count(text, |byte| (0xF0..ODD_BYTE).contains(&byte));
                2 * (count_chars(text) + pairs) - count(text, |byte| byte >= ODD_BYTE)
            }
        }
    }
}

/// The error for a byte that has no place in UTF-8. It names the likely cause.
#[cold]
pub(crate) fn not_utf8(byte: u8) -> Error {
    error!(Encoding, "the byte 0x{byte:02x} is not valid UTF-8").advise(format_args!(
        "if the text is Latin-1, set SS_ENCODING_LATIN1 or use --encoding latin-1"
    ))
}

/// Spells a code point in UTF-8, even a surrogate, and gives the length.
#[inline]
fn put_utf8(code: u32, room: &mut [u8]) -> usize {
    if let Some(c) = char::from_u32(code) {
        return c.encode_utf8(room).len();
    }
    room[..3].copy_from_slice(&[0xED, continuation(code >> 6), continuation(code)]);
    3
}

fn continuation(bits: u32) -> u8 {
    0x80 | (bits & 0x3F) as u8
}

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

pub(crate) fn count_chars(text: &[u8]) -> usize {
    count(text, |byte| !is_continuation(byte))
}

/// Sums in bytes, a block at a time, which the compiler turns into vector instructions.
#[inline]
fn count(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(wanted(byte))).sum::<u8>();
    text.chunks(224).map(|block| usize::from(in_block(block))).sum()
}
