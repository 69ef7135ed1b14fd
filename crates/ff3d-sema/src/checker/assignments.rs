use ff3d_hir::{
    Assignment, BinaryOperator, Check, Expression, ExpressionKind, Literal, Place, Root, StatementKind, Type, builtins,
};
use ff3d_source::{Code, Diagnostic};
use ff3d_syntax::{Spanned, SyntaxKind, SyntaxToken, ast};

use super::Checker;
use super::names::Reference;
use super::operators::binary_operator;
use crate::SymbolKind;

struct Target {
    place: Place,
    ty: Type,
}

impl Checker<'_> {
    pub(super) fn assignment(&mut self, assignment: &ast::Assignment) -> Option<StatementKind> {
        let (written, sign) = (assignment.target()?, assignment.operator()?);
        if let Some(name) = self.undeclared_word(&written).filter(|_| sign.kind() == SyntaxKind::Assign)
            && self.is_first_unknown(name)
        {
            let ty = self.value(&assignment.value()?, Some(Type::VOID)).map(|value| value.ty);
            return self.fail(self.undeclared_target(name, written.span(), ty));
        }
        let target = self.target(&written);
        let (ty, name) = (target.as_ref().map(|target| target.ty), self.source(written.span()));
        let operator = binary_operator(sign.kind());
        let value = match (operator, sign.kind()) {
            (None, _) => self.expect(assignment.value(), ty, || format!("`{name}` holds"))?,
            (_, SyntaxKind::Increment | SyntaxKind::Decrement) => self.one(ty?, &sign, &name)?,
            (Some(operator), _) => {
                let value = self.value(&assignment.value()?, None)?;
                self.combinable(ty?, operator, &sign, value, &name)?
            }
        };
        let operator = operator.map(|operator| (operator, sign.span()));
        Some(StatementKind::Assign(Box::new(Assignment {
            place: target?.place,
            operator,
            check: Check::Needed,
            value,
        })))
    }

    fn one(&mut self, ty: Type, sign: &SyntaxToken, name: &str) -> Option<Expression> {
        match ty {
            Type::INT => Some(Expression::from_literal(Literal::Int(1), sign.span())),
            Type::FLOAT => Some(Expression::from_literal(Literal::Float(1.0), sign.span())),
            _ => {
                let message = format!("`{}` counts numbers, but `{name}` is {}", sign.text(), ty.with_article());
                self.fail(Diagnostic::new(Code::WrongOperands, sign.span(), message))
            }
        }
    }

    /// Passes on the right side of `name += value` if the result fits back into `name`.
    fn combinable(
        &mut self,
        ty: Type,
        operator: BinaryOperator,
        sign: &SyntaxToken,
        value: Expression,
        name: &str,
    ) -> Option<Expression> {
        let wanted =
            [Some(ty), ty.component()].into_iter().flatten().find(|&right| operator.result(ty, right).is_some());
        let Some(wanted) = wanted else {
            let message = format!("`{}` does not work on `{name}`, which is {}", sign.text(), ty.with_article());
            let help = crate::mistakes::operand_rule(operator, ty);
            return self.fail(Diagnostic::new(Code::WrongOperands, sign.span(), message).help(help));
        };
        self.require(value, wanted, || format!("`{name} {}` needs", sign.text()))
    }

    fn target(&mut self, written: &ast::Expression) -> Option<Target> {
        let span = written.span();
        if let Some(reference) = self.reference(written) {
            return self.variable_target(&reference);
        }
        match written {
            ast::Expression::Field(field) => {
                let Target { mut place, ty } = self.target(&field.record()?)?;
                let (index, ty) = self.field(field, ty)?;
                place.fields.push(index);
                Some(Target { place, ty })
            }
            _ => match self.value(written, None)? {
                Expression { kind: ExpressionKind::Index(array, index, check), ty, .. } if array.ty.is_array() => {
                    Some(Target { place: Place::of(Root::Element { array: *array, index: *index, check }), ty })
                }
                Expression { kind: ExpressionKind::Index(..), .. } => self.fail(
                    Diagnostic::new(Code::NotAssignable, span, "the characters of a string cannot be changed")
                        .help("build a new string with `+`"),
                ),
                _ => self.fail(
                    Diagnostic::new(Code::NotAssignable, span, "this is not a variable, so it cannot store a value")
                        .help("the variable goes on the left of `=`, and its new value on the right"),
                ),
            },
        }
    }

    fn variable_target(&mut self, reference: &Reference) -> Option<Target> {
        let (name, span) = (&*reference.name, reference.span);
        let fixed =
            |noun| Diagnostic::new(Code::NotAssignable, span, format!("`{name}` is {noun}, so it cannot change"));
        if builtins::constant(name).is_some() && self.variables.get(name).is_none() {
            return self.fail(fixed("a constant").help("declare a variable of your own"));
        }
        let (symbol, variable) = self.find_variable(reference)?;
        self.assigned_variables.insert(symbol);
        let declared = &self.symbols.declared[symbol];
        let diagnostic = match declared.kind {
            SymbolKind::Constant => fixed("a constant").help("remove `const` to make it a variable"),
            SymbolKind::Param => fixed("a read-only `param`").help("copy it into a variable, and change that"),
            _ => return Some(Target { place: Place::of(Root::Variable(variable)), ty: declared.ty? }),
        };
        self.fail(diagnostic.related(declared.span, "declared here"))
    }
}
