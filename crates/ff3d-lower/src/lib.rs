//! Rewrites the typed program to run and compile quickly, and makes every decision that emitting it would need.
//!
//! Each pass takes a well-typed program and leaves one. What it prints and draws stays the same, and every error
//! comes at the same moment. Only fusing turns changes rounding, so that happens for every goal alike.

mod appending;
mod counted_loops;
mod effort;
mod guards;
mod heat;
mod outlining;
mod poses;
mod reach;
mod recursion;
mod small_ifs;
mod specialising;
mod turns;
mod weight;

pub use effort::{Effort, Plan};
use ff3d_hir::{Program, Summary};
pub use poses::PoseUse;

#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub is_optimised: bool,
    /// The code keeps the shape of its source.
    pub is_debugged: bool,
}

pub struct Lowered {
    pub program: Program,
    pub summary: Summary,
    /// One for each function.
    pub plans: Vec<Plan>,
    /// How much work the program is for LLVM. A plain statement or operand weighs 1.
    pub weight: usize,
}

pub fn lower(mut program: Program, goal: Goal) -> Lowered {
    let may_rearrange = goal.is_optimised && !goal.is_debugged;
    if may_rearrange {
        specialising::specialise_for_passed_functions(&mut program);
    }
    reach::drop_unreached_functions(&mut program);
    appending::append_in_place(&mut program);
    turns::fuse_literal_turns(&mut program, goal);
    if !goal.is_debugged {
        outlining::cut_heavy_functions(&mut program, goal);
    }
    if may_rearrange {
        poses::save_in_locals(&mut program);
        poses::drop_unused_changes(&mut program);
        reach::drop_unreached_functions(&mut program);
        recursion::peel_base_cases(&mut program);
        counted_loops::check_before_counted_loops(&mut program);
        small_ifs::check_before_small_ifs(&mut program);
    }
    let summary = Summary::new(&program);
    let weight = program.functions.iter().map(|function| weight::of_all(&function.body)).sum();
    let mut plans = effort::plan(&program, &summary, goal);
    if may_rearrange {
        poses::choose_carriers(&program, &summary, &mut plans);
    }
    Lowered { plans, weight, summary, program }
}
