//! The scene on show, made again in the format that the user asks for.

use std::fs::File;
use std::io;
use std::path::Path;

use ff3d_files::TempFolder;
use serde::Deserialize;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::job::{Job, JobError};
use crate::program::Invocation;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Glb,
    Gltf,
    Stl,
    Obj,
    Svg,
}

/// The file is open and already deleted, so it takes up room only until it has been sent.
pub fn make(job: &Job, invocation: &Invocation, stem: &str, format: Format) -> Result<File, JobError> {
    let extension = match format {
        Format::Glb => "glb",
        Format::Gltf => "gltf",
        Format::Stl => "stl",
        Format::Obj => "obj",
        Format::Svg => "svg",
    };
    let folder = TempFolder::create()?;
    let mut path = folder.path().join(format!("{stem}.{extension}"));
    invocation.export(job, vec![path.clone()])?;
    // An OBJ's colours are in a second file, and browsers frown on two downloads from one click.
    if matches!(format, Format::Obj) {
        let archive = path.with_extension("zip");
        pack(folder.path(), &archive)?;
        path = archive;
    }
    Ok(File::open(path)?)
}

fn pack(folder: &Path, archive: &Path) -> io::Result<()> {
    let mut members = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    members.sort_by_key(|member| member.file_name());
    let mut writer = ZipWriter::new(File::create(archive)?);
    for member in members {
        let options = SimpleFileOptions::default().large_file(member.metadata()?.len() >= u32::MAX.into());
        writer.start_file(member.file_name().to_string_lossy(), options)?;
        io::copy(&mut File::open(member.path())?, &mut writer)?;
    }
    Ok(writer.finish().map(drop)?)
}
