//! The order in which globals get their values.
//!
//! That is the order of the source. But an initialiser may call a function that reads a later constant, which must
//! never be seen without its value. Such a constant is worked out first if nothing can tell, and otherwise reading
//! it too soon is a run-time error.

use std::collections::{HashMap, HashSet};

use ff3d_hir::Effect::{self, *};
use ff3d_hir::builtins::dialects::FAIL;
use ff3d_hir::{
    Expression, ExpressionKind, Function, Global, GlobalId, Literal, Node, NodeMut, Program, Statement, Summary, Type,
    Variable,
};

/// Code with only these effects has the same result whenever it runs, as long as it is given no array.
const TIMELESS: &[Effect] = &[Fails, Recurses, UsesHeap, SetsItems, Resizes, Frees];

pub(crate) struct Initialiser {
    pub global: GlobalId,
    pub value: Expression,
    pub is_constant: bool,
}

pub(crate) fn add_initialisers(program: &mut Program, mut initialisers: Vec<Initialiser>) {
    let mut flags = HashMap::new();
    if initialisers.iter().any(|each| Node::Expression(&each.value).any(|node| node.function().is_some())) {
        let summary = Summary::new(program);
        let early = constants_read_early(program, &summary, &initialisers);
        let moved = constants_to_move(program, &summary, &initialisers, &early);
        initialisers.sort_by_key(|each| !moved.contains(&each.global));
        let guarded =
            initialisers.iter().map(|each| each.global).filter(|id| early.contains(id) && !moved.contains(id));
        flags = guard_reads(program, guarded);
    }
    let mut statements = Vec::new();
    for Initialiser { global, value, .. } in initialisers {
        let span = program.globals[global.0].span;
        statements.push(Statement::assign(Variable::Global(global), value, span));
        let ready = Expression::from_literal(Literal::Bool(true), span);
        statements.extend(flags.get(&global).map(|&flag| Statement::assign(flag, ready, span)));
    }
    for run in statements.chunk_by(|a, b| a.span.file == b.span.file) {
        let id = program.add_function(Function::procedure("globals", Vec::new(), run.to_vec(), run[0].span));
        program.initialisers.push(id);
    }
}

fn constants_read_early(program: &Program, summary: &Summary, initialisers: &[Initialiser]) -> HashSet<GlobalId> {
    let (mut reached, mut read, mut early) = (HashSet::new(), HashSet::new(), HashSet::new());
    for Initialiser { global, value, is_constant } in initialisers {
        let mut waiting = Vec::new();
        Node::Expression(value).walk(&mut |node| waiting.extend(node.function()));
        while let Some(function) = waiting.pop() {
            if reached.insert(function) {
                Node::walk_all(&program.functions[function.0].body, &mut |node| read.extend(global_read_by(node)));
                waiting.extend(summary.calls.callees(function));
            }
        }
        early.extend((*is_constant && read.contains(global)).then_some(global));
    }
    early
}

/// Those that are read early and can be worked out first, with the ones that they need.
fn constants_to_move(
    program: &Program,
    summary: &Summary,
    initialisers: &[Initialiser],
    early: &HashSet<GlobalId>,
) -> HashSet<GlobalId> {
    let mut movable: HashSet<_> = program.parameters.iter().map(|parameter| parameter.global).collect();
    for Initialiser { global, value, .. } in initialisers.iter().filter(|each| each.is_constant) {
        let depends_on_time = |node: Node| match global_read_by(node) {
            Some(read) => !movable.contains(&read) || program.globals[read.0].ty.holds_array(),
            None => !summary.of_node_alone(node).is_within(TIMELESS),
        };
        if !Node::Expression(value).any(depends_on_time) {
            movable.insert(*global);
        }
    }
    let mut moved: HashSet<_> = early.intersection(&movable).copied().collect();
    for Initialiser { global, value, .. } in initialisers.iter().rev() {
        if moved.contains(global) {
            Node::Expression(value).walk(&mut |node| moved.extend(global_read_by(node)));
        }
    }
    moved
}

/// Gives each constant a flag that says whether it has its value, and makes every function look at that first.
fn guard_reads(program: &mut Program, constants: impl Iterator<Item = GlobalId>) -> HashMap<GlobalId, Variable> {
    let mut flags = HashMap::new();
    for constant in constants {
        let Global { name, span, .. } = &program.globals[constant.0];
        flags.insert(constant, Variable::Global(GlobalId(program.globals.len())));
        program.globals.push(Global { name: format!("{name}.ready"), ty: Type::BOOL, span: *span });
    }
    for function in &mut program.functions {
        NodeMut::Block(&mut function.body).rewrite_expressions(|read| {
            let Some((constant, &flag)) =
                global_read_by(Node::Expression(read)).and_then(|id| flags.get_key_value(&id))
            else {
                return;
            };
            let (name, span) = (&program.globals[constant.0].name, read.span);
            let message = format!("`{name}` has no value yet; declare it above the global that needs it");
            let fail = Expression::builtin(&FAIL, vec![Expression::from_literal(Literal::String(message), span)], span);
            let is_ready = Expression::new(ExpressionKind::Variable(flag), Type::BOOL, span);
            let check = Statement::conditional(is_ready, Vec::new(), vec![Statement::evaluate(fail)]);
            read.kind = ExpressionKind::Sequence(vec![check], Box::new(read.clone()));
        });
    }
    flags
}

fn global_read_by(node: Node) -> Option<GlobalId> {
    if let Variable::Global(global) = node.expression()?.variable()? { Some(global) } else { None }
}
