//! Labels in more than one script. How they are typeset is tested in ff3d-scene.

use crate::support::Sandbox;

#[test]
fn a_combining_accent_draws_what_the_single_letter_does() {
    let [combined, single] = ["E\u{301}", "É"]
        .map(|text| Sandbox::with(&format!(r#"void main() {{ label("{text}", 10.0); }}"#)).draw("-O0").triangles);
    assert!(!single.is_empty() && combined == single);
}

#[test]
fn characters_that_the_font_lacks_get_one_note() {
    let sandbox = Sandbox::with(r#"void main() { repeat 3 { label("日é", 1.0); label("本\tא", 1.0); } }"#);
    let said = sandbox.ff3dc("run main.ff3d -O0").assert_status(0).stderr;
    assert_eq!(said.matches("the font lacks '日' (U+65E5), '本' (U+672C);").count(), 1, "{said}");
}
