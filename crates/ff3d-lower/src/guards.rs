//! Code in two versions: one without its checks, behind a test that they would all pass, and one as written.
//!
//! The test has no effect and cannot fail itself. Each of its conditions is evaluated only if those before it hold,
//! and may rely on them.

use ff3d_hir::BinaryOperator::{self, And, Divide, GreaterOrEqual, Less, Remainder};
use ff3d_hir::builtins::{self, lowered};
use ff3d_hir::{Check, Expression, ExpressionKind, Literal, Node, NodeMut, Statement, Type};

#[derive(Default)]
pub struct Guard {
    pub conditions: Vec<Expression>,
}

impl Guard {
    /// Takes over all the checks of an expression that has no other effect than to fail.
    pub fn take_checks(&mut self, expression: &mut Expression) {
        NodeMut::Expression(expression).rewrite_expressions(|inner| match &mut inner.kind {
            ExpressionKind::Index(array, index, check) => self.take_index_check(array, index, check),
            ExpressionKind::Chain(first, links) => {
                let mut so_far = (**first).clone();
                for link in links {
                    if link.check == Check::Needed {
                        self.require_fit(link.operator, &so_far, &link.operand);
                    }
                    link.check = Check::Passed;
                    so_far = unchecked(so_far, link.operator, link.operand.clone());
                }
            }
            _ => {}
        });
    }

    /// The array and the index have no checks left.
    pub fn take_index_check(&mut self, array: &Expression, index: &Expression, check: &mut Check) {
        if std::mem::replace(check, Check::Passed) == Check::Passed {
            return;
        }
        let (length, _) = builtins::resolve("len", &[array.ty]).expect("an array has a length");
        self.require(index.clone(), GreaterOrEqual, Expression::int(0, index.span));
        self.require(index.clone(), Less, Expression::builtin(length, vec![array.clone()], index.span));
    }

    pub fn require(&mut self, left: Expression, comparison: BinaryOperator, right: Expression) {
        self.conditions.push(unchecked(left, comparison, right));
    }

    pub fn require_fit(&mut self, operator: BinaryOperator, left: &Expression, right: &Expression) {
        if !(matches!(operator, Divide | Remainder) && matches!(right.literal(), Some(Literal::Int(1..)))) {
            let operands = vec![left.clone(), right.clone()];
            self.conditions.push(Expression::builtin(lowered::fits(operator), operands, right.span));
        }
    }

    /// Puts both versions in the place of `as_written`.
    pub fn protect(self, as_written: &mut Statement, without_checks: Statement) {
        if let Some(test) = self.into_test() {
            *as_written = Statement::conditional(test, vec![without_checks], vec![as_written.clone()]);
        }
    }

    /// `None` if there is nothing to test.
    pub fn into_test(self) -> Option<Expression> {
        let likely = |condition: Expression| {
            let span = condition.span;
            Expression::builtin(&lowered::LIKELY, vec![condition], span)
        };
        self.conditions.into_iter().map(likely).reduce(|all, next| unchecked(all, And, next))
    }
}

pub fn unchecked(left: Expression, operator: BinaryOperator, right: Expression) -> Expression {
    let mut result = left.then(operator, right.span, right).expect("the operands are alike");
    if let ExpressionKind::Chain(_, links) = &mut result.kind {
        links.last_mut().expect("one was just added").check = Check::Passed;
    }
    result
}

/// The operands, if it is arithmetic on `int`s alone.
pub fn int_operands(expression: &Expression) -> Option<Vec<&Expression>> {
    matches!(expression.kind, ExpressionKind::Chain(..)).then_some(())?;
    let mut operands = Vec::new();
    Node::Expression(expression).children(&mut |operand| operands.extend(operand.expression()));
    (expression.ty == Type::INT && operands.iter().all(|operand| operand.ty == Type::INT)).then_some(operands)
}
