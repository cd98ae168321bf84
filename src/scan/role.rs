//! The part that a token plays in the shape of a datum. With that alone, text can be skipped, indented
//! and searched for a missing bracket, even where the parser has refused it.

use super::Token;
use crate::port::Window;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// White space, a comment or a directive.
    #[default]
    Blank,
    /// Its last byte is an opening bracket.
    Open,
    Close,
    Dot,
    /// With the next datum, it makes a datum.
    Prefix,
    /// With the next two, it makes one.
    PrefixOfTwo,
    /// With the next datum, it makes nothing.
    DatumComment,
    /// A whole datum.
    Atom,
}

impl Role {
    /// The role of `token`, which is `None` if it is bad, from index `start` to `end` of the window.
    #[inline(always)]
    pub fn of(token: Option<Token>, window: &Window, start: usize, end: usize) -> Self {
        token.and_then(Self::known).unwrap_or_else(|| {
            Self::guessed(&window.text[start..end], window.text.get(end).copied())
        })
    }

    /// The role of any token but the host's.
    #[inline(always)]
    pub fn known(token: Token) -> Option<Self> {
        use Token::*;
        Some(match token {
            HostSyntax(_) => return None,
            NeedInput | End | Space | Comment | Directive(_) => Self::Blank,
            Open(_) | Vector | BracketVector(_) | Bytevector | OpenExtension(..) => Self::Open,
            FilledVector(..) | FilledBytevector(_) | FilledArray(..) => Self::Open,
            Close(_) => Self::Close,
            Dot => Self::Dot,
            Abbreviation(_) | Array { .. } | CasePrefix(_) | Primitive(_) => Self::Prefix,
            Box | LabelDefinition => Self::Prefix,
            Conditional(_) => Self::PrefixOfTwo,
            DatumComment => Self::DatumComment,
            Nil | Boolean(_) | Character(_) | Surrogate(_) | Constant(_) => Self::Atom,
            Number | PlainNumber(_) => Self::Atom,
            String | Symbol | Keyword | Bits | Blob | Extension(..) | LabelReference => Self::Atom,
        })
    }

    /// The role that `text` would have in a dialect that allowed it. `next` is the byte after it. That is
    /// used only after a word, whose end the scanner has had to see, so the cuts in the input cannot
    /// change the answer.
    #[cold]
    #[inline(never)]
    fn guessed(text: &[u8], next: Option<u8>) -> Self {
        match text {
            [b'[' | b'{'] | [b'#', b'[' | b'{'] => Self::Open,
            [b']' | b'}'] => Self::Close,
            b"#;" => Self::DatumComment,
            [b'#', b'|', ..] | [b'#', b'!', b'/', ..] => Self::Blank,
            [b'#', b'\\', ..] => Self::Atom,
            b"#" | b"#*" | b"#'" | b"#`" | b"#," | b"#,@" | b"#&" | [b'#', .., b'='] => {
                Self::Prefix
            }
            [b'#', .., last] if last.is_ascii_alphanumeric() || b"~$@+".contains(last) => {
                if matches!(next, Some(b'(' | b'"')) { Self::Prefix } else { Self::Atom }
            }
            _ => Self::Atom,
        }
    }
}
