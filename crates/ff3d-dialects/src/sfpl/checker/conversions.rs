//! Makes a value fit its place. `int` and `boolean` convert into each other, and nothing else does.

use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, Literal, Statement, StatementKind, Type, Variable};
use ff3d_source::{Code, Diagnostic};

use super::Checker;
use super::types::{Ty, Value};
use crate::sfpl::colors;

/// Whether a number is not zero.
pub fn as_bool(held: Expression) -> Expression {
    let span = held.span;
    match held.literal() {
        _ if held.ty == Type::BOOL => held,
        Some(&Literal::Int(value)) => Expression::from_literal(Literal::Bool(value != 0), span),
        _ => held.then(BinaryOperator::NotEqual, span, Expression::int(0, span)).expect("two ints compare"),
    }
}

impl Checker<'_, '_> {
    /// The value as a variable of the wanted type holds it. Otherwise reports that `subject` needs one.
    pub(super) fn convert(&mut self, value: Value, wanted: Ty, subject: impl FnOnce() -> String) -> Option<Expression> {
        match wanted {
            Ty::Int if value.ty.is_numeric() => Some(self.as_int(value.held)),
            Ty::Boolean if value.ty.is_numeric() => Some(as_bool(value.held)),
            _ if value.ty == wanted => Some(value.held),
            _ => self.findings.fail(mismatch(&value, wanted, &subject())),
        }
    }

    /// 1 for true and 0 for false.
    pub(super) fn as_int(&mut self, held: Expression) -> Expression {
        let span = held.span;
        match held.literal() {
            _ if held.ty == Type::INT => return held,
            Some(&Literal::Bool(truth)) => return Expression::int(truth.into(), span),
            _ => {}
        }
        let local = self.frame.scratch.unwrap_or_else(|| self.frame.add_local("truth", Ty::Int, span));
        self.frame.scratch = Some(local);
        // One variable serves them all, since it is read as soon as it is set.
        let scratch = Variable::Local(local);
        let set = |number| vec![Statement::assign(scratch, Expression::int(number, span), span)];
        let (mut statements, test) = without_leading_statements(held);
        statements.push(Statement::new(StatementKind::If { arms: vec![(test, set(1))], otherwise: set(0) }, span));
        let result = Expression::new(ExpressionKind::Variable(scratch), Type::INT, span);
        Expression::new(ExpressionKind::Sequence(statements, Box::new(result)), Type::INT, span)
    }
}

/// Takes out the statements that a chain's first operand runs, so that `a < b < c < ...` grows longer, not deeper.
fn without_leading_statements(mut held: Expression) -> (Vec<Statement>, Expression) {
    let mut statements = Vec::new();
    if let ExpressionKind::Chain(first, _) = &mut held.kind
        && let ExpressionKind::Sequence(leading, _) = &mut first.kind
    {
        statements = std::mem::take(leading);
    }
    (statements, held)
}

fn mismatch(value: &Value, wanted: Ty, subject: &str) -> Diagnostic {
    let (span, found) = (value.held.span, value.ty.with_article());
    let message = format!("{subject} {}, but this is {found}", wanted.with_article());
    let diagnostic = Diagnostic::new(Code::TypeMismatch, span, message).label(found);
    if let (Ty::Color, Some(Literal::String(word))) = (wanted, value.held.literal())
        && let Some(color) = colors::meant(word.trim_start_matches('#'))
    {
        return diagnostic.help("a colour has no quotes").fix(span, color);
    }
    diagnostic.help(match wanted {
        Ty::Point => "a point is two numbers with `@` between them, such as `20@35`",
        Ty::Color => "a colour is written `#red` or `#c6e2ff`",
        Ty::String => "text goes between double quotes",
        Ty::Boolean => "use `true`, `false` or a comparison of numbers",
        _ => "use a whole number, such as `20`",
    })
}
