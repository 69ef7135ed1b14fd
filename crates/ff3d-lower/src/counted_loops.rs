//! Makes a counted loop's bounds checks before the loop starts.
//!
//! An index that rises or falls steadily with the counter is in range throughout if it is at both ends. Without a
//! check in its body, LLVM can give a loop vector instructions.

use std::collections::HashMap;

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::Effect::{self, *};
use ff3d_hir::builtins::{Implementation, Special};
use ff3d_hir::{
    Check, Expression, ExpressionKind, Node, NodeMut, Program, Root, Statement, StatementKind, Summary, Type, Variable,
};

use crate::guards::{Guard, int_operands, unchecked};
use crate::weight::count_nodes;

/// The loop is compiled twice, since the checks may fail.
const LARGEST_LOOP: usize = 250;
/// With any other effect, an array may change its length or be replaced, or the checks are not what takes the time.
const HARMLESS: &[Effect] =
    &[Fails, Randomises, UsesHeap, ReadsGlobals, SetsGlobals, SetsItems, SetsLocals, FreesLocals];

pub fn check_before_counted_loops(program: &mut Program) {
    let summary = Summary::new(program);
    for function in &mut program.functions {
        NodeMut::Block(&mut function.body).rewrite_statements(|statement| {
            let Some(changes) = Changes::of(statement, &summary) else { return };
            let mut without_checks = statement.clone();
            if let Some(guard) = take_checks(&mut without_checks, &changes) {
                guard.protect(statement, without_checks);
            }
        });
    }
}

/// `None` if the loop is not counted, or if no index would lose its check.
fn take_checks(statement: &mut Statement, changes: &Changes) -> Option<Guard> {
    let mut guard = Guard::default();
    let last = take_counting_checks(statement, changes, &mut guard)?;
    let mut at_start = Guard::default();
    let mut take_access = |array: &mut Expression, index: &mut Expression, check: &mut Check| {
        if array.ty.is_array() && changes.is_fixed_place(array) && changes.is_steady(index) {
            at_start.take_checks(index);
            at_start.take_index_check(array, index, check);
        }
    };
    // A row is visited before its items, so it has no check left by then.
    NodeMut::Statement(statement).rewrite(&mut |node| match node {
        NodeMut::Expression(Expression { kind: ExpressionKind::Index(array, index, check), .. }) => {
            take_access(array, index, check)
        }
        NodeMut::Statement(Statement { kind: StatementKind::Assign(assignment), .. }) => {
            if let Root::Element { array, index, check } = &mut assignment.place.root {
                take_access(array, index, check);
            }
        }
        _ => {}
    });
    let at_end: Vec<_> =
        at_start.conditions.iter().filter_map(|condition| with_counter_at(condition, changes.counter, &last)).collect();
    (!at_start.conditions.is_empty()).then_some(())?;
    guard.conditions.extend(at_start.conditions.into_iter().chain(at_end));
    Some(guard)
}

/// Takes the checks of the bound and of the step. Gives the farthest value that the counter can have in the body.
fn take_counting_checks(statement: &mut Statement, changes: &Changes, guard: &mut Guard) -> Option<Expression> {
    let StatementKind::Loop { condition: Some(condition), body, step } = &mut statement.kind else { return None };
    let ExpressionKind::Chain(_, links) = &mut condition.kind else { return None };
    let [test] = &mut links[..] else { return None };
    let direction = match test.operator {
        Less | LessOrEqual => Add,
        Greater | GreaterOrEqual => Subtract,
        _ => return None,
    };
    let (stride, check) = advance_of(changes.counter, direction, step.last_mut().or(body.last_mut())?)?;
    (changes.is_fixed(&test.operand) && changes.is_fixed(stride)).then_some(())?;
    guard.take_checks(&mut test.operand);
    guard.take_checks(stride);
    guard.require(stride.clone(), Greater, Expression::int(0, stride.span));
    let mut last = test.operand.clone();
    if matches!(test.operator, Less | Greater) {
        let back = Expression::int(-1, last.span);
        guard.require_fit(direction, &last, &back);
        last = unchecked(last, direction, back);
    }
    guard.require_fit(direction, &last, stride);
    *check = Check::Passed;
    Some(last)
}

/// The stride of `i += stride` or `i = i + stride`, and the check of that addition.
fn advance_of(
    counter: Variable,
    direction: BinaryOperator,
    statement: &mut Statement,
) -> Option<(&mut Expression, &mut Check)> {
    let StatementKind::Assign(assignment) = &mut statement.kind else { return None };
    (assignment.place.variable() == Some(counter)).then_some(())?;
    if let Some((operator, _)) = assignment.operator {
        return (operator == direction).then_some((&mut assignment.value, &mut assignment.check));
    }
    let ExpressionKind::Chain(first, links) = &mut assignment.value.kind else { return None };
    let [link] = &mut links[..] else { return None };
    (first.variable() == Some(counter) && link.operator == direction).then_some((&mut link.operand, &mut link.check))
}

/// `None` if the condition does not depend on the counter.
fn with_counter_at(condition: &Expression, counter: Variable, value: &Expression) -> Option<Expression> {
    let (mut moved, mut depends) = (condition.clone(), false);
    NodeMut::Expression(&mut moved).rewrite_expressions(|inner| {
        if inner.variable() == Some(counter) {
            (*inner, depends) = (value.clone(), true);
        }
    });
    depends.then_some(moved)
}

/// What a loop changes as it runs.
struct Changes {
    counter: Variable,
    assignments: HashMap<Variable, usize>,
    may_set_any_global: bool,
}

impl Changes {
    /// `None` unless it is a small, innermost loop whose condition starts with a counter that it moves once.
    fn of(statement: &Statement, summary: &Summary) -> Option<Changes> {
        let StatementKind::Loop { condition: Some(condition), body, step } = &statement.kind else { return None };
        let ExpressionKind::Chain(first, _) = &condition.kind else { return None };
        let counter =
            first.variable().filter(|counter| first.ty == Type::INT && matches!(counter, Variable::Local(_)))?;
        let is_small = [body, step]
            .into_iter()
            .all(|part| count_nodes(part) <= LARGEST_LOOP && !Node::any_in(part, |node| node.is_loop()));
        (is_small && summary.of_node(Node::Statement(statement)).is_within(HARMLESS)).then_some(())?;
        let mut changes = Changes { counter, assignments: HashMap::new(), may_set_any_global: false };
        Node::Statement(statement).walk(&mut |node| {
            let changed = match node {
                Node::Statement(Statement { kind: StatementKind::Declare(local, _), .. }) => {
                    Some(Variable::Local(*local))
                }
                _ => node.assigned(),
            };
            match changed {
                Some(variable) => *changes.assignments.entry(variable).or_default() += 1,
                None => changes.may_set_any_global |= summary.of_node_alone(node).has(SetsGlobals),
            }
        });
        (changes.assignments.get(&counter) == Some(&1)).then_some(changes)
    }

    /// It is an `int` that has the same value each time round, and no effect but to fail.
    fn is_fixed(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Literal(_) => true,
            ExpressionKind::Variable(variable) => self.is_unchanged(*variable),
            ExpressionKind::Field(record, _) => self.is_fixed_field_of(record),
            ExpressionKind::Builtin(builtin, arguments) => {
                builtin.implementation == Implementation::Special(Special::Length)
                    && arguments[0].ty.is_array()
                    && self.is_fixed_place(&arguments[0])
            }
            _ => int_operands(expression).is_some_and(|operands| operands.into_iter().all(|each| self.is_fixed(each))),
        }
    }

    fn is_fixed_field_of(&self, record: &Expression) -> bool {
        match &record.kind {
            ExpressionKind::Field(outer, _) => self.is_fixed_field_of(outer),
            _ => record.variable().is_some_and(|variable| self.is_unchanged(variable)),
        }
    }

    /// It leads to the same place each time round. An array there stays, since the loop frees nothing in an array.
    fn is_fixed_place(&self, place: &Expression) -> bool {
        match &place.kind {
            ExpressionKind::Field(record, _) => self.is_fixed_place(record),
            ExpressionKind::Index(rows, row, _) => self.is_fixed_place(rows) && self.is_fixed(row),
            _ => place.variable().is_some_and(|variable| self.is_unchanged(variable)),
        }
    }

    fn is_unchanged(&self, variable: Variable) -> bool {
        let may_be_set_by_call = self.may_set_any_global && matches!(variable, Variable::Global(_));
        !may_be_set_by_call && !self.assignments.contains_key(&variable)
    }

    /// It and each part of it only rise, or only fall, with the counter.
    fn is_steady(&self, index: &Expression) -> bool {
        let (ExpressionKind::Chain(_, links), Some(operands)) = (&index.kind, int_operands(index)) else {
            return index.variable() == Some(self.counter) || self.is_fixed(index);
        };
        let moving: Vec<_> = operands.into_iter().filter(|operand| !self.is_fixed(operand)).collect();
        let is_linear = links.iter().all(|link| matches!(link.operator, Add | Subtract | Multiply));
        moving.is_empty() || (is_linear && moving.len() == 1 && self.is_steady(moving[0]))
    }
}
