use std::fmt;

use ff3d_core::with_commas;
use ff3d_scene::{MOST_AUTOMATIC_TUBES, Measures, rounded_for_reading};
use serde::{Deserialize, Serialize};

/// What was drawn, and where it was written.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    pub segments: u64,
    pub triangles: u64,
    pub solids: u64,
    pub switched_to_lines: bool,
    pub files: Vec<SceneFile>,
    /// If a scene is for a printer.
    pub printed: Option<Printed>,
    /// The millimetres for each unit that an SVG chose for itself, unless that is 1.
    pub svg_scale: Option<f64>,
}

/// In millimetres. Only the size is known of shells that overlap.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Printed {
    pub size: [f64; 3],
    pub volume: Option<f64>,
    pub pieces: Option<u64>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct SceneFile {
    pub path: String,
    pub bytes: u64,
}

impl From<&ff3d_scene::Summary> for Summary {
    fn from(summary: &ff3d_scene::Summary) -> Summary {
        let files =
            summary.files.iter().map(|(path, bytes)| SceneFile { path: path.display().to_string(), bytes: *bytes });
        let &ff3d_scene::Summary { segments, triangles, solids, switched_to_lines, svg_scale, .. } = summary;
        let printed = summary.printed.map(|Measures { size, volume, pieces }| Printed { size, volume, pieces });
        Summary { segments, triangles, solids, switched_to_lines, files: files.collect(), printed, svg_scale }
    }
}

impl Summary {
    /// As in "12 segments, 1 solid".
    pub fn counts(&self) -> String {
        let counts = [(self.segments, "segment"), (self.triangles, "triangle"), (self.solids, "solid")];
        let phrase = |(count, noun)| format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { "s" });
        let phrases: Vec<_> = counts.into_iter().filter(|&(count, _)| count > 0).map(phrase).collect();
        if phrases.is_empty() { phrase(counts[0]) } else { phrases.join(", ") }
    }

    /// Why the trail is lines, if nobody asked for that.
    pub fn reason_for_lines(&self) -> Option<String> {
        let most = with_commas(MOST_AUTOMATIC_TUBES);
        self.switched_to_lines
            .then(|| format!("drawn as lines because there are over {most}; to see them lit, use -o picture.png or the Blender add-on, or --style tubes"))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let files: Vec<_> =
            self.files.iter().map(|file| format!("{} ({})", file.path, file_size(file.bytes))).collect();
        write!(out, "wrote {}: {}", files.join(", "), self.counts())?;
        self.printed.map_or(Ok(()), |printed| write!(out, "; {printed}"))?;
        self.svg_scale
            .map_or(Ok(()), |scale| write!(out, "; in the SVG, 1 unit is {} mm (--scale sets this)", measure(scale)))?;
        self.reason_for_lines().map_or(Ok(()), |reason| write!(out, "; {reason}"))
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.pieces == Some(0) {
            return write!(out, "nothing to print");
        }
        write!(out, "{} mm", self.size.map(measure).join(" × "))?;
        self.volume.map_or(Ok(()), |volume| write!(out, ", {} mm³", measure(volume)))?;
        self.pieces
            .filter(|&pieces| pieces > 1)
            .map_or(Ok(()), |pieces| write!(out, ", in {} separate pieces", with_commas(pieces)))
    }
}

fn measure(number: f64) -> String {
    match number {
        1e3..1e15 => with_commas(number.round() as u64),
        0.0 | 1e-6..1e3 => rounded_for_reading(number).to_string(),
        _ => format!("{number:.2e}"),
    }
}

fn file_size(bytes: u64) -> String {
    let larger_unit = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")].into_iter().find(|&(scale, _)| bytes as f64 >= scale);
    larger_unit.map_or(format!("{bytes} bytes"), |(scale, unit)| format!("{:.1} {unit}", bytes as f64 / scale))
}
