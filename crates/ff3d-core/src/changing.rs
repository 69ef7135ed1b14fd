//! Moving, painting, copying and measuring solids through their handles.

use ff3d_scene::{Body, Frame, Look, Primitive};
use ff3d_solids::{Bounds, Repaint, rotation};
use glam::{DAffine3, DMat3, DVec3};

use crate::colors::check_color;
use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_above_zero, check_direction, check_number, check_point, check_size};
use crate::run::Run;
use crate::solid_table::{Entry, Piece};

impl Run {
    pub fn translate(&mut self, shape: i64, offset: DVec3) -> Result<(), Fault> {
        let moved = |centre| check_point("the solid's new position", centre + offset);
        if let Entry::Primitive(primitive, maker) = self.solids.find(shape, &*self.host)? {
            maker.get_or_insert_with(|| Box::new(primitive.frame));
            primitive.frame.position = moved(primitive.frame.position)?;
            return Ok(());
        }
        self.transform(shape, |centre| moved(centre).map(|_| DAffine3::from_translation(offset)))
    }

    pub fn scale(&mut self, shape: i64, factor: f64) -> Result<(), Fault> {
        if let Entry::Primitive(primitive, _) = self.solids.find(shape, &*self.host)? {
            let size = primitive.size * check_size("the factor", factor)?;
            check_size("the solid's new size", size.max_element())?;
            primitive.size = size;
            return Ok(());
        }
        let linear = DMat3::from_diagonal(DVec3::splat(check_size("the factor", factor)?));
        self.transform(shape, |centre| Ok(about(centre, linear)))
    }

    pub fn stretch(&mut self, shape: i64, factors: DVec3) -> Result<(), Fault> {
        factors.to_array().into_iter().try_for_each(|factor| check_above_zero("a factor", factor).map(drop))?;
        self.transform(shape, |centre| Ok(about(centre, DMat3::from_diagonal(factors))))
    }

    pub fn turn(&mut self, shape: i64, axis: DVec3, degrees: f64) -> Result<(), Fault> {
        let turn = rotation(check_direction("the axis", axis)?, check_number("the angle", degrees)?);
        if let Entry::Primitive(Primitive { frame, .. }, maker) = self.solids.find(shape, &*self.host)? {
            maker.get_or_insert_with(|| Box::new(*frame));
            (frame.heading, frame.up) = (turn * frame.heading, turn * frame.up);
            return Ok(());
        }
        self.transform(shape, |centre| Ok(about(centre, turn)))
    }

    pub fn mirror(&mut self, pose: &Pose, shape: i64, normal: DVec3) -> Result<(), Fault> {
        let normal = check_direction("the normal", normal)?;
        let [x, y, z] = DVec3::AXES.map(|axis| axis.reflect(normal));
        self.transform(shape, |_| Ok(about(pose.position.into(), DMat3::from_cols(x, y, z))))
    }

    pub fn set_color(&mut self, shape: i64, color: [i64; 3]) -> Result<(), Fault> {
        let mut look = self.look_of(shape)?;
        look.rgb = check_color(color)?;
        self.repaint(shape, look, Look::recoloring(look.rgb))
    }

    /// Of its first part.
    pub fn look_of(&mut self, shape: i64) -> Result<Look, Fault> {
        match self.solids.find(shape, &*self.host)? {
            Entry::Primitive(primitive, _) => Ok(primitive.look),
            _ => self.read_piece(shape).map(|piece| piece.look),
        }
    }

    pub fn set_look(&mut self, shape: i64, look: Look) -> Result<(), Fault> {
        self.repaint(shape, look, Repaint::all(look.bits()))
    }

    pub fn duplicate(&mut self, shape: i64) -> Result<i64, Fault> {
        if let Entry::Primitive(primitive, maker) = self.solids.find(shape, &*self.host)? {
            let (primitive, maker) = (*primitive, maker.clone());
            return self.add_primitive(primitive, maker);
        }
        let mut copy = self.read_piece(shape)?;
        copy.body.group = self.groups.current;
        self.add_piece(copy)
    }

    pub fn stamp(&mut self, pose: &Pose, shape: i64) -> Result<i64, Fault> {
        let (Piece { body, look, maker }, here) = (self.read_piece(shape)?, pose.frame());
        let motion = here.placement() * from_world(maker);
        let mut copy =
            self.new_piece(body.solid.transformed(&motion), motion.transform_point3(body.centre), look, here);
        copy.body.is_stamp = true;
        self.add_piece(copy)
    }

    pub fn volume(&mut self, shape: i64) -> Result<f64, Fault> {
        let volume = self.read_piece(shape)?.body.solid.volume(&self.host.workshop())?;
        self.settle_memory().map(|()| volume)
    }

    /// The lowest and the highest. Both are the centre of a solid that is empty.
    pub fn corners(&mut self, shape: i64) -> Result<[DVec3; 2], Fault> {
        let Body { solid, centre, .. } = self.read_piece(shape)?.body;
        let bounds @ Bounds { low, high } = solid.bounds(&self.host.workshop())?;
        self.settle_memory()
            .map(|()| if bounds.is_empty() { [centre; 2] } else { [low, high] }.map(|corner| corner + 0.0))
    }

    /// `transform_for` takes its centre.
    fn transform(
        &mut self,
        shape: i64,
        transform_for: impl FnOnce(DVec3) -> Result<DAffine3, Fault>,
    ) -> Result<(), Fault> {
        let mut piece = self.read_piece(shape)?;
        let transform = transform_for(piece.body.centre)?;
        piece.body.solid = piece.body.solid.transformed(&transform);
        piece.body.centre = transform.transform_point3(piece.body.centre);
        self.check_reach(&piece.body.solid)?;
        self.replace(shape, piece)
    }

    /// `look` is what `repaint` makes of its first part.
    fn repaint(&mut self, shape: i64, look: Look, repaint: Repaint) -> Result<(), Fault> {
        if let Entry::Primitive(primitive, _) = self.solids.find(shape, &*self.host)? {
            primitive.look = look;
            return Ok(());
        }
        let mut piece = self.read_piece(shape)?;
        (piece.body.solid, piece.look) = (piece.body.solid.repainted(repaint), look);
        self.replace(shape, piece)
    }

    fn replace(&mut self, shape: i64, piece: Piece) -> Result<(), Fault> {
        self.solids.find(shape, &*self.host).map(|entry| *entry = Entry::Piece(Box::new(piece)))
    }
}

/// Leaves `centre` where it is.
fn about(centre: DVec3, linear: DMat3) -> DAffine3 {
    DAffine3::from_mat3_translation(linear, centre - linear * centre)
}

fn from_world(frame: Frame) -> DAffine3 {
    DAffine3::from_mat3(frame.placement().matrix3.transpose()) * DAffine3::from_translation(-frame.position)
}
