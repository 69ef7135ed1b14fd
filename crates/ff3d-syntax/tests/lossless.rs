//! Whatever the input, the tree holds all of it.

use ff3d_source::FileId;
use ff3d_syntax::{Mode, parse};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &str = "int float vec3 void const shape param from to if elseif else while repeat for break return main x \
    ( ) { } [ ] ; , . < > = == + - * / ! && ++ += 1 2.5 1e 3x \"a\" \" \\ /* */ // # “ ” – é ' and Repeat";

fn token_soup() -> impl Strategy<Value = String> {
    let pieces: Vec<&str> = PIECES.split(' ').chain([" ", " ", "\n", "\r\n", "\n    "]).collect();
    let piece = (prop::sample::select(pieces), any::<bool>());
    prop::collection::vec(piece.prop_map(|(text, spaced)| text.to_owned() + if spaced { " " } else { "" }), 0..80)
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_tree_reproduces_any_input(text in prop_oneof![any::<String>(), token_soup(), token_soup().prop_map(|body| format!("int main() {{ {body}"))]) {
        for mode in [Mode::Extended, Mode::Strict] {
            let parsed = parse(FileId::MAIN, &text, mode);
            prop_assert_eq!(&parsed.root().to_string(), &text);
            for diagnostic in &parsed.diagnostics {
                prop_assert!(text.get(diagnostic.span.range()).is_some());
            }
        }
    }
}

#[test]
fn a_long_sum_is_a_flat_tree() {
    let parsed = parse(FileId::MAIN, &format!("int x = 1{};", " + 1".repeat(50_000)), Mode::Extended);
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(parsed.root().descendants().map(|node| node.ancestors().count()).max(), Some(4));
}
