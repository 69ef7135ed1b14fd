//! Programs to start from.

use serde::Serialize;

#[derive(Serialize)]
pub struct Example {
    pub name: &'static str,
    title: &'static str,
    text: &'static str,
    #[serde(skip)]
    pub picture: &'static [u8],
}

macro_rules! example {
    ($folder:literal, $name:literal, $title:literal) => {
        Example {
            name: $name,
            title: $title,
            text: include_str!(concat!("../../../../examples/", $folder, "/", $name, ".ff3d")),
            picture: include_bytes!(concat!("../../../../docs/images/", $name, ".jpg")),
        }
    };
}

/// Those of the gallery that need no other file.
pub static EXAMPLES: &[Example] = &[
    example!("basics", "tree", "Tree"),
    example!("basics", "helix", "Helix"),
    example!("basics", "snowflake", "Koch snowflake"),
    example!("basics", "dragon", "Dragon curve"),
    example!("basics", "globe", "Globe"),
    example!("basics", "hilbert", "Hilbert curve"),
    example!("printing", "vase", "Twisted vase"),
    example!("printing", "nametag", "Name tag"),
    example!("printing", "box", "Box and lid"),
    example!("printing", "bolt", "Nut and bolt"),
    example!("printing", "maze", "Ball maze"),
    example!("printing", "gyroid", "Gyroid"),
    example!("gallery", "blossom", "Blossom"),
    example!("gallery", "plant", "Plant"),
    example!("gallery", "knot", "Torus knot"),
    example!("gallery", "lorenz", "Lorenz attractor"),
    example!("gallery", "seashell", "Seashell"),
    example!("gallery", "dna", "DNA"),
    example!("gallery", "sierpinski", "Sierpinski tetrahedron"),
    example!("gallery", "staircase", "Spiral staircase"),
    example!("gallery", "lettering", "Lettering"),
    example!("gallery", "sunflower", "Sunflower"),
    example!("gallery", "gears", "Gears"),
    example!("gallery", "island", "Island"),
    example!("gallery", "menger", "Menger sponge"),
    example!("gallery", "forest", "Forest"),
];

/// Takes its name for `--lang`.
pub fn for_language(language: &str) -> &'static str {
    match language {
        "sfpl" => include_str!("../../../../examples/sfpl/doors.sfpl"),
        "3cad" => include_str!("../../../../examples/3cad/helix.3cad"),
        "scroll" => include_str!("../../../../examples/scrolls/root-of-two.scroll"),
        _ => include_str!("starter.ff3d"),
    }
}
