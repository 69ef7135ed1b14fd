//! Turns the typed program into LLVM IR and a linked native program. No other crate knows LLVM.

mod call_labels;
mod emit;
mod link;
mod memory;
mod optimise;
mod sites;
mod stack;
mod target;
mod units;

use std::path::Path;
use std::{fmt, panic, thread};

use ff3d_advice::Suspects;
use ff3d_hir::Program;
use ff3d_lower::{Goal, Lowered};
use ff3d_source::Sources;
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::targets::{FileType, TargetMachine};
pub use link::RUNTIME_OBJECT;
pub use memory::when_out_of_memory;
use sites::{Sites, WrittenCalls};
use stack::FrameSizes;
pub use target::Cpu;
use units::{Division, Unit};

/// The clang that compiled the runtime, for tests that need the same LLVM.
#[doc(hidden)]
pub const CLANG: &str = env!("FF3D_CLANG");

/// Ample for the deepest nesting that a front end accepts.
const STACK_BYTES: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Settings {
    /// From 0 to 3.
    pub level: u8,
    pub debug_info: bool,
    /// Whether the runtime is told of each call that may draw, for the preview.
    pub is_traced: bool,
    pub cpu: Cpu,
}

#[derive(Debug)]
pub enum Error {
    /// A fault in the compiler itself.
    Internal(String),
    TooLarge,
}

pub type Executable = ff3d_link::Executable<'static>;

/// All that the modules of one program are written from.
struct Job<'a> {
    lowered: &'a Lowered,
    sources: &'a Sources,
    settings: &'a Settings,
    sites: Sites,
    suspects: Suspects,
    /// Empty unless a run-time error is to show its chain of calls, which needs our own linker.
    calls: WrittenCalls,
    division: Division,
}

/// The whole program as one module. Above level 0 it is optimised as [`build`] would do it.
pub fn emit_llvm(program: Program, sources: &Sources, settings: &Settings) -> Result<String, Error> {
    let calls = if settings.is_traced { WrittenCalls::of(&program, sources) } else { WrittenCalls::default() };
    let suspects = Suspects::of(&program, sources);
    let lowered = lower(program, settings);
    let (sites, division) = (Sites::of(&lowered, &suspects, &calls), Division::whole(&lowered));
    let job = Job { sites, suspects, calls, division, lowered: &lowered, sources, settings };
    let context = Context::create();
    let (module, machine) = job.module_of(&context, Unit::WHOLE)?;
    let frames = match lowered.plans.iter().any(|plan| plan.may_nest) {
        true => assemble(&context, &module.clone(), &machine)?.1,
        false => FrameSizes::default(),
    };
    emit::start(&context, &module, &job, frames.stack_bytes(&job)).map_err(internal)?;
    module.verify().map_err(internal)?;
    Ok(module.print_to_string().to_string())
}

pub fn build(program: Program, sources: &Sources, settings: &Settings) -> Result<Executable, Error> {
    let (suspects, calls) = (Suspects::of(&program, sources), WrittenCalls::of(&program, sources));
    let lowered = lower(program, settings);
    let (sites, division) = (Sites::of(&lowered, &suspects, &calls), Division::for_building(&lowered, settings));
    let job = Job { sites, suspects, calls, division, lowered: &lowered, sources, settings };
    let (mut objects, frames): (Vec<_>, Vec<_>) = job.compile_side_by_side()?.into_iter().unzip();
    let stack_bytes = frames.iter().collect::<FrameSizes>().stack_bytes(&job);
    objects.push(job.compile_start(stack_bytes)?);
    link::link(&objects)
}

/// The name that a program and its scene take from their source file.
pub fn stem(source_name: &str) -> String {
    Path::new(source_name).file_stem().map_or("scene".into(), |stem| stem.to_string_lossy().into_owned())
}

fn lower(program: Program, settings: &Settings) -> Lowered {
    ff3d_lower::lower(program, Goal { is_optimised: settings.level > 0, is_debugged: settings.debug_info })
}

impl Job<'_> {
    fn compile_side_by_side(&self) -> Result<Vec<(Vec<u8>, FrameSizes)>, Error> {
        let compile = |unit| {
            let context = Context::create();
            let (module, machine) = self.module_of(&context, unit)?;
            call_labels::add(&context, &module, self).map_err(internal)?;
            assemble(&context, &module, &machine)
        };
        let (&first, others) = self.division.units.split_first().expect("there is a unit");
        thread::scope(|scope| {
            let start = |&unit| {
                (unit, thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || compile(unit)))
            };
            let started: Vec<_> = others.iter().map(start).collect();
            let finished = started.into_iter().map(|(unit, thread)| match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
                Err(_) => compile(unit),
            });
            [compile(first)].into_iter().chain(finished).collect()
        })
    }

    /// It comes last, since it tells the runtime how much stack the others need.
    fn compile_start(&self, stack_bytes: u64) -> Result<Vec<u8>, Error> {
        let context = Context::create();
        let (module, machine) = self.empty_module(&context, Unit::START)?;
        emit::start(&context, &module, self, stack_bytes).map_err(internal)?;
        module.verify().map_err(internal)?;
        Ok(assemble(&context, &module, &machine)?.0)
    }

    fn module_of<'ctx>(&self, context: &'ctx Context, unit: Unit) -> Result<(Module<'ctx>, TargetMachine), Error> {
        let (module, machine) = self.empty_module(context, unit)?;
        emit::unit(context, &module, self, unit).map_err(internal)?;
        module.verify().map_err(internal)?;
        if unit.level(self.settings) > 0 {
            optimise::optimise(context, &module, &machine, self.settings.level)?;
        }
        Ok((module, machine))
    }

    fn empty_module<'ctx>(&self, context: &'ctx Context, unit: Unit) -> Result<(Module<'ctx>, TargetMachine), Error> {
        let (machine, name) = (target::machine(self.settings, unit)?, self.sources.main().name());
        let module = context.create_module(&stem(name));
        module.set_source_file_name(name);
        module.set_triple(&machine.get_triple());
        module.set_data_layout(&machine.get_target_data().get_data_layout());
        Ok((module, machine))
    }
}

/// Gives an object file.
fn assemble(context: &Context, module: &Module, machine: &TargetMachine) -> Result<(Vec<u8>, FrameSizes), Error> {
    let (object, frames) =
        FrameSizes::measure(context, module, || machine.write_to_memory_buffer(module, FileType::Object))?;
    Ok((object.map_err(internal)?.as_slice().to_vec(), frames))
}

fn internal(error: impl fmt::Display) -> Error {
    Error::Internal(error.to_string())
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Internal(details) => {
                write!(formatter, "ff3dc has a bug; please report it, with your program and this text: {details}")
            }
            Error::TooLarge => ff3d_link::Error::TooLarge.fmt(formatter),
        }
    }
}
