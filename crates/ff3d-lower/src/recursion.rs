//! Peels the base case off a recursive function.
//!
//! Half the calls of a branching recursion only reach its base case. Splitting the function into a gate, which is
//! inlined, and the rest lets those cost no call at all.

use ff3d_hir::{
    CallGraph, Expression, ExpressionKind, Function, FunctionId, Inlining, Node, NodeMut, Program, Statement,
    StatementKind,
};

use crate::weight::count_nodes;

const LARGEST_BASE_CASE: usize = 40;
/// Of the commands that may come before the test, such as the `forward` that draws a twig.
const LONGEST_LEAD: usize = 2;
const LARGEST_UNROLLED: usize = 60;

pub fn peel_base_cases(program: &mut Program) {
    let calls = CallGraph::new(program);
    for id in program.function_ids().filter(|&id| calls.is_recursive(id)) {
        let rest_id = FunctionId(program.functions.len());
        let function = &mut program.functions[id.0];
        let Some((gate, rest)) = split(function, rest_id).filter(|_| function.inlining == Inlining::Allowed) else {
            continue;
        };
        let mut rest = Function { name: format!("{}.rest", function.name), body: rest, ..function.clone() };
        function.inlining = Inlining::Always;
        let unrolled = is_worth_unrolling(function, id)
            .then(|| Function { name: format!("{}.unrolled", function.name), ..function.clone() });
        function.body = gate;
        if unrolled.is_some() {
            redirect_calls(&mut rest, FunctionId(rest_id.0 + 1));
        }
        program.functions.extend([rest].into_iter().chain(unrolled));
    }
}

/// Where a function does little but call itself, calls are most of its cost, and a copy inside it halves them.
fn is_worth_unrolling(function: &Function, id: FunctionId) -> bool {
    let does_more = |node: Node| {
        node.is_loop()
            || node.function().is_some_and(|callee| callee != id)
            || node.expression().is_some_and(|call| matches!(call.kind, ExpressionKind::Builtin(..)))
    };
    count_nodes(&function.body) <= LARGEST_UNROLLED && !Node::any_in(&function.body, does_more)
}

fn redirect_calls(function: &mut Function, to: FunctionId) {
    NodeMut::Block(&mut function.body).rewrite_expressions(|expression| {
        if let ExpressionKind::Call(callee, _) = &mut expression.kind {
            *callee = to;
        }
    });
}

/// The bodies of the gate and of the rest, for a function that starts with an `if`, or with a few commands and then one.
fn split(function: &Function, rest: FunctionId) -> Option<(Vec<Statement>, Vec<Statement>)> {
    // The rest gets only the arguments, so nothing before it may set a local, as saving the pose does.
    let sets_local = |node: Node| {
        matches!(
            node.expression().map(|inner| &inner.kind),
            Some(ExpressionKind::Lend(_) | ExpressionKind::Sequence(..))
        )
    };
    let is_command = |statement: &&Statement| {
        matches!(statement.kind, StatementKind::Evaluate(_)) && !Node::Statement(statement).any(sets_local)
    };
    let lead = function.body.iter().take(LONGEST_LEAD).take_while(is_command).count();
    let (lead, [first, following @ ..]) = function.body.split_at(lead) else { return None };
    let StatementKind::If { arms, otherwise } = &first.kind else { return None };
    let ((condition, taken), later_arms) = arms.split_first()?;
    let statement = |kind| Statement::new(kind, first.span);
    let path = |kind| {
        let start = statement(kind);
        let after = if start.can_finish() { following } else { &[] };
        [&[start], after].concat()
    };
    let when_true = path(StatementKind::Block(taken.clone()));
    let when_false = path(StatementKind::If { arms: later_arms.to_vec(), otherwise: otherwise.clone() });
    let is_base_case = |path: &[Statement]| {
        count_nodes(path) <= LARGEST_BASE_CASE && !Node::any_in(path, |node| node.function().is_some())
    };
    let gate = |taken, otherwise| {
        [lead, &[statement(StatementKind::If { arms: vec![(condition.clone(), taken)], otherwise })]].concat()
    };
    if !is_base_case(&gate(Vec::new(), Vec::new())) {
        return None;
    }
    let call = ExpressionKind::Call(rest, function.forwarded_arguments());
    let go_on = vec![Statement::passing_on(Expression::new(call, function.result, function.span))];
    match (is_base_case(&when_true), is_base_case(&when_false)) {
        (true, _) => Some((gate(when_true, go_on), when_false)),
        (_, true) => Some((gate(go_on, when_false), when_true)),
        _ => None,
    }
}
