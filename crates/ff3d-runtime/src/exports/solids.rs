//! The five solids, and the handles through which a program changes them.

use glam::DVec3;

use crate::abi::Site;
use crate::exports::current::command;

#[unsafe(no_mangle)]
extern "C" fn ff3d_sphere(radius: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.sphere(&firefly.pose, radius))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cube(side: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.cube(&firefly.pose, side))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cuboid(length: f64, height: f64, width: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.cuboid(&firefly.pose, length, height, width))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cylinder(height: f64, radius: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.cylinder(&firefly.pose, height, radius))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cone(height: f64, radius: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.cone(&firefly.pose, height, radius))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_translate(shape: i64, x: f64, y: f64, z: f64, site: Site) {
    command(site, |run, _| run.translate(shape, DVec3::new(x, y, z)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_scale(shape: i64, factor: f64, site: Site) {
    command(site, |run, _| run.scale(shape, factor));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_set_color(shape: i64, red: i64, green: i64, blue: i64, site: Site) {
    command(site, |run, _| run.set_color(shape, [red, green, blue]));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_duplicate(shape: i64, site: Site) -> i64 {
    command(site, |run, _| run.duplicate(shape))
}
