//! With `SSEXP_REFRESH` set, the first test rewrites `classes.rs` and `folding.rs`.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::*;

fn reference_fold(c: char) -> Vec<char> {
    unicase::UniCase::unicode(c.to_string()).to_folded_case().chars().collect()
}

fn reference_class(c: char) -> Class {
    use GeneralCategory::*;
    match c.general_category() {
        DecimalNumber | SpacingMark | EnclosingMark => Class::Subsequent,
        OpenPunctuation | ClosePunctuation | InitialPunctuation | FinalPunctuation => {
            Class::Bracket
        }
        PrivateUse => Class::PrivateUse,
        SpaceSeparator => Class::Space,
        LineSeparator | ParagraphSeparator | Control | Format | Surrogate | Unassigned => {
            Class::Blank
        }
        _ => Class::Ordinary,
    }
}

fn heading(subject: &str) -> String {
    let major = unicode_properties::UNICODE_VERSION.0;
    format!(
        "//! The {subject} of Unicode {major}. Made by `SSEXP_REFRESH=1 cargo test --lib unicode`.\n"
    )
}

fn table(name: &str, comment: &str, row_type: &str, rows: Vec<String>) -> String {
    let lines: String = rows
        .chunks(if row_type == "u32" { 12 } else { 3 })
        .map(|rows| format!("    {},\n", rows.join(", ")))
        .collect();
    format!("\n/// {comment}\n#[rustfmt::skip]\npub const {name}: &[{row_type}] = &[\n{lines}];\n")
}

fn classes_source() -> String {
    let mut runs =
        Vec::from_iter(('\0'..=char::MAX).map(|c| u32::from(c) << 4 | reference_class(c) as u32));
    runs.dedup_by_key(|run| *run % 16);
    let comment = "The first character of each run, and then in one hexadecimal digit the number of its `Class`.";
    heading("classes")
        + &table("RUNS", comment, "u32", runs.iter().map(|run| format!("{run:#x}")).collect())
}

fn folding_source() -> String {
    let (mut runs, mut expansions) = (Vec::<[u32; 4]>::new(), Vec::new());
    for c in '\0'..=char::MAX {
        let (code, mut folded) =
            (u32::from(c), Vec::from_iter(reference_fold(c).into_iter().map(u32::from)));
        match (&folded[..], runs.last_mut()) {
            (&[same], _) if same == code => {}
            (&[to], Some([first, last, step, from]))
                if to.wrapping_sub(*from) == code - *first
                    && (code - *last == *step || first == last && code - *last == 2) =>
            {
                (*step, *last) = (code - *last, code);
            }
            (&[to], _) => runs.push([code, code, 1, to]),
            _ => {
                folded.resize(3, 0);
                expansions.push(format!(
                    "({code:#x}, [{:#x}, {:#x}, {:#x}])",
                    folded[0], folded[1], folded[2]
                ));
            }
        }
    }
    let runs = runs.iter().map(|[a, b, step, to]| format!("({a:#x}, {b:#x}, {step}, {to:#x})"));
    heading("case folding")
        + &table(
            "RUNS",
            "The first and the last of evenly spaced characters, their step, and what the first folds to.",
            "(u32, u32, u32, u32)",
            runs.collect(),
        )
        + &table(
            "EXPANSIONS",
            "Each character that folds to two or three.",
            "(u32, [u32; 3])",
            expansions,
        )
}

#[test]
fn the_tables_are_up_to_date() {
    for (name, wanted) in [("classes", classes_source()), ("folding", folding_source())] {
        let path = format!("{}/src/unicode/{name}.rs", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("SSEXP_REFRESH").is_some() {
            std::fs::write(&path, &wanted).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == wanted, "{path} says how to refresh it");
    }
}

#[test]
fn folding_and_categories_are_of_one_version() {
    let is_assigned = |c: char| c.general_category() != GeneralCategory::Unassigned;
    for c in '\0'..=char::MAX {
        assert!(Class::of(c) == reference_class(c), "{c:?}");
        assert!(fold(c).eq(reference_fold(c)), "{c:?}");
        assert!(is_folded(c) || is_assigned(c) && fold(c).all(is_assigned), "{c:?}");
    }
    // The capitals that have no small letter are signs, such as those of mathematics.
    let capitals =
        ('\0'..=char::MAX).filter(|c| c.general_category() == GeneralCategory::UppercaseLetter);
    let is_sign =
        |c: char| matches!(c, 'ϒ'..='ϔ' | '\u{2100}'..='\u{214f}' | '\u{1d400}'..='\u{1d7ff}');
    let is_cherokee = |c: char| ('\u{13a0}'..='\u{13f5}').contains(&c);
    assert_eq!(
        Vec::from_iter(capitals.filter(|&c| is_folded(c) && !is_sign(c) && !is_cherokee(c))),
        []
    );
}

#[test]
fn controls_formats_and_separators_are_hidden() {
    use GeneralCategory::*;
    for c in '\0'..=char::MAX {
        let wanted = match c.general_category() {
            SpaceSeparator => !matches!(c, ' ' | '\u{3000}'),
            Control | Format | LineSeparator | ParagraphSeparator => true,
            Unassigned => continue,
            _ => "\u{34f}\u{115f}\u{1160}\u{17b4}\u{17b5}\u{3164}\u{ffa0}".contains(c),
        };
        assert_eq!(is_hidden(c), wanted, "{c:?}");
        assert_eq!(starts_hidden(c.to_string().as_bytes()), wanted && !c.is_ascii(), "{c:?}");
    }
}
