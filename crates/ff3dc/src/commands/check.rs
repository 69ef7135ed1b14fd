use std::path::PathBuf;

use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::front_end::FrontEnd;

#[derive(Args)]
pub struct Arguments {
    /// The source files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let failures = arguments.files.iter().filter_map(|file| arguments.front_end.compile(file).err());
    let worst = failures.map(|failure| failure.show(arguments.front_end.messages.format())).max();
    worst.map_or(Ok(()), |status| Err(Failure::Silent(status)))
}
