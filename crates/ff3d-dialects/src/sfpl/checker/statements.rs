use ff3d_hir::{Expression, Literal, Statement, StatementKind};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, abbreviate};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;

use super::expressions::joiner;
use super::types::Ty;
use super::{Checker, Node, child, header};
use crate::sfpl::tokens::Kind;

impl Checker<'_, '_> {
    /// The statements directly inside a node, in the scope that is open.
    pub(super) fn statements(&mut self, parent: &Node) -> Vec<Statement> {
        parent.children().flat_map(|statement| self.statement(&statement)).collect()
    }

    fn statement(&mut self, node: &Node) -> Vec<Statement> {
        let span = node.span();
        self.findings.focus(span);
        let kind = match node.kind() {
            Kind::Declaration => return self.declaration(node),
            Kind::ExpressionStatement => return node.children().flat_map(|child| self.effects(&child, true)).collect(),
            Kind::Block => StatementKind::Block(self.scoped(|checker| checker.statements(node))),
            Kind::If => {
                let arms = node.children().filter(|child| child.kind() == Kind::Arm);
                let arms = arms.map(|arm| (self.condition(&arm), self.body(&arm))).collect();
                StatementKind::If { arms, otherwise: self.body(node) }
            }
            Kind::While => {
                let condition = Some(self.condition(node));
                self.frame.loop_depth += 1;
                let body = self.body(node);
                self.frame.loop_depth -= 1;
                StatementKind::Loop { condition, body, step: Vec::new() }
            }
            Kind::Break | Kind::Continue if self.frame.loop_depth == 0 => {
                let keyword = if node.kind() == Kind::Break { "break" } else { "continue" };
                self.findings.report(mistakes::outside_loop(keyword, span));
                return Vec::new();
            }
            Kind::Break => StatementKind::Break,
            Kind::Continue => StatementKind::Continue,
            Kind::Return => StatementKind::Return(self.returned(node)),
            _ => return Vec::new(),
        };
        vec![Statement::new(kind, span)]
    }

    fn body(&mut self, owner: &Node) -> Vec<Statement> {
        let Some(body) = child(owner, Kind::Body) else { return Vec::new() };
        self.scoped(|checker| checker.statements(&child(&body, Kind::Block).unwrap_or(body)))
    }

    /// A wrong condition counts as `true`, so that the flow around it can still be checked.
    fn condition(&mut self, owner: &Node) -> Expression {
        self.findings.focus(header(owner));
        let condition = owner.first_child().and_then(|written| {
            let value = self.value(&written)?;
            let test = self.convert(value, Ty::Boolean, || "a condition must be an `int` or".to_owned())?;
            if let Some(sign) = own_tokens(&written).next().filter(|_| joiner(&written) == Some(Kind::Assign)) {
                let message = "this condition stores a value; to compare two, use `==`";
                let help = "if storing is what you mean, put a second pair of parentheses around it; to compare:";
                let warning = Diagnostic::new(Code::AssignmentInCondition, sign.span(), message);
                self.findings.report(warning.help(help).fix(sign.span(), "=="));
            }
            Some(test)
        });
        condition.unwrap_or(Expression::from_literal(Literal::Bool(true), owner.span()))
    }

    fn returned(&mut self, node: &Node) -> Option<Expression> {
        let wrong = |message: String| Diagnostic::new(Code::WrongReturn, node.span(), message);
        let Some(function) = self.frame.function else {
            node.first_child()?;
            let diagnostic = wrong("only a function can return a value".to_owned());
            return self.findings.fail(diagnostic.help("to end the program here, write `return;`"));
        };
        let (name, result) = (abbreviate(self.signatures[function.0].name), self.signatures[function.0].result?);
        match (result, node.first_child()) {
            (Ty::Void, None) => None,
            (Ty::Void, Some(_)) => self.findings.fail(
                wrong(format!("`{name}` is `void`, so it cannot return a value"))
                    .help("write `return;`, or give the function a result type"),
            ),
            (_, None) => self.findings.fail(
                wrong(format!("`{name}` must return {}, but this `return` has no value", result.with_article()))
                    .help("put the result after `return`"),
            ),
            (_, Some(written)) => {
                let value = self.value(&written)?;
                self.convert(value, result, || format!("`{name}` must return"))
            }
        }
    }
}
