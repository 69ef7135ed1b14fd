//! How a program is divided into modules, which are compiled side by side.

use ff3d_hir::{Function, Program};

use crate::{Cpu, Settings, effort};

/// Two editions of a large program would double the compiler's memory.
const LARGEST_WITH_TWO_EDITIONS: usize = 5000;
pub const AVX2_ENTRY: &str = "ff3d_run_with_avx2";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Whole,
    /// The whole program for any processor, which hands over to the other edition where it can.
    Portable,
    /// The whole program again. AVX2 turns the firefly in half as many instructions, with the same results.
    Avx2,
    /// The start-up code, the globals and the functions that are too large to optimise. LLVM's careful register
    /// allocator would take quadratic time over them, and a module has only one.
    Oversized,
    /// The other functions.
    Rest,
}

pub fn divide(program: &Program, settings: &Settings) -> &'static [Unit] {
    if settings.level == 0 || settings.debug_info {
        return &[Unit::Whole];
    }
    if !effort::can_optimise(effort::start_up(program)) || program.functions.iter().any(is_oversized) {
        return &[Unit::Oversized, Unit::Rest];
    }
    let size: usize = program.functions.iter().map(|function| effort::size(&function.body)).sum();
    let may_have_avx2 = cfg!(target_arch = "x86_64") && settings.cpu == Cpu::Portable;
    if may_have_avx2 && settings.level >= 2 && size <= LARGEST_WITH_TWO_EDITIONS {
        &[Unit::Portable, Unit::Avx2]
    } else {
        &[Unit::Whole]
    }
}

fn is_oversized(function: &Function) -> bool {
    !effort::can_optimise(effort::body(&function.body))
}

impl Unit {
    pub fn defines(self, function: &Function) -> bool {
        !self.shares_symbols() || is_oversized(function) == (self == Unit::Oversized)
    }

    pub fn shares_symbols(self) -> bool {
        matches!(self, Unit::Oversized | Unit::Rest)
    }

    pub fn level(self, settings: &Settings) -> u8 {
        if self == Unit::Oversized { 0 } else { settings.level }
    }
}
