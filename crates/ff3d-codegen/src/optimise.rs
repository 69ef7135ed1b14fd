//! Brings in the runtime's hot path and runs LLVM's optimiser.

use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::{Linkage, Module};
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::TargetMachine;

use crate::{Error, internal};

const HOT_PATH: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/hot.bc"));

pub(crate) fn optimise<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    machine: &TargetMachine,
    level: u8,
) -> Result<(), Error> {
    let hot_path = load_hot_path(context)?;
    hot_path.set_triple(&machine.get_triple());
    module.link_in_module(hot_path).map_err(internal)?;
    let options = PassBuilderOptions::create();
    options.set_loop_vectorization(level >= 2);
    options.set_loop_slp_vectorization(level >= 2);
    module.run_passes(&format!("default<O{level}>"), machine, options).map_err(internal)
}

fn load_hot_path(context: &Context) -> Result<Module<'_>, Error> {
    let bitcode = MemoryBuffer::create_from_memory_range(HOT_PATH, "hot path");
    let hot_path = Module::parse_bitcode_from_buffer(&bitcode, context).map_err(internal)?;
    for function in hot_path.get_functions() {
        // The code is to be compiled for the program's CPU, not the one that clang assumed.
        for attribute in ["target-cpu", "target-features", "tune-cpu", "min-legal-vector-width"] {
            function.remove_string_attribute(AttributeLoc::Function, attribute);
        }
        // The bodies are only for inlining; calls that remain go to the copies in the runtime.
        if function.count_basic_blocks() > 0 && function.get_linkage() == Linkage::External {
            function.set_linkage(Linkage::AvailableExternally);
        }
    }
    Ok(hot_path)
}
