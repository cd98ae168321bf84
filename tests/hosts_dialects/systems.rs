//! Running a Scheme system on `judge.scm`, and finding the files of its packages.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ssexp::Dialect::{self, Chez, Gambit, Guile, Mit, Racket, S7};

/// An empty directory for one test.
pub fn scratch(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hosts_dialects").join(name);
    if directory.exists() {
        fs::remove_dir_all(&directory).unwrap();
    }
    fs::create_dir_all(&directory).unwrap();
    directory
}

pub fn output(command: &mut Command) -> Vec<u8> {
    let done = command.stdin(Stdio::null()).output().unwrap_or_else(|e| panic!("{command:?}: {e}"));
    let [out, errors] = [&done.stdout, &done.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let tail = &out[out.char_indices().nth_back(2000).map_or(0, |(at, _)| at)..];
    assert!(done.status.success(), "{command:?}: {tail}{errors}");
    done.stdout
}

/// What the system of a dialect prints for a `call` of judge.scm, made in `directory`.
pub fn judge(system: Dialect, directory: &Path, call: &str) -> String {
    let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hosts_dialects");
    let read = |name: &str| fs::read_to_string(scripts.join(format!("{name}.scm"))).unwrap();
    fs::write(directory.join("run.scm"), read(system.name()) + &read("judge") + call + "(exit 0)")
        .unwrap();
    let command: &[&str] = match system {
        Guile => &["guile", "--no-auto-compile", "-s"],
        Chez => &["chezscheme", "--script"],
        Gambit => &["gsi", "-:f8,-8"],
        Mit => &["mit-scheme", "--quiet", "--no-init-file", "--load"],
        Racket => &["racket", "-I", "racket/base", "-f"],
        S7 => &["snd.nox", "-noinit"],
        _ => &["csi", "-s"],
    };
    let mut run = Command::new(command[0]);
    run.args(&command[1..]).arg("run.scm").current_dir(directory).env("LC_ALL", "C.UTF-8");
    // Snd looks for a sound server. This keeps it from the user's own, and from starting one.
    run.env("JACK_DEFAULT_SERVER", "ssexp-none").env("JACK_NO_START_SERVER", "1");
    String::from_utf8_lossy(&output(&mut run)).trim_end().to_owned()
}

/// The files of a Debian package that have one of `extensions`.
pub fn files_of(package: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let listing = String::from_utf8(output(Command::new("dpkg").args(["-L", package]))).unwrap();
    (listing.lines().map(PathBuf::from))
        .filter(|path| extensions.iter().any(|&wanted| path.extension() == Some(wanted.as_ref())))
        .filter(|path| path.is_file() && !path.is_symlink())
        .collect()
}
