//! Makes the overflow checks of both arms of a small `if` before its branch.
//!
//! LLVM turns such an `if` into a conditional move, which cannot be mispredicted, but not while an arm has a check.

use ff3d_hir::BinaryOperator::{self, Divide, Remainder};
use ff3d_hir::Effect::{Fails, ReadsGlobals};
use ff3d_hir::{
    Assignment, Check, Expression, ExpressionKind, Literal, Local, Node, NodeMut, Program, Statement, StatementKind,
    Summary, Type, Variable,
};

use crate::guards::Guard;
use crate::{heat, weight};

/// Of an arm, which is checked whether or not it is taken.
const MOST_OPERATORS: usize = 2;
/// The condition is compiled twice, and may be evaluated twice.
const HEAVIEST_CONDITION: usize = 40;

pub fn check_before_small_ifs(program: &mut Program) {
    let summary = Summary::new(program);
    let heats = heat::estimate(program, &summary.calls);
    for (function, _) in program.functions.iter_mut().zip(heats).filter(|(_, heat)| heat.peak > 1.0) {
        NodeMut::Block(&mut function.body).rewrite_statements(|statement| {
            if is_small_if(statement, &function.locals, &summary) {
                check_first(statement);
            }
        });
    }
}

fn is_small_if(statement: &Statement, locals: &[Local], summary: &Summary) -> bool {
    let StatementKind::If { arms, otherwise } = &statement.kind else { return false };
    let [(condition, taken)] = &arms[..] else { return false };
    [taken, otherwise].into_iter().all(|arm| is_cheap_arm(arm, locals))
        && weight::of(Node::Expression(condition)) <= HEAVIEST_CONDITION
        && summary.of(condition).is_within(&[Fails, ReadsGlobals])
}

fn is_cheap_arm(arm: &[Statement], locals: &[Local]) -> bool {
    let [Statement { kind: StatementKind::Assign(assignment), .. }] = arm else { return arm.is_empty() };
    let Assignment { place, operator, value, .. } = &**assignment;
    let (first, links) = match &value.kind {
        ExpressionKind::Chain(first, links) => (&**first, &links[..]),
        _ => (value, &[][..]),
    };
    let combined = operator.map(|(operator, _)| (operator, value));
    let operations: Vec<_> = links.iter().map(|link| (link.operator, &link.operand)).chain(combined).collect();
    let is_plain =
        |operand: &Expression| operand.ty == Type::INT && (operand.literal().is_some() || operand.variable().is_some());
    let is_quick = |&(operator, operand): &(BinaryOperator, &Expression)| match operator {
        Divide | Remainder => matches!(operand.literal(), Some(Literal::Int(1..))),
        _ => operator.is_arithmetic(),
    };
    matches!(place.variable(), Some(Variable::Local(local)) if locals[local.0].ty == Type::INT)
        && is_plain(first)
        && links.iter().all(|link| is_plain(&link.operand))
        && operations.len() <= MOST_OPERATORS
        && operations.iter().all(is_quick)
}

/// Where an arm would fail, a copy of the `if` first makes only the checks. A second whole version would share the
/// first one's end, which also keeps LLVM from making the move.
fn check_first(statement: &mut Statement) {
    let (mut guard, mut without_checks, mut checks) = (Guard::default(), statement.clone(), statement.clone());
    for (unchecked, checked) in arms_of(&mut without_checks).zip(arms_of(&mut checks)) {
        let StatementKind::Assign(assignment) = &mut unchecked.kind else { continue };
        let mut result = assignment.value.clone();
        guard.take_checks(&mut assignment.value);
        if let Some(((operator, span), variable)) = assignment.operator.zip(assignment.place.variable()) {
            let old = Expression::new(ExpressionKind::Variable(variable), assignment.value.ty, span);
            guard.require_fit(operator, &old, &assignment.value);
            result = old.then(operator, span, result).expect("both are whole numbers");
            assignment.check = Check::Passed;
        }
        checked.kind = StatementKind::Evaluate(result);
    }
    if let Some(test) = guard.into_test() {
        statement.kind =
            StatementKind::Block(vec![Statement::conditional(test, Vec::new(), vec![checks]), without_checks]);
    }
}

/// The statements in the arms of a small `if`.
fn arms_of(statement: &mut Statement) -> impl Iterator<Item = &mut Statement> {
    let StatementKind::If { arms, otherwise } = &mut statement.kind else { unreachable!("it is an `if`") };
    arms[0].1.iter_mut().chain(otherwise)
}
