//! What an error says, where it points, and what it leaves behind.

use ssexp::{Dialect, ErrorKind, Limit, Next, Options, Position, Store};

use crate::Session;
use crate::support::text::{damaged_text, pushed_transcript, random_datum, transcript};
use crate::support::{check_table, datum, error_of, kind_of, options, reprint, seeds, show};

#[test]
fn messages_name_the_fault_and_its_place() {
    check_table(
        &Options::new(),
        r#"
        (a (b c)        => 1:1: the input ends before the ) that would close this list
        (a #(b          => 1:4: the input ends before the ) that would close this vector
        #u8(1           => 1:1: the input ends before the ) that would close this bytevector
        (a "b           => 1:4: the input ends inside this string
        (a |b           => 1:4: the input ends inside this symbol in bars
        (a #| b         => 1:4: the input ends inside this comment, which needs a |#
        (a .            => 1:1: the input ends before the ) that would close this list
        (a #u           => 1:1: the input ends before the ) that would close this list
        (a [#\spa       => 1:4: the input ends before the ] that would close this list
        (a '#12         => 1:1: the input ends before the ) that would close this list
        #(a .           => 1:1: the input ends before the ) that would close this vector
        (1/0            => 1:1: the input ends before the ) that would close this list
        #2A:fixn8b((-   => 1:12: the input ends before the ) that would close this row of an array
        (a #9#          => 1:4: #9# comes before any #9= in this datum
        (a "\q"         => 1:5: unknown escape \q
        (a '            => 1:4: the input ends before the datum that must follow this '
        #1=             => 1:1: the input ends before the datum that must follow this label
        #;              => 1:1: the input ends before the datum that must follow this #;
        #&              => 1:1: the input ends before the datum that must follow this #&
        )               => 1:1: this ) closes nothing
        (a]             => 1:3: ] cannot close the list at line 1, column 1, which needs )
        (a [b c)        => 1:8: ) cannot close the list at line 1, column 4, which needs ]
        (a ')           => 1:5: a datum is missing between the ' and this )
        (a #;)          => 1:6: a datum is missing between the #; and this )
        (#1=)           => 1:5: a datum is missing between the label and this )
        ( . a)          => 1:3: a datum must come before the dot; it needs the dialect guile, or the switch leading-dots
        (a . )          => 1:6: a datum is missing between the dot and this )
        (a . b c)       => 1:8: only one datum may follow the dot
        (a . b (c))     => 1:8: only one datum may follow the dot
        (a . b . c)     => 1:8: a list may have only one dot; it needs the dialect racket, or the switch infix-dots
        (a . . b)       => 1:6: a list may have only one dot
        #(a . b)        => 1:5: a dot may stand only in a list
        (a '. b)        => 1:5: a dot may stand only in a list
        .               => 1:1: a dot may stand only in a list
        a b             => 1:3: there is more text after the datum
        a)              => 1:2: there is more text after the datum
        ; nothing       => 1:10: the text holds no datum
        (a #3#)         => 1:4: #3# comes before any #3= in this datum
        (#1# #1=a)      => 1:2: #1# comes before any #1= in this datum
        (#1=a #01=b)    => 1:7: the label #1= is defined twice
        #1=#2=#1=x      => 1:7: the label #1= is defined twice
        #1=#1#          => 1:4: #1# cannot be the datum that #1= labels
        #1=#2=#1#       => 1:7: #1# cannot be the datum that #1= labels
        #1=#;#1# a      => 1:6: #1# is used before it is known what #1= labels
        #1=(#;#2=#1#)   => 1:1: a comment in this empty list labels a reference to the list
        (λ #\nosuch)    => 1:4: unknown character name #\nosuch
        "a\qb"          => 1:3: unknown escape \q
        (1/0)           => 1:2: division by zero in the number 1/0
        #<procedure>    => 1:1: #<procedure> starts an object that cannot be read back
        #u8(1 256)      => 1:7: a bytevector holds exact integers from 0 to 255, not 256
        #u8(1 a)        => 1:7: a bytevector holds exact integers from 0 to 255, not a
        #u8(1 . 2)      => 1:7: a dot may stand only in a list
        "#,
    );
}

#[test]
fn a_position_counts_bytes_lines_and_characters() {
    let error = error_of(reprint("(a\r\n b\r c\n λ水 #9#)", &Options::new()));
    assert_eq!(error.position(), Some(Position { offset: 17, line: 4, column: 5 }));
    assert_eq!(error.excerpt(), Some((" λ水 #9#)", 4)));
}

/// Every proper prefix of `text` is incomplete, whether it comes whole or a byte at a time.
#[track_caller]
fn check_cuts(text: &str, options: &Options) {
    for prefix in (1..text.len()).map(|cut| &text.as_bytes()[..cut]) {
        let shown = prefix.escape_ascii();
        let error = error_of(ssexp::parse(&mut Store::new(), prefix, options));
        assert_eq!(error.kind(), ErrorKind::Incomplete, "{shown}: {error}");
        let whole = transcript(prefix, options);
        assert_eq!(whole.len(), 1, "{shown}: {whole:?}");
        assert_eq!(pushed_transcript(prefix.chunks(1), options), whole, "{shown}");
    }
}

#[test]
fn a_list_that_is_cut_anywhere_is_incomplete() {
    const FORMS: &str = r#"a λ水😀 ... ->x +.a 1+ 1/05 -1.5e+10 +inf.0-nan.0i 1@-2 #e#x-1F/02 1#.#
        1.5|53 #x1.8 #t #true #false #nil #!eof #!optional #\space #\x3bb #\xd8000 #\λ #\( #\u03bb
        #\101 "λ\n\x41;" "\u03bb" |λ\x41;| a|b|c a\x20;b a\(b #{a}# #:key #:#{a}# key: ##car #%car
        #2%car #&a 'a ,@a #,@a #12=(#12#) #;(a)b #|λ|#a #!fold-case() #!r6rs() #!a!#b [a] {a} #(...)
        #u8(256/2) #vu8(#xff) #vfx(-1) #${01ff} #*101 #f64(-1.5e3) #3(a) #2vu8(1) #2u8((1))
        #2:1:1((a)) #2A1*1:fixz8b((-1)) #1*1:bool((#false)) #0A:flor32b(1) #0A"a" #1A:char(#\tab)"#;
    let with_blanks = ["#<<E\na\nE\n", ";λ\u{2028}\na", "a\u{3000}b", "#0A:fixz8b -1", "(a . .b)"];
    for dialect in Dialect::all() {
        let options = options(|o| o.set_dialect(dialect));
        let texts = FORMS.split_whitespace().chain(with_blanks).flat_map(|form| {
            ["(_)", "(a . _)", "#(a _)", "('_)", "#2A((_))"].map(|around| around.replace('_', form))
        });
        let is_valid = |text: &String| ssexp::parse(&mut Store::new(), text, &options).is_ok();
        let valid: Vec<_> = texts.filter(is_valid).collect();
        assert!(valid.len() > 80, "{dialect:?} reads only {}", valid.len());
        valid.iter().for_each(|text| check_cuts(text, &options));
    }
    for mut rng in seeds(100) {
        check_cuts(&format!("({})", random_datum(&mut rng, true)), &Options::new());
    }
}

#[test]
fn outside_brackets_only_an_unfinished_token_is_incomplete() {
    let kind = |text| kind_of(reprint(text, &Options::new()));
    for text in ["#", "#1", "#\\", "#u8", "#2A", "#!", "#:", "\"a\\", "|a"] {
        assert_eq!(kind(text), ErrorKind::Incomplete, "{text}");
    }
    for text in ["1/0", "'1/0", "#\\nosuchname", "(1/0 "] {
        assert_eq!(kind(text), ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn reading_goes_on_just_past_the_offending_token() {
    let mut session = Session::of("(a #9# b) \"x\\qy\" #\\nosuch c #1=(d #1=e) #1=(f . #1#)");
    let mut outcomes = Vec::new();
    loop {
        outcomes.push(match session.read() {
            Ok(Next::Item(node)) => show(&session.store, node),
            Ok(_) => break,
            Err(error) => format!("!{}", error.position().unwrap().column),
        });
    }
    assert_eq!(outcomes.join(" "), "!4 b !9 !13 !18 c !35 e !39 #1=(f . #1#)");
}

#[test]
fn a_failed_read_gives_back_its_memory_and_loses_nothing() {
    let modes = [Options::new(), options(|o| o.set_spans(true).set_frozen(true))];
    let mut failures = 0;
    for mut rng in seeds(1500) {
        let (mut store, options) = (Store::new(), &modes[rng.usize(..2)]);
        let kept = ssexp::parse(&mut store, random_datum(&mut rng, true), options).unwrap();
        let (text, used) = (show(&store, kept), store.memory_used());
        if ssexp::parse(&mut store, damaged_text(&mut rng), options).is_err() {
            failures += 1;
            assert_eq!(store.memory_used(), used);
        }
        // New nodes take the places of those that were dropped, and inherit nothing from them.
        let fresh = datum(&mut store, "(a b Abc #(\"s\") λx)");
        assert_eq!(show(&store, fresh), "(a b Abc #(\"s\") λx)");
        assert!(!store.is_frozen(fresh).unwrap() && store.child_span(fresh, 0).unwrap().is_none());
        assert_eq!(show(&store, kept), text);
    }
    assert!(failures > 500);
}

#[test]
fn the_depth_limit_is_exact() {
    let shallow = options(|o| o.set_limit(Limit::Depth, 3));
    assert_eq!(reprint("(#('a))", &shallow).unwrap(), "(#((quote a)))");
    assert_eq!(kind_of(reprint("(#(('a)))", &shallow)), ErrorKind::Limit);
}
