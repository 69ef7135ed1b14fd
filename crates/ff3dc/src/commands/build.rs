use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use ff3d_codegen::{Cpu, Executable, Settings};
use ff3d_files::AtomicFile;

use crate::failure::{Failure, Outcome};
use crate::front_end::{Compiled, FrontEnd};
use crate::progress::Progress;

#[derive(Args)]
pub struct Arguments {
    /// The source file
    file: PathBuf,
    /// The program to make [default: the source's name without its extension, in this folder]
    #[arg(short, long, value_name = "PROGRAM")]
    output: Option<PathBuf>,
    /// How hard to optimise
    #[arg(short = 'O', value_name = "0..3", default_value_t = 2, value_parser = super::optimisation_level())]
    level: u8,
    /// Add information for a debugger; use it with -O0
    #[arg(short = 'g')]
    debug_info: bool,
    /// Use one CPU's instructions, such as native or x86-64-v3 [default: run on any]
    #[arg(long, value_name = "NAME")]
    cpu: Option<Cpu>,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { file, output, level, debug_info, cpu, front_end } = arguments;
    let progress = Progress::new(front_end.messages.format());
    let Compiled { sources, program } = front_end.accept(progress.checking(|| front_end.check(&file))?)?;
    let output = output.unwrap_or_else(|| file.file_stem().unwrap_or_default().into());
    super::check_output(&output, &sources)?;
    let settings = Settings { level, debug_info, cpu: cpu.unwrap_or_default() };
    let executable = progress.compiling(&settings, || ff3d_codegen::build(program, &sources, &settings))?;
    install(&executable, &output).map_err(|error| Failure::cannot_write(&output, &error))
}

fn install(executable: &Executable, output: &Path) -> io::Result<()> {
    let installed = AtomicFile::create_executable(output)?;
    executable.write_to(installed.file())?;
    installed.commit()
}
