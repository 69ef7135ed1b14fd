//! The options that a built program, `ff3dc run` and `ff3dc view` share.

mod parameters;
mod pictures;
mod reporting;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use ff3d_scene::{Format, Settings};
pub use parameters::{Parameter, Value, describe_parameters, resolve_parameters};
pub use pictures::PictureOptions;
pub use reporting::{MessageFormat, MessageOptions, ReportOptions};

/// The environment variable that names a file for 3CAD's `display()` to create, which tells `ff3dc run` of the call.
pub const DISPLAY_REQUEST: &str = "FF3D_DISPLAY_REQUEST";

/// The exit statuses, other than `main`'s own value.
pub mod status {
    pub const COMPILE_ERROR: u8 = 1;
    pub const WRONG_USAGE: u8 = 2;
    pub const RUN_TIME_ERROR: u8 = 70;
    pub const CANNOT_WRITE: u8 = 74;
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Program options", about = None, long_about = None)]
pub struct ProgramOptions {
    /// Where the scene goes: .glb, .gltf, .stl, .3mf, .obj, .svg or .png. May be repeated [default: NAME.glb]
    #[arg(short, long = "output", value_name = "PATH", value_parser = PathBufValueParser::new().try_map(scene_path))]
    pub outputs: Vec<PathBuf>,
    /// How trails are drawn; auto is tubes up to 200,000 segments and lines above that. Curves are lines that keep their widths
    #[arg(long, value_enum, default_value_t = Style::Auto)]
    pub style: Style,
    /// Sides of a tube, from 3 to 256
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u32).range(3..=256))]
    pub sides: u32,
    /// Whether STL and 3MF unite what overlaps; auto does so up to 200,000 triangles
    #[arg(long, value_enum, default_value_t = Merge::Auto)]
    pub merge: Merge,
    /// Make the scene replay its own drawing in this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub animate: Option<f64>,
    /// Set one of the program's parameters
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    pub definitions: Vec<String>,
    /// Choose other random numbers
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = seed, allow_negative_numbers = true)]
    pub seed: u64,
    /// The most segments, triangles and solids the program may draw
    #[arg(long, value_name = "N", default_value_t = 50_000_000)]
    pub max_segments: u64,
    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,
    /// Adds the drawing order that the preview page needs.
    #[arg(long, hide = true)]
    pub replay_data: bool,
    #[command(flatten)]
    pub picture: PictureOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Auto,
    Tubes,
    Lines,
    Curves,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Merge {
    Auto,
    Always,
    Never,
}

impl ProgramOptions {
    /// The command line that gives a built program these options.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let style = self.style.to_possible_value().map(|style| format!("--style={}", style.get_name()));
        let words = [
            style,
            self.merge.to_possible_value().map(|merge| format!("--merge={}", merge.get_name())),
            Some(format!("--sides={}", self.sides)),
            Some(format!("--seed={}", self.seed)),
            Some(format!("--max-segments={}", self.max_segments)),
            self.animate.map(|seconds| format!("--animate={seconds}")),
            self.quiet.then(|| "--quiet".to_owned()),
            self.replay_data.then(|| "--replay-data".to_owned()),
        ];
        let definitions = self.definitions.iter().map(|definition| format!("-D={definition}"));
        let outputs = self.outputs.iter().map(|path| ["--output=".as_ref(), path.as_os_str()].into_iter().collect());
        words
            .into_iter()
            .flatten()
            .chain(self.picture.to_arguments())
            .chain(definitions)
            .map(OsString::from)
            .chain(outputs)
            .collect()
    }

    /// The scenes to write for a source file with this stem.
    pub fn scenes(&self, stem: &str) -> Vec<(PathBuf, Format)> {
        let mut scenes: Vec<(PathBuf, Format)> = Vec::new();
        for path in &self.outputs {
            if !scenes.iter().any(|(earlier, _)| earlier == path) {
                scenes.extend(Format::of(path).map(|format| (path.clone(), format)));
            }
        }
        if scenes.is_empty() {
            scenes.push((format!("{stem}.glb").into(), Format::Glb));
        }
        scenes
    }

    /// Where the drawing so far goes after a run-time error. A device has no "beside", so it gets none.
    pub fn partial_scene(&self, stem: &str) -> Option<PathBuf> {
        let (scene, _) = self.scenes(stem).swap_remove(0);
        (!ff3d_files::is_stream(&scene)).then(|| scene.with_file_name(format!("{stem}.partial.glb")))
    }

    /// The output, if any, that is the same file as `protected`.
    pub fn output_that_overwrites(&self, protected: &Path, stem: &str) -> Option<PathBuf> {
        let with_companion = |(path, format): (PathBuf, Format)| [format.companion(&path), Some(path)];
        let written = self.scenes(stem).into_iter().flat_map(with_companion).chain([self.partial_scene(stem)]);
        written.flatten().find(|path| ff3d_files::same_file(path, protected))
    }

    pub fn settings(&self, stem: &str) -> Settings {
        let style = match self.style {
            Style::Auto => ff3d_scene::Style::Auto,
            Style::Tubes => ff3d_scene::Style::Tubes,
            Style::Lines => ff3d_scene::Style::Lines,
            Style::Curves => ff3d_scene::Style::Curves,
        };
        let merge = match self.merge {
            Merge::Auto => ff3d_scene::Merge::Auto,
            Merge::Always => ff3d_scene::Merge::Always,
            Merge::Never => ff3d_scene::Merge::Never,
        };
        Settings {
            merge,
            name: stem.to_owned(),
            style,
            sides: self.sides,
            animate: self.animate,
            replay_data: self.replay_data,
            picture: self.picture.settings(),
        }
    }
}

fn scene_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    Format::of(&path).map(|_| path).ok_or("a scene's name must end in .glb, .gltf, .stl, .3mf, .obj, .svg or .png")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let in_range = |seconds: &f64| (0.001..=1e6).contains(seconds);
    text.parse().ok().filter(in_range).ok_or("it must be a number of seconds from 0.001 to 1000000")
}

fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).map_err(|_| "it must be a whole number")
}
