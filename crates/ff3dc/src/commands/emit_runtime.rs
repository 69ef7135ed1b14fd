use std::path::PathBuf;

use clap::Args;

use crate::failure::{Failure, Outcome};

#[derive(Args)]
pub struct Arguments {
    /// Where the object file goes
    #[arg(short, long, value_name = "OUT.o", default_value = "ff3d-runtime.o")]
    output: PathBuf,
}

pub fn execute(Arguments { output }: Arguments) -> Outcome {
    ff3d_files::write_whole(&output, ff3d_codegen::RUNTIME_OBJECT)
        .map_err(|error| Failure::cannot_write(&output, &error))
}
