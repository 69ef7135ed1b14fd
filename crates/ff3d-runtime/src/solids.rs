//! The five solids, and the handles through which a program changes them.

use ff3d_scene::{Solid, SolidKind};
use glam::DVec3;

use crate::abi::{Site, pose};
use crate::canvas::draw;
use crate::colors::check_color;
use crate::faults::{Fault, check_point, check_size};
use crate::memory;

/// Solids stay here until the run ends, since any of them may still change. Handles count up from 1.
#[derive(Default)]
pub struct Solids {
    live: Vec<Solid>,
    discarded: usize,
}

impl Solids {
    pub fn add(&mut self, solid: Solid) -> Result<i64, Fault> {
        let is_about_to_grow = self.live.len() == self.live.capacity();
        if is_about_to_grow && 2 * size_of_val(&self.live[..]) as u64 > memory::limit() {
            return Err(Fault::out_of_memory());
        }
        self.live.push(solid);
        Ok((self.discarded + self.live.len()) as i64)
    }

    pub fn clear(&mut self) {
        self.discarded += self.live.len();
        self.live.clear();
    }

    pub fn into_vec(self) -> Vec<Solid> {
        self.live
    }

    fn find(&mut self, shape: i64) -> Result<&mut Solid, Fault> {
        if shape == 0 {
            return Err("this `shape` is unset; give it a solid first, such as `sphere(1.0)`".into());
        }
        let index =
            (shape as usize - 1).checked_sub(self.discarded).ok_or("this `shape` was discarded by `clearScr`")?;
        Ok(&mut self.live[index])
    }
}

/// `size` gives the full extents along the heading, up and to the right.
pub fn place(kind: SolidKind, site: Site, size: impl FnOnce() -> Result<[f64; 3], Fault>) -> i64 {
    draw(site, |canvas| {
        let (pose, size) = (pose(), size()?.into());
        canvas.add_solid(Solid { kind, frame: pose.frame(), size, look: pose.look, group: canvas.group, order: 0 })
    })
}

fn standing_round(height: f64, radius: f64) -> Result<[f64; 3], Fault> {
    let (height, diameter) = (check_size("the height", height)?, 2.0 * check_size("the radius", radius)?);
    Ok([diameter, height, diameter])
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_sphere(radius: f64, site: Site) -> i64 {
    place(SolidKind::Sphere, site, || Ok([2.0 * check_size("the radius", radius)?; 3]))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cube(side: f64, site: Site) -> i64 {
    place(SolidKind::Cuboid, site, || Ok([check_size("the side", side)?; 3]))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cuboid(length: f64, height: f64, width: f64, site: Site) -> i64 {
    place(SolidKind::Cuboid, site, || {
        Ok([check_size("the length", length)?, check_size("the height", height)?, check_size("the width", width)?])
    })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cylinder(height: f64, radius: f64, site: Site) -> i64 {
    place(SolidKind::Cylinder, site, || standing_round(height, radius))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cone(height: f64, radius: f64, site: Site) -> i64 {
    place(SolidKind::Cone, site, || standing_round(height, radius))
}

/// Changes one solid, and ends the run if that fails.
pub fn edit(shape: i64, site: Site, change: impl FnOnce(&mut Solid) -> Result<(), Fault>) {
    draw(site, |canvas| change(canvas.solids.find(shape)?));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_translate(shape: i64, x: f64, y: f64, z: f64, site: Site) {
    edit(shape, site, |solid| {
        solid.frame.position = check_point("the solid's new position", solid.frame.position + DVec3::new(x, y, z))?;
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_scale(shape: i64, factor: f64, site: Site) {
    edit(shape, site, |solid| {
        let size = solid.size * check_size("the factor", factor)?;
        check_size("the solid's new size", size.max_element())?;
        solid.size = size;
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_set_color(shape: i64, red: i64, green: i64, blue: i64, site: Site) {
    edit(shape, site, |solid| check_color([red, green, blue]).map(|rgb| solid.look.rgb = rgb));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_duplicate(shape: i64, site: Site) -> i64 {
    draw(site, |canvas| {
        let copy = *canvas.solids.find(shape)?;
        canvas.add_solid(copy)
    })
}
