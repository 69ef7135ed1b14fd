//! The compiler's errors and warnings, and their quick fixes.

use ff3d_source::{Code, Diagnostic, Fix, MAX_ERRORS_SHOWN, abbreviate};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, Location, NumberOrString,
};

use super::capabilities::Client;
use super::document::Document;

pub fn of(document: &Document, client: &Client) -> Vec<lsp_types::Diagnostic> {
    shown(document).map(|diagnostic| convert(diagnostic, document, client)).collect()
}

/// As many as the compiler shows.
fn shown(document: &Document) -> impl Iterator<Item = &Diagnostic> {
    let mut seen = [0, 0];
    document.diagnostics().iter().filter(move |diagnostic| {
        seen[usize::from(diagnostic.is_error())] += 1;
        seen[usize::from(diagnostic.is_error())] <= MAX_ERRORS_SHOWN
    })
}

fn convert(diagnostic: &Diagnostic, document: &Document, client: &Client) -> lsp_types::Diagnostic {
    let related = diagnostic.related.as_ref().filter(|_| client.related_information).map(|(span, message)| {
        let location = Location::new(document.uri.clone(), document.text.range(*span));
        vec![DiagnosticRelatedInformation { location, message: message.clone() }]
    });
    let is_unneeded = matches!(diagnostic.code, Code::UnusedVariable | Code::UnreachableCode);
    let help = diagnostic.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
    lsp_types::Diagnostic {
        range: document.text.range(diagnostic.span),
        severity: Some(if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("ff3dc".into()),
        message: format!("{}{help}", diagnostic.message),
        related_information: related,
        tags: (is_unneeded && client.diagnostic_tags).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// The fixes for the lines of the range, since a missing `;` is a hard place to put the cursor on.
pub fn quick_fixes(document: &Document, client: &Client, params: CodeActionParams) -> Option<CodeActionResponse> {
    let is_wanted = |kind: &CodeActionKind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return None;
    }
    let (mut actions, mut codes) = (Vec::new(), Vec::new());
    for (diagnostic, fix) in shown(document).filter_map(|diagnostic| Some((diagnostic, diagnostic.fix.as_ref()?))) {
        let is_elsewhere = |span| {
            let range = document.text.range(span);
            range.start.line > params.range.end.line || range.end.line < params.range.start.line
        };
        if is_elsewhere(diagnostic.span) && is_elsewhere(fix.span) {
            continue;
        }
        actions.push(CodeAction {
            diagnostics: Some(vec![convert(diagnostic, document, client)]),
            is_preferred: Some(true),
            ..action(title(fix, document.text.at(fix.span)), &[fix], document)
        });
        codes.extend((!codes.contains(&diagnostic.code)).then_some(diagnostic.code));
    }
    actions.extend(codes.into_iter().filter_map(|code| fix_all(code, document)));
    Some(actions.into_iter().map(Into::into).collect())
}

fn fix_all(code: Code, document: &Document) -> Option<CodeAction> {
    let alike = document.diagnostics().iter().filter(|diagnostic| diagnostic.code == code);
    let mut fixes: Vec<_> = alike.filter_map(|diagnostic| diagnostic.fix.as_ref()).collect();
    fixes.sort_by_key(|fix| fix.span);
    fixes.dedup_by(|later, kept| later.span.start < kept.span.end);
    (fixes.len() > 1)
        .then(|| action(format!("Fix all {} like this in the file ({code})", fixes.len()), &fixes, document))
}

fn action(title: String, fixes: &[&Fix], document: &Document) -> CodeAction {
    let edit = document.edit(fixes.iter().map(|fix| (fix.span, fix.replacement.as_str())));
    CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), edit: Some(edit), ..Default::default() }
}

fn title(fix: &Fix, old: &str) -> String {
    match (abbreviate(old.trim()).as_str(), abbreviate(fix.replacement.trim()).as_str()) {
        ("", new) => format!("Add `{new}`"),
        (old, "") => format!("Remove `{old}`"),
        (old, new) => format!("Change `{old}` to `{new}`"),
    }
}
