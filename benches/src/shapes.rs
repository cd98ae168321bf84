//! How speed depends on the shape of the work: small data, files, size, arrays and huge numbers.

use std::fmt::Write;
use std::process::{Command, Stdio};

use crate::abi::{Port, Store};
use crate::measure::{
    RELEASE_DIR, SOURCE_DIR, WORKLOADS, contents, in_turns, rate, scratch_dir, table, workloads,
};
use crate::peers::alone;

fn small_data(seed: u32) -> String {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let mut text = String::new();
    for _ in 0..1_000_000 {
        let (id, kind, x) = (random.u32(..1_000_000), random.u32(..300), random.u32(..100_000));
        let name: String = (0..random.usize(3..12)).map(|_| random.lowercase()).collect();
        writeln!(text, "(event-{kind} (id {id}) (at {}.5 {}) \"{name}\" #t)", x / 10, x % 97)
            .expect("it is a string");
    }
    text
}

/// The best times to read and to write the data of `text`, with one call for each.
fn one_by_one(text: &[u8]) -> [f64; 2] {
    let (mut store, mut port, mut nodes) = (Store::new(), Port::output(), Vec::new());
    let [read] = in_turns(
        9,
        [&mut || {
            store.reset();
            nodes.clear();
            let mut input = Port::buffer(text);
            nodes.extend(std::iter::from_fn(|| store.read(&mut input)));
        }],
    );
    let [write] = in_turns(
        9,
        [&mut || {
            port.clear();
            nodes.iter().for_each(|&node| store.write(node, &mut port));
        }],
    );
    assert!(!nodes.is_empty() && port.text().len() > nodes.len());
    [read, write]
}

pub fn small(seeds: &[u32]) {
    let text = small_data(seeds[0]);
    let bulk = alone(format!("#({text})").as_bytes(), 9);
    let separate = one_by_one(text.as_bytes());
    let [read_and_reset] = in_turns(
        9,
        [&mut || {
            let (mut store, mut input) = (Store::new(), Port::buffer(text.as_bytes()));
            while store.read(&mut input).is_some() {
                store.reset();
            }
        }],
    );
    table(
        &format!("A million data of {} bytes.", text.len() / 1_000_000),
        &["", "MB/s", "of the bulk rate"],
    );
    for (what, seconds, bulk) in [
        ("read one by one", separate[0], bulk[0]),
        ("read with a reset after each", read_and_reset, bulk[0]),
        ("written one by one", separate[1], bulk[1]),
    ] {
        println!("| {what} | {:.0} | {:.2} |", rate(text.len(), seconds), bulk / seconds);
    }

    table("Writing one small datum with sharing.", &["store", "ns"]);
    for size in [0, 1_000_000_000] {
        let (mut store, mut port) = (Store::new(), Port::output());
        while store.used() < size {
            store.parse(format!("#({text})").as_bytes());
        }
        let node = store.parse(b"(event (id 12345) #1=(at 2.5 17) \"name\" #1#)");
        store.share(node);
        let [seconds] = in_turns(
            9,
            [&mut || {
                port.clear();
                (0..100_000).for_each(|_| store.write(node, &mut port));
            }],
        );
        println!("| {:.1} GB | {:.0} |", store.used() as f64 / 1e9, seconds * 1e4);
    }
}

pub fn files(seeds: &[u32]) {
    table(
        "The time on a file port over that in memory. The file read is in the page cache, and that written is /dev/null.",
        &["workload", "read", "written"],
    );
    let small = scratch_dir().join("small.scm");
    let paths = WORKLOADS.map(|name| workloads(8, seeds[0]).join(name).with_extension("scm"));
    std::fs::write(&small, small_data(seeds[0])).expect("the directory can be written");
    for path in paths.iter().chain([&small]) {
        let (text, store, nodes) = (
            contents(path),
            std::cell::RefCell::new(Store::new()),
            std::cell::RefCell::new(Vec::new()),
        );
        let read = |mut input: Port| {
            let (mut store, mut nodes) = (store.borrow_mut(), nodes.borrow_mut());
            store.reset();
            nodes.clear();
            nodes.extend(std::iter::from_fn(|| store.read(&mut input)));
        };
        let reading =
            in_turns(15, [&mut || read(Port::input_file(path)), &mut || read(Port::buffer(&text))]);
        let write = |port: &mut Port| {
            nodes.borrow().iter().for_each(|&node| store.borrow().write(node, port))
        };
        let mut memory = Port::output();
        let writing = in_turns(
            15,
            [&mut || write(&mut Port::output_file("/dev/null".as_ref())), &mut || {
                memory.clear();
                write(&mut memory);
            }],
        );
        let name = path.file_stem().unwrap_or_default().display();
        println!("| {name} | {:.2} | {:.2} |", reading[0] / reading[1], writing[0] / writing[1]);
    }
}

pub fn scale(seeds: &[u32]) {
    table(
        "The cost at 80 MB over that at 8 MB.",
        &["workload", "time to read", "time to write", "memory"],
    );
    for name in WORKLOADS {
        let texts = [8, 80].map(|megabytes| {
            contents(&workloads(megabytes, seeds[0]).join(name).with_extension("scm"))
        });
        let mut costs = [[f64::INFINITY; 3]; 2];
        // The sizes take turns, so that a busy moment does not fall on one alone.
        for _ in 0..5 {
            for (text, cost) in texts.iter().zip(&mut costs) {
                let ([read, write], mut store) = (alone(text, 5), Store::new());
                store.parse(text);
                *cost = [cost[0].min(read), cost[1].min(write), store.used() as f64];
            }
        }
        let [small, large] = costs;
        println!(
            "| {name} | {:.1} | {:.1} | {:.1} |",
            large[0] / small[0],
            large[1] / small[1],
            large[2] / small[2]
        );
    }
}

pub fn array(seeds: &[u32]) {
    let mut random = fastrand::Rng::with_seed(seeds[0].into());
    let mut row = || {
        (0..1000)
            .map(|_| format!("{:?}", random.f64() * 360.0 - 180.0))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let rows: Vec<String> = (0..1000).map(|_| row()).collect();
    table("A million doubles.", &["as", "ms to read", "ms to write", "MB reserved"]);
    for (what, text) in [
        ("a 1000 by 1000 flor64b array", format!("#2A:flor64b(({}))", rows.join(") ("))),
        ("a vector", format!("#({})", rows.join(" "))),
    ] {
        let ([read, write], mut store) = (alone(text.as_bytes(), 15), Store::new());
        store.parse(text.as_bytes());
        println!(
            "| {what} | {:.1} | {:.1} | {:.2} |",
            read * 1e3,
            write * 1e3,
            store.reserved() as f64 / 1e6
        );
    }
}

pub fn integers(_: &[u32]) {
    const PATIENCE: &str = "40";
    table(
        "One integer, in seconds.",
        &["digits", "read", "written", "read by Chez", "written by Chez"],
    );
    for digits in [100_000, 1_000_000] {
        let text: String = "142857".chars().cycle().take(digits).collect();
        let [read, write] = alone(text.as_bytes(), 3);
        let script = format!("{SOURCE_DIR}/chez-integer.ss");
        let chez = Command::new("timeout")
            .args([PATIENCE, "chezscheme", "--script", &script, &digits.to_string()])
            .output()
            .expect("timeout runs");
        assert!(matches!(chez.status.code(), Some(0 | 124)), "{chez:?}");
        let (times, stopped) =
            (String::from_utf8_lossy(&chez.stdout), format!("stopped at {PATIENCE}"));
        let [their_write, their_read] =
            [0, 1].map(|line| times.lines().nth(line).unwrap_or(&stopped));
        println!("| {digits} | {read:.3} | {write:.3} | {their_read} | {their_write} |");
    }
}

pub fn stream(_: &[u32]) {
    let mut tool = Command::new(format!("{RELEASE_DIR}/ssexp"))
        .arg("print")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .expect("the tool is built");
    let (mut input, mut text) = (tool.stdin.take().expect("it is piped"), String::new());
    let (mut sent, mut symbols) = (0, 0u64..);
    while sent < 1_000_000_000 {
        text.clear();
        for n in symbols.by_ref().take(1000) {
            writeln!(text, "(event-{n} (id {n}) key-{n:x} \"some text\" #t)")
                .expect("it is a string");
        }
        std::io::Write::write_all(&mut input, text.as_bytes()).expect("the tool reads on");
        sent += text.len();
    }
    let status = String::from_utf8(contents(format!("/proc/{}/status", tool.id()).as_ref()))
        .expect("it is text");
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("Linux keeps the peak");
    drop(input);
    assert!(tool.wait().expect("it was started").success());
    table("`ssexp print` on small data with ever new symbols.", &["input", "peak resident memory"]);
    println!("| 1 GB | {} |", peak.trim());
}
