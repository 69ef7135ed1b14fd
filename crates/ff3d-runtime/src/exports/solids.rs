//! The five primitives, and what a program does to solids through their handles.

use std::mem::MaybeUninit;

use ff3d_core::Combination;
use glam::DVec3;

use crate::abi::{Items, Site};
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

#[unsafe(no_mangle)]
extern "C" fn ff3d_stretch(shape: i64, x: f64, y: f64, z: f64, site: Site) {
    command(site, |run, _| run.stretch(shape, DVec3::new(x, y, z)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_turn_solid(shape: i64, x: f64, y: f64, z: f64, degrees: f64, site: Site) {
    command(site, |run, _| run.turn(shape, DVec3::new(x, y, z), degrees));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_mirror(shape: i64, x: f64, y: f64, z: f64, site: Site) {
    command(site, |run, firefly| run.mirror(&firefly.pose, shape, DVec3::new(x, y, z)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_erase(shape: i64, site: Site) {
    command(site, |run, _| run.erase(shape, site.0));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_stamp(shape: i64, site: Site) -> i64 {
    command(site, |run, firefly| run.stamp(&firefly.pose, shape))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_volume(shape: i64, site: Site) -> f64 {
    command(site, |run, _| run.volume(shape))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_low_corner(result: &mut MaybeUninit<DVec3>, shape: i64, site: Site) {
    result.write(command(site, |run, _| run.corners(shape))[0]);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_high_corner(result: &mut MaybeUninit<DVec3>, shape: i64, site: Site) {
    result.write(command(site, |run, _| run.corners(shape))[1]);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_begin_shape(site: Site) {
    command(site, |run, firefly| run.begin_shape(&firefly.pose));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_end_shape(site: Site) -> i64 {
    command(site, |run, firefly| run.end_shape(&firefly.pose, site.0))
}

fn combine(combination: Combination, shapes: &[i64], site: Site) -> i64 {
    command(site, |run, firefly| run.combine(&firefly.pose, combination, shapes, site.0))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_union(a: i64, b: i64, site: Site) -> i64 {
    combine(Combination::Union, &[a, b], site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_union_of_all(shapes: Items<i64>, site: Site) -> i64 {
    combine(Combination::Union, shapes.get(), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_difference(a: i64, b: i64, site: Site) -> i64 {
    combine(Combination::Difference, &[a, b], site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_difference_of_all(shapes: Items<i64>, site: Site) -> i64 {
    combine(Combination::Difference, shapes.get(), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_intersection(a: i64, b: i64, site: Site) -> i64 {
    combine(Combination::Intersection, &[a, b], site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_intersection_of_all(shapes: Items<i64>, site: Site) -> i64 {
    combine(Combination::Intersection, shapes.get(), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_hull(a: i64, b: i64, site: Site) -> i64 {
    combine(Combination::Hull, &[a, b], site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_hull_of_all(shapes: Items<i64>, site: Site) -> i64 {
    combine(Combination::Hull, shapes.get(), site)
}
