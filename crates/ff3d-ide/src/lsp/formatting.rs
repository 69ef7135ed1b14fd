//! The formatter's result as an edit.

use ff3d_source::{FileId, Span};
use lsp_types::{DocumentFormattingParams, TextEdit};

use super::broken_text::STAND_IN;
use super::document::Document;

/// There is one style, so the editor's options are ignored. The lines at either end that stay are left out of the
/// edit, which lets the cursor and marks there stay too.
pub fn edits(document: &Document, _: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let old = document.is_firefly3d().then_some(document.text.as_str())?;
    let new = &crate::format(old).ok()?;
    // A stand-in is not what the editor has there, so no edit may cover one.
    let (mut edits, mut offset) = (Vec::new(), 0);
    for (old, new) in old.split(STAND_IN).zip(new.split(STAND_IN)) {
        if old != new {
            let start = common_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
            let end = common_length(old[start..].split_inclusive('\n').rev(), new[start..].split_inclusive('\n').rev());
            let range = document.text.range(Span::new(FileId::MAIN, offset + start..offset + old.len() - end));
            edits.push(TextEdit::new(range, new[start..new.len() - end].into()));
        }
        offset += old.len() + STAND_IN.len_utf8();
    }
    Some(edits)
}

fn common_length<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
