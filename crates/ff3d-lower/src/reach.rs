//! Leaves out the functions that can never run, so that a large import costs little.

use ff3d_hir::{CallGraph, ExpressionKind, FunctionId, NodeMut, Program};

pub fn drop_unreached_functions(program: &mut Program) {
    let is_reached = CallGraph::new(program).reached_from(program.entries());
    let (mut kept, mut new_ids) = (Vec::new(), Vec::new());
    for (function, is_reached) in program.functions.drain(..).zip(is_reached) {
        new_ids.push(FunctionId(kept.len()));
        kept.extend(is_reached.then_some(function));
    }
    for function in &mut kept {
        NodeMut::Block(&mut function.body).rewrite_expressions(|expression| {
            if let ExpressionKind::Call(id, _) | ExpressionKind::Function(id) = &mut expression.kind {
                *id = new_ids[id.0];
            }
        });
    }
    program.functions = kept;
    for entry in program.initialisers.iter_mut().chain([&mut program.main]) {
        *entry = new_ids[entry.0];
    }
}
