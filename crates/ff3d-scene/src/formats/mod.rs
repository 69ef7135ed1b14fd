//! The scene files.

mod gltf;
mod obj;
mod png;
mod stl;
mod svg;
mod three_mf;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub use gltf::GltfWriter;
pub use svg::{Diagram, Trace, escape as escape_xml};

use crate::drawing::Drawing;
use crate::printing::Print;
use crate::storage::{Cursor, Sink};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Glb,
    Gltf,
    Stl,
    ThreeMf,
    Obj,
    Svg,
    Png,
}

impl Format {
    /// By the extension, in any letter case. Having none means GLB.
    pub fn of(path: &Path) -> Option<Format> {
        let Some(extension) = path.extension() else { return Some(Format::Glb) };
        match extension.to_ascii_lowercase().to_str()? {
            "glb" => Some(Format::Glb),
            "gltf" => Some(Format::Gltf),
            "stl" => Some(Format::Stl),
            "3mf" => Some(Format::ThreeMf),
            "obj" => Some(Format::Obj),
            "svg" => Some(Format::Svg),
            "png" => Some(Format::Png),
            _ => None,
        }
    }

    /// The second file that a scene of this name needs.
    pub fn companion(self, path: &Path) -> Option<PathBuf> {
        (self == Format::Obj).then(|| obj::library_of(path))
    }

    pub(crate) fn is_gltf(self) -> bool {
        matches!(self, Format::Glb | Format::Gltf)
    }

    pub(crate) fn is_for_printer(self) -> bool {
        matches!(self, Format::Stl | Format::ThreeMf)
    }

    pub(crate) fn uses_every_core(self) -> bool {
        self.is_for_printer() || matches!(self, Format::Svg | Format::Png)
    }

    pub(crate) fn can_have_lines(self) -> bool {
        self.is_gltf() || self == Format::Obj
    }

    /// Gives the filled sinks with their names, yet to be committed.
    pub(crate) fn write(
        self,
        path: &Path,
        drawing: &Drawing,
        print: &Print,
    ) -> io::Result<Vec<(PathBuf, Box<dyn Sink>)>> {
        let sink = match self {
            Format::Glb | Format::Gltf => GltfWriter::start(path, self, drawing)?.finish(drawing)?,
            Format::Stl => write_buffered(path, drawing, |output| stl::write(print, output))?,
            Format::ThreeMf => write_buffered(path, drawing, |output| three_mf::write(drawing, print, output))?,
            Format::Svg => write_buffered(path, drawing, |output| svg::write(drawing, output))?,
            Format::Png => write_buffered(path, drawing, |output| png::write(drawing, output))?,
            Format::Obj => return obj::write(drawing, path),
        };
        Ok(vec![(path.to_owned(), sink)])
    }
}

type Output<'a> = BufWriter<Cursor<'a>>;

fn write_buffered(
    path: &Path,
    drawing: &Drawing,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> io::Result<Box<dyn Sink>> {
    let mut sink = drawing.storage.create(path)?;
    let mut output = BufWriter::with_capacity(1 << 18, Cursor::new(&mut *sink));
    write(&mut output).and_then(|()| output.flush())?;
    drop(output);
    Ok(sink)
}

fn too_large(advice: &str) -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, format!("the scene is too large for this format, {advice}"))
}
