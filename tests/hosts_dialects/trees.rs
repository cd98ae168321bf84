//! The trees of MIT Scheme, Racket and s7, of which some files may be refused, and KiCad's demos.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use ssexp::Dialect::{self, Mit, Plain, Racket, S7};
use ssexp::{Extension, Input, Kind, Next, Node, Options, Reader, Result, Store, format};

use crate::dialects_data::options;
use crate::systems::{files_of, judge, scratch};

fn read_file(store: &mut Store, file: &Path, options: &Options) -> Result<Vec<Node>> {
    let text = fs::read(file).unwrap();
    let (mut reader, mut data) = (Reader::new(Input::from_bytes(&text)), Vec::new());
    while let Next::Item(datum) = reader.read(store, options)? {
        data.push(datum);
    }
    Ok(data)
}

fn text_of(store: &Store, data: &[Node], options: &Options) -> Result<String> {
    data.iter().map(|&datum| Ok(format(store, datum, options)? + "\n")).collect()
}

/// Notes the text of each atom in `data`, which have no cycles, with the name of its kind.
fn note_atoms(
    store: &Store,
    mut data: Vec<Node>,
    options: &Options,
    atoms: &mut BTreeMap<String, String>,
) -> Result<()> {
    use Extension::{Hash, HashAlways, HashEq, HashEqv, Prefab};
    while let Some(node) = data.pop() {
        let mut add_all = |count, child: fn(&Store, Node, usize) -> Result<Node>| {
            (0..count).try_for_each(|index| child(store, node, index).map(|it| data.push(it)))
        };
        match (store.kind(node)?, store.extension_type(node)) {
            (Kind::Pair, _) => data.extend([store.car(node)?, store.cdr(node)?]),
            (Kind::Box, _) => data.push(store.box_ref(node)?),
            (Kind::Vector, _) => add_all(store.vector_length(node)?, Store::vector_ref)?,
            (_, Ok(Hash | HashEq | HashEqv | HashAlways | Prefab)) => {
                add_all(store.extension_length(node)?, Store::extension_ref)?
            }
            (kind, which) => {
                let kind = which.map_or(format!("{kind:?}").to_lowercase(), |it| it.name().into());
                let earlier = atoms.insert(format(store, node, options)?, kind.clone());
                assert!(earlier.is_none_or(|earlier| earlier == kind));
            }
        }
    }
    Ok(())
}

/// How many files of a package had each verdict of `judge-tree`. None may be misread, and the system must
/// agree on the kind of each atom. Those whose reader is not the ordinary one are `other`.
fn verdicts(
    system: Dialect,
    package: &str,
    extensions: &[&str],
) -> Result<BTreeMap<String, usize>> {
    let (directory, plain, mut pretty) = (scratch(package), options(system), options(system));
    pretty.set_pretty_width(Some(80));
    let (mut store, mut atoms, mut tree) = (Store::new(), BTreeMap::new(), Vec::new());
    let mut counts = BTreeMap::new();
    for (index, file) in files_of(package, extensions).into_iter().enumerate() {
        store.reset();
        match read_file(&mut store, &file, &plain) {
            Ok(data) => {
                fs::write(
                    directory.join(format!("{index}-plain")),
                    text_of(&store, &data, &plain)?,
                )
                .unwrap();
                fs::write(
                    directory.join(format!("{index}-pretty")),
                    text_of(&store, &data, &pretty)?,
                )
                .unwrap();
                note_atoms(&store, data, &plain, &mut atoms)?;
                tree.push(format!(r#"({file:?} "{index}-plain" "{index}-pretty")"#));
            }
            Err(error) if error.to_string().contains("reader") => {
                *counts.entry("other".into()).or_default() += 1
            }
            Err(_) => tree.push(format!("({file:?})")),
        }
    }
    fs::write(directory.join("tree"), tree.join("\n")).unwrap();
    let said = judge(system, &directory, r#"(judge-tree "tree")"#);
    assert_eq!(said.lines().count(), tree.len(), "{said}");
    let misread: Vec<_> = said.lines().zip(&tree).filter(|(it, _)| *it == "misread").collect();
    assert_eq!(misread, [], "in {directory:?}");
    said.lines().for_each(|verdict| *counts.entry(verdict.into()).or_default() += 1);

    let lines: Vec<_> = atoms.keys().map(|atom| format!("({atom} )")).collect();
    fs::write(directory.join("atoms"), lines.join("\n")).unwrap();
    let said = judge(system, &directory, r#"(name-kinds "atoms")"#);
    let differing: Vec<_> =
        atoms.iter().zip(said.lines()).filter(|(ours, it)| ours.1 != it).collect();
    assert_eq!((differing, said.lines().count()), (vec![], atoms.len()));
    Ok(counts)
}

fn counts<const N: usize>(counts: [(&str, usize); N]) -> BTreeMap<String, usize> {
    counts.map(|(verdict, count)| (verdict.into(), count)).into()
}

#[test]
#[ignore = "needs mit-scheme"]
fn mit() -> Result<()> {
    assert_eq!(verdicts(Mit, "mit-scheme", &["scm", "pkg"])?, counts([("same", 198)]));
    Ok(())
}

#[test]
#[ignore = "needs racket"]
fn racket() -> Result<()> {
    let found = verdicts(Racket, "racket-common", &["rkt", "rktd", "rktl", "scm", "ss"])?;
    assert_eq!(found, counts([("same", 4743), ("other", 64)]));
    Ok(())
}

/// The file that is refused is s7's test of its own reader, with such as `(1 . (2) 3)`.
#[test]
#[ignore = "needs snd.nox and snd-common"]
fn s7() -> Result<()> {
    assert_eq!(verdicts(S7, "snd-common", &["scm"])?, counts([("same", 99), ("refused", 1)]));
    Ok(())
}

/// The brackets, words and strings of a text, each as it is typed.
fn words(text: &str) -> Vec<&str> {
    let word = regex_lite::Regex::new(r#"(?s)[()]|"(\\.|[^\\"])*"|[^\s()"]+"#).unwrap();
    word.find_iter(text).map(|found| found.as_str()).collect()
}

#[test]
#[ignore = "needs kicad-demos"]
fn kicad() -> Result<()> {
    let files =
        files_of("kicad-demos", &["kicad_mod", "kicad_sch", "kicad_sym", "kicad_pcb", "kicad_wks"]);
    for file in &files {
        let mut store = Store::new();
        let data = read_file(&mut store, file, &options(Plain))?;
        let (copy, original) =
            (text_of(&store, &data, &options(Plain))?, fs::read_to_string(file).unwrap());
        assert!(words(&copy) == words(&original), "{file:?}");
    }
    assert_eq!(files.len(), 104);
    Ok(())
}
