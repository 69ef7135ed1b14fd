//! From figures to the lines that a pen might draw, and the opaque triangles that may hide them.

use ff3d_solids::Shaded;
use glam::{DMat3, DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::edges::{Edges, Kind, Sharing};
use crate::formats::svg::figures::{Figure, Rank};
use crate::formats::svg::sheet::Sheet;
use crate::formats::svg::tile::Tile;
use crate::viewing::ShownSolid;
use crate::{Look, Triangle};

#[derive(Clone, Copy)]
pub struct Line {
    pub ends: [DVec3; 2],
    pub color: [u8; 3],
    pub rank: Rank,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// With how far its tube reaches from it in z.
    Trail(f32),
    /// Of a surface with this normal.
    Rim(Vec3),
    Edge,
}

pub struct Screen {
    pub tile: Tile,
    /// In view space.
    pub normal: Vec3,
    pub color: [u8; 3],
    pub rank: Rank,
    /// It is part of something flat, no part of which can hide or cross another.
    pub is_of_a_plane: bool,
}

pub struct Wireframe<'a> {
    sheet: &'a Sheet,
    lines: Vec<Line>,
    screens: Vec<Screen>,
    /// Lone triangles, which may make a sheet together.
    loose: Vec<(Triangle, Look, Rank)>,
    /// By the mesh's address, since copies share it.
    known_edges: FxHashMap<*const Shaded, Edges>,
}

/// A mesh in view space.
struct Placed<'a> {
    points: Vec<DVec3>,
    triangles: &'a [[u32; 3]],
    /// Takes the normals of its edges' triangles there.
    turn: DMat3,
    is_closed: bool,
    paint: &'a dyn Fn(usize) -> (Look, Rank),
}

impl<'a> Wireframe<'a> {
    pub fn new(sheet: &'a Sheet) -> Wireframe<'a> {
        Wireframe {
            sheet,
            lines: Vec::new(),
            screens: Vec::new(),
            loose: Vec::new(),
            known_edges: FxHashMap::default(),
        }
    }

    pub fn size(&self) -> usize {
        self.lines.len() + self.screens.len() + self.loose.len()
    }

    pub fn add(&mut self, figure: Figure, rank: Rank) {
        match figure {
            Figure::Stroke(stroke, radii) => {
                let ends = stroke.ends().map(|end| self.sheet.viewpoint.see(end));
                let zoom = ends.map(|end| self.sheet.depth_zoom_at(end).abs());
                let thickness = (radii[0] * zoom[0]).min(radii[1] * zoom[1]);
                self.add_line(Line { ends, color: stroke.look.rgb, rank, origin: Origin::Trail(thickness as f32) });
            }
            Figure::Surface(&[triangle], look) => self.loose.push((triangle, look, rank)),
            Figure::Surface(triangles, look) => self.add_surface(triangles, &|_| (look, rank)),
            Figure::Solid(solid) => self.add_solid(solid, rank),
        }
    }

    pub fn finish(mut self) -> (Vec<Line>, Vec<Screen>) {
        let loose = std::mem::take(&mut self.loose);
        let triangles: Vec<_> = loose.iter().map(|&(triangle, ..)| triangle).collect();
        self.add_surface(&triangles, &|index| (loose[index].1, loose[index].2));
        (self.lines, self.screens)
    }

    fn add_surface(&mut self, triangles: &[Triangle], paint: &dyn Fn(usize) -> (Look, Rank)) {
        let points: Vec<_> = triangles.as_flattened().iter().map(|&corner| self.sheet.viewpoint.see(corner)).collect();
        let triangles: Vec<_> =
            (0..triangles.len() as u32).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect();
        let edges = Edges::of(&points, &triangles, Sharing::None, |index| paint(index).0.rgb);
        self.add_mesh(
            &Placed { points, triangles: &triangles, turn: DMat3::IDENTITY, is_closed: false, paint },
            &edges,
        );
    }

    fn add_solid(&mut self, solid: &ShownSolid, rank: Rank) {
        let (Shaded { positions, triangles, .. }, viewpoint) = (solid.mesh, &self.sheet.viewpoint);
        let edges = self.known_edges.remove(&std::ptr::from_ref(solid.mesh));
        let edges =
            edges.unwrap_or_else(|| Edges::of(positions, triangles, Sharing::ShowsSmoothness, |at| solid.look(at).rgb));
        let (placement, turn) = (viewpoint.see_placed(solid.placement), viewpoint.axes * solid.normal_matrix());
        let points = positions.iter().map(|&point| placement.transform_point3(point)).collect();
        self.add_mesh(
            &Placed { points, triangles, turn, is_closed: true, paint: &|index| (solid.look(index), rank) },
            &edges,
        );
        self.known_edges.insert(solid.mesh, edges);
    }

    fn add_mesh(&mut self, Placed { points, triangles, turn, is_closed, paint }: &Placed, edges: &Edges) {
        let normals: Vec<_> = edges.normals.iter().map(|&normal| (*turn * normal).normalize_or_zero()).collect();
        let corners = |index: usize| triangles[index].map(|corner| points[corner as usize]);
        let is_front: Vec<_> =
            (0..triangles.len()).map(|at| self.sheet.faces_viewer(corners(at)[0], normals[at])).collect();
        let is_of_a_plane = !is_closed && normals.iter().all(|normal| normal.dot(normals[0]).abs() > 1.0 - 1e-10);
        for index in (0..triangles.len()).filter(|&index| paint(index).0.is_opaque() && (is_front[index] || !is_closed))
        {
            let ((look, rank), normal) = (paint(index), normals[index].as_vec3());
            let screen = |tile| Screen { tile, normal, color: look.rgb, rank, is_of_a_plane };
            self.screens.extend(Tile::all_of(&corners(index), self.sheet).map(screen));
        }
        for edge in &edges.all {
            let [one, other] = edge.triangles.map(|index| index as usize);
            let shown = if is_front[one] { one } else { other };
            let (look, rank) = paint(shown);
            let is_drawn = match edge.kind {
                Kind::Rim | Kind::Crease => is_front[shown] || !(*is_closed && look.is_opaque()),
                Kind::Smooth => is_front[one] != is_front[other],
                Kind::SmoothReversed => is_front[one] == is_front[other],
            };
            if is_drawn && look.is_visible() {
                let origin = if edge.kind == Kind::Rim { Origin::Rim(normals[one].as_vec3()) } else { Origin::Edge };
                self.add_line(Line { ends: edge.ends.map(|end| points[end as usize]), color: look.rgb, rank, origin });
            }
        }
    }

    /// Takes it in view space.
    fn add_line(&mut self, line: Line) {
        let ends =
            self.sheet.seen_span(line.ends, 0.0).map(|span| span.of(line.ends).map(|end| self.sheet.project(end)));
        self.lines.extend(ends.map(|ends| Line { ends, ..line }));
    }
}
