//! Turning a warning off for one line, with a comment such as `// allow W0008`.

use crate::{Code, Diagnostic, Fix, SourceFile, Sources};

/// Of a longer line, only the end is searched.
const LONGEST_COMMENT: usize = 400;

/// The comment may end the line, or stand alone on the line above.
pub fn drop_allowed(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.retain(|diagnostic| {
        let file = &sources[diagnostic.span.file];
        let line = file.position(diagnostic.span.start).line;
        let text = |line| sources.text(file.line_span(line));
        let is_allowed_above = || {
            line > 1 && text(line - 1).trim_start().starts_with(['/', '#']) && allows(text(line - 1), diagnostic.code)
        };
        diagnostic.is_error() || !(allows(text(line), diagnostic.code) || is_allowed_above())
    });
}

/// The edit that turns a warning off. `/* */` is a comment in every language.
pub fn allowance_for(file: &SourceFile, warning: &Diagnostic) -> Fix {
    let line = file.line_span(file.position(warning.span.start).line);
    let text = &file.text()[line.range()];
    let margin = &text[..text.len() - text.trim_start().len()];
    Fix { span: line.before(), replacement: format!("{margin}/* allow {} */{}", warning.code, file.line_end()) }
}

fn allows(line: &str, code: Code) -> bool {
    let cut = (line.len().saturating_sub(LONGEST_COMMENT)..).find(|&at| line.is_char_boundary(at)).unwrap_or_default();
    let line = &line[cut..];
    line.match_indices("allow").any(|(at, word)| {
        let words = line[at + word.len()..].split([' ', ',', '*', ':']).filter(|word| !word.is_empty());
        ["//", "/*", "#"].iter().any(|opener| line[..at].trim_end().ends_with(opener))
            && words.take_while(|word| word.starts_with('W')).any(|word| word == code.as_str())
    })
}
