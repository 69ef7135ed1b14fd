use std::path::{Path, PathBuf};

use clap::Args;
use ff3d_report::FaultKind;
use ff3d_view::{Editing, LanguageServer};

use super::view::{self, Showing};
use crate::failure::{Failure, Outcome};

#[derive(Args)]
#[command(mut_arg("max_segments", |limit| limit.default_value(view::MOST_SEGMENTS)))]
#[command(mut_arg("outputs", |outputs| outputs.hide(true)))]
pub struct Arguments {
    /// The source file, which need not exist yet [default: a new one in this folder]
    file: Option<PathBuf>,
    #[command(flatten)]
    pub showing: Showing,
}

pub fn execute(Arguments { file, showing }: Arguments) -> Outcome {
    if !showing.options.outputs.is_empty() {
        let message = "`edit` writes only source files; use the page's Download button, or `ff3dc view` with -o";
        return Err(Failure::new(FaultKind::Usage, message));
    }
    let file = match file {
        Some(file) if is_new(&file) && file.extension().is_none() => file.with_extension("ff3d"),
        Some(file) => file,
        None => unused_name(),
    };
    if is_new(&file) {
        ff3d_files::check_writable(&file).map_err(|error| Failure::cannot_write(&file, &error))?;
    }
    let command = || {
        let mut command = view::this_program();
        command.arg("lsp");
        command
    };
    let language_server = LanguageServer { command, uri_of: ff3d_ide::uri_of, is_strict: showing.front_end.strict };
    let language = showing.front_end.language(&file).name();
    view::show(file, showing, Some(Editing { language, language_server }))
}

fn unused_name() -> PathBuf {
    let numbered = (2..).map(|number: u64| format!("drawing-{number}.ff3d"));
    let mut names = ["drawing.ff3d".to_owned()].into_iter().chain(numbered).map(PathBuf::from);
    names.find(|name| is_new(name)).expect("the names never end")
}

fn is_new(file: &Path) -> bool {
    file.symlink_metadata().is_err()
}
