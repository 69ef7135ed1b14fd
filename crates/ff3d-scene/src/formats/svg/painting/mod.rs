//! An SVG to look at. Trails are centre lines with the pen's width, and faces are filled outlines.
//!
//! Each group is painted whole, its far things first. No order is right for things that cross, or for groups that are
//! tangled together, so each element then loses whatever a nearer one has already painted.

mod brushwork;
mod covering;
mod elements;
mod gathering;

use std::io::{self, Write};

use covering::Covering;
use elements::Element;
use gathering::Gathering;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::figures::Player;
use super::markup::escape;
use super::sheet::Sheet;
use crate::drawing::Drawing;
use crate::formats::Output;
use crate::{GroupId, Note};

/// Of strokes and triangles. Past this many, what has been gathered is painted, and the rest simply covers it.
const MOST_HELD: usize = 500_000;
const ELEMENTS_AT_ONCE: usize = 4096;
/// Nodes of the tree to look at, for each element and in all, before the rest are left in their order.
const EFFORT_FOR_EACH: usize = 2000;
const SPARE_EFFORT: usize = 100_000_000;

pub fn write(drawing: &Drawing, sheet: &Sheet, play: Player, output: &mut Output) -> io::Result<()> {
    // Lines of one colour look the same in any order, and unbroken ones are easier to edit.
    let is_one_pen = drawing.steps() == drawing.segments && drawing.survey.look_count() == Some(1);
    let is_sorted = !(sheet.viewpoint.is_flat || is_one_pen);
    let mut painter = Painter { drawing, sheet, output, is_sorted, open_group: None, ids: FxHashSet::default() };
    let mut gathering = Gathering::new(sheet, drawing.settings.style, is_sorted);
    play(&mut |figure, rank, group| {
        if gathering.pieces() >= MOST_HELD {
            painter.paint(gathering.take())?;
            is_sorted.then(|| drawing.note(Note::RoughlySorted));
        }
        gathering.add(figure, rank, group);
        Ok(())
    })?;
    painter.paint(gathering.take())?;
    painter.enter(None)
}

struct Painter<'a, 'file> {
    drawing: &'a Drawing,
    sheet: &'a Sheet,
    output: &'a mut Output<'file>,
    is_sorted: bool,
    open_group: Option<GroupId>,
    ids: FxHashSet<String>,
}

impl Painter<'_, '_> {
    fn paint(&mut self, mut elements: Vec<Element>) -> io::Result<()> {
        self.sort(&mut elements);
        let (sheet, has_groups) =
            (self.sheet, self.drawing.groups_used.iter().any(|&group| group != GroupId::default()));
        let mut covering = Covering::among(&elements, sheet);
        let mut effort_left = SPARE_EFFORT + EFFORT_FOR_EACH * elements.len();
        for (first, some) in (0..).step_by(ELEMENTS_AT_ONCE).zip(elements.chunks(ELEMENTS_AT_ONCE)) {
            let paint = |(offset, element): (usize, &Element)| {
                let (covers, effort) = covering.as_ref().map(|all| all.covers_of(first + offset)).unwrap_or_default();
                (brushwork::paint(element, &covers, sheet), effort)
            };
            let painted: Vec<_> = some.par_iter().enumerate().map(paint).collect();
            for (element, (markup, effort)) in some.iter().zip(painted) {
                self.enter(has_groups.then_some(element.group))?;
                self.output.write_all(markup.as_bytes())?;
                effort_left = effort_left.saturating_sub(effort);
            }
            if effort_left == 0 && covering.take().is_some() {
                self.drawing.note(Note::RoughlySorted);
            }
        }
        Ok(())
    }

    /// By their farthest points, since then a floor comes before what stands on it.
    fn sort(&self, elements: &mut [Element]) {
        match self.is_sorted {
            true => elements.sort_by(|a, b| a.farthest.total_cmp(&b.farthest).then(a.rank.cmp(&b.rank))),
            false => elements.sort_by_key(|element| element.rank),
        }
        let mut turns = FxHashMap::from_iter(self.open_group.map(|group| (group, 0)));
        for element in elements.iter() {
            let next = turns.len();
            turns.entry(element.group).or_insert(next);
        }
        elements.sort_by_key(|element| turns[&element.group]);
    }

    fn enter(&mut self, group: Option<GroupId>) -> io::Result<()> {
        let left = std::mem::replace(&mut self.open_group, group);
        if left != group && left.is_some() {
            writeln!(self.output, "</g>")?;
        }
        let Some(name) = group.filter(|_| left != group).map(|group| self.drawing.group_name(group)) else {
            return Ok(());
        };
        let (id, name) = (self.new_id(name), escape(name));
        writeln!(
            self.output,
            r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{name}"><title>{name}</title>"#
        )
    }

    /// As near to the name as XML allows.
    fn new_id(&mut self, name: &str) -> String {
        let mut id = name.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        if !id.starts_with(|character: char| character.is_ascii_alphabetic()) {
            id.insert_str(0, "group-");
        }
        while !self.ids.insert(id.clone()) {
            id = format!("{id}-{}", self.ids.len());
        }
        id
    }
}
