//! What the user should hear about a scene that was written all the same.

use std::fmt;

use crate::rounding::MOST_ROUNDED_LOOKS;
use crate::survey::MOST_MATERIALS;

const MOST_CHARACTERS_NAMED: usize = 8;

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
    /// What to add to an STL file's points, in the drawing's axes, to have them where they were drawn.
    MovedStl([f32; 3]),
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
            Note::MovedStl([x, y, z]) => write!(
                formatter,
                "the STL file has the drawing moved from ({x:?}, {y:?}, {z:?}) to the origin, which keeps its detail"
            ),
        }
    }
}
