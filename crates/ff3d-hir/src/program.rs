use ff3d_source::Span;

use crate::{BinaryOperator, Expression, Literal, Type};

#[derive(Clone, Debug)]
pub struct Program {
    /// In the order they are initialised. Each holds its type's zero value until then.
    pub globals: Vec<Global>,
    pub parameters: Vec<Parameter>,
    pub functions: Vec<Function>,
    /// Takes no arguments, and returns an `int` or nothing.
    pub main: FunctionId,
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
    /// Mentions no local. A parameter has none.
    pub value: Option<Expression>,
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
    /// The whole definition.
    pub span: Span,
    /// The first `argument_count` locals are the arguments.
    pub argument_count: usize,
    pub locals: Vec<Local>,
    pub result: Type,
    /// Its end cannot be reached unless `result` is void.
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    pub span: Span,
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
    /// Assigns only this component of the vector in `place`.
    pub component: Option<usize>,
    /// Combines the old value, which is read first, with the new one.
    pub operator: Option<(BinaryOperator, Span)>,
    pub value: Expression,
}

#[derive(Clone, Debug)]
pub enum Place {
    Variable(Variable),
    Element { array: Expression, index: Expression },
}

impl Statement {
    pub fn new(kind: StatementKind, span: Span) -> Statement {
        Statement { kind, span }
    }

    /// `variable = value;`
    pub fn assign(variable: Variable, value: Expression, span: Span) -> Statement {
        let assignment = Assignment { place: Place::Variable(variable), component: None, operator: None, value };
        Statement::new(StatementKind::Assign(Box::new(assignment)), span)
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
