//! The core of the runtime: what a program's drawing commands do.
//!
//! All of a run's state is one [`Run`], beside the [`Firefly`] that it shares with the C hot path. A command that
//! cannot be carried out returns a [`Fault`]. Nothing here opens a file, handles a signal, starts a thread or ends
//! the process: that is for a [`Host`].

mod batch;
mod canvas;
mod changing;
mod colors;
mod combining;
mod curves;
mod ending;
mod fault;
mod fill;
mod firefly;
mod flight;
mod groups;
mod host;
mod making;
mod paths;
mod ranges;
mod remedies;
mod run;
mod solid_faults;
mod solid_table;
mod solids;
mod surfaces;
mod tracer;
mod tracing;
mod tracks;
mod wording;
mod workbench;

pub use colors::{check_color, hsv, named_color, opacity_steps};
pub use combining::Combination;
pub use ending::{Finished, Note, WhenEmpty};
pub use fault::{Container, Fault};
pub use firefly::{Firefly, Lanes, Pose};
pub use host::Host;
pub use making::Sampling;
pub use ranges::check_size;
pub use remedies::Culprit;
pub use run::{Draft, Run};
pub use surfaces::{LONGEST_LABEL, text_width};
pub use wording::with_commas;
