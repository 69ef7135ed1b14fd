//! Turns only for a call that will do something.
//!
//! Half the calls of a branching recursion return at once. In `push(); rotate(...); tree(n - 1); pop();` the test
//! that `tree` starts with is made first, and the turn and the saving happen only behind it.

use std::collections::HashMap;

use ff3d_hir::Effect::{Fails, Moves, ReadsGlobals, StacksPose, Turns};
use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Local, Node, NodeMut, Program, Statement, StatementKind, Summary,
    Type, UnaryOperator, Variable,
};

use super::parts::{Parts, add_local, builtin_of, is_turn, reads_pose, split_turn};
use crate::weight;

const HEAVIEST_TEST: usize = 30;
/// Of statements between the `push` and the `pop`.
const LONGEST: usize = 16;

/// For the functions that start with one, a test of their arguments without which they do nothing.
pub struct Entrances(HashMap<FunctionId, Expression>);

pub struct Narrowed {
    /// What happens either way.
    pub before: Vec<Statement>,
    pub changed_before: Parts,
    pub condition: Expression,
    pub taken: Vec<Statement>,
}

impl Entrances {
    pub fn find(program: &Program, summary: &Summary) -> Entrances {
        let is_repeatable = |test: &Expression| {
            let node = Node::Expression(test);
            let is_call = |inner: Node| {
                inner.function().is_some()
                    || matches!(inner.expression(), Some(Expression { kind: ExpressionKind::CallParameter(..), .. }))
            };
            weight::of(node) <= HEAVIEST_TEST
                && !node.any(is_call)
                && summary.of(test).is_within(&[Fails, ReadsGlobals])
        };
        let tests = program
            .function_ids()
            .filter_map(|id| Some((id, entrance_of(&program.functions[id.0]).filter(is_repeatable)?)));
        Entrances(tests.collect())
    }

    /// Takes the statements, if they end with a call that is the only one to need their turns.
    pub fn narrow(
        &self,
        inside: &mut [Vec<Statement>],
        summary: &Summary,
        locals: &mut Vec<Local>,
    ) -> Option<Narrowed> {
        let statements: Vec<_> = (inside.len() <= LONGEST).then(|| inside.iter().flatten().collect())?;
        let (last, leading) = statements.split_last()?;
        let StatementKind::Evaluate(call @ Expression { kind: ExpressionKind::Call(callee, arguments), .. }) =
            &last.kind
        else {
            return None;
        };
        let mut condition = self.0.get(callee)?.clone();
        let is_aside = |node: Node| {
            let effects = summary.of_node(node);
            !reads_pose(effects) && !effects.has_any(&[Moves, Turns, StacksPose])
        };
        let are_aside = |values: &[Expression]| values.iter().all(|value| is_aside(Node::Expression(value)));
        let can_be_passed = |statement: &&Statement| match builtin_of(statement).filter(|_| is_turn(statement)) {
            Some((_, angles)) => are_aside(angles),
            None => is_aside(Node::Statement(statement)),
        };
        let lends = |argument: &Expression| matches!(argument.kind, ExpressionKind::Lend(_));
        (leading.iter().all(can_be_passed) && are_aside(arguments) && !arguments.iter().any(lends)).then_some(())?;

        let (mut before, mut taken) = (Vec::new(), Vec::new());
        for &statement in leading {
            if is_turn(statement) {
                let (staying, turn) = split_turn(statement, locals);
                before.extend(staying);
                taken.push(turn);
            } else {
                before.push(statement.clone());
            }
        }
        let arguments: Vec<_> = arguments.iter().map(|argument| worked_out(argument, &mut before, locals)).collect();
        NodeMut::Expression(&mut condition).rewrite_expressions(|inner| {
            if let Some(Variable::Local(parameter)) = inner.variable() {
                inner.kind = arguments[parameter.0].kind.clone();
            }
        });
        taken.push(Statement::evaluate(Expression::new(ExpressionKind::Call(*callee, arguments), call.ty, call.span)));
        inside.iter_mut().for_each(Vec::clear);
        Some(Narrowed { changed_before: Parts::changed_by(summary.of_all(&before)), before, condition, taken })
    }
}

/// An expression with the argument's value that can be evaluated any number of times.
fn worked_out(argument: &Expression, before: &mut Vec<Statement>, locals: &mut Vec<Local>) -> Expression {
    if matches!(
        argument.kind,
        ExpressionKind::Literal(_) | ExpressionKind::Function(_) | ExpressionKind::Variable(Variable::Local(_))
    ) {
        return argument.clone();
    }
    let kept = add_local(locals, argument.ty, argument.span);
    before.push(Statement::new(StatementKind::Declare(kept, argument.clone()), argument.span));
    Expression::local(kept, argument.ty, argument.span)
}

/// For a body that is `if (test) { ... }` alone, or that starts with `if (opposite) { return ...; }`.
fn entrance_of(function: &Function) -> Option<Expression> {
    let is_idle = |statements: &[Statement]| match statements {
        [Statement { kind: StatementKind::Return(value), .. }] => {
            value.as_ref().is_none_or(|value| value.literal().is_some())
        }
        _ => statements.is_empty(),
    };
    let (first, following) = function.body.split_first()?;
    let StatementKind::If { arms, otherwise } = &first.kind else { return None };
    let (test, taken) = arms.first()?;
    if !taken.is_empty() && is_idle(taken) {
        return Some(Expression::new(
            ExpressionKind::Unary(UnaryOperator::Not, Box::new(test.clone())),
            Type::BOOL,
            test.span,
        ));
    }
    (arms.len() == 1 && otherwise.is_empty() && is_idle(following)).then(|| test.clone())
}
