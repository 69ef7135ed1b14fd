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
        match expression {
            Literal(literal) => self.literal(literal, false, span),
            NameReference(_) => self.name_reference(span),
            Parenthesised(group) => Some(Expression { span, ..self.value(&group.inner()?, hint)? }),
            Vector(vector) => self.vector(vector, hint),
            Array(array) => self.array(array, hint),
            Index(index) => self.index(index),
            Unary(unary) => self.unary(unary),
            Chain(chain) => self.chain(chain),
            Field(field) => {
                let vector = self.value(&field.vector()?, None)?;
                let (component, ty) = self.component(field, vector.ty)?;
                Some(Expression::new(ExpressionKind::Field(Box::new(vector), component), ty, span))
            }
            Call(call) => match self.call(call)? {
                Expression { ty: Type::VOID, .. } => {
                    self.fail(mistakes::no_value(ast::first_token(call)?.text(), span))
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
            Err(diagnostic) => self.fail(*diagnostic),
        }
    }

    fn vector(&mut self, vector: &ast::Vector, hint: Option<Type>) -> Option<Expression> {
        let span = vector.span();
        let components: Vec<_> = vector.components().map(|component| self.value(&component, None)).collect();
        let count = components.len();
        let Ok(components) = <[Expression; 3]>::try_from(components.into_iter().collect::<Option<Vec<_>>>()?) else {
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
            let odd = components.iter().find(|component| component.ty != ty)?;
            let message = "a vector's components must be all `int` or all `float`";
            let diagnostic = Diagnostic::new(Code::MalformedVector, odd.span, message).label(odd.ty.with_article());
            let whole = Expression::new(ExpressionKind::Record(components.into()), Type::VOID, span);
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
        let items = items.into_iter().collect::<Option<Vec<_>>>()?;
        let Some(ty) = item_type.filter(|&ty| ty != Type::VOID) else {
            let diagnostic =
                Diagnostic::new(Code::MalformedArray, span, "nothing says what this empty array will hold");
            let diagnostic = diagnostic.help("declare it with its type, as in `int[] numbers = [];`");
            return if item_type.is_none() { self.fail(diagnostic) } else { None };
        };
        if let Some(odd) = items.iter().find(|item| item.ty != ty) {
            let diagnostic =
                self.mismatch(odd, Some(ty), format!("each item of this array must be {}", ty.with_article()));
            return self.fail(Diagnostic { code: Code::MalformedArray, ..diagnostic });
        }
        Some(Expression::new(ExpressionKind::Array(items), ty.array(), span))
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

    /// Which component `field` names in a value of type `vector`, and that component's type.
    pub(super) fn component(&mut self, field: &ast::Field, vector: Type) -> Option<(usize, Type)> {
        let name = ast::token_of_kind(field, SyntaxKind::Identifier)?;
        let component = ["x", "y", "z"].iter().position(|&axis| axis == name.text());
        if let Some(found) = component.zip(vector.component()) {
            return Some(found);
        }
        let help = match vector.component() {
            Some(_) => "a vector's components are `.x`, `.y` and `.z`",
            None if vector.is_counted() => "for its length, use `len(...)`",
            None => "only vectors have components",
        };
        let message = format!("{} has no `.{}`", vector.with_article(), self.source(name.span()));
        self.fail(Diagnostic::new(Code::NoSuchPart, name.span(), message).help(help))
    }
}
