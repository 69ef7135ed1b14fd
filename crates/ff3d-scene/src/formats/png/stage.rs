//! Plays a drawing as shapes, while other threads draw them.

use std::io;
use std::mem::take;
use std::sync::mpsc::sync_channel;
use std::thread;

use glam::{DVec2, DVec3, UVec2, Vec3, Vec3A};

use super::film::{Film, Pass};
use super::lens::Lens;
use super::shadows::Shadows;
use super::shapes::{Capsule, Facet, Rank, Shapes};
use super::sieve::Sieve;
use crate::drawing::Drawing;
use crate::mesh::for_each_surface_patch;
use crate::tape::Item;
use crate::viewing::{ShownSolid, ShownSolids, Viewpoint};
use crate::{Stroke, Style};

/// The share of the picture's width or height that a drawing fills.
const FILL: f64 = 0.9;
/// In pixels. A thinner trail would break up into dots.
const LEAST_RADIUS: f64 = 0.35;
const RADIUS_OF_LINES: f64 = 0.55;
/// In a drawing with more segments than this, those shorter than so many pixels are balls, one to a cell of that size.
const MOST_UNSIEVED: u64 = 500_000;
const SIEVE_PIXELS: f64 = 0.67;
const SHAPES_AT_ONCE: usize = 1 << 14;

pub struct Stage<'a> {
    drawing: &'a Drawing,
    solids: &'a ShownSolids<'a>,
    viewpoint: &'a Viewpoint,
    /// From view space.
    scale: f64,
    /// With one sample for each pixel.
    pub lens: Lens,
}

/// Gathers shapes, and hands them on in batches.
struct Feed<'a> {
    shapes: Shapes,
    deliver: &'a mut dyn FnMut(Shapes),
}

impl Feed<'_> {
    #[inline]
    fn deliver_if_full(&mut self) {
        if self.shapes.len() >= SHAPES_AT_ONCE {
            (self.deliver)(take(&mut self.shapes));
        }
    }

    #[inline]
    fn add_capsule(&mut self, capsule: Capsule) {
        self.shapes.capsules.push(capsule);
        self.deliver_if_full();
    }

    fn add_facet(&mut self, facet: Facet) {
        self.shapes.facets.push(facet);
        self.deliver_if_full();
    }
}

impl<'a> Stage<'a> {
    pub fn new(drawing: &'a Drawing, solids: &'a ShownSolids, viewpoint: &'a Viewpoint, size: UVec2) -> Stage<'a> {
        let scale = if viewpoint.reach > 1e-100 { viewpoint.reach.recip() } else { 1.0 };
        let (pixels, bounds) = (size.as_dvec2(), viewpoint.bounds);
        let (centre, zoom) = match viewpoint.slope {
            Some(slope) => (pixels / 2.0, pixels.y / 2.0 / slope),
            None => {
                let zoom = FILL * (pixels / (bounds.size().truncate() * scale).max(DVec2::splat(1e-3))).min_element();
                (pixels / 2.0 - bounds.middle().truncate() * DVec2::new(1.0, -1.0) * scale * zoom, zoom)
            }
        };
        let lens = Lens { size, is_perspective: viewpoint.slope.is_some(), centre, zoom };
        Stage { drawing, solids, viewpoint, scale, lens }
    }

    pub fn expose(&self, film: &mut Film, mut shadows: Option<&mut Shadows>) -> io::Result<()> {
        self.play_beside(|shapes| {
            rayon::join(|| film.draw(&shapes, Pass::Opaque), || shadows.as_mut().map(|shadows| shadows.cast(&shapes)));
        })?;
        if self.drawing.survey.has_translucent_look() {
            self.play_beside(|shapes| film.draw(&shapes, Pass::Translucent))?;
        }
        Ok(())
    }

    fn play_beside(&self, mut draw: impl FnMut(Shapes) + Send) -> io::Result<()> {
        // A pool of one may be this very thread.
        if rayon::current_num_threads() == 1 {
            return self.play(&mut draw);
        }
        thread::scope(|scope| {
            let (sender, batches) = sync_channel(2);
            thread::Builder::new().spawn_scoped(scope, move || batches.into_iter().for_each(draw))?;
            self.play(&mut move |shapes| drop(sender.send(shapes)))
        })
    }

    fn play(&self, deliver: &mut dyn FnMut(Shapes)) -> io::Result<()> {
        let mut feed = Feed { shapes: Shapes::default(), deliver };
        self.solids.iter().for_each(|solid| self.play_solid(&solid, &mut feed));
        if self.drawing.triangles > 0 {
            self.play_surfaces(&mut feed)?;
        }
        self.play_trail(&mut feed)?;
        (feed.deliver)(feed.shapes);
        Ok(())
    }

    fn play_solid(&self, solid: &ShownSolid, feed: &mut Feed) {
        let (placement, rank) = (self.viewpoint.see_placed(solid.placement), Rank::of_solid(solid.order));
        if let Some(radius) = solid.radius {
            let (ends, radii) =
                ([(placement.translation * self.scale).as_vec3(); 2], [(radius * self.scale) as f32; 2]);
            return feed.add_capsule(Capsule { ends, radii, look: solid.look(0), rank });
        }
        let turn = self.viewpoint.axes * solid.normal_matrix();
        let points: Vec<_> =
            solid.mesh.positions.iter().map(|&point| placement.transform_point3(point) * self.scale).collect();
        let normal = |normal: &Vec3| (turn * normal.as_dvec3()).normalize_or_zero().as_vec3a();
        let normals: Vec<_> = solid.mesh.normals.iter().map(normal).collect();
        for (index, triangle) in
            solid.mesh.triangles.iter().enumerate().filter(|&(index, _)| solid.look(index).is_visible())
        {
            let (corners, normals) = (triangle.map(|at| points[at as usize]), triangle.map(|at| normals[at as usize]));
            feed.add_facet(Facet { corners, normals, look: solid.look(index), rank, is_two_sided: false });
        }
    }

    fn play_surfaces(&self, feed: &mut Feed) -> io::Result<()> {
        let turn = self.viewpoint.axes.as_mat3();
        for_each_surface_patch(self.drawing, |patch, look| {
            for triangle in
                patch.triangles.iter().filter(|_| look.is_visible()).map(|triangle| triangle.map(usize::from))
            {
                let corners = triangle.map(|index| self.viewpoint.see(patch.anchors[index]) * self.scale);
                let normals = triangle.map(|index| Vec3A::from(turn * patch.vertices[index].normal));
                let rank = Rank::of_surface(patch.orders[triangle[0]] as u64);
                feed.add_facet(Facet { corners, normals, look, rank, is_two_sided: true });
            }
        })
    }

    fn play_trail(&self, feed: &mut Feed) -> io::Result<()> {
        let (drawing, pixel) = (self.drawing, self.lens.zoom.recip());
        let is_lines = drawing.settings.style == Style::Lines;
        let least_radius = (pixel * if is_lines { RADIUS_OF_LINES } else { LEAST_RADIUS }) as f32;
        let (automatic, to_radius) = (drawing.survey.automatic_width(), if is_lines { 0.0 } else { self.scale / 2.0 });
        let is_sieved = drawing.segments > MOST_UNSIEVED && !self.lens.is_perspective;
        let mut sieve = Sieve::new((SIEVE_PIXELS * pixel) as f32, 14);
        let longest_speck = if is_sieved { SIEVE_PIXELS * pixel / self.scale } else { 0.0 };
        let place = |point: DVec3| (self.viewpoint.see(point) * self.scale).as_vec3();
        let (mut number, mut last_end) = (0, DVec3::NAN);
        let mut add = |strokes: &[Stroke]| {
            let (look, is_opaque) = (strokes[0].look, strokes[0].look.is_opaque());
            let radii = strokes[0].widths(automatic).map(|width| (width * to_radius) as f32);
            let speck_radius = radii[0].max(radii[1]).max(least_radius);
            for [from, to] in strokes.iter().map(Stroke::ends) {
                let end = place(to);
                if is_opaque && from.distance_squared(to) < longest_speck * longest_speck {
                    if sieve.is_new(end.into(), speck_radius, look.bits()) {
                        number += 2;
                        feed.add_capsule(Capsule {
                            ends: [end; 2],
                            radii: [speck_radius; 2],
                            look,
                            rank: Rank::of_stroke(number),
                        });
                    }
                    continue;
                }
                let ends = [place(from), end];
                let least =
                    |end: Vec3| if self.lens.is_perspective { least_radius * end.z.abs() } else { least_radius };
                let radii = [0, 1].map(|end| radii[end].max(least(ends[end])));
                (number, last_end) = (number + if from == last_end { 1 } else { 2 }, to);
                feed.add_capsule(Capsule { ends, radii, look, rank: Rank::of_stroke(number) });
            }
        };
        drawing.play(|item, _| {
            if let Item::Strokes(strokes) = item {
                strokes.chunk_by(Stroke::has_pen_of).filter(|same| same[0].look.is_visible()).for_each(&mut add);
            }
            Ok(())
        })
    }
}
