//! The pretty printer: its layouts, and what must hold of any layout.

mod support;

use fastrand::Rng;
use ssexp::{Dialect, ErrorKind, Node, Options, Store};
use support::graph::{Graph, Kinds};
use support::layout::check_shape;
use support::{check_table, datum, kind_of, options, reprint, seeds};
use unicode_width::UnicodeWidthStr as _;

fn at_width(width: usize) -> Options {
    options(|o| o.set_pretty_width(Some(width)))
}

/// Each paragraph of the file is `; WIDTH` and then a datum as it is laid out at that width.
#[test]
fn layouts() {
    for paragraph in include_str!("pretty_layouts.txt").trim_end().split("\n\n") {
        let (width, wanted) = paragraph.strip_prefix("; ").unwrap().split_once('\n').unwrap();
        let found = reprint(wanted, &at_width(width.parse().unwrap())).unwrap();
        assert!(found == wanted, "expected\n{wanted}\nbut got\n{found}");
    }
}

#[test]
fn the_host_extends_and_overrides_the_table() {
    let (text, mut options) = ("(when (ready? x) (launch x) (land x))", at_width(24));
    let body = "(when (ready? x)\n  (launch x)\n  (land x))";
    assert_eq!(reprint(text, &options).unwrap(), body);
    for (operands, wanted) in [
        (None, "(when (ready? x)\n      (launch x)\n      (land x))"),
        (Some(0), "(when\n  (ready? x)\n  (launch x)\n  (land x))"),
        (Some(1), body),
        (Some(2), "(when (ready? x)\n    (launch x)\n  (land x))"),
        (Some(u32::MAX), "(when (ready? x)\n    (launch x)\n    (land x))"),
    ] {
        options.set_indent("when", operands).unwrap().set_indent("upon", operands).unwrap();
        assert_eq!(reprint(text, &options).unwrap(), wanted);
        let renamed = reprint(&text.replace("when", "upon"), &options).unwrap();
        assert_eq!(renamed, wanted.replace("when", "upon"));
    }
}

#[test]
fn print_limits_apply() {
    let mut options = at_width(20);
    options.set_print_depth(Some(2)).set_print_length(Some(3));
    for (text, wanted) in [
        ("((1 2 3 4) (5 (6)) (7 8) (9))", "((1 2 3 ...)\n (5 ...)\n (7 8) ...)"),
        (
            "#2A((1 2 3 4) (50 6 7 8) (9 0 1 2) (3 4 5 6))",
            "#2A(( 1 2 3 ...)\n    (50 6 7 ...)\n    ( 9 0 1 ...)\n    ...)",
        ),
    ] {
        assert_eq!(reprint(text, &options).unwrap(), wanted);
    }
}

#[test]
fn a_long_string_is_cut_inside_its_quotes() {
    let mut options = options(|o| o.set_print_string_length(Some(3)));
    check_table(
        &options,
        r#"("abc" "λ\n日本" symbol #("abcd")) => ("abc" "λ\n日..." symbol #("abc..."))"#,
    );
    check_table(&options, r#"(#1="abcd" #1#) => (#1="abc..." #1#)"#);
    check_table(options.set_display(true), r#""abcd" => abc..."#);
    options.set_display(false).set_strict(true);
    assert_eq!(reprint(r#""abc""#, &options).unwrap(), r#""abc""#);
    assert_eq!(kind_of(reprint(r#""abcd""#, &options)), ErrorKind::Unwritable);
}

#[test]
fn a_start_column_moves_the_whole_layout() {
    for mut rng in seeds(500) {
        let (code, width, column) = (random_code(&mut rng, 5), rng.usize(30..80), rng.usize(..400));
        let moved = reprint(&code, at_width(width + column).set_start_column(column)).unwrap();
        let indent = format!("\n{}", " ".repeat(column));
        assert_eq!(moved, reprint(&code, &at_width(width)).unwrap().replace('\n', &indent));
    }
    let past_the_width = reprint("(f (a) (b))", at_width(5).set_start_column(9)).unwrap();
    check_shape(&past_the_width, 9, &Options::new());
}

#[test]
fn an_abbreviation_is_used_where_it_was_meant() {
    let table = "
        (a . ,b) (a b . ,(c)) (a . #,b) (a . ,,b) (a quote b) (a unquote-splicing b) (a unquote b c)
        (a unquote @b) ((a . #1=(unquote b)) #1#) (define-syntax unquote (f))
        (export unquote unquote-splicing) (quasiquote unquote) (memq x '(quote quasiquote))
        (eq? x 'quasiquote) ''a (case 'a ((quote b) 'c) ((d unquote e) 1) (,(f) 2) (else 'g))
        (case ('a b)) (syntax-rules (quote else) ((_ 'a . ,b) 'c)) (syntax-rules ::: (syntax =>))
        (syntax-case #'x (unquote y) (_ #'z))";
    let mut options = at_width(1000);
    options.set_dialect(Dialect::Guile).set_switch(ssexp::Switch::Labels, true);
    let text = format!("({})", table.split_whitespace().collect::<Vec<_>>().join(" "));
    assert_eq!(reprint(&text, &options).unwrap(), text);
    assert_eq!(
        reprint("(a b . ,c)", options.set_print_length(Some(3))).unwrap(),
        "(a b unquote ...)"
    );
}

#[test]
fn a_key_keeps_its_value_if_they_fit() {
    for mut rng in seeds(500) {
        let key = rng.choice(["#:key", ":key", "key:"]).unwrap();
        let head = rng.choice(["(", "#(", "(f ", "(define x ", "(a-long-operator 1 "]).unwrap();
        let pairs = (0..rng.u8(1..9))
            .map(|_| format!("{key} (v {})", random_code(&mut rng, 1).replace("#:key", "k")));
        let text = format!("{head}{})", pairs.collect::<Vec<_>>().join(" "));
        let pretty = reprint(&text, &at_width(rng.usize(40..80))).unwrap();
        assert!(pretty.lines().all(|line| !line.ends_with(key)), "{pretty}");
    }
}

#[test]
fn a_foreign_object_is_not_broken() {
    let mut store = Store::new();
    let pieces = ["#<node ", " next: ", ">"].map(|piece| store.new_string(piece).unwrap());
    let node = store.new_foreign(0, pieces, false).unwrap();
    let items = datum(&mut store, "(1 2 3)");
    store.foreign_set(node, 0, items).unwrap();
    store.foreign_set(node, 1, node).unwrap();
    let list = store.new_list([node, items], Node::NIL).unwrap();
    let text = ssexp::format(&store, list, &at_width(12)).unwrap();
    assert_eq!(text, "(#1=#<node #2=(1 2 3) next: #1#>\n #2#)");
}

/// Code that meets every rule of layout, and whose atoms with their prefixes are 9 wide at most.
fn random_code(rng: &mut Rng, depth: u32) -> String {
    let pick = |rng: &mut Rng, words: &'static str| {
        rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
    };
    if depth == 0 || rng.u8(..5) < 2 {
        return pick(rng, "x x 12 λλλ longest \"a\" #:key => ... () 'q").to_owned();
    }
    if rng.u8(..20) == 0 {
        let rows =
            (0..rng.u8(1..4)).map(|_| format!("({} {})", random_code(rng, depth - 1), rng.u16(..)));
        return format!("#2A({})", rows.collect::<String>());
    }
    let opening = pick(rng, "( (( #( '( (f (if (cond (else (define (let (do (begin (longest");
    let count = if rng.u8(..8) == 0 { 12 } else { 4 };
    let items: Vec<_> = (0..rng.u8(1..count)).map(|_| random_code(rng, depth - 1)).collect();
    let closing = if opening == "((" {
        "))"
    } else if opening != "#(" && rng.u8(..10) == 0 {
        " . z)"
    } else {
        ")"
    };
    format!("{opening} {}{closing}", items.join(" "))
}

/// Checks that a layout reads back, and is the one line but for the white space between items.
fn checked_layout(store: &Store, node: Node, width: usize) -> String {
    let text = ssexp::format(store, node, &at_width(width)).unwrap();
    let line = ssexp::format(store, node, &options(|o| o.set_abbreviations(true))).unwrap();
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(words.replace("( ", "("), line);
    assert!(text == line || line.width() > width);
    check_shape(&text, 0, &Options::new());
    assert!(text.lines().all(|line| !line.is_empty() && !line.ends_with(' ')), "{text}");
    let mut again = Store::new();
    let read = datum(&mut again, &text);
    assert!(store.same_graph(node, &again, read).unwrap(), "{text}");
    text
}

#[test]
fn any_graph_changes_only_in_white_space() {
    for mut rng in seeds(1500) {
        let mut store = Store::new();
        let node = Graph::random(&mut rng, 60, Kinds::All).build(&mut store);
        for width in [0, 1, rng.usize(2..100), usize::MAX] {
            checked_layout(&store, node, width);
        }
    }
}

/// A print limit has the printer look at each datum, where it would otherwise take its quick route.
#[test]
fn a_limit_that_cuts_nothing_changes_no_layout() {
    for mut rng in seeds(1000) {
        let (mut store, size) = (Store::new(), rng.usize(1..60));
        let graph = Graph::random(&mut rng, size, Kinds::All).build(&mut store);
        let code = datum(&mut store, &random_code(&mut rng, 5));
        for node in [graph, code] {
            let mut options = at_width(rng.usize(10..80));
            let quickly = ssexp::format(&store, node, &options).unwrap();
            options.set_print_length(Some(u64::MAX));
            assert_eq!(ssexp::format(&store, node, &options).unwrap(), quickly);
        }
    }
}

#[test]
fn text_that_does_not_read_back_also_changes_only_in_white_space() {
    let visible = |text: String| text.replace([' ', '\n'], "");
    for mut rng in seeds(1500) {
        let (mut store, size) = (Store::new(), rng.usize(1..40));
        let node = Graph::random(&mut rng, size, Kinds::All).build(&mut store);
        let mut options = options(|o| o.set_abbreviations(true).set_display(rng.bool()));
        options.set_print_length(rng.bool().then(|| rng.u64(..4)));
        options.set_print_depth(rng.bool().then(|| rng.u64(..4)));
        let line = ssexp::format(&store, node, &options).unwrap();
        options.set_pretty_width(Some(rng.usize(..30)));
        assert_eq!(visible(ssexp::format(&store, node, &options).unwrap()), visible(line));
    }
}

#[test]
fn a_letter_beyond_ascii_takes_one_column() {
    for mut rng in seeds(300) {
        let (code, options) =
            (random_code(&mut rng, 5).replace('z', "j"), at_width(rng.usize(10..80)));
        let [plain, accented] = ["z", "ž"]
            .map(|z| reprint(&format!("({z}{z} {code} \"{z}\" ({z} {code}))"), &options).unwrap());
        assert_eq!(accented.replace('ž', "z"), plain);
    }
}

#[test]
fn an_empty_string_that_is_displayed_keeps_its_place() {
    let mut options = at_width(10);
    options.set_display(true);
    assert_eq!(
        reprint(r#"#("" aaaa "" bbb cccccc "")"#, &options).unwrap(),
        "#( aaaa \n  bbb\n  cccccc )"
    );
}

#[test]
fn code_fits_if_its_depth_leaves_room() {
    for mut rng in seeds(1500) {
        let mut store = Store::new();
        let node = datum(&mut store, &random_code(&mut rng, 7));
        checked_layout(&store, node, rng.usize(..60));
        let width = rng.usize(60..90);
        let text = checked_layout(&store, node, width);
        assert!(text.lines().all(|line| line.width() <= width), "at {width}:\n{text}");
    }
}

#[test]
fn output_is_linear_and_the_stack_stays_small() {
    const COUNT: usize = 1_000_000;
    let check = || {
        let nested = |opening: &str| opening.repeat(COUNT) + "x" + &")".repeat(COUNT);
        let long = |item: &str| format!("({})", item.repeat(COUNT));
        for text in [nested("("), nested("(f a "), nested("(let #:k "), long("a "), long("(a)")] {
            let mut store = Store::new();
            let node = datum(&mut store, &text);
            for width in [1, 80, COUNT, usize::MAX] {
                let pretty = ssexp::format(&store, node, &at_width(width)).unwrap();
                assert!(pretty.len() < 4 * text.len(), "{}... at {width}", &text[..9]);
                assert!(
                    text.ends_with(")))") || pretty.lines().all(|line| line.len() <= width.max(5))
                );
                let ink = |text: &str| text.bytes().filter(u8::is_ascii_graphic).count();
                assert_eq!(ink(&pretty), ink(&text));
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
