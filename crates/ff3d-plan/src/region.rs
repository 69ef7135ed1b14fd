//! Polygons with holes on a fine grid of whole numbers, where joining and cutting them is exact.

use glam::DVec2;
use i_triangle::i_overlay::core::fill_rule::FillRule;
use i_triangle::i_overlay::core::overlay::Overlay;
use i_triangle::i_overlay::core::overlay_rule::OverlayRule;
use i_triangle::i_overlay::i_float::int::point::IntPoint;
use i_triangle::int::unchecked::IntUncheckedTriangulatable;

use crate::Area;

/// Few enough that neighbouring grid points stay apart as 32-bit floats.
const GRID_BITS: f64 = 21.0;
const MERGED_AT_ONCE: usize = 24;

type Contour = Vec<IntPoint<i32>>;

#[derive(Clone, Copy)]
pub struct Grid {
    origin: DVec2,
    /// A power of two, so that whole coordinates stay whole.
    cells_per_unit: f64,
}

/// Outlines have a positive signed area and holes a negative one. Outlines may overlap.
#[derive(Clone, Default)]
pub struct Region(Vec<Contour>);

/// One connected piece of a region: its outline, then its holes.
pub struct Island {
    pub contours: Vec<Vec<DVec2>>,
    pub triangles: Vec<[DVec2; 3]>,
}

impl Grid {
    pub fn covering(area: Area) -> Grid {
        let size = area.size().max_element();
        Grid { origin: area.low.floor(), cells_per_unit: (GRID_BITS - size.log2().ceil()).exp2() }
    }

    pub fn region(self, outline: &[DVec2]) -> Region {
        let snap = |&point: &DVec2| ((point - self.origin) * self.cells_per_unit).round().as_ivec2();
        Region(vec![outline.iter().map(snap).map(|point| IntPoint::new(point.x, point.y)).collect()])
    }

    pub fn contours(self, region: &Region) -> Vec<Vec<DVec2>> {
        region.0.iter().map(|contour| self.points(contour)).collect()
    }

    /// Merges the outlines that touch, and fills them.
    pub fn islands(self, region: &Region) -> Vec<Island> {
        let island = |shape: Vec<Contour>| {
            let mesh = shape.uncheck_triangulate();
            let (points, order) = (self.points(mesh.points()), mesh.triangle_indices::<usize>());
            Island {
                contours: self.contours(&Region(shape)),
                triangles: order.chunks(3).map(|at| [points[at[0]], points[at[1]], points[at[2]]]).collect(),
            }
        };
        region.overlay(OverlayRule::Subject, &Region::default()).into_iter().map(island).collect()
    }

    fn points(self, points: &[IntPoint<i32>]) -> Vec<DVec2> {
        let place = |point: &IntPoint<i32>| DVec2::new(point.x.into(), point.y.into());
        points.iter().map(|point| self.origin + place(point) / self.cells_per_unit).collect()
    }
}

impl Region {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Merges a few at a time, so that walls which cross many others lose their hidden edges early.
    pub fn union(regions: &[&Region]) -> Region {
        if regions.len() <= MERGED_AT_ONCE {
            return regions.iter().copied().collect();
        }
        let merge = |group| Region(Region::union(group).overlay(OverlayRule::Subject, &Region::default()).concat());
        Region(regions.chunks(regions.len().div_ceil(MERGED_AT_ONCE)).flat_map(|group| merge(group).0).collect())
    }

    pub fn without(self, other: &Region) -> Region {
        if self.is_empty() || other.is_empty() {
            return self;
        }
        Region(self.overlay(OverlayRule::Difference, other).concat())
    }

    pub fn within(&self, other: &Region) -> Region {
        if self.is_empty() || other.is_empty() {
            return Region::default();
        }
        Region(self.overlay(OverlayRule::Intersect, other).concat())
    }

    fn overlay(&self, rule: OverlayRule, other: &Region) -> Vec<Vec<Contour>> {
        Overlay::from_subj_and_clip(&self.0, &other.0).overlay(rule, FillRule::NonZero)
    }
}

impl<'a> FromIterator<&'a Region> for Region {
    fn from_iter<Regions: IntoIterator<Item = &'a Region>>(regions: Regions) -> Region {
        Region(regions.into_iter().flat_map(|region| region.0.iter().cloned()).collect())
    }
}
