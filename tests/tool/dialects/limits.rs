//! Long chains are not nesting, deep nesting is an error, and a scroll's numbers have a limit.

use super::sandbox_with;

const TERMS: usize = 50_000;
const ARMS: usize = 5000;

#[track_caller]
fn assert_prints(name: &str, source: &str, printed: &str) {
    assert_eq!(sandbox_with(name, source).ff3dc(&format!("run {name} -O0")).assert_status(0).stdout, printed);
}

#[track_caller]
fn assert_refused(name: &str, source: &str, words: &str) {
    let output = sandbox_with(name, source).ff3dc(&format!("check {name} --message-format short"));
    assert_eq!(output.assert_status(1).assert_says(words).stderr.lines().count(), 1);
}

#[test]
fn a_sum_of_50000_terms_runs() {
    assert_prints("a.sfpl", &format!("print(0{});", " + 2".repeat(TERMS)), "100000\n");
    assert_prints("a.3cad", &format!("print(0{} + 0.5);", " + 2".repeat(TERMS)), "100000.5\n");
    assert_prints("a.scroll", &format!("0.0{}", " + 0.1".repeat(TERMS)), "5000.0\n");
}

#[test]
fn sfpl_s_other_chains_are_flat_too() {
    // Each `< 1` turns 0 into 1 and 1 into 0.
    assert_prints("a.sfpl", &format!("print(0{});", " < 1".repeat(TERMS + 1)), "1\n");
    assert_prints("a.sfpl", &format!("int: x; print({}7);", "x = ".repeat(TERMS)), "7\n");
    assert_prints("a.sfpl", &format!("print(({}7));", "1, ".repeat(TERMS)), "7\n");
}

#[test]
fn thousands_of_arms_run() {
    let arms = |arm: fn(usize) -> String| (1..=ARMS).map(arm).collect::<Vec<_>>().join("\nelse ");
    assert_prints("a.sfpl", &format!("int: x = 4999; {}", arms(|n| format!("if (x == {n}) print({n});"))), "4999\n");
    let chain = arms(|n| format!("if x == {n} | print({n});"));
    assert_prints("a.3cad", &format!("x <- 4999; {chain}{}", " end".repeat(ARMS)), "4999\n");
}

#[test]
fn nesting_stops_at_256() {
    let nest = |depth: usize, open: &str, inside: &str, close: &str| open.repeat(depth) + inside + &close.repeat(depth);
    assert_prints("a.sfpl", &nest(255, "if (1) {", "print(1);", "}"), "1\n");
    assert_prints("a.3cad", &nest(255, "if 1 < 2 | ", "print(1);", " end"), "1\n");
    assert_prints("a.scroll", &nest(256, "(", "1", ")"), "1\n");
    let too_deep = [
        ("a.sfpl", nest(9000, "{", "", "}")),
        ("a.sfpl", nest(9000, "while (0) ", "break;", "")),
        ("a.sfpl", nest(9000, "print(", "1", ")")),
        ("a.sfpl", nest(9000, "-", "1;", "")),
        ("a.3cad", nest(9000, "while 1 < 0 | ", "", " end")),
        ("a.3cad", nest(9000, "duplicate(", "cube(1)", ")")),
        ("a.3cad", nest(9000, "-", "1;", "")),
        ("a.scroll", nest(257, "int(", "1", ")")),
    ];
    for (name, source) in too_deep {
        assert_refused(name, &source, "more than 256 levels deep");
    }
}

#[test]
fn a_scroll_s_numbers_end_at_a_million_digits() {
    let largest = "9".repeat(1_000_000);
    assert_prints("a.scroll", &format!("x := {largest}\nx - (x - 1)"), "\n1\n");
    assert_refused(
        "a.scroll",
        &format!("{largest} + 1"),
        "1:1000002: error[E0007]: this number has more than a million",
    );
    assert_refused("a.scroll", &format!("1{largest}"), "1:1: error[E0007]");
    // 1.1 to the power 2^20 is the first of these with a million digits.
    assert_refused("a.scroll", &format!("x := 1.1\n{}", "x := x * x\n".repeat(99)), "a.scroll:21:8: error[E0007]");
    // One half to the power 2^20 has a short denominator, but 2^20 decimal places.
    assert_refused("a.scroll", &format!("x := 0.5\n{}x", "x := x * x\n".repeat(20)), "a.scroll:22:1: error[E0007]");
}

#[test]
fn a_scroll_cannot_keep_the_compiler_busy() {
    let source = format!("x := 9999999\n{}{}", "x := x * x\n".repeat(17), "y := x / 3 / x\n".repeat(100_000));
    assert_refused("a.scroll", &source, "take too long");
}
