//! Diagnostics as text for a terminal.

use ariadne::{Color, Config, Label, Report, ReportKind, Source};

use crate::{Diagnostic, Severity, SourceFile, Sources, Span, counted};

pub const MAX_ERRORS_SHOWN: usize = 100;
/// Of a longer line, only a window around the problem is shown.
const WINDOW: usize = 160;
const CONTEXT_BEFORE: usize = 60;
const MOST_CORRECTED_LINES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageFormat {
    Human { color: bool },
    Short,
}

/// Shows at most [`MAX_ERRORS_SHOWN`] errors and as many warnings, and counts the rest.
pub fn render(sources: &Sources, diagnostics: &[Diagnostic], format: MessageFormat) -> String {
    let mut text = String::new();
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in diagnostics {
        let seen = if diagnostic.is_error() { &mut errors } else { &mut warnings };
        *seen += 1;
        if *seen > MAX_ERRORS_SHOWN {
            continue;
        }
        text += &match format {
            MessageFormat::Short => short(&sources[diagnostic.span.file], diagnostic),
            MessageFormat::Human { color } => human(sources, diagnostic, color),
        };
    }
    for (seen, noun) in [(errors, "more error"), (warnings, "more warning")] {
        if seen > MAX_ERRORS_SHOWN {
            text += &format!("{}: {} not shown\n", sources.main().name(), counted(seen - MAX_ERRORS_SHOWN, noun));
        }
    }
    let first = diagnostics.iter().find(|diagnostic| diagnostic.is_error()).or(diagnostics.first());
    if let (MessageFormat::Human { .. }, Some(first)) = (format, first) {
        text += &format!("For an explanation with an example, run `ff3dc explain {}`.\n", first.code);
        if !first.is_error() {
            text += &format!("If the line is right as it is, end it with `/* allow {} */`.\n", first.code);
        }
    }
    text
}

fn short(file: &SourceFile, diagnostic: &Diagnostic) -> String {
    let Diagnostic { code, message, .. } = diagnostic;
    let help = diagnostic.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    let place = place(file, diagnostic.span);
    printable(&format!("{place}: {}[{code}]: {message}{help}", code.severity())) + "\n"
}

fn place(file: &SourceFile, span: Span) -> String {
    let position = file.position(span.start);
    format!("{}:{}:{}", file.name(), position.line, position.column)
}

/// Some words about a place in the source.
pub struct Remark<'a> {
    pub severity: Severity,
    pub span: Span,
    pub label: Option<&'a str>,
    pub related: Option<&'a (Span, String)>,
    /// These two may have several lines.
    pub help: Option<String>,
    pub note: Option<String>,
}

fn human(sources: &Sources, diagnostic: &Diagnostic, color: bool) -> String {
    let Diagnostic { code, span, message, label, related, .. } = diagnostic;
    let help = help_with_corrected_line(&sources[span.file], diagnostic);
    let remark = Remark {
        severity: code.severity(),
        span: *span,
        label: label.as_deref(),
        related: related.as_ref(),
        help,
        note: None,
    };
    remark.under(&format!("{}[{code}]", code.severity()), message, sources, color) + "\n"
}

impl Remark<'_> {
    /// The source line with its marks, to go below a message.
    pub fn excerpt(&self, sources: &Sources, color: bool) -> String {
        self.under("", "", sources, color).split_once('\n').unwrap_or_default().1.to_owned()
    }

    fn under(&self, title: &str, message: &str, sources: &Sources, color: bool) -> String {
        let file = &sources[self.span.file];
        let mark = if self.severity == Severity::Error { Color::Red } else { Color::Yellow };
        let mut marks = vec![(self.span, self.label.unwrap_or("here"), mark)];
        let (nearby, elsewhere): (Vec<_>, Vec<_>) =
            self.related.into_iter().partition(|(span, _)| span.file == file.id());
        marks.extend(nearby.iter().map(|(span, label)| (*span, label.as_str(), Color::Cyan)));
        marks.sort_by_key(|(span, ..)| span.start);
        let excerpt = Excerpt::new(file, self.span, marks.iter().map(|(span, ..)| *span));

        let name = printable(file.name());
        let anchor = excerpt.locate(self.span).unwrap_or_default();
        let mut report = Report::build(ReportKind::Custom(title, mark), (name.as_str(), anchor.clone()))
            .with_config(Config::default().with_color(color))
            .with_message(printable(message));
        // On one line, the mark on the right goes first, so that their arrows do not cross.
        let step = if excerpt.lines.len() == 1 { -1 } else { 1 };
        for ((span, label, mark), index) in marks.into_iter().zip(0..) {
            let label = |range| Label::new((name.as_str(), range)).with_message(printable(label)).with_color(mark);
            report.add_labels(excerpt.locate(span).map(|range| label(range).with_order(index * step)));
        }
        let notes =
            elsewhere.iter().map(|(span, label)| printable(&format!("{}: {label}", place(&sources[span.file], *span))));
        report.with_notes(notes.chain(self.note.clone()));
        report.with_helps(&self.help);

        let source = Source::from(excerpt.text.as_str());
        let (_, row, column) = source.get_offset_line(anchor.start).expect("the excerpt holds the place");
        let mut bytes = Vec::new();
        report.finish().write((name.as_str(), source), &mut bytes).expect("writing to memory cannot fail");
        let shown_place = format!("{name}:{}:{}", row + 1, column + 1);
        let text = String::from_utf8_lossy(&bytes).replacen(&shown_place, &printable(&place(file, self.span)), 1);
        // ariadne colours a custom title even when told to use no colour.
        excerpt.renumber(&if color { text } else { without_color(&text) })
    }
}

/// Seeing the whole line as it should be tells a beginner more than any description of the change.
pub fn corrected_line(file: &SourceFile, diagnostic: &Diagnostic) -> Option<String> {
    let fix = diagnostic.fix.as_ref()?;
    let [first, last] = [fix.span.start, fix.span.end].map(|end| file.line_span(file.position(end).line));
    let [before, after] = [first.until(fix.span), fix.span.after().to(last)].map(|part| file.text().get(part.range()));
    let text = [before?, &fix.replacement, after?].concat();
    let lines: Vec<_> = text.split(['\r', '\n']).map(str::trim_end).filter(|line| !line.is_empty()).collect();
    (lines.len() <= MOST_CORRECTED_LINES && lines.iter().all(|line| line.len() <= WINDOW)).then_some(())?;
    let margin =
        lines.iter().map(|line| line.chars().take_while(|character| character.is_whitespace()).count()).min()?;
    Some(
        lines
            .iter()
            .map(|line| printable(&line.chars().skip(margin).collect::<String>()))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

fn help_with_corrected_line(file: &SourceFile, diagnostic: &Diagnostic) -> Option<String> {
    match (diagnostic.help.as_deref().map(printable), corrected_line(file, diagnostic)) {
        (help, Some(lines)) => {
            Some(format!("{}\n{lines}", help.as_deref().unwrap_or("write it like this:")).replace('\n', "\n    "))
        }
        (help, None) => help,
    }
}

/// The one or two lines that a report shows, cut to size. A blank row stands for any lines between them.
struct Excerpt<'a> {
    file: &'a SourceFile,
    text: String,
    /// The line of the file that each row of `text` shows.
    lines: Vec<u32>,
    /// Each shown part of the file, with the number of characters before it in `text`.
    windows: Vec<(Span, usize)>,
}

impl<'a> Excerpt<'a> {
    fn new(file: &'a SourceFile, primary: Span, spans: impl Iterator<Item = Span>) -> Excerpt<'a> {
        let line_of = |span: Span| file.position(span.start).line;
        let mut spans: Vec<Span> = spans.filter(|&span| line_of(span) != line_of(primary)).chain([primary]).collect();
        spans.sort();
        let mut excerpt = Excerpt { file, text: String::new(), lines: Vec::new(), windows: Vec::new() };
        for span in spans {
            let line = line_of(span);
            if excerpt.lines.last().is_some_and(|&last| last + 1 < line) {
                excerpt.lines.push(line - 1);
                excerpt.text.push('\n');
            }
            let window = window_around(file, file.line_span(line), span.start);
            excerpt.lines.push(line);
            excerpt.windows.push((window, excerpt.text.chars().count()));
            // The space gives a mark at the end of the line something to point at.
            excerpt.text += &(printable(&file.text()[window.range()]) + " \n");
        }
        excerpt
    }

    /// ariadne's margin counts the excerpt's rows, in one digit. This puts the file's line numbers there.
    fn renumber(&self, report: &str) -> String {
        let width = self.lines.last().map_or(1, |last| last.to_string().len());
        let renumbered = |(index, row): (usize, &str)| match without_color(row).chars().nth(1) {
            _ if index == 0 => row.to_owned(),
            Some(digit @ '1'..='3') => {
                let line = self.lines[digit as usize - '1' as usize];
                row.replacen(&format!("{digit} │"), &format!("{line:>width$} │"), 1)
            }
            Some('─') => row.replacen('─', &"─".repeat(width), 1),
            _ => " ".repeat(width - 1) + row,
        };
        report.lines().enumerate().map(|row| renumbered(row).trim_end().to_owned() + "\n").collect()
    }

    /// The characters of the excerpt that show the first line of `span`.
    fn locate(&self, span: Span) -> Option<std::ops::Range<usize>> {
        let &(window, before) = self.windows.iter().find(|(window, _)| window.touches(span.start))?;
        let index = |offset: u32| before + self.file.text()[window.start as usize..offset as usize].chars().count();
        let start = index(span.start);
        Some(start..index(span.end.min(window.end)).max(start + 1))
    }
}

fn window_around(file: &SourceFile, line: Span, offset: u32) -> Span {
    let text = file.text();
    if line.range().len() <= WINDOW {
        return line;
    }
    let offset = offset.min(line.end) as usize;
    let before = text[line.start as usize..offset].chars().rev().take(CONTEXT_BEFORE);
    let start = offset - before.map(char::len_utf8).sum::<usize>();
    let length: usize = text[start..line.end as usize].chars().take(WINDOW).map(char::len_utf8).sum();
    Span::new(file.id(), start..start + length)
}

/// Replaces, one for one, the characters that would break a line or command the terminal.
pub fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        '\t' => '\t',
        '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

fn without_color(text: &str) -> String {
    let mut pieces = text.split('\u{1B}');
    let first = pieces.next().unwrap_or_default();
    std::iter::once(first).chain(pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, rest)| rest))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Code, FileId};

    const PLAIN: MessageFormat = MessageFormat::Human { color: false };

    fn unknown(start: usize) -> Diagnostic {
        Diagnostic::new(Code::UnknownVariable, Span::new(FileId::MAIN, start..start + 1), "unknown")
    }

    #[test]
    fn a_very_long_line_is_cut_and_keeps_its_column() {
        let file = Sources::new("f", format!("\n{}x{}", "é".repeat(5000), " ".repeat(5000)));
        let text = render(&file, &[unknown(10_001)], PLAIN);
        assert!(text.contains("f:2:5001") && text.len() < 1000, "{text}");
    }

    #[test]
    fn the_margin_has_the_file_s_line_numbers_and_a_fix_shows_its_line() {
        let file = Sources::new("f", format!("\n\nx{}y = 1", "\n".repeat(100)));
        let diagnostic = unknown(103).related(Span::new(FileId::MAIN, 2..3), "this?").did_you_mean("x");
        for color in [false, true] {
            let text = without_color(&render(&file, std::slice::from_ref(&diagnostic), MessageFormat::Human { color }));
            for part in ["     ╭─[ f:103:1 ]", "   3 │ x", " 103 │ y = 1", "     │           x = 1", "─────╯"]
            {
                assert!(text.lines().any(|line| line == part), "{part:?} in\n{text}");
            }
        }
    }

    #[test]
    fn source_text_cannot_command_the_terminal() {
        let file = Sources::new("f", "x \u{1B}[2J");
        let text = render(&file, &[unknown(0)], PLAIN);
        assert!(text.contains("x \u{FFFD}[2J") && !text.contains('\u{1B}'), "{text}");
    }

    #[test]
    fn errors_past_the_limit_are_counted() {
        let text = render(&Sources::new("f", "x"), &vec![unknown(0); 103], MessageFormat::Short);
        assert_eq!(text.matches("f:1:1: error[E0201]: unknown\n").count(), 100);
        assert!(text.ends_with("f: 3 more errors not shown\n"));
    }
}
