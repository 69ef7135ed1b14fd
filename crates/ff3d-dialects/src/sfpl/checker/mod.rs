//! Checks an SFPL program and lowers it. A part that is wrong yields `None`, and whatever contains it stays silent.

mod calls;
mod conversions;
mod expressions;
mod functions;
mod statements;
mod types;
mod variables;

use std::collections::HashMap;

use ff3d_hir::builtins::dialects::{BEGIN_PLAN, FINISH_PLAN};
use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Global, GlobalId, Literal, Local, LocalId, Parameter, Program,
    Statement, Type, Variable,
};
use ff3d_sema::Scopes;
use ff3d_source::{FileId, Span};
use ff3d_syntax::Spanned;

use self::functions::Signature;
use self::types::Ty;
use self::variables::Declared;
use super::tokens::Kind;
use crate::shared::Findings;

type Node = rowan::SyntaxNode<Kind>;

struct Checker<'f, 'a> {
    findings: &'f mut Findings<'a, Kind>,
    signatures: Vec<Signature<'a>>,
    functions: HashMap<&'a str, FunctionId>,
    variables: Scopes<Declared>,
    globals: Vec<Global>,
    /// Where each top-level variable is first declared.
    top_level_names: HashMap<&'a str, Span>,
    frame: Frame,
}

/// What belongs to the function, or the top-level code, that is being checked.
#[derive(Default)]
struct Frame {
    function: Option<FunctionId>,
    locals: Vec<Local>,
    block_depth: usize,
    loop_depth: usize,
    /// Holds a truth value while it is turned into a number.
    scratch: Option<LocalId>,
}

pub fn lower(root: &Node, findings: &mut Findings<Kind>) -> Program {
    let mut checker = Checker {
        top_level_names: variables::top_level_names(root).map(|name| (findings.source(name), name)).collect(),
        findings,
        signatures: Vec::new(),
        functions: HashMap::new(),
        variables: Scopes::default(),
        globals: Vec::new(),
        frame: Frame::default(),
    };
    let definitions = checker.declare_functions(root);
    // The top level comes first, so that every function sees all of its variables.
    let body = checker.statements(root);
    let top_level = Function::procedure("plan", std::mem::take(&mut checker.frame).locals, body, root.span());
    let defined = definitions.iter().enumerate().map(|(index, node)| checker.function(node, FunctionId(index)));
    let functions = defined.chain([top_level]).collect();
    with_entry_point(checker.globals, functions)
}

/// Adds the parameters that every plan has, and a `main` that runs the last function between the plan's start and end.
fn with_entry_point(mut globals: Vec<Global>, mut functions: Vec<Function>) -> Program {
    let (span, mut parameters, mut settings) = (Span::top_of(FileId::MAIN), Vec::new(), Vec::new());
    for (name, _) in BEGIN_PLAN.parameters {
        let global = GlobalId(globals.len());
        globals.push(Global { name: name.to_string(), ty: Type::FLOAT, span });
        parameters.push(Parameter { global, default: Literal::Float(0.0), range: None });
        settings.push(Expression::new(ExpressionKind::Variable(Variable::Global(global)), Type::FLOAT, span));
    }
    let run = Expression::new(ExpressionKind::Call(FunctionId(functions.len() - 1), Vec::new()), Type::VOID, span);
    let body =
        [Expression::builtin(&BEGIN_PLAN, settings, span), run, Expression::builtin(&FINISH_PLAN, Vec::new(), span)]
            .map(Statement::evaluate);
    functions.push(Function::procedure("main", Vec::new(), body.into(), span));
    let main = FunctionId(functions.len() - 1);
    Program { globals, parameters, functions, initialisers: Vec::new(), main, assets: Vec::new() }
}

fn child(node: &Node, kind: Kind) -> Option<Node> {
    node.children().find(|child| child.kind() == kind)
}

/// The part of a function, arm or loop before its body.
fn header(node: &Node) -> Span {
    let body = node.children().find(|child| matches!(child.kind(), Kind::Body | Kind::Block));
    body.map_or(node.span(), |body| node.span().until(body.span()))
}

impl Frame {
    fn add_local(&mut self, name: &str, ty: Ty, span: Span) -> LocalId {
        self.locals.push(Local::new(name, ty.stored(), span));
        LocalId(self.locals.len() - 1)
    }
}
