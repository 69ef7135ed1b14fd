//! The edges of a mesh that may be worth a line, from whichever side it is seen.

use ff3d_solids::Bounds;
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;

/// The cosine of 25 degrees. A sharper edge is a crease, unless the mesh is shaded smoothly across it.
pub const SMOOTH: f64 = 0.906;
const FLAT: f64 = 1.0 - 1e-10;
/// Two faces have a line between them if a channel of their colours differs by more than this.
const CONTRAST: u8 = 48;

pub struct Edges {
    pub all: Vec<Edge>,
    /// One for each triangle.
    pub normals: Vec<DVec3>,
}

pub struct Edge {
    pub ends: [u32; 2],
    /// The same one twice, at the rim of a surface.
    pub triangles: [u32; 2],
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rim,
    Crease,
    /// It is drawn only as a silhouette.
    Smooth,
    /// The same, between two triangles that are wound opposite ways.
    SmoothReversed,
}

/// Which corners a smooth surface shares.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    /// Two triangles use the same vertices exactly where they are shaded as one.
    ShowsSmoothness,
    None,
}

impl Edges {
    pub fn of(points: &[DVec3], triangles: &[[u32; 3]], sharing: Sharing, color: impl Fn(usize) -> [u8; 3]) -> Edges {
        let places = weld(points);
        let ends_of =
            |half: u32| [half % 3, (half + 1) % 3].map(|corner| triangles[half as usize / 3][corner as usize]);
        let places_of = |half: u32| ends_of(half).map(|end| places[end as usize]);
        let has_area = |half: &u32| {
            let [a, b, c] = triangles[*half as usize / 3].map(|corner| places[corner as usize]);
            a != b && b != c && c != a
        };
        let key = |half: u32| places_of(half).map(u64::from).into_iter().reduce(|a, b| a.min(b) << 32 | a.max(b));
        let mut halves: Vec<_> =
            (0..3 * triangles.len() as u32).filter(has_area).map(|half| (key(half), half)).collect();
        halves.sort_unstable();
        let meetings = || halves.chunk_by(|a, b| a.0 == b.0);

        let mut normals: Vec<DVec3> =
            triangles.iter().map(|corners| normal(corners.map(|at| points[at as usize]))).collect();
        // A sliver has no normal to speak of, and takes a neighbour's. A few may lie side by side.
        for meeting in (0..3).flat_map(|_| meetings()) {
            if let &[(_, one), (_, other)] = meeting {
                let [one, other] = [one, other].map(|half| half as usize / 3);
                for (sliver, neighbour) in [(one, other), (other, one)] {
                    normals[sliver] = if normals[sliver] == DVec3::ZERO { normals[neighbour] } else { normals[sliver] };
                }
            }
        }
        let edge = |one: u32, other: u32, kind| Edge { ends: ends_of(one), triangles: [one / 3, other / 3], kind };
        let mut all = Vec::new();
        for meeting in meetings() {
            let &[(_, one), (_, other)] = meeting else {
                let kind = if meeting.len() == 1 { Kind::Rim } else { Kind::Crease };
                all.extend(meeting.iter().map(|&(_, half)| edge(half, half, kind)));
                continue;
            };
            let ([a, b], is_reversed) =
                ([one, other].map(|half| half as usize / 3), places_of(one) == places_of(other));
            let agreement = normals[a].dot(normals[b]) * if is_reversed { -1.0 } else { 1.0 };
            let is_rounded =
                sharing == Sharing::ShowsSmoothness && ends_of(one).iter().any(|end| ends_of(other).contains(end));
            let has_contrast = color(a).into_iter().zip(color(b)).any(|(a, b)| a.abs_diff(b) > CONTRAST);
            if has_contrast || (agreement < SMOOTH && !is_rounded) {
                all.push(edge(one, other, Kind::Crease));
            } else if agreement < FLAT {
                all.push(edge(one, other, if is_reversed { Kind::SmoothReversed } else { Kind::Smooth }));
            }
        }
        Edges { all, normals }
    }
}

/// For each point, a number that it shares with those in the same place.
fn weld(points: &[DVec3]) -> Vec<u32> {
    let bounds = Bounds::of(points.iter().copied());
    // Round numbers, which programs favour, then fall nowhere near the border of a cell.
    let cell = (1.234_567e-8 * bounds.diagonal()).max(f64::MIN_POSITIVE);
    let mut numbers: FxHashMap<I64Vec3, u32> = FxHashMap::default();
    let number = |(index, point): (u32, &DVec3)| {
        *numbers.entry(((point - bounds.low) / cell).round().as_i64vec3()).or_insert(index)
    };
    (0..).zip(points).map(number).collect()
}

/// Zero for a sliver.
fn normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    let (cross, size) = ((b - a).cross(c - a), a.distance_squared(b).max(a.distance_squared(c)));
    if cross.length() > 1e-7 * size { cross.normalize_or_zero() } else { DVec3::ZERO }
}
