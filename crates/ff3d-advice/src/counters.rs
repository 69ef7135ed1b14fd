//! A variable that steps toward a bound.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::{FunctionId, Node, Statement, StatementKind};
use ff3d_source::Span;

use crate::origins::Name;
use crate::term::Term;

#[derive(Clone, Copy)]
pub struct Counter<'a> {
    pub name: Name,
    /// What holds between the counter and the bound while the loop goes on.
    pub comparison: BinaryOperator,
    pub comparison_span: Span,
    pub bound: Term<'a>,
    pub step: Step<'a>,
}

/// `name = name operator amount`, however it is written.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub operator: BinaryOperator,
    pub operator_span: Span,
    pub amount: Term<'a>,
    pub statement: &'a Statement,
}

impl<'a> Counter<'a> {
    pub fn of(function: FunctionId, node: Node<'a>) -> Option<Counter<'a>> {
        let Node::Statement(looped @ Statement { kind: StatementKind::Loop { condition, .. }, .. }) = node else {
            return None;
        };
        Counter::tested_by(Term::of(function, condition.as_ref()?), looped)
    }

    /// The loop must change it in one place only, once in every round.
    pub fn tested_by(test: Term<'a>, looped: &'a Statement) -> Option<Counter<'a>> {
        let (StatementKind::Loop { body, step, .. }, (left, link, right)) = (&looped.kind, test.comparison()?) else {
            return None;
        };
        [(left, link.operator, right), (right, mirrored(link.operator), left)].into_iter().find_map(
            |(side, comparison, bound)| {
                let name = side.unconverted().name()?;
                let step = step.iter().chain(body).find_map(|statement| Step::of(test.function, statement, name))?;
                let is_other_change = |node: Node| {
                    Name::assigned_by(test.function, node) == Some(name) && node.span() != step.statement.span
                };
                let counter = Counter { name, comparison, comparison_span: link.operator_span, bound, step };
                (!Node::Statement(looped).any(is_other_change)).then_some(counter)
            },
        )
    }
}

impl<'a> Step<'a> {
    pub fn of(function: FunctionId, statement: &'a Statement, name: Name) -> Option<Step<'a>> {
        let assignment = Node::Statement(statement).assignment()?;
        (Name::of(function, assignment.place.variable()?) == name).then_some(())?;
        let value = Term::of(function, &assignment.value);
        let (operator, operator_span, amount) = match (assignment.operator, value.split()) {
            (Some((operator, span)), _) => (operator, span, value),
            (_, Some((left, link, right))) if left.name() == Some(name) => (link.operator, link.operator_span, right),
            (_, Some((left, link, right))) if right.name() == Some(name) && matches!(link.operator, Add | Multiply) => {
                (link.operator, link.operator_span, left)
            }
            _ => return None,
        };
        Some(Step { operator, operator_span, amount, statement })
    }
}

/// The same comparison, with its sides swapped.
pub fn mirrored(comparison: BinaryOperator) -> BinaryOperator {
    match comparison {
        Less => Greater,
        LessOrEqual => GreaterOrEqual,
        Greater => Less,
        GreaterOrEqual => LessOrEqual,
        other => other,
    }
}

pub fn negated(comparison: BinaryOperator) -> BinaryOperator {
    match comparison {
        Less => GreaterOrEqual,
        LessOrEqual => Greater,
        Greater => LessOrEqual,
        GreaterOrEqual => Less,
        Equal => NotEqual,
        _ => Equal,
    }
}
