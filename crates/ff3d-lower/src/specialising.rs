//! Makes a copy of a small function for the functions that are passed to it, in which it calls them by name.

use std::collections::HashMap;
use std::mem::take;

use ff3d_hir::{Expression, ExpressionKind, Function, FunctionId, LocalId, NodeMut, Program, Variable};

use crate::weight;

const HEAVIEST_COPIED: usize = 600;
/// The weight of all the copies together.
const BUDGET: usize = 10_000;

/// The function that each of a call's function parameters is given.
type Passed = Vec<(LocalId, FunctionId)>;

pub fn specialise_for_passed_functions(program: &mut Program) {
    let is_copied = |function: &Function| {
        function.arguments().iter().any(|argument| argument.ty.signature().is_some())
            && weight::of_all(&function.body) <= HEAVIEST_COPIED
    };
    let originals: HashMap<FunctionId, Function> = (program.function_ids().zip(&program.functions))
        .filter(|(_, function)| is_copied(function))
        .map(|(id, function)| (id, function.clone()))
        .collect();
    let (mut copies, mut spent, mut next) = (HashMap::new(), 0, 0);
    while next < program.functions.len() && !originals.is_empty() {
        let mut body = take(&mut program.functions[next].body);
        NodeMut::Block(&mut body).rewrite_expressions(|expression| {
            let ExpressionKind::Call(callee, arguments) = &mut expression.kind else { return };
            let Some((original, passed)) = originals.get(callee).zip(passed_by_name(arguments)) else { return };
            let key = (*callee, passed);
            if spent < BUDGET && !copies.contains_key(&key) {
                spent += weight::of_all(&original.body);
                copies.insert(key.clone(), program.add_function(copy_for(original, &key.1)));
            }
            *callee = copies.get(&key).copied().unwrap_or(*callee);
        });
        program.functions[next].body = body;
        next += 1;
    }
}

/// `None` if one of them is the caller's own parameter.
fn passed_by_name(arguments: &[Expression]) -> Option<Passed> {
    let functions = arguments.iter().enumerate().filter(|(_, argument)| argument.ty.signature().is_some());
    let named = |(index, argument): (usize, &Expression)| match argument.kind {
        ExpressionKind::Function(function) => Some((LocalId(index), function)),
        _ => None,
    };
    functions.map(named).collect()
}

fn copy_for(original: &Function, passed: &Passed) -> Function {
    let given = |parameter: LocalId| passed.iter().find(|(local, _)| *local == parameter).map(|&(_, given)| given);
    let mut copy = Function { name: format!("{}.given", original.name), ..original.clone() };
    NodeMut::Block(&mut copy.body).rewrite_expressions(|expression| {
        let by_name = match &mut expression.kind {
            ExpressionKind::Variable(Variable::Local(local)) => given(*local).map(ExpressionKind::Function),
            ExpressionKind::CallParameter(local, arguments) => {
                given(*local).map(|function| ExpressionKind::Call(function, take(arguments)))
            }
            _ => None,
        };
        if let Some(by_name) = by_name {
            expression.kind = by_name;
        }
    });
    copy
}
