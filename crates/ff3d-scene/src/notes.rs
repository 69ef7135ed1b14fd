//! What the user should hear about a scene that was written all the same.

use std::fmt;

use crate::rounding::MOST_ROUNDED_LOOKS;
use crate::survey::MOST_MATERIALS;

const MOST_CHARACTERS_NAMED: usize = 8;
/// `Merge::Auto` unites up to this many triangles.
pub const MOST_MERGED_UNASKED: u64 = 200_000;

/// To hundredths, or to three digits where that is finer.
pub fn rounded_for_reading(number: f64) -> f64 {
    let text = if number.abs() >= 1.0 { format!("{number:.2}") } else { format!("{number:.2e}") };
    text.parse().unwrap_or(number)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// Those in labels that the font has no shape for.
    MissingCharacters(Vec<char>),
    RoundedGlow,
    RoundedFinishes,
    RoundedObjColors,
    OpaqueObjLines,
    /// In a format that holds 32-bit floats.
    LostDetail,
    /// What to add to a printer's points, in the drawing's axes, to have them where they were drawn.
    MovedStl([f32; 3]),
    /// By so many millimetres.
    Thickened(f64),
    TooLargeToMerge,
    TooTangledToMerge,
    /// Both sizes are in millimetres.
    OffTheSheet {
        drawing: [f64; 2],
        sheet: [f64; 2],
    },
    RoughlySorted,
    /// The drawing is empty, because its booleans are.
    NothingLeft,
}

impl Note {
    /// The name that scripts know it by, in a run's report.
    pub fn kind(&self) -> &'static str {
        match self {
            Note::MissingCharacters(_) => "missing-characters",
            Note::RoundedGlow => "rounded-glow",
            Note::RoundedFinishes => "rounded-finishes",
            Note::RoundedObjColors => "rounded-obj-colors",
            Note::OpaqueObjLines => "opaque-obj-lines",
            Note::LostDetail => "lost-detail",
            Note::MovedStl(_) => "moved-stl",
            Note::Thickened(_) => "thickened",
            Note::TooLargeToMerge | Note::TooTangledToMerge => "not-merged",
            Note::OffTheSheet { .. } => "off-the-sheet",
            Note::RoughlySorted => "roughly-sorted",
            Note::NothingLeft => "nothing-left",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Note::MissingCharacters(characters) => {
                let name = |&character: &char| format!("{character:?} (U+{:04X})", u32::from(character));
                let mut names: Vec<String> = characters.iter().take(MOST_CHARACTERS_NAMED).map(name).collect();
                if characters.len() > names.len() {
                    names.push(format!("and {} more", characters.len() - names.len()));
                }
                write!(formatter, "the font lacks {}; a box is drawn instead", names.join(", "))
            }
            Note::NothingLeft => formatter.write_str(
                "nothing is left of the solids: `difference(a, b)` cuts `b` out of `a`, so the larger one comes first, \
                 and `intersection` keeps only where they overlap",
            ),
            Note::RoundedGlow => {
                write!(
                    formatter,
                    "the drawing has over {MOST_MATERIALS} colours, so its glow is rounded to a few shades"
                )
            }
            Note::RoundedFinishes => {
                write!(formatter, "the drawing has over {MOST_MATERIALS} finishes, so they are rounded to tenths")
            }
            Note::RoundedObjColors => write!(
                formatter,
                "the drawing has over {MOST_ROUNDED_LOOKS} colours, so the OBJ file's are rounded; a .glb file keeps them"
            ),
            Note::OpaqueObjLines => {
                write!(formatter, "lines in an OBJ file are opaque; `--style tubes` keeps their opacity")
            }
            Note::LostDetail => write!(
                formatter,
                "some parts are so small and so far from the origin that they lose their shape; \
                 draw them nearer to it, or write an .obj file"
            ),
            Note::Thickened(thickness) => write!(
                formatter,
                "a surface that encloses nothing cannot be printed, so it was thickened to {} mm; \
                 `endFill(thickness)` and `label(text, height, thickness)` make solids",
                rounded_for_reading(*thickness)
            ),
            Note::TooLargeToMerge => write!(
                formatter,
                "there are over {},000 triangles, so shells that overlap were not united; \
                 slicers cope with that, and `--merge always` unites them",
                MOST_MERGED_UNASKED / 1000
            ),
            Note::TooTangledToMerge => {
                write!(
                    formatter,
                    "the shells cross so often that they were not united; slicers cope with that, and `--merge always` tries harder"
                )
            }
            Note::OffTheSheet { drawing, sheet } => {
                let [drawing, sheet] =
                    [drawing, sheet].map(|size| size.map(|side| rounded_for_reading(side).to_string()).join(" × "));
                write!(
                    formatter,
                    "the drawing is {drawing} mm, so it runs off the {sheet} mm sheet; \
                     leave out `--scale` to fit it to the page"
                )
            }
            Note::RoughlySorted => write!(
                formatter,
                "the drawing is so large that in the SVG file some far things may cover nearer ones; a .png file is exact"
            ),
            Note::MovedStl([x, y, z]) => write!(
                formatter,
                "the file for printing has the drawing moved from ({x:?}, {y:?}, {z:?}) to the origin, which keeps its detail"
            ),
        }
    }
}
