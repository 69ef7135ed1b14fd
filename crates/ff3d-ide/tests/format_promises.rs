//! The formatter's promises, on generated programs with comments and line breaks between any two tokens.

use ff3d_ide::format;
use ff3d_syntax::{Mode, SyntaxKind, parse};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Fills each `@` of a pattern with the next part.
fn fill(pattern: &str, parts: &[String]) -> String {
    parts.iter().fold(pattern.to_owned(), |text, part| text.replacen('@', part, 1))
}

/// Tokens are separated by single spaces, and none holds a space.
fn expression() -> impl Strategy<Value = String> {
    const ATOMS: &[&str] = &["1", "2.5", "x", "true", "\"é//\"", "aRatherLongName", "f ( )", "[ ]", "1000000000"];
    const SHAPES: &[&str] = &[
        "@ + @",
        "@ - @ * @",
        "@ && @ || @",
        "@ <= @",
        "- @",
        "! @",
        "( @ )",
        "( @ , @ , @ )",
        "[ @ , @ , @ ]",
        "f ( @ )",
        "someFunction ( @ , @ , @ )",
        "@ [ @ ]",
        "@ . x",
        "@ . someField",
        "@ ? @ : @",
        "@ ? @ : x ? @ : 1",
        "parts . spur ( @ , @ )",
    ];
    let atom = select(ATOMS).prop_map(String::from);
    atom.prop_recursive(4, 40, 3, |inner| {
        (select(SHAPES), [inner.clone(), inner.clone(), inner]).prop_map(|(shape, parts)| fill(shape, &parts))
    })
}

fn statements() -> impl Strategy<Value = String> {
    const SIMPLE: &[&str] = &[
        "x = @ ;",
        "x [ @ ] += @ ;",
        "x ++ ;",
        "f ( @ , @ ) ;",
        "return @ ;",
        "return ;",
        "break ;",
        "",
        "const vec3 < int > [ ] v = @ ;",
        "shape s ;",
        "Ball b = @ ;",
        "parts . Tooth [ ] teeth = @ ;",
    ];
    const COMPOUND: &[&str] = &[
        "if ( @ ) { @ }",
        "if ( @ ) { @ } else { @ }",
        "if ( @ ) { @ } else if ( x ) { @ } elseif ( x ) { }",
        "while ( @ ) { @ } @",
        "repeat @ { @ } @",
        "for ( int i = 0 ; @ ; i -- ) { @ } @",
        "for ( ; ; ) { x = @ ; @ @ }",
        "for ( parts . Tooth t in @ ) { @ } @",
        "f ( @ ) ; { @ } @",
    ];
    let simple = (select(SIMPLE), [expression(), expression()]).prop_map(|(shape, parts)| fill(shape, &parts));
    simple.prop_recursive(3, 8, 2, |inner| {
        (select(COMPOUND), expression(), inner.clone(), inner)
            .prop_map(|(shape, test, first, second)| fill(shape, &[test, first, second]))
    })
}

fn program(gap: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    const FILE: &str = "import \"a.ff3d\" ; import \"b.ff3d\" as parts ; struct Ball { float r ; parts . Tooth [ ] t ; } ; struct None { } \
         param int p = 1 from 0 to 2 ; int g = @ ; void f ( int a , float [ ] b , Ball h ( int , Ball c ) ) { @ } int main ( ) { @ }";
    let gaps = prop::collection::vec(gap, 1..60);
    (expression(), statements(), statements(), gaps).prop_map(|(value, first, second, gaps)| {
        let text = fill(FILE, &[value, first, second]);
        let tokens = text.split_whitespace().chain([""]);
        tokens.zip(gaps.iter().cycle()).map(|(token, gap)| format!("{gap}{token}")).collect()
    })
}

fn spaces() -> impl Strategy<Value = String> {
    select(&[" ", " ", " ", " ", "\t ", "\n", "\n\n\n   "][..]).prop_map(String::from)
}

fn spaces_and_comments() -> impl Strategy<Value = String> {
    const PARTS: &[&str] = &[
        " /* a */",
        " /* a block comment of some length */",
        " // b  \n",
        " /* c\n     d\n\n  */",
        "\n",
        "\n\n",
        "\n  ",
    ];
    let comments = prop::collection::vec(select(PARTS), 1..5).prop_map(|parts| parts.concat());
    prop_oneof![8 => spaces(), 1 => comments]
}

/// The shape of the tree, with every token, and with the words of every comment in their place.
fn outline(text: &str) -> Vec<(SyntaxKind, usize, String)> {
    let parsed = parse(ff3d_source::FileId::MAIN, text, Mode::Extended);
    assert_eq!(parsed.diagnostics, [], "{text}");
    let elements = parsed.root().descendants_with_tokens().filter(|element| element.kind() != SyntaxKind::Whitespace);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    elements
        .map(|element| {
            (
                element.kind(),
                element.ancestors().count(),
                element.as_token().map_or(String::new(), |token| words(token.text())),
            )
        })
        .collect()
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn meaning_and_comments_stay_and_a_second_run_changes_nothing(text in program(spaces_and_comments())) {
        let once = format(&text).unwrap();
        prop_assert_eq!(outline(&once), outline(&text));
        let twice = format(&once).unwrap();
        prop_assert!(twice == once, "once:\n{}\ntwice:\n{}", once, twice);
        prop_assert!(!once.contains("\n\n\n") && !once.contains(" \n") && once.ends_with('\n'), "{}", once);
    }

    #[test]
    fn line_ends_stay(text in program(spaces_and_comments()), end in select(&["\r\n", "\r"][..])) {
        let text = text + "\n";
        prop_assert_eq!(format(&text.replace('\n', end)).unwrap(), format(&text).unwrap().replace('\n', end));
    }

    #[test]
    fn lines_fit_and_only_blank_lines_depend_on_the_old_layout(text in program(spaces())) {
        let tidy = format(&text).unwrap();
        prop_assert!(tidy.lines().all(|line| line.chars().count() <= 100), "{}", tidy);
        let from_one_line = format(&text.replace('\n', " ")).unwrap();
        prop_assert_eq!(tidy.replace("\n\n", "\n"), from_one_line.replace("\n\n", "\n"));
    }
}
