//! How hard LLVM works on each function. Some of its passes take more than linear time, so size is rationed.

use ff3d_hir::{ExpressionKind, Node, Statement};

/// A function with more statements and expressions than this is compiled without optimisation.
const LARGEST_OPTIMISED: usize = 10_000;
/// Up to this size, everything in a function may be inlined. In a larger one, only what is in a loop.
const LARGEST_FULLY_INLINED: usize = 600;
const MOST_INLINED_CALLS: usize = 1000;

pub struct Effort {
    pub is_optimised: bool,
    is_small: bool,
    inlined_calls: usize,
}

impl Effort {
    pub fn for_size(size: usize) -> Effort {
        Effort { is_optimised: size <= LARGEST_OPTIMISED, is_small: size <= LARGEST_FULLY_INLINED, inlined_calls: 0 }
    }

    /// Decides about the next call.
    pub fn may_inline(&mut self, is_in_loop: bool) -> bool {
        let is_allowed = self.is_optimised && (self.is_small || is_in_loop) && self.inlined_calls < MOST_INLINED_CALLS;
        self.inlined_calls += usize::from(is_allowed);
        is_allowed
    }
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
