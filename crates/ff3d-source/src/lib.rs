//! Source text, positions and diagnostics, shared by every front end.

mod code;
mod decode;
mod diagnostic;
mod file;
mod render;
mod wording;

pub use code::{Code, Severity};
pub use decode::{DecodeError, Encoding, MAX_SOURCE_BYTES, decode};
pub use diagnostic::{Diagnostic, Fix, has_errors};
pub use file::{Position, SourceFile, Span};
pub use render::{MAX_ERRORS_SHOWN, MessageFormat, corrected_line, render};
pub use wording::{abbreviate, closest, counted, one_of};
