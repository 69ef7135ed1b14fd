//! Cuts away what opaque faces hide, and adds the lines along which they pass through each other.

use std::ops::ControlFlow;

use ff3d_solids::Bounds;
use glam::DVec3;
use rayon::prelude::*;

use super::edges::SMOOTH;
use super::lines::{Line, Origin, Screen};
use crate::formats::svg::figures::Rank;
use crate::formats::svg::sheet::{Sheet, Span};
use crate::formats::svg::tree::{Extent, Tree};

/// In tolerances. A face hides this much beyond its edges, so that no line slips between two.
const OVERHANG: f64 = 1e-2;
/// In tolerances. A shorter stretch between two hidden ones is no more than a rounding error.
const SHORTEST_GLIMPSE: f64 = 30.0;

pub fn visible_parts(mut lines: Vec<Line>, screens: &[Screen], sheet: &Sheet) -> Vec<Line> {
    let tree = Tree::new(screens.iter().map(|screen| (screen.tile.bounds(), screen.rank)));
    let mut planes: Vec<_> = screens.iter().filter(|screen| screen.is_of_a_plane).map(|screen| screen.rank).collect();
    planes.sort_unstable();
    planes.dedup();
    let scenery = Scenery { screens, tree, planes, sheet };
    if !sheet.viewpoint.is_flat {
        lines.par_extend((0..screens.len()).into_par_iter().flat_map_iter(|index| scenery.crossings_of(index)));
    }
    lines.par_iter().flat_map_iter(|line| scenery.visible_parts(line)).collect()
}

struct Scenery<'a> {
    screens: &'a [Screen],
    tree: Tree,
    /// The ranks of the flat surfaces, in order.
    planes: Vec<Rank>,
    sheet: &'a Sheet,
}

impl Scenery<'_> {
    fn visible_parts(&self, line: &Line) -> impl Iterator<Item = Line> {
        let (bounds, tolerance, mut spans) = (Bounds::of(line.ends), self.sheet.tolerance, vec![Span::WHOLE]);
        // A large fill has long triangles, whose bounds all lie over each other.
        let own_plane = self.planes.binary_search(&line.rank).is_ok().then_some([line.rank; 2]);
        let is_wanted = |extent: &Extent| {
            extent.lies_over(&bounds, tolerance)
                && extent.may_cover(bounds.low.z, line.rank, tolerance)
                && extent.lies_along(line.ends, tolerance)
                && Some(extent.ranks) != own_plane
        };
        self.tree.search(is_wanted, |index| {
            if let Some(hidden) = self.hidden_span(line, &self.screens[index]) {
                hidden.remove_from(&mut spans);
            }
            if spans.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let length = bounds.size().truncate().length();
        spans.retain(|&span| span == Span::WHOLE || (span.end - span.start) * length > SHORTEST_GLIMPSE * tolerance);
        spans.into_iter().map(|span| Line { ends: span.of(line.ends), ..*line })
    }

    fn hidden_span(&self, line: &Line, Screen { tile, normal, rank, .. }: &Screen) -> Option<Span> {
        let (tolerance, is_flat) = (self.sheet.tolerance, self.sheet.viewpoint.is_flat);
        let over = tile.span_over(line.ends, OVERHANG * tolerance)?;
        let leads = line.ends.map(|end| tile.lead_over(end));
        let slack = tolerance * (1.0 + 2.0 * OVERHANG * tile.slope.length());
        if leads.iter().all(|lead| lead.abs() <= slack) {
            let is_in_its_plane = is_flat || matches!(line.origin, Origin::Rim(own) if own.dot(*normal).abs() > 0.9999);
            return (is_in_its_plane && *rank > line.rank).then_some(over);
        }
        // A trail that runs along a face shows whole, though half of its tube is buried.
        let is_shallow = |thickness: f32| {
            let depth = f64::from(thickness / normal.z.abs().max(0.3));
            over.of(leads).iter().all(|&lead| lead <= depth)
        };
        if matches!(line.origin, Origin::Trail(thickness) if !is_flat && is_shallow(thickness)) {
            return None;
        }
        over.where_positive(leads.map(|lead| lead - slack))
    }

    /// With the screens before it.
    fn crossings_of(&self, index: usize) -> Vec<Line> {
        let (screen, tolerance, mut crossings) = (&self.screens[index], self.sheet.tolerance, Vec::new());
        let (bounds, own_plane) = (screen.tile.bounds(), screen.is_of_a_plane.then_some([screen.rank; 2]));
        let is_wanted = |extent: &Extent| {
            let depth_gap = (extent.bounds.low.z - bounds.high.z).max(bounds.low.z - extent.bounds.high.z);
            extent.first < index
                && extent.lies_over(&bounds, 0.0)
                && depth_gap <= tolerance
                && Some(extent.ranks) != own_plane
        };
        self.tree.search(is_wanted, |other| {
            let other = &self.screens[other];
            let line = |ends| {
                // The smaller face is more likely of something that stands in the other.
                let owner = if other.tile.bounds().diagonal() < bounds.diagonal() { other } else { screen };
                Line { ends, color: owner.color, rank: screen.rank.min(other.rank), origin: Origin::Edge }
            };
            crossings.extend(crossing(screen, other, tolerance).map(line));
            ControlFlow::Continue(())
        });
        crossings
    }
}

fn crossing(one: &Screen, other: &Screen, tolerance: f64) -> Option<[DVec3; 2]> {
    if f64::from(one.normal.dot(other.normal).abs()) >= SMOOTH {
        return None;
    }
    let leads_over = |plane: &Screen, of: &Screen| {
        of.tile
            .corners
            .map(|corner| plane.tile.lead_over(corner))
            .map(|lead| if lead.abs() <= tolerance { 0.0 } else { lead })
    };
    let straddles = |leads: [f64; 3]| leads.iter().any(|&lead| lead > 0.0) && leads.iter().any(|&lead| lead < 0.0);
    // Neighbours in one mesh touch, and that is no crossing.
    let (cut, knife) = match (straddles(leads_over(other, one)), straddles(leads_over(one, other))) {
        (true, true) => (one, other),
        (true, false) if one.rank != other.rank => (other, one),
        (false, true) if one.rank != other.rank => (one, other),
        _ => return None,
    };
    let (corners, leads) = (cut.tile.corners, leads_over(knife, cut));
    let mut points = (0..3).filter_map(|at| match (leads[at], leads[(at + 1) % 3]) {
        (0.0, _) => Some(corners[at]),
        (here, next) => (here * next < 0.0).then(|| corners[at].lerp(corners[(at + 1) % 3], here / (here - next))),
    });
    let ends = [points.next()?, points.next()?];
    Some(knife.tile.span_over(ends, OVERHANG * tolerance)?.of(ends))
}
