use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use ff3d_codegen::{Cpu, Executable, Settings};
use ff3d_files::AtomicFile;
use ff3d_source::{Disk, Sources};

use crate::failure::{Failure, Outcome};
use crate::front_end::{Compiled, FrontEnd};
use crate::progress::Progress;
use crate::texts::Texts;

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
    /// List the files that the program reads, as JSON, even if it has errors
    #[arg(long, value_name = "PATH")]
    inputs: Option<PathBuf>,
    /// Builds for the preview: traced, and from the texts in this file.
    #[arg(long, value_name = "PATH", hide = true)]
    preview_texts: Option<PathBuf>,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { file, output, level, debug_info, cpu, inputs, preview_texts, front_end } = arguments;
    let texts = preview_texts.as_deref().map(Texts::read).transpose()?;
    let progress = Progress::new(front_end.messages.format());
    let checked = progress.checking(|| front_end.check_with(&file, texts.as_ref().map_or(&Disk, |texts| texts)))?;
    if let Some(path) = &inputs {
        super::check_output(path, &checked.sources)?;
        list_inputs(&checked.sources, path).map_err(|error| Failure::cannot_write(path, &error))?;
    }
    let Compiled { sources, program } = front_end.accept(checked)?;
    let output = output.unwrap_or_else(|| file.file_stem().unwrap_or_default().into());
    super::check_output(&output, &sources)?;
    let settings = Settings { level, debug_info, is_traced: texts.is_some(), cpu: cpu.unwrap_or_default() };
    let executable = progress.compiling(&settings, || ff3d_codegen::build(program, &sources, &settings))?;
    install(&executable, &output).map_err(|error| Failure::cannot_write(&output, &error))
}

fn list_inputs(sources: &Sources, path: &Path) -> io::Result<()> {
    let names: Vec<_> = sources.inputs().map(Path::to_string_lossy).collect();
    let list = AtomicFile::create(path)?;
    writeln!(list.file(), "{}", serde_json::to_string(&names)?)?;
    list.commit()
}

fn install(executable: &Executable, output: &Path) -> io::Result<()> {
    let installed = AtomicFile::create_executable(output)?;
    executable.write_to(installed.file())?;
    installed.commit()
}
