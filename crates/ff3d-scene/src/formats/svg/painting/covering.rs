//! Where an element lies behind one that is painted before it.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::elements::{Element, Outline, Piece, Shape, Strip, doubled_area, edges};
use crate::Look;
use crate::formats::svg::sheet::Sheet;
use crate::formats::svg::tile::Tile;
use crate::formats::svg::tree::{Extent, Tree};
use crate::viewing::clip_polygon;

/// In tolerances. Each cover grows by this, so that no sliver is left between two, or along an edge.
pub const OVERLAP: f64 = 4.0;

pub struct Covering<'a> {
    elements: &'a [Element],
    sheet: &'a Sheet,
    /// In the order painted, each with the index of its element.
    pieces: Vec<(usize, Piece<'a>)>,
    tree: Tree,
}

pub struct Cover {
    /// The index of the covered strip; 0 for a face.
    pub strip: usize,
    /// The index of the element that covers it.
    pub by: usize,
    pub look: Look,
    pub outline: Outline,
}

/// Which of two things in the same place shows.
#[derive(Clone, Copy, PartialEq)]
enum OnTop {
    Earlier,
    Later,
}

enum Stacking {
    StripInFront,
    TileInFront,
    ByDepth,
}

impl<'a> Covering<'a> {
    /// `None` if they all have one colour, so that their order cannot matter.
    pub fn among(elements: &'a [Element], sheet: &'a Sheet) -> Option<Covering<'a>> {
        elements.iter().find(|element| element.look.rgb != elements[0].look.rgb)?;
        let numbered = elements.iter().enumerate();
        let pieces: Vec<_> =
            numbered.flat_map(|(index, element)| element.pieces().map(move |piece| (index, piece))).collect();
        let tree = Tree::new(pieces.iter().map(|&(element, piece)| (piece.bounds(), elements[element].rank)));
        Some(Covering { elements, sheet, pieces, tree })
    }

    /// In the order of their strips. Also gives the effort that it took to find them.
    pub fn covers_of(&self, index: usize) -> (Vec<Cover>, usize) {
        let (element, tolerance) = (&self.elements[index], self.sheet.tolerance);
        let first_own = self.pieces.partition_point(|&(owner, _)| owner < index);
        let (mut covers, mut found, mut effort) = (Vec::new(), FxHashSet::default(), 0);
        for (number, piece) in element.pieces().enumerate() {
            let (bounds, strip) = (piece.bounds(), if matches!(element.shape, Shape::Trail(_)) { number } else { 0 });
            let is_wanted = |extent: &Extent| {
                extent.first < first_own
                    && extent.lies_over(&bounds, 0.0)
                    && extent.may_cover(bounds.low.z, element.rank, tolerance)
                    && !matches!(piece, Piece::Strip(strip) if !extent.lies_along(strip.ends, strip.radius()))
            };
            effort += self.tree.search(is_wanted, |other| {
                let (by, earlier) = self.pieces[other];
                let Element { look, rank, .. } = self.elements[by];
                let on_top = if rank > element.rank { OnTop::Earlier } else { OnTop::Later };
                let is_alike = look.is_opaque() && look.rgb == element.look.rgb;
                let matters = !is_alike && !found.contains(&(strip, other));
                if let Some(outline) = matters.then(|| self.cover(piece, earlier, on_top)).flatten() {
                    found.insert((strip, other));
                    covers.push(Cover { strip, by, look, outline: grown(&outline, OVERLAP * tolerance) });
                }
                ControlFlow::Continue(())
            });
        }
        covers.sort_by_key(|cover| (cover.strip, cover.by));
        (covers, effort)
    }

    /// The part of `earlier` that is in front of `later`. It is convex, and has a positive area.
    fn cover(&self, later: Piece, earlier: Piece, on_top: OnTop) -> Option<Outline> {
        match (later, earlier) {
            (Piece::Tile(later), Piece::Tile(earlier)) => self.tile_over_tile(later, earlier, on_top),
            (Piece::Tile(tile), Piece::Strip(strip)) => match self.stacking(strip, tile, on_top == OnTop::Earlier)? {
                Stacking::StripInFront => Some(strip.outline()),
                Stacking::TileInFront => None,
                Stacking::ByDepth => {
                    let ribbon: Vec<_> = strip.outline().into_iter().map(|corner| strip.lifted(corner)).collect();
                    flattened(&clip_polygon(&ribbon, |corner| -tile.lead_over(corner), DVec3::lerp))
                }
            },
            (Piece::Strip(strip), Piece::Tile(tile)) => match self.stacking(strip, tile, on_top == OnTop::Later)? {
                Stacking::StripInFront => None,
                Stacking::TileInFront => flattened(&tile.corners),
                Stacking::ByDepth => {
                    let lead = |corner: DVec3| corner.z - strip.lifted(corner.truncate()).z;
                    flattened(&clip_polygon(&tile.corners, lead, DVec3::lerp))
                }
            },
            (Piece::Strip(later), Piece::Strip(earlier)) => self.strip_over_strip(later, earlier, on_top),
        }
    }

    fn tile_over_tile(&self, later: &Tile, earlier: &Tile, on_top: OnTop) -> Option<Outline> {
        let tolerance = self.sheet.tolerance;
        let shared = later.sides().iter().fold(earlier.corners.to_vec(), |corners, side| {
            clip_polygon(&corners, |corner| side(corner) - tolerance, DVec3::lerp)
        });
        let leads = shared.iter().map(|&corner| -later.lead_over(corner));
        let (least, most) = (leads.clone().reduce(f64::min)?, leads.reduce(f64::max)?);
        match most > tolerance {
            true => flattened(&clip_polygon(&earlier.corners, |corner| -later.lead_over(corner), DVec3::lerp)),
            false => flattened(&earlier.corners).filter(|_| least >= -tolerance && on_top == OnTop::Earlier),
        }
    }

    /// `None` if they do not overlap. A trail that runs along a face shows whole, though half of its tube is buried.
    fn stacking(&self, strip: &Strip, tile: &Tile, strip_wins_a_tie: bool) -> Option<Stacking> {
        tile.span_over(strip.ends, strip.radius())?;
        let ([first, last], tolerance) = (strip.ends.map(|end| -tile.lead_over(end)), self.sheet.tolerance);
        let is_along = (first - last).abs() <= tolerance + 0.01 * strip.thickness;
        let is_in_front = if first.abs().max(last.abs()) <= tolerance { strip_wins_a_tie } else { first > 0.0 };
        Some(match (is_along || self.sheet.viewpoint.is_flat, is_in_front) {
            (true, true) => Stacking::StripInFront,
            (true, false) if self.sheet.viewpoint.is_flat => Stacking::TileInFront,
            _ => Stacking::ByDepth,
        })
    }

    fn strip_over_strip(&self, later: &Strip, earlier: &Strip, on_top: OnTop) -> Option<Outline> {
        let gap = closest_gap(later.ends, earlier.ends);
        // Of two tubes that touch, either may as well be on top.
        let margin = match (self.sheet.viewpoint.is_flat, on_top) {
            (true, OnTop::Earlier) => -self.sheet.tolerance,
            (true, OnTop::Later) => self.sheet.tolerance,
            (false, _) => self.sheet.tolerance + later.thickness.midpoint(earlier.thickness),
        };
        (gap.z > margin && gap.truncate().length() < later.radius() + earlier.radius()).then(|| earlier.outline())
    }
}

/// From one line to another, where they are closest on the sheet.
fn closest_gap([a, b]: [DVec3; 2], [c, d]: [DVec3; 2]) -> DVec3 {
    let (one, other, between) = ((b - a).truncate(), (d - c).truncate(), (c - a).truncate());
    let shares = DVec2::new(between.perp_dot(other), between.perp_dot(one)) / one.perp_dot(other);
    if shares.cmpge(DVec2::ZERO).all() && shares.cmple(DVec2::ONE).all() {
        return c.lerp(d, shares.y) - a.lerp(b, shares.x);
    }
    let nearest_on = |from: DVec3, to: DVec3, point: DVec3| {
        let axis = (to - from).truncate();
        from.lerp(to, (axis.dot((point - from).truncate()) / axis.length_squared().max(1e-300)).clamp(0.0, 1.0))
    };
    let gaps = [c - nearest_on(a, b, c), d - nearest_on(a, b, d), nearest_on(c, d, a) - a, nearest_on(c, d, b) - b];
    gaps.into_iter()
        .min_by(|a, b| a.truncate().length_squared().total_cmp(&b.truncate().length_squared()))
        .unwrap_or_default()
}

fn flattened(corners: &[DVec3]) -> Option<Outline> {
    Some(corners.iter().map(|corner| corner.truncate()).collect())
        .filter(|outline: &Outline| doubled_area(outline) > 0.0)
}

/// Moves each edge outward.
fn grown(outline: &[DVec2], margin: f64) -> Outline {
    let moved = |(from, to): (DVec2, DVec2)| {
        let outward = (from - to).normalize().perp() * margin;
        [from + outward, to + outward]
    };
    edges(outline).filter(|(from, to)| from.distance(*to) > 1e-3 * margin).flat_map(moved).collect()
}
