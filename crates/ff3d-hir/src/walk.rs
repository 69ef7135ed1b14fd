//! Visits every part of a function, for analyses and rewrites that do not care about its shape.

use ff3d_source::Span;

use crate::{Assignment, Expression, ExpressionKind, FunctionId, Place, Root, Statement, StatementKind, Variable};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
}

pub enum NodeMut<'a> {
    /// A list of statements.
    Block(&'a mut Vec<Statement>),
    Statement(&'a mut Statement),
    Expression(&'a mut Expression),
}

/// Calls `$expression` and `$block` on what lies directly inside a statement, in source order.
macro_rules! inside_statement {
    ($kind:expr, $expression:expr, $block:expr $(, $mutable:tt)?) => {
        match $kind {
            StatementKind::Declare(_, value) | StatementKind::Evaluate(value) | StatementKind::Return(Some(value)) => {
                $expression(value)
            }
            StatementKind::Assign(assignment) => {
                if let Root::Element { array, index, .. } = &$($mutable)? assignment.place.root {
                    $expression(array);
                    $expression(index);
                }
                $expression(&$($mutable)? assignment.value);
            }
            StatementKind::Block(body) => $block(body),
            StatementKind::If { arms, otherwise } => {
                for (condition, body) in arms {
                    $expression(condition);
                    $block(body);
                }
                $block(otherwise);
            }
            StatementKind::Loop { condition, body, step } => {
                if let Some(condition) = condition {
                    $expression(condition);
                }
                $block(body);
                $block(step);
            }
            StatementKind::Repeat { count, body } => {
                $expression(count);
                $block(body);
            }
            StatementKind::Return(None) | StatementKind::Break | StatementKind::Continue => {}
        }
    };
}

/// Likewise for an expression.
macro_rules! inside_expression {
    ($kind:expr, $expression:expr, $block:expr $(, $mutable:tt)?) => {
        match $kind {
            ExpressionKind::Literal(_) | ExpressionKind::Zero | ExpressionKind::Variable(_) => {}
            ExpressionKind::Function(_) | ExpressionKind::Lend(_) => {}
            ExpressionKind::Record(operands)
            | ExpressionKind::Array(operands)
            | ExpressionKind::Call(_, operands)
            | ExpressionKind::CallParameter(_, operands)
            | ExpressionKind::Builtin(_, operands) => {
                for operand in operands {
                    $expression(operand);
                }
            }
            ExpressionKind::Field(operand, _) | ExpressionKind::Unary(_, operand) => $expression(operand),
            ExpressionKind::Index(sequence, index, _) => {
                $expression(sequence);
                $expression(index);
            }
            ExpressionKind::Chain(first, links) => {
                $expression(first);
                for link in links {
                    $expression(&$($mutable)? link.operand);
                }
            }
            ExpressionKind::Choice { arms, otherwise } => {
                for (condition, value) in arms {
                    $expression(condition);
                    $expression(value);
                }
                $expression(otherwise);
            }
            ExpressionKind::Sequence(statements, value) => {
                $block(statements);
                $expression(value);
            }
        }
    };
}

impl<'a> Node<'a> {
    /// Calls `visit` on this node and then on everything inside it, in source order.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) {
        visit(self);
        self.children(&mut |child| child.walk(visit));
    }

    pub fn walk_all(statements: &'a [Statement], visit: &mut dyn FnMut(Node<'a>)) {
        statements.iter().for_each(|statement| Node::Statement(statement).walk(visit));
    }

    pub fn children(self, visit: &mut dyn FnMut(Node<'a>)) {
        match self {
            Node::Statement(statement) => inside_statement!(
                &statement.kind,
                |inner: &'a Expression| visit(Node::Expression(inner)),
                |block: &'a [Statement]| block.iter().for_each(|inner| visit(Node::Statement(inner)))
            ),
            Node::Expression(expression) => inside_expression!(
                &expression.kind,
                |inner: &'a Expression| visit(Node::Expression(inner)),
                |block: &'a [Statement]| block.iter().for_each(|inner| visit(Node::Statement(inner)))
            ),
        }
    }

    /// Whether `test` holds for this node or for anything inside it.
    pub fn any(self, mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found = found || test(node));
        found
    }

    pub fn any_in(statements: &'a [Statement], mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        statements.iter().any(|statement| Node::Statement(statement).any(&mut test))
    }

    pub fn span(self) -> Span {
        match self {
            Node::Statement(statement) => statement.span,
            Node::Expression(expression) => expression.span,
        }
    }

    pub fn expression(self) -> Option<&'a Expression> {
        match self {
            Node::Expression(expression) => Some(expression),
            Node::Statement(_) => None,
        }
    }

    pub fn assignment(self) -> Option<&'a Assignment> {
        match self {
            Node::Statement(Statement { kind: StatementKind::Assign(assignment), .. }) => Some(assignment),
            _ => None,
        }
    }

    pub fn is_loop(self) -> bool {
        use StatementKind::{Loop, Repeat};
        matches!(self, Node::Statement(Statement { kind: Loop { .. } | Repeat { .. }, .. }))
    }

    /// The function that it calls or passes.
    pub fn function(self) -> Option<FunctionId> {
        match self.expression()?.kind {
            ExpressionKind::Call(function, _) | ExpressionKind::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The variable that it changes, in whole or in part. A declaration is no change.
    pub fn assigned(self) -> Option<Variable> {
        match (self.assignment(), self.expression()) {
            (Some(Assignment { place: Place { root: Root::Variable(variable), .. }, .. }), _) => Some(*variable),
            (_, Some(Expression { kind: ExpressionKind::Lend(local), .. })) => Some(Variable::Local(*local)),
            _ => None,
        }
    }
}

impl NodeMut<'_> {
    /// Calls `visit` on everything inside this node and then on the node, so what it puts in is not visited.
    pub fn rewrite(mut self, visit: &mut dyn FnMut(NodeMut)) {
        self.children(&mut |child| child.rewrite(visit));
        visit(self);
    }

    pub fn rewrite_expressions(self, mut visit: impl FnMut(&mut Expression)) {
        self.rewrite(&mut |node| {
            if let NodeMut::Expression(expression) = node {
                visit(expression);
            }
        });
    }

    pub fn rewrite_statements(self, mut visit: impl FnMut(&mut Statement)) {
        self.rewrite(&mut |node| {
            if let NodeMut::Statement(statement) = node {
                visit(statement);
            }
        });
    }

    pub fn rewrite_blocks(self, mut visit: impl FnMut(&mut Vec<Statement>)) {
        self.rewrite(&mut |node| {
            if let NodeMut::Block(statements) = node {
                visit(statements);
            }
        });
    }

    pub fn children(&mut self, visit: &mut dyn FnMut(NodeMut)) {
        match self {
            NodeMut::Block(statements) => statements.iter_mut().for_each(|inner| visit(NodeMut::Statement(inner))),
            NodeMut::Statement(statement) => inside_statement!(
                &mut statement.kind,
                |inner: &mut Expression| visit(NodeMut::Expression(inner)),
                |block: &mut Vec<Statement>| visit(NodeMut::Block(block)),
                mut
            ),
            NodeMut::Expression(expression) => inside_expression!(
                &mut expression.kind,
                |inner: &mut Expression| visit(NodeMut::Expression(inner)),
                |block: &mut Vec<Statement>| visit(NodeMut::Block(block)),
                mut
            ),
        }
    }
}
