//! Runs the Python module in examples/python.

mod native;
mod support;

use std::process::Command;

use ssexp::Labels;
use support::graph::{Graph, Kinds, Shape};

fn python() -> Command {
    let mut python = Command::new("python3");
    python.current_dir(format!("{}/examples/python", native::SOURCE_DIR));
    python.env("LD_LIBRARY_PATH", native::library_dir()).args(["-B", "-X", "utf8"]);
    python
}

#[test]
#[ignore = "needs python3"]
fn passes_its_own_tests() {
    native::run(python().arg("test_ssexp.py")).unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
#[ignore = "needs python3"]
fn random_graphs_come_back_the_same() {
    let mut texts = String::new();
    for mut rng in support::seeds(1000) {
        let mut graph = Graph::random(&mut rng, 40, Kinds::All);
        // A Python string is a value, so it takes no label.
        for object in &mut graph.0 {
            match object.shape {
                Shape::Leaf(text) if text.starts_with('"') => object.shape = Shape::Atom(text),
                _ => {}
            }
        }
        texts += &(graph.text(Labels::All).unwrap() + "\n");
    }
    let program = "import ssexp, sys\nfor line in sys.stdin: print(ssexp.dumps(ssexp.loads(line)))";
    let answers = support::pipe_through(python().args(["-c", program]), &texts);
    assert_eq!(answers.lines().count(), texts.lines().count());
    for (answer, text) in answers.lines().zip(texts.lines()) {
        assert_eq!(answer, text);
    }
}
