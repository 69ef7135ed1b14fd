//! Each pass, seen in the lowered program. `tests/programs` shows that the results stay right.

use ff3d_hir::builtins::Implementation;
use ff3d_hir::{Check, Expression, ExpressionKind, Function, Inlining, Literal, Node, Root, Statement, StatementKind};
use ff3d_lower::{Effort, Goal, Lowered, Plan, lower};
use ff3d_syntax::Mode;

const FAST: Goal = Goal { is_optimised: true, is_debugged: false };
const PLAIN: Goal = Goal { is_optimised: false, is_debugged: false };
const DEBUGGED: Goal = Goal { is_optimised: true, is_debugged: true };

fn lowered(text: &str, goal: Goal) -> Lowered {
    let analysis = ff3d_sema::analyse_text(text, Mode::Extended);
    lower(analysis.program.unwrap_or_else(|| panic!("{:?}", analysis.diagnostics)), goal)
}

fn named<'a>(lowered: &'a Lowered, name: &str) -> (&'a Function, Plan) {
    let index = lowered.program.functions.iter().position(|function| function.name == name).expect(name);
    (&lowered.program.functions[index], lowered.plans[index])
}

fn names(lowered: &Lowered) -> Vec<&str> {
    lowered.program.functions.iter().map(|function| function.name.as_str()).collect()
}

fn collect<T>(function: &Function, pick: impl Fn(Node) -> Option<T>) -> Vec<T> {
    let mut found = Vec::new();
    Node::walk_all(&function.body, &mut |node| found.extend(pick(node)));
    found
}

/// The symbol of each built-in that `main` calls, or else its name.
fn library_calls(text: &str, goal: Goal) -> Vec<&'static str> {
    collect(named(&lowered(text, goal), "main").0, |node| match node.expression()?.kind {
        ExpressionKind::Builtin(builtin, _) => match builtin.implementation {
            Implementation::Runtime { symbol, .. } => Some(symbol),
            _ => Some(builtin.name),
        },
        _ => None,
    })
}

/// The checks of the indexes in each loop of `main`.
fn checks_in_loops(body: &str) -> Vec<Vec<Check>> {
    let text = format!("int[] g; void shrink() {{ removeLast(g); }} void main() {{ int[] a = array(9, 0); {body} }}");
    let check_of = |node: Node| match (node.assignment().map(|each| &each.place.root), node.expression()) {
        (Some(Root::Element { check, .. }), _) => Some(*check),
        (_, Some(Expression { kind: ExpressionKind::Index(_, _, check), .. })) => Some(*check),
        _ => None,
    };
    collect(named(&lowered(&text, FAST), "main").0, |node| {
        let mut checks = Vec::new();
        node.is_loop().then(|| node.walk(&mut |inner| checks.extend(check_of(inner))))?;
        Some(checks)
    })
}

#[test]
fn functions_that_nothing_reaches_are_left_out() {
    let text =
        "int g = early(); int early() { return 1; } void idle() { idle(); } void used() { } void main() { used(); }";
    assert_eq!(names(&lowered(text, PLAIN)), ["early", "used", "main", "globals"]);
}

#[test]
fn a_run_of_literal_turns_is_one_rotation_for_every_goal() {
    let text = r#"void main() { rotate("left", 10); rotate("right", 5); forward(1.0); rotate("up", 1); roll(2.0); forward(1); }"#;
    for goal in [PLAIN, FAST] {
        assert_eq!(library_calls(text, goal), ["ff3d_turn_toward", "ff3d_forward", "turnBy", "ff3d_forward"]);
    }
    assert_eq!(
        library_calls(text, DEBUGGED),
        ["pause", "ff3d_turn_toward", "ff3d_forward", "pause", "turnBy", "ff3d_forward"]
    );
}

#[test]
fn a_literal_direction_is_not_looked_up_at_run_time() {
    let text = r#"void main() { int n = 1; string way = "up"; rotate("left", n); roll(float(n)); rotate(way, 1); }"#;
    assert_eq!(library_calls(text, PLAIN), ["ff3d_turn_int", "ff3d_turn_float", "float", "rotate"]);
}

#[test]
fn a_string_that_is_joined_to_itself_is_appended_to() {
    let lowered = lowered(r#"void main() { string s; string t; s = s + "a" + t; s = t + s; }"#, PLAIN);
    assert_eq!(collect(named(&lowered, "main").0, |node| Some(node.assignment()?.operator.is_some())), [true, false]);
}

#[test]
fn a_base_case_is_peeled_into_a_gate_that_is_always_inlined() {
    let text =
        "void tree(int n) { if (n == 0) { return; } forward(1.0); tree(n - 1); tree(n - 1); } void main() { tree(9); }";
    let fast = lowered(text, FAST);
    let ((gate, gate_plan), (_, rest_plan)) = (named(&fast, "tree"), named(&fast, "tree.rest"));
    assert_eq!(collect(gate, |node| node.function()).len(), 1);
    assert_eq!((gate_plan.inlining, gate_plan.checks_stack), (Inlining::Always, false));
    assert_eq!((rest_plan.effort, rest_plan.checks_stack), (Effort::InlinesCommands, true));
    let debugged = lowered(text, DEBUGGED);
    assert!(names(&debugged) == ["tree", "main"] && named(&debugged, "tree").1.checks_stack);
}

#[test]
fn a_twig_that_is_drawn_before_the_test_is_part_of_the_gate() {
    let text =
        "void bush(int n) { forward(1); if (n > 0) { roll(9); bush(n - 1); bush(n - 1); } } void main() { bush(9); }";
    let fast = lowered(text, FAST);
    let draws = |node: Node| {
        matches!(node.expression()?.kind, ExpressionKind::Builtin(builtin, _) if builtin.name == "forward")
            .then_some(())
    };
    assert_eq!(["bush", "bush.rest"].map(|name| collect(named(&fast, name).0, draws).len()), [1, 0]);
}

#[test]
fn busy_functions_carry_the_pose_unless_they_are_passed_or_would_only_put_it_down() {
    let text = r#"void step() { forward(1); roll(2); }
        void given() { forward(2); }
        void twice() { step(); step(); }
        void relay() { given(); }
        void call(void f()) { f(); }
        int square(int n) { return n * n; }
        void main() { repeat 100000 { twice(); relay(); call(given); forward(float(square(2))); } }"#;
    let carriers = |goal| {
        let lowered = lowered(text, goal);
        let all = ["step", "given", "twice", "relay", "square", "main"].into_iter();
        all.filter(|name| named(&lowered, name).1.carries_pose).collect::<Vec<_>>()
    };
    assert_eq!(carriers(FAST), ["step", "twice", "main"]);
    assert!(carriers(PLAIN).is_empty() && carriers(DEBUGGED).is_empty());
}

#[test]
fn a_recursion_that_only_calls_itself_is_unrolled_once() {
    let text = "int f(int n) { if (n < 2) { return n; } return f(n - 1) + f(n - 2); } void main() { print(f(30)); }";
    assert_eq!(names(&lowered(text, FAST)), ["f", "main", "f.rest", "f.unrolled"]);
}

#[test]
fn a_counted_loop_gets_a_copy_without_checks() {
    use Check::{Needed, Passed};
    for counted in [
        "for (int i = 1; i < len(a); i++) { a[i] = a[i - 1]; }",
        "for (int i = 8; i >= 0; i -= 2) { a[i] = g[2 * i + 1]; }",
        "int i = 0; while (i <= 4) { a[i] += g[3]; i = i + 1; }",
    ] {
        assert_eq!(checks_in_loops(counted), [[Passed, Passed], [Needed, Needed]], "{counted}");
    }
    let partly = "for (int i = 0; i < 3; i++) { a[i] = a[i * i]; }";
    assert_eq!(checks_in_loops(partly), [[Passed, Needed], [Needed, Needed]]);
}

#[test]
fn a_loop_keeps_its_checks_if_its_array_or_counter_may_change() {
    for body in ["shrink(); g[i] = 0;", "a[i] = 0; i += 2;", "a[i] = 0; a = g;", "append(g, 1); a[i] = 0;"] {
        assert_eq!(checks_in_loops(&format!("for (int i = 0; i < 3; i++) {{ {body} }}")), [[Check::Needed]], "{body}");
    }
}

#[test]
fn the_arms_of_a_small_if_are_checked_before_it_one_step_at_a_time() {
    let text = "void main() { int n = 27; while (n > 1) { if (n % 2 == 0) { n = n / 2; } else { n = 3 * n + 1; } } }";
    assert_eq!(library_calls(text, FAST), ["likely", "fits", "likely", "fits"]);
    assert_eq!(library_calls(text, PLAIN), [""; 0]);
}

#[test]
fn the_loop_of_a_heavy_function_is_a_piece_that_is_optimised_alone() {
    let filler = "print(n + 1);".repeat(2000);
    let text = format!(
        "int main() {{ int n = 0; {filler} while (n < 99) {{ n++; if (n == 7) {{ return n; }} }} {filler} return 0; }}"
    );
    let fast = lowered(&text, FAST);
    let optimised: Vec<_> = (fast.program.functions.iter().zip(&fast.plans))
        .filter(|(_, plan)| plan.effort > Effort::Unoptimised)
        .map(|(function, _)| function)
        .collect();
    let [piece] = optimised[..] else { panic!("{} are optimised", optimised.len()) };
    assert!(matches!(piece.body[0].kind, StatementKind::Loop { .. }) && piece.arguments()[0].is_lent);
    assert!(named(&fast, "main").0.body.len() < 100);
    assert_eq!(names(&lowered(&text, DEBUGGED)), ["main"]);
}

#[test]
fn inlining_goes_to_busy_code_and_stays_within_one_budget() {
    let letters: String =
        (0..200).map(|n| format!("void f{n}() {{ {} }}", "forward(1.0); roll(3);".repeat(5))).collect();
    let calls: String = (0..200).map(|n| format!("f{n}();")).collect();
    let with_commands = |main: &str| {
        let plans = lowered(&format!("{letters} void main() {{ {main} }}"), FAST).plans;
        plans.iter().filter(|plan| plan.effort == Effort::InlinesCommands).count()
    };
    assert_eq!(with_commands(&calls), 0);
    assert!((1..20).contains(&with_commands(&format!("repeat 100000 {{ {calls} }}"))));
}

#[test]
fn a_small_function_is_copied_for_the_function_that_it_is_given() {
    let text = "float square(float x) { return x * x; }
        float total(float f(float), int n) { float sum = 0; for (int i = 0; i < n; i++) { sum += f(float(i)); } return sum; }
        float relay(float g(float)) { return total(g, 9); }
        void main() { print(relay(square)); }";
    let is_indirect = |node: Node| matches!(node.expression()?.kind, ExpressionKind::CallParameter(..)).then_some(());
    let fast = lowered(text, FAST);
    assert_eq!(names(&fast), ["square", "main", "relay.given", "total.given"]);
    let (total, plan) = named(&fast, "total.given");
    assert!(collect(total, is_indirect).is_empty() && plan.inlines_functions);
    assert_eq!(named(&fast, "square").1.inlining, Inlining::Allowed);
    assert_eq!(collect(named(&lowered(text, PLAIN), "total").0, is_indirect).len(), 1);
}

#[test]
fn a_matched_push_and_pop_copy_only_what_changes_between_them() {
    let copied = |between: &str| {
        let text = format!("void main() {{ push(); {between} pop(); forward(1); }}");
        collect(named(&lowered(&text, FAST), "main").0, |node| match &node.expression()?.kind {
            ExpressionKind::Builtin(builtin, arguments) if builtin.name == "restore" => arguments[1].literal().cloned(),
            _ => None,
        })
    };
    let [position, axes, pen] = [1, 2, 4];
    assert_eq!(copied("forward(1);"), [Literal::Int(position)]);
    assert_eq!(copied("roll(5); forward(1);"), [Literal::Int(position + axes)]);
    assert_eq!(copied("setPenWidth(2); forward(1);"), [Literal::Int(position + pen)]);
    assert_eq!(copied("print(1);"), []);
}

#[test]
fn a_push_stays_on_the_stack_if_its_pop_is_uncertain() {
    for between in ["if (getX() > 0) { return; }", "if (getX() > 0) { push(); }", "take();"] {
        let text =
            format!("void take() {{ pop(); }} void main() {{ push(); forward(1); {between} pop(); forward(1); }}");
        let calls = library_calls(&text, FAST);
        assert!(calls.contains(&"ff3d_push") && !calls.contains(&"ff3d_save"), "{between}: {calls:?}");
    }
}

#[test]
fn a_turn_that_nothing_reads_is_dropped_but_its_angle_is_still_checked() {
    let text = "param float angle = 1; void main() { forward(1); roll(angle); }";
    assert_eq!(library_calls(text, FAST), ["ff3d_forward", "ff3d_check_angle"]);
    assert_eq!(library_calls(text, PLAIN), ["ff3d_forward", "ff3d_turn_float"]);
    let read = "param float angle = 1; void main() { roll(angle); print(getUp()); }";
    assert!(library_calls(read, FAST).contains(&"ff3d_turn_float"));
}

#[test]
fn a_branch_that_will_return_at_once_is_not_turned_to() {
    let text =
        "void tree(int n) { if (n == 0) { return; } forward(1); push(); roll(9); tree(n - 1); pop(); forward(1); }
        void main() { tree(9); }";
    let fast = lowered(text, FAST);
    let turns = |node: Node| matches!(node.expression(), Some(Expression { kind: ExpressionKind::Builtin(builtin, _), .. }) if builtin.name.starts_with("turn"));
    let is_behind_test = |statement: &Statement| match &statement.kind {
        StatementKind::If { arms, .. } => arms.iter().any(|(_, body)| Node::any_in(body, turns)),
        _ => false,
    };
    assert!(named(&fast, "tree.rest").0.body.iter().any(is_behind_test));
}

#[test]
fn a_caller_with_no_use_for_the_pose_calls_a_copy_that_does_not_restore_it() {
    let text = "void tree(int n) {
            if (n == 0) { return; }
            forward(1); push(); roll(9); tree(n - 1); pop(); push(); roll(-9); tree(n - 1); pop();
        }
        void main() { tree(9); forward(1); }";
    let fast = lowered(text, FAST);
    let restorations = |name| {
        collect(named(&fast, name).0, |node| match node.expression()?.kind {
            ExpressionKind::Builtin(builtin, _) => (builtin.name == "restore").then_some(()),
            _ => None,
        })
    };
    assert_eq!([restorations("tree").len(), restorations("tree.last.rest").len()], [2, 1]);
}
