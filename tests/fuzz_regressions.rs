//! Replays inputs through the properties of the fuzz targets: those in `fuzz/regressions`, each of
//! which once found a fault, and some random ones.

#[path = "../fuzz/src/mod.rs"]
mod properties;
mod support;

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use fastrand::Rng;

fn replay(target: &str, check: fn(&[u8]), random: fn(&mut Rng) -> Vec<u8>) {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/regressions").join(target);
    let files = dir.exists().then(|| fs::read_dir(dir).unwrap()).into_iter().flatten();
    let kept = files.map(|entry| fs::read(entry.unwrap().path()).unwrap());
    for input in kept.chain(support::seeds(500).map(|mut rng| random(&mut rng))) {
        assert!(catch_unwind(|| check(&input)).is_ok(), "{}", input.escape_ascii());
    }
}

fn bytes(rng: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| if rng.bool() { b'0' } else { rng.u8(..) }).collect()
}

fn choices_and_text(rng: &mut Rng) -> Vec<u8> {
    [bytes(rng, 16), support::text::damaged_text(rng)].concat()
}

#[test]
fn read() {
    replay("read", properties::read::check, choices_and_text);
}

#[test]
fn write() {
    replay("write", properties::write::check, choices_and_text);
}

#[test]
fn chunks() {
    replay("chunks", properties::chunks::check, choices_and_text);
}

#[test]
fn source() {
    replay("source", properties::source::check, choices_and_text);
}

#[test]
fn calls() {
    replay("calls", properties::calls::check, |rng| {
        [b"0", support::text::random_datum(rng, true).as_bytes(), b"\0", &bytes(rng, 200)].concat()
    });
}

#[test]
fn calls_on_a_paused_port() {
    // Each call is a byte, xored with `0`: 128 reads a text in halves, and 142 opens a socket.
    replay("calls", properties::calls::check, |rng| {
        let mut input = if rng.bool() { vec![142 ^ b'0', rng.u8(..)] } else { Vec::new() };
        for _ in 0..8 {
            let text = support::text::damaged_text(rng);
            input.extend([&[128 ^ b'0'], &text[..], b"\0", &bytes(rng, 12)].concat());
        }
        input
    });
}

#[test]
fn bridge() {
    replay("bridge", properties::bridge::check, choices_and_text);
}
