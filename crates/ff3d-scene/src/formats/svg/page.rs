//! Writes SVG elements, the far ones first.

use std::io::{self, Write};

use crate::GroupId;
use crate::drawing::Drawing;
use crate::formats::Output;

/// Past this much markup, what has been gathered is sorted and written, and later elements simply cover it.
const MOST_HELD_BYTES: usize = 32 << 20;

pub struct Page<'a, 'file> {
    drawing: &'a Drawing,
    output: &'a mut Output<'file>,
    /// `None` where later drawing covers earlier drawing. Otherwise each element, with its nearness.
    held: Option<Vec<(f64, String)>>,
    held_bytes: usize,
    group: GroupId,
}

impl<'a, 'file> Page<'a, 'file> {
    pub fn new(drawing: &'a Drawing, output: &'a mut Output<'file>, is_sorted: bool) -> Self {
        Page { drawing, output, held: is_sorted.then(Vec::new), held_bytes: 0, group: GroupId::default() }
    }

    pub fn add(&mut self, element: String, nearness: f64, group: GroupId) -> io::Result<()> {
        let Some(held) = &mut self.held else {
            return self.enter(group).and_then(|()| self.output.write_all(element.as_bytes()));
        };
        self.held_bytes += element.capacity() + size_of::<(f64, String)>();
        held.push((nearness, element));
        if self.held_bytes > MOST_HELD_BYTES { self.flush() } else { Ok(()) }
    }

    fn enter(&mut self, group: GroupId) -> io::Result<()> {
        let left = std::mem::replace(&mut self.group, group);
        if left != group && left != GroupId::default() {
            writeln!(self.output, "</g>")?;
        }
        if left != group && group != GroupId::default() {
            writeln!(self.output, "<g><title>{}</title>", escape(self.drawing.group_name(group)))?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.held_bytes = 0;
        let Some(held) = &mut self.held else { return self.enter(GroupId::default()) };
        held.sort_by(|a, b| a.0.total_cmp(&b.0));
        held.drain(..).try_for_each(|(_, element)| self.output.write_all(element.as_bytes()))
    }
}

/// Makes text safe as XML content or as an attribute's value. Characters that XML forbids become spaces.
pub fn escape(text: &str) -> String {
    let text = text.replace(|character: char| character.is_control() || "\u{fffe}\u{ffff}".contains(character), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
