//! Cuts a very long function, such as another program might write, into pieces. LLVM holds all of a function's
//! machine code at once, at over 2 kB a statement.

use std::borrow::Cow;
use std::mem::take;

use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Node, Place, Program, Statement, StatementKind, Type, Variable,
};

use crate::effort::{self, HEAVIEST_OPTIMISED};
use crate::turns::literal_turn;

pub fn cut_long_functions(program: &Program) -> Cow<'_, Program> {
    let mut program = Cow::Borrowed(program);
    for index in 0..program.functions.len() {
        if effort::can_optimise(effort::body(&program.functions[index].body)) {
            continue;
        }
        let functions = &mut program.to_mut().functions;
        let (mut kept, mut piece, mut weight) = (Vec::new(), Vec::new(), 0);
        for statement in take(&mut functions[index].body) {
            // A piece stays too heavy to optimise, which would be slow, and never parts turns that are fused.
            if weight > HEAVIEST_OPTIMISED && literal_turn(&statement).is_none() {
                kept.push(move_to_new_function(take(&mut piece), index, functions));
                weight = 0;
            }
            if needs_its_function(&statement) {
                kept.extend(piece.drain(..).chain([statement]));
                weight = 0;
            } else {
                weight += effort::weight([Node::Statement(&statement)].into_iter());
                piece.push(statement);
            }
        }
        kept.append(&mut piece);
        functions[index].body = kept;
    }
    program
}

/// Gives the call that takes the statements' place.
fn move_to_new_function(body: Vec<Statement>, from: usize, functions: &mut Vec<Function>) -> Statement {
    let (name, span) = (format!("{}.{}", functions[from].name, functions.len()), functions[from].span);
    let call = Expression::new(ExpressionKind::Call(FunctionId(functions.len()), Vec::new()), Type::VOID, span);
    functions.push(Function { name, span, argument_count: 0, locals: Vec::new(), result: Type::VOID, body });
    Statement::new(StatementKind::Evaluate(call), span)
}

fn needs_its_function(statement: &Statement) -> bool {
    Node::Statement(statement).any(|node| match node {
        Node::Statement(statement) => match &statement.kind {
            StatementKind::Assign(assignment) => matches!(assignment.place, Place::Variable(Variable::Local(_))),
            kind => matches!(kind, StatementKind::Declare(..) | StatementKind::Return(_)),
        },
        Node::Expression(expression) => matches!(expression.kind, ExpressionKind::Variable(Variable::Local(_))),
    })
}
