//! Fills an outline, which may be concave, cross itself or leave its plane.

use std::convert::Infallible;

use glam::DVec3;
use lyon_tessellation::math::point;
use lyon_tessellation::path::{EndpointId, Path};
use lyon_tessellation::{
    FillGeometryBuilder, FillOptions, FillTessellator, FillVertex, GeometryBuilder, GeometryBuilderError, VertexId,
    VertexSource,
};
use rustc_hash::FxHashMap;

use super::edges::extrude;
use super::plane::Spread;
use crate::Triangle;

/// A scribble crosses itself a quadratic number of times. Past this many, it is filled as a fan.
const MOST_CROSSINGS: usize = 1_000_000;
/// The tessellator works in 32-bit floats, and with an absolute tolerance.
const WORKING_SIZE: f64 = 4096.0;

/// The triangles face `up`. With a thickness they are a closed solid that rises along it.
pub fn fill_triangles(outline: &[DVec3], up: DVec3, thickness: Option<f64>) -> Vec<Triangle> {
    let Ok(spread) = Spread::of::<Infallible>(|visit| {
        outline.iter().copied().for_each(visit);
        Ok(())
    });
    let normal = facing(outline, &spread);
    if normal == DVec3::ZERO {
        return Vec::new();
    }
    let normal = if normal.dot(up) < 0.0 { -normal } else { normal };
    let fan = || outline[1..].windows(2).map(|pair| [outline[0], pair[0], pair[1]]).collect();
    let sheet = turned_toward(normal, tessellate(outline, &spread, normal).unwrap_or_else(fan));
    match thickness {
        // Swept along its own plane it would stay flat, so an upright wall grows to both sides.
        Some(thickness) if normal.dot(up) < 1e-6 => extrude(&sheet, [-0.5, 0.5].map(|side| normal * side * thickness)),
        Some(thickness) => extrude(&sheet, [DVec3::ZERO, up * thickness]),
        None => sheet,
    }
}

/// The direction from which the outline encloses most, unless its loops cancel, as in a figure of eight.
fn facing(outline: &[DVec3], spread: &Spread) -> DVec3 {
    let area: DVec3 = outline.windows(2).map(|pair| (pair[0] - spread.start).cross(pair[1] - spread.start)).sum();
    let is_telling = spread.reaches[1] > 0.0 && area.length() > 0.1 * spread.reaches[0] * spread.reaches[1];
    if is_telling { area.normalize_or_zero() } else { spread.normal() }
}

pub(super) fn turned_toward(normal: DVec3, mut sheet: Vec<Triangle>) -> Vec<Triangle> {
    if sheet.iter().map(|&[a, b, c]| (b - a).cross(c - a).dot(normal)).sum::<f64>() < 0.0 {
        sheet.iter_mut().for_each(|triangle| triangle.reverse());
    }
    sheet
}

fn tessellate(outline: &[DVec3], spread: &Spread, normal: DVec3) -> Option<Vec<Triangle>> {
    let (across, along) = normal.any_orthonormal_pair();
    let (mut path, mut corners) = (Path::builder(), FxHashMap::default());
    for (index, &corner) in outline.iter().enumerate() {
        let offset = (corner - spread.start) * (WORKING_SIZE / spread.reaches[0]);
        // On a grid, a loop that closes but for rounding closes exactly.
        let [x, y] = [across, along].map(|axis| ((offset.dot(axis) * 1024.0).round() / 1024.0) as f32);
        corners.insert(if index == 0 { path.begin(point(x, y)) } else { path.line_to(point(x, y)) }, corner);
    }
    path.close();
    let (path, mut sheet) = (path.build(), Sheet { corners, vertices: Vec::new(), triangles: Vec::new() });
    let options = FillOptions::non_zero().with_tolerance(1e-3);
    FillTessellator::new().tessellate_with_ids(path.id_iter(), &path, None, &options, &mut sheet).ok()?;
    Some(sheet.triangles)
}

/// Puts the tessellator's flat answer back in space, at full precision.
struct Sheet {
    corners: FxHashMap<EndpointId, DVec3>,
    vertices: Vec<DVec3>,
    triangles: Vec<Triangle>,
}

impl FillGeometryBuilder for Sheet {
    fn add_fill_vertex(&mut self, vertex: FillVertex) -> Result<VertexId, GeometryBuilderError> {
        if self.vertices.len() > self.corners.len() + MOST_CROSSINGS {
            return Err(GeometryBuilderError::TooManyVertices);
        }
        let corner = |id| self.corners.get(&id).copied();
        let position = match vertex.as_endpoint_id().map(|id| VertexSource::Endpoint { id }).or(vertex.sources().next())
        {
            Some(VertexSource::Endpoint { id }) => corner(id),
            Some(VertexSource::Edge { from, to, t }) => corner(from).zip(corner(to)).map(|(a, b)| a.lerp(b, t.into())),
            None => None,
        };
        self.vertices.push(position.filter(|point| point.is_finite()).ok_or(GeometryBuilderError::InvalidVertex)?);
        Ok(VertexId(self.vertices.len() as u32 - 1))
    }
}

impl GeometryBuilder for Sheet {
    fn add_triangle(&mut self, a: VertexId, b: VertexId, c: VertexId) {
        self.triangles.push([a, b, c].map(|id| self.vertices[id.to_usize()]));
    }
}
