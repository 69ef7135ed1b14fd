//! Cuts a heavy function into pieces: its loops, which can then be optimised, and runs of its other statements.
//!
//! LLVM takes more than linear time over a function that it optimises, and holds all of any function's machine code
//! at once, at over 2 kB a statement.

mod piece;

use std::collections::HashMap;
use std::mem::take;

use ff3d_hir::{Function, FunctionId, LocalId, Node, NodeMut, Program, Statement};

use crate::{Goal, weight};

/// How heavy a function may be and stay whole, and how heavy the pieces of another are.
const WHEN_OPTIMISED: Limits = Limits { whole: 2500, piece: 800 };
const WHEN_UNOPTIMISED: Limits = Limits { whole: 20_000, piece: 5000 };
/// A run that is lighter than its piece's call stays where it is.
const LIGHTEST_RUN: usize = 50;

#[derive(Clone, Copy)]
struct Limits {
    whole: usize,
    piece: usize,
}

struct Cutter<'a> {
    program: &'a mut Program,
    /// The function being cut, without its body.
    function: Function,
    limits: Limits,
}

pub fn cut_heavy_functions(program: &mut Program, goal: Goal) {
    let limits = if goal.is_optimised { WHEN_OPTIMISED } else { WHEN_UNOPTIMISED };
    for FunctionId(index) in program.function_ids() {
        if weight::of_all(&program.functions[index].body) <= limits.whole {
            continue;
        }
        let mut body = take(&mut program.functions[index].body);
        let mut cutter = Cutter { function: program.functions[index].clone(), program, limits };
        cutter.cut(&mut body);
        program.functions[index] = Function { body, ..cutter.function };
    }
}

impl Cutter<'_> {
    fn cut(&mut self, statements: &mut Vec<Statement>) {
        let last_uses = last_uses(statements);
        let (count, mut run, mut run_weight) = (statements.len(), Vec::new(), 0);
        for (index, mut statement) in take(statements).into_iter().enumerate() {
            if weight::of(Node::Statement(&statement)) > self.limits.whole {
                self.cut_inside(NodeMut::Statement(&mut statement));
            }
            // A loop is a piece of its own, so that the code around it need not be optimised with it.
            let has_loop = Node::Statement(&statement).any(|node| node.is_loop());
            if has_loop || run_weight >= self.limits.piece {
                let is_used_later = |local| last_uses.get(&local).is_some_and(|&last| last >= index);
                statements.extend(self.outline(take(&mut run), take(&mut run_weight), is_used_later));
            }
            run_weight += if has_loop { self.limits.piece } else { weight::of(Node::Statement(&statement)) };
            run.push(statement);
            if index + 1 == count {
                statements.extend(self.outline(take(&mut run), run_weight, |_| false));
            }
        }
    }

    fn cut_inside(&mut self, mut node: NodeMut) {
        node.children(&mut |child| {
            if let NodeMut::Block(statements) = child {
                self.cut(statements);
            }
        });
    }

    fn outline(
        &mut self,
        run: Vec<Statement>,
        weight: usize,
        is_used_later: impl Fn(LocalId) -> bool,
    ) -> Vec<Statement> {
        if weight < LIGHTEST_RUN {
            return run;
        }
        piece::extract(run, &mut self.function, self.program, is_used_later)
    }
}

/// For each local, the index of the last statement that mentions it.
fn last_uses(statements: &[Statement]) -> HashMap<LocalId, usize> {
    let mut last_uses = HashMap::new();
    for (index, statement) in statements.iter().enumerate() {
        Node::Statement(statement)
            .walk(&mut |node| last_uses.extend(piece::local_of(node).map(|local| (local, index))));
    }
    last_uses
}
