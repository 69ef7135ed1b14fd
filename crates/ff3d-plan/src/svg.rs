//! Writes the plan as SVG elements in the plan's own units, one group for each part.

use std::fmt::{self, Display, Write};

use ff3d_scene::{Diagram, Trace, escape_xml, reads_right_to_left};
use glam::DVec2;

use crate::symbols::{Lettering, Mark, PAPER, marks};
use crate::{Area, Color, Paints, Plan};

/// The height of capitals, as a share of the font size, in the usual sans-serif faces.
const CAPITAL_HEIGHT: f64 = 0.72;

struct Sheet {
    elements: String,
    /// The corners of everything drawn.
    extent: Vec<DVec2>,
    decimals: usize,
    line_width: f64,
}

pub fn write(plan: &Plan, traces: Vec<Trace>) -> Diagram {
    let size = plan.proportions.size;
    let decimals = (5.0 - size.log10()).clamp(0.0, 6.0) as usize;
    let mut sheet =
        Sheet { elements: String::new(), extent: Vec::new(), decimals, line_width: plan.proportions.line_width };
    sheet.parts(plan).expect("writing to a string cannot fail");
    sheet.diagram(size / 25.0, traces)
}

impl Sheet {
    fn parts(&mut self, plan: &Plan) -> fmt::Result {
        let mut footprints = plan.footprints.iter().peekable();
        for (order, part) in plan.parts.iter().enumerate() {
            if let Some(wall) = footprints.next_if(|wall| wall.order == order).filter(|wall| !wall.solid.is_empty()) {
                self.wall(&plan.grid.contours(&wall.solid), wall.color)?;
            }
            let marks = marks(part, &plan.proportions);
            if !marks.is_empty() {
                write!(self.elements, r#"<g class="{}">"#, part.name())?;
                marks.iter().try_for_each(|mark| self.mark(mark))?;
                writeln!(self.elements, "</g>")?;
            }
        }
        Ok(())
    }

    /// The fine outline hides the seam that smoothing would show between two walls.
    fn wall(&mut self, contours: &[Vec<DVec2>], color: Color) -> fmt::Result {
        self.extent.extend(contours.iter().flatten());
        let path: String = contours.iter().map(|contour| format!("M{}Z", self.points(contour))).collect();
        let (color, width) = (Hex(color), self.number(self.line_width / 2.0));
        writeln!(
            self.elements,
            r#"<g class="wall"><path d="{path}" fill="{color}" stroke="{color}" stroke-width="{width}"/></g>"#
        )
    }

    fn mark(&mut self, mark: &Mark) -> fmt::Result {
        let extent = mark.extent();
        self.extent.extend([extent.low, extent.high]);
        let element = match *mark {
            Mark::Line(segment, color) => self.line(segment.ends(), color),
            Mark::Arc { centre, from, to, color } => {
                let (radius, width) = (self.number(centre.distance(from)), self.number(self.line_width * 0.6));
                let is_clockwise = u8::from((from - centre).perp_dot(to - centre) > 0.0);
                let (from, to, color) = (self.points(&[from]), self.points(&[to]), Hex(color));
                let path = format!("M{from}A{radius},{radius} 0 0 {is_clockwise} {to}");
                format!(r#"<path d="{path}" fill="none" stroke="{color}" stroke-width="{width}"/>"#)
            }
            Mark::Patch(ref corners, color) => {
                format!(r#"<polygon points="{}" fill="{}"/>"#, self.points(corners), Hex(color))
            }
            // SVG leaves out a shape with no area, outline and all.
            Mark::Rectangle(area, paints) | Mark::Ellipse(area, paints) if area.size().min_element() == 0.0 => {
                self.line([area.low, area.high], paints.contour)
            }
            Mark::Rectangle(area, paints) => format!("<rect {} {}/>", self.rectangle(area), painted(paints)),
            Mark::Ellipse(area, paints) => {
                let ([x, y], [rx, ry]) = (self.pair(area.centre()), self.pair(area.size() / 2.0));
                format!(r#"<ellipse cx="{x}" cy="{y}" rx="{rx}" ry="{ry}" {}/>"#, painted(paints))
            }
            Mark::Text(ref lettering) => self.text(lettering),
        };
        self.elements.write_str(&element)
    }

    fn line(&self, ends: [DVec2; 2], color: Color) -> String {
        let [[x1, y1], [x2, y2]] = ends.map(|end| self.pair(end));
        format!(r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{}"/>"#, Hex(color))
    }

    fn text(&self, lettering: &Lettering) -> String {
        let ([x, y], size) = (self.pair(lettering.anchor), self.number(lettering.height / CAPITAL_HEIGHT));
        let mut attributes = format!(r#"x="{x}" y="{y}" font-size="{size}" fill="{}""#, Hex(lettering.color));
        // As in the model, a label's first letter sets its direction, and it lies to the right of its corner.
        attributes += match (lettering.is_centred, reads_right_to_left(lettering.text)) {
            (false, false) => "",
            (false, true) => r#" direction="rtl" text-anchor="end""#,
            (true, false) => r#" text-anchor="middle""#,
            (true, true) => r#" direction="rtl" text-anchor="middle""#,
        };
        if lettering.direction != DVec2::X {
            attributes +=
                &format!(r#" transform="rotate({:.2} {x} {y})""#, lettering.direction.to_angle().to_degrees());
        }
        format!(r#"<text {attributes} xml:space="preserve">{}</text>"#, escape_xml(lettering.text))
    }

    fn diagram(self, margin: f64, traces: Vec<Trace>) -> Diagram {
        let page = Area::around(self.extent.iter().copied()).grown(margin);
        let [corner, size] = [page.low, page.size()].map(|pair| pair.map(|value| self.rounded(value)));
        let line_width = self.number(self.line_width);
        let attributes = format!(
            r#"font-family="'DejaVu Sans', Verdana, sans-serif" stroke-width="{line_width}" stroke-linecap="square""#
        );
        let elements =
            format!("<rect class=\"paper\" {} fill=\"{}\"/>\n{}", self.rectangle(page), Hex(PAPER), self.elements);
        Diagram { corner, size, attributes, elements, traces }
    }

    fn rectangle(&self, area: Area) -> String {
        let ([x, y], [width, height]) = (self.pair(area.low), self.pair(area.size()));
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }

    fn points(&self, points: &[DVec2]) -> String {
        points.iter().map(|&point| self.pair(point).join(",")).collect::<Vec<_>>().join(" ")
    }

    fn pair(&self, point: DVec2) -> [String; 2] {
        point.to_array().map(|coordinate| self.number(coordinate))
    }

    fn number(&self, value: f64) -> String {
        self.rounded(value).to_string()
    }

    fn rounded(&self, value: f64) -> f64 {
        let scale = 10_f64.powi(self.decimals as i32);
        // Adding zero makes a negative zero positive.
        (value * scale).round() / scale + 0.0
    }
}

struct Hex(Color);

impl Display for Hex {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

fn painted(paints: Paints) -> String {
    format!(r#"fill="{}" stroke="{}""#, Hex(paints.fill), Hex(paints.contour))
}
