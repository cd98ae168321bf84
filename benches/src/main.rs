//! The benchmarks: `make bench BENCH="[SECTION...] [SEED...]"`. They print the tables of
//! docs/performance.md, which also gives the method.

mod abi;
mod drop_in;
mod json;
mod measure;
mod peers;
mod real;
mod shapes;

type Section = fn(seeds: &[u32]);

const SECTIONS: [(&str, Section); 15] = [
    ("drop-in", drop_in::drop_in),
    ("json", real::json),
    ("paths", real::paths),
    ("source", real::source),
    ("python", real::python),
    ("cold", peers::cold),
    ("memory", peers::memory),
    ("schemes", peers::schemes),
    ("small", shapes::small),
    ("files", shapes::files),
    ("stream", shapes::stream),
    ("scale", shapes::scale),
    ("array", shapes::array),
    ("integers", shapes::integers),
    ("hosts", peers::hosts),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, path] = &arguments[..]
        && flag == "--first-run"
    {
        return peers::first_run(path.as_ref());
    }
    let (mut seeds, mut chosen) = (Vec::new(), Vec::new());
    for argument in &arguments {
        match (argument.parse(), SECTIONS.iter().find(|(name, _)| name == argument)) {
            (Ok(seed), _) => seeds.push(seed),
            (_, Some(section)) => chosen.push(*section),
            _ => {
                eprintln!(
                    "{argument} is neither a seed nor one of {:?}",
                    SECTIONS.map(|(name, _)| name)
                );
                std::process::exit(2);
            }
        }
    }
    measure::keep_freed_memory();
    for (_, section) in if chosen.is_empty() { &SECTIONS[..] } else { &chosen } {
        section(if seeds.is_empty() { &[38, 58, 6] } else { &seeds });
    }
}
