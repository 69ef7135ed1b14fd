//! Whole-number literals where a `float` is needed.
//!
//! An expression is checked with `int`s first. Only where that does not fit is it written again with `float`s, so
//! nothing that is well typed with `int`s changes its meaning.

use ff3d_hir::builtins::{self, Builtin};
use ff3d_hir::{Expression, ExpressionKind, Link, Literal, Node, Type};
use ff3d_source::Span;
use ff3d_syntax::{Mode, SyntaxKind};

use super::Checker;

impl Checker<'_> {
    /// The value as the wanted type, or else as it was.
    #[allow(clippy::result_large_err, reason = "both are the same type")]
    pub(super) fn fitted(&self, value: Expression, wanted: Type) -> Result<Expression, Expression> {
        match value.ty {
            ty if ty == wanted => Ok(value),
            ty if ty.widened() == Some(wanted) => self.widened(&value).ok_or(value),
            _ => Err(value),
        }
    }

    pub(super) fn fits(&self, value: &Expression, wanted: Type) -> bool {
        value.ty == wanted || (value.ty.widened() == Some(wanted) && self.widened(value).is_some())
    }

    /// Gives values that must have one type the `float` one, if any has it, as far as they can take it.
    pub(super) fn made_alike(&self, values: Vec<Expression>) -> Vec<Expression> {
        let Some(first) = values.first().map(|first| first.ty) else { return values };
        let common = first.widened().filter(|&wide| values.iter().any(|value| value.ty == wide)).unwrap_or(first);
        values.into_iter().map(|value| self.fitted(value, common).unwrap_or_else(|unchanged| unchanged)).collect()
    }

    /// The form of a built-in that needs the fewest arguments widened, with those and its result.
    pub(super) fn choose_form(
        &self,
        name: &str,
        arguments: &[Expression],
        wanted: Option<Type>,
    ) -> Option<(&'static Builtin, Vec<Expression>, Type)> {
        let widened: Vec<_> = arguments.iter().map(|argument| self.widened(argument)).collect();
        let mut choices: Vec<u32> = (0..1 << arguments.len()).collect();
        choices.sort_by_key(|choice| choice.count_ones());
        choices.into_iter().find_map(|choice| {
            let pick = |at: usize| if choice >> at & 1 == 1 { widened[at].as_ref() } else { Some(&arguments[at]) };
            let chosen: Vec<_> = (0..arguments.len()).map(pick).collect::<Option<_>>()?;
            let (form, result) = builtins::resolve(name, &chosen.iter().map(|each| each.ty).collect::<Vec<_>>())?;
            wanted.is_none_or(|wanted| wanted == result).then(|| (form, chosen.into_iter().cloned().collect(), result))
        })
    }

    /// The same with `float`s, if all that gives it its type is written as whole-number literals.
    pub(super) fn widened(&self, value: &Expression) -> Option<Expression> {
        let ty = value.ty.widened().filter(|_| self.mode == Mode::Extended)?;
        let inner = |inner: &Expression| self.widened(inner).map(Box::new);
        let each = |values: &[Expression]| values.iter().map(|value| self.widened(value)).collect::<Option<Vec<_>>>();
        let kind = match &value.kind {
            ExpressionKind::Literal(_) => ExpressionKind::Literal(Literal::Float(self.read_as_float(value.span)?)),
            ExpressionKind::Record(components) => ExpressionKind::Record(each(components)?),
            ExpressionKind::Array(items) => ExpressionKind::Array(each(items)?),
            ExpressionKind::Field(vector, axis) => ExpressionKind::Field(inner(vector)?, *axis),
            ExpressionKind::Index(array, index, check) => ExpressionKind::Index(inner(array)?, index.clone(), *check),
            ExpressionKind::Unary(operator, operand) => ExpressionKind::Unary(*operator, inner(operand)?),
            ExpressionKind::Chain(first, links) => {
                let link = |&Link { operator, operator_span, ref operand, check }: &Link| {
                    Some(Link { operator, operator_span, operand: self.widened(operand)?, check })
                };
                ExpressionKind::Chain(inner(first)?, links.iter().map(link).collect::<Option<_>>()?)
            }
            ExpressionKind::Choice { arms, otherwise } => {
                let arm =
                    |(condition, value): &(Expression, Expression)| Some((condition.clone(), self.widened(value)?));
                ExpressionKind::Choice {
                    arms: arms.iter().map(arm).collect::<Option<_>>()?,
                    otherwise: inner(otherwise)?,
                }
            }
            ExpressionKind::Builtin(builtin, arguments) => {
                let (form, arguments, _) = self.choose_form(builtin.name, arguments, Some(ty))?;
                ExpressionKind::Builtin(form, arguments)
            }
            _ => return None,
        };
        Some(Expression::new(kind, ty, value.span))
    }

    /// `None` if the literal came from a name, such as a constant's.
    fn read_as_float(&self, literal: Span) -> Option<f64> {
        let (text, mut sign) = (&self.text[literal.range()], 1.0);
        for token in ff3d_syntax::tokens(self.file, text, self.mode) {
            match token.kind {
                SyntaxKind::Minus => sign = -sign,
                SyntaxKind::IntLiteral => {
                    return text[token.span.range()]
                        .parse()
                        .ok()
                        .filter(|size: &f64| size.is_finite())
                        .map(|size| sign * size);
                }
                _ => {}
            }
        }
        None
    }

    /// Reports the literals in finished code that are still `int`s, and too large for that. Says if there were none.
    pub(super) fn refuse_oversized(&mut self, code: Node) -> bool {
        let reported = self.diagnostics.len();
        if !self.oversized.is_empty() {
            code.walk(&mut |node| {
                let Some(Expression { kind: ExpressionKind::Literal(Literal::Int(_)), span, .. }) = node.expression()
                else {
                    return;
                };
                let start = self.oversized.range(span.start..span.end).next().map(|(&start, _)| start);
                self.diagnostics.extend(start.and_then(|start| self.oversized.remove(&start)));
            });
        }
        self.diagnostics.len() == reported
    }
}
