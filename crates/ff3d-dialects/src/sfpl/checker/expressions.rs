use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, Literal, Statement};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;
use rowan::SyntaxToken;

use super::conversions::as_bool;
use super::types::{Ty, Value};
use super::{Checker, Node};
use crate::sfpl::colors;
use crate::sfpl::tokens::Kind;
use crate::shared::lowering::{binary_operator, negated, vector};

/// The kind of a chain's operators.
pub fn joiner(node: &Node) -> Option<Kind> {
    (node.kind() == Kind::Chain).then(|| own_tokens(node).next()).flatten().map(|sign| sign.kind())
}

impl Checker<'_, '_> {
    pub(super) fn value(&mut self, node: &Node) -> Option<Value> {
        let span = node.span();
        let Value { ty, held } = match (node.kind(), joiner(node)) {
            (Kind::Literal, _) => self.literal(node, false)?,
            (Kind::NameReference, _) => self.variable(span)?,
            (Kind::Parenthesised, _) => self.value(&node.first_child()?)?,
            (Kind::Negation, _) => self.negation(&node.first_child()?, span)?,
            (Kind::Call, _) => match self.call(node)? {
                Value { ty: Ty::Void, .. } => {
                    return self.findings.fail(mistakes::no_value(own_tokens(node).next()?.text(), span));
                }
                value => value,
            },
            (_, Some(Kind::Assign)) => self.assignment(node).map(after)?,
            (_, Some(Kind::Comma)) => {
                let mut operands: Vec<_> = node.children().collect();
                let last = operands.pop()?;
                let earlier = operands.iter().flat_map(|operand| self.effects(operand, false)).collect();
                after((earlier, self.value(&last)?))
            }
            (_, Some(_)) => self.chain(node)?,
            _ => return None,
        };
        Some(Value { ty, held: Expression { span, ..held } })
    }

    /// An expression whose value is dropped. As a whole statement it must be an assignment or a call.
    pub(super) fn effects(&mut self, node: &Node, is_statement: bool) -> Vec<Statement> {
        match (node.kind(), joiner(node)) {
            (Kind::Parenthesised, _) | (_, Some(Kind::Comma)) => {
                node.children().flat_map(|operand| self.effects(&operand, is_statement)).collect()
            }
            (_, Some(Kind::Assign)) => self.assignment(node).map(|(statements, _)| statements).unwrap_or_default(),
            (Kind::Call, _) => Vec::from_iter(self.call(node).map(|value| Statement::evaluate(value.held))),
            _ => {
                let value = self.value(node);
                if value.is_some() && is_statement {
                    self.findings.report(unused_value(node));
                }
                Vec::from_iter(value.map(|value| Statement::evaluate(value.held)))
            }
        }
    }

    fn literal(&mut self, node: &Node, negate: bool) -> Option<Value> {
        let (token, span) = (own_tokens(node).next()?, node.span());
        let text = token.text();
        let (ty, literal) = match token.kind() {
            Kind::IntLiteral => (Ty::Int, Literal::Int(self.findings.accept(mistakes::parse_int(text, negate, span))?)),
            Kind::ColorLiteral => (Ty::Color, Literal::Int(colors::value(&text[1..])?)),
            Kind::StringLiteral => (Ty::String, Literal::String(text.strip_prefix('"')?.strip_suffix('"')?.to_owned())),
            kind => (Ty::Boolean, Literal::Bool(kind == Kind::TrueKeyword)),
        };
        Some(Value { ty, held: Expression::from_literal(literal, span) })
    }

    fn negation(&mut self, operand: &Node, span: Span) -> Option<Value> {
        if operand.kind() == Kind::Literal && own_tokens(operand).next()?.kind() == Kind::IntLiteral {
            return self.literal(operand, true);
        }
        let value = self.value(operand)?;
        let number = self.operand(value, "-")?;
        Some(Value { ty: Ty::Int, held: negated(self.as_int(number), span) })
    }

    fn chain(&mut self, chain: &Node) -> Option<Value> {
        let mut operands = chain.children();
        let first = self.value(&operands.next()?);
        own_tokens(chain).zip(operands).fold(first, |left, (sign, operand)| {
            let right = self.value(&operand);
            self.binary(left?, &sign, right?)
        })
    }

    fn binary(&mut self, left: Value, sign: &SyntaxToken<Kind>, right: Value) -> Option<Value> {
        let (left, right) = (self.operand(left, sign.text())?, self.operand(right, sign.text())?);
        if sign.kind() == Kind::At {
            let span = left.span.to(right.span);
            return Some(Value {
                ty: Ty::Point,
                held: vector([self.as_int(left), self.as_int(right), Expression::int(0, span)], span),
            });
        }
        let operator = binary_operator(sign.text())?;
        let (ty, left, right) = match operator {
            BinaryOperator::And | BinaryOperator::Or => (Ty::Boolean, as_bool(left), as_bool(right)),
            _ => (Ty::Int, self.as_int(left), self.as_int(right)),
        };
        Some(Value { ty, held: left.then(operator, sign.span(), right)? })
    }

    /// Every operator works on numbers, and a `boolean` counts as one.
    fn operand(&mut self, value: Value, sign: &str) -> Option<Expression> {
        let help = match value.ty {
            Ty::Point if sign == "@" => "a point has two coordinates, as in `20@35`",
            Ty::Point => "work out the coordinates first, as in `x + 10 @ y + 5`",
            Ty::String => "strings cannot be joined or compared",
            Ty::Color => "colours cannot be mixed or compared",
            _ => return Some(value.held),
        };
        let message = format!("`{sign}` works on `int`s, but this is {}", value.ty.with_article());
        let diagnostic = Diagnostic::new(Code::WrongOperands, value.held.span, message);
        self.findings.fail(diagnostic.label(value.ty.with_article()).help(help))
    }
}

fn after((statements, value): (Vec<Statement>, Value)) -> Value {
    let (stored, span) = (value.held.ty, value.held.span);
    Value { held: Expression::new(ExpressionKind::Sequence(statements, Box::new(value.held)), stored, span), ..value }
}

fn unused_value(node: &Node) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::UnusedValue, node.span(), "this works out a value but does nothing with it");
    match own_tokens(node).find(|sign| sign.text() == "==") {
        Some(sign) => diagnostic.help("`==` compares; to store a value, use `=`").fix(sign.span(), "="),
        None => diagnostic.help("store it with `=`, or show it with `print(...)`"),
    }
}
