//! One mistake gives one error, warnings are exact, and no mistake upsets the checker.

use ff3d_sema::analyse_text as analyse;
use ff3d_source::{Code, MessageFormat, Sources, render};
use ff3d_syntax::machinery::Kind;
use ff3d_syntax::{Mode, tokens};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

const SAMPLE: &str = include_str!("sample.ff3d");

#[test]
fn leaving_out_any_one_sign_gives_one_error() {
    assert_eq!(analyse(SAMPLE, Mode::Extended).diagnostics, []);
    let signs = SAMPLE.char_indices().filter(|(_, character)| "(){}[];,\"=<".contains(*character));
    for (at, sign) in signs {
        let text = format!("{} {}", &SAMPLE[..at], &SAMPLE[at + 1..]);
        let errors = analyse(&text, Mode::Extended).diagnostics;
        assert_eq!(errors.len(), 1, "without the {sign} in:\n{text}\n{errors:#?}");
    }
}

#[test]
fn warnings_mark_exactly_the_code_that_does_nothing() {
    use Code::{EndlessLoop, LoopNeverRepeats, UnreachableCode, UnusedVariable};
    let cases: [(&str, &[(Code, &str)]); 9] = [
        (
            "int a; int b = 1; b = 2; int c; c++;",
            &[(UnusedVariable, "a"), (UnusedVariable, "b"), (UnusedVariable, "c")],
        ),
        ("int a; { int a; print(a); }", &[(UnusedVariable, "a")]),
        ("int[] a = [1]; a[0] = 2; for (int i = 0; i < 2; i++) {}", &[]),
        ("return; home(); pop();", &[(UnreachableCode, "home(); pop();")]),
        ("repeat 2 { continue; home(); } pop();", &[(UnreachableCode, "home();")]),
        ("if (getPen()) { return; } else { return; } home();", &[(UnreachableCode, "home();")]),
        ("if (getPen()) { return; } home();", &[]),
        (
            "for (;;) { repeat 2 { break; } } home();",
            &[
                (EndlessLoop, "for (;;) { repeat 2 { break; } }"),
                (LoopNeverRepeats, "break;"),
                (UnreachableCode, "home();"),
            ],
        ),
        (
            "while (true) { if (random() < 0.5) { break; } } while (true) {} return;",
            &[(EndlessLoop, "while (true) {}")],
        ),
    ];
    for (body, expected) in cases {
        let text = format!("void main() {{ {body} }}");
        let analysis = analyse(&text, Mode::Extended);
        let found: Vec<_> = analysis.diagnostics.iter().map(|found| (found.code, &text[found.span.range()])).collect();
        assert_eq!((&found[..], analysis.program.is_some()), (expected, true), "{body}");
    }
}

/// The sample with a few of its tokens replaced.
fn damaged_sample() -> impl Strategy<Value = String> {
    const PIECES: &str = "|||(|)|{|}|[|]|;|,|.|:|?|=|++|-|\"|\"é\"|#ff8800|°|1|2,5|1cm|x|left|red|void|int|vec3|def|do|for|in|\
                          range|repeat|else|import|static|to|print|forward|main|\n|\n    |a.append(|f\"";
    let edits =
        prop::collection::vec((any::<Index>(), select(PIECES.split('|').collect::<Vec<_>>()), any::<bool>()), 1..12);
    edits.prop_map(|edits| {
        let all = tokens(ff3d_source::FileId::MAIN, SAMPLE, Mode::Extended);
        let mut parts: Vec<_> = all.iter().map(|token| SAMPLE[token.span.range()].to_owned()).collect();
        for (place, piece, is_spaced) in edits {
            let at = place.index(parts.len());
            parts[at] = if is_spaced || all[at].kind.is_trivia() { format!(" {piece} ") } else { piece.into() };
        }
        parts.concat()
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_damage_gives_errors_that_can_be_shown_and_fixes_that_can_be_made(text in damaged_sample()) {
        for mode in [Mode::Extended, Mode::Strict] {
            let analysis = analyse(&text, mode);
            prop_assert_eq!(&analysis.parsed.root().to_string(), &text);
            prop_assert_eq!(analysis.program.is_none(), ff3d_source::has_errors(&analysis.diagnostics));
            for fix in analysis.diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_ref()) {
                prop_assert!(text.get(fix.span.range()).is_some(), "{:?}", fix);
            }
            if mode == Mode::Extended {
                render(&Sources::new("f", text.as_str()), &analysis.diagnostics, MessageFormat::Human { color: false });
            }
        }
    }
}
