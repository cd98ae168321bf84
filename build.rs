//! Generates the C header from `src/ffi`, into Cargo's output directory. `make header` copies it to
//! `include/ssexp.h`, and a test fails when the two differ.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=cbindgen.toml");

    // A slip in the Rust source is better explained by the compiler, which runs after this.
    let header = header().unwrap_or_else(|error| {
        println!("cargo::warning=cannot generate the C header: {error}");
        "#error \"the header could not be generated\"\n".into()
    });
    let path = Path::new(&env::var("OUT_DIR")?).join("ssexp.h");
    fs::write(&path, header)?;
    println!("cargo::rustc-env=SSEXP_HEADER={}", path.display());
    // The tests that compile C need it, and Cargo tells only build scripts.
    println!("cargo::rustc-env=SSEXP_TARGET={}", env::var("TARGET")?);
    Ok(())
}

fn header() -> Result<Vec<u8>> {
    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    config.header = Some(fs::read_to_string("src/ffi/preamble.h")?.trim_end().to_owned());
    config.after_includes = Some(version_macros()?);
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs");
    let mut header = Vec::new();
    builder.generate()?.write(&mut header);
    let header = String::from_utf8(header)?;
    // Fences only keep rustdoc from taking a picture for code.
    let header = with_chapters(&header.replace(" * ```text\n", "").replace(" * ```\n", ""));
    // The long lists of constants go last, so that the header opens with what a new reader needs.
    let (body, end) = header.split_at(header.rfind("#endif").ok_or("no include guard")?);
    let constants: Result<String> = ENUMS.iter().map(constants).collect();
    Ok(format!("{body}{}{end}", constants?).into_bytes())
}

/// The enums whose variants are C constants: the file, the enum, the prefix and a title.
const ENUMS: &[[&str; 4]] = &[
    ["src/error.rs", "ErrorKind", "SS_ERROR_", "Errors"],
    ["src/store/api/mod.rs", "Kind", "SS_KIND_", "Kinds of node"],
    ["src/syntax/constant.rs", "Constant", "SS_CONSTANT_", "Named constants"],
    ["src/array/element_type.rs", "ElementType", "SS_ELEMENT_", "Types of array element"],
    ["src/port/encoding.rs", "Encoding", "SS_ENCODING_", "Encodings"],
    ["src/options.rs", "Labels", "SS_LABELS_", "Label modes"],
    ["src/limit.rs", "Limit", "SS_LIMIT_", "Limits, with their defaults"],
    ["src/syntax/switch.rs", "Switch", "SS_SWITCH_", "Switches"],
    ["src/bridge/cursor.rs", "Positions", "SS_POSITIONS_", "Positions in a read through a bridge"],
    ["src/host/record.rs", "RecordKind", "SS_RECORD_", "Kinds of record"],
    ["src/host/record.rs", "Flag", "SS_FLAG_", "Flags of a record"],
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

fn banner(title: &str) -> String {
    format!("/* {:=<94} */\n\n", format!("==== {title} "))
}

/// Makes a banner of the heading that opens a comment, and puts a short comment on one line.
fn with_chapters(header: &str) -> String {
    let mut pieces = header.split("\n/**\n");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for mut piece in pieces {
        text.push('\n');
        if let Some((title, rest)) =
            piece.strip_prefix(" * # ").and_then(|rest| rest.split_once("\n *\n"))
        {
            text += &banner(title);
            piece = rest;
        }
        text += &match piece.split_once("\n */") {
            Some((line, rest)) if !line.contains('\n') => format!("/*{} */{rest}", &line[1..]),
            _ => format!("/**\n{piece}"),
        };
    }
    text
}

fn version_macros() -> Result<String> {
    let part =
        |name: &str| -> Result<u32> { Ok(env::var(format!("CARGO_PKG_VERSION_{name}"))?.parse()?) };
    let (major, minor, patch) = (part("MAJOR")?, part("MINOR")?, part("PATCH")?);
    let number = major * 1_000_000 + minor * 1_000 + patch;
    Ok(format!(
        "
/**
 * The version of this header. The number is major * 1000000 + minor * 1000 + patch.
 */
#define SS_VERSION_MAJOR {major}
#define SS_VERSION_MINOR {minor}
#define SS_VERSION_PATCH {patch}
#define SS_VERSION_NUMBER {number}"
    ))
}
