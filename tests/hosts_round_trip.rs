//! Takes real programs from text to a C host's objects and back to text, through the bridge. Guile
//! judges whether the data are still the same.

mod native;

use std::path::Path;
use std::process::Command;

use native::{SOURCE_DIR, compiler, library_dir, run, scratch_dir};

fn output(command: &mut Command) -> String {
    run(command).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
#[ignore = "needs Guile, and Debian's slib and scheme48"]
fn slib_and_scheme48_keep_their_data_through_a_host() {
    let sources = Path::new(SOURCE_DIR).join("tests/hosts_round_trip");
    let dir = scratch_dir("round-trip");
    let program = dir.join("copy");
    let mut build = compiler(false);
    build.arg(sources.join("copy.c")).arg("-o").arg(&program);
    output(build.arg("-L").arg(library_dir()).arg("-lssexp"));

    let listing = output(Command::new("dpkg").args(["-L", "slib", "scheme48"]));
    let files: Vec<_> = listing.lines().filter(|path| path.ends_with(".scm")).collect();

    let mut guile = Command::new("guile");
    guile.arg("--no-auto-compile").arg(sources.join("compare.scm"));
    let mut copyings = Vec::new();
    for (number, file) in files.iter().enumerate() {
        let copy = dir.join(format!("{number}.scm"));
        let mut command = Command::new(&program);
        copyings.push(run(command.arg(file).arg(&copy).env("LD_LIBRARY_PATH", library_dir())));
        guile.arg(file).arg(copy);
    }
    let verdicts = output(&mut guile);
    assert_eq!(verdicts.lines().count(), files.len(), "{verdicts}");

    let (mut compared, mut data, mut skipped, mut failures) = (0, 0, Vec::new(), Vec::new());
    for ((file, copying), verdict) in files.iter().zip(copyings).zip(verdicts.lines()) {
        if verdict == "skipped" {
            skipped.push(file);
        } else if let Err(refusal) = copying {
            failures.push(format!("{file}: {refusal}"));
        } else if let Some(count) = verdict.strip_prefix("equal ") {
            compared += 1;
            data += count.parse::<usize>().unwrap();
        } else {
            failures.push(format!("{file}: {verdict}"));
        }
    }
    let summary =
        format!("{compared} files and {data} data are equal; Guile cannot read {skipped:?}");
    println!("{summary}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(compared >= 390 && data >= 5000, "{summary}");
}
