use crate::{Code, Severity, Span};

/// One problem in a program, for the terminal and the editor alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    /// What is wrong. It makes sense alone, on one line.
    pub message: String,
    /// A few words to put beside the place.
    pub label: Option<String>,
    /// Another place that explains this one.
    pub related: Option<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

/// An edit that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, span, message: message.into(), label: None, related: None, help: None, fix: None }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub fn related(self, span: Span, label: impl Into<String>) -> Diagnostic {
        Diagnostic { related: Some((span, label.into())), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn fix(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic { fix: Some(Fix { span, replacement: replacement.into() }), ..self }
    }

    /// Offers `replacement` for the text that the diagnostic points at.
    pub fn did_you_mean(self, replacement: &str) -> Diagnostic {
        let span = self.span;
        self.help(format!("did you mean `{replacement}`?")).fix(span, replacement)
    }

    /// Whether they say the same, wherever they are.
    pub fn is_like(&self, other: &Diagnostic) -> bool {
        self.code == other.code && self.message == other.message
    }

    /// Whether its fix may change what the author meant, and so must not hide inside another.
    pub(crate) fn is_guess(&self) -> bool {
        self.code == Code::UnknownVariable && self.fix.as_ref().is_some_and(|fix| fix.span == self.span)
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl Fix {
    pub fn applied_to(&self, text: &str) -> String {
        [&text[..self.span.range().start], &self.replacement, &text[self.span.range().end..]].concat()
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
