//! `ssexp check`.

use std::path::Path;

use ssexp::{Input, Result};

use crate::arguments::Job;
use crate::report;
use crate::streams::Source;

/// Whether all is well. Whatever is not has been reported.
pub fn run(job: &Job) -> bool {
    let failures = job.files.iter().filter(|file| match Source::open(file) {
        Ok(source) => report_faults(job, file, Input::from_reader(source)),
        Err(error) => {
            report::cannot("open", file, &error);
            true
        }
    });
    failures.count() == 0
}

/// Says whether there were any.
pub fn report_faults(job: &Job, file: &Path, input: Result<Input>) -> bool {
    // One more than is shown tells whether the list is complete.
    let most = job.most_errors.saturating_add(1);
    let check = |input| ssexp::check(job.prepare(input)?, &mut job.store(), &job.reading, most);
    let Ok(faults) = input.and_then(check).map_err(|error| report::in_file(file, &error)) else {
        return true;
    };
    faults.iter().take(job.most_errors).for_each(|fault| report::fault(file, fault));
    if faults.len() > job.most_errors {
        report::more_errors(file, job.most_errors);
    }
    !faults.is_empty()
}
