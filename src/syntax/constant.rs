//! The objects that are spelled by a fixed word, such as `#!eof`.

use super::Switch;

named_enum! {
    /// An object that is spelled by a fixed word. The numbers are the C constants, and never
    /// change.
    pub enum Constant {
        /// `#!eof`, the end-of-file object.
        Eof = 0, "eof";
        /// `#!void`, Gambit's unspecified value.
        Void = 1, "void";
        /// `#!default`, MIT Scheme's missing argument.
        Default = 2, "default";
        /// `#!optional`, in a list of parameters.
        Optional = 3, "optional";
        /// `#!rest`, in a list of parameters.
        Rest = 4, "rest";
        /// `#!key`, in a list of parameters.
        Key = 5, "key";
        /// `#!unbound`, Gambit's mark of a variable with no value.
        Unbound = 6, "unbound";
        /// `#!unbound2`, Gambit's second such mark.
        Unbound2 = 7, "unbound2";
        /// `#nil`, Guile's false and empty list for Emacs Lisp.
        Nil = 8, "nil";
        /// `#!bwp`, Chez Scheme's broken weak pointer.
        Bwp = 9, "bwp";
        /// `#!base-rtd`, Chez Scheme's type of record types.
        BaseRtd = 10, "base-rtd";
        /// `#!unspecific`, MIT Scheme's unspecified value.
        Unspecific = 11, "unspecific";
        /// `#!aux`, in a list of parameters.
        Aux = 12, "aux";
    }
}

impl Constant {
    /// What stands before the name.
    pub(crate) fn prefix(self) -> &'static str {
        if self == Self::Nil { "#" } else { "#!" }
    }

    /// The switch that allows it.
    pub(crate) fn switch(self) -> Switch {
        match self {
            Self::Eof => Switch::EofConstant,
            Self::Optional | Self::Rest | Self::Key => Switch::DssslConstants,
            Self::Void | Self::Unbound | Self::Unbound2 => Switch::GambitConstants,
            Self::Bwp | Self::BaseRtd => Switch::ChezConstants,
            Self::Default | Self::Unspecific | Self::Aux => Switch::MitConstants,
            Self::Nil => Switch::NilConstant,
        }
    }

    /// How s7 spells it.
    pub(crate) fn s7_text(self) -> Option<&'static str> {
        match self {
            Self::Eof => Some("#<eof>"),
            Self::Unspecific => Some("#<unspecified>"),
            Self::Unbound => Some("#<undefined>"),
            _ => None,
        }
    }

    pub(crate) fn from_s7_text(text: &[u8]) -> Option<Self> {
        Self::all().find(|constant| constant.s7_text().is_some_and(|own| own.as_bytes() == text))
    }

    /// The constant that `text` spells, in any letter case.
    pub(crate) fn from_text(text: &[u8]) -> Option<Self> {
        Self::all().find(|constant| {
            text.strip_prefix(constant.prefix().as_bytes())
                .is_some_and(|name| name.eq_ignore_ascii_case(constant.name().as_bytes()))
        })
    }
}
