//! What `ff3dc edit` adds to the preview: unsaved texts, saving, and a way to the language server.

mod desk;
mod language;
mod recovery;
mod routes;
mod saving;
mod starters;

use std::path::Path;
use std::process::Command;

pub use desk::Desk;
pub use routes::routes;

/// The language server, which this crate only passes messages to.
#[derive(Clone, Copy)]
pub struct LanguageServer {
    pub command: fn() -> Command,
    /// Its name for a file.
    pub uri_of: fn(&Path) -> String,
    pub is_strict: bool,
}
