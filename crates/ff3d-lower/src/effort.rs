//! How hard LLVM works on each function.
//!
//! Inlining is what makes compiling slow, so it is paid for from one budget for the whole program, busiest code first.

use ff3d_hir::{ExpressionKind, Function, FunctionId, Inlining, Node, Program, Summary};

use crate::heat::{self, Heat};
use crate::{Goal, weight};

/// A program this light is optimised throughout, which keeps it in one module.
const HEAVIEST_SMALL_PROGRAM: usize = 1000;
/// Some of LLVM's passes take more than linear time in the size of a function.
const HEAVIEST_OPTIMISED: usize = 10_000;
const HEAVIEST_INLINING: usize = 4000;
const HEAVIEST_INLINED: usize = 800;
/// The weight of one of the firefly's commands once it is inlined.
const COMMAND_WEIGHT: usize = 40;
/// The budget is this, and a share of the program's weight.
const LEAST_BUDGET: usize = 2600;
const SHARE_OF_PROGRAM: usize = 16;

/// Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    #[default]
    Unoptimised,
    Optimised,
    /// The library's arrays, strings and maths are inlined.
    InlinesValues,
    /// So are the firefly's commands.
    InlinesCommands,
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub effort: Effort,
    /// Whether the functions that it calls may be inlined into it.
    pub inlines_functions: bool,
    pub inlining: Inlining,
    /// It fails if the stack is nearly full.
    pub checks_stack: bool,
    /// The stack may hold any number of its frames.
    pub may_nest: bool,
    /// It takes the position and the axes after its arguments, and gives those that it changes after its result.
    pub carries_pose: bool,
}

struct Budget<'a> {
    program: &'a Program,
    summary: &'a Summary,
    heats: Vec<Heat>,
    /// Of each function, with all that is inlined into it so far.
    weights: Vec<usize>,
    plans: Vec<Plan>,
    left: usize,
}

pub fn plan(program: &Program, summary: &Summary, goal: Goal) -> Vec<Plan> {
    let plans = program.function_ids().map(|id| unoptimised(&program.functions[id.0], id, summary)).collect();
    if !goal.is_optimised {
        return plans;
    }
    let weights: Vec<usize> = program.functions.iter().map(|function| weight::of_all(&function.body)).collect();
    let total: usize = weights.iter().sum();
    let (heats, left) = (heat::estimate(program, &summary.calls), LEAST_BUDGET + total / SHARE_OF_PROGRAM);
    let mut budget = Budget { program, summary, heats, weights, plans, left };
    let mut busiest_first: Vec<_> = program.function_ids().collect();
    busiest_first.sort_by(|a, b| budget.heats[b.0].peak.total_cmp(&budget.heats[a.0].peak));
    let commands: usize = program.functions.iter().map(|function| weight::count_commands(&function.body)).sum();
    let least = match (total, total + commands * COMMAND_WEIGHT) {
        (_, ..=HEAVIEST_SMALL_PROGRAM) => Effort::InlinesCommands,
        (..=HEAVIEST_SMALL_PROGRAM, _) => Effort::InlinesValues,
        _ => Effort::Unoptimised,
    };
    for &function in &busiest_first {
        budget.plans[function.0].effort = budget.choose_effort(function).max(least);
    }
    summary.calls.groups().iter().flatten().for_each(|&function| budget.choose_inlining(function));
    budget.plans
}

fn unoptimised(function: &Function, id: FunctionId, summary: &Summary) -> Plan {
    let is_recursive = summary.calls.is_recursive(id);
    Plan {
        effort: Effort::Unoptimised,
        inlines_functions: false,
        inlining: Inlining::Never,
        // Every circle of calls has a function that is neither a gate nor a piece of another.
        checks_stack: is_recursive && function.inlining == Inlining::Allowed,
        may_nest: is_recursive || function.arguments().iter().any(|argument| argument.ty.signature().is_some()),
        carries_pose: false,
    }
}

impl Budget<'_> {
    fn choose_effort(&mut self, function: FunctionId) -> Effort {
        let (body, weight) = (&self.program.functions[function.0].body, self.weights[function.0]);
        if self.heats[function.0].peak < heat::BUSY || weight > HEAVIEST_OPTIMISED {
            return Effort::Unoptimised;
        }
        let commands = weight::count_commands(body);
        let with_commands = weight + commands * COMMAND_WEIGHT;
        if commands > 0 && with_commands <= HEAVIEST_INLINING && self.spend(with_commands) {
            self.weights[function.0] = with_commands;
            return Effort::InlinesCommands;
        }
        match weight {
            // Without its commands inlined, there is nothing in it to gain.
            _ if commands > weight::count(body, is_computing) => Effort::Unoptimised,
            ..=HEAVIEST_INLINING => Effort::InlinesValues,
            _ => Effort::Optimised,
        }
    }

    /// Its callees have had their turn, unless they also call it.
    fn choose_inlining(&mut self, function: FunctionId) {
        if self.plans[function.0].effort < Effort::InlinesValues {
            return;
        }
        let is_inlined = |callee: &&FunctionId| self.plans[callee.0].inlining != Inlining::Never;
        let added: usize =
            self.summary.calls.callees(function).iter().filter(is_inlined).map(|id| self.weights[id.0]).sum();
        let is_busy = self.heats[function.0].peak >= heat::BUSY;
        if is_busy && self.weights[function.0] + added <= HEAVIEST_INLINING && self.spend(added) {
            self.plans[function.0].inlines_functions = true;
            self.weights[function.0] += added;
        }
        let is_called_often = self.heats[function.0].calls >= heat::BUSY;
        self.plans[function.0].inlining = match self.program.functions[function.0].inlining {
            Inlining::Allowed if !is_called_often || self.weights[function.0] > HEAVIEST_INLINED => Inlining::Never,
            wanted => wanted,
        };
    }

    fn spend(&mut self, cost: usize) -> bool {
        let is_affordable = cost <= self.left;
        self.left -= if is_affordable { cost } else { 0 };
        is_affordable
    }
}

fn is_computing(node: Node) -> bool {
    let is_item = |expression: &ff3d_hir::Expression| matches!(expression.kind, ExpressionKind::Index(..));
    node.assignment().is_some() || node.expression().is_some_and(is_item)
}
