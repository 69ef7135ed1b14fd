use std::path::PathBuf;

use clap::Args;
use ff3d_codegen::{Cpu, Settings};

use crate::failure::{self, Failure, Outcome};
use crate::front_end::{Compiled, FrontEnd};
use crate::progress::Progress;

#[derive(Args)]
pub struct Arguments {
    /// The source file
    file: PathBuf,
    /// Where the IR goes [default: standard output]
    #[arg(short, long, value_name = "OUT.ll")]
    output: Option<PathBuf>,
    /// 0 shows the program's own module; 1 to 3 show what `build` compiles
    #[arg(short = 'O', value_name = "0..3", default_value_t = 0, value_parser = super::optimisation_level())]
    level: u8,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { file, output, level, front_end } = arguments;
    let progress = Progress::new(front_end.messages.format());
    let Compiled { sources, program } = front_end.accept(progress.checking(|| front_end.check(&file))?)?;
    let output = output.filter(|path| path.as_os_str() != "-");
    output.iter().try_for_each(|path| super::check_output(path, &sources))?;
    let settings = Settings { level, debug_info: false, is_traced: false, cpu: Cpu::Portable };
    let text = progress.compiling(&settings, || ff3d_codegen::emit_llvm(program, &sources, &settings))?;
    match output {
        Some(path) => {
            ff3d_files::write_whole(&path, text.as_bytes()).map_err(|error| Failure::cannot_write(&path, &error))
        }
        None => failure::print(text.as_bytes()),
    }
}
