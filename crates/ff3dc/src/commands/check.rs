use std::path::PathBuf;

use clap::Args;
use ff3d_options::status;

use crate::failure::{Failure, Outcome};
use crate::front_end::FrontEnd;

#[derive(Args)]
pub struct Arguments {
    /// The source files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// End with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let check = |file: &PathBuf| {
        let checked = arguments.front_end.check(file)?;
        let is_denied = arguments.deny_warnings && !checked.diagnostics.is_empty();
        arguments.front_end.accept(checked)?;
        if is_denied { Err(Failure::Silent(status::COMPILE_ERROR)) } else { Ok(()) }
    };
    let failures = arguments.files.iter().filter_map(|file| check(file).err());
    let worst = failures.map(|failure| failure.show(arguments.front_end.messages.format())).max();
    worst.map_or(Ok(()), |status| Err(Failure::Silent(status)))
}
