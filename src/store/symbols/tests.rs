//! No names can be chosen to collide. The cost is counted in slots looked at, so it needs no clock.

use super::*;

/// Sets of names that each fall on one slot under some well-known hash.
fn names_chosen_to_collide() -> Vec<(&'static str, Vec<String>)> {
    const BITS: usize = 11;
    let thue_morse = |first: u32| -> String {
        (0..128u32).map(|n| if n.count_ones() % 2 == first { 'a' } else { 'b' }).collect()
    };
    // Either block of a pair leaves that hash in the same state, so any choice of blocks collides.
    let of_blocks = |blocks: [&str; 2]| {
        (0..1 << BITS).map(|n| (0..BITS).map(|bit| blocks[n >> bit & 1]).collect()).collect()
    };
    let fnv = |name: &String| {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        name.bytes().fold(0xcbf2_9ce4_8422_2325, step)
    };
    let numbered = || (0..).map(|n: u32| format!("s{n:x}"));
    let same = "x".repeat(40);
    vec![
        ("times 31", of_blocks(["Aa", "BB"])),
        ("times 33", of_blocks(["az", "bY"])),
        ("sums and exclusive ors", of_blocks(["ab", "ba"])),
        ("any polynomial modulo 2^32", of_blocks([&thue_morse(0), &thue_morse(1)])),
        (
            "both ends",
            numbered().map(|name| format!("{same}{name}{same}")).take(1 << BITS).collect(),
        ),
        (
            "the low bits of FNV-1a",
            numbered().filter(|it| fnv(it) % 256 == 0).take(1 << BITS).collect(),
        ),
        // Our own hash multiplies each four bytes by the next four, which here are the padding.
        ("ours without its key", (0..1 << BITS).map(|n| format!("{n:04}")).collect()),
    ]
}

/// How many slots a search for one of `names` looks at, on average.
fn slots_looked_at(hasher: Hasher, names: &[String]) -> usize {
    let mut store = Store::new();
    store.names.hasher = hasher;
    for name in names {
        store.intern(tag::SYMBOL, name.as_bytes()).unwrap();
    }
    let looked_at = |(index, spelling): (usize, &Spelling)| {
        (1..).find(|count| store.names.index_at(spelling.hash.wrapping_add(count - 1)) == index)
    };
    store.spellings.iter().enumerate().filter_map(looked_at).sum::<usize>() / names.len()
}

#[test]
fn symbols_chosen_to_collide() {
    let mut random = fastrand::Rng::with_seed(38);
    for (hash, names) in names_chosen_to_collide() {
        let hasher = Hasher::with_key([(); 5].map(|()| random.u64(..)));
        assert!(slots_looked_at(hasher, &names) < 4, "names chosen against {hash}");
    }
}

#[test]
fn the_count_shows_a_hash_that_has_been_beaten() {
    let (_, names) = names_chosen_to_collide().pop().unwrap();
    assert!(slots_looked_at(Hasher::with_key([0; 5]), &names) > names.len() / 4);
}
