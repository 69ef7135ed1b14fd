//! A statement, with what comes before and after it.

use std::iter;

use ff3d_hir::{Expression, FunctionId, Node, Statement, StatementKind};

use crate::term::Term;

/// Looking around a statement stops after so many others.
const FARTHEST: usize = 48;

#[derive(Clone, Copy)]
pub struct Position<'p, 'a> {
    pub function: FunctionId,
    block: &'a [Statement],
    index: usize,
    outer: Option<&'p Position<'p, 'a>>,
}

/// What is met on the way out from a statement.
#[derive(Clone, Copy)]
pub enum Meeting<'a> {
    Neighbour(&'a Statement),
    /// A loop around it, any part of which may run before or after.
    Around(&'a Statement),
    EdgeOfFunction,
}

impl<'a> Position<'_, 'a> {
    pub fn visit_all(function: FunctionId, body: &'a [Statement], visit: &mut dyn FnMut(Position<'_, 'a>)) {
        Position { function, block: body, index: 0, outer: None }.visit_block(visit);
    }

    fn visit_block(self, visit: &mut dyn FnMut(Position<'_, 'a>)) {
        for (index, statement) in self.block.iter().enumerate() {
            let here = Position { index, ..self };
            visit(here);
            for block in blocks_of(statement) {
                Position { block, index: 0, outer: Some(&here), ..here }.visit_block(visit);
            }
        }
    }

    pub fn statement(self) -> &'a Statement {
        &self.block[self.index]
    }

    pub fn term(self, expression: &'a Expression) -> Term<'a> {
        Term::of(self.function, expression)
    }

    /// The nearest first.
    pub fn before(self) -> impl Iterator<Item = Meeting<'a>> {
        self.outward(|at| at.block[..at.index].iter().rev())
    }

    pub fn after(self) -> impl Iterator<Item = Meeting<'a>> {
        self.outward(|at| at.block[at.index + 1..].iter())
    }

    fn outward<I: Iterator<Item = &'a Statement>>(
        self,
        neighbours: impl Fn(Self) -> I,
    ) -> impl Iterator<Item = Meeting<'a>> {
        let at_level = move |at: Self| {
            let edge = match at.outer.map(|outer| outer.statement()) {
                Some(outer) => Node::Statement(outer).is_loop().then_some(Meeting::Around(outer)),
                None => Some(Meeting::EdgeOfFunction),
            };
            neighbours(at).map(Meeting::Neighbour).chain(edge)
        };
        iter::successors(Some(self), |at| at.outer.copied()).flat_map(at_level).take(FARTHEST)
    }
}

pub fn blocks_of(statement: &Statement) -> Vec<&[Statement]> {
    match &statement.kind {
        StatementKind::Block(body) | StatementKind::Repeat { body, .. } => vec![body],
        StatementKind::If { arms, otherwise } => {
            arms.iter().map(|(_, body)| body).chain([otherwise]).map(Vec::as_slice).collect()
        }
        StatementKind::Loop { body, step, .. } => vec![body, step],
        _ => Vec::new(),
    }
}

/// The `break`s, `continue`s and `return`s that jump out of these statements.
pub fn jumps_from(statements: &[Statement]) -> Vec<&Statement> {
    let mut jumps = Vec::new();
    for statement in statements {
        if matches!(statement.kind, StatementKind::Break | StatementKind::Continue | StatementKind::Return(_)) {
            jumps.push(statement);
        }
        let is_loop = Node::Statement(statement).is_loop();
        let inner = blocks_of(statement).into_iter().flat_map(jumps_from);
        jumps.extend(inner.filter(|jump| !is_loop || matches!(jump.kind, StatementKind::Return(_))));
    }
    jumps
}
