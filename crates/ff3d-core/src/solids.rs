//! Placing the five primitives, and giving every solid its handle.

use ff3d_scene::{Body, Frame, Look, Primitive, PrimitiveKind, USUAL_SIDES};
use ff3d_solids::{Mesh, Region, Solid};
use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_point, check_size};
use crate::run::Run;
use crate::solid_table::{Entry, Piece};

impl Run {
    pub fn sphere(&mut self, pose: &Pose, radius: f64) -> Result<i64, Fault> {
        self.place(pose, PrimitiveKind::Sphere, [2.0 * check_size("the radius", radius)?; 3])
    }

    pub fn cube(&mut self, pose: &Pose, side: f64) -> Result<i64, Fault> {
        self.place(pose, PrimitiveKind::Cuboid, [check_size("the side", side)?; 3])
    }

    pub fn cuboid(&mut self, pose: &Pose, length: f64, height: f64, width: f64) -> Result<i64, Fault> {
        let size =
            [check_size("the length", length)?, check_size("the height", height)?, check_size("the width", width)?];
        self.place(pose, PrimitiveKind::Cuboid, size)
    }

    pub fn cylinder(&mut self, pose: &Pose, height: f64, radius: f64) -> Result<i64, Fault> {
        self.place(pose, PrimitiveKind::Cylinder, standing_round(height, radius)?)
    }

    pub fn cone(&mut self, pose: &Pose, height: f64, radius: f64) -> Result<i64, Fault> {
        self.place(pose, PrimitiveKind::Cone, standing_round(height, radius)?)
    }

    /// `size` gives the full extents along the heading, up and to the right.
    fn place(&mut self, pose: &Pose, kind: PrimitiveKind, size: [f64; 3]) -> Result<i64, Fault> {
        let (frame, group) = (pose.frame(), self.groups.current);
        let primitive = Primitive { kind, frame, size: size.into(), look: pose.look, group, order: 0 };
        if u32::from(pose.sides) == USUAL_SIDES || kind == PrimitiveKind::Cuboid {
            return self.add_primitive(primitive, None);
        }
        let solid = self.originals.copy(&primitive, pose.sides.into());
        self.add_piece(self.new_piece(solid, frame.position, pose.look, frame))
    }

    pub(crate) fn add_primitive(&mut self, primitive: Primitive, maker: Option<Box<Frame>>) -> Result<i64, Fault> {
        let primitive = Primitive { order: self.canvas.steps(), group: self.groups.current, ..primitive };
        self.add_entry(Entry::Primitive(primitive, maker))
    }

    /// In the pen's look, with the middle of its box for a centre.
    pub(crate) fn add_solid(&mut self, pose: &Pose, solid: Solid) -> Result<i64, Fault> {
        let centre = solid.bounds(&self.host.workshop())?.middle();
        self.add_piece(self.new_piece(solid, centre, pose.look, pose.frame()))
    }

    /// For the current group.
    pub(crate) fn new_piece(&self, solid: Solid, centre: DVec3, look: Look, maker: Frame) -> Piece {
        Piece { body: Body { solid, centre, group: self.groups.current, order: 0, is_stamp: false }, look, maker }
    }

    pub(crate) fn add_piece(&mut self, mut piece: Piece) -> Result<i64, Fault> {
        self.check_reach(&piece.body.solid)?;
        self.settle_memory()?;
        piece.body.order = self.canvas.steps();
        self.add_entry(Entry::Piece(Box::new(piece)))
    }

    /// Gives a solid its turn in the drawing, and returns its handle.
    fn add_entry(&mut self, entry: Entry) -> Result<i64, Fault> {
        self.canvas.add_solid()?;
        let shape = self.solids.add(entry, &*self.host)?;
        if self.workbench.is_open() {
            self.workbench.handles.push(shape);
            self.settle_memory()?;
        }
        Ok(shape)
    }

    /// Its envelope may be far too large, but costs nothing.
    pub(crate) fn check_reach(&self, solid: &Solid) -> Result<(), Fault> {
        let check = |bounds: ff3d_solids::Bounds| {
            let corners = [bounds.low, bounds.high].into_iter().filter(|_| !bounds.is_empty());
            { corners }.try_for_each(|corner| check_point("a corner of the solid", corner).map(drop))
        };
        check(solid.envelope()).or_else(|_| check(solid.bounds(&self.host.workshop())?))
    }

    /// A copy of any solid, as a piece.
    pub(crate) fn read_piece(&mut self, shape: i64) -> Result<Piece, Fault> {
        let entry = self.solids.find(shape, &*self.host)?;
        match entry {
            Entry::Primitive(primitive, maker) => {
                let (Primitive { frame, look, group, order, .. }, solid) =
                    (*primitive, self.originals.copy(primitive, USUAL_SIDES));
                let body = Body { solid, centre: frame.position, group, order, is_stamp: false };
                Ok(Piece { body, look, maker: maker.as_deref().copied().unwrap_or(frame) })
            }
            Entry::Slab(slab) => {
                let mut solid = Solid::from(Mesh::default());
                if let Some(surface) = slab.surface {
                    let region = Region::of_scribbles(std::slice::from_ref(&slab.outline));
                    solid = region.extrude(slab.maker.up, slab.thickness, slab.look.bits());
                    self.canvas.withdraw(surface)?;
                } else {
                    self.canvas.lend_turn();
                }
                let (centre, group, order) = (solid.envelope().middle(), slab.group, slab.order);
                let piece = Piece {
                    body: Body { solid, centre, group, order, is_stamp: false },
                    look: slab.look,
                    maker: slab.maker,
                };
                *entry = Entry::Piece(Box::new(piece.clone()));
                Ok(piece)
            }
            Entry::Piece(piece) => Ok(Piece::clone(piece)),
            Entry::UsedUp(by) => Err(by.fault(&*self.host)),
        }
    }
}

fn standing_round(height: f64, radius: f64) -> Result<[f64; 3], Fault> {
    let (height, diameter) = (check_size("the height", height)?, 2.0 * check_size("the radius", radius)?);
    Ok([diameter, height, diameter])
}
