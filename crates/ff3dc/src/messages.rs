//! Showing compile errors and warnings in the format that was asked for.

use clap::Args;
use ff3d_options::{MessageFormat, MessageOptions};
use ff3d_report::{Fix, Message, Note, Range, Related};
use ff3d_source::{Diagnostic, MAX_ERRORS_SHOWN, Sources, Span, counted};

use crate::failure::say;

#[derive(Args, Clone)]
#[command(about = None, long_about = None)]
pub struct Messages {
    #[command(flatten)]
    pub options: MessageOptions,
}

impl Messages {
    pub fn format(&self) -> MessageFormat {
        self.options.message_format
    }

    pub fn show(&self, sources: &Sources, diagnostics: &[Diagnostic]) {
        let render = |layout| ff3d_source::render(sources, diagnostics, layout);
        say(&match self.format() {
            MessageFormat::Human => render(ff3d_source::MessageFormat::Human { color: self.options.wants_color() }),
            MessageFormat::Short => render(ff3d_source::MessageFormat::Short),
            format @ MessageFormat::Json => {
                located(sources, diagnostics).iter().map(|message| message.render(format)).collect()
            }
        });
    }

    /// Says something that is neither a problem nor a result. Only scripts see `kind`.
    pub fn remark(&self, kind: &str, text: &str) {
        say(&match self.format() {
            MessageFormat::Human | MessageFormat::Short => format!("{text}\n"),
            format @ MessageFormat::Json => Message::Note(Note::new(kind, text)).render(format),
        });
    }
}

/// The diagnostics that a terminal would show, with files, lines and columns, and a count of the rest.
pub fn located(sources: &Sources, diagnostics: &[Diagnostic]) -> Vec<Message> {
    let (mut messages, mut errors, mut warnings) = (Vec::new(), 0, 0);
    for diagnostic in diagnostics {
        let seen = if diagnostic.is_error() { &mut errors } else { &mut warnings };
        *seen += 1;
        if *seen <= MAX_ERRORS_SHOWN {
            messages.push(locate(sources, diagnostic));
        }
    }
    for (seen, noun) in [(errors, "more error"), (warnings, "more warning")] {
        if seen > MAX_ERRORS_SHOWN {
            let text = format!("{} not shown", counted(seen - MAX_ERRORS_SHOWN, noun));
            messages.push(Message::Note(Note::new("not-shown", text)));
        }
    }
    messages
}

fn locate(sources: &Sources, diagnostic: &Diagnostic) -> Message {
    let Diagnostic { code, span, message, label, related, help, fix } = diagnostic.clone();
    let located = Box::new(ff3d_report::Diagnostic {
        code: code.to_string(),
        message,
        range: range(sources, span),
        label,
        help,
        related: related.map(|(span, label)| Related { range: range(sources, span), label }),
        fix: fix.map(|fix| Fix { range: range(sources, fix.span), replacement: fix.replacement }),
    });
    if diagnostic.is_error() { Message::Error(located) } else { Message::Warning(located) }
}

fn range(sources: &Sources, span: Span) -> Range {
    let source = &sources[span.file];
    let (start, end) = (source.position(span.start), source.position(span.end));
    let file = source.name().to_owned();
    Range { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column }
}
