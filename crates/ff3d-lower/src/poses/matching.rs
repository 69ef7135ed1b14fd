//! Finds the `pop` of each `push`, and makes the pair a copy into a local and back.

use std::mem::take;

use ff3d_hir::Effect::StacksPose;
use ff3d_hir::builtins::lowered;
use ff3d_hir::{Expression, ExpressionKind, Local, Node, NodeMut, Program, Statement, StatementKind, Summary};
use ff3d_source::Span;

use super::narrowing::Entrances;
use super::parts::{Parts, add_local, builtin_of, copying, pose_type};

/// What some code leaves behind.
#[derive(Clone, Copy, Default, PartialEq)]
struct Outcome {
    changed: Parts,
    /// It may leave a `push` of its own, or use up one from before it.
    is_unbalanced: bool,
    /// These two jump out of it.
    returns: bool,
    leaves_round: bool,
}

struct Matcher<'a> {
    summary: &'a Summary,
    functions: Vec<Outcome>,
    entrances: Entrances,
}

/// A `push` that has yet to meet its `pop`.
struct Open {
    index: usize,
    before: Outcome,
}

pub fn save_in_locals(program: &mut Program) {
    let summary = Summary::new(program);
    if !program.function_ids().any(|id| summary.of_function(id).has(StacksPose)) {
        return;
    }
    let functions = vec![Outcome::default(); program.functions.len()];
    let mut matcher = Matcher { summary: &summary, functions, entrances: Entrances::find(program, &summary) };
    for group in summary.calls.groups() {
        // A recursion is taken to leave nothing behind until its own code shows otherwise.
        loop {
            let each = group.iter().map(|function| matcher.of_block(&program.functions[function.0].body));
            let outcome = Outcome { returns: false, ..each.fold(Outcome::default(), Outcome::then) };
            if outcome == matcher.functions[group[0].0] {
                break;
            }
            group.iter().for_each(|function| matcher.functions[function.0] = outcome);
        }
    }
    for function in &mut program.functions {
        matcher.rewrite_block(&mut function.body, &mut function.locals);
    }
}

impl Outcome {
    fn then(self, next: Outcome) -> Outcome {
        Outcome {
            changed: self.changed | next.changed,
            is_unbalanced: self.is_unbalanced || next.is_unbalanced,
            returns: self.returns || next.returns,
            leaves_round: self.leaves_round || next.leaves_round,
        }
    }
}

impl Matcher<'_> {
    fn of_block(&self, statements: &[Statement]) -> Outcome {
        pair_up(statements.iter().map(|statement| (statement, self.of_statement(statement))), |_, _, _| {})
    }

    fn of_statement(&self, statement: &Statement) -> Outcome {
        let of_expressions = |statement: &Statement| {
            let mut outcome = Outcome::default();
            Node::Statement(statement).children(&mut |child| {
                outcome = child.expression().map_or(outcome, |expression| outcome.then(self.of_expression(expression)));
            });
            outcome
        };
        let inside = match &statement.kind {
            StatementKind::Block(body) => self.of_block(body),
            StatementKind::If { arms, otherwise } => {
                arms.iter().map(|(_, body)| self.of_block(body)).fold(self.of_block(otherwise), Outcome::then)
            }
            StatementKind::Loop { body, step, .. } => {
                Outcome { leaves_round: false, ..self.of_block(body).then(self.of_block(step)) }
            }
            StatementKind::Repeat { body, .. } => Outcome { leaves_round: false, ..self.of_block(body) },
            StatementKind::Return(_) => Outcome { returns: true, ..Outcome::default() },
            StatementKind::Break | StatementKind::Continue => Outcome { leaves_round: true, ..Outcome::default() },
            StatementKind::Declare(..) | StatementKind::Assign(_) | StatementKind::Evaluate(_) => Outcome::default(),
        };
        of_expressions(statement).then(inside)
    }

    fn of_expression(&self, expression: &Expression) -> Outcome {
        let mut outcome = Outcome::default();
        Node::Expression(expression).walk(&mut |node| {
            let effects = self.summary.of_node_alone(node);
            outcome = outcome.then(match node.expression().map(|inner| &inner.kind) {
                Some(ExpressionKind::Call(callee, _)) => self.functions[callee.0],
                _ => Outcome {
                    changed: Parts::changed_by(effects),
                    is_unbalanced: effects.has(StacksPose),
                    ..Outcome::default()
                },
            });
        });
        outcome
    }

    fn rewrite_block(&self, statements: &mut Vec<Statement>, locals: &mut Vec<Local>) {
        let mut pairs = Vec::new();
        if statements.iter().any(|statement| stack_command(statement).is_some()) {
            let outcomes = statements.iter().map(|statement| (statement, self.of_statement(statement)));
            pair_up(outcomes, |push, pop, changed| pairs.push((push, pop, changed)));
        }
        for statement in statements.iter_mut() {
            NodeMut::Statement(statement).children(&mut |child| {
                if let NodeMut::Block(inner) = child {
                    self.rewrite_block(inner, locals);
                }
            });
        }
        if pairs.is_empty() {
            return;
        }
        // Each statement may become several, or none.
        let mut replaced: Vec<Vec<Statement>> = take(statements).into_iter().map(|statement| vec![statement]).collect();
        for (push, pop, mut changed) in pairs {
            let span = replaced[push][0].span;
            let inside = &mut replaced[push + 1..pop];
            if let Some(narrowed) = self.entrances.narrow(inside, self.summary, locals) {
                let [save, restore] = copy_and_back(changed, locals, span);
                let taken = save.into_iter().chain(narrowed.taken).chain(restore).collect();
                inside[0] = narrowed.before;
                inside[0].push(Statement::conditional(narrowed.condition, taken, Vec::new()));
                changed = narrowed.changed_before;
            }
            [replaced[push], replaced[pop]] = copy_and_back(changed, locals, span).map(Vec::from_iter);
        }
        *statements = replaced.into_iter().flatten().collect();
    }
}

fn copy_and_back(parts: Parts, locals: &mut Vec<Local>, span: Span) -> [Option<Statement>; 2] {
    if parts == Parts::NONE {
        return [None, None];
    }
    let pose = add_local(locals, pose_type(), span);
    [&lowered::SAVE, &lowered::RESTORE].map(|builtin| copying(builtin, pose, parts, span))
}

fn stack_command(statement: &Statement) -> Option<&'static str> {
    builtin_of(statement).filter(|(builtin, _)| builtin.effects().has(StacksPose)).map(|(builtin, _)| builtin.name)
}

/// Tells `found` the indexes of each pair, inner ones first, and what changes between them.
fn pair_up<'a>(
    statements: impl Iterator<Item = (&'a Statement, Outcome)>,
    mut found: impl FnMut(usize, usize, Parts),
) -> Outcome {
    let (mut open, mut since) = (Vec::new(), Outcome::default());
    for (index, (statement, outcome)) in statements.enumerate() {
        let is_sealed = !(since.is_unbalanced || since.returns || since.leaves_round);
        match stack_command(statement) {
            Some("push") => open.push(Open { index, before: take(&mut since) }),
            Some(_) if is_sealed && !open.is_empty() => {
                let Open { index: push, before } = open.remove(open.len() - 1);
                found(push, index, since.changed);
                since = before;
            }
            _ => since = since.then(outcome),
        }
    }
    let unmatched = Outcome { is_unbalanced: !open.is_empty(), ..since }.then(since);
    open.into_iter().fold(unmatched, |all, Open { before, .. }| all.then(before))
}
