//! What is written under any switches, label mode, layout and encoding reads back under the same
//! switches as the same graph, or is refused for a reason. A copy is the same graph too.

use ssexp::{
    Encoding, ErrorKind, Graphviz, Input, Labels, Limit, Next, Node, Options, Output, Reader,
    Store, Switch, Writer,
};

use super::choices::Choices;
use super::transcript::check_error;

pub fn check(input: &[u8]) {
    let (mut choices, text) = Choices::and_text(input);
    let (from, to) = (choices.notation()(), choices.notation());
    let labels = choices.pick([Labels::All, Labels::Cycles, Labels::None]);
    let [pretty, abbreviations, dimensions, from_zero, cut, display, drawn, encoded] =
        choices.flags();
    let (width, sizes) = (usize::from(choices.byte()), u64::from(choices.byte()));
    let encoding = if encoded { choices.pick(Encoding::all()) } else { Encoding::Utf8 };

    let style = || {
        let mut options = to();
        options.set_labels(labels).set_pretty_width(pretty.then_some(width + 1));
        options.set_abbreviations(abbreviations).set_array_dimensions(dimensions);
        options.set_first_label(if from_zero { 0 } else { 1 });
        options
    };
    let (exact, mut lossy, mut back) = (style(), style(), to());
    lossy.set_display(display);
    lossy.set_print_depth(cut.then_some(sizes % 16).filter(|&depth| depth < 6));
    lossy.set_print_length(cut.then_some(sizes / 16).filter(|&length| length < 6));
    for limit in Limit::all() {
        back.set_limit(limit, u64::MAX);
    }

    let (mut reader, mut store) = (Reader::new(Input::from_bytes(text)), Store::new());
    loop {
        let node = match reader.read(&mut store, &from) {
            Ok(Next::Item(node)) => node,
            Ok(_) => return,
            Err(_) => continue,
        };
        round_trip(&store, node, (&exact, labels), encoding, &back);
        if let Some(Err(error)) = (cut || display).then(|| ssexp::format(&store, node, &lossy)) {
            check_error(&error);
        }
        if drawn {
            draw(&store, node, &from);
            let mut other = Store::new();
            let copy = other.copy_from(&store, node).unwrap();
            assert!(store.same_graph(node, &other, copy).unwrap());
        }
    }
}

fn round_trip(
    store: &Store,
    node: Node,
    (options, labels): (&Options, Labels),
    encoding: Encoding,
    back: &Options,
) {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(Output::from_writer(&mut bytes).unwrap());
    writer.output().set_encoding(encoding).unwrap();
    let outcome = writer.write(store, node, options).and_then(|()| writer.output().close());
    drop(writer);
    if let Err(error) = outcome {
        check_error(&error);
        let has_reason = match error.kind() {
            ErrorKind::Unwritable | ErrorKind::Limit => true,
            ErrorKind::Cycle => labels == Labels::None || !options.switch(Switch::Labels),
            ErrorKind::Encoding => encoding == Encoding::Latin1,
            _ => false,
        };
        assert!(has_reason, "{error:?}");
        return;
    }

    let text = String::from_utf8_lossy(&bytes);
    let (mut reader, mut other) = (Reader::new(Input::from_bytes(&bytes)), Store::new());
    reader.input().set_encoding(encoding).unwrap();
    let read = match reader.read(&mut other, back) {
        Ok(Next::Item(read)) => read,
        outcome => panic!("{text} does not read back: {outcome:?}"),
    };
    assert!(matches!(reader.read(&mut other, back), Ok(Next::End)), "{text} is not one datum");
    assert!(store.equal(node, &other, read).unwrap(), "{text} reads back changed");
    assert!(labels != Labels::All || store.same_graph(node, &other, read).unwrap(), "{text}");
}

fn draw(store: &Store, node: Node, options: &Options) {
    let (mut picture, mut output) = (Graphviz::new(), Output::in_memory());
    if let Err(error) = picture.draw(store, node, options, &mut output) {
        assert_eq!(error.kind(), ErrorKind::Unwritable);
    }
    picture.finish(&mut output).unwrap();
    let text = std::str::from_utf8(output.bytes().unwrap()).unwrap();
    assert!(text.starts_with("digraph") && text.ends_with("}\n"), "{text}");
}
