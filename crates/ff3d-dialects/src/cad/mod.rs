//! 3CAD: solids that are made, moved, coloured and copied.

mod checker;
mod grammar;
mod tokens;

pub use checker::lower;
use ff3d_hir::builtins::dialects::CAD_DISPLAY;
use ff3d_hir::{ExpressionKind, Node, Program};
pub use grammar::parse;

pub const NAME: tokens::Kind = tokens::Kind::Name;

/// Whether a program has a call to 3CAD's `display()`.
pub fn may_display(program: &Program) -> bool {
    let is_display = |node: Node| match node {
        Node::Expression(call) => {
            matches!(call.kind, ExpressionKind::Builtin(builtin, _) if std::ptr::eq(builtin, &CAD_DISPLAY))
        }
        Node::Statement(_) => false,
    };
    Node::any_in(&program.functions[program.main.0].body, is_display)
}
