//! Turns `s = s + a + b` into `s += a + b`, which grows the string in place and so takes linear time in a loop.

use ff3d_hir::{Assignment, Expression, ExpressionKind, NodeMut, Program, StatementKind, Type};

pub fn append_in_place(program: &mut Program) {
    for function in &mut program.functions {
        NodeMut::Block(&mut function.body).rewrite_statements(|statement| {
            if let StatementKind::Assign(assignment) = &mut statement.kind {
                rewrite(assignment);
            }
        });
    }
}

fn rewrite(assignment: &mut Assignment) {
    let Assignment { place, operator: operator @ None, value, .. } = assignment else { return };
    let Expression { kind: ExpressionKind::Chain(first, links), ty: Type::STRING, .. } = value else { return };
    if first.variable().is_none() || first.variable() != place.variable() {
        return;
    }
    let next = links.remove(0);
    *operator = Some((next.operator, next.operator_span));
    if links.is_empty() { *value = next.operand } else { **first = next.operand }
}
