use std::sync::Arc;

use ff3d_source::Span;

use crate::{BinaryOperator, Check, Expression, Literal, Type};

#[derive(Clone, Debug)]
pub struct Program {
    /// Each starts with its type's zero value.
    pub globals: Vec<Global>,
    pub parameters: Vec<Parameter>,
    pub functions: Vec<Function>,
    /// These run in order before `main`, and give the globals their values. They take and return nothing.
    pub initialisers: Vec<FunctionId>,
    /// Takes no arguments, and returns an `int` or nothing.
    pub main: FunctionId,
    pub assets: Vec<Asset>,
}

/// A file that the program loads, decoded. Each is there once.
#[derive(Clone, Debug)]
pub struct Asset {
    pub name: String,
    pub kind: AssetKind,
    /// As `ff3d.h` lays that kind out.
    pub bytes: Arc<[u8]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssetKind {
    Image,
    Outlines,
    Mesh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(LocalId),
    Global(GlobalId),
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub ty: Type,
    pub span: Span,
}

/// A global that `-D` sets before anything else runs.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub global: GlobalId,
    pub default: Literal,
    /// The lowest and highest value, for a number.
    pub range: Option<(Literal, Literal)>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// The whole definition. The parts that lowering makes of a function all have its span.
    pub span: Span,
    /// The first `argument_count` locals are the arguments.
    pub argument_count: usize,
    pub locals: Vec<Local>,
    pub result: Type,
    /// Its end cannot be reached unless `result` is void.
    pub body: Vec<Statement>,
    pub inlining: Inlining,
}

/// Whether a function is copied into its callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Allowed,
    Always,
    Never,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    pub span: Span,
    /// An argument that is the caller's own variable: what the function assigns to it stays after the call.
    pub is_lent: bool,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// Every list of statements is a scope: the locals declared in it end with it.
#[derive(Clone, Debug)]
pub enum StatementKind {
    Declare(LocalId, Expression),
    Assign(Box<Assignment>),
    /// Evaluates an expression and drops its value.
    Evaluate(Expression),
    Block(Vec<Statement>),
    If {
        arms: Vec<(Expression, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    /// `step` runs after the body and after `continue`. Without a condition it runs until `break`.
    Loop {
        condition: Option<Expression>,
        body: Vec<Statement>,
        step: Vec<Statement>,
    },
    Repeat {
        count: Expression,
        body: Vec<Statement>,
    },
    Break,
    Continue,
    Return(Option<Expression>),
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub place: Place,
    /// Combines the old value, which is read first, with the new one.
    pub operator: Option<(BinaryOperator, Span)>,
    /// Of the operator.
    pub check: Check,
    pub value: Expression,
}

/// Any chain of indexes and fields. An array is a reference, so all before the last index is just an expression.
#[derive(Clone, Debug)]
pub struct Place {
    pub root: Root,
    /// Leads inward from the root.
    pub fields: Vec<usize>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "an assignment is boxed as a whole")]
pub enum Root {
    Variable(Variable),
    Element { array: Expression, index: Expression, check: Check },
}

impl Program {
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() - 1)
    }

    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    /// The functions that run by themselves, in order.
    pub fn entries(&self) -> impl Iterator<Item = FunctionId> {
        self.initialisers.iter().copied().chain([self.main])
    }
}

impl Function {
    /// One that takes nothing and returns nothing.
    pub fn procedure(name: impl Into<String>, locals: Vec<Local>, body: Vec<Statement>, span: Span) -> Function {
        let (name, inlining) = (name.into(), Inlining::Allowed);
        Function { name, span, argument_count: 0, locals, result: Type::VOID, body, inlining }
    }

    pub fn arguments(&self) -> &[Local] {
        &self.locals[..self.argument_count]
    }

    /// What its source calls it. Lowering adds to a name after a `.`.
    pub fn source_name(&self) -> &str {
        self.name.split('.').next().unwrap_or_default()
    }

    /// Its own arguments, to hand on to another function.
    pub fn forwarded_arguments(&self) -> Vec<Expression> {
        let read = |(index, local): (usize, &Local)| Expression::local(LocalId(index), local.ty, local.span);
        self.arguments().iter().enumerate().map(read).collect()
    }
}

impl Local {
    pub fn new(name: impl Into<String>, ty: Type, span: Span) -> Local {
        Local { name: name.into(), ty, span, is_lent: false }
    }

    /// One that the compiler needs for itself.
    pub fn unnamed(ty: Type, span: Span) -> Local {
        Local::new("", ty, span)
    }

    pub fn is_named(&self) -> bool {
        !self.name.is_empty()
    }
}

impl Place {
    pub fn of(root: Root) -> Place {
        Place { root, fields: Vec::new() }
    }

    /// The variable, if the place is the whole of one.
    pub fn variable(&self) -> Option<Variable> {
        match self.root {
            Root::Variable(variable) if self.fields.is_empty() => Some(variable),
            _ => None,
        }
    }
}

impl Statement {
    pub fn new(kind: StatementKind, span: Span) -> Statement {
        Statement { kind, span }
    }

    /// `variable = value;`
    pub fn assign(variable: Variable, value: Expression, span: Span) -> Statement {
        let place = Place::of(Root::Variable(variable));
        Statement::new(
            StatementKind::Assign(Box::new(Assignment { place, operator: None, check: Check::Needed, value })),
            span,
        )
    }

    pub fn evaluate(expression: Expression) -> Statement {
        let span = expression.span;
        Statement::new(StatementKind::Evaluate(expression), span)
    }

    /// Makes a call, and returns its value if it has one.
    pub fn passing_on(call: Expression) -> Statement {
        let span = call.span;
        if call.ty == Type::VOID {
            Statement::evaluate(call)
        } else {
            Statement::new(StatementKind::Return(Some(call)), span)
        }
    }

    pub fn conditional(condition: Expression, taken: Vec<Statement>, otherwise: Vec<Statement>) -> Statement {
        let span = condition.span;
        Statement::new(StatementKind::If { arms: vec![(condition, taken)], otherwise }, span)
    }

    /// Whether the statement after this one can run.
    pub fn can_finish(&self) -> bool {
        match &self.kind {
            StatementKind::Break | StatementKind::Continue | StatementKind::Return(_) => false,
            StatementKind::Block(body) => Statement::all_can_finish(body),
            StatementKind::If { .. } => self.branches().any(Statement::all_can_finish),
            StatementKind::Loop { condition, body, .. } => {
                let is_endless = condition.as_ref().is_none_or(|test| test.literal() == Some(&Literal::Bool(true)));
                !is_endless || breaks_out(body)
            }
            _ => true,
        }
    }

    pub fn all_can_finish(statements: &[Statement]) -> bool {
        statements.iter().all(Statement::can_finish)
    }

    /// The blocks of an `if` or of a plain block.
    fn branches(&self) -> impl Iterator<Item = &[Statement]> {
        let (arms, last) = match &self.kind {
            StatementKind::If { arms, otherwise } => (&arms[..], Some(&otherwise[..])),
            StatementKind::Block(body) => (&[][..], Some(&body[..])),
            _ => (&[][..], None),
        };
        arms.iter().map(|(_, body)| &body[..]).chain(last)
    }
}

fn breaks_out(body: &[Statement]) -> bool {
    body.iter().any(|statement| matches!(statement.kind, StatementKind::Break) || statement.branches().any(breaks_out))
}
