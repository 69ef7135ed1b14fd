//! What the user should hear about a scene that was written all the same.

use std::fmt;

const MOST_CHARACTERS_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// Those in labels that the font has no shape for.
    MissingCharacters(Vec<char>),
}

impl Note {
    /// The name that scripts know it by, in a run's report.
    pub fn kind(&self) -> &'static str {
        match self {
            Note::MissingCharacters(_) => "missing-characters",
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
        }
    }
}
