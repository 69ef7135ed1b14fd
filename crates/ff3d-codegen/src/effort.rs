//! How hard LLVM works on each function. Some of its passes take more than linear time, so size is rationed.

use ff3d_hir::{Expression, ExpressionKind, Node, Program, Statement, Type};

/// A function that weighs more than this is compiled without optimisation.
pub const HEAVIEST_OPTIMISED: usize = 10_000;
/// Up to this size, the library is inlined all through a function. In a larger one, only in loops.
const LARGEST_INLINING_LIBRARY: usize = 600;
/// Likewise for the program's own functions, which may each be large.
const LARGEST_INLINING_FUNCTIONS: usize = 150;
const MOST_INLINED_CALLS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Library,
    Function,
}

pub struct Effort {
    pub is_optimised: bool,
    size: usize,
    inlined_calls: usize,
}

impl Effort {
    pub fn new<'a>(code: impl Iterator<Item = Node<'a>> + Clone) -> Effort {
        let mut size = 0;
        code.clone().for_each(|node| node.walk(&mut |_| size += 1));
        Effort { is_optimised: can_optimise(code), size, inlined_calls: 0 }
    }

    /// Decides about the next call.
    pub fn may_inline(&mut self, callee: Callee, is_in_loop: bool) -> bool {
        let largest = if callee == Callee::Library { LARGEST_INLINING_LIBRARY } else { LARGEST_INLINING_FUNCTIONS };
        let is_allowed =
            self.is_optimised && (self.size <= largest || is_in_loop) && self.inlined_calls < MOST_INLINED_CALLS;
        self.inlined_calls += usize::from(is_allowed);
        is_allowed
    }
}

pub fn body(statements: &[Statement]) -> impl Iterator<Item = Node<'_>> + Clone {
    statements.iter().map(Node::Statement)
}

/// The values that globals start with.
pub fn start_up(program: &Program) -> impl Iterator<Item = Node<'_>> + Clone {
    program.globals.iter().flat_map(|global| &global.value).map(Node::Expression)
}

pub fn can_optimise<'a>(code: impl Iterator<Item = Node<'a>>) -> bool {
    weight(code) <= HEAVIEST_OPTIMISED
}

/// An operator that branches, to check for overflow or to short-circuit, weighs more than any other node.
pub fn weight<'a>(code: impl Iterator<Item = Node<'a>>) -> usize {
    let mut weight = 0;
    let mut weigh = |node| match node {
        Node::Expression(Expression { kind: ExpressionKind::Chain(first, links), .. }) if first.ty != Type::FLOAT => {
            weight += 1 + 2 * links.len()
        }
        _ => weight += 1,
    };
    code.for_each(|node| node.walk(&mut weigh));
    weight
}

/// The number of statements and expressions.
pub fn size(statements: &[Statement]) -> usize {
    let mut size = 0;
    Node::walk_all(statements, &mut |_| size += 1);
    size
}

/// The index of the function in each call.
pub fn callees(statements: &[Statement]) -> Vec<usize> {
    let mut callees = Vec::new();
    Node::walk_all(statements, &mut |node| {
        if let Node::Expression(expression) = node
            && let ExpressionKind::Call(callee, _) = expression.kind
        {
            callees.push(callee.0);
        }
    });
    callees
}
