//! `ssexp check` and `ssexp format`, as a user meets them.

mod command;

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use command::{Answer, ssexp};

/// An empty directory in the one where the tool runs, with these files.
fn project(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&directory);
    for (file, text) in files {
        fs::create_dir_all(directory.join(file).parent().unwrap()).unwrap();
        fs::write(directory.join(file), text).unwrap();
    }
    directory
}

fn run(arguments: &str, input: &str) -> Answer {
    ssexp(&arguments.split(' ').collect::<Vec<_>>(), input)
}

fn quiet(code: i32, stdout: &str) -> Answer {
    Answer { code, stdout: stdout.into(), stderr: String::new() }
}

#[test]
fn check_says_when_there_are_more_errors_than_it_shows() {
    for (arguments, count, shown) in
        [("check", 20, 20), ("check", 21, 20), ("check --max-errors 2", 3, 2), ("format", 3, 3)]
    {
        let Answer { code, stdout, stderr } = run(arguments, &"#\\foo\n".repeat(count));
        assert_eq!((code, &*stdout, stderr.matches(": error: ").count()), (1, "", shown));
        assert_eq!(stderr.contains("--max-errors"), count > shown);
    }
}

#[test]
fn format_shows_names_or_replaces() {
    let files =
        [("a.scm", "(a\nb)"), ("good.scm", "(c)\n"), ("bad.scm", " (d"), ("real.scm", " e")];
    let directory = project("tidy", &files);
    let text = |name| fs::read_to_string(directory.join(name)).unwrap();
    let metadata = |name| fs::metadata(directory.join(name)).unwrap();
    symlink("real.scm", directory.join("link.scm")).unwrap();
    fs::set_permissions(directory.join("a.scm"), fs::Permissions::from_mode(0o751)).unwrap();
    let inodes = ["a.scm", "good.scm"].map(|name| metadata(name).ino());

    assert_eq!(run("format tidy/good.scm - tidy/a.scm", " x\n"), quiet(0, "(c)\nx\n(a\n b)"));
    assert_eq!(
        run("format --check tidy/a.scm tidy/good.scm -", " x"),
        quiet(1, "tidy/a.scm\n<stdin>\n")
    );
    assert_eq!(run("format --check tidy/good.scm", ""), quiet(0, ""));
    assert_eq!(text("a.scm"), "(a\nb)");

    let answer =
        run("format --write tidy/bad.scm tidy/none tidy/a.scm tidy/good.scm tidy/link.scm", "");
    assert_eq!((answer.code, answer.stderr.matches(": error: ").count()), (1, 2));
    assert_eq!(["a.scm", "bad.scm", "real.scm"].map(text), ["(a\n b)", " (d", "e"]);
    assert!(metadata("a.scm").ino() != inodes[0] && metadata("good.scm").ino() == inodes[1]);
    assert_eq!(metadata("a.scm").mode() & 0o7777, 0o751);
    assert!(directory.join("link.scm").is_symlink());
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 5);
}

#[test]
fn rules_come_from_the_nearest_file_and_then_from_flags() {
    let source = "(upon a\nb)";
    let (body, call) = ("(upon a\n  b)", "(upon a\n      b)");
    project(
        "ruled",
        &[
            (".ssexp-indent", "; Ours.\n(upon 1)"),
            ("deep/down/a.scm", source),
            ("other/.ssexp-indent", "(upon call)"),
            ("other/a.scm", source),
            ("faulty/.ssexp-indent", "(upon 1)\n(upon -1)"),
            ("faulty/a.scm", source),
        ],
    );
    assert_eq!(
        run("format ruled/deep/down/a.scm ruled/other/a.scm", ""),
        quiet(0, &[body, call].concat())
    );
    assert_eq!(run("format --indent upon=call ruled/deep/down/a.scm", ""), quiet(0, call));
    assert_eq!(run("format --indent-file ruled/.ssexp-indent", source), quiet(0, body));
    assert_eq!(run("print --width 9 --indent=upon=1", source), quiet(0, &[body, "\n"].concat()));
    let Answer { code, stdout, stderr } = run("format ruled/faulty/a.scm ruled/faulty/a.scm", "");
    assert_eq!((code, &*stdout, stderr.matches(".ssexp-indent:2: a rule is").count()), (1, "", 1));
}
