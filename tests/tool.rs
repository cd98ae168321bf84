//! The tool as a user meets it: arguments, exit statuses, messages and pipes.

mod command;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use command::{Answer, answer, piped, ssexp};
use ssexp::{Dialect, Encoding, Limit};

fn save(name: &str, text: &str) {
    fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), text).unwrap();
}

#[track_caller]
fn assert_prints(arguments: &[&str], input: impl AsRef<[u8]>, stdout: &str) {
    let wanted = Answer { code: 0, stdout: stdout.into(), stderr: String::new() };
    assert_eq!(ssexp(arguments, input), wanted);
}

/// Each error's place, with the two lines under it.
fn places(stderr: &str) -> Vec<&str> {
    stderr.lines().map(|line| line.split(" error: ").next().unwrap()).collect()
}

#[test]
fn files_and_standard_input_are_read_in_order() {
    save("first.scm", "#!fold-case A");
    save("--second", "C");
    assert_prints(&["print", "first.scm", "-", "--", "--second"], "B", "a\nB\nC\n");
    assert_prints(&["check", "first.scm", "-"], "(b)", "");
    assert_prints(&["print"], "", "");
}

#[test]
fn options_take_either_form_in_any_order() {
    assert_prints(&["print", "--first-label=7"], "#1=(#1#)", "#7=(#7#)\n");
    assert_prints(&["print", "--from", "r6rs"], "#vu8(1)", "#vu8(1)\n");
    assert_prints(&["print", "--to=r7rs", "-", "--from=r6rs"], "#vu8(1)", "#u8(1)\n");
    assert_prints(&["print", "--pretty"], "(quote a)", "'a\n");
    let narrow = "(define (f x)\n  (g x x))\n";
    assert_prints(&["print", "--width", "16"], "(define (f x) (g x x))", narrow);
    assert_prints(&["print", "--width", "16", "--pretty"], "(define (f x) (g x x))", narrow);
}

#[test]
fn bad_usage_is_status_2_and_names_the_mistake() {
    for (arguments, named) in [
        ("", "command"),
        ("frob", "frob"),
        ("print --frob", "--frob"),
        ("print --from", "--from needs a value"),
        ("print --from elisp", "r7rs"),
        ("print --encoding ebcdic", "latin-1"),
        ("check --switch round-brackets", "square-brackets"),
        ("check --switch labels=no", "on or off"),
        ("print --labels some", "cycles"),
        ("print --first-label -1", "-1"),
        ("print --width 0", "--width"),
        ("print --pretty=yes", "takes no value"),
        ("print --limit depth", "NAME=N"),
        ("print --limit height=1", "memory"),
        ("check --pretty", "print only"),
        ("print --write", "format only"),
        ("format --write", "standard input"),
        ("format --check --write a", "together"),
        ("format --indent when", "NAME=N"),
        ("format --indent-file missing", "cannot read missing"),
        ("check --max-errors 0", "--max-errors"),
    ] {
        let Answer { code, stdout, stderr } =
            ssexp(&arguments.split_whitespace().collect::<Vec<_>>(), "a");
        assert!(code == 2 && stdout.is_empty() && stderr.contains(named), "{arguments}: {stderr}");
    }
}

#[test]
fn the_help_and_the_manual_page_name_everything() {
    let help = ssexp(&["print", "--help"], "").stdout;
    let page = include_str!("../packaging/ssexp.1.in").replace("\\-", "-");
    let names = (Dialect::all().map(Dialect::name))
        .chain(Encoding::all().map(Encoding::name))
        .chain(Limit::all().map(Limit::name));
    let mut names: Vec<&str> = names.collect();
    names.extend(help.split_whitespace().filter(|word| word.starts_with("--")));
    for name in names {
        assert!(help.contains(name) && page.contains(name), "{name}");
    }
    assert_prints(&["--version"], "", concat!("ssexp ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn an_error_ends_its_file_and_the_others_go_on() {
    save("broken.scm", "a\n\t(λ #7#) b");
    let answer = ssexp(&["print", "broken.scm", "missing.scm", "-"], "c (d\ne");
    assert_eq!((answer.code, &*answer.stdout), (1, "a\nc\n"));
    assert_eq!(
        places(&answer.stderr),
        ["broken.scm:2:5:", " (λ #7#) b", "    ^", "missing.scm:", "<stdin>:1:3:", "c (d", "  ^"]
    );
    assert!(answer.stderr.contains("cannot open: No such file or directory\n"));
}

#[test]
fn a_datum_that_cannot_be_written_is_placed_at_its_start() {
    let answer = ssexp(&["print", "--labels", "none"], "a\n#1=(#1#) b");
    assert_eq!((answer.code, &*answer.stdout), (1, "a\n"));
    assert_eq!(places(&answer.stderr), ["<stdin>:2:1:", "#1=(#1#) b", "^"]);
}

#[test]
fn a_limit_names_the_option_that_raises_it() {
    let long = format!("\"{}\"", "x".repeat(1 << 20));
    for (name, low, input) in [("depth", 2, "((((a))))"), ("memory", 100_000, &long)] {
        let refused = ssexp(&["check", "--limit", &format!("{name}={low}")], input);
        assert!(refused.code == 1 && refused.stderr.contains(&format!("--limit {name}=N")));
        assert_prints(&["check", &format!("--limit={name}={}", 100 * low)], input, "");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    // Long enough that the error lies past text that the port has dropped.
    let text = "; café\n(\"a\nb\" λ)\n".repeat(9_000) + "  (é";
    let clean = ssexp(&["print"], &text);
    assert!(clean.stdout == "(\"a\\nb\" λ)\n".repeat(9_000));
    assert_eq!(places(&clean.stderr), ["<stdin>:27001:3:", "  (é", "  ^"]);
    for line_end in ["\n", "\r\n", "\r"] {
        let marked = format!("\u{FEFF}{}", text.replace('\n', line_end));
        let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [little, big, marked.into_bytes()] {
            assert!(ssexp(&["print"], bytes) == clean, "{line_end:?}");
        }
    }
}

#[test]
fn each_answer_comes_before_the_next_question_and_a_closed_pipe_is_quiet() {
    let mut child = piped(&["print"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [("(a . (b))", "(a b)"), ("c (d", "c"), (")", "(d)")] {
        stdin.write_all(question.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    drop(lines);
    while stdin.write_all(b"(more)").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_full_disk_is_reported_once() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let answer = answer(piped(&["print", "-", "-"]).stdout(full), b"(a)");
    assert_eq!(answer.stderr, "ssexp: error: cannot write: No space left on device\n");
    assert_eq!(answer.code, 1);
}

#[test]
fn the_caret_stands_under_the_fault_whatever_the_widths() {
    for (line, columns) in
        [("(水 😀 #3#)", 7), ("(e\u{301}e\u{301} #3#)", 4), ("(\"\u{200b}\" #3#)", 5)]
    {
        let caret = format!("{}^", " ".repeat(columns));
        assert_eq!(ssexp(&["check"], line).stderr.lines().last(), Some(&*caret), "{line}");
    }
}

#[test]
fn a_long_datum_that_cannot_be_written_is_blamed_at_its_start() {
    let text = format!("a\n (first\n{} #:key)", "(filler)\n".repeat(50_000));
    let report = ssexp(&["print", "--to", "r7rs"], text).stderr;
    assert!(report.starts_with("<stdin>:2:2: ") && report.ends_with("\n (first\n ^\n"), "{report}");
}
