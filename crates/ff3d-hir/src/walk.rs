//! Visits every part of a function, for analyses that do not care about its shape.

use crate::{Expression, ExpressionKind, Place, Statement, StatementKind};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
}

impl<'a> Node<'a> {
    /// Calls `visit` on this node and on everything inside it, in source order.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) {
        visit(self);
        match self {
            Node::Statement(statement) => walk_inside_statement(statement, visit),
            Node::Expression(expression) => walk_inside_expression(expression, visit),
        }
    }

    pub fn walk_all(statements: &'a [Statement], visit: &mut dyn FnMut(Node<'a>)) {
        statements.iter().for_each(|statement| Node::Statement(statement).walk(visit));
    }

    /// Whether `test` holds for this node or for anything inside it.
    pub fn any(self, mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found = found || test(node));
        found
    }
}

fn walk_expressions<'a>(expressions: impl IntoIterator<Item = &'a Expression>, visit: &mut dyn FnMut(Node<'a>)) {
    expressions.into_iter().for_each(|expression| Node::Expression(expression).walk(visit));
}

fn walk_inside_statement<'a>(statement: &'a Statement, visit: &mut dyn FnMut(Node<'a>)) {
    match &statement.kind {
        StatementKind::Declare(_, value) | StatementKind::Evaluate(value) => walk_expressions([value], visit),
        StatementKind::Assign(assignment) => {
            if let Place::Element { array, index } = &assignment.place {
                walk_expressions([array, index], visit);
            }
            walk_expressions([&assignment.value], visit);
        }
        StatementKind::Block(body) => Node::walk_all(body, visit),
        StatementKind::If { arms, otherwise } => {
            for (condition, body) in arms {
                walk_expressions([condition], visit);
                Node::walk_all(body, visit);
            }
            Node::walk_all(otherwise, visit);
        }
        StatementKind::Loop { condition, body, step } => {
            walk_expressions(condition, visit);
            Node::walk_all(body, visit);
            Node::walk_all(step, visit);
        }
        StatementKind::Repeat { count, body } => {
            walk_expressions([count], visit);
            Node::walk_all(body, visit);
        }
        StatementKind::Return(value) => walk_expressions(value, visit),
        StatementKind::Break | StatementKind::Continue => {}
    }
}

fn walk_inside_expression<'a>(expression: &'a Expression, visit: &mut dyn FnMut(Node<'a>)) {
    match &expression.kind {
        ExpressionKind::Literal(_) | ExpressionKind::Zero | ExpressionKind::Variable(_) => {}
        ExpressionKind::Vector(components) => walk_expressions(components.iter(), visit),
        ExpressionKind::Array(operands) | ExpressionKind::Call(_, operands) | ExpressionKind::Builtin(_, operands) => {
            walk_expressions(operands, visit)
        }
        ExpressionKind::Component(operand, _) | ExpressionKind::Unary(_, operand) => {
            walk_expressions([&**operand], visit)
        }
        ExpressionKind::Index(sequence, index) => walk_expressions([&**sequence, index], visit),
        ExpressionKind::Chain(first, links) => {
            walk_expressions(std::iter::once(&**first).chain(links.iter().map(|link| &link.operand)), visit)
        }
        ExpressionKind::Sequence(statements, value) => {
            Node::walk_all(statements, visit);
            walk_expressions([&**value], visit);
        }
    }
}
