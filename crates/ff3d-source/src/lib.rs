//! Source text, positions and diagnostics, shared by every front end.

mod code;
mod decode;
mod diagnostic;
mod file;
mod loader;
mod render;
mod sources;
mod span;
mod wording;

pub use code::{Code, Severity};
pub use decode::{DecodeError, Encoding, MAX_SOURCE_BYTES, decode};
pub use diagnostic::{Diagnostic, Fix, has_errors};
pub use file::{Position, SourceFile};
pub use loader::{Disk, Loader, NoFiles, Version};
pub use render::{MAX_ERRORS_SHOWN, MessageFormat, corrected_line, render};
pub use sources::Sources;
pub use span::{FileId, Span};
pub use wording::{abbreviate, closest, counted, one_of};
