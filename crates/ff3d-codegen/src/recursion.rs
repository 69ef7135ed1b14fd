//! Finds the recursive functions, and peels off their base cases.

use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, LocalId, Node, Program, Statement, StatementKind, Type, Variable,
};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::effort::{callees, size};

const LARGEST_BASE_CASE: usize = 40;
const LARGEST_UNROLLED: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// It checks that there is room on the stack.
    Recursive {
        redirect: Option<(FunctionId, FunctionId)>,
    },
    /// Part of a recursive function, to be inlined into each caller.
    Inlined,
}

const RECURSIVE: Role = Role::Recursive { redirect: None };

pub fn roles(functions: &[Function]) -> Vec<Role> {
    let mut calls = DiGraph::<(), (), usize>::default();
    let nodes: Vec<_> = functions.iter().map(|_| calls.add_node(())).collect();
    for (caller, function) in functions.iter().enumerate() {
        calls.extend_with_edges(callees(&function.body).into_iter().map(|callee| (nodes[caller], nodes[callee])));
    }
    let mut roles = vec![Role::Plain; functions.len()];
    for cycle in kosaraju_scc(&calls).iter().filter(|group| group.len() > 1 || calls.contains_edge(group[0], group[0]))
    {
        cycle.iter().for_each(|function| roles[function.index()] = RECURSIVE);
    }
    roles
}

/// Half the calls of a branching recursion only reach its base case. Splitting the function into a gate and the
/// rest lets those cost no call at all.
pub fn peel_base_cases(program: &Program, roles: &mut Vec<Role>) -> Vec<Function> {
    let mut functions = program.functions.clone();
    for (index, function) in program.functions.iter().enumerate() {
        if roles[index] == RECURSIVE
            && let Some((gate, rest)) = split(function, FunctionId(functions.len()))
        {
            (functions[index].body, roles[index]) = (gate, Role::Inlined);
            functions.push(Function { name: format!("{}.rest", function.name), body: rest, ..function.clone() });
            let is_unrolled = is_worth_unrolling(function, index);
            roles.push(Role::Recursive {
                redirect: is_unrolled.then_some((FunctionId(index), FunctionId(functions.len()))),
            });
            if is_unrolled {
                functions.push(Function { name: format!("{}.unrolled", function.name), ..function.clone() });
                roles.push(Role::Inlined);
            }
        }
    }
    functions
}

/// Where a function does little but call itself, calls are most of its cost, and a copy inside it halves them.
fn is_worth_unrolling(function: &Function, index: usize) -> bool {
    let does_more = |node| match node {
        Node::Statement(statement) => {
            matches!(statement.kind, StatementKind::Loop { .. } | StatementKind::Repeat { .. })
        }
        Node::Expression(expression) => matches!(expression.kind, ExpressionKind::Builtin(..)),
    };
    size(&function.body) <= LARGEST_UNROLLED
        && callees(&function.body).iter().all(|&callee| callee == index)
        && !function.body.iter().any(|statement| Node::Statement(statement).any(does_more))
}

/// The bodies of the gate and of the rest, for a function that starts with an `if`.
fn split(function: &Function, rest: FunctionId) -> Option<(Vec<Statement>, Vec<Statement>)> {
    let (first, following) = function.body.split_first()?;
    let StatementKind::If { arms, otherwise } = &first.kind else { return None };
    let ((condition, taken), later_arms) = arms.split_first()?;
    let statement = |kind| Statement::new(kind, first.span);
    let path = |kind| {
        let start = statement(kind);
        let after = if start.can_finish() { following } else { &[] };
        [&[start], after].concat()
    };
    let when_true = path(StatementKind::Block(taken.clone()));
    let when_false = path(StatementKind::If { arms: later_arms.to_vec(), otherwise: otherwise.clone() });
    let is_base_case = |path: &[Statement]| size(path) <= LARGEST_BASE_CASE && callees(path).is_empty();
    let gate =
        |taken, otherwise| vec![statement(StatementKind::If { arms: vec![(condition.clone(), taken)], otherwise })];
    if !is_base_case(&gate(Vec::new(), Vec::new())) {
        return None;
    }
    let go_on = vec![statement(call_with_same_arguments(function, rest))];
    match (is_base_case(&when_true), is_base_case(&when_false)) {
        (true, _) => Some((gate(when_true, go_on), when_false)),
        (_, true) => Some((gate(go_on, when_false), when_true)),
        _ => None,
    }
}

fn call_with_same_arguments(function: &Function, callee: FunctionId) -> StatementKind {
    let arguments = function.locals[..function.argument_count].iter().enumerate().map(|(index, local)| {
        Expression::new(ExpressionKind::Variable(Variable::Local(LocalId(index))), local.ty, local.span)
    });
    let call = Expression::new(ExpressionKind::Call(callee, arguments.collect()), function.result, function.span);
    if function.result == Type::VOID { StatementKind::Evaluate(call) } else { StatementKind::Return(Some(call)) }
}
