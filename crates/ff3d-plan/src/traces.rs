//! The architect's drawing as lines and fills, from which a plot is made.

use ff3d_scene::{Look, Trace};
use glam::DVec2;

use crate::model::floor::{ellipse, fan, letters, quarter_circle};
use crate::model::prisms::{facing_up, lift};
use crate::region::Region;
use crate::symbols::{Mark, marks};
use crate::{Color, Paints, Plan};

pub fn of(plan: &Plan) -> Vec<Trace> {
    let (mut traces, mut footprints) = (Vec::new(), plan.footprints.iter().peekable());
    // Walls that follow each other share one outline, with no line where they meet.
    let (mut walls, mut color): (Vec<&Region>, Color) = Default::default();
    for (order, part) in plan.parts.iter().enumerate() {
        let (wall, marks) = (footprints.next_if(|wall| wall.order == order), marks(part, &plan.proportions));
        if !marks.is_empty() || wall.is_some_and(|wall| wall.color != color) {
            traces.extend(joined(&std::mem::take(&mut walls), color, plan));
        }
        if let Some(wall) = wall {
            walls.push(&wall.solid);
            color = wall.color;
        }
        traces.extend(marks.iter().flat_map(traces_of));
    }
    traces.extend(joined(&walls, color, plan));
    traces
}

fn joined(walls: &[&Region], color: Color, plan: &Plan) -> Vec<Trace> {
    let islands = if walls.is_empty() { Vec::new() } else { plan.grid.islands(&Region::union(walls)) };
    islands.into_iter().map(|island| fill(island.triangles, color)).collect()
}

fn traces_of(mark: &Mark) -> Vec<Trace> {
    match *mark {
        Mark::Line(segment, color) => vec![line(&segment.ends(), color)],
        Mark::Arc { centre, from, to, color } => vec![line(&quarter_circle(centre, [from, to], 0.0), color)],
        Mark::Patch(ref corners, color) => vec![fill(fan(corners), color)],
        Mark::Rectangle(area, paints) => outlined(&area.corners(), paints),
        Mark::Ellipse(area, paints) => outlined(&ellipse(area), paints),
        Mark::Text(ref lettering) => vec![Trace::Fill(letters(lettering, 0.0), Look::opaque(lettering.color))],
    }
}

fn outlined(corners: &[DVec2], paints: Paints) -> Vec<Trace> {
    vec![fill(fan(corners), paints.fill), line(&[corners, &corners[..1]].concat(), paints.contour)]
}

fn line(points: &[DVec2], color: Color) -> Trace {
    Trace::Line(points.iter().map(|&point| lift(point, 0.0)).collect(), Look::opaque(color))
}

fn fill(triangles: Vec<[DVec2; 3]>, color: Color) -> Trace {
    Trace::Fill(triangles.into_iter().map(|triangle| facing_up(triangle, 0.0)).collect(), Look::opaque(color))
}
