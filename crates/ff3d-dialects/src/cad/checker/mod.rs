//! Checks a 3CAD program and lowers it. Its variables are visible everywhere after their first assignment.

mod calls;
mod doubles;
mod expressions;

use std::collections::{HashMap, HashSet};

use ff3d_hir::{
    Expression, ExpressionKind, Literal, Local, LocalId, Program, Statement, StatementKind, Type, Variable,
};
use ff3d_source::{Code, Diagnostic, FileId, Span, abbreviate};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;

use self::expressions::{describe, to_double};
use super::tokens::Kind;
use crate::shared::Findings;
use crate::shared::lowering::{call_library, script, vector};

const LIGHT_GREY: [i64; 3] = [211; 3];

type Node = rowan::SyntaxNode<Kind>;

struct Checker<'f, 'a> {
    findings: &'f mut Findings<'a, Kind>,
    locals: Vec<Local>,
    /// Those assigned so far. One whose first value was wrong has no local.
    variables: HashMap<&'a str, Option<LocalId>>,
    first_assignments: HashMap<&'a str, Span>,
    doubles: HashSet<&'a str>,
}

pub fn lower(root: &Node, findings: &mut Findings<Kind>) -> Program {
    let assignments: Vec<_> = root.descendants().filter_map(|node| Some((assigned_name(&node)?, node))).collect();
    let first_assignments = assignments.iter().rev().map(|&(name, _)| (findings.source(name), name)).collect();
    let doubles = doubles::find(&assignments, findings);
    let mut checker = Checker { findings, locals: Vec::new(), variables: HashMap::new(), first_assignments, doubles };
    let statements = checker.statements(Some(root.clone()));

    let start = Span::top_of(FileId::MAIN);
    let declare = |(index, local): (usize, &Local)| {
        let zero = Expression::new(ExpressionKind::Zero, local.ty, start);
        Statement::new(StatementKind::Declare(LocalId(index), zero), start)
    };
    let grey = call_library(
        "setPenColor",
        vec![vector(LIGHT_GREY.map(|channel| Expression::int(channel, start)), start)],
        start,
    );
    let body =
        checker.locals.iter().enumerate().map(declare).chain([Statement::evaluate(grey)]).chain(statements).collect();
    script(checker.locals, body, root.span())
}

fn assigned_name(node: &Node) -> Option<Span> {
    (node.kind() == Kind::Assignment).then(|| own_tokens(node).next()).flatten().map(|name| name.span())
}

fn child(node: &Node, kind: Kind) -> Option<Node> {
    node.children().find(|child| child.kind() == kind)
}

impl Checker<'_, '_> {
    fn statements(&mut self, block: Option<Node>) -> Vec<Statement> {
        block.iter().flat_map(Node::children).filter_map(|statement| self.statement(&statement)).collect()
    }

    fn statement(&mut self, node: &Node) -> Option<Statement> {
        self.findings.focus(node.span());
        let kind = match node.kind() {
            Kind::Assignment => return self.assignment(node),
            Kind::Command => return self.command(&node.first_child()?).map(Statement::evaluate),
            Kind::If => {
                let arms = node.children().filter(|child| child.kind() == Kind::Arm);
                let arms = arms.map(|arm| (self.condition(&arm), self.statements(child(&arm, Kind::Block)))).collect();
                StatementKind::If { arms, otherwise: self.statements(child(node, Kind::Block)) }
            }
            Kind::While | Kind::For => {
                let condition = Some(self.condition(node));
                // The step comes before the body, as the manual's own interpreter has it.
                let body = [Kind::Step, Kind::Block].into_iter().flat_map(|part| self.statements(child(node, part)));
                StatementKind::Loop { condition, body: body.collect(), step: Vec::new() }
            }
            _ => return None,
        };
        Some(Statement::new(kind, node.span()))
    }

    fn assignment(&mut self, node: &Node) -> Option<Statement> {
        let span = assigned_name(node)?;
        let name = self.findings.source(span);
        let value = node.first_child().and_then(|value| self.value(&value)).and_then(|value| self.storable(value));
        let value = value.filter(|_| !self.findings.is_damaged(node.span()));
        let local = *self.variables.entry(name).or_insert_with(|| {
            let ty = value.as_ref()?.ty;
            let ty = if ty == Type::INT && self.doubles.contains(name) { Type::FLOAT } else { ty };
            self.locals.push(Local::new(name, ty, span));
            Some(LocalId(self.locals.len() - 1))
        });
        let (local, value) = (local?, value?);
        let Local { ty, span: first, .. } = self.locals[local.0];
        if (ty == Type::SHAPE) != (value.ty == Type::SHAPE) {
            let held = if ty == Type::SHAPE { "a shape" } else { "a number" };
            let message = format!("`{}` holds {held}, but this is {}", abbreviate(name), describe(value.ty));
            let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message).label(describe(value.ty));
            return self
                .findings
                .fail(diagnostic.related(first, format!("it became {held} here")).help("use another name"));
        }
        let value = if ty == Type::FLOAT { to_double(value) } else { value };
        Some(Statement::assign(Variable::Local(local), value, node.span()))
    }

    fn storable(&mut self, value: Expression) -> Option<Expression> {
        if value.ty != Type::BOOL {
            return Some(value);
        }
        let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, "a variable cannot hold a comparison");
        self.findings.fail(diagnostic.help("variables hold numbers and shapes; compare in an `if`, `while` or `for`"))
    }

    fn command(&mut self, node: &Node) -> Option<Expression> {
        if matches!(node.kind(), Kind::Call | Kind::Operation) {
            return self.call(node);
        }
        let span = self.value(node)?.span;
        let diagnostic = Diagnostic::new(Code::UnusedValue, span, "this works out a value but does nothing with it");
        self.findings.fail(diagnostic.help("store it with `<-`, or show it with `print(...)`"))
    }

    /// The condition of an arm or a loop. A wrong one counts as true.
    fn condition(&mut self, owner: &Node) -> Expression {
        let span = owner.span();
        self.findings.focus(child(owner, Kind::Block).map_or(span, |body| span.until(body.span())));
        let condition = owner.first_child().and_then(|condition| self.value(&condition)).and_then(|value| {
            if value.ty == Type::BOOL {
                return Some(value);
            }
            let message = format!("a condition must be a comparison, but this is {}", describe(value.ty));
            let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message).label(describe(value.ty));
            self.findings.fail(diagnostic.help("compare two numbers, as in `n != 0` or `n < 10`"))
        });
        condition.unwrap_or(Expression::from_literal(Literal::Bool(true), span))
    }
}
