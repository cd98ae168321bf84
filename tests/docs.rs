//! Checks every code block of `README.md` and `docs/*.md`, by its info string:
//!
//! - `c`: a whole program, which is built and run. If the next block of its section is `text`, that
//!   is its output.
//! - `LANGUAGE file=PATH`: an excerpt of that file, word for word.
//! - `console`: each `$ ssexp ...` or `$ echo ... | ssexp ...` is run, and prints the lines after
//!   it. `printf` may stand for `echo`.
//! - `pycon`: a session of Python's, which python/check runs as a doctest.
//! - `rust`: a doctest, so `src/lib.rs` must include the page.
//! - `sh`: commands that build and install. Each make target exists.
//! - `text`: a picture.

mod native;

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use native::{Link, SOURCE_DIR, build_and_run, scratch_dir};

const BUILD_COMMANDS: &[&str] = &[
    "make",
    "cargo",
    "cc",
    "c++",
    "cmake",
    "pkg-config",
    "git",
    "pip",
    "cd",
    "apt-get",
    "ldconfig",
];

type Outcome = Result<(), String>;

struct Block {
    line: usize,
    /// The line of the heading that it stands under.
    section: usize,
    info: String,
    body: String,
}

fn source(path: &str) -> Result<String, String> {
    fs::read_to_string(Path::new(SOURCE_DIR).join(path)).map_err(|error| format!("{path}: {error}"))
}

fn blocks(page: &str) -> Result<Vec<Block>, String> {
    let (mut blocks, mut section, mut lines) = (Vec::new(), 0, (1..).zip(page.lines()));
    while let Some((line, text)) = lines.next() {
        if text.starts_with('#') {
            section = line;
        }
        let Some((indent, info)) =
            text.split_once("```").filter(|(indent, _)| indent.trim().is_empty())
        else {
            continue;
        };
        let mut body = String::new();
        loop {
            match lines.next().ok_or(format!("the block at line {line} has no end"))?.1 {
                text if text.trim() == "```" => break,
                text => body.extend([text.strip_prefix(indent).unwrap_or(text), "\n"]),
            }
        }
        blocks.push(Block { line, section, info: info.trim().into(), body });
    }
    Ok(blocks)
}

fn compare(found: &str, shown: &str) -> Outcome {
    if found == shown { Ok(()) } else { Err(format!("the output is\n{found}and not\n{shown}")) }
}

fn check_program(name: &str, program: &str, output: Option<&Block>) -> Outcome {
    let path = scratch_dir(&format!("docs-{name}")).join(format!("{name}.c"));
    fs::write(&path, program).unwrap();
    let found = build_and_run(&path, Link::Shared)?;
    output.map_or(Ok(()), |output| compare(&found, &output.body))
}

fn check_excerpt(path: &str, excerpt: &str) -> Outcome {
    if source(path)?.contains(excerpt) { Ok(()) } else { Err(format!("this is not in {path}")) }
}

fn check_console(body: &str) -> Outcome {
    let tools = Path::new(env!("CARGO_BIN_EXE_ssexp")).parent().unwrap();
    let path = format!("{}:{}", tools.display(), env::var("PATH").unwrap_or_default());
    let mut lines = body.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        let is_piped = line.starts_with("$ echo ") || line.starts_with("$ printf ");
        if !(line.starts_with("$ ssexp") || is_piped && line.contains("| ssexp")) {
            return Err(format!("not a command of the tool: {line}"));
        }
        let shown: String =
            std::iter::from_fn(|| lines.next_if(|line| !line.starts_with("$ "))).collect();
        // Bash's echo leaves backslashes alone, as a reader of the page expects; dash's does not.
        let script = format!("exec 2>&1; echo() {{ printf '%s\\n' \"$*\"; }}; {}", &line[2..]);
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).env("PATH", &path).current_dir(SOURCE_DIR).stdin(Stdio::null());
        let output = shell.output().map_err(|error| error.to_string())?;
        compare(&String::from_utf8_lossy(&output.stdout), &shown)
            .map_err(|error| format!("{line}{error}"))?;
    }
    Ok(())
}

fn check_shell(body: &str) -> Outcome {
    let makefile = source("Makefile")?;
    let is_target = |word: &str| {
        let rules = makefile
            .lines()
            .filter(|line| !line.starts_with(['#', '\t']))
            .filter_map(|line| line.split_once(':'));
        rules.flat_map(|(targets, _)| targets.split(' ')).any(|target| target == word)
    };
    let joined = body.replace("\\\n", " ");
    for command in joined.lines().flat_map(|line| line.split('#').next().unwrap().split("&&")) {
        // What is quoted is an argument, and never a target.
        let mut words = command.split(['\'', '"']).step_by(2).flat_map(str::split_whitespace);
        match words.find(|word| !word.contains('=') && *word != "sudo") {
            Some("make") => {
                if let Some(word) = words
                    .find(|word| !word.contains('=') && !word.starts_with('-') && !is_target(word))
                {
                    return Err(format!("the Makefile has no target {word}"));
                }
            }
            Some(name) if !BUILD_COMMANDS.contains(&name) && !name.starts_with("./") => {
                return Err(format!("{name} is not a command that builds or installs"));
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_doctest(page: &str) -> Outcome {
    let inclusion = format!("include_str!(\"../{page}\")");
    if source("src/lib.rs")?.contains(&inclusion) {
        return Ok(());
    }
    Err(format!("src/lib.rs needs an item with #[cfg(doctest)] #[doc = {inclusion}]"))
}

fn check_python(page: &str) -> Outcome {
    if source("python/check")?.contains(&format!("\"$top/{page}\"")) {
        return Ok(());
    }
    Err(format!("python/check must copy {page}"))
}

/// What is wrong with the blocks of one page.
fn faults(page: &str, text: &str) -> Vec<String> {
    let blocks = match blocks(text) {
        Ok(blocks) => blocks,
        Err(error) => return vec![format!("{page}: {error}")],
    };
    let check = |(index, block): (usize, &Block)| {
        let Block { line, info, body, .. } = block;
        let output = blocks
            .get(index + 1)
            .filter(|next| next.info == "text" && next.section == block.section);
        let outcome = match info.as_str() {
            "c" => check_program(&format!("{}-{line}", page.replace('/', "-")), body, output),
            "console" => check_console(body),
            "pycon" => check_python(page),
            "rust" => check_doctest(page),
            "sh" => check_shell(body),
            "text" => Ok(()),
            _ => match info.split_once(" file=") {
                Some((_, path)) => check_excerpt(path, body),
                None => Err(format!("nothing checks a block marked \"{info}\"")),
            },
        };
        outcome.err().map(|error| format!("{page}:{line}: {error}"))
    };
    blocks.iter().enumerate().filter_map(check).collect()
}

#[test]
fn every_code_block_is_true() {
    let mut all = Vec::new();
    for (dir, prefix) in [(".", ""), ("docs", "docs/")] {
        for entry in fs::read_dir(Path::new(SOURCE_DIR).join(dir)).unwrap() {
            let page = format!("{prefix}{}", entry.unwrap().file_name().to_string_lossy());
            if page == "README.md" || dir == "docs" && page.ends_with(".md") {
                all.extend(faults(&page, &source(&page).unwrap()));
            }
        }
    }
    assert!(all.is_empty(), "\n{}", all.join("\n\n"));
}

#[test]
fn a_false_block_is_caught() {
    for page in [
        "```c\nint main(void) { int unused; }\n```",
        "```c\nint main(void) { return 0; }\n```\nIt prints:\n```text\nhello\n```",
        "```toml file=Cargo.toml\n[no such table]\n```",
        "```console\n$ echo '(a . (b))' | ssexp print\n(a . (b))\n```",
        "```console\n$ true\n```",
        "```rust\nlet unrun = 1;\n```",
        "```sh\nmake && make no-such-target\n```",
        "```sh\nssexp print\n```",
        "```scheme\n(a)\n```",
        "```text\nno end",
    ] {
        assert_eq!(faults("false.md", page).len(), 1, "{page}");
    }
}
