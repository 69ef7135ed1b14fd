//! An SVG for a pen or a laser: unfilled strokes, none hidden and none twice, in one layer for each colour.

mod edges;
mod hiding;
mod lines;
mod overlaps;
mod route;
mod strokes;

use std::io::{self, Write};

use glam::DVec2;
use indexmap::IndexMap;
use lines::Wireframe;
use rustc_hash::FxBuildHasher;

use super::figures::Player;
use super::markup::{MOST_PATH_POINTS, line_path};
use super::sheet::Sheet;
use crate::formats::{Output, too_large};
use crate::material::hex;

/// Of lines and triangles together. They are all held at once, and no plotter would ever finish more.
const MOST_PLOTTED: usize = 5_000_000;
/// In millimetres: a fine pen.
const PEN_WIDTH: f64 = 0.3;

pub fn write(sheet: &Sheet, play: Player, output: &mut Output) -> io::Result<()> {
    let mut wireframe = Wireframe::new(sheet);
    play(&mut |figure, rank, _| {
        wireframe.add(figure, rank);
        if wireframe.size() <= MOST_PLOTTED {
            return Ok(());
        }
        Err(too_large(&format!("since --plot takes at most {} million lines and triangles", MOST_PLOTTED / 1_000_000)))
    })?;
    let (lines, screens) = wireframe.finish();
    let mut lines = overlaps::without_overlaps(hiding::visible_parts(lines, &screens, sheet), sheet);
    lines.sort_by_key(|line| line.rank);

    let mut layers: IndexMap<[u8; 3], Vec<[DVec2; 2]>, FxBuildHasher> = IndexMap::default();
    lines.iter().for_each(|line| layers.entry(line.color).or_default().push(line.ends.map(|end| end.truncate())));
    for (number, (color, lines)) in (1..).zip(layers) {
        let color = hex(color);
        // Plotters' programs take a layer's number from the start of its name.
        write!(output, r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color}" "#)?;
        writeln!(output, r#"fill="none" stroke="{color}" stroke-width="{PEN_WIDTH}">"#)?;
        for stroke in route::in_order(strokes::joined(&lines, sheet.tolerance)) {
            for first in (0..stroke.len() - 1).step_by(MOST_PATH_POINTS) {
                let points = &stroke[first..stroke.len().min(first + MOST_PATH_POINTS + 1)];
                writeln!(output, r#"<path d="{}"/>"#, line_path(points))?;
            }
        }
        writeln!(output, "</g>")?;
    }
    Ok(())
}
