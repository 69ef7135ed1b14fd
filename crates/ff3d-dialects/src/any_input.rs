//! Whatever the input, the tree holds all of it, and checking ends with a program or an error.

use ff3d_source::{MessageFormat, Sources, has_errors, render};
use ff3d_syntax::Mode;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{Language, cad, scroll, sfpl};

const SFPL: &str = "function int boolean color point string void if else while for break continue return true line \
    wall door print f x y ( ) { } ; : , @ = == < + - * / && ! % 1 2.5 3x #red #12 # \"a\" \" /* */ // “ – é int:x; \
    int:y=1; f(x); if(x) function~void~f(int:x){ x=y=2; wall(0@0,1@1,#red); While elif";
const CAD: &str = "if else while for end | <- -> = == ! ≤ < ( ) { } ; , . + - * / % 1 2.5 3x x y sphere scale print \
    display \" /* */ // # “ – → é x<-1; y<-cube(2); y->scale(x); if~x<2| else~if~x>2| for~x<3|x<-x+1;| x<-x*0.5;";
const SCROLL: &str =
    "int float x y X := = ( ) + - * / 0 1 07 2.5 1. .5 0.0 1e3 ; , # \" “ – é x:=1\n y:=2.5\n int( \n \n";

/// Pieces are separated by spaces, and `~` is a space inside one.
fn soup(pieces: &'static str) -> impl Strategy<Value = String> {
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\n", "\r\n", "\n    "]).collect();
    let piece = (prop::sample::select(pieces), prop::sample::select(vec!["", " "]));
    let join = |pieces: Vec<(&str, &str)>| pieces.iter().map(|(text, gap)| text.replace('~', " ") + gap).collect();
    prop_oneof![1 => any::<String>(), 9 => prop::collection::vec(piece, 0..40).prop_map(join)]
}

fn assert_checks(language: Language, text: &str) {
    let checked = language.check_text(text, Mode::Extended);
    assert_eq!(checked.program.is_none(), has_errors(&checked.diagnostics));
    for diagnostic in &checked.diagnostics {
        assert!(text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
    }
    assert!(language.highlights(text, Mode::Extended).iter().all(|(span, _)| text.get(span.range()).is_some()));
    render(&Sources::new("f", text), &checked.diagnostics, MessageFormat::Human { color: false });
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn sfpl_takes_any_input(text in soup(SFPL)) {
        prop_assert_eq!(&sfpl::parse(&text).root().to_string(), &text);
        assert_checks(Language::Sfpl, &text);
    }

    #[test]
    fn cad_takes_any_input(text in soup(CAD)) {
        prop_assert_eq!(&cad::parse(&text).root().to_string(), &text);
        assert_checks(Language::Cad, &text);
    }

    #[test]
    fn a_scroll_takes_any_input(text in soup(SCROLL)) {
        prop_assert_eq!(&scroll::parse(&text).root().to_string(), &text);
        assert_checks(Language::Scroll, &text);
    }
}
