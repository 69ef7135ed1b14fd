//! Inside quotes: a direction, or the path of an import.

use std::fs::DirEntry;

use ff3d_hir::builtins::DIRECTIONS;
use ff3d_source::{Disk, Loader, Span};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, TextEdit};

use super::items::item;
use crate::lsp::importers::{entries, is_source};
use crate::lsp::view::View;

pub fn complete(view: &View, string: Span, offset: u32) -> Option<Vec<CompletionItem>> {
    let content = view.text.at(string).starts_with('"').then_some(Span { start: string.start + 1, ..string })?;
    if view.file.code_before(string.start).next().is_some_and(|word| view.text.at(word.span) == "import") {
        return view.program.path.is_absolute().then(|| paths(view, content, offset));
    }
    wants_direction(view, string.start).then(|| directions(view, content, offset))?
}

pub fn wants_direction(view: &View, offset: u32) -> bool {
    view.open_call(offset).and_then(|call| view.parameter_name(call.name, call.argument)) == Some("direction")
}

/// `content` is all after the opening quote.
fn directions(view: &View, content: Span, offset: u32) -> Option<Vec<CompletionItem>> {
    let rest = view.text.at(content).trim_start_matches(char::is_alphabetic);
    let letters = Span { end: content.end - rest.len() as u32, ..content };
    let closer = if rest.contains('"') { "" } else { "\"" };
    let direction = |name| replacing(view, letters, format!("{name}{closer}"), item(name, CompletionItemKind::VALUE));
    letters.touches(offset).then(|| DIRECTIONS.map(direction).into())
}

/// What is in the folder that has been typed so far.
fn paths(view: &View, content: Span, offset: u32) -> Vec<CompletionItem> {
    let (typed, rest) = view.text.at(content).split_at((offset - content.start) as usize);
    let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
    let closer = rest.rfind('"');
    let name = content.part(folder.len()..typed.len() + closer.unwrap_or(0));
    let offer = |entry: DirEntry| {
        let (path, label) = (entry.path(), entry.file_name().into_string().ok()?);
        let (label, kind, ending) = if path.is_dir() {
            (label + "/", CompletionItemKind::FOLDER, "")
        } else if is_source(&path) && Disk.identify(&path) != view.file.identity {
            (label, CompletionItemKind::FILE, if closer.is_some() { "" } else { "\"" })
        } else {
            return None;
        };
        let written = label.replace('\\', r"\\").replace('"', "\\\"") + ending;
        Some(replacing(view, name, written, item(&label, kind)))
    };
    let folder = Disk.resolve(&view.program.path, &folder.replace("\\\"", "\"").replace(r"\\", "\\"));
    let mut items: Vec<_> = entries(&folder).filter_map(offer).collect();
    items.sort_by(|one, other| one.label.cmp(&other.label));
    items
}

fn replacing(view: &View, old: Span, new: String, item: CompletionItem) -> CompletionItem {
    CompletionItem { text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(view.text.range(old), new))), ..item }
}
