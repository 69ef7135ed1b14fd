use ff3d_hir::{Check, Expression, ExpressionKind, Literal, Type};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::{Spanned, SyntaxKind, ast};

use super::Checker;
use crate::mistakes;

impl Checker<'_> {
    /// An expression of the wanted type, which is `None` if an earlier error hid it.
    pub(super) fn expect(
        &mut self,
        expression: Option<ast::Expression>,
        wanted: Option<Type>,
        subject: impl FnOnce() -> String,
    ) -> Option<Expression> {
        let value = self.value(&expression?, wanted.or(Some(Type::VOID)))?;
        self.require(value, wanted?, subject)
    }

    /// An expression that has a value. `hint` is the type its place wants, which `[]` needs to know.
    pub(super) fn value(&mut self, expression: &ast::Expression, hint: Option<Type>) -> Option<Expression> {
        use ast::Expression::*;
        let span = expression.span();
        if let Some(wanted) = hint.filter(|hint| hint.signature().is_some()) {
            return self.function_argument(expression, wanted);
        } else if let Some(reference) = self.reference(expression) {
            return self.name_reference(&reference);
        }
        match expression {
            Literal(literal) => self.literal(literal, false, span),
            NameReference(_) => None,
            Choice(choice) => self.choice(choice, hint),
            Parenthesised(group) => Some(Expression { span, ..self.value(&group.inner()?, hint)? }),
            Vector(vector) => self.vector(vector, hint),
            Array(array) => self.array(array, hint),
            Index(index) => self.index(index),
            Unary(unary) => self.unary(unary),
            Chain(chain) => self.chain(chain),
            Field(field) => {
                let record = self.value(&field.record()?, None)?;
                let (index, ty) = self.field(field, record.ty)?;
                Some(Expression::new(ExpressionKind::Field(Box::new(record), index), ty, span))
            }
            Call(call) => match self.call(call)? {
                Expression { ty: Type::VOID, kind, .. } => {
                    let name = ast::first_token(call)?;
                    let diagnostic = mistakes::no_value(name.text(), span);
                    self.fail(match kind {
                        ExpressionKind::Builtin(_, values) if values.first().is_some_and(|it| it.ty == Type::SHAPE) => {
                            let solid = self.source(values[0].span);
                            diagnostic.help(format!(
                                "it changes the solid that it is given: keep that, as in `shape part = {solid};`, and then call `{}(part, ...);` by itself",
                                name.text()
                            ))
                        }
                        _ => diagnostic,
                    })
                }
                value => Some(value),
            },
        }
    }

    pub(super) fn literal(&mut self, literal: &ast::Literal, negate: bool, span: Span) -> Option<Expression> {
        let token = ast::first_token(literal)?;
        let value = match token.kind() {
            SyntaxKind::IntLiteral => mistakes::parse_int(token.text(), negate, span).map(Literal::Int),
            SyntaxKind::FloatLiteral => mistakes::parse_float(token.text(), span).map(Literal::Float),
            SyntaxKind::StringLiteral => Ok(Literal::String(literal.string()?)),
            kind => Ok(Literal::Bool(kind == SyntaxKind::TrueKeyword)),
        };
        match value {
            Ok(value) => Some(Expression::from_literal(value, span)),
            Err(diagnostic) if token.kind() == SyntaxKind::IntLiteral && !self.quiet => {
                self.oversized.insert(span.start, *diagnostic);
                Some(Expression::int(1, span))
            }
            Err(diagnostic) => self.fail(*diagnostic),
        }
    }

    fn choice(&mut self, choice: &ast::Choice, mut hint: Option<Type>) -> Option<Expression> {
        let (parts, mut conditions, mut values) = (choice.parts().collect::<Vec<_>>(), Vec::new(), Vec::new());
        for arm in parts.chunks(2) {
            if let [condition, _] = arm {
                conditions.push(
                    self.expect(Some(condition.clone()), Some(Type::BOOL), || {
                        "the condition before `?` must be".into()
                    }),
                );
            }
            values.push(self.value(arm.last()?, hint));
            hint = hint.or(values.last()?.as_ref().map(|value| value.ty));
        }
        let conditions: Vec<_> = conditions.into_iter().collect::<Option<_>>()?;
        let mut values = self.made_alike(values.into_iter().collect::<Option<_>>()?);
        if let Some(other) = values.iter().find(|value| value.ty != values[0].ty) {
            let (odd, usual) =
                if values[0].ty.widened() == Some(other.ty) { (&values[0], other) } else { (other, &values[0]) };
            let demand = format!("the values of a choice have one type, and another is {}", usual.ty.with_article());
            return self.fail(self.mismatch(odd, Some(usual.ty), demand).related(usual.span, usual.ty.with_article()));
        }
        let otherwise = Box::new(values.pop().filter(|_| values.len() == conditions.len())?);
        let (ty, arms) = (otherwise.ty, conditions.into_iter().zip(values).collect());
        Some(Expression::new(ExpressionKind::Choice { arms, otherwise }, ty, choice.span()))
    }

    fn vector(&mut self, vector: &ast::Vector, hint: Option<Type>) -> Option<Expression> {
        let span = vector.span();
        let components: Vec<_> = vector.components().map(|component| self.value(&component, None)).collect();
        let count = components.len();
        let written: Vec<_> = components.into_iter().collect::<Option<_>>()?;
        let Ok(components) = <[Expression; 3]>::try_from(self.made_alike(written.clone())) else {
            let message = format!("a vector has three components, but this has {count}");
            let help = "write x, y and z, as in `(1.0, 2.5, 0.0)`; a decimal point is `.`, not `,`";
            return self.fail(Diagnostic::new(Code::MalformedVector, span, message).help(help));
        };
        if let Some(odd) = components.iter().find(|component| !component.ty.is_number()) {
            let message = format!("a vector holds numbers, but this is {}", odd.ty.with_article());
            return self.fail(Diagnostic::new(Code::MalformedVector, odd.span, message));
        }
        let ty = hint.and_then(Type::component).unwrap_or(Type::FLOAT);
        if components.iter().any(|component| component.ty != components[0].ty) {
            let odd = written.iter().find(|component| !self.fits(component, ty))?;
            let message = "a vector's components must be all `int` or all `float`";
            let diagnostic = Diagnostic::new(Code::MalformedVector, odd.span, message).label(odd.ty.with_article());
            let whole = Expression::new(ExpressionKind::Record(written), Type::VOID, span);
            return self.fail(self.suggest_conversion(diagnostic, &whole, ty.vector()?));
        }
        let ty = components[0].ty.vector()?;
        Some(Expression::new(ExpressionKind::Record(components.into()), ty, span))
    }

    fn array(&mut self, array: &ast::Array, hint: Option<Type>) -> Option<Expression> {
        let (span, wanted) = (array.span(), hint.and_then(Type::element));
        // `Type::VOID` as a hint means that an earlier error hid the type.
        let mut item_type = wanted.or(hint.filter(|&hint| hint == Type::VOID));
        let mut items = Vec::new();
        for item in array.items() {
            items.push(self.value(&item, item_type));
            item_type = item_type.or(items.last()?.as_ref().map(|item| item.ty));
        }
        let items = self.made_alike(items.into_iter().collect::<Option<_>>()?);
        let Some(ty) = items.first().map(|first| first.ty).or(item_type.filter(|&ty| ty != Type::VOID)) else {
            let diagnostic =
                Diagnostic::new(Code::MalformedArray, span, "nothing says what this empty array will hold");
            let diagnostic = diagnostic.help("declare it with its type, as in `int[] numbers = [];`");
            return if item_type.is_none() { self.fail(diagnostic) } else { None };
        };
        if items.iter().any(|item| item.ty != ty) {
            let is_among_items = |ty: &Type| items.iter().any(|item| item.ty == *ty);
            let ty = wanted.filter(is_among_items).or(ty.widened().filter(is_among_items)).unwrap_or(ty);
            return self.fail(self.odd_item(items.iter().find(|item| item.ty != ty)?, ty));
        }
        Some(Expression::new(ExpressionKind::Array(items), ty.array(), span))
    }

    pub(super) fn odd_item(&self, odd: &Expression, wanted: Type) -> Diagnostic {
        let demand = format!("each item of this array must be {}", wanted.with_article());
        Diagnostic { code: Code::MalformedArray, ..self.mismatch(odd, Some(wanted), demand) }
    }

    fn index(&mut self, index: &ast::Index) -> Option<Expression> {
        let sequence = self.value(&index.sequence()?, None);
        let position = self.expect(index.index(), Some(Type::INT), || "an index must be".into());
        let sequence = sequence?;
        let Some(ty) = sequence.ty.element().or((sequence.ty == Type::STRING).then_some(Type::STRING)) else {
            let message = format!("only arrays and strings take `[ ]`, but this is {}", sequence.ty.with_article());
            let diagnostic = Diagnostic::new(Code::NoSuchPart, sequence.span, message);
            return self.fail(match sequence.ty.component() {
                Some(_) => diagnostic.help("a vector's components are `.x`, `.y` and `.z`"),
                None => diagnostic,
            });
        };
        Some(Expression::new(
            ExpressionKind::Index(Box::new(sequence), Box::new(position?), Check::Needed),
            ty,
            index.span(),
        ))
    }
}
