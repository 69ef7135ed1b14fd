//! Estimates how much work some code is for LLVM. A plain statement or operand weighs 1.

use ff3d_hir::{ExpressionKind, Node, Statement};

pub fn of_all(statements: &[Statement]) -> usize {
    statements.iter().map(|statement| of(Node::Statement(statement))).sum()
}

pub fn of(node: Node) -> usize {
    let mut weight = 0;
    node.walk(&mut |inner| weight += of_node_alone(inner));
    weight
}

/// An operator that branches, to check for overflow or to short-circuit, weighs more than one that does not.
fn of_node_alone(node: Node) -> usize {
    let Some(expression) = node.expression() else { return 1 };
    let parts = expression.ty.part_count().max(1);
    match &expression.kind {
        ExpressionKind::Chain(first, links) if first.ty.is_whole() || !first.ty.is_number() => {
            1 + 2 * links.len() * parts
        }
        ExpressionKind::Call(..) | ExpressionKind::CallParameter(..) => parts,
        // A field of a struct is read without the rest.
        _ => parts.min(3),
    }
}

/// The number of statements and expressions.
pub fn count_nodes(statements: &[Statement]) -> usize {
    count(statements, |_| true)
}

pub fn count_commands(statements: &[Statement]) -> usize {
    count(statements, |node| {
        matches!(node.expression().map(|expression| &expression.kind), Some(ExpressionKind::Builtin(builtin, _))
            if builtin.is_command())
    })
}

pub fn count(statements: &[Statement], is_counted: impl Fn(Node) -> bool) -> usize {
    let mut count = 0;
    Node::walk_all(statements, &mut |node| count += usize::from(is_counted(node)));
    count
}
