use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, Literal, Type, UnaryOperator};
use ff3d_source::{Code, Diagnostic};
use ff3d_syntax::{Spanned, SyntaxKind, SyntaxToken, ast};

use super::Checker;
use crate::mistakes;

/// The operation of an operator, or of a compound assignment.
pub(super) fn binary_operator(kind: SyntaxKind) -> Option<BinaryOperator> {
    use SyntaxKind::*;
    Some(match kind {
        Plus | PlusAssign | Increment => BinaryOperator::Add,
        Minus | MinusAssign | Decrement => BinaryOperator::Subtract,
        Star | StarAssign => BinaryOperator::Multiply,
        Slash | SlashAssign => BinaryOperator::Divide,
        Percent => BinaryOperator::Remainder,
        Equal => BinaryOperator::Equal,
        NotEqual => BinaryOperator::NotEqual,
        Less => BinaryOperator::Less,
        LessOrEqual => BinaryOperator::LessOrEqual,
        Greater => BinaryOperator::Greater,
        GreaterOrEqual => BinaryOperator::GreaterOrEqual,
        And => BinaryOperator::And,
        Or => BinaryOperator::Or,
        _ => return None,
    })
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, unary: &ast::Unary) -> Option<Expression> {
        let (sign, operand, span) = (ast::first_token(unary)?, unary.operand()?, unary.span());
        let operator = if sign.kind() == SyntaxKind::Not { UnaryOperator::Not } else { UnaryOperator::Negate };
        if let (UnaryOperator::Negate, ast::Expression::Literal(literal)) = (operator, &operand)
            && ast::token_of_kind(literal, SyntaxKind::IntLiteral).is_some()
        {
            return self.literal(literal, true, span);
        }
        let operand = self.value(&operand, None)?;
        if !operator.accepts(operand.ty) {
            let rule = if operator == UnaryOperator::Not { "a `bool`" } else { "a number or a vector" };
            let message = format!("`{}` needs {rule}, but this is {}", sign.text(), operand.ty.with_article());
            return self.fail(Diagnostic::new(Code::WrongOperands, operand.span, message));
        }
        Some(match operand.literal() {
            Some(&Literal::Int(value)) if value != i64::MIN => Expression::from_literal(Literal::Int(-value), span),
            Some(&Literal::Float(value)) => Expression::from_literal(Literal::Float(-value), span),
            _ => {
                let ty = operand.ty;
                Expression::new(ExpressionKind::Unary(operator, Box::new(operand)), ty, span)
            }
        })
    }

    pub(super) fn chain(&mut self, chain: &ast::Chain) -> Option<Expression> {
        self.warn_about_mixed_logic(chain);
        let mut operands = chain.operands();
        let mut result = self.value(&operands.next()?, None);
        for sign in chain.operators() {
            let right = self.value(&operands.next()?, None);
            result = result.zip(right).and_then(|(left, right)| self.binary(left, &sign, right));
        }
        result
    }

    fn binary(&mut self, left: Expression, sign: &SyntaxToken, right: Expression) -> Option<Expression> {
        let operator = binary_operator(sign.kind())?;
        let (left, right) = self.widen_operands(left, operator, right);
        match operator.result(left.ty, right.ty) {
            None => return self.fail(self.wrong_operands(&left, sign, operator, &right)),
            Some(Type::STRING) => self.refuse_if_strict(sign.span(), "joining strings with `+`", "print them apart"),
            Some(Type::INT_VECTOR | Type::FLOAT_VECTOR) => {
                self.refuse_if_strict(sign.span(), "vector arithmetic", "work with `getX`, `getY` and `getZ`");
            }
            Some(_) => {}
        }
        left.then(operator, sign.span(), right)
    }

    fn widen_operands(
        &self,
        left: Expression,
        operator: BinaryOperator,
        right: Expression,
    ) -> (Expression, Expression) {
        let works = |left: Option<Type>, right: Option<Type>| {
            left.zip(right).is_some_and(|(a, b)| operator.result(a, b).is_some())
        };
        match (Some(left.ty), Some(right.ty)) {
            (first, second) if works(first, second) => (left, right),
            (first, _) if works(first, right.ty.widened()) => (left, self.widened(&right).unwrap_or(right)),
            (_, second) if works(left.ty.widened(), second) => (self.widened(&left).unwrap_or(left), right),
            _ => (left, right),
        }
    }

    fn wrong_operands(
        &self,
        left: &Expression,
        sign: &SyntaxToken,
        operator: BinaryOperator,
        right: &Expression,
    ) -> Diagnostic {
        let (first, second) = (left.ty.with_article(), right.ty.with_article());
        let message = match left.ty == right.ty {
            true => format!("`{}` does not work on {first}", sign.text()),
            false => format!("`{}` cannot mix {first} and {second}", sign.text()),
        };
        if let (Type::SHAPE, Type::SHAPE, "+" | "-") = (left.ty, right.ty, sign.text()) {
            let (function, both) = (if sign.text() == "+" { "union" } else { "difference" }, left.span.to(right.span));
            let call = format!("{function}({}, {})", &self.text[left.span.range()], &self.text[right.span.range()]);
            let diagnostic = Diagnostic::new(Code::WrongOperands, both, message);
            return diagnostic
                .help(format!("solids are combined by functions: write `{}`", ff3d_source::abbreviate(&call)))
                .fix(both, call);
        }
        let blame = |odd: &Expression, other: &Expression| {
            let diagnostic = Diagnostic::new(Code::WrongOperands, odd.span, &message).label(odd.ty.with_article());
            diagnostic.related(other.span, other.ty.with_article()).help(mistakes::operand_rule(operator, left.ty))
        };
        // Widening loses nothing, so it is suggested first.
        for ty in [Type::FLOAT, Type::FLOAT_VECTOR, Type::STRING, Type::INT] {
            let is_sensible = ty != Type::STRING || operator == BinaryOperator::Add;
            if is_sensible && operator.result(left.ty, ty).is_some() {
                return self.suggest_conversion(blame(right, left), right, ty);
            }
            if is_sensible && operator.result(ty, right.ty).is_some() {
                return self.suggest_conversion(blame(left, right), left, ty);
            }
        }
        blame(right, left)
    }

    fn warn_about_mixed_logic(&mut self, chain: &ast::Chain) {
        let is_joined_by = |chain: &ast::Chain, kind| chain.operators().next().is_some_and(|sign| sign.kind() == kind);
        if !is_joined_by(chain, SyntaxKind::Or) {
            return;
        }
        // `a && b || c` means the same whether `&&` binds tighter or the two group from the left.
        for operand in chain.operands().skip(1) {
            if matches!(&operand, ast::Expression::Chain(inner) if is_joined_by(inner, SyntaxKind::And)) {
                let span = operand.span();
                let grouped = format!("({})", &self.text[span.range()]);
                let warning =
                    Diagnostic::new(Code::AmbiguousLogic, span, "`||` and `&&` are mixed without parentheses");
                self.report(warning.label("this is worked out first").help("put it in parentheses").fix(span, grouped));
            }
        }
    }
}
