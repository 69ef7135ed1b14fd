//! Mistakes in single tokens.

use ff3d_source::{Code, Diagnostic, Span, abbreviate};

pub fn check_ascii_name(name: &str, span: Span) -> Option<Diagnostic> {
    let letter = name.chars().find(|character| !character.is_ascii())?;
    let diagnostic = Diagnostic::new(Code::MalformedName, span, format!("a name cannot hold `{letter}`"));
    Some(diagnostic.help("use the letters a to z and A to Z, digits and `_`"))
}

pub fn not_a_number(text: &str, span: Span) -> Diagnostic {
    let help = match text.matches('.').count() {
        0 | 1 => "a name cannot start with a digit, and multiplying needs a `*`, as in `2 * x`",
        _ => "a number has at most one `.`",
    };
    Diagnostic::new(Code::MalformedNumber, span, format!("`{}` is not a number", abbreviate(text))).help(help)
}

/// For a sign that other languages have.
pub fn foreign_sign(text: &str, span: Span, language: &str) -> Diagnostic {
    Diagnostic::new(Code::UnexpectedCharacter, span, format!("{language} has no `{text}`"))
}

/// For quotes of any kind, in a language without strings.
pub fn no_text(text: &str, span: Span, language: &str) -> Diagnostic {
    let diagnostic = match text.chars().next().filter(|quote| !quote.is_ascii()) {
        Some(quote) => {
            let message = format!("`{quote}` is a curly quote, and {language} has no text to put in quotes");
            Diagnostic::new(Code::TypographicCharacter, span, message)
        }
        None => Diagnostic::new(Code::UnexpectedCharacter, span, format!("{language} has no text to put in quotes")),
    };
    diagnostic.help("numbers and names are written without quotes")
}

pub fn hash_comment(comment: &str, span: Span) -> Option<Diagnostic> {
    let hash = comment.starts_with('#').then(|| span.part(0..1))?;
    Some(Diagnostic::new(Code::UnexpectedCharacter, hash, "`#` does not start a comment").did_you_mean("//"))
}
