//! Drops the turns and restorations whose result nothing reads.
//!
//! Where a caller has no use for the pose that a busy function leaves, it calls a copy that need not leave it.

use std::collections::HashMap;
use std::mem::take;
use std::ptr;

use ff3d_hir::Effect::{StacksPose, Turns};
use ff3d_hir::builtins::lowered;
use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Inlining, Literal, Local, LocalId, Node, Program, Statement,
    StatementKind, Summary,
};

use super::parts::{Parts, builtin_of, copying, is_turn, reads_pose, split_turn};
use crate::{heat, weight};

const HEAVIEST_COPIED: usize = 600;
/// The weight of all the copies together.
const BUDGET: usize = 3000;

struct Copies<'a> {
    /// Of the program without its copies, which have no more effects than their originals.
    summary: &'a Summary,
    originals: HashMap<FunctionId, Function>,
    /// Each original with the parts that its copy need not leave, in the order of the copies' ids.
    wanted: Vec<(FunctionId, Parts)>,
    first_id: usize,
    spent: usize,
}

/// Goes through one function from its end to its start.
struct Sweep<'a, 'b> {
    copies: &'a mut Copies<'b>,
    locals: &'a mut Vec<Local>,
    unused_on_return: Parts,
    /// For each saved pose, the parts that are still restored from it.
    restored: HashMap<LocalId, Parts>,
}

pub fn drop_unused_changes(program: &mut Program) {
    let summary = Summary::new(program);
    let heats = heat::estimate(program, &summary.calls);
    let is_copied = |&id: &FunctionId| {
        let function = &program.functions[id.0];
        summary.of_function(id).has(Turns)
            && heats[id.0].calls >= heat::BUSY
            && function.inlining == Inlining::Allowed
            && weight::of_all(&function.body) <= HEAVIEST_COPIED
            && ends_with_turn(&function.body)
    };
    let originals = program.function_ids().filter(is_copied).map(|id| (id, program.functions[id.0].clone())).collect();
    let first_id = program.functions.len();
    let mut copies = Copies { summary: &summary, originals, wanted: Vec::new(), first_id, spent: 0 };
    let is_main_called = program.function_ids().any(|id| summary.calls.callees(id).contains(&program.main));
    for id in program.function_ids().filter(|&id| summary.of_function(id).has(Turns)) {
        let unused = if id == program.main && !is_main_called { Parts::ALL } else { Parts::NONE };
        copies.sweep(&mut program.functions[id.0], unused);
    }
    while let Some(&(original, unused)) = copies.wanted.get(program.functions.len() - first_id) {
        let mut copy = copies.originals[&original].clone();
        copy.name += ".last";
        copies.sweep(&mut copy, unused);
        program.add_function(copy);
    }
}

/// Whether a copy would have anything to drop.
fn ends_with_turn(statements: &[Statement]) -> bool {
    let last = statements.iter().rev().find(|statement| !matches!(statement.kind, StatementKind::Return(_)));
    last.is_some_and(|last| match &last.kind {
        StatementKind::Block(body) => ends_with_turn(body),
        StatementKind::If { arms, otherwise } => {
            arms.iter().any(|(_, body)| ends_with_turn(body)) || ends_with_turn(otherwise)
        }
        _ => is_turn(last) || copied_parts(last).is_some(),
    })
}

/// For a statement that saves or restores.
fn copied_parts(statement: &Statement) -> Option<(LocalId, Parts)> {
    let (_, [pose, parts]) = builtin_of(statement)? else { return None };
    let (ExpressionKind::Lend(pose), Some(&Literal::Int(parts))) = (&pose.kind, parts.literal()) else { return None };
    Some((*pose, Parts(parts)))
}

impl Copies<'_> {
    fn sweep(&mut self, function: &mut Function, unused_on_return: Parts) {
        let mut sweep =
            Sweep { copies: self, locals: &mut function.locals, unused_on_return, restored: HashMap::new() };
        sweep.block(&mut function.body, unused_on_return);
    }

    fn choose(&mut self, callee: FunctionId, unused: Parts) -> FunctionId {
        let Some(original) = self.originals.get(&callee).filter(|_| unused.contains(Parts::AXES)) else {
            return callee;
        };
        // Restoring the pen costs too little for a copy of its own.
        let unused = unused & !Parts::PEN;
        // One that leaves more than is needed will do.
        let fitting =
            self.wanted.iter().position(|&(made_from, left_out)| made_from == callee && unused.contains(left_out));
        if fitting.is_none() && self.spent < BUDGET {
            self.spent += weight::of_all(&original.body);
            self.wanted.push((callee, unused));
            return FunctionId(self.first_id + self.wanted.len() - 1);
        }
        fitting.map_or(callee, |index| FunctionId(self.first_id + index))
    }
}

impl Sweep<'_, '_> {
    /// From the parts that are unused after the statements to those that are unused before them.
    fn block(&mut self, statements: &mut Vec<Statement>, mut unused: Parts) -> Parts {
        let mut waiting = take(statements);
        while let Some(mut statement) = waiting.pop() {
            if let Some((pose, parts)) = copied_parts(&statement) {
                statements.extend(self.copy(&statement, pose, parts, &mut unused));
            } else if is_turn(&statement) && unused.contains(Parts::AXES) {
                waiting.extend(split_turn(&statement, self.locals).0);
            } else {
                unused = self.statement(&mut statement, unused);
                statements.push(statement);
            }
        }
        statements.reverse();
        unused
    }

    fn copy(&mut self, statement: &Statement, pose: LocalId, parts: Parts, unused: &mut Parts) -> Option<Statement> {
        if ptr::eq(builtin_of(statement)?.0, &lowered::SAVE) {
            let needed = self.restored.get(&pose).copied().unwrap_or(parts);
            *unused = *unused & !needed;
            return copying(&lowered::SAVE, pose, needed, statement.span);
        }
        let needed = parts & !*unused;
        self.restored.insert(pose, needed);
        *unused = *unused | parts;
        copying(&lowered::RESTORE, pose, needed, statement.span)
    }

    fn statement(&mut self, statement: &mut Statement, unused: Parts) -> Parts {
        let mut is_read = false;
        Node::Statement(statement).children(&mut |child| {
            let effects = child.expression().map(|expression| self.copies.summary.of(expression));
            is_read |= effects.is_some_and(|effects| reads_pose(effects) || effects.has(StacksPose));
        });
        let before = match &mut statement.kind {
            StatementKind::Block(body) => self.block(body, unused),
            StatementKind::If { arms, otherwise } => {
                let untaken = self.block(otherwise, unused);
                arms.iter_mut().fold(untaken, |all, (_, body)| all & self.block(body, unused))
            }
            StatementKind::Loop { body, .. } | StatementKind::Repeat { body, .. } => {
                self.block(body, Parts::NONE);
                Parts::NONE
            }
            StatementKind::Break | StatementKind::Continue => Parts::NONE,
            StatementKind::Return(_) => self.unused_on_return,
            StatementKind::Evaluate(Expression { kind: ExpressionKind::Call(callee, _), .. }) => {
                *callee = self.copies.choose(*callee, unused);
                unused
            }
            StatementKind::Declare(..) | StatementKind::Assign(_) | StatementKind::Evaluate(_) => unused,
        };
        if is_read { Parts::NONE } else { before }
    }
}
