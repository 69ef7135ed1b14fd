//! The changes that an editor reports. One that is lost leaves the server with the wrong text, so they are read leniently.

use lsp_types::{Position, Range};
use serde_json::Value;

use super::broken_text::STAND_IN;
use super::positions::Text;

pub struct Edit<'a> {
    /// `None` is the whole text.
    pub range: Option<Range>,
    text: &'a str,
}

impl Edit<'_> {
    pub fn list(changes: &Value) -> Option<Vec<Edit<'_>>> {
        changes.as_array()?.iter().map(Edit::read).collect()
    }

    fn read(change: &Value) -> Option<Edit<'_>> {
        let range = match &change["range"] {
            Value::Null => None,
            range => Some(Range::new(position(&range["start"])?, position(&range["end"])?)),
        };
        Some(Edit { range, text: change["text"].as_str()? })
    }

    pub fn apply(&self, old: &Text) -> Text {
        let Some(Range { start, end }) = self.range else { return Text::new(self.text.into()) };
        let (start, end) = (start.min(end), start.max(end));
        let mut new = old.as_str()[..old.offset(start) as usize].to_owned();
        let mut rest = old.as_str()[old.offset(end) as usize..].chars();
        if old.splits_pair(start) {
            new.push(STAND_IN);
        }
        new += self.text;
        if old.splits_pair(end) {
            rest.next();
            new.push(STAND_IN);
        }
        Text::new(new + rest.as_str())
    }
}

/// Editors write "the end" as the largest number that they have.
fn position(position: &Value) -> Option<Position> {
    Some(Position::new(position["line"].as_f64()? as u32, position["character"].as_f64()? as u32))
}
