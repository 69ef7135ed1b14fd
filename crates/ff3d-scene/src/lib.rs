//! Turns a drawing into meshes and scene files. It knows nothing of the language.
//!
//! A [`Recorder`] takes the drawing as it is made and keeps it on a tape, which spills to disk. At the end each
//! format plays the tape through the one mesher. Only a large drawing of lines skips the tape, straight into glTF.

mod drawing;
mod formats;
mod mesh;
mod model;
mod paint;
mod recorder;
mod shapes;
mod survey;
mod tape;
mod timeline;

pub use drawing::MOST_AUTOMATIC_TUBES;
pub use formats::{Format, escape_xml};
pub use model::{AUTOMATIC_WIDTH, Frame, GroupId, Look, Settings, Solid, SolidKind, Stroke, Style, Triangle};
pub use recorder::{Recorder, SceneError, Summary};
pub use shapes::{fill_triangles, text_triangles, text_width};
