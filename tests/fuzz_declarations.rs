//! The Rust declarations of the C ABI, which the fuzzer and the tests of memory call it through, are
//! made from the header. With `SSEXP_REFRESH` set, this test rewrites them.

use std::{env, fs};

const HEADER: &str = include_str!("../include/ssexp.h");
const DECLARATIONS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/src/declarations.rs");

/// The name and the Rust type in a C declaration such as `const char **text`.
fn translate(declaration: &str) -> (&str, String) {
    let (c_type, name) = declaration.trim().rsplit_once([' ', '*']).unwrap();
    let base = match c_type.trim_start_matches("const ").trim_end_matches([' ', '*']) {
        "size_t" => "usize".into(),
        "double" => "f64".into(),
        base @ ("char" | "int" | "void") => format!("c_{base}"),
        base if base.ends_with("_t") => {
            base.replace("uint", "u").replace("int", "i").replace("_t", "")
        }
        base => base.into(),
    };
    let pointer = |inner, level| match c_type.starts_with("const ") && level == 0 {
        true => format!("*const {inner}"),
        false => format!("*mut {inner}"),
    };
    (name, (0..declaration.matches('*').count()).fold(base, pointer))
}

fn function(prototype: &str) -> String {
    let (head, parameters) = prototype.trim_end_matches(')').split_once('(').unwrap();
    let parameters = parameters.split(',').filter(|&parameter| parameter != "void").map(translate);
    let parameters: Vec<_> = parameters.map(|(name, rust)| format!("{name}: {rust}")).collect();
    let (name, result) = translate(head);
    let result = if result == "c_void" { String::new() } else { format!(" -> {result}") };
    format!("    pub fn {name}({}){result};\n", parameters.join(", "))
}

#[test]
fn the_declarations_match_the_header() {
    let header = HEADER.replace("SS_API", "");
    let code: String =
        header.split("/*").filter_map(|part| Some(part.split_once("*/")?.1)).collect();
    let code: Vec<_> = code.lines().filter(|line| !line.starts_with(['#', '}', 'e'])).collect();
    let functions: String = (code.join(" ").split(';').map(str::trim))
        .filter(|statement| statement.ends_with(')') && !statement.contains("typedef"))
        // A field that points to a function is no prototype.
        .filter(|statement| !statement.contains("(*"))
        .map(function)
        .collect();
    let wanted = format!(
        "// Made from include/ssexp.h by `SSEXP_REFRESH=1 cargo test --test fuzz_declarations`.\n\n\
         unsafe extern \"C\" {{\n{functions}}}\n"
    );
    if env::var_os("SSEXP_REFRESH").is_some() {
        fs::write(DECLARATIONS, &wanted).unwrap();
    }
    assert!(
        fs::read_to_string(DECLARATIONS).unwrap() == wanted,
        "the header has changed: run `SSEXP_REFRESH=1 cargo test --test fuzz_declarations`"
    );
}
