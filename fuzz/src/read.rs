//! Text reads the same whole as a byte at a time, when the everyday scanner never sees a whole atom,
//! and the same with spans as without. Every read makes progress, and an error leaves the store as it
//! was. A store keeps within its memory limit.

use ssexp::{Input, Store};

use super::choices::Choices;
use super::transcript::{Host, assert_same, whole};

pub fn check(input: &[u8]) {
    let (mut choices, text) = Choices::and_text(input);
    let mut options = choices.notation()();
    let [frozen, host_syntax, host_prefix, cramped, ..] = choices.flags();
    options.set_frozen(frozen).set_host_syntax(host_syntax);
    options.set_host_prefix(choices.pick("(';t1\\|!".chars()), host_prefix).unwrap();

    let wanted = whole(Input::from_bytes(text), &options).transcript();
    if cramped && !host_syntax && !host_prefix {
        let limit = 16 * usize::from(choices.byte());
        let mut host = whole(Input::from_bytes(text), &options);
        host.store.set_memory_limit(limit);
        let lines = host.transcript();
        assert!(host.store.memory_reserved() <= limit);
        match lines.iter().position(|line| line.0.contains("the store's memory limit")) {
            Some(refusal) => assert_same(&lines[..refusal], &wanted[..refusal]),
            None => assert_same(&lines, &wanted),
        }
    }
    let mut bytes = text.chunks(1);
    let feed = |port: &mut Input| match bytes.next() {
        Some(byte) => port.push(byte).unwrap(),
        None => port.push_eof().unwrap(),
    };
    assert_same(&wanted, &Host::new(Input::pushed(), &options, feed).transcript());
    options.set_spans(true);
    assert_same(&wanted, &whole(Input::from_bytes(text), &options).transcript());

    // Text that is not exactly one datum leaves nothing behind, not even spans.
    let mut store = Store::new();
    assert!(ssexp::parse(&mut store, text, &options).is_ok() || store.memory_used() == 0);
}
