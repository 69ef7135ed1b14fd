//! One module per subcommand, each with its `Arguments` and an `execute`.

pub mod build;
pub mod check;
pub mod completions;
pub mod edit;
pub mod emit_llvm;
pub mod emit_runtime;
pub mod explain;
pub mod fmt;
pub mod lsp;
pub mod man_page;
pub mod run;
pub mod view;

use std::path::Path;

use clap::builder::RangedI64ValueParser;
use ff3d_source::Sources;

use crate::failure::{Failure, Outcome};

fn optimisation_level() -> RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(0..=3)
}

/// Finds out, before any work is done, whether `output` can and may be written.
fn check_output(output: &Path, sources: &Sources) -> Outcome {
    if sources.inputs().any(|input| ff3d_files::same_file(output, input)) {
        return Err(Failure::would_overwrite_source(output));
    }
    ff3d_files::check_writable(output).map_err(|error| Failure::cannot_write(output, &error))
}
