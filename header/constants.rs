//! The C constants that are the variants of Rust's enums.

use std::fs;

use super::{Result, banner};

pub fn all() -> Result<String> {
    ENUMS.iter().map(constants).collect()
}

/// The enums whose variants are C constants: the file, the enum, the prefix and a title.
const ENUMS: &[[&str; 4]] = &[
    ["src/error.rs", "ErrorKind", "SS_ERROR_", "Errors"],
    ["src/store/api/mod.rs", "Kind", "SS_KIND_", "Kinds of node"],
    ["src/syntax/constant.rs", "Constant", "SS_CONSTANT_", "Named constants"],
    ["src/syntax/extension.rs", "Extension", "SS_EXTENSION_", "Types of extension"],
    ["src/array/element_type.rs", "ElementType", "SS_ELEMENT_", "Types of array element"],
    ["src/read/tokens.rs", "TokenKind", "SS_TOKEN_", "Kinds of token"],
    ["src/port/encoding.rs", "Encoding", "SS_ENCODING_", "Encodings"],
    ["src/options.rs", "Labels", "SS_LABELS_", "Label modes"],
    ["src/limit.rs", "Limit", "SS_LIMIT_", "Limits, with their defaults"],
    ["src/syntax/switch.rs", "Switch", "SS_SWITCH_", "Switches"],
    ["src/bridge/cursor.rs", "Positions", "SS_POSITIONS_", "Positions in a read through a bridge"],
    ["src/bridge/write/pass.rs", "Watch", "SS_WATCH_", "How a write in parts watches for sharing"],
    ["src/tape/record.rs", "RecordKind", "SS_RECORD_", "Kinds of record"],
    ["src/tape/record.rs", "Flag", "SS_FLAG_", "Flags of a record"],
];

/// A `#define` for each `Variant = number` of an enum, under the variant's own comment.
fn constants([file, name, prefix, title]: &[&str; 4]) -> Result<String> {
    let source = fs::read_to_string(file)?;
    let (_, body) = source.split_once(&format!("pub enum {name} {{")).ok_or("no such enum")?;
    let (mut text, mut comment) = (banner(title), Vec::new());
    for line in body.lines().map(str::trim).take_while(|&line| line != "}") {
        if let Some(words) = line.strip_prefix("/// ") {
            comment.push(words);
        } else if let Some((variant, rest)) = line.split_once(" = ") {
            let number = rest.split(',').next().unwrap_or(rest);
            let (name, words) = (shouted(variant), std::mem::take(&mut comment).join("\n *  "));
            text += &format!("/** {words} */\n#define {prefix}{name} {number}\n");
        }
    }
    Ok(text + "\n")
}

/// `WrongKind` as `WRONG_KIND`.
fn shouted(name: &str) -> String {
    let words = name.char_indices().flat_map(|(index, c)| {
        (index > 0 && c.is_uppercase()).then_some('_').into_iter().chain(c.to_uppercase())
    });
    words.collect()
}
