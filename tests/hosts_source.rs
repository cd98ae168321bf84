//! The formatter, the hints of a check and the pretty printer, on the sources that Debian installs. With
//! `--nocapture` it prints the figures of docs/source.md.

mod support;

use std::process::Command;

use ssexp::{Dialect, Input, Next, Options, Reader, Span, Store, TokenKind, format_source};
use support::layout::check_shape;
use support::{options, pipe_through, seeds};

/// Each package, with the share of lines that must stay as they were indented.
const PACKAGES: [(&str, f64); 3] = [("guile-3.0-libs", 0.85), ("scheme48", 0.9), ("slib", 0.8)];

fn guile() -> Options {
    options(|o| o.set_dialect(Dialect::Guile))
}

fn sources(package: &str) -> Vec<Vec<u8>> {
    let listing = pipe_through(Command::new("dpkg").args(["-L", package]), "");
    let paths = listing.lines().filter(|path| path.ends_with(".scm"));
    paths.map(|path| std::fs::read(path).unwrap()).collect()
}

/// The column where each line of code starts. Comments and empty lines are left out.
fn indents(text: &[u8]) -> Vec<usize> {
    let lines = text.split(|&byte| byte == b'\n');
    let code = lines.filter(|line| !matches!(line.trim_ascii(), [] | [b';', ..]));
    let step =
        |column: usize, byte: &u8| if *byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 };
    code.map(|line| line.iter().take_while(|byte| b" \t".contains(byte)).fold(0, step)).collect()
}

#[test]
#[ignore = "needs guile-3.0-libs, scheme48 and slib"]
fn formatting_takes_every_file_settles_and_leaves_most_lines() {
    for (package, least) in PACKAGES {
        let (mut same, mut all) = (0, 0);
        for old in sources(package) {
            let new = format_source(Input::from_bytes(&old), &guile()).unwrap();
            assert!(format_source(Input::from_bytes(&new), &guile()).unwrap() == new);
            let ink = |text: &[u8]| {
                text.iter().copied().filter(|it| !b" \t".contains(it)).collect::<Vec<_>>()
            };
            assert!(ink(&old) == ink(&new));
            let (old, new) = (indents(&old), indents(&new));
            same += old.iter().zip(new).filter(|&(&old, new)| old == new).count();
            all += old.len();
        }
        println!("{package}: {:.1}% of {all} lines stay", 100.0 * same as f64 / all as f64);
        assert!(same as f64 >= least * all as f64 && all > 10_000);
    }
}

/// Each closing bracket, with the line where its top-level form starts and that where it ends.
fn closing_brackets(text: &[u8]) -> Vec<(Span, u64, u64)> {
    let (mut reader, mut all, mut depth, mut first) =
        (Reader::new(Input::from_bytes(text)), Vec::new(), 0, (0, 0));
    while let Next::Item(token) = reader.read_token(&guile()).unwrap() {
        if token.kind == TokenKind::Open {
            first = if depth == 0 { (all.len(), token.span.start.line) } else { first };
            depth += 1;
        } else if token.kind == TokenKind::Close {
            all.push((token.span, first.1, 0));
            depth -= 1;
            if depth == 0 {
                all[first.0..].iter_mut().for_each(|bracket| bracket.2 = token.span.start.line);
            }
        }
    }
    all
}

#[test]
#[ignore = "needs guile-3.0-libs, scheme48 and slib"]
fn a_closing_bracket_that_is_deleted_is_found() {
    for (package, _) in PACKAGES {
        let mut files: Vec<_> =
            sources(package).into_iter().map(|it| (closing_brackets(&it), it)).collect();
        files.retain(|(brackets, _)| !brackets.is_empty());
        let (mut all, mut forms, mut lines, mut alone) = (0, 0, 0, 0);
        for mut rng in seeds(2000) {
            let (brackets, text) = rng.choice(&files).unwrap();
            let (&(Span { start, .. }, first, last), mut text) =
                (rng.choice(brackets).unwrap(), text.clone());
            text.remove(start.offset as usize);
            let faults =
                ssexp::check(Input::from_bytes(&text), &mut Store::new(), &guile(), 20).unwrap();
            let line = faults[0].suggestion.as_ref().map_or(0, |it| it.position().unwrap().line);
            all += 1;
            forms += usize::from((first..=last).contains(&line));
            lines += usize::from(line == start.line);
            alone += usize::from(faults.len() == 1);
        }
        println!(
            "{package}: of {all}, {forms} in the form, {lines} on the line, {alone} as one error"
        );
        assert!(100 * forms >= 99 * all && 10 * lines >= 9 * all && 100 * alone >= 99 * all);
    }
}

#[test]
#[ignore = "needs guile-3.0-libs, scheme48 and slib"]
fn pretty_printing_shows_the_true_shape() {
    let (mut store, mut options, mut count) = (Store::new(), guile(), 0);
    for text in PACKAGES.iter().flat_map(|(package, _)| sources(package)) {
        let mut reader = Reader::new(Input::from_bytes(&text));
        while let Next::Item(datum) = reader.read(&mut store, &options).unwrap() {
            for width in [30, 80] {
                let pretty =
                    ssexp::format(&store, datum, options.set_pretty_width(Some(width))).unwrap();
                check_shape(&pretty, 0, &options);
                let again = ssexp::parse(&mut store, &pretty, &options).unwrap();
                assert!(store.same_graph(datum, &store, again).unwrap(), "{pretty}");
            }
            count += 1;
            store.reset();
        }
    }
    assert!(count > 10_000);
}
