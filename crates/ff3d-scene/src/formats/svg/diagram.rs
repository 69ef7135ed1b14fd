//! A flat drawing that a language makes for itself, to be the SVG in place of a picture of its model.

use std::io::{self, Write};

use ff3d_solids::Bounds;
use glam::{DVec2, DVec3};

use super::figures::{Figure, Rank, Visit};
use super::markup::{Number, escape};
use super::sheet::Sheet;
use crate::drawing::Drawing;
use crate::formats::Output;
use crate::viewing::Viewpoint;
use crate::{GroupId, Look, Stroke, Triangle};

/// The longer side of the picture, where nothing else decides.
const PIXELS: f64 = 1000.0;

/// Its x grows to the right and its y downward.
pub struct Diagram {
    pub corner: DVec2,
    pub size: DVec2,
    /// What every element inherits.
    pub attributes: String,
    pub elements: String,
    /// The same for a plotter, lying on the ground as in the model. Later ones cover earlier ones.
    pub traces: Vec<Trace>,
}

pub enum Trace {
    Line(Vec<DVec3>, Look),
    Fill(Vec<Triangle>, Look),
}

impl Diagram {
    pub(super) fn viewpoint(&self) -> Viewpoint {
        let mut viewpoint = Viewpoint::parallel(DVec3::ZERO, DVec3::Y);
        let corners = [self.corner, self.corner + self.size].map(|corner| DVec3::new(corner.x, 0.0, corner.y));
        let bounds = Bounds::of(corners.map(|corner| viewpoint.see(corner)));
        (viewpoint.bounds, viewpoint.bare_bounds, viewpoint.is_flat) = (bounds, bounds, true);
        viewpoint
    }

    pub(super) fn write(&self, drawing: &Drawing, output: &mut Output) -> io::Result<()> {
        let options = &drawing.settings.picture;
        let ([width, height], size) = if options.scale.is_some() || options.page.is_some() {
            let sheet = Sheet::new(self.viewpoint(), drawing);
            (sheet.size.to_array().map(|side| format!("{}mm", Number(side))), sheet.size / sheet.scale().unwrap_or(1.0))
        } else {
            ((self.size * PIXELS / self.size.max_element()).round().to_array().map(|side| side.to_string()), self.size)
        };
        let corner = self.corner + (self.size - size) / 2.0;
        write!(output, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(output, "viewBox=\"{} {} {} {}\"\n {}>", corner.x, corner.y, size.x, size.y, self.attributes)?;
        writeln!(output, "<title>{}</title>", escape(&drawing.settings.name))?;
        output.write_all(self.elements.as_bytes())
    }

    pub(super) fn play(&self, visit: Visit) -> io::Result<()> {
        (0..).zip(&self.traces).try_for_each(|(step, trace)| match *trace {
            Trace::Line(ref points, look) => points.windows(2).try_for_each(|ends| {
                let stroke =
                    Stroke { from: ends[0].into(), to: ends[1].into(), start_width: 0.0, end_width: 0.0, look };
                visit(Figure::Stroke(&stroke, [0.0; 2]), Rank::of_stroke(step, true), GroupId::default())
            }),
            Trace::Fill(ref triangles, look) => {
                visit(Figure::Surface(triangles, look), Rank::of_surface(step), GroupId::default())
            }
        })
    }
}
