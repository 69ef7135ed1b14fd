//! Between byte offsets and the protocol's positions, which count from 0 and in UTF-16 code units.

use ff3d_source::{FileId, SourceFile, Span};
use lsp_types::{Position, Range};

pub struct Text {
    file: SourceFile,
    /// The offsets of the characters that take two code units.
    pairs: Vec<u32>,
}

impl Text {
    pub fn new(text: String) -> Text {
        let pairs = text.bytes().zip(0..).filter(|&(byte, _)| byte >= 0xF0).map(|(_, at)| at).collect();
        Text { file: SourceFile::new(FileId::MAIN, "", text), pairs }
    }

    pub fn source(&self) -> &SourceFile {
        &self.file
    }

    pub fn as_str(&self) -> &str {
        self.file.text()
    }

    pub fn at(&self, span: Span) -> &str {
        &self.as_str()[span.range()]
    }

    pub fn position(&self, offset: u32) -> Position {
        let place = self.file.position(offset);
        let pairs_before = |offset: u32| self.pairs.partition_point(|&pair| pair < offset) as u32;
        let pairs = pairs_before(offset) - pairs_before(self.file.line_span(place.line).start);
        Position::new(place.line - 1, place.column - 1 + pairs)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line means that end, and likewise for the file.
    pub fn offset(&self, position: Position) -> u32 {
        if position.line >= self.file.line_count() {
            return self.as_str().len() as u32;
        }
        let (line, mut units) = (self.file.line_span(position.line + 1), 0);
        let reached = self.at(line).char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at as u32)
    }

    /// Whether a position lies between the two units of one character. Its offset is then that character's.
    pub fn splits_pair(&self, position: Position) -> bool {
        let offset = self.offset(position);
        self.pairs.binary_search(&offset).is_ok() && self.position(offset) != position
    }
}

#[test]
fn positions_count_utf16_units_and_stay_inside_the_text() {
    let text = Text::new("🐝\r\né🐝x\ry".into());
    for (offset, line, character) in [(4, 0, 2), (6, 1, 0), (8, 1, 1), (12, 1, 3), (14, 2, 0), (15, 2, 1)] {
        assert_eq!(text.position(offset), Position::new(line, character));
        assert_eq!(text.offset(Position::new(line, character)), offset);
    }
    assert_eq!(
        [(0, 1), (0, 99), (9, 0)].map(|(line, character)| text.offset(Position::new(line, character))),
        [0, 4, 15]
    );
}
