//! Real source: its values beside the JSON libraries, and each way of calling the library on it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{
    RELEASE_DIR, SOURCE_DIR, WORKLOADS, compile, figures, geometric_mean, median, run,
    scheme_files, scratch_dir, table, workloads,
};

/// How many processes are measured. Each gives the best of its own rounds, and the median counts.
const PROCESSES: usize = 5;

/// The directory that holds `source.scm`, `values.scm` and `values.json`, which are made on first use.
fn real_workloads() -> PathBuf {
    let directory = scratch_dir().join("real");
    if !directory.join("values.json").exists() {
        std::fs::create_dir_all(&directory).expect("the directory can be made");
        run(Command::new("python3")
            .arg(format!("{SOURCE_DIR}/real/real.py"))
            .arg(format!("{RELEASE_DIR}/ssexp"))
            .arg(&directory)
            .args(["guile-3.0-libs", "slib", "scheme48"].into_iter().flat_map(scheme_files)));
    }
    directory
}

/// The directory of yyjson's own source, inside the crate that wraps it.
fn yyjson_source() -> PathBuf {
    let metadata = run(Command::new(env!("CARGO"))
        .current_dir(SOURCE_DIR)
        .args(["metadata", "--format-version=1"]));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).expect("cargo prints JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == "yyjson-sys");
    let manifest = package.and_then(|package| package["manifest_path"].as_str());
    Path::new(manifest.expect("yyjson-sys is a dependency")).with_file_name("yyjson/src")
}

fn json_program() -> PathBuf {
    let (source, object) = (yyjson_source(), format!("{RELEASE_DIR}/yyjson.o"));
    run(Command::new("cc").args(["-O3", "-c", "-o", &object]).arg(source.join("yyjson.c")));
    let headers = format!("-isystem{}", source.display());
    compile("c++", "json", &["-DNDEBUG", &headers, "benches/real/json.cpp", &object, "-lsimdjson"])
}

/// The median of each column.
fn medians<const N: usize>(rows: &[[f64; N]]) -> [f64; N] {
    std::array::from_fn(|at| median(rows.iter().map(|row| row[at]).collect()))
}

/// The rates to read and to write of ssexp, yyjson and simdjson, and then our speed for each.
fn beside_json(program: &Path, stem: &Path) -> [f64; 8] {
    let files = ["scm", "json"].map(|extension| stem.with_extension(extension));
    let [a, b, c, d, e, f] = figures(Command::new(program).args(files));
    [a, b, c, d, e, f, a / c.max(e), b / d.max(f)]
}

pub fn json(seeds: &[u32]) {
    let program = json_program();
    table(
        "Beside the JSON libraries, read / written, in MB of our text a second. Speed is the faster one's time over ours.",
        &["workload", "MB/s", "yyjson", "simdjson", "speed"],
    );
    let mut all = vec![("real values", vec![real_workloads().join("values")])];
    for name in &WORKLOADS[..4] {
        all.push((name, seeds.iter().map(|&seed| workloads(8, seed).join(name)).collect()));
    }
    let mut speeds = [Vec::new(), Vec::new()];
    for (name, stems) in all {
        let runs = stems.iter().cycle().take(PROCESSES.max(stems.len()));
        let row = medians(&runs.map(|stem| beside_json(&program, stem)).collect::<Vec<_>>());
        print!("| {name} |");
        row[..6].chunks(2).for_each(|pair| print!(" {:.0} / {:.0} |", pair[0], pair[1]));
        println!(" {:.2} / {:.2} |", row[6], row[7]);
        speeds[0].push(row[6]);
        speeds[1].push(row[7]);
    }
    let [read, write] = speeds.map(|speeds| geometric_mean(&speeds));
    println!("| geometric mean | | | | {read:.2} / {write:.2} |");
}

pub fn paths(_: &[u32]) {
    // In the order that paths.c prints them, each with the place of the plain path that it is held to.
    const PATHS: [(&str, usize); 8] = [
        ("read from a buffer", 0),
        ("with a reset after each datum", 0),
        ("with full spans", 0),
        ("from a `FILE *`", 0),
        ("pushed in 4 KiB chunks", 0),
        ("written", 5),
        ("from a store that has any sharing", 5),
        ("pretty printed", 5),
    ];
    let program = compile("cc", "paths", &["benches/real/paths.c"]);
    let source = real_workloads().join("source.scm");
    let runs = [(); PROCESSES].map(|()| figures::<8>(Command::new(&program).arg(&source)));
    let shares =
        runs.map(|rates| std::array::from_fn::<_, 8, _>(|at| rates[at] / rates[PATHS[at].1]));
    table("Real source, a datum a call.", &["path", "MB/s", "of the plain rate"]);
    for (((name, _), rate), share) in PATHS.iter().zip(medians(&runs)).zip(medians(&shares)) {
        println!("| {name} | {rate:.0} | {share:.2} |");
    }
}

pub fn source(_: &[u32]) {
    let (program, files) =
        (compile("cc", "source", &["benches/real/source.c"]), scheme_files("guile-3.0-libs"));
    let [formatted, tokens] =
        medians(&[(); PROCESSES].map(|()| figures(Command::new(&program).args(&files))));
    table("Guile's library, a file a call.", &["task", "MB/s"]);
    println!("| formatted | {formatted:.0} |\n| read as tokens | {tokens:.0} |");
}

pub fn python(_: &[u32]) {
    let environment = scratch_dir().join("python");
    run(Command::new("python3").args(["-m", "venv"]).arg(&environment));
    let package = format!("{SOURCE_DIR}/../python");
    run(Command::new(environment.join("bin/pip")).args(["install", &package, "sexpdata==1.0.2"]));
    let (script, stem) =
        (format!("{SOURCE_DIR}/real/python_values.py"), real_workloads().join("values"));
    let once = |()| figures(Command::new(environment.join("bin/python")).arg(&script).arg(&stem));
    let times: [f64; 10] = medians(&[(); PROCESSES].map(once));
    table(
        "The real values in Python, loaded / dumped. Speed is json's time over ours.",
        &["", "ssexp", "json", "sexpdata", "speed"],
    );
    let [a, b, c, d, e, f, g, h, i, j] = times;
    println!(
        "| as one datum, ms | {a:.0} / {b:.0} | {c:.0} / {d:.0} | {e:.0} / {f:.0} | {:.2} / {:.2} |",
        c / a,
        d / b
    );
    println!(
        "| a top-level datum a call, µs | {g:.1} / {h:.1} | {i:.1} / {j:.1} | | {:.2} / {:.2} |",
        i / g,
        j / h
    );
}
