use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use ff3d_dialects::Language;
use ff3d_options::status;
use ff3d_report::FaultKind;
use ff3d_source::{MAX_SOURCE_BYTES, SourceFile};
use similar::TextDiff;

use crate::failure::{self, Failure, Outcome};
use crate::front_end;
use crate::messages::Messages;

/// After this long, a diff settles for being correct rather than shortest.
const DIFF_PATIENCE: Duration = Duration::from_secs(2);

#[derive(Args)]
pub struct Arguments {
    /// The Firefly3D files to rewrite; - is standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing; show what would change, and exit with status 1 if anything would
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    pub messages: Messages,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let failures = arguments.files.iter().filter_map(|file| format_file(file, &arguments).err());
    let worst = failures.map(|failure| failure.show(arguments.messages.format())).max();
    worst.map_or(Ok(()), |status| Err(Failure::Silent(status)))
}

fn format_file(path: &Path, arguments: &Arguments) -> Outcome {
    let refuse = |cause| Failure::new(FaultKind::Compile, format!("cannot format {}: {cause}", path.display()));
    if Language::of_file(path) != Language::Firefly3d {
        return Err(refuse("only Firefly3D has a formatter"));
    }
    let is_piped = path.as_os_str() == "-";
    let (sources, encoding) = match is_piped {
        true => front_end::read_source_from("<stdin>".as_ref(), Ok(io::stdin().lock()))?,
        false => front_end::read_source(path)?,
    };
    let source = sources.main();
    let formatted = ff3d_ide::format(source.text()).map_err(|errors| {
        arguments.messages.show(&sources, &errors);
        Failure::Silent(status::COMPILE_ERROR)
    })?;
    let (bytes, is_changed) = (encoding.encode(&formatted), formatted != source.text());
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(refuse("it would become too large to compile"));
    }
    match (arguments.check, is_piped) {
        (true, _) if is_changed => show_diff(source, &formatted).and(Err(Failure::Silent(status::COMPILE_ERROR))),
        (false, true) => failure::print(&bytes),
        (false, false) if is_changed => {
            ff3d_files::rewrite(path, &bytes).map_err(|error| Failure::cannot_write(path, &error))
        }
        _ => Ok(()),
    }
}

fn show_diff(source: &SourceFile, formatted: &str) -> Outcome {
    let diff = TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(source.text(), formatted);
    failure::print(diff.unified_diff().header(source.name(), source.name()).to_string().as_bytes())
}
