//! A portable program can hold a second edition of itself for processors with AVX2, which turns the firefly in half
//! as many instructions. The runtime picks one at the start. Both give the same results.

use ff3d_hir::Program;

use crate::{Cpu, Settings, effort};

/// The editions are compiled side by side, but a large program would still double the compiler's memory.
const LARGEST_WITH_TWO: usize = 5000;
pub const AVX2_ENTRY: &str = "ff3d_run_with_avx2";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edition {
    Only,
    /// It has C's `main`, and refers to the other.
    Portable,
    Avx2,
}

pub fn wants_two(program: &Program, settings: &Settings) -> bool {
    let size: usize = program.functions.iter().map(|function| effort::size(&function.body)).sum();
    let is_for_speed = settings.level >= 2 && !settings.debug_info;
    cfg!(target_arch = "x86_64") && settings.cpu == Cpu::Portable && is_for_speed && size <= LARGEST_WITH_TWO
}
