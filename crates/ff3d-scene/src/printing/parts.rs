//! Everything in a drawing that is printed, as solids that may overlap.

use std::io;

use ff3d_solids::{Solid, Soup, Strand, Tubing, Workshop};
use glam::DVec3;
use rustc_hash::FxHashSet;

use super::io_error;
use super::surfaces::enclose_or_thicken;
use crate::drawing::Drawing;
use crate::mesh::{MANY_SEGMENTS, sides_for};
use crate::shapes::exact_key;
use crate::tape::Item;
use crate::{GroupId, Look, Originals, Stroke, USUAL_SIDES};

/// A trail is meshed in lengths of this many strands.
const STRANDS_AT_ONCE: usize = 4096;
/// With more triangles in its primitives, a drawing gives them as few sides as a picture does.
const MOST_FINE_TRIANGLES: u64 = 5_000_000;

/// The sides of the outlines that slabs were made from.
#[derive(Default)]
pub struct SlabOutlines(FxHashSet<[u64; 6]>);

impl SlabOutlines {
    pub fn add(&mut self, outline: &[DVec3]) {
        self.0.extend(outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| side_key([from, to])));
    }

    fn covers(&self, stroke: &Stroke) -> bool {
        !self.0.is_empty() && stroke.has_automatic_width() && self.0.contains(&side_key(stroke.ends()))
    }
}

fn side_key(ends: [DVec3; 2]) -> [u64; 6] {
    let [from, to] = ends.map(exact_key);
    // Round numbers end in zeros, which the hash would not mix well.
    bytemuck::cast::<_, [u64; 6]>([from.min(to), from.max(to)]).map(|bits| bits ^ bits >> 32)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Uniting,
    /// They are written as they are, so their size matters.
    Shells,
}

pub struct Parts {
    /// Made from the surfaces that are not closed by themselves. Only these must be held all at once.
    from_surfaces: Vec<(GroupId, Solid)>,
}

impl Parts {
    pub fn of(drawing: &Drawing, workshop: &Workshop) -> io::Result<Parts> {
        Ok(Parts { from_surfaces: enclose_or_thicken(drawing, workshop)? })
    }

    pub fn for_each(
        &self,
        drawing: &Drawing,
        slab_outlines: &SlabOutlines,
        purpose: Purpose,
        workshop: &Workshop,
        mut visit: impl FnMut(GroupId, Solid) -> io::Result<()>,
    ) -> io::Result<()> {
        let (mut trail, automatic_width) = (Trail::new(drawing, purpose), drawing.survey.automatic_width());
        drawing.play(|item, progress| match item {
            Item::Strokes(strokes) => {
                for stroke in strokes.iter().filter(|stroke| stroke.look.opacity() > 0 && !slab_outlines.covers(stroke))
                {
                    if trail.group != progress.group || trail.strands.len() == STRANDS_AT_ONCE {
                        trail.flush(&mut visit)?;
                        trail.group = progress.group;
                    }
                    trail.strands.push(stroke.strand(automatic_width));
                }
                Ok(())
            }
            Item::Surface(triangles, look) if look.opacity() > 0 && Soup::is_closed(triangles) => {
                let mut soup = Soup::default();
                soup.add(triangles, look.bits());
                let sorted = soup.sort(workshop).map_err(io_error)?;
                sorted.solids.into_iter().try_for_each(|solid| visit(progress.group, solid))
            }
            _ => Ok(()),
        })?;
        trail.flush(&mut visit)?;
        self.from_surfaces.iter().try_for_each(|(group, solid)| visit(*group, solid.clone()))?;

        let mut originals = Originals::default();
        let primitives = drawing.primitives.iter().filter(|primitive| primitive.look.opacity() > 0);
        let fine: u64 = primitives.clone().map(|primitive| originals.copy(primitive, USUAL_SIDES).triangles()).sum();
        let sides = if fine <= MOST_FINE_TRIANGLES { USUAL_SIDES } else { sides_for(drawing.primitives.len()) as u32 };
        { primitives }.try_for_each(|primitive| visit(primitive.group, originals.copy(primitive, sides)))?;

        for body in &drawing.bodies {
            for part in body.solid.parts() {
                if part.has_look(|look| Look::from_bits(look).opacity() > 0, workshop).map_err(io_error)? {
                    visit(body.group, part)?;
                }
            }
        }
        Ok(())
    }
}

struct Trail {
    strands: Vec<Strand>,
    group: GroupId,
    sides: u32,
    /// As in a picture, the thinnest tubes of a large drawing have pointed ends.
    thinnest_round: f64,
}

impl Trail {
    fn new(drawing: &Drawing, purpose: Purpose) -> Trail {
        let is_large = purpose == Purpose::Shells && drawing.segments > MANY_SEGMENTS;
        let thinnest_round = if is_large { drawing.survey.bounds().diagonal() / 1000.0 } else { 0.0 };
        Trail { strands: Vec::new(), group: GroupId::default(), sides: drawing.settings.sides, thinnest_round }
    }

    fn flush(&mut self, visit: &mut impl FnMut(GroupId, Solid) -> io::Result<()>) -> io::Result<()> {
        let is_thin = |strand: &Strand| strand.radii.iter().all(|&radius| radius < self.thinnest_round);
        let (thin, thick) = self.strands.drain(..).partition(is_thin);
        let trails = [Solid::trail(thick, Tubing::new(self.sides)), Solid::trail(thin, Tubing::pointed(self.sides))];
        trails.into_iter().filter(|trail| trail.triangles() > 0).try_for_each(|trail| visit(self.group, trail))
    }
}
