//! Finds the loops whose bounds checks can all be made before the loop starts.
//!
//! An index that rises or falls steadily with the counter is in range throughout if it is at both ends. Without a
//! check in its body, LLVM can give a loop vector instructions.

use std::collections::HashMap;

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::builtins::{Implementation, Special};
use ff3d_hir::{Expression, ExpressionKind, LocalId, Node, Place, Statement, StatementKind, Type, Variable};

use crate::effort::size;

/// The loop is compiled twice, since the checks may fail.
const LARGEST_BODY: usize = 250;

pub struct CountedLoop<'a> {
    pub counter: LocalId,
    /// `Add` or `Subtract`.
    pub direction: BinaryOperator,
    pub bound: &'a Expression,
    pub includes_bound: bool,
    pub stride: &'a Expression,
    /// The value in the assignment that moves the counter.
    pub advance: &'a Expression,
    /// Each is an array that stays the same, and a steady index. A row comes before its elements.
    pub accesses: Vec<(&'a Expression, &'a Expression)>,
}

pub fn recognise<'a>(
    condition: &'a Expression,
    body: &'a [Statement],
    step: &'a [Statement],
) -> Option<CountedLoop<'a>> {
    let ExpressionKind::Chain(first, links) = &condition.kind else { return None };
    let (&ExpressionKind::Variable(Variable::Local(counter)), [test], Type::INT) = (&first.kind, &links[..], first.ty)
    else {
        return None;
    };
    let direction = match test.operator {
        Less | LessOrEqual => Add,
        Greater | GreaterOrEqual => Subtract,
        _ => return None,
    };
    let (advance, stride) = advance_of(Variable::Local(counter), direction, step.last().or(body.last())?)?;
    if size(body) + size(step) > LARGEST_BODY {
        return None;
    }
    let mut nodes = Vec::new();
    [body, step].into_iter().for_each(|statements| Node::walk_all(statements, &mut |node| nodes.push(node)));
    let changes = Changes::of(&nodes, Variable::Local(counter))?;
    let is_steady = |&(array, index): &(&Expression, &Expression)| {
        array.ty.is_array() && changes.is_fixed(array) && changes.is_steady(index)
    };
    let accesses: Vec<_> = nodes.iter().rev().filter_map(|&node| access(node)).filter(is_steady).collect();
    let includes_bound = matches!(test.operator, LessOrEqual | GreaterOrEqual);
    (!accesses.is_empty() && changes.is_fixed(&test.operand) && changes.is_fixed(stride)).then_some(CountedLoop {
        counter,
        direction,
        bound: &test.operand,
        includes_bound,
        stride,
        advance,
        accesses,
    })
}

/// The value and the stride of `i += stride` or `i = i + stride`.
fn advance_of(
    counter: Variable,
    direction: BinaryOperator,
    statement: &Statement,
) -> Option<(&Expression, &Expression)> {
    let StatementKind::Assign(assignment) = &statement.kind else { return None };
    let stride = match (assignment.operator, &assignment.value.kind) {
        (Some((operator, _)), _) if operator == direction => &assignment.value,
        (None, ExpressionKind::Chain(first, links)) if is_variable(first, counter) => match &links[..] {
            [link] if link.operator == direction => &link.operand,
            _ => return None,
        },
        _ => return None,
    };
    matches!(assignment.place, Place::Variable(target) if target == counter).then_some((&assignment.value, stride))
}

fn is_variable(expression: &Expression, wanted: Variable) -> bool {
    matches!(expression.kind, ExpressionKind::Variable(variable) if variable == wanted)
}

fn access(node: Node<'_>) -> Option<(&Expression, &Expression)> {
    match node {
        Node::Expression(Expression { kind: ExpressionKind::Index(array, index), .. }) => Some((array, index)),
        Node::Statement(Statement { kind: StatementKind::Assign(assignment), .. }) => match &assignment.place {
            Place::Element { array, index } => Some((array, index)),
            Place::Variable(_) => None,
        },
        _ => None,
    }
}

struct Changes {
    counter: Variable,
    assignments: HashMap<Variable, usize>,
}

impl Changes {
    /// `None` if the loop has another inside it, could resize or replace a row, or moves its counter twice.
    fn of(nodes: &[Node], counter: Variable) -> Option<Changes> {
        let mut assignments = HashMap::new();
        for node in nodes {
            let assigned = match node {
                Node::Statement(statement) => match &statement.kind {
                    StatementKind::Loop { .. } | StatementKind::Repeat { .. } => return None,
                    StatementKind::Declare(local, _) => Variable::Local(*local),
                    StatementKind::Assign(assignment) => match assignment.place {
                        Place::Variable(variable) => variable,
                        Place::Element { .. } if assignment.value.ty.is_array() => return None,
                        Place::Element { .. } => continue,
                    },
                    _ => continue,
                },
                Node::Expression(expression) if may_resize(expression) => return None,
                Node::Expression(_) => continue,
            };
            *assignments.entry(assigned).or_default() += 1;
        }
        (assignments[&counter] == 1).then_some(Changes { counter, assignments })
    }

    /// It has the same value each time round, and no effect.
    fn is_fixed(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Literal(_) => true,
            ExpressionKind::Variable(variable) => !self.assignments.contains_key(variable),
            ExpressionKind::Index(rows, row) => expression.ty.is_array() && self.is_fixed(rows) && self.is_fixed(row),
            ExpressionKind::Chain(first, links) => {
                first.ty == Type::INT && self.is_fixed(first) && links.iter().all(|link| self.is_fixed(&link.operand))
            }
            ExpressionKind::Builtin(builtin, arguments) => {
                builtin.implementation == Implementation::Special(Special::Length) && self.is_fixed(&arguments[0])
            }
            _ => false,
        }
    }

    /// It and each part of it only rise, or only fall, with the counter.
    fn is_steady(&self, index: &Expression) -> bool {
        let ExpressionKind::Chain(first, links) = &index.kind else {
            return is_variable(index, self.counter) || self.is_fixed(index);
        };
        let operands = links.iter().map(|link| &link.operand).chain([&**first]);
        let moving: Vec<_> = operands.filter(|operand| !self.is_fixed(operand)).collect();
        let is_linear = links.iter().all(|link| matches!(link.operator, Add | Subtract | Multiply));
        moving.is_empty() || (is_linear && moving.len() == 1 && self.is_steady(moving[0]))
    }
}

fn may_resize(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Builtin(builtin, _) => {
            matches!(builtin.implementation, Implementation::Special(Special::Append | Special::RemoveLast))
        }
        kind => matches!(kind, ExpressionKind::Call(..)),
    }
}
