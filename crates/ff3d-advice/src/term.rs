//! An expression seen as a tree, though a chain of operators is stored flat.

use ff3d_hir::builtins::Builtin;
use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, FunctionId, Link, Literal, Node};
use ff3d_source::Span;

use crate::origins::Name;

/// Splitting a longer chain link by link would recurse too deep.
const LONGEST_CHAIN: usize = 32;

/// An expression, or the start of a chain, with the function that it is in.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub function: FunctionId,
    /// All of the expression, even if the term is only its start.
    pub whole: &'a Expression,
    first: &'a Expression,
    links: &'a [Link],
}

impl<'a> Term<'a> {
    pub fn of(function: FunctionId, whole: &'a Expression) -> Term<'a> {
        match &whole.kind {
            ExpressionKind::Chain(first, links) if links.len() <= LONGEST_CHAIN => {
                Term { function, whole, first, links }
            }
            _ => Term { function, whole, first: whole, links: &[] },
        }
    }

    /// Another expression in the same function.
    pub fn beside(self, expression: &'a Expression) -> Term<'a> {
        Term::of(self.function, expression)
    }

    /// Its last operator, between its two operands.
    pub fn split(self) -> Option<(Term<'a>, &'a Link, Term<'a>)> {
        let (last, links) = self.links.split_last()?;
        let left = if links.is_empty() { self.beside(self.first) } else { Term { links, ..self } };
        Some((left, last, self.beside(&last.operand)))
    }

    pub fn comparison(self) -> Option<(Term<'a>, &'a Link, Term<'a>)> {
        self.split().filter(|(_, link, _)| link.operator.is_comparison())
    }

    /// `None` for a chain.
    pub fn plain(self) -> Option<&'a Expression> {
        self.links.is_empty().then_some(self.first)
    }

    pub fn name(self) -> Option<Name> {
        Some(Name::of(self.function, self.plain()?.variable()?))
    }

    pub fn number(self) -> Option<f64> {
        number_of(self.plain()?.literal()?)
    }

    pub fn builtin(self) -> Option<(&'static Builtin, &'a [Expression])> {
        if let ExpressionKind::Builtin(builtin, arguments) = &self.plain()?.kind {
            Some((builtin, arguments))
        } else {
            None
        }
    }

    /// Looks through `float(...)`.
    pub fn unconverted(self) -> Term<'a> {
        match self.builtin() {
            Some((builtin, [inner])) if builtin.name == "float" => self.beside(inner),
            _ => self,
        }
    }

    pub fn span(self) -> Span {
        match (self.links.last(), &self.whole.kind) {
            (Some(last), ExpressionKind::Chain(_, all)) if all.len() > self.links.len() => {
                self.first.span.to(last.operand.span)
            }
            _ => self.whole.span,
        }
    }

    pub fn any(self, mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        let mut operands = [self.first].into_iter().chain(self.links.iter().map(|link| &link.operand));
        operands.any(|operand| Node::Expression(operand).any(&mut test))
    }

    /// The variables that it reads.
    pub fn names(self) -> Vec<Name> {
        let mut names = Vec::new();
        self.any(|node| {
            names.extend(node.expression().and_then(Expression::variable).map(|read| Name::of(self.function, read)));
            false
        });
        names
    }

    /// The operands of a run of one operator, or else the term itself.
    pub fn joined_by(self, operator: BinaryOperator) -> Vec<Term<'a>> {
        match self.split() {
            Some((left, link, right)) if link.operator == operator => {
                [left.joined_by(operator), right.joined_by(operator)].concat()
            }
            _ => vec![self],
        }
    }
}

pub fn number_of(literal: &Literal) -> Option<f64> {
    match *literal {
        Literal::Int(number) => Some(number as f64),
        Literal::Float(number) => Some(number),
        Literal::Bool(truth) => Some(f64::from(u8::from(truth))),
        Literal::String(_) => None,
    }
}
