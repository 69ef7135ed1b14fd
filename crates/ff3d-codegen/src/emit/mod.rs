//! Writes the LLVM module for a program.

mod arithmetic;
mod assignments;
mod builtins;
mod checks;
mod constants;
mod debug;
mod debug_types;
mod entry;
mod expressions;
mod functions;
mod runtime;
mod statements;
mod values;

use std::borrow::Cow;
use std::collections::HashMap;

use ff3d_hir::{Function, Program};
use ff3d_source::SourceFile;
use inkwell::builder::{Builder, BuilderError};
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::values::{FunctionValue, PointerValue};

use self::debug::DebugInfo;
use self::functions::Frame;
use self::values::Slot;
use crate::units::Unit;
use crate::{Settings, recursion};

type Emitted<T = ()> = Result<T, BuilderError>;

struct Emitter<'a, 'ctx> {
    context: &'ctx Context,
    module: &'a Module<'ctx>,
    builder: Builder<'ctx>,
    source: &'a SourceFile,
    settings: &'a Settings,
    unit: Unit,
    debug: Option<DebugInfo<'ctx>>,
    functions: Vec<FunctionValue<'ctx>>,
    globals: Vec<Slot<'ctx>>,
    /// Each distinct constant is stored once; the key is its kind and its bytes.
    constants: HashMap<(&'static str, Vec<u8>), PointerValue<'ctx>>,
    frame: Frame<'ctx>,
}

pub(crate) fn program<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    program: &Program,
    source: &SourceFile,
    settings: &Settings,
    unit: Unit,
) -> Emitted {
    let mut roles = recursion::roles(&program.functions);
    let functions: Cow<[Function]> = match settings.level > 0 && !settings.debug_info {
        true => recursion::peel_base_cases(program, &mut roles).into(),
        false => (&program.functions).into(),
    };
    let mut emitter = Emitter {
        context,
        module,
        builder: context.create_builder(),
        source,
        settings,
        unit,
        debug: settings.debug_info.then(|| DebugInfo::new(context, module, source, settings)),
        functions: Vec::new(),
        globals: Vec::new(),
        constants: HashMap::new(),
        frame: Frame::default(),
    };
    emitter.globals = program.globals.iter().map(|global| emitter.define_global(global)).collect();
    emitter.functions = functions.iter().map(|function| emitter.declare_function(function)).collect();
    for (index, function) in functions.iter().enumerate().filter(|(_, function)| unit.defines(function)) {
        emitter.define_function(emitter.functions[index], function, roles[index])?;
    }
    if unit != Unit::Rest {
        emitter.define_entry(program, entry::stack_bytes(&functions, &roles))?;
    }
    if let Some(debug) = &emitter.debug {
        debug.finish();
    }
    Ok(())
}
