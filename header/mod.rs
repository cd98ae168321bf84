//! Generates the C header from `src/ffi`, into Cargo's output directory. `make header` copies it to
//! `include`, and a test fails when the two differ.

mod cdef;
mod constants;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub fn generate() -> Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=header");

    // A slip in the Rust source is better explained by the compiler, which runs after this.
    let header = header().unwrap_or_else(|error| {
        println!("cargo::warning=cannot generate the C header: {error}");
        "#error \"the header could not be generated\"\n".into()
    });
    let dir = env::var("OUT_DIR")?;
    fs::write(Path::new(&dir).join("ssexp.cdef"), cdef::of(&header))?;
    fs::write(Path::new(&dir).join("ssexp.h"), header)?;
    println!("cargo::rustc-env=SSEXP_GENERATED={dir}");
    // The tests that compile C need it, and Cargo tells only build scripts.
    println!("cargo::rustc-env=SSEXP_TARGET={}", env::var("TARGET")?);
    Ok(())
}

const EXPORT_MACRO: &str = "

/**
 * On Windows, a program that uses the DLL may define SS_SHARED, and so save a jump in each call.
 * Without that it links with either library.
 */
#if defined(_WIN32) && defined(SS_SHARED)
#define SS_API __declspec(dllimport)
#else
#define SS_API
#endif";

fn header() -> Result<String> {
    let mut config = cbindgen::Config::from_file("header/cbindgen.toml")?;
    config.header = Some(fs::read_to_string("src/ffi/preamble.h")?.trim_end().to_owned());
    config.after_includes = Some(version_macros()? + EXPORT_MACRO);
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs");
    let mut header = Vec::new();
    builder.generate()?.write(&mut header);
    let header = String::from_utf8(header)?;
    // Fences only keep rustdoc from taking a picture for code.
    let header = with_chapters(&header.replace(" * ```text\n", "").replace(" * ```\n", ""));
    let header = with_tag(header, "ss_input")?;
    // The long lists of constants go last, so that the header opens with what a new reader needs.
    let (body, end) = header.split_at(header.rfind("#endif").ok_or("no include guard")?);
    Ok(format!("{body}{}{end}", constants::all()?))
}

/// Gives a struct a tag, by which its own fields can name it.
fn with_tag(header: String, name: &str) -> Result<String> {
    let (before, after) = header.split_once(&format!("}} {name};")).ok_or("no such struct")?;
    let (before, fields) = before.rsplit_once("typedef struct {").ok_or("no such struct")?;
    let fields = fields.replace(&format!("({name} *"), &format!("(struct {name} *"));
    Ok(format!("{before}typedef struct {name} {{{fields}}} {name};{after}"))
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
