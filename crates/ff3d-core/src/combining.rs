//! The commands that use solids up.

use ff3d_scene::Stroke;
use ff3d_solids::{Mesh, Operation, Solid, Soup, Tubing, evaluate};

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::run::Run;
use crate::solid_table::{Entry, Piece, Use};

#[derive(Clone, Copy, Debug)]
pub enum Combination {
    Union,
    Difference,
    Intersection,
    Hull,
}

impl Run {
    pub fn combine(&mut self, pose: &Pose, combination: Combination, shapes: &[i64], site: u64) -> Result<i64, Fault> {
        let Some(&first) = shapes.first() else { return self.add_solid(pose, Mesh::default().into()) };
        let (function, operation) = match combination {
            Combination::Union => ("union", Operation::Union),
            Combination::Difference => ("difference", Operation::Difference),
            Combination::Intersection => ("intersection", Operation::Intersection),
            Combination::Hull => ("hull", Operation::Hull(self.look_of(first)?.bits())),
        };
        // A wrong handle leaves the others for the partial scene.
        shapes.iter().try_for_each(|&shape| self.solids.find(shape, &*self.host).map(drop))?;
        let by = Use { function, site };
        let mut result = self.use_up(first, by)?;
        let mut operands = vec![result.body.solid];
        for &shape in &shapes[1..] {
            operands.push(self.use_up(shape, by)?.body.solid);
        }
        (result.body.solid, result.body.is_stamp, result.maker) =
            (Solid::combine(operation, operands), false, pose.frame());
        self.add_piece(result)
    }

    pub fn erase(&mut self, shape: i64, site: u64) -> Result<(), Fault> {
        self.use_up(shape, Use { function: "erase", site })?;
        self.settle_memory()
    }

    pub fn begin_shape(&mut self, pose: &Pose) -> Result<(), Fault> {
        self.workbench.open(pose.frame(), self.site);
        self.settle_memory()
    }

    pub fn end_shape(&mut self, pose: &Pose, site: u64) -> Result<i64, Fault> {
        let drawn = self.workbench.innermost().ok_or(Fault::NotBegun(["endShape", "beginShape"]))?;
        if drawn.strokes.iter().any(Stroke::has_automatic_width) {
            return Err(Fault::AutomaticWidthInShape);
        }
        let (workshop, maker) = (self.host.workshop(), drawn.firefly);
        // Apart, so that a printer can be given the one without the other.
        let (seen, unseen) = drawn.strokes.iter().partition::<Vec<&Stroke>, _>(|stroke| stroke.look.opacity() > 0);
        let strands = |strokes: Vec<&Stroke>| strokes.into_iter().map(|stroke| stroke.strand(0.0)).collect();
        let mut parts =
            Vec::from([seen, unseen].map(|strokes| Solid::trail(strands(strokes), Tubing::new(self.tube_sides))));
        if !drawn.triangles.is_empty() {
            let mut soup = Soup::default();
            drawn.triangles.iter().for_each(|&(triangle, look)| soup.add(&[triangle], look.bits()));
            let enclosed = soup.enclose(&workshop)?;
            parts.extend(enclosed.parts());
        }
        let mut look =
            drawn.strokes.first().map(|stroke| stroke.look).or(drawn.triangles.first().map(|&(_, look)| look));
        let handles: Vec<i64> = drawn.handles.iter().copied().filter(|&shape| !self.solids.is_used_up(shape)).collect();
        self.workbench.close();
        for shape in handles {
            let piece = self.use_up(shape, Use { function: "endShape", site })?;
            look.get_or_insert(piece.look);
            parts.push(piece.body.solid);
        }
        // Its centre needs these, and they can be worked on side by side.
        evaluate(parts.iter().filter(|part| part.is_operation()), &workshop)?;
        let solid = Solid::gather(parts);
        let centre = solid.bounds(&workshop)?.middle();
        self.add_piece(self.new_piece(solid, centre, look.unwrap_or(pose.look), maker))
    }

    fn use_up(&mut self, shape: i64, by: Use) -> Result<Piece, Fault> {
        let mut piece = self.read_piece(shape)?;
        if let Some(tracer) = &self.tracer {
            piece.body.solid = piece.body.solid.tagged(tracer.cause_of_step(piece.body.order));
        }
        *self.solids.find(shape, &*self.host)? = Entry::UsedUp(by);
        self.canvas.use_up_solid();
        Ok(piece)
    }
}
