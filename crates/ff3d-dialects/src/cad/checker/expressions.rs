use ff3d_hir::{Expression, ExpressionKind, Literal, Type, Variable};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;
use rowan::SyntaxToken;

use super::doubles::is_double_literal;
use super::{Checker, Node};
use crate::cad::tokens::Kind;
use crate::shared::lowering::{binary_operator, call_library, negated};

pub fn describe(ty: Type) -> &'static str {
    match ty {
        Type::INT => "an int",
        Type::FLOAT => "a double",
        Type::SHAPE => "a shape",
        _ => "a comparison",
    }
}

pub fn to_double(number: Expression) -> Expression {
    let span = number.span;
    match number.literal() {
        _ if number.ty == Type::FLOAT => number,
        Some(&Literal::Int(value)) => Expression::from_literal(Literal::Float(value as f64), span),
        _ => call_library("float", vec![number], span),
    }
}

impl Checker<'_, '_> {
    pub(super) fn value(&mut self, node: &Node) -> Option<Expression> {
        let span = node.span();
        match node.kind() {
            Kind::Literal => self.literal(span, false),
            Kind::NameReference => self.variable(span),
            Kind::Parenthesised => Some(Expression { span, ..self.value(&node.first_child()?)? }),
            Kind::Negation => match node.first_child()? {
                digits if digits.kind() == Kind::Literal => {
                    Some(Expression { span, ..self.literal(digits.span(), true)? })
                }
                operand => {
                    let operand = self.value(&operand)?;
                    Some(negated(self.number(operand, "-")?, span))
                }
            },
            Kind::Chain => self.chain(node),
            Kind::Call | Kind::Operation => match self.call(node)? {
                Expression { ty: Type::VOID, .. } => {
                    let call = if node.kind() == Kind::Call { node.clone() } else { node.last_child()? };
                    self.findings.fail(mistakes::no_value(own_tokens(&call).next()?.text(), span))
                }
                value => Some(value),
            },
            _ => None,
        }
    }

    fn literal(&mut self, span: Span, negate: bool) -> Option<Expression> {
        let text = self.findings.source(span);
        let literal = match is_double_literal(text) {
            true => mistakes::parse_float(text, span).map(|value| Literal::Float(if negate { -value } else { value })),
            false => mistakes::parse_int(text, negate, span).map(Literal::Int),
        };
        Some(Expression::from_literal(self.findings.accept(literal)?, span))
    }

    fn variable(&mut self, span: Span) -> Option<Expression> {
        let name = self.findings.source(span);
        if let Some(&local) = self.variables.get(name) {
            return Some(Expression::new(
                ExpressionKind::Variable(Variable::Local(local?)),
                self.locals[local?.0].ty,
                span,
            ));
        }
        let help = format!("give it a value first, as in `{} <- 0;`", abbreviate(name));
        let later = self.first_assignments.get(name).copied();
        let diagnostic = self.findings.unknown_variable(span, self.variables.keys().copied(), later, &help)?;
        self.findings.fail(diagnostic)
    }

    fn chain(&mut self, chain: &Node) -> Option<Expression> {
        self.warn_about_precedence(chain);
        let mut operands = chain.children();
        let first = self.value(&operands.next()?);
        own_tokens(chain).zip(operands).fold(first, |left, (sign, operand)| {
            let right = self.value(&operand);
            self.binary(left?, &sign, right?)
        })
    }

    fn binary(&mut self, left: Expression, sign: &SyntaxToken<Kind>, right: Expression) -> Option<Expression> {
        let (left, right) = (self.number(left, sign.text())?, self.number(right, sign.text())?);
        let (left, right) = if left.ty == right.ty { (left, right) } else { (to_double(left), to_double(right)) };
        left.then(binary_operator(sign.text())?, sign.span(), right)
    }

    fn number(&mut self, operand: Expression, sign: &str) -> Option<Expression> {
        let help = match operand.ty {
            Type::SHAPE => "to move or resize a shape, use `translate` or `scale`",
            Type::BOOL => "a condition is one comparison; to test two, use two `if`s",
            _ => return Some(operand),
        };
        let message = format!("`{sign}` works on numbers, but this is {}", describe(operand.ty));
        self.findings
            .fail(Diagnostic::new(Code::WrongOperands, operand.span, message).label(describe(operand.ty)).help(help))
    }

    /// Warns at the first `*` or `/` that applies to a sum, where the usual rules would apply it to the last term.
    fn warn_about_precedence(&mut self, chain: &Node) -> Option<()> {
        let first = chain.first_child()?;
        let (mut last_term, mut before) = (None, first.span());
        for (sign, operand) in own_tokens(chain).zip(chain.children().skip(1)) {
            let is_product = matches!(sign.kind(), Kind::Star | Kind::Slash);
            // Neither `0 - a * b` nor `a + b * 1` depends on the grouping.
            if !is_product && self.findings.source(before) != "0" {
                last_term = Some(operand.span());
            }
            if let Some(term) = last_term.filter(|_| is_product && self.findings.source(operand.span()) != "1") {
                self.findings.report(self.left_to_right(before, sign.span(), term.to(operand.span())));
                break;
            }
            before = first.span().to(operand.span());
        }
        Some(())
    }

    fn left_to_right(&self, sum: Span, sign: Span, product: Span) -> Diagnostic {
        let [sum_text, sign_text, product_text] = [sum, sign, product].map(|span| self.findings.source(span));
        let (shown_sum, shown_product) = (abbreviate(sum_text), abbreviate(product_text));
        let message = format!("3CAD works from left to right, so this `{sign_text}` applies to all of `{shown_sum}`");
        Diagnostic::new(Code::LeftToRightArithmetic, sign, message)
            .label("worked out after everything to its left")
            .help(format!("for the usual order, write `({shown_product})`; if this order is right, say so:"))
            .fix(sum, format!("({sum_text})"))
    }
}
