//! From figures to elements.

use glam::{DVec3, I64Vec4};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::elements::{Element, Shape, Strip};
use crate::formats::svg::figures::{Figure, Rank};
use crate::formats::svg::markup::MOST_PATH_POINTS;
use crate::formats::svg::sheet::Sheet;
use crate::formats::svg::tile::Tile;
use crate::material::share;
use crate::shapes::{EdgeBalance, flat_faces, outlines};
use crate::viewing::ShownSolid;
use crate::{GroupId, Look, Style, Triangle};

/// For `Style::Lines`.
const HAIRLINE_RADIUS: f64 = 0.1;
/// From the upper left.
const LIGHT: DVec3 = DVec3::new(-0.36, 0.66, 0.66);

pub struct Gathering<'a> {
    sheet: &'a Sheet,
    is_hairline: bool,
    /// A path that spans more depth than this is broken, so that others can pass in front of and behind it.
    deepest_path: f64,
    strokes: Vec<(Strip, Look, Rank, GroupId)>,
    faces: Vec<Element>,
    tiles: usize,
}

impl<'a> Gathering<'a> {
    pub fn new(sheet: &'a Sheet, style: Style, is_sorted: bool) -> Gathering<'a> {
        let deepest_path = if is_sorted { sheet.size.max_element() / 50.0 } else { f64::INFINITY };
        Gathering {
            sheet,
            is_hairline: style == Style::Lines,
            deepest_path,
            strokes: Vec::new(),
            faces: Vec::new(),
            tiles: 0,
        }
    }

    pub fn pieces(&self) -> usize {
        self.strokes.len() + self.tiles
    }

    pub fn add(&mut self, figure: Figure, rank: Rank, group: GroupId) {
        match figure {
            Figure::Stroke(stroke, radii) => {
                let strip = self.strip(stroke.ends().map(|end| self.sheet.viewpoint.see(end)), radii);
                self.strokes.extend(strip.map(|strip| (strip, stroke.look, rank, group)));
            }
            Figure::Surface(triangles, look) => self.add_surface(triangles, look, rank, group),
            Figure::Solid(solid) => self.add_solid(solid, rank),
        }
    }

    pub fn take(&mut self) -> Vec<Element> {
        let mut elements = std::mem::take(&mut self.faces);
        let mut face_ranks: Vec<Rank> = elements.iter().map(|face| face.rank).collect();
        face_ranks.sort_unstable();
        let faces_below = |rank: Rank| face_ranks.partition_point(|&face| face < rank);
        let first_trail = elements.len();
        for (strip, look, rank, group) in self.strokes.drain(..) {
            let farthest = strip.ends[0].z.min(strip.ends[1].z);
            if let Some(Element { shape: Shape::Trail(strips), farthest: so_far, .. }) = elements[first_trail..]
                .last_mut()
                .filter(|last| (last.look, last.group, faces_below(last.rank)) == (look, group, faces_below(rank)))
                && continues(strips, &strip, self.deepest_path)
            {
                strips.push(strip);
                *so_far = so_far.min(farthest);
            } else {
                elements.push(Element { shape: Shape::Trail(vec![strip]), look, rank, group, farthest });
            }
        }
        self.tiles = 0;
        elements
    }

    fn strip(&self, ends: [DVec3; 2], radii: [f64; 2]) -> Option<Strip> {
        let (sheet, radius) = (self.sheet, if self.is_hairline { 0.0 } else { radii[0].max(radii[1]) });
        let span = sheet.seen_span(ends, radius)?;
        let (ends, radii) = (span.of(ends), span.of(radii));
        let on_sheet =
            |end: usize| if self.is_hairline { HAIRLINE_RADIUS } else { radii[end] * sheet.zoom_at(ends[end]) };
        let depth_zoom = sheet.depth_zoom_at(ends[0]).min(sheet.depth_zoom_at(ends[1]));
        let thickness = if sheet.viewpoint.is_flat { 0.0 } else { radius * depth_zoom };
        Some(Strip { ends: ends.map(|end| sheet.project(end)), radii: [0, 1].map(on_sheet), thickness })
    }

    fn add_surface(&mut self, triangles: &[Triangle], look: Look, rank: Rank, group: GroupId) {
        let (sheet, mut balance) = (self.sheet, EdgeBalance::default());
        balance.add(triangles, triangles[0][0]);
        let seen: Vec<Triangle> = triangles.iter().map(|corners| corners.map(|at| sheet.viewpoint.see(at))).collect();
        for (face, normal) in flat_faces(&seen) {
            match sheet.faces_viewer(face[0][0], normal) {
                true => self.add_face(face, normal, look, rank, group),
                false if balance.is_even() => {}
                false => self.add_face(face, -normal, look, rank, group),
            }
        }
    }

    /// Triangles in one plane become one outline.
    fn add_solid(&mut self, solid: &ShownSolid, rank: Rank) {
        let (sheet, placement) = (self.sheet, self.sheet.viewpoint.see_placed(solid.placement));
        let points: Vec<_> = solid.mesh.positions.iter().map(|&point| placement.transform_point3(point)).collect();
        let grain = 1e-7 * sheet.viewpoint.reach;
        let mut faces: IndexMap<(I64Vec4, Look), (DVec3, Vec<Triangle>), FxBuildHasher> = IndexMap::default();
        for (index, triangle) in solid.mesh.triangles.iter().enumerate() {
            let [a, b, c] = triangle.map(|corner| points[corner as usize]);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            if sheet.faces_viewer(a, normal) && solid.look(index).is_visible() {
                let plane = (normal * 1e6).extend(normal.dot(a - placement.translation) / grain).round().as_i64vec4();
                faces.entry((plane, solid.look(index))).or_insert((normal, Vec::new())).1.push([a, b, c]);
            }
        }
        for ((_, look), (normal, face)) in faces {
            self.add_face(&face, normal, look, rank, solid.group);
        }
    }

    fn add_face(&mut self, triangles: &[Triangle], normal: DVec3, mut look: Look, rank: Rank, group: GroupId) {
        let sheet = self.sheet;
        let tiles: Vec<_> = triangles.iter().flat_map(|triangle| Tile::all_of(triangle, sheet)).collect();
        let Some(farthest) = tiles.iter().map(|tile| tile.bounds().low.z).reduce(f64::min) else { return };
        let on_sheet = |outline: Vec<DVec3>| sheet.project_polygon(&outline).into_iter().map(DVec3::truncate).collect();
        let outlines =
            outlines(triangles).into_iter().map(on_sheet).filter(|outline: &Vec<_>| outline.len() > 2).collect();
        let light = if sheet.viewpoint.is_flat { 1.0 } else { 0.55 + 0.45 * normal.dot(LIGHT).max(0.0) };
        look.rgb = look.rgb.map(|channel| (f64::from(channel) * light.max(share(look.glow()).into())).round() as u8);
        self.tiles += tiles.len();
        self.faces.push(Element { shape: Shape::Face { outlines, tiles }, look, rank, group, farthest });
    }
}

fn continues(strips: &[Strip], next: &Strip, deepest: f64) -> bool {
    let (first, last) = (&strips[0], &strips[strips.len() - 1]);
    let is_short = strips.len() < MOST_PATH_POINTS && (next.ends[1].z - first.ends[0].z).abs() <= deepest;
    last.ends[1] == next.ends[0] && [last.radii, next.radii] == [[first.radii[0]; 2]; 2] && is_short
}
