//! Doubles and characters are spelled as each system's own `write` does.

use std::fs;

use ssexp::Dialect::{self, Chez, Chicken, Gambit, Guile, Mit, Racket, S7};
use ssexp::{Options, Store, format, parse};

use crate::dialects_data::options;
use crate::systems::{judge, scratch};

/// Doubles of each length up to `most_digits`, at each of these powers of ten, and characters up to `last`.
fn check(system: Dialect, most_digits: usize, orders: std::ops::Range<i32>, last: char) {
    let mut random = fastrand::Rng::with_seed(38);
    let mut texts = ["0.0", "+inf.0", "1.0+1.5i", "1+i", "-2-3i"].map(String::from).to_vec();
    for (order, count) in orders.flat_map(|order| (0..most_digits).map(move |count| (order, count)))
    {
        let digits: String = (0..count).map(|_| random.char('1'..='9')).collect();
        texts.push(format!("{}.{digits}e{order}", random.choice([-7, 1, 3]).unwrap()));
    }
    let others = ['é', 'λ', '水', '😀'].into_iter().filter(|&c| c <= last);
    texts.extend(('\0'..='\x7f').chain(others).map(|c| format!("#\\x{:x}", u32::from(c))));

    let (mut store, mut reading) = (Store::new(), Options::new());
    reading.set_switch(
        ssexp::Switch::ExactComplex,
        options(system).switch(ssexp::Switch::ExactComplex),
    );
    let mut respell = |text: &String| {
        let node = parse(&mut store, text, &reading).unwrap();
        format(&store, node, &options(system)).unwrap()
    };
    let ours: Vec<_> = texts.iter().map(&mut respell).collect();
    let directory = scratch(&format!("spelling-{}", system.name()));
    fs::write(directory.join("atoms"), ours.join("\n")).unwrap();
    let theirs = judge(system, &directory, r#"(rewrite "atoms")"#);
    let differing: Vec<_> = ours.iter().zip(theirs.lines()).filter(|(a, b)| a != b).collect();
    assert_eq!((differing, theirs.lines().count()), (vec![], ours.len()), "{system:?}");
}

#[test]
#[ignore = "needs guile, chezscheme, gsi and racket"]
fn systems_with_shortest_digits() {
    for system in [Guile, Chez, Gambit, Racket] {
        check(system, 17, -30..30, char::MAX);
    }
}

/// MIT Scheme's digits are not the shortest where those lie halfway to the next double.
#[test]
#[ignore = "needs mit-scheme"]
fn mit() {
    check(Mit, 17, -30..16, char::MAX);
    check(Mit, 1, 16..22, char::MAX);
}

/// Chicken rounds to 15 digits, and shows the exact value of a long integer.
#[test]
#[ignore = "needs csi"]
fn chicken() {
    check(Chicken, 14, -30..15, '\x7f');
    check(Chicken, 2, 15..30, '\x7f');
}

/// Snd reads a decimal with more bits than a double has, unless it is short.
#[test]
#[ignore = "needs snd.nox"]
fn s7() {
    check(S7, 1, 0..15, 'é');
}
