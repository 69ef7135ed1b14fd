//! What each error code means, with a program that has the error and the same program corrected.
//!
//! The entries are Markdown, in `explanations/`. Each is a heading `## CODE: Title`, some prose and two fenced
//! programs, the wrong one first. A fence names the program's language, then any options, as in `ff3d --strict`.
//! A line `// file: NAME` in a program starts another of its files.
//! Tests check that the first program gives that code and no other, and that the second one runs.

use std::fmt;

use ff3d_source::Code;

const PAGES: &[&str] = &[
    include_str!("../explanations/words.md"),
    include_str!("../explanations/grammar.md"),
    include_str!("../explanations/names.md"),
    include_str!("../explanations/types.md"),
    include_str!("../explanations/flow.md"),
    include_str!("../explanations/warnings.md"),
    include_str!("../explanations/dialects.md"),
];

pub struct Explanation {
    pub code: Code,
    pub title: &'static str,
    pub text: &'static str,
    pub wrong: Example,
    pub corrected: Example,
}

pub struct Example {
    /// As for `--lang`.
    pub language: &'static str,
    pub options: &'static str,
    pub source: &'static str,
}

/// In the order of [`Code::ALL`].
pub fn all() -> impl Iterator<Item = Explanation> {
    Code::ALL.iter().copied().filter_map(of)
}

pub fn of(code: Code) -> Option<Explanation> {
    let mut entries = PAGES.iter().flat_map(|page| page.split("\n## ").skip(1));
    let entry = entries.find_map(|entry| entry.strip_prefix(code.as_str())?.strip_prefix(": "))?;
    let (title, body) = entry.split_once('\n')?;
    let [text, wrong, _, corrected, _] = body.split("```").collect::<Vec<_>>()[..] else { return None };
    Some(Explanation { code, title, text: text.trim(), wrong: example(wrong)?, corrected: example(corrected)? })
}

fn example(block: &'static str) -> Option<Example> {
    let (fence, source) = block.split_once('\n')?;
    let (language, options) = fence.split_once(' ').unwrap_or((fence, ""));
    Some(Example { language, options, source })
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "{}: {}\n\n{}", self.code, self.title, self.text)?;
        let problem = format!("This program has the {}", self.code.severity());
        for (heading, example) in [(problem.as_str(), &self.wrong), ("Corrected", &self.corrected)] {
            let language = (example.language != "ff3d").then(|| format!(" (a .{} file)", example.language));
            let options = (!example.options.is_empty()).then(|| format!(", with `{}`", example.options));
            writeln!(formatter, "\n{heading}{}{}:\n", language.unwrap_or_default(), options.unwrap_or_default())?;
            for line in example.source.lines() {
                writeln!(formatter, "{}", format!("    {line}").trim_end())?;
            }
        }
        Ok(())
    }
}

#[test]
fn every_code_is_explained_once() {
    let missing: Vec<_> = Code::ALL.iter().filter(|&&code| of(code).is_none()).collect();
    assert!(missing.is_empty(), "write entries for {missing:?} in crates/ff3d-ide/explanations");
    assert_eq!(PAGES.iter().map(|page| page.matches("\n## ").count()).sum::<usize>(), Code::ALL.len());
}
