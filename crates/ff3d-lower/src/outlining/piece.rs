//! Moves a run of statements into a function of its own.
//!
//! The locals that it shares with the rest become arguments, which are lent if it assigns to them. If it can jump out,
//! with `break`, `continue` or `return`, its result tells the caller to make that jump.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ff3d_hir::BinaryOperator::Equal;
use ff3d_hir::{
    Expression, ExpressionKind, Function, Inlining, Local, LocalId, Node, NodeMut, Program, Root, Statement,
    StatementKind, Type, Variable,
};
use ff3d_source::Span;

use crate::guards::unchecked;

/// A piece's result. It is 0 if the piece ran to its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Jump {
    Return = 1,
    Break,
    Continue,
}

struct Jumps<'a> {
    owner: &'a mut Function,
    made: BTreeSet<Jump>,
    /// Carries the owner's result out of the piece.
    result: Option<LocalId>,
}

/// Gives the statements that take the run's place in `owner`.
pub fn extract(
    mut run: Vec<Statement>,
    owner: &mut Function,
    program: &mut Program,
    is_used_later: impl Fn(LocalId) -> bool,
) -> Vec<Statement> {
    let (span, can_finish) = (run[0].span, Statement::all_can_finish(&run));
    let mut outside: Vec<_> =
        run.iter_mut().filter_map(|statement| declare_outside(statement, &is_used_later)).collect();
    let mut jumps = Jumps { owner, made: BTreeSet::new(), result: None };
    jumps.turn_into_returns(NodeMut::Block(&mut run), 0);
    let Jumps { owner, made, result } = jumps;
    outside.extend(result.map(|local| declare_zero(local, owner.result, span)));
    if made.is_empty() {
        outside.push(Statement::evaluate(move_to_function(run, Type::VOID, owner, program)));
        return outside;
    }
    run.push(returning(0, span));
    let code = add_local(owner, Type::INT);
    let call = move_to_function(run, Type::INT, owner, program);
    outside.push(Statement::new(StatementKind::Declare(code, call), span));
    for &jump in &made {
        let kind = match jump {
            Jump::Return => StatementKind::Return(result.map(|local| Expression::local(local, owner.result, span))),
            Jump::Break => StatementKind::Break,
            Jump::Continue => StatementKind::Continue,
        };
        let is_chosen = unchecked(Expression::local(code, Type::INT, span), Equal, Expression::int(jump as i64, span));
        outside.push(match Statement::new(kind, span) {
            last if !can_finish && made.last() == Some(&jump) => last,
            other => Statement::conditional(is_chosen, vec![other], Vec::new()),
        });
    }
    outside
}

/// Turns the declaration of a local that outlives the run into an assignment, and gives a new declaration.
fn declare_outside(statement: &mut Statement, is_used_later: impl Fn(LocalId) -> bool) -> Option<Statement> {
    let StatementKind::Declare(local, value) = &statement.kind else { return None };
    let declaration = is_used_later(*local).then(|| declare_zero(*local, value.ty, statement.span))?;
    *statement = Statement::assign(Variable::Local(*local), value.clone(), statement.span);
    Some(declaration)
}

fn declare_zero(local: LocalId, ty: Type, span: Span) -> Statement {
    Statement::new(StatementKind::Declare(local, Expression::new(ExpressionKind::Zero, ty, span)), span)
}

fn returning(code: i64, span: Span) -> Statement {
    Statement::new(StatementKind::Return(Some(Expression::int(code, span))), span)
}

fn add_local(function: &mut Function, ty: Type) -> LocalId {
    function.locals.push(Local::unnamed(ty, function.span));
    LocalId(function.locals.len() - 1)
}

impl Jumps<'_> {
    fn turn_into_returns(&mut self, mut node: NodeMut, loops_around: usize) {
        let NodeMut::Statement(statement) = &mut node else {
            return node.children(&mut |child| self.turn_into_returns(child, loops_around));
        };
        let (jump, value) = match &mut statement.kind {
            StatementKind::Return(value) => (Jump::Return, value.take()),
            StatementKind::Break if loops_around == 0 => (Jump::Break, None),
            StatementKind::Continue if loops_around == 0 => (Jump::Continue, None),
            _ => {
                let loops_around = loops_around + usize::from(Node::Statement(statement).is_loop());
                return node.children(&mut |child| self.turn_into_returns(child, loops_around));
            }
        };
        self.made.insert(jump);
        let kept = value.map(|value| {
            let result = *self.result.get_or_insert_with(|| add_local(self.owner, value.ty));
            Statement::assign(Variable::Local(result), value, statement.span)
        });
        statement.kind =
            StatementKind::Block(kept.into_iter().chain([returning(jump as i64, statement.span)]).collect());
    }
}

/// Gives the call.
fn move_to_function(mut body: Vec<Statement>, result: Type, owner: &Function, program: &mut Program) -> Expression {
    let (mut is_lent, mut declared) = (BTreeMap::new(), BTreeSet::new());
    Node::walk_all(&body, &mut |node| match (node, local_of(node)) {
        (Node::Statement(Statement { kind: StatementKind::Declare(..), .. }), Some(local)) => {
            _ = declared.insert(local.0)
        }
        (_, Some(local)) => *is_lent.entry(local.0).or_insert(false) |= node.assigned().is_some(),
        (_, None) => {}
    });
    is_lent.retain(|local, _| !declared.contains(local));
    let old_ids: Vec<usize> = is_lent.keys().chain(&declared).copied().collect();
    renumber(&mut body, &old_ids.iter().enumerate().map(|(new, &old)| (old, new)).collect());
    let locals =
        old_ids.iter().map(|old| Local { is_lent: is_lent.get(old) == Some(&true), ..owner.locals[*old].clone() });
    let (name, span) = (format!("{}.piece", owner.name), body[0].span);
    let piece = Function::procedure(name, locals.collect(), body, owner.span);
    let id =
        program.add_function(Function { argument_count: is_lent.len(), result, inlining: Inlining::Never, ..piece });
    let argument = |(&local, &is_lent): (&usize, &bool)| {
        let read = Expression::local(LocalId(local), owner.locals[local].ty, span);
        if is_lent { Expression { kind: ExpressionKind::Lend(LocalId(local)), ..read } } else { read }
    };
    Expression::new(ExpressionKind::Call(id, is_lent.iter().map(argument).collect()), result, span)
}

/// The local that a node declares, reads, changes or calls.
pub fn local_of(node: Node) -> Option<LocalId> {
    let variable = match node {
        Node::Statement(Statement { kind: StatementKind::Declare(local, _), .. }) => return Some(*local),
        Node::Expression(Expression { kind: ExpressionKind::CallParameter(local, _), .. }) => return Some(*local),
        _ => node.assigned().or_else(|| node.expression()?.variable()),
    };
    if let Some(Variable::Local(local)) = variable { Some(local) } else { None }
}

fn renumber(body: &mut Vec<Statement>, new_ids: &HashMap<usize, usize>) {
    NodeMut::Block(body).rewrite(&mut |node| {
        let local = match node {
            NodeMut::Statement(Statement { kind: StatementKind::Declare(local, _), .. }) => local,
            NodeMut::Statement(Statement { kind: StatementKind::Assign(assignment), .. }) => {
                match &mut assignment.place.root {
                    Root::Variable(Variable::Local(local)) => local,
                    _ => return,
                }
            }
            NodeMut::Expression(expression) => match &mut expression.kind {
                ExpressionKind::Variable(Variable::Local(local)) => local,
                ExpressionKind::Lend(local) | ExpressionKind::CallParameter(local, _) => local,
                _ => return,
            },
            _ => return,
        };
        local.0 = new_ids[&local.0];
    });
}
