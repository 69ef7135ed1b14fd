//! Source text, positions and diagnostics, shared by every front end.

mod allowing;
mod code;
mod decode;
mod diagnostic;
mod file;
mod loader;
mod proving;
mod render;
mod sources;
mod span;
mod wording;

pub use allowing::{allowance_for, drop_allowed};
pub use code::{Code, Severity};
pub use decode::{DecodeError, Encoding, MAX_SOURCE_BYTES, decode};
pub use diagnostic::{Diagnostic, Fix, has_errors};
pub use file::{Position, SourceFile};
pub use loader::{Disk, Loader, NoFiles, Version, require_ff3d_file};
pub use proving::Prover;
pub use render::{MAX_ERRORS_SHOWN, MessageFormat, Remark, corrected_line, printable, render};
pub use sources::Sources;
pub use span::{FileId, Span};
pub use wording::{abbreviate, closest, counted, one_of};
