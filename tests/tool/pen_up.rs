//! The note for a program that flies but leaves no trail.

use crate::support::Sandbox;

#[test]
fn only_a_flight_that_drew_nothing_gets_the_note() {
    for (body, is_noted) in [
        ("setPen(false); forward(1.0);", true),
        ("setPen(false); moveTo((1.0, 2.0, 3.0));", true),
        ("setPen(false); forward(1.0); setPen(true); forward(1.0);", false),
        ("setPen(false); forward(1.0); sphere(1.0);", false),
        ("setPen(false); print(1);", false),
    ] {
        for level in ["-O0", "-O2"] {
            let output = Sandbox::with(&format!("void main() {{ {body} }}")).ff3dc(&format!("run main.ff3d {level}"));
            assert_eq!(output.assert_status(0).stderr.contains("setPen(true)"), is_noted, "{body} at {level}");
        }
    }
}
