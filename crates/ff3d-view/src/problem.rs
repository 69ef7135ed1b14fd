//! Errors, warnings and notes, in parts that the page lays out.

use ff3d_report::{Advice, Fault, Note};
use ff3d_source::{Diagnostic, MAX_ERRORS_SHOWN, SourceFile, Sources, Span, corrected_line, counted};
use serde::Serialize;

/// Of a longer line, only this many characters are shown on each side of the mark, and within it.
const REACH: usize = 80;
/// In characters. A program can fail with a message of its own making.
const LONGEST_MESSAGE: usize = 10_000;
const MOST_CALLS: usize = 12;

#[derive(Clone, Default, Serialize)]
pub struct Problem {
    severity: Severity,
    code: Option<String>,
    message: String,
    /// `FILE:LINE:COLUMN`
    place: Option<String>,
    lines: Vec<Line>,
    /// A related line of another file.
    elsewhere: Option<Elsewhere>,
    help: Option<String>,
    /// The marked line as it should be.
    corrected: Option<String>,
    /// How the run got there.
    calls: Vec<String>,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    #[default]
    Error,
    Warning,
    Note,
}

#[derive(Clone, Serialize)]
struct Elsewhere {
    place: String,
    line: Line,
}

#[derive(Clone, Serialize)]
struct Line {
    number: u32,
    before: String,
    /// `None` on a line that is only there as context.
    marked: Option<String>,
    after: String,
    label: Option<String>,
}

impl Problem {
    pub fn error(message: &str) -> Problem {
        Problem { message: start_of(message, LONGEST_MESSAGE), ..Problem::default() }
    }

    pub fn note(message: &str) -> Problem {
        Problem { severity: Severity::Note, ..Problem::error(message) }
    }

    /// Errors come first, since a warning must not push them out of sight.
    pub fn of_diagnostics(sources: &Sources, diagnostics: &[Diagnostic]) -> Vec<Problem> {
        let mut ordered: Vec<_> = diagnostics.iter().collect();
        ordered.sort_by_key(|diagnostic| !diagnostic.is_error());
        let hidden = ordered.len().saturating_sub(MAX_ERRORS_SHOWN);
        let shown = ordered.iter().take(MAX_ERRORS_SHOWN).map(|diagnostic| Problem::of_diagnostic(sources, diagnostic));
        shown
            .chain((hidden > 0).then(|| Problem::note(&format!("{} not shown", counted(hidden, "more message")))))
            .collect()
    }

    pub fn of_fault(sources: &Sources, fault: &Fault) -> Problem {
        let place = || Some((fault.file.as_deref()?, fault.line?, fault.column?));
        Problem::error(&fault.message).advised(sources, place(), &fault.advice)
    }

    pub fn of_note(sources: &Sources, note: &Note) -> Problem {
        let place = note.place.as_ref().map(|place| (place.file.as_str(), place.line, place.column));
        Problem::note(&note.message).advised(sources, place, &note.advice)
    }

    fn advised(self, sources: &Sources, place: Option<(&str, u32, u32)>, advice: &Advice) -> Problem {
        let find =
            |(file, line, column)| word_at(sources.files().iter().find(|source| source.name() == file)?, line, column);
        let Some(span) = place.and_then(find) else { return self };
        let calls = advice.calls.iter().take(MOST_CALLS).map(ToString::to_string).collect();
        Problem { help: advice.help.clone(), calls, ..self }.at(&sources[span.file], (span, advice.label.clone()), None)
    }

    fn of_diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> Problem {
        let source = &sources[diagnostic.span.file];
        let problem = Problem {
            severity: if diagnostic.is_error() { Severity::Error } else { Severity::Warning },
            code: Some(diagnostic.code.to_string()),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            corrected: corrected_line(source, diagnostic),
            elsewhere: diagnostic.related.clone().filter(|(span, _)| span.file != source.id()).map(|(span, label)| {
                let other = &sources[span.file];
                Elsewhere { place: place(other, span), line: Line::marking(other, span, Some(label)) }
            }),
            ..Problem::default()
        };
        let related = diagnostic.related.clone().filter(|(span, _)| span.file == source.id());
        problem.at(source, (diagnostic.span, diagnostic.label.clone()), related)
    }

    fn at(
        self,
        source: &SourceFile,
        (span, label): (Span, Option<String>),
        related: Option<(Span, String)>,
    ) -> Problem {
        let mut lines = vec![Line::marking(source, span, label)];
        lines.extend(related.map(|(span, label)| Line::marking(source, span, Some(label))));
        let above = source.position(span.start).line - 1;
        if above > 0 && lines.iter().all(|line| line.number != above) {
            lines.extend(Some(Line::context(source, above)).filter(|line| !line.before.trim().is_empty()));
        }
        lines.sort_by_key(|line| line.number);
        Problem { place: Some(place(source, span)), lines, ..self }
    }
}

impl Line {
    fn marking(source: &SourceFile, span: Span, label: Option<String>) -> Line {
        let number = source.position(span.start).line;
        let line = source.line_span(number);
        let (start, end) = (span.start.min(line.end), span.end.min(line.end));
        let text = |from, to| &source.text()[from as usize..to as usize];
        let (before, marked, after) = (text(line.start, start), text(start, end), text(end, line.end));
        Line {
            number,
            before: end_of(before),
            marked: Some(start_of(marked, REACH)),
            after: start_of(after, REACH),
            label,
        }
    }

    fn context(source: &SourceFile, number: u32) -> Line {
        let before = start_of(&source.text()[source.line_span(number).range()], REACH);
        Line { number, before, marked: None, after: String::new(), label: None }
    }
}

fn place(source: &SourceFile, span: Span) -> String {
    let position = source.position(span.start);
    format!("{}:{}:{}", source.name(), position.line, position.column)
}

/// The name, or else the one character, that starts there.
fn word_at(source: &SourceFile, line: u32, column: u32) -> Option<Span> {
    let line = source.line_span((1..=source.line_count()).contains(&line).then_some(line)?);
    let text = &source.text()[line.range()];
    let (offset, first) = text.char_indices().nth(column.checked_sub(1)? as usize)?;
    let rest = &text[offset..];
    let length = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
    Some(line.part(offset..offset + length.max(first.len_utf8())))
}

fn start_of(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}

fn end_of(text: &str) -> String {
    let last_cut = text.char_indices().nth_back(REACH);
    last_cut.map_or(text.to_owned(), |(cut, letter)| format!("…{}", &text[cut + letter.len_utf8()..]))
}

#[cfg(test)]
mod tests {
    use ff3d_report::FaultKind;
    use ff3d_source::{Code, FileId};

    use super::*;

    fn parts(line: &Line) -> (u32, &str, Option<&str>, &str) {
        (line.number, &line.before, line.marked.as_deref(), &line.after)
    }

    #[test]
    fn a_run_time_error_marks_the_word_at_its_column() {
        let source = Sources::new("a: error: b.ff3d", "first\r\n\"é\" pop();\r\n");
        let fault = Fault::new(FaultKind::RunTime, "nothing to pop").at(source.main().name(), 2, 5);
        let problem = Problem::of_fault(&source, &fault);
        assert_eq!(problem.message, "nothing to pop");
        let lines: Vec<_> = problem.lines.iter().map(parts).collect();
        assert_eq!(lines, [(1, "first", None, ""), (2, "\"é\" ", Some("pop"), "();")]);
    }

    #[test]
    fn a_run_time_error_keeps_its_message_without_a_usable_position() {
        let source = Sources::new("f", "x");
        for (file, line, column) in [("f", 9, 1), ("f", 1, 0), ("another", 1, 1)] {
            let problem =
                Problem::of_fault(&source, &Fault::new(FaultKind::RunTime, "too deep").at(file, line, column));
            assert_eq!((problem.message.as_str(), problem.lines.len()), ("too deep", 0), "{file}:{line}:{column}");
        }
    }

    #[test]
    fn a_very_long_line_is_cut_around_the_mark() {
        let source = Sources::new("f", format!("{}x{}", "é".repeat(500), "€".repeat(500)));
        let line = Line::marking(source.main(), Span::new(FileId::MAIN, 1000..1001), None);
        assert_eq!(parts(&line), (1, &*format!("…{}", "é".repeat(80)), Some("x"), &*format!("{}…", "€".repeat(80))));
    }

    #[test]
    fn messages_past_the_limit_are_counted() {
        let unknown = Diagnostic::new(Code::UnknownVariable, Span::new(FileId::MAIN, 0..1), "unknown");
        let problems = Problem::of_diagnostics(&Sources::new("f", "x"), &vec![unknown; 103]);
        assert_eq!((problems.len(), problems[100].message.as_str()), (101, "3 more messages not shown"));
    }
}
