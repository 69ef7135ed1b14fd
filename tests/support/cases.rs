//! Files of many small programs, each with its expectations written inline.
//!
//! A case starts with `### name [options]`; an extension on the name picks the language.
//! A line `// file: NAME` starts another file of it. These markers end a line, and are removed before compiling:
//!
//! | marker | meaning |
//! | --- | --- |
//! | `//> TEXT` | the next line of standard output |
//! | `//! WORDS` | a run-time error on this line, whose message has the words |
//! | `//~ CODE WORDS` | a compile error or warning on this line; every error must be listed |
//! | `//= STATUS` | the exit status |
//! | `//- X Y Z X Y Z [R G B]` | the next segment drawn |

use std::fs;
use std::path::Path;

pub const NEXT_FILE: &str = "// file: ";

#[derive(Clone, Default)]
pub struct Case {
    pub file_name: String,
    pub options: String,
    pub source: String,
    pub stdout: String,
    /// In these two, the place is `FILE:LINE:`.
    pub fault: Option<(String, String)>,
    pub diagnostics: Vec<(String, String)>,
    pub status: i32,
    pub segments: Vec<Vec<f64>>,
}

pub fn read(path: &Path) -> Vec<Case> {
    let text = format!("\n{}", fs::read_to_string(path).unwrap());
    let cases: Vec<_> = text.split("\n### ").skip(1).map(parse).collect();
    assert!(!cases.is_empty(), "{} has no cases", path.display());
    cases
}

/// A case without its `### `.
pub fn parse(text: &str) -> Case {
    let (title, body) = text.split_once('\n').unwrap_or((text, ""));
    let (name, options) = title.split_once(' ').unwrap_or((title, ""));
    let file_name = if name.contains('.') { name.to_owned() } else { format!("{name}.ff3d") };
    let mut case = Case { file_name, options: options.to_owned(), ..Case::default() };
    for line in body.trim_end().lines() {
        let marker = ["//>", "//!", "//~", "//=", "//-"].into_iter().filter_map(|marker| line.find(marker)).min();
        let (code, marked) = line.split_at(marker.unwrap_or(line.len()));
        // A line that holds only a marker is not part of the program.
        if marker.is_none() || !code.trim().is_empty() {
            case.source += &format!("{}\n", code.trim_end_matches(' '));
        }
        if marker.is_some() {
            case.expect(&marked[..3], marked[3..].strip_prefix(' ').unwrap_or(""));
        }
    }
    case
}

impl Case {
    fn expect(&mut self, marker: &str, text: &str) {
        match marker {
            "//>" => self.stdout += &format!("{text}\n"),
            "//!" => (self.fault, self.status) = (Some((self.last_place(), text.to_owned())), 70),
            "//~" => self.diagnostics.push((self.last_place(), text.to_owned())),
            "//=" => self.status = text.parse().unwrap(),
            _ => self.segments.push(text.split_whitespace().map(|word| word.parse().unwrap()).collect()),
        }
    }

    fn last_place(&self) -> String {
        let latest = self.source.rsplit_once(NEXT_FILE).and_then(|(_, file)| file.split_once('\n'));
        let (name, text) = latest.unwrap_or((&self.file_name, &self.source));
        format!("{name}:{}:", text.lines().count().max(1))
    }

    pub fn compiles(&self) -> bool {
        !self.diagnostics.iter().any(|(_, text)| text.starts_with('E'))
    }
}
