//! Declaring variables, looking them up and assigning to them.

use ff3d_hir::builtins::dialects::PLAN;
use ff3d_hir::{Expression, ExpressionKind, Global, GlobalId, Statement, StatementKind, Variable};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::Spanned;

use super::types::{Ty, Value};
use super::{Checker, Node, child};
use crate::sfpl::colors;
use crate::sfpl::tokens::Kind;

#[derive(Clone, Copy)]
pub struct Declared {
    variable: Variable,
    ty: Option<Ty>,
    span: Span,
}

/// Last first, so that a map built from them keeps each name's first declaration.
pub fn top_level_names(root: &Node) -> impl Iterator<Item = Span> {
    let declarators = root.children().filter(|node| node.kind() == Kind::Declaration).flat_map(|node| node.children());
    let names: Vec<_> = declarators.filter_map(|declarator| child(&declarator, Kind::Name)).collect();
    names.into_iter().rev().map(|name| name.span())
}

impl Declared {
    fn value(self, span: Span) -> Option<Value> {
        let ty = self.ty?;
        Some(Value { ty, held: Expression::new(ExpressionKind::Variable(self.variable), ty.stored(), span) })
    }
}

impl Checker<'_, '_> {
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.enter();
        self.frame.block_depth += 1;
        let result = check(self);
        self.frame.block_depth -= 1;
        self.variables.leave();
        result
    }

    /// The type of a declaration or a parameter.
    pub(super) fn variable_type(&mut self, node: &Node) -> Option<Ty> {
        let ty = Ty::written_in(node)?;
        if ty != Ty::Void {
            return Some(ty);
        }
        let diagnostic = Diagnostic::new(Code::NoValue, node.span(), "a variable cannot be `void`");
        self.findings.fail(diagnostic.help("it can be an `int`, a `boolean`, a `color`, a `point` or a `string`"))
    }

    pub(super) fn declaration(&mut self, node: &Node) -> Vec<Statement> {
        let ty = self.variable_type(node);
        node.children().filter_map(|declarator| self.declarator(&declarator, ty)).collect()
    }

    fn declarator(&mut self, node: &Node, ty: Option<Ty>) -> Option<Statement> {
        let (name, span) = (child(node, Kind::Name)?.span(), node.span());
        let written = node.children().nth(1).and_then(|value| self.value(&value));
        let value = written.zip(ty).and_then(|(value, ty)| self.stored_in(name, ty, value));
        let variable = self.declare(name, ty);
        let value = value.unwrap_or(Expression::new(ExpressionKind::Zero, ty?.stored(), span));
        Some(match variable {
            Variable::Local(local) => Statement::new(StatementKind::Declare(local, value), span),
            global => Statement::assign(global, value, span),
        })
    }

    pub(super) fn declare(&mut self, span: Span, ty: Option<Ty>) -> Variable {
        let (name, stored) = (self.findings.source(span), ty.unwrap_or(Ty::Void));
        let variable = if self.frame.block_depth == 0 {
            self.globals.push(Global { name: name.to_owned(), ty: stored.stored(), span });
            Variable::Global(GlobalId(self.globals.len() - 1))
        } else {
            Variable::Local(self.frame.add_local(name, stored, span))
        };
        if let Some(earlier) = self.variables.declare(name, Declared { variable, ty, span }) {
            let help = "to change it, leave out the type; for a second variable, choose another name";
            self.findings.report(mistakes::duplicate_name(name, span, earlier.span).help(help));
        }
        variable
    }

    pub(super) fn variable(&mut self, span: Span) -> Option<Value> {
        self.find(span)?.value(span)
    }

    fn find(&mut self, span: Span) -> Option<Declared> {
        let name = self.findings.source(span);
        if let Some(declared) = self.variables.get(name) {
            return Some(declared);
        }
        let help = format!("declare it first, as in `int: {} = 0;`", abbreviate(name));
        let later = self.top_level_names.get(name).copied();
        let advice = if later.is_some() { "move its declaration above this line" } else { &help };
        let unknown = self.findings.unknown_variable(span, self.variables.names(), later, advice)?;
        self.findings.fail(match colors::value(name) {
            _ if later.is_some() => unknown,
            _ if self.functions.contains_key(name) || PLAN.iter().any(|builtin| builtin.name == name) => {
                Diagnostic::new(Code::FunctionAsValue, span, format!("`{name}` is a function, not a variable"))
                    .help(format!("to call it, add parentheses: `{name}(...)`"))
            }
            Some(_) if unknown.fix.is_none() => unknown.did_you_mean(&format!("#{name}")),
            _ if name == "True" || name == "False" => unknown.did_you_mean(&name.to_lowercase()),
            _ => unknown,
        })
    }

    /// `a = b = value`, as statements from right to left, and the value that `a` then has.
    pub(super) fn assignment(&mut self, chain: &Node) -> Option<(Vec<Statement>, Value)> {
        let mut operands: Vec<_> = chain.children().collect();
        let last = operands.pop()?;
        let targets: Vec<_> = operands.iter().map(|target| self.target(target)).collect();
        let (mut statements, mut value) = (Vec::new(), self.value(&last)?);
        for (target, name) in targets.into_iter().zip(&operands).rev() {
            let (target, name) = (target?, name.span());
            let span = name.to(last.span());
            statements.push(Statement::assign(target.variable, self.stored_in(name, target.ty?, value)?, span));
            value = target.value(span)?;
        }
        Some((statements, value))
    }

    fn target(&mut self, node: &Node) -> Option<Declared> {
        if node.kind() == Kind::NameReference {
            return self.find(node.span());
        }
        let diagnostic = Diagnostic::new(Code::NotAssignable, node.span(), "only a variable can be given a value");
        self.findings.fail(diagnostic.label("not a variable").help("to compare two values, use `==`"))
    }

    fn stored_in(&mut self, name: Span, ty: Ty, value: Value) -> Option<Expression> {
        let name = self.findings.source(name);
        self.convert(value, ty, || format!("`{}` holds", abbreviate(name)))
    }
}
