//! A field is sampled in any order and on any core, so it may change nothing outside itself.

use std::collections::HashSet;

use ff3d_hir::Effect::{self, *};
use ff3d_hir::builtins::{Implementation, Pattern, Special};
use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, LocalId, Node, Program, Root, Statement, StatementKind, Summary,
    Type, Variable,
};
use ff3d_source::{Code, Diagnostic, Span};

const FORBIDDEN: [(&[Effect], &str); 6] = [
    (&[Prints], "print"),
    (&[Randomises], "take a random number"),
    (&[Moves, Turns, StacksPose], "move the firefly"),
    (&[ChangesPen], "change the pen"),
    (&[Draws], "draw or use a solid"),
    (&[SetsGlobals], "change a global variable"),
];

pub(crate) fn check_fields(program: &Program) -> Vec<Diagnostic> {
    let fields = fields_in(program);
    let Some(summary) = (!fields.is_empty()).then(|| Summary::new(program)) else { return Vec::new() };
    let refuse = |(field, span): (FunctionId, Span)| {
        let (place, deed) = first_offence(program, &summary, field)?;
        let name = &program.functions[field.0].name;
        let help = match deed {
            "take a random number" => "for a rough surface use `noise(point)`, which is the same each time",
            _ => "a field only works out a number from its point, since it runs in any order and on every core",
        };
        let diagnostic =
            Diagnostic::new(Code::ImpureField, span, format!("`{name}` cannot be a field, because it may {deed}"));
        Some(diagnostic.related(place, format!("this may {deed}")).help(help))
    };
    fields.into_iter().filter_map(refuse).collect()
}

/// Each function that may become a field, with the place where it is named for that.
fn fields_in(program: &Program) -> Vec<(FunctionId, Span)> {
    let (mut fields, mut parameters) = (Vec::new(), HashSet::<(FunctionId, LocalId)>::new());
    loop {
        let known = parameters.clone();
        for caller in program.function_ids() {
            Node::walk_all(&program.functions[caller.0].body, &mut |node| {
                let given =
                    arguments_of(node).iter().enumerate().filter(|&(at, _)| takes_field(program, node, at, &known));
                for (_, argument) in given {
                    match argument.kind {
                        ExpressionKind::Function(field) => fields.push((field, argument.span)),
                        ExpressionKind::Variable(Variable::Local(parameter)) => {
                            _ = parameters.insert((caller, parameter))
                        }
                        _ => {}
                    }
                }
            });
        }
        if parameters.len() == known.len() {
            return fields;
        }
        fields.clear();
    }
}

fn arguments_of(node: Node<'_>) -> &[Expression] {
    use ExpressionKind::{Builtin, Call, CallParameter};
    match node.expression().map(|expression| &expression.kind) {
        Some(Call(_, arguments) | CallParameter(_, arguments) | Builtin(_, arguments)) => arguments,
        _ => &[],
    }
}

/// `known` holds the parameters that are used as fields.
fn takes_field(program: &Program, call: Node, at: usize, known: &HashSet<(FunctionId, LocalId)>) -> bool {
    match call.expression().map(|expression| &expression.kind) {
        Some(ExpressionKind::Builtin(builtin, _)) => builtin.parameters[at].1 == Pattern::Field,
        Some(ExpressionKind::Call(callee, _)) => known.contains(&(*callee, LocalId(at))),
        // It may be any function that takes such arguments.
        _ => known.iter().any(|&(function, parameter)| {
            let taken = program.functions[function.0].arguments().iter().map(|argument| argument.ty);
            parameter.0 == at && taken.eq(arguments_of(call).iter().map(|argument| argument.ty))
        }),
    }
}

fn first_offence(program: &Program, summary: &Summary, field: FunctionId) -> Option<(Span, &'static str)> {
    let is_reached = summary.calls.reached_from([field]);
    let reached = || {
        program.functions.iter().zip(&is_reached).filter(|(_, is_reached)| **is_reached).map(|(function, _)| function)
    };
    // A field is given no array, so one from outside comes through a global.
    let mut outside = HashSet::new();
    for function in reached() {
        Node::walk_all(&function.body, &mut |node| {
            if let Some(read) = node.expression().filter(|read| matches!(read.variable(), Some(Variable::Global(_)))) {
                add_types_within(read.ty, &mut outside);
            }
        });
    }
    let mut offence = None;
    for function in reached() {
        Node::walk_all(&function.body, &mut |node| {
            let is_own_deed =
                node.function().is_none() && node.expression().is_none_or(|value| value.ty.signature().is_none());
            let is_passed_call =
                matches!(node.expression(), Some(Expression { kind: ExpressionKind::CallParameter(..), .. }));
            if offence.is_some() || !is_own_deed || is_passed_call {
                return;
            }
            let effects = summary.of_node_alone(node);
            let deed = FORBIDDEN.iter().find(|(forbidden, _)| effects.has_any(forbidden)).map(|&(_, deed)| deed);
            let array = changed_array(node).filter(|_| effects.has_any(&[SetsItems, Resizes]));
            let is_outside = array.is_some_and(|array| outside.contains(&array.ty) && !is_always_new(array, function));
            offence = deed.or(is_outside.then_some("change an array from outside")).map(|deed| (node.span(), deed));
        });
    }
    offence
}

fn add_types_within(ty: Type, types: &mut HashSet<Type>) {
    if types.insert(ty) {
        for inner in ty.fields().iter().map(|field| field.ty).chain(ty.element()) {
            add_types_within(inner, types);
        }
    }
}

fn changed_array(node: Node<'_>) -> Option<&Expression> {
    match node.assignment().map(|assignment| &assignment.place.root) {
        Some(Root::Element { array, .. }) => Some(array),
        _ => arguments_of(node).first(),
    }
}

/// Whether it is a local that is only ever given an array made on the spot, or a row of one that `array` made.
fn is_always_new(array: &Expression, function: &Function) -> bool {
    let (whole, is_row) = match &array.kind {
        ExpressionKind::Index(rows, ..) => (&**rows, true),
        _ => (array, false),
    };
    let Some(variable @ Variable::Local(local)) = whole.variable() else { return false };
    let is_new = |value: &Expression| match &value.kind {
        ExpressionKind::Builtin(builtin, _) => builtin.implementation == Implementation::Special(Special::NewArray),
        kind => !is_row && matches!(kind, ExpressionKind::Zero | ExpressionKind::Array(_)),
    };
    let gives_it_an_old_one = |node: Node| match node {
        Node::Statement(Statement { kind: StatementKind::Declare(declared, value), .. }) => {
            *declared == local && !is_new(value)
        }
        _ if node.assigned() == Some(variable) => node.assignment().is_none_or(|assignment| !is_new(&assignment.value)),
        // Whatever else has the array may put an old row into it.
        _ => is_row && holds_or_changes(node, variable),
    };
    local.0 >= function.argument_count && !Node::any_in(&function.body, gives_it_an_old_one)
}

/// Whether the node does more with the variable than to read an item or the length.
fn holds_or_changes(node: Node, variable: Variable) -> bool {
    let only_reads = match node.expression().map(|expression| &expression.kind) {
        Some(ExpressionKind::Builtin(builtin, _)) => builtin.implementation == Implementation::Special(Special::Length),
        kind => matches!(kind, Some(ExpressionKind::Index(..))),
    };
    let mut is_named = false;
    node.children(&mut |child| is_named |= child.expression().and_then(Expression::variable) == Some(variable));
    is_named && !only_reads
}
