//! Highlighting, for an editor that has no grammar of its own.

use ff3d_dialects::Highlight;
use ff3d_syntax::Mode;
use lsp_types::{Position, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend};

use super::document::Document;

/// In the order of [`Highlight`].
const TYPES: [SemanticTokenType; 6] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::TYPE,
    SemanticTokenType::FUNCTION,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: Vec::new() }
}

pub fn of(Document { text, language, .. }: &Document, mode: Mode) -> SemanticTokens {
    let (mut data, mut last) = (Vec::new(), Position::default());
    let mut add = |start: Position, length: u32, highlight: Highlight| {
        let delta_line = start.line - last.line;
        let delta_start = start.character - if delta_line == 0 { last.character } else { 0 };
        data.push(SemanticToken {
            delta_line,
            delta_start,
            length,
            token_type: highlight as u32,
            ..Default::default()
        });
        last = start;
    };
    for (span, highlight) in language.highlights(text.as_str(), mode) {
        // Few editors take a token of several lines.
        for line in text.position(span.start).line..=text.position(span.end).line {
            let whole = text.source().line_span(line + 1);
            let [start, end] = [span.start.max(whole.start), span.end.min(whole.end)].map(|at| text.position(at));
            if end.character > start.character {
                add(start, end.character - start.character, highlight);
            }
        }
    }
    SemanticTokens { result_id: None, data }
}
