//! Writes the LLVM modules for a lowered program. It writes what it is given: every choice is lowering's.

mod arithmetic;
mod assets;
mod assignments;
mod builtins;
mod calls;
mod comparisons;
mod conditions;
mod constants;
mod debug;
mod debug_types;
mod descriptors;
mod entry;
mod exits;
mod expressions;
mod functions;
mod poses;
mod slots;
mod start;
mod statements;
mod values;

use std::collections::HashMap;

use ff3d_hir::{GlobalId, Program, Summary, Type};
use inkwell::builder::{Builder, BuilderError};
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::values::{FunctionValue, PointerValue};

use self::debug::DebugInfo;
use self::functions::Body;
use self::slots::Slot;
use crate::Job;
use crate::units::Unit;

type Emitted<T = ()> = Result<T, BuilderError>;

struct Emitter<'a, 'ctx> {
    context: &'ctx Context,
    module: &'a Module<'ctx>,
    builder: Builder<'ctx>,
    job: &'a Job<'a>,
    program: &'a Program,
    summary: &'a Summary,
    unit: Unit,
    debug: Option<DebugInfo<'ctx>>,
    functions: Vec<FunctionValue<'ctx>>,
    globals: Vec<Slot<'ctx>>,
    /// Each distinct constant is stored once; the key is its kind and its bytes.
    constants: HashMap<(&'static str, Vec<u8>), PointerValue<'ctx>>,
    descriptors: HashMap<Type, PointerValue<'ctx>>,
    body: Body<'ctx>,
}

/// The functions and globals of one unit.
pub(crate) fn unit<'ctx>(context: &'ctx Context, module: &Module<'ctx>, job: &Job, unit: Unit) -> Emitted {
    let (mut emitter, program) = (Emitter::new(context, module, job, unit), &job.lowered.program);
    emitter.debug = (job.settings.debug_info || !job.calls.is_empty()).then(|| DebugInfo::new(context, module, job));
    emitter.globals = (0..program.globals.len()).map(|index| emitter.declare_global(GlobalId(index))).collect();
    emitter.functions = program.function_ids().map(|id| emitter.declare_function(id)).collect();
    for id in program.function_ids().filter(|id| unit.defines(&job.lowered.plans[id.0])) {
        emitter.define_function(id)?;
    }
    if unit.has_globals() {
        emitter.define_entry()?;
    }
    if let Some(debug) = &emitter.debug {
        debug.finish();
    }
    Ok(())
}

/// C's `main`, and the program's description for the runtime.
pub(crate) fn start<'ctx>(context: &'ctx Context, module: &Module<'ctx>, job: &Job, stack_bytes: u64) -> Emitted {
    Emitter::new(context, module, job, Unit::START).define_start(stack_bytes)
}

impl<'a, 'ctx> Emitter<'a, 'ctx> {
    fn new(context: &'ctx Context, module: &'a Module<'ctx>, job: &'a Job<'a>, unit: Unit) -> Self {
        Emitter {
            context,
            module,
            builder: context.create_builder(),
            job,
            program: &job.lowered.program,
            summary: &job.lowered.summary,
            unit,
            debug: None,
            functions: Vec::new(),
            globals: Vec::new(),
            constants: HashMap::new(),
            descriptors: HashMap::new(),
            body: Body::default(),
        }
    }

    fn is_optimised(&self) -> bool {
        self.unit.level(self.job.settings) > 0
    }
}
