//! `ssexp format`.

use std::cell::Cell;
use std::io::{self, Read as _, Write as _};
use std::path::Path;

use ssexp::Input;

use crate::arguments::{Job, Outcome};
use crate::replace::replace;
use crate::rules::Projects;
use crate::streams::{Destination, Source};
use crate::{check, report};

/// Whether all went well, and with `--check`, whether nothing would change. Whatever did not has been
/// reported.
pub fn run(job: &Job) -> bool {
    let (abandoned, mut all_well) = (Cell::new(false), true);
    let written = Destination::open(&abandoned).and_then(|mut out| {
        let mut projects = Projects::default();
        for file in &job.files {
            all_well &= format_file(job, file, &mut projects, &mut out)?;
        }
        out.flush()
    });
    match written {
        Err(error) if !abandoned.get() => {
            report::general(format_args!("cannot write: {}", report::reason(&error)));
            false
        }
        Err(_) => all_well && job.outcome != Outcome::Check,
        Ok(()) => all_well,
    }
}

/// An error is a failure of the output.
fn format_file(
    job: &Job,
    file: &Path,
    projects: &mut Projects,
    out: &mut Destination,
) -> io::Result<bool> {
    let Some(old) = read(file) else { return Ok(false) };
    let Some(new) = formatted(job, file, &old, projects) else { return Ok(false) };
    match job.outcome {
        Outcome::Show => out.write_all(&new).map(|()| true),
        _ if new == old => Ok(true),
        Outcome::Check => out.write_all((report::name(file) + "\n").as_bytes()).map(|()| false),
        Outcome::Write => {
            Ok(replace(file, &new).map_err(|error| report::cannot("replace", file, &error)).is_ok())
        }
    }
}

fn read(file: &Path) -> Option<Vec<u8>> {
    let mut source =
        Source::open(file).map_err(|error| report::cannot("open", file, &error)).ok()?;
    let mut text = Vec::new();
    source.read_to_end(&mut text).map_err(|error| report::cannot("read", file, &error)).ok()?;
    Some(text)
}

fn formatted(job: &Job, file: &Path, text: &[u8], projects: &mut Projects) -> Option<Vec<u8>> {
    let options = projects.options_for(file, job)?;
    let input = job.prepare(Input::from_bytes(text));
    let result = input.and_then(|input| ssexp::format_source(input, options));
    let report = |error| {
        if !check::report_faults(job, file, Ok(Input::from_bytes(text))) {
            report::in_file(file, &error);
        }
    };
    result.map_err(report).ok()
}
