//! Timing, workload files and tables.

use std::path::{Path, PathBuf};
use std::process::Command;

pub const WORKLOADS: [&str; 5] = ["code", "records", "floats", "strings", "graph"];
pub const SOURCE_DIR: &str = env!("CARGO_MANIFEST_DIR");
pub const RELEASE_DIR: &str = env!("RELEASE_DIR");

/// The seconds of processor time, the kernel's included, that `work` takes.
pub fn time(work: impl FnOnce()) -> f64 {
    let now = || {
        let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut now) };
        now.tv_sec as f64 + now.tv_nsec as f64 / 1e9
    };
    let start = now();
    work();
    now() - start
}

/// Runs the contenders in turns, and gives the best time of each.
pub fn in_turns<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (best, work) in best.iter_mut().zip(&mut contenders) {
            *best = best.min(time(work));
        }
    }
    best
}

/// Has the C allocator keep what is freed, so that no contender pays for fresh pages.
pub fn keep_freed_memory() {
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
    }
}

pub fn scratch_dir() -> PathBuf {
    Path::new(RELEASE_DIR).join("workloads")
}

/// The directory of the workloads of one size and seed, which are made on first use.
pub fn workloads(megabytes: u32, seed: u32) -> PathBuf {
    let directory = scratch_dir().join(format!("{megabytes}-{seed}"));
    let done = directory.join("done");
    if !done.exists() {
        let script = format!("{SOURCE_DIR}/workloads.py");
        run(Command::new("python3")
            .arg(script)
            .arg(&directory)
            .args([megabytes, seed].map(|n| n.to_string())));
        std::fs::write(done, "").expect("the directory can be written");
    }
    directory
}

/// The `.scm` files that a Debian package installs.
pub fn scheme_files(package: &str) -> Vec<PathBuf> {
    let listing = run(Command::new("dpkg").args(["-L", package]));
    let paths = listing.lines().filter(|line| line.ends_with(".scm")).map(PathBuf::from);
    paths.filter(|path| !path.is_symlink()).collect()
}

pub fn contents(path: &Path) -> Vec<u8> {
    std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The output of a program that must succeed.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Makes a program of sources, named from the top of the project, and the static library.
pub fn compile(compiler: &str, name: &str, arguments: &[&str]) -> PathBuf {
    let program = Path::new(RELEASE_DIR).join(name);
    run(Command::new(compiler)
        .current_dir(Path::new(SOURCE_DIR).join(".."))
        .args(["-O2", "-Wall", "-Wextra", "-Werror", "-Iinclude"])
        .args(arguments)
        .arg(Path::new(RELEASE_DIR).join("libssexp.a"))
        .args(["-lpthread", "-ldl", "-lm", "-o"])
        .arg(&program));
    program
}

/// The numbers among the words that a program prints.
pub fn figures<const N: usize>(command: &mut Command) -> [f64; N] {
    let output = run(command);
    let numbers: Vec<f64> =
        output.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    numbers.try_into().unwrap_or_else(|_| panic!("{command:?} printed {output}"))
}

pub fn rate(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / seconds / 1e6
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Starts a Markdown table.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}
