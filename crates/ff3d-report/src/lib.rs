//! What a run has to tell. It is data until a terminal, the preview or a script is shown it.
//!
//! These types are the JSON of `docs/reports.md`: a field may be added, but not renamed or removed.

mod advice;
mod diagnostic;
mod fault;
mod message;
mod note;
mod parameter;
mod report;
mod summary;

pub use advice::{Advice, Call};
pub use diagnostic::{Diagnostic, Fix, Range, Related};
pub use fault::{Fault, FaultKind};
pub use message::Message;
pub use note::{Note, Place};
pub use parameter::ParameterValue;
pub use report::{Report, check_report_path};
pub use summary::{SceneFile, Summary};
