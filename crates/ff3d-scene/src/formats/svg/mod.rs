//! SVG, in two kinds: a *painting* to look at, and a *plot* for a pen or a laser to follow.

mod diagram;
mod figures;
mod markup;
mod painting;
mod plot;
mod sheet;
mod tile;
mod tree;

use std::io::{self, Write};

pub use diagram::{Diagram, Trace};
use markup::Number;
pub use markup::escape;
use sheet::Sheet;

use super::Output;
use crate::View;
use crate::drawing::Drawing;
use crate::mesh::FINEST_SIDES;
use crate::viewing::{ShownSolids, Viewpoint};

/// In a painting each side of a round solid is an element.
const MOST_PAINTED_SIDES: usize = 24;

pub fn write(drawing: &Drawing, output: &mut Output) -> io::Result<()> {
    let options = &drawing.settings.picture;
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    match drawing.diagram.as_ref().filter(|_| matches!(options.view, View::Auto | View::Top)) {
        Some(diagram) if options.is_plot => {
            let sheet = open(drawing, diagram.viewpoint(), output)?;
            plot::write(&sheet, &|visit| diagram.play(visit), output)?;
        }
        Some(diagram) => diagram.write(drawing, output)?,
        None => {
            let solids = ShownSolids::of(drawing, if options.is_plot { FINEST_SIDES } else { MOST_PAINTED_SIDES })?;
            let sheet = open(drawing, Viewpoint::of(drawing, &solids)?, output)?;
            let play: figures::Player = &|visit| figures::play(drawing, &solids, sheet.viewpoint.is_flat, visit);
            match options.is_plot {
                true => plot::write(&sheet, play, output)?,
                false => painting::write(drawing, &sheet, play, output)?,
            }
        }
    }
    writeln!(output, "</svg>")
}

/// Writes the start of a document whose unit is the millimetre.
fn open(drawing: &Drawing, viewpoint: Viewpoint, output: &mut Output) -> io::Result<Sheet> {
    let sheet = Sheet::new(viewpoint, drawing);
    let [width, height] = sheet.size.to_array().map(Number);
    write!(output, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
    writeln!(output, r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#)?;
    write!(output, r#" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" "#)?;
    writeln!(output, r#"fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    writeln!(output, "<title>{}</title>", escape(&drawing.settings.name))?;
    if let Some(scale) = sheet.scale() {
        writeln!(output, "<desc>One unit of the drawing is {scale} mm.</desc>")?;
    }
    Ok(sheet)
}
