//! The compiler's errors and warnings, and their quick fixes.

use std::collections::{BTreeMap, HashSet};

use ff3d_sema::Analysis;
use ff3d_source::{Code, Diagnostic, FileId, Fix, MAX_ERRORS_SHOWN, Span, abbreviate, allowance_for, counted};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, NumberOrString, PublishDiagnosticsParams,
};

use super::capabilities::Client;
use super::file::{self, File};
use super::program::Program;
use super::surviving;
use super::workspace::Workspace;

/// By URI: those of each open file, and of each other file that one of them imports and that has any.
pub fn of(workspace: &Workspace) -> BTreeMap<String, PublishDiagnosticsParams> {
    let (mut all, client) = (BTreeMap::new(), &workspace.client);
    let mut covered: HashSet<_> = workspace.documents().map(|document| &document.identity).collect();
    for document in workspace.documents() {
        let program = surviving(|| workspace.program(document.uri.as_str())).flatten();
        let own = program.map(|program| of_file(program, FileId::MAIN, client)).unwrap_or_default();
        let mut found = vec![PublishDiagnosticsParams::new(document.uri.clone(), own, document.version)];
        for (program, file) in program.iter().flat_map(|program| program.files.iter().map(move |file| (program, file)))
        {
            let theirs = if covered.contains(&file.identity) { Vec::new() } else { of_file(program, file.id, client) };
            if !theirs.is_empty() {
                covered.insert(&file.identity);
                found.push(PublishDiagnosticsParams::new(file.uri.clone(), theirs, None));
            }
        }
        all.extend(found.into_iter().map(|params| (params.uri.as_str().to_owned(), params)));
    }
    all
}

fn of_file(program: &Program, file: FileId, client: &Client) -> Vec<lsp_types::Diagnostic> {
    let marks = program.analysis().into_iter().flat_map(|analysis| marks_on_imports(analysis, file));
    // A mark is no error of its own, so there is no code to explain.
    let marks = marks.map(|mark| lsp_types::Diagnostic { code: None, ..convert(&mark, program, client) });
    marks.chain(shown(program, file).map(|diagnostic| convert(diagnostic, program, client))).collect()
}

/// One on each of the file's imports that leads to an error, however far away.
fn marks_on_imports(analysis: &Analysis, file: FileId) -> impl Iterator<Item = Diagnostic> {
    let Analysis { sources, diagnostics, symbols, .. } = analysis;
    let mark = |&(path, imported): &(Span, FileId)| {
        let mut reached = HashSet::from([imported]);
        // A file's imports are listed before its importer's.
        for (path, further) in symbols.imports.iter().rev() {
            reached.extend(reached.contains(&path.file).then_some(further));
        }
        let mut errors = diagnostics.iter().filter(|found| found.is_error() && reached.contains(&found.span.file));
        let Diagnostic { code, span, message, .. } = errors.next()?;
        let more = match errors.count() {
            0 => String::new(),
            count => format!(" (and {})", counted(count, "more error")),
        };
        let (name, line) = (sources[span.file].name(), sources.position(*span).line);
        let summary = format!("{name} has an error on line {line}: {message}{more}");
        Some(Diagnostic::new(*code, path, summary).related(*span, message))
    };
    symbols.imports.iter().filter(move |(path, _)| path.file == file).filter_map(mark)
}

/// As many as the compiler shows.
fn shown(program: &Program, file: FileId) -> impl Iterator<Item = &Diagnostic> {
    let mut seen = [0, 0];
    program.diagnostics().iter().filter(move |diagnostic| diagnostic.span.file == file).filter(move |diagnostic| {
        seen[usize::from(diagnostic.is_error())] += 1;
        seen[usize::from(diagnostic.is_error())] <= MAX_ERRORS_SHOWN
    })
}

fn convert(diagnostic: &Diagnostic, program: &Program, client: &Client) -> lsp_types::Diagnostic {
    let related = diagnostic.related.as_ref().filter(|_| client.related_information).map(|(span, message)| {
        vec![DiagnosticRelatedInformation { location: program[span.file].location(*span), message: message.clone() }]
    });
    let is_unneeded = matches!(diagnostic.code, Code::UnusedVariable | Code::UnreachableCode | Code::UncalledFunction);
    let help = diagnostic.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
    lsp_types::Diagnostic {
        range: program[diagnostic.span.file].text.range(diagnostic.span),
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
pub fn quick_fixes(program: &Program, client: &Client, params: CodeActionParams) -> Option<CodeActionResponse> {
    let is_wanted = |kind: &CodeActionKind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return None;
    }
    let (mut actions, mut codes) = (Vec::new(), Vec::new());
    let file = &program[FileId::MAIN];
    let is_elsewhere = |span| {
        let range = file.text.range(span);
        range.start.line > params.range.end.line || range.end.line < params.range.start.line
    };
    for (diagnostic, fix) in shown(program, file.id).filter_map(|diagnostic| Some((diagnostic, own_fix(diagnostic)?))) {
        if is_elsewhere(diagnostic.span) && is_elsewhere(fix.span) {
            continue;
        }
        actions.push(CodeAction {
            diagnostics: Some(vec![convert(diagnostic, program, client)]),
            is_preferred: Some(true),
            ..action(title(fix, file.text.at(fix.span)), &[fix], file)
        });
        codes.extend((!codes.contains(&diagnostic.code)).then_some(diagnostic.code));
    }
    actions.extend(codes.into_iter().filter_map(|code| fix_all(code, program)));
    for warning in shown(program, file.id).filter(|found| !found.is_error() && !is_elsewhere(found.span)) {
        actions.push(action(
            format!("Allow {} on this line", warning.code),
            &[&allowance_for(file.text.source(), warning)],
            file,
        ));
    }
    Some(actions.into_iter().map(Into::into).collect())
}

fn own_fix(diagnostic: &Diagnostic) -> Option<&Fix> {
    diagnostic.fix.as_ref().filter(|fix| fix.span.file == FileId::MAIN)
}

fn fix_all(code: Code, program: &Program) -> Option<CodeAction> {
    let alike = program.diagnostics().iter().filter(|diagnostic| diagnostic.code == code);
    let mut fixes: Vec<_> = alike.filter_map(own_fix).collect();
    fixes.sort_by_key(|fix| fix.span);
    fixes.dedup_by(|later, kept| later.span.start < kept.span.end);
    (fixes.len() > 1).then(|| {
        action(format!("Fix all {} like this in the file ({code})", fixes.len()), &fixes, &program[FileId::MAIN])
    })
}

fn action(title: String, fixes: &[&Fix], file: &File) -> CodeAction {
    let edit = file::edit(fixes.iter().map(|fix| (file, fix.span, fix.replacement.as_str())));
    CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), edit: Some(edit), ..Default::default() }
}

fn title(fix: &Fix, old: &str) -> String {
    match (abbreviate(old.trim()).as_str(), abbreviate(fix.replacement.trim()).as_str()) {
        ("", new) => format!("Add `{new}`"),
        (old, "") => format!("Remove `{old}`"),
        (old, new) => format!("Change `{old}` to `{new}`"),
    }
}
