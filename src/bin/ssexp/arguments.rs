//! The command line. A mistake in it is a message for the user.

use std::ffi::OsString;
use std::path::PathBuf;

use ssexp::{Dialect, Encoding, Input, Labels, Limit, Options, Store, Switch};

use crate::help;
use crate::rules::{self, Rule};

const DEFAULT_WIDTH: usize = 80;
const DEFAULT_MOST_ERRORS: usize = 20;

pub enum Request {
    Run(Box<Job>),
    Help,
    Version,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Print,
    Check,
    Format,
    Graph,
}

/// What `format` does with its result.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Show,
    /// It names a file that would change.
    Check,
    /// It replaces such a file.
    Write,
}

pub struct Job {
    pub command: Command,
    pub files: Vec<PathBuf>,
    encoding: Option<Encoding>,
    pub reading: Options,
    pub writing: Options,
    memory_limit: Option<usize>,
    /// So many are reported for each file.
    pub most_errors: usize,
    pub outcome: Outcome,
    /// Those of `--indent` and `--indent-file`, in order.
    pub rules: Vec<Rule>,
    to: Option<Dialect>,
    /// They are set after the dialects, wherever they stand.
    switches: Vec<(Switch, bool)>,
    width: Option<usize>,
}

pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let first = arguments.next().ok_or("a command is needed: print, check, format or graph")?;
    let command = match &*first.to_string_lossy() {
        "print" => Command::Print,
        "check" => Command::Check,
        "format" => Command::Format,
        "graph" => Command::Graph,
        "-h" | "--help" => return Ok(Request::Help),
        "-V" | "--version" => return Ok(Request::Version),
        other => return Err(unknown("command", other, "print, check, format, graph")),
    };
    let mut job = Job::new(command);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "--" => job.files.extend(arguments.by_ref().map(PathBuf::from)),
            "-h" | "--help" => return Ok(Request::Help),
            "-V" | "--version" => return Ok(Request::Version),
            option if option.starts_with('-') && option != "-" => {
                job.take_option(option, &mut arguments)?;
            }
            _ => job.files.push(PathBuf::from(&argument)),
        }
    }
    if job.files.is_empty() {
        job.files.push("-".into());
    }
    if job.outcome == Outcome::Write && job.files.iter().any(|file| file.as_os_str() == "-") {
        return Err("--write needs the names of files, and cannot replace standard input".into());
    }
    rules::apply(&job.rules, &mut job.writing).map_err(|error| error.to_string())?;
    if let Some(dialect) = job.to {
        job.writing.set_dialect(dialect);
    }
    for &(switch, on) in &job.switches {
        job.reading.set_switch(switch, on);
        job.writing.set_switch(switch, on);
    }
    job.writing.set_pretty_width(job.width);
    Ok(Request::Run(Box::new(job)))
}

impl Job {
    fn new(command: Command) -> Self {
        Self {
            command,
            files: Vec::new(),
            encoding: None,
            reading: Options::new(),
            writing: Options::new(),
            memory_limit: None,
            most_errors: DEFAULT_MOST_ERRORS,
            outcome: Outcome::Show,
            rules: Vec::new(),
            to: None,
            switches: Vec::new(),
            width: None,
        }
    }

    /// Takes `--name`, `--name=value`, or `--name` and a value from `rest`.
    fn take_option(
        &mut self,
        option: &str,
        rest: &mut impl Iterator<Item = OsString>,
    ) -> Result<(), String> {
        let (name, attached) = option.split_once('=').map_or((option, None), |(n, v)| (n, Some(v)));
        let mut value = || {
            let next = || Some(rest.next()?.to_string_lossy().into_owned());
            attached.map(str::to_owned).or_else(next).ok_or(format!("{name} needs a value"))
        };
        match name {
            "--from" => {
                let dialect = dialect(&value()?)?;
                self.reading.set_dialect(dialect);
                self.writing.set_dialect(dialect);
            }
            "--encoding" => {
                let value = value()?;
                self.encoding = match Encoding::from_name(&value) {
                    None => return Err(unknown("encoding", &value, &help::encodings())),
                    Some(Encoding::Utf8) => Some(Encoding::Utf8Only),
                    named => named,
                };
            }
            "--switch" => self.switches.push(switch(&value()?)?),
            "--limit" => self.set_limit(&value()?)?,
            "--to" | "--labels" | "--first-label" | "--pretty" | "--width" | "--ascii"
                if self.command != Command::Print =>
            {
                return Err(format!("{name} is an option of print only"));
            }
            "--check" | "--write" if self.command != Command::Format => {
                return Err(format!("{name} is an option of format only"));
            }
            "--max-errors" if !matches!(self.command, Command::Check | Command::Format) => {
                return Err(format!("{name} is an option of check and format only"));
            }
            "--indent" | "--indent-file"
                if !matches!(self.command, Command::Print | Command::Format) =>
            {
                return Err(format!("{name} is an option of print and format only"));
            }
            "--to" => self.to = Some(dialect(&value()?)?),
            "--labels" => _ = self.writing.set_labels(labels(&value()?)?),
            "--first-label" => _ = self.writing.set_first_label(number(name, &value()?, 0)?),
            "--pretty" | "--ascii" | "--check" | "--write" if attached.is_some() => {
                return Err(format!("{name} takes no value"));
            }
            "--pretty" => self.width = self.width.or(Some(DEFAULT_WIDTH)),
            "--ascii" => _ = self.writing.set_ascii(true),
            "--width" => self.width = Some(size(number(name, &value()?, 1)?)),
            "--check" => self.set_outcome(Outcome::Check)?,
            "--write" => self.set_outcome(Outcome::Write)?,
            "--max-errors" => self.most_errors = size(number(name, &value()?, 1)?),
            "--indent" => self.rules.push(rules::from_flag(&value()?)?),
            "--indent-file" => self.rules.extend(rules::from_file(value()?.as_ref())?),
            _ => return Err(format!("unknown option {name:?}")),
        }
        Ok(())
    }

    fn set_outcome(&mut self, outcome: Outcome) -> Result<(), String> {
        if ![Outcome::Show, outcome].contains(&self.outcome) {
            return Err("--check and --write cannot be used together".into());
        }
        self.outcome = outcome;
        Ok(())
    }

    /// A store with the limit on memory.
    pub fn store(&self) -> Store {
        let mut store = Store::new();
        if let Some(bytes) = self.memory_limit {
            store.set_memory_limit(bytes);
        }
        store
    }

    /// Gives `input` the encoding that was asked for.
    pub fn prepare<'a>(&self, mut input: Input<'a>) -> ssexp::Result<Input<'a>> {
        self.encoding.map_or(Ok(()), |encoding| input.set_encoding(encoding)).map(|()| input)
    }

    fn set_limit(&mut self, setting: &str) -> Result<(), String> {
        let (name, value) =
            setting.split_once('=').ok_or(format!("--limit takes NAME=N, not {setting:?}"))?;
        let value = number(&format!("--limit {name}"), value, 0)?;
        if name == help::MEMORY {
            self.memory_limit = Some(size(value));
        } else {
            let limit = Limit::all()
                .find(|limit| limit.name() == name)
                .ok_or_else(|| unknown("limit", name, &help::limits()))?;
            self.reading.set_limit(limit, value);
            self.writing.set_limit(limit, value);
        }
        Ok(())
    }
}

fn unknown(what: &str, name: &str, choices: &str) -> String {
    format!("unknown {what} {name:?}; the choices are {choices}")
}

/// `NAME`, `NAME=on` or `NAME=off`.
fn switch(setting: &str) -> Result<(Switch, bool), String> {
    let (name, state) = setting.split_once('=').unwrap_or((setting, "on"));
    let switch = Switch::all().find(|switch| switch.name() == name);
    match (switch, state) {
        (None, _) => Err(unknown("switch", name, &help::switches())),
        (Some(switch), "on" | "off") => Ok((switch, state == "on")),
        _ => Err(format!("--switch {name} takes on or off, not {state:?}")),
    }
}

fn dialect(name: &str) -> Result<Dialect, String> {
    Dialect::from_name(name).ok_or_else(|| unknown("dialect", name, &help::dialects()))
}

fn labels(name: &str) -> Result<Labels, String> {
    match name {
        "all" => Ok(Labels::All),
        "cycles" => Ok(Labels::Cycles),
        "none" => Ok(Labels::None),
        _ => Err(unknown("value of --labels", name, "all, cycles, none")),
    }
}

fn number(option: &str, text: &str, least: u64) -> Result<u64, String> {
    let number = text.parse().ok().filter(|&number| number >= least);
    number.ok_or(format!("{option} takes a whole number from {least} to 2^64-1, not {text:?}"))
}

fn size(number: u64) -> usize {
    number.try_into().unwrap_or(usize::MAX)
}
