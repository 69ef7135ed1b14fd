//! Turns a drawing into meshes and scene files. It knows nothing of the language.
//!
//! A [`Recorder`] takes the drawing as it is made and keeps it on a tape, whose end spills to a [`Sink`]. At the
//! end each format plays the tape through the one mesher, into a sink from the recorder's [`Storage`]. Only a large
//! drawing of lines skips the tape, straight into glTF. The formats for printers get closed meshes from
//! `ff3d-solids` instead, and pictures need no tubes.

mod causes;
mod copies;
mod drawing;
mod formats;
mod look;
mod material;
mod memory_storage;
mod mesh;
mod model;
mod notes;
mod originals;
mod packing;
mod printing;
mod recorder;
mod remoteness;
mod rounding;
mod shapes;
mod storage;
mod survey;
mod tape;
mod timeline;
mod viewing;

pub use causes::{Cause, CauseId, Causes, SourceLine};
pub use drawing::MOST_AUTOMATIC_TUBES;
pub use formats::{Diagram, Format, Trace, escape_xml};
pub use look::{Finish, Look};
pub use memory_storage::MemoryStorage;
pub use mesh::LINES_IN_BLOCK;
pub use model::{
    AUTOMATIC_WIDTH, Body, Camera, Frame, GroupId, Line, Merge, PictureSettings, Primitive, PrimitiveKind, Settings,
    Solids, Stroke, Style, Triangle, View,
};
pub use notes::{Note, rounded_for_reading};
pub use originals::{Originals, USUAL_SIDES};
pub use printing::Measures;
pub use recorder::{Recorder, SceneError, Summary, SurfaceId};
pub use shapes::{fill_triangles, reads_right_to_left, text_outlines, text_triangles, text_width};
pub use storage::{Sink, Storage};
