//! How a program is divided into modules, which are compiled side by side, and what their symbols are called.

use std::collections::HashSet;

use ff3d_hir::{FunctionId, GlobalId};
use ff3d_lower::{Effort, Lowered, Plan};

use crate::{Cpu, Settings};

/// Two editions of a large program would double the compiler's memory.
const HEAVIEST_WITH_TWO_EDITIONS: usize = 8000;
/// Setting up more than this is too much code for an optimised module.
const MOST_GLOBALS_WITH_OPTIMISED: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unit {
    pub edition: Edition,
    tier: Tier,
}

/// A program picks one when it starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edition {
    Usual,
    /// AVX2 turns the firefly in half as many instructions, with the same results.
    Avx2,
}

/// LLVM's careful register allocator is slow over code that is not optimised, and a module has only one allocator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tier {
    Both,
    /// It also has the globals, and the function that sets them up.
    Unoptimised,
    Optimised,
}

pub struct Division {
    pub units: Vec<Unit>,
    function_names: Vec<String>,
    global_names: Vec<String>,
    /// For each function, whether one in another unit names it.
    is_shared: Vec<bool>,
}

impl Division {
    pub fn whole(lowered: &Lowered) -> Division {
        Division::new(lowered, &[Edition::Usual], &[Tier::Both])
    }

    pub fn for_building(lowered: &Lowered, settings: &Settings) -> Division {
        let unoptimised = lowered.plans.iter().filter(|plan| Tier::of(plan) == Tier::Unoptimised).count();
        let tiers: &[Tier] = match unoptimised {
            _ if settings.debug_info => return Division::whole(lowered),
            _ if unoptimised == lowered.plans.len() => {
                return Division::new(lowered, &[Edition::Usual], &[Tier::Unoptimised]);
            }
            0 if lowered.program.globals.len() <= MOST_GLOBALS_WITH_OPTIMISED => &[Tier::Both],
            _ => &[Tier::Optimised, Tier::Unoptimised],
        };
        let may_have_avx2 = cfg!(target_arch = "x86_64") && settings.cpu == Cpu::Portable;
        match may_have_avx2 && settings.level >= 2 && lowered.weight <= HEAVIEST_WITH_TWO_EDITIONS {
            true => Division::new(lowered, &[Edition::Usual, Edition::Avx2], tiers),
            false => Division::new(lowered, &[Edition::Usual], tiers),
        }
    }

    fn new(Lowered { program, summary, plans, .. }: &Lowered, editions: &[Edition], tiers: &[Tier]) -> Division {
        let mut is_shared = vec![false; plans.len()];
        let mut name_from = |tier: Tier, callee: FunctionId| {
            is_shared[callee.0] |= tiers.len() > 1 && Tier::of(&plans[callee.0]) != tier;
        };
        program.entries().for_each(|entry| name_from(Tier::Unoptimised, entry));
        for caller in program.function_ids() {
            summary.calls.callees(caller).iter().for_each(|&callee| name_from(Tier::of(&plans[caller.0]), callee));
        }
        // The prefix keeps the program's names apart from the C library's. Two files may use one name.
        let mut taken = HashSet::new();
        let mut distinct = |name: &str| {
            let symbol = format!("ff.{name}");
            let symbol = if taken.contains(&symbol) { format!("{symbol}.{}", taken.len()) } else { symbol };
            taken.insert(symbol.clone());
            symbol
        };
        Division {
            units: tiers.iter().flat_map(|&tier| editions.iter().map(move |&edition| Unit { edition, tier })).collect(),
            function_names: program.functions.iter().map(|function| distinct(&function.name)).collect(),
            global_names: program.globals.iter().map(|global| distinct(&global.name)).collect(),
            is_shared,
        }
    }

    pub fn editions(&self) -> impl Iterator<Item = Edition> {
        self.units.iter().filter(|unit| unit.has_globals()).map(|unit| unit.edition)
    }

    pub fn function_symbol(&self, function: FunctionId, edition: Edition) -> String {
        edition.symbol(&self.function_names[function.0])
    }

    pub fn global_symbol(&self, global: GlobalId, edition: Edition) -> String {
        edition.symbol(&self.global_names[global.0])
    }

    pub fn shares_function(&self, function: FunctionId) -> bool {
        self.is_shared[function.0]
    }

    pub fn shares_globals(&self) -> bool {
        self.units.iter().any(|unit| !unit.has_globals())
    }
}

impl Unit {
    pub const WHOLE: Unit = Unit { edition: Edition::Usual, tier: Tier::Both };
    /// For the module with C's `main`.
    pub const START: Unit = Unit { edition: Edition::Usual, tier: Tier::Unoptimised };

    pub fn defines(self, plan: &Plan) -> bool {
        self.tier == Tier::Both || self.tier == Tier::of(plan)
    }

    pub fn has_globals(self) -> bool {
        self.tier != Tier::Optimised
    }

    pub fn level(self, settings: &Settings) -> u8 {
        if self.tier == Tier::Unoptimised { 0 } else { settings.level }
    }
}

impl Edition {
    /// Of the function that runs the program.
    pub fn entry_symbol(self) -> String {
        self.symbol("ff3d.run")
    }

    fn symbol(self, name: &str) -> String {
        if self == Edition::Avx2 { format!("{name}.avx2") } else { name.to_owned() }
    }
}

impl Tier {
    fn of(plan: &Plan) -> Tier {
        if plan.effort == Effort::Unoptimised { Tier::Unoptimised } else { Tier::Optimised }
    }
}
