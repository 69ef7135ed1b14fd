//! The scene on show, made again in the format that the user asks for.

use std::fs::File;
use std::io;
use std::path::Path;

use ff3d_files::TempFolder;
use ff3d_scene::Format;
use serde::Deserialize;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::job::{Job, JobError};
use crate::program::Invocation;

/// The extension of a scene format, or `plot.svg`. Nothing else from a request may become part of a path.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Kind(String);

const PLOT: &str = "plot.svg";

impl TryFrom<String> for Kind {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Kind, &'static str> {
        let is_word = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
        let is_known = text == PLOT || (is_word && Format::of(&Path::new("scene").with_extension(&text)).is_some());
        is_known.then_some(Kind(text)).ok_or("there is no such format")
    }
}

/// The file is open and already deleted, so it takes up room only until it has been sent.
pub fn make(job: &Job, invocation: &Invocation, stem: &str, Kind(extension): Kind) -> Result<File, JobError> {
    let (folder, mut invocation) = (TempFolder::create()?, invocation.clone());
    let mut path = folder.path().join(format!("{stem}.{extension}"));
    invocation.options.picture.plot |= extension == PLOT;
    invocation.export(job, vec![path.clone()])?;
    // An OBJ's colours are in a second file, and browsers frown on two downloads from one click.
    if Format::of(&path) == Some(Format::Obj) {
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
        // It only crosses this machine, so compressing it would be time lost.
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        let options = options.large_file(member.metadata()?.len() >= u32::MAX.into());
        writer.start_file(member.file_name().to_string_lossy(), options)?;
        io::copy(&mut File::open(member.path())?, &mut writer)?;
    }
    Ok(writer.finish().map(drop)?)
}
