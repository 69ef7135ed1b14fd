//! Estimates how often each function's code runs.

use ff3d_hir::{CallGraph, ExpressionKind, Literal, Node, Program, Statement, StatementKind};

/// Taken for a recursion, for a loop whose count is unknown, and for a function that is passed to another.
pub const UNKNOWN_COUNT: f64 = 1e4;

/// Code that runs less often than this is done sooner than it could be optimised.
pub const BUSY: f64 = 2000.0;

#[derive(Clone, Copy, Default)]
pub struct Heat {
    pub calls: f64,
    /// How often its busiest statement runs.
    pub peak: f64,
}

/// One for each function.
pub fn estimate(program: &Program, calls: &CallGraph) -> Vec<Heat> {
    let mut heats = vec![Heat::default(); program.functions.len()];
    program.entries().for_each(|entry| heats[entry.0].calls = 1.0);
    for group in calls.groups().iter().rev() {
        let entered: f64 = group.iter().map(|function| heats[function.0].calls).sum();
        let runs = (entered * if calls.is_recursive(group[0]) { UNKNOWN_COUNT } else { 1.0 }).min(1e100);
        for function in group {
            let mut peak = runs;
            for statement in &program.functions[function.0].body {
                spread(Node::Statement(statement), runs, &mut heats, &mut peak);
            }
            heats[function.0].peak = peak;
        }
        group.iter().for_each(|function| heats[function.0].calls = runs);
    }
    heats
}

fn spread(node: Node, runs: f64, heats: &mut [Heat], peak: &mut f64) {
    let runs = runs * rounds(node);
    *peak = peak.max(runs);
    if let Some(callee) = node.function() {
        heats[callee.0].calls += runs;
    }
    node.children(&mut |child| spread(child, runs, heats, peak));
}

fn rounds(node: Node) -> f64 {
    match node {
        Node::Statement(Statement { kind: StatementKind::Repeat { count, .. }, .. }) => match count.literal() {
            Some(&Literal::Int(count)) => count.max(1) as f64,
            _ => UNKNOWN_COUNT,
        },
        Node::Expression(passed) if matches!(passed.kind, ExpressionKind::Function(_)) => UNKNOWN_COUNT,
        _ if node.is_loop() => UNKNOWN_COUNT,
        _ => 1.0,
    }
}
