//! Reading and writing the workloads beside yyjson, lexpr, Chez Scheme and Guile.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use crate::abi::{Port, Store};
use crate::json::Document;
use crate::measure::{
    RELEASE_DIR, SOURCE_DIR, WORKLOADS, contents, figures, geometric_mean, in_turns, rate, table,
    time, workloads,
};

const ROUNDS: usize = 40;

/// How our side gets its store and its port for each run.
#[derive(Clone, Copy, PartialEq)]
pub enum Handles {
    Reused,
    New,
}

/// The best times to read and to write `text`, in turns with a peer: ours, then the peer's.
pub fn contest(
    text: &[u8],
    handles: Handles,
    rounds: usize,
    read: &mut dyn FnMut(),
    write: &mut dyn FnMut(),
) -> [[f64; 2]; 2] {
    let (mut store, mut port, mut node) = (Store::new(), Port::output(), 0);
    let mut our_read = || {
        if handles == Handles::New {
            store = Store::new()
        } else {
            store.reset()
        }
        node = store.parse(text);
    };
    let reading = in_turns(rounds, [&mut our_read, read]);
    let mut our_write = || {
        if handles == Handles::New {
            port = Port::output()
        } else {
            port.clear()
        }
        store.write(node, &mut port);
    };
    let writing = in_turns(rounds, [&mut our_write, write]);
    store.assert_reads_back(node, port.text());
    [reading, writing]
}

pub fn alone(text: &[u8], rounds: usize) -> [f64; 2] {
    contest(text, Handles::Reused, rounds, &mut || (), &mut || ()).map(|[ours, _]| ours)
}

fn speedups(times: [[f64; 2]; 2]) -> [f64; 2] {
    times.map(|[ours, theirs]| theirs / ours)
}

pub fn cold(seeds: &[u32]) {
    table(
        "With memory that is not reused, read / written. Speed is yyjson's time over ours.",
        &["workload", "with new handles", "first run"],
    );
    for name in &WORKLOADS[..4] {
        let runs: Vec<_> =
            seeds.iter().map(|&seed| beside_yyjson(&workloads(8, seed).join(name))).collect();
        let [a, b, c, d] = std::array::from_fn(|at| {
            geometric_mean(&runs.iter().map(|run| run.as_flattened()[at]).collect::<Vec<_>>())
        });
        println!("| {name} | {a:.2} / {b:.2} | {c:.2} / {d:.2} |");
    }
}

/// Our speeds with new handles, and in a new process.
fn beside_yyjson(stem: &Path) -> [[f64; 2]; 2] {
    let (text, twin) =
        (contents(&stem.with_extension("scm")), contents(&stem.with_extension("json")));
    let document = Document::parse(&twin);
    let new =
        contest(&text, Handles::New, ROUNDS, &mut || drop(Document::parse(&twin)), &mut || {
            black_box(document.write());
        });
    let first_run = |extension| {
        let program = std::env::current_exe().expect("the benchmark has a path");
        figures::<2>(Command::new(program).arg("--first-run").arg(stem.with_extension(extension)))
    };
    let (ours, theirs) = (first_run("scm"), first_run("json"));
    [speedups(new), [theirs[0] / ours[0], theirs[1] / ours[1]]]
}

/// Prints the time of one read and one write, in a process that has done nothing else.
pub fn first_run(path: &Path) {
    let text = contents(path);
    if path.extension().is_some_and(|extension| extension == "json") {
        let mut document = None;
        let read = time(|| document = Some(Document::parse(&text)));
        let write =
            time(|| assert!(document.as_ref().is_some_and(|document| document.write() > 0)));
        println!("{read} {write}");
    } else {
        let (mut store, mut port, mut node) = (Store::new(), Port::output(), 0);
        let read = time(|| node = store.parse(&text));
        println!("{read} {}", time(|| store.write(node, &mut port)));
    }
}

pub fn memory(seeds: &[u32]) {
    table(
        "Memory, in MB.",
        &["workload", "store, used", "store, reserved", "yyjson's document, used"],
    );
    for name in &WORKLOADS[..4] {
        let (stem, mut store) = (workloads(8, seeds[0]).join(name), Store::new());
        store.parse(&contents(&stem.with_extension("scm")));
        let theirs = Document::parse(&contents(&stem.with_extension("json"))).memory();
        let [used, reserved, theirs] =
            [store.used(), store.reserved(), theirs].map(|bytes| bytes as f64 / 1e6);
        println!("| {name} | {used:.1} | {reserved:.1} | {theirs:.1} |");
    }
}

pub fn schemes(seeds: &[u32]) {
    table(
        "Beside Chez Scheme and lexpr, read / written. Speed is their time over ours.",
        &["workload", "MB/s", "Chez MB/s", "speed", "lexpr MB/s", "speed"],
    );
    for name in WORKLOADS {
        let path = workloads(8, seeds[0]).join(name).with_extension("scm");
        let text = contents(&path);
        let (mut ours, mut chez) = ([0f64; 2], [0f64; 2]);
        for _ in 0..5 {
            let script = format!("{SOURCE_DIR}/chez.ss");
            let theirs: [f64; 2] =
                figures(Command::new("chezscheme").args(["--script", &script]).arg(&path).arg("2"));
            let rates = alone(&text, ROUNDS / 2).map(|seconds| rate(text.len(), seconds));
            (ours, chez) = (
                [0, 1].map(|at| ours[at].max(rates[at])),
                [0, 1].map(|at| chez[at].max(theirs[at])),
            );
        }
        let [read, write] = ours;
        print!(
            "| {name} | {read:.0} / {write:.0} | {:.0} / {:.0} | {:.1} / {:.1} |",
            chez[0],
            chez[1],
            read / chez[0],
            write / chez[1]
        );
        let Ok(value) = lexpr::from_slice(&text) else {
            println!(" cannot read it | |");
            continue;
        };
        // Its values are dropped afterwards, so that freeing them is not counted against it.
        let (mut values, mut out) = (Vec::new(), Vec::new());
        let times = contest(
            &text,
            Handles::Reused,
            5,
            &mut || values.push(lexpr::from_slice(&text)),
            &mut || {
                out.clear();
                lexpr::to_writer(&mut out, &value).expect("lexpr writes it");
            },
        );
        let ([read, write], [reading, writing]) =
            (times.map(|times| rate(text.len(), times[1])), speedups(times));
        println!(" {read:.0} / {write:.0} | {reading:.1} / {writing:.1} |");
    }
}

pub fn hosts(seeds: &[u32]) {
    table(
        "To and from a host's own objects, read / written. Speed is the host's own time over ours.",
        &["workload", "Guile", "Chez Scheme"],
    );
    let top = Path::new(SOURCE_DIR).join("..");
    for name in WORKLOADS {
        let path = workloads(8, seeds[0]).join(name).with_extension("scm");
        print!("| {name} |");
        for (program, arguments) in [
            (
                "guile",
                &["--no-auto-compile", "-L", "examples/guile", "examples/guile/bench.scm"][..],
            ),
            ("chezscheme", &["--libdirs", "examples/chez", "--script", "examples/chez/bench.ss"]),
        ] {
            let mut command = Command::new(program);
            command
                .current_dir(&top)
                .args(arguments)
                .arg(&path)
                .env("LD_LIBRARY_PATH", RELEASE_DIR)
                .env("GUILE_EXTENSIONS_PATH", RELEASE_DIR);
            let [read, their_read, write, their_write] = figures(&mut command);
            print!(" {:.1} / {:.1} |", their_read / read, their_write / write);
        }
        println!();
    }
}
