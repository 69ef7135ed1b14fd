//! A skin through outlines.
//!
//! Between two outlines, each point has a *station* from 0 to 1, and equal stations are joined. With equal counts a
//! station is a point's number, and otherwise its distance along the outline.

use glam::DVec3;

use crate::flat::{Outline, distinct_points, sides};
use crate::mesh::doubled_area;
use crate::{Error, Face, LookId, Mesh, Solid, Workshop};

/// A twisted quad is cut into strips until its two triangles differ by about this many radians.
const GENTLE_FOLD: f64 = 0.1;
const MOST_STRIPS: f64 = 16.0;
/// Places along an outline that differ by less than this many sides are one.
const SAME_PLACE: f64 = 1e-6;

enum Section {
    Point(DVec3),
    Loop(Outline),
}

/// Places that are joined: on the outline before and on the one after, each counted in sides from its first point.
type Rung = [f64; 2];

/// An end may be a single point.
pub fn loft(outlines: &[Vec<DVec3>], look: LookId, workshop: &Workshop) -> Result<Solid, Error> {
    let sections = sections(outlines)?;
    let bands: Vec<Vec<Rung>> = sections.windows(2).map(|pair| rungs(pair[0].points(), pair[1].points())).collect();
    workshop.afford_triangles(bands.iter().map(|rungs| 4 * rungs.len() as u64).sum())?;
    let (mut mesh, wall, mut below) = (Mesh::default(), Face::new(look), Ring::default());
    for (index, section) in sections.iter().enumerate() {
        let before = index.checked_sub(1).map_or(&[][..], |band| &bands[band]);
        let after = bands.get(index).map_or(&[][..], Vec::as_slice);
        let places = before.iter().map(|rung| rung[1]).chain(after.iter().map(|rung| rung[0]));
        let ring = Ring::add(&mut mesh, section.points(), places.collect());
        for [from, to] in sides(before) {
            stitch(&mut mesh, &below.between(from[0], to[0]), &ring.between(from[1], to[1]), wall);
        }
        if let Section::Loop(outline) = section
            && (before.is_empty() || after.is_empty())
        {
            let cap = Face::new(look);
            for [a, b, c] in outline.through(mesh.vertices[ring.first as usize..].to_vec()).triangles() {
                mesh.add_triangle(
                    if index == 0 { [a, c, b] } else { [a, b, c] }.map(|corner| corner + ring.first),
                    cap,
                );
            }
        }
        below = ring;
    }
    if mesh.volume().abs() <= 1e-10 * mesh.area() * mesh.bounds().diagonal() {
        return Err(Error::NoVolume);
    }
    Ok(Solid::untangled(mesh.turned_outward()))
}

/// All running the same way round.
fn sections(outlines: &[Vec<DVec3>]) -> Result<Vec<Section>, Error> {
    if outlines.len() < 2 {
        return Err(Error::TooFewOutlines(outlines.len()));
    }
    let mut sections = Vec::new();
    for (index, points) in outlines.iter().enumerate() {
        let section = match distinct_points(points).0[..] {
            [point] if index == 0 || index == outlines.len() - 1 => Section::Point(point),
            [_] => return Err(Error::PointInMiddle(index)),
            _ => match (Outline::new(points)?, sections.last()) {
                (outline, Some(Section::Loop(last))) if is_opposed(last, &outline) => Section::Loop(outline.reversed()),
                (outline, _) => Section::Loop(outline),
            },
        };
        sections.push(section);
    }
    Ok(sections)
}

/// Judged along the line between them, which copes with any bend, unless one of them nearly lies along that line.
fn is_opposed(one: &Outline, other: &Outline) -> bool {
    let middle = |outline: &Outline| outline.points.iter().sum::<DVec3>() / outline.points.len() as f64;
    let travel = (middle(other) - middle(one)).normalize_or_zero();
    let ([a, b], agreement) =
        ([one, other].map(|outline| outline.normal().dot(travel)), one.normal().dot(other.normal()));
    if agreement.abs() < 0.9 && a.abs().min(b.abs()) > 0.1 { a * b < 0.0 } else { agreement < 0.0 }
}

impl Section {
    fn points(&self) -> &[DVec3] {
        match self {
            Section::Point(point) => std::slice::from_ref(point),
            Section::Loop(outline) => &outline.points,
        }
    }
}

fn point_at(points: &[DVec3], place: f64) -> DVec3 {
    let (from, to) = (points[place as usize % points.len()], points[(place as usize + 1) % points.len()]);
    from + (to - from) * place.fract()
}

fn rungs(before: &[DVec3], after: &[DVec3]) -> Vec<Rung> {
    let numbered = |count: usize| (0..count).map(|index| index as f64);
    let corners: Vec<Rung> = match (before.len(), after.len()) {
        (1, count) => return numbered(count).map(|place| [0.0, place]).collect(),
        (count, 1) => return numbered(count).map(|place| [place, 0.0]).collect(),
        (count, other) if count == other => numbered(count).map(|place| [place; 2]).collect(),
        _ => rungs_by_distance([before, after]),
    };
    let ends = corners.iter().skip(1).copied().chain([[before.len() as f64, after.len() as f64]]);
    let strips = |(from, to): (&Rung, Rung)| {
        let [a, b, c, d] = [(before, from[0]), (before, to[0]), (after, to[1]), (after, from[1])]
            .map(|(points, place)| point_at(points, place));
        let fold = doubled_area([a, b, c]).normalize_or_zero().distance(doubled_area([a, c, d]).normalize_or_zero());
        // Strips of a quad that leans farther than it rises, as in a screw's thread, would pass through each other.
        let lean = (d - a).dot((b - a).normalize_or_zero()).abs();
        let is_leaning = 2.0 * lean > a.distance(b) && 2.0 * lean * lean > a.distance_squared(d);
        let (count, from) = (if is_leaning { 1.0 } else { (fold / GENTLE_FOLD).ceil().clamp(1.0, MOST_STRIPS) }, *from);
        numbered(count as usize).map(move |strip| [0, 1].map(|end| from[end] + (to[end] - from[end]) * strip / count))
    };
    corners.iter().zip(ends).flat_map(strips).collect()
}

fn rungs_by_distance(loops: [&[DVec3]; 2]) -> Vec<Rung> {
    let stations = loops.map(|points| {
        let mut stations = vec![0.0];
        sides(points).for_each(|[from, to]| stations.push(stations[stations.len() - 1] + from.distance(to)));
        stations.iter().map(|distance| distance / stations[points.len()]).collect::<Vec<f64>>()
    });
    let place = |stations: &Vec<f64>, station: f64| {
        let side = stations.partition_point(|&start| start <= station) - 1;
        let place = side as f64 + (station - stations[side]) / (stations[side + 1] - stations[side]);
        if (place - place.round()).abs() < SAME_PLACE { place.round() } else { place }
    };
    let mut all: Vec<f64> = stations.concat().into_iter().filter(|&station| station < 1.0).collect();
    all.sort_by(f64::total_cmp);
    let mut rungs: Vec<Rung> =
        all.into_iter().map(|station| stations.each_ref().map(|own| place(own, station))).collect();
    rungs.dedup();
    rungs
}

/// The vertices of one outline: its own points, and wherever a rung of either neighbour ends.
#[derive(Default)]
struct Ring {
    first: u32,
    places: Vec<f64>,
}

impl Ring {
    fn add(mesh: &mut Mesh, points: &[DVec3], mut places: Vec<f64>) -> Ring {
        places.retain(|&place| place < points.len() as f64 - SAME_PLACE);
        places.sort_by(f64::total_cmp);
        places.dedup_by(|later, earlier| *later - *earlier < SAME_PLACE);
        Ring { first: mesh.add_vertices(places.iter().map(|&place| point_at(points, place))), places }
    }

    /// From one place onward to another, which may be past the first point.
    fn between(&self, from: f64, to: f64) -> Vec<u32> {
        let count = self.places.len();
        let [start, end] = [from, to].map(|place| self.places.partition_point(|&own| place - own >= SAME_PLACE));
        let end = if to < from { count } else { end };
        (start..=end).map(|index| self.first + (index % count) as u32).collect()
    }
}

/// Fills the strip between two rungs, whose ends may each have several vertices.
fn stitch(mesh: &mut Mesh, lower: &[u32], upper: &[u32], face: Face) {
    if let (&[a, b], &[d, c]) = (lower, upper) {
        let length = |from: u32, to: u32| mesh.vertices[from as usize].distance(mesh.vertices[to as usize]);
        return mesh.add_quad(if length(b, d) < 0.99 * length(a, c) { [b, c, d, a] } else { [a, b, c, d] }, face);
    }
    let (mut low, mut high) = (0, 0);
    while low + 1 < lower.len() || high + 1 < upper.len() {
        let is_lower_behind = (2 * low + 1) * (upper.len() - 1) < (2 * high + 1) * (lower.len() - 1);
        if low + 1 < lower.len() && (is_lower_behind || high + 1 == upper.len()) {
            mesh.add_triangle([lower[low], lower[low + 1], upper[high]], face);
            low += 1;
        } else {
            mesh.add_triangle([lower[low], upper[high + 1], upper[high]], face);
            high += 1;
        }
    }
}
