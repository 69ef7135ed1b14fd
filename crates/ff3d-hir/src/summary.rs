//! The effects of each function, and so of any statement or expression.
//!
//! Passing a function counts as calling it. So a function's own effects leave out those of its function parameters,
//! which each caller adds.

use crate::Effect::*;
use crate::builtins::Builtin;
use crate::{
    Assignment, BinaryOperator, CallGraph, Check, Effect, Effects, Expression, ExpressionKind, FunctionId, Node,
    Program, Root, Statement, StatementKind, Type, UnaryOperator, Variable,
};

pub struct Summary {
    pub calls: CallGraph,
    functions: Vec<Effects>,
    /// Of every function that is passed to another, since a parameter may be any of them.
    passed: Effects,
}

impl Summary {
    pub fn new(program: &Program) -> Summary {
        let functions = vec![Effects::NONE; program.functions.len()];
        let mut summary = Summary { calls: CallGraph::new(program), functions, passed: Effects::NONE };
        for index in 0..summary.calls.groups().len() {
            let group = &summary.calls.groups()[index];
            let bodies = group.iter().map(|function| summary.of_all(&program.functions[function.0].body));
            let recursion = when(summary.calls.is_recursive(group[0]), &[Recurses, Fails]);
            let effects = bodies.collect::<Effects>().without(&[SetsLocals, FreesLocals]) | recursion;
            group.iter().for_each(|function| summary.functions[function.0] = effects);
        }
        for function in &program.functions {
            Node::walk_all(&function.body, &mut |node| {
                if let Node::Expression(Expression { kind: ExpressionKind::Function(passed), .. }) = node {
                    summary.passed |= summary.functions[passed.0];
                }
            });
        }
        summary
    }

    pub fn of_function(&self, function: FunctionId) -> Effects {
        self.functions[function.0]
    }

    pub fn of_any_passed_function(&self) -> Effects {
        self.passed
    }

    pub fn of(&self, expression: &Expression) -> Effects {
        self.of_node(Node::Expression(expression))
    }

    pub fn of_all(&self, statements: &[Statement]) -> Effects {
        statements.iter().map(|statement| self.of_node(Node::Statement(statement))).collect()
    }

    pub fn of_node(&self, node: Node) -> Effects {
        let mut effects = Effects::NONE;
        node.walk(&mut |inner| effects |= self.of_node_alone(inner));
        effects
    }

    /// Without the statements and expressions inside it.
    pub fn of_node_alone(&self, node: Node) -> Effects {
        match node {
            Node::Statement(statement) => of_statement(statement),
            Node::Expression(expression) => self.of_expression(expression),
        }
    }

    fn of_expression(&self, expression: &Expression) -> Effects {
        let makes_reference = when(expression.ty.is_counted(), &[UsesHeap]);
        match &expression.kind {
            ExpressionKind::Literal(_) | ExpressionKind::Field(..) | ExpressionKind::Sequence(..) => Effects::NONE,
            ExpressionKind::Zero | ExpressionKind::Record(_) | ExpressionKind::Array(_) => makes_reference,
            ExpressionKind::Choice { .. } => makes_reference,
            ExpressionKind::Variable(Variable::Global(_)) => Effects::of(&[ReadsGlobals]),
            ExpressionKind::Variable(Variable::Local(_)) => self.passed.only_if(expression.ty.signature().is_some()),
            ExpressionKind::Lend(_) => Effects::of(&[SetsLocals]) | when(expression.ty.is_counted(), &[FreesLocals]),
            ExpressionKind::Index(sequence, _, check) => failure(*check) | when(!sequence.ty.is_array(), &[UsesHeap]),
            ExpressionKind::Unary(UnaryOperator::Not, _) => Effects::NONE,
            ExpressionKind::Unary(UnaryOperator::Negate, operand) => when(operand.ty.is_whole(), &[Fails]),
            ExpressionKind::Chain(_, links) => {
                links.iter().map(|link| of_operator(link.operator, link.operand.ty, link.check)).collect()
            }
            ExpressionKind::Call(function, _) | ExpressionKind::Function(function) => self.functions[function.0],
            ExpressionKind::CallParameter(..) => self.passed,
            ExpressionKind::Builtin(builtin, arguments) => of_builtin(builtin, arguments) | makes_reference,
        }
    }
}

fn of_statement(statement: &Statement) -> Effects {
    match &statement.kind {
        StatementKind::Declare(_, value) | StatementKind::Return(Some(value)) => {
            when(value.ty.is_counted(), &[UsesHeap])
        }
        StatementKind::Assign(assignment) => of_assignment(assignment),
        StatementKind::Evaluate(_) | StatementKind::Block(_) | StatementKind::If { .. } => Effects::NONE,
        StatementKind::Loop { .. } | StatementKind::Repeat { .. } => Effects::NONE,
        StatementKind::Break | StatementKind::Continue | StatementKind::Return(None) => Effects::NONE,
    }
}

fn of_assignment(Assignment { place, operator, check, value }: &Assignment) -> Effects {
    let (change, release) = match place.root {
        Root::Variable(Variable::Local(_)) => (Effects::of(&[SetsLocals]), FreesLocals),
        Root::Variable(Variable::Global(_)) => (Effects::of(&[SetsGlobals]), Frees),
        Root::Element { check, .. } => (Effects::of(&[SetsItems]) | failure(check), Frees),
    };
    let combination = operator.map(|(operator, _)| of_operator(operator, value.ty, *check));
    change | combination.unwrap_or_default() | when(value.ty.is_counted(), &[release, UsesHeap])
}

fn of_operator(operator: BinaryOperator, operand: Type, check: Check) -> Effects {
    match operator.is_arithmetic() {
        true if operand == Type::STRING => Effects::of(&[UsesHeap]),
        true if operand.is_whole() => failure(check),
        _ => Effects::NONE,
    }
}

/// An array of numbers holds no reference that could be given up.
fn of_builtin(builtin: &Builtin, arguments: &[Expression]) -> Effects {
    let has_plain_items = arguments.first().and_then(|array| array.ty.element()).is_some_and(|item| !item.is_counted());
    if has_plain_items { builtin.effects().without(&[Frees]) } else { builtin.effects() }
}

fn failure(check: Check) -> Effects {
    when(check == Check::Needed, &[Fails])
}

fn when(condition: bool, effects: &[Effect]) -> Effects {
    Effects::of(effects).only_if(condition)
}
