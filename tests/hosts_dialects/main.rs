//! The Scheme systems judge what is written in their dialects: random data, the cases, the spelling of
//! atoms, and whole source trees as Debian installs them.

#[path = "../dialects_data/mod.rs"]
mod dialects_data;
mod spelling;
mod systems;
mod trees;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use dialects_data::{Mix, datum, options};
use ssexp::Dialect::{self, Chez, Chicken, Gambit, Guile, Mit, Racket};
use ssexp::{ErrorKind, Store, format, parse};
use systems::{files_of, judge, output, scratch};

/// Has `system` read random data with `reader`, and check each against its recipe.
fn check_random(system: Dialect, mix: Mix, reader: &str) {
    let (mut random, mut store) = (fastrand::Rng::with_seed(58), Store::new());
    let (mut text, mut recipes, mut count) = (String::new(), String::new(), 0);
    let mut style = options(system);
    let beyond_mit = regex_lite::Regex::new("x[0-9a-f]{4}").unwrap();
    if system == Mit {
        // It writes `#!eof`, but takes that for the end of its input.
        style.set_switch(ssexp::Switch::EofConstant, false);
    }
    while count < 20_000 {
        let datum = datum(&mut random, mix);
        let node = parse(&mut store, &datum.text, &options(Dialect::Default)).unwrap();
        style.set_ascii(random.u8(..4) == 0);
        style.set_abbreviations(random.bool()).set_array_dimensions(random.bool());
        match format(&store, node, &style) {
            // Its Unicode is older than ours, and it takes some characters past U+FFFF for surrogates.
            Ok(_) if system == Mit && beyond_mit.is_match(&datum.text) => {}
            Ok(written) => {
                text += &format!("({written})\n");
                recipes += &format!("{}\n", datum.recipe);
                count += 1;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Unwritable, "{error}"),
        }
    }
    let directory = scratch(&format!("random-{}-{reader}", system.name()));
    fs::write(directory.join("text"), text).unwrap();
    fs::write(directory.join("recipes"), recipes).unwrap();
    let call = format!(r#"(judge-random "text" "recipes" {reader})"#);
    assert_eq!(judge(system, &directory, &call), format!("{count} data"), "in {directory:?}");
}

/// Has `system` compare each file with what `ssexp print` makes of it, plain and pretty. Gives the
/// count of data.
fn check_files(name: &str, dialect: Dialect, system: Dialect, files: &[PathBuf]) -> usize {
    let directory = scratch(name);
    let mut pairs = String::new();
    for (index, file) in files.iter().enumerate() {
        for (style, flags) in [("plain", &[][..]), ("pretty", &["--pretty"])] {
            let mut print = Command::new(env!("CARGO_BIN_EXE_ssexp"));
            print.args(["print", "--from", dialect.name()]).args(flags).arg(file);
            let copy = format!("{index}-{style}");
            fs::write(directory.join(&copy), output(&mut print)).unwrap();
            pairs += &format!("({file:?} {copy:?})\n");
        }
    }
    fs::write(directory.join("pairs"), pairs).unwrap();
    // The default dialect has R7RS's bars and hex escapes, which Guile reads only when told to.
    let reader = if dialect == system { "read" } else { "read-r7rs" };
    let verdict = judge(system, &directory, &format!(r#"(judge-files "pairs" {reader})"#));
    let count = verdict.strip_prefix(&format!("{} files, ", 2 * files.len()));
    let count = count.and_then(|rest| rest.strip_suffix(" data")?.parse::<usize>().ok());
    count.unwrap_or_else(|| panic!("in {directory:?}: {verdict}")) / 2
}

/// Checks a Debian package's files that have one of `extensions`. Gives the counts of files and data.
fn check_tree(
    package: &str,
    extensions: &[&str],
    dialect: Dialect,
    system: Dialect,
) -> (usize, usize) {
    let files = files_of(package, extensions);
    (files.len(), check_files(package, dialect, system, &files))
}

#[test]
#[ignore = "needs guile"]
fn guile_reads_random_data() {
    // Its reader for labels takes `#2(` for a broken label.
    check_random(Guile, Mix { labels: false, arrays: true }, "read");
    check_random(Guile, Mix { labels: true, arrays: false }, "read-with-shared-structure");
}

#[test]
#[ignore = "needs chezscheme"]
fn chez_reads_random_data() {
    check_random(Chez, Mix { labels: true, arrays: true }, "read");
}

#[test]
#[ignore = "needs gsi"]
fn gambit_reads_random_data() {
    check_random(Gambit, Mix { labels: true, arrays: true }, "read");
}

#[test]
#[ignore = "needs csi"]
fn chicken_reads_random_data() {
    check_random(Chicken, Mix { labels: false, arrays: true }, "read");
}

#[test]
#[ignore = "needs mit-scheme"]
fn mit_reads_random_data() {
    check_random(Mit, Mix { labels: true, arrays: true }, "read");
}

#[test]
#[ignore = "needs racket"]
fn racket_reads_random_data() {
    check_random(Racket, Mix { labels: true, arrays: true }, "read");
}

/// The cases say what a system's odd forms mean. The system must agree.
#[test]
#[ignore = "needs guile, chezscheme, gsi and csi"]
fn the_systems_agree_with_the_cases() {
    for system in [Guile, Chez, Gambit, Chicken] {
        let directory = scratch(&format!("case-texts-{}", system.name()));
        let mut files = Vec::new();
        for (line, case) in (1..).zip(include_str!("../cases/dialects-systems.jsonl").lines()) {
            let case: serde_json::Value = serde_json::from_str(case).unwrap();
            let text = case["in"].as_str().unwrap();
            // The systems keep a carriage return. Chicken's blob is not its u8vector.
            let comparable = !text.contains('\r') && !text.contains("#${");
            let own = case["args"][0] == "--from" && case["args"][1] == system.name();
            if own && comparable && case["out"].is_string() {
                files.push(directory.join(format!("line-{line}")));
                fs::write(files.last().unwrap(), text).unwrap();
            }
        }
        assert!(check_files(&format!("cases-{}", system.name()), system, system, &files) > 0);
    }
}

#[test]
#[ignore = "needs guile and guile-3.0-dev"]
fn guiles_library() {
    assert_eq!(check_tree("guile-3.0-libs", &["scm", "ss"], Guile, Guile), (327, 6924));
    assert_eq!(check_tree("guile-3.0-dev", &["scm"], Guile, Guile), (31, 328));
}

#[test]
#[ignore = "needs chezscheme and scheme-chez-srfi"]
fn chez_srfi() {
    assert_eq!(check_tree("scheme-chez-srfi", &["sls", "sps", "scm"], Chez, Chez), (290, 2688));
}

#[test]
#[ignore = "needs gsi and libgambit4"]
fn gambits_library() {
    assert_eq!(check_tree("libgambit4", &["scm"], Gambit, Gambit), (32, 895));
}

#[test]
#[ignore = "needs csi"]
fn chickens_types() {
    assert_eq!(check_tree("chicken-bin", &["db"], Chicken, Chicken), (1, 1066));
}

#[test]
#[ignore = "needs guile and slib"]
fn slib() {
    assert_eq!(check_tree("slib", &["scm"], Dialect::Default, Guile), (157, 2564));
}

#[test]
#[ignore = "needs guile and scheme48"]
fn scheme48() {
    assert_eq!(check_tree("scheme48", &["scm"], Dialect::Default, Guile), (249, 5372));
}
