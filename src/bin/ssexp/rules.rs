//! A project's own rules of indentation, from flags and from files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ssexp::{Input, Next, Node, Options, Reader, Store};

use crate::arguments::Job;
use crate::report;

/// The file that `format` looks for, in the directory of a source and then in each one above.
const PROJECT_FILE: &str = ".ssexp-indent";
const CALL: &str = "call";

/// The arguments of [`Options::set_indent`].
pub type Rule = (String, Option<u32>);

pub fn apply(rules: &[Rule], options: &mut Options) -> ssexp::Result<()> {
    rules.iter().try_for_each(|(name, operands)| options.set_indent(name, *operands).map(drop))
}

/// `NAME=N` or `NAME=call`. A name may have `=` in it.
pub fn from_flag(setting: &str) -> Result<Rule, String> {
    let rule = setting.rsplit_once('=').and_then(|(name, value)| rule(name, value));
    rule.ok_or(format!("--indent takes NAME=N or NAME={CALL}, not {setting:?}"))
}

fn rule(name: &str, value: &str) -> Option<Rule> {
    let operands = if value == CALL { None } else { Some(value.parse().ok()?) };
    (!name.is_empty()).then(|| (name.to_owned(), operands))
}

/// The rules in a file whose data are each `(NAME N)` or `(NAME call)`.
pub fn from_file(path: &Path) -> Result<Vec<Rule>, String> {
    let name = report::name(path);
    let text = std::fs::read(path)
        .map_err(|error| format!("cannot read {name}: {}", report::reason(&error)))?;
    let (mut reader, mut store) = (Reader::new(Input::from_bytes(&text)), Store::new());
    let (mut rules, mut options) = (Vec::new(), Options::new());
    options.set_spans(true);
    loop {
        let next = reader.read(&mut store, &options).map_err(|error| format!("{name}:{error}"))?;
        let Next::Item(datum) = next else { return Ok(rules) };
        let line = reader.datum_span().map_or(0, |span| span.start.line);
        let mistake = || format!("{name}:{line}: a rule is (NAME N) or (NAME {CALL})");
        rules.push(from_datum(&store, datum).ok_or_else(mistake)?);
    }
}

fn from_datum(store: &Store, datum: Node) -> Option<Rule> {
    let (name, rest) = (store.text(store.car(datum).ok()?).ok()?, store.cdr(datum).ok()?);
    let value = ssexp::format(store, store.car(rest).ok()?, &Options::new()).ok()?;
    rule(name, &value).filter(|_| store.cdr(rest).is_ok_and(|end| end == Node::NIL))
}

/// The options for each project file that has been met, or `None` if it is faulty. The random keys of a
/// hash map would have the tool need a DLL that Wine 8 lacks.
#[derive(Default)]
pub struct Projects(BTreeMap<PathBuf, Option<Options>>);

impl Projects {
    /// The options for formatting `file`: its project's rules, and then those of the command line. A fault
    /// in a project's file is reported once.
    pub fn options_for<'a>(&'a mut self, file: &Path, job: &'a Job) -> Option<&'a Options> {
        let directory =
            file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(".".as_ref());
        let directory = std::fs::canonicalize(directory).unwrap_or_else(|_| directory.to_owned());
        let found = directory.ancestors().map(|it| it.join(PROJECT_FILE)).find(|it| it.exists());
        let Some(path) = found else { return Some(&job.writing) };
        let load = |path: &PathBuf| {
            let (rules, mut options) = (from_file(path), job.writing.clone());
            let rules = [rules.map_err(report::general).ok()?, job.rules.clone()].concat();
            apply(&rules, &mut options).map_err(report::general).ok().map(|()| options)
        };
        self.0.entry(path).or_insert_with_key(load).as_ref()
    }
}
