//! Turns the typed program into LLVM IR and a linked native program. No other crate knows LLVM.

mod counted_loops;
mod effort;
mod emit;
mod link;
mod optimise;
mod outlining;
mod recursion;
mod target;
mod turns;
mod units;

use std::path::{Path, PathBuf};
use std::{fmt, panic, thread};

use ff3d_files::TempFolder;
use ff3d_hir::Program;
use ff3d_source::SourceFile;
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::targets::{FileType, TargetMachine};
pub use target::Cpu;
use units::Unit;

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
    pub cpu: Cpu,
}

#[derive(Debug)]
pub enum Error {
    /// A fault in the compiler itself.
    Internal(String),
    NoLinker,
    LinkFailed(String),
    TemporaryFiles(std::io::Error),
}

/// A built program. It is deleted when this is dropped.
pub struct Executable {
    path: PathBuf,
    _folder: TempFolder,
}

impl Executable {
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// At level 0, the program's own module; above that, what [`build`] compiles.
pub fn emit_llvm(program: &Program, source: &SourceFile, settings: &Settings) -> Result<String, Error> {
    let context = Context::create();
    let (module, _) = compile(&context, program, source, settings, Unit::Whole)?;
    Ok(module.print_to_string().to_string())
}

pub fn build(program: &Program, source: &SourceFile, settings: &Settings) -> Result<Executable, Error> {
    let cut = (!settings.debug_info).then(|| outlining::cut_long_functions(program));
    let program = cut.as_deref().unwrap_or(program);
    let object = |unit| {
        let context = Context::create();
        let (module, machine) = compile(&context, program, source, settings, unit)?;
        Ok(machine.write_to_memory_buffer(&module, FileType::Object).map_err(internal)?.as_slice().to_vec())
    };
    let (&first, others) = units::divide(program, settings).split_first().expect("there is a unit");
    let objects: Result<Vec<_>, Error> = thread::scope(|scope| {
        let start =
            |&unit| (unit, thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || object(unit)));
        let started: Vec<_> = others.iter().map(start).collect();
        let finished = started.into_iter().map(|(unit, thread)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
            Err(_) => object(unit),
        });
        [object(first)].into_iter().chain(finished).collect()
    });
    link::link(&objects?, settings)
}

/// The name that a program and its scene take from their source file.
pub fn stem(source_name: &str) -> String {
    Path::new(source_name).file_stem().map_or("scene".into(), |stem| stem.to_string_lossy().into_owned())
}

fn compile<'ctx>(
    context: &'ctx Context,
    program: &Program,
    source: &SourceFile,
    settings: &Settings,
    unit: Unit,
) -> Result<(Module<'ctx>, TargetMachine), Error> {
    let machine = target::machine(settings, unit)?;
    let module = context.create_module(&stem(source.name()));
    module.set_source_file_name(source.name());
    module.set_triple(&machine.get_triple());
    module.set_data_layout(&machine.get_target_data().get_data_layout());
    emit::program(context, &module, program, source, settings, unit).map_err(internal)?;
    module.verify().map_err(internal)?;
    if unit.level(settings) > 0 {
        optimise::optimise(context, &module, &machine, settings.level)?;
    }
    Ok((module, machine))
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
            Error::NoLinker => formatter.write_str(
                "linking a program needs a C compiler, but there is no `cc` on the PATH; \
                 on Debian or Ubuntu, `sudo apt install gcc` provides it",
            ),
            Error::LinkFailed(details) => write!(formatter, "`cc` could not link the program: {details}"),
            Error::TemporaryFiles(error) => {
                let (folder, cause) = (std::env::temp_dir(), ff3d_files::describe(error));
                write!(formatter, "cannot write temporary files in {}: {cause}", folder.display())
            }
        }
    }
}
