//! Chooses the functions that keep the position and the axes in registers, and pass them on like arguments.
//!
//! Going through the firefly's memory instead would put a store and a load between each turn and the next.

use std::collections::HashSet;

use ff3d_hir::{Effects, ExpressionKind, FunctionId, Node, Program, Summary};

use super::parts::{Parts, reads_pose};
use crate::{Effort, Plan, weight};

/// What some code needs of the position and the axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PoseUse {
    pub is_used: bool,
    pub moves: bool,
    pub turns: bool,
}

impl PoseUse {
    pub fn of(effects: Effects) -> PoseUse {
        let [moves, turns] = [Parts::POSITION, Parts::AXES].map(|part| Parts::changed_by(effects).contains(part));
        PoseUse { is_used: moves || turns || reads_pose(effects), moves, turns }
    }

    /// With that of any function that may be passed to it.
    pub fn of_call(function: FunctionId, program: &Program, summary: &Summary) -> PoseUse {
        let passed = takes_function(function, program).then(|| summary.of_any_passed_function());
        PoseUse::of(summary.of_function(function) | passed.unwrap_or_default())
    }
}

pub fn choose_carriers(program: &Program, summary: &Summary, plans: &mut [Plan]) {
    // Whoever calls these through a parameter cannot know what they expect.
    let mut passed = HashSet::new();
    for function in &program.functions {
        Node::walk_all(&function.body, &mut |node| {
            if let Some(ExpressionKind::Function(id)) = node.expression().map(|expression| &expression.kind) {
                passed.insert(*id);
            }
        });
    }
    let uses_pose = |id: FunctionId| PoseUse::of_call(id, program, summary).is_used;
    let has_commands = |id: FunctionId| weight::count_commands(&program.functions[id.0].body) > 0;
    for group in summary.calls.groups() {
        for &id in group {
            let least = if has_commands(id) { Effort::InlinesCommands } else { Effort::InlinesValues };
            plans[id.0].carries_pose = uses_pose(id) && plans[id.0].effort >= least && !passed.contains(&id);
        }
        // One that would only take the pose in order to put it down again.
        let is_go_between = |id: FunctionId, plans: &[Plan]| {
            let wants_it_down = |&callee: &FunctionId| uses_pose(callee) && !plans[callee.0].carries_pose;
            !has_commands(id) && summary.calls.callees(id).iter().any(wants_it_down)
        };
        for &id in group {
            plans[id.0].carries_pose &= !is_go_between(id, plans);
        }
    }
}

fn takes_function(function: FunctionId, program: &Program) -> bool {
    program.functions[function.0].arguments().iter().any(|argument| argument.ty.signature().is_some())
}
