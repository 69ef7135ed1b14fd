//! How small a drawing's parts are beside their distance from the origin, which decides whether 32-bit floats hold them.

use std::io;

use ff3d_solids::Bounds;
use glam::DVec3;

use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::mesh::MeshOptions;
use crate::tape::Item;

/// Nearer than this, a part that is also a speck in its drawing is the tip of some fractal, and is not missed.
const FAR: f64 = 1000.0;
const SPECK: f64 = 1e-3;
/// Beyond this, a size is only the rounding error of the program's own numbers.
const NOISE: f64 = 1e14;

/// The largest ratio of a part's distance to its size.
#[derive(Clone, Copy)]
pub struct Remoteness(f64);

impl Remoteness {
    /// Of what is meshed with these options.
    pub fn of(drawing: &Drawing, options: &MeshOptions) -> io::Result<Remoteness> {
        let (automatic_width, speck) = (drawing.survey.automatic_width(), SPECK * drawing.survey.bounds().diagonal());
        let mut worst = 0.0;
        let mut include = |point: DVec3, size: f64| {
            let distance = (point - options.origin).abs().max_element();
            if distance > worst * size && distance < NOISE * size && (distance >= FAR || size >= speck) {
                worst = distance / size;
            }
        };
        for solid in drawing.primitives.iter().filter(|solid| !options.is_shared(solid)) {
            let extents = solid.size.to_array().into_iter().filter(|&extent| extent > 0.0);
            include(solid.frame.position, extents.fold(f64::INFINITY, f64::min));
        }
        for body in
            drawing.bodies.iter().filter(|body| !(options.shares_solids || (options.shares_stamps && body.is_stamp)))
        {
            include(body.centre, body.solid.envelope().size().min_element());
        }
        drawing.play(|item, _| {
            match item {
                Item::Strokes(strokes) => {
                    for stroke in strokes {
                        let ([from, to], [first, last]) = (stroke.ends(), stroke.widths(automatic_width));
                        let size = if options.has_tubes { first.max(last) } else { from.distance(to) };
                        include(from, size);
                        include(to, size);
                    }
                }
                Item::Surface(triangles, _) => {
                    let mut bounds = Bounds::default();
                    triangles.as_flattened().iter().for_each(|&corner| bounds.include(corner));
                    include(bounds.low, bounds.diagonal() / (triangles.len() as f64).sqrt());
                }
                Item::Solid | Item::Group(_) => {}
            }
            Ok(())
        })?;
        Ok(Remoteness(worst))
    }

    /// `None` for a drawing so long that reading it once more would show in its time.
    pub fn if_quick(drawing: &Drawing, options: &MeshOptions) -> io::Result<Option<Remoteness>> {
        (drawing.segments <= MOST_AUTOMATIC_TUBES).then(|| Remoteness::of(drawing, options)).transpose()
    }

    /// Some part spans fewer than about 256 steps of a 32-bit float.
    pub fn blurs_detail(self) -> bool {
        self.0 > f64::from(1 << 15)
    }

    /// Some part spans fewer than about 16.
    pub fn loses_detail(self) -> bool {
        self.0 > f64::from(1 << 19)
    }
}
