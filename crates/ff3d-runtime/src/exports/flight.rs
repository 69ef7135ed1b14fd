//! The moves and turns that the hot path leaves to the runtime.

use glam::DVec3;

use crate::abi::{Site, directions, ff3d_cos, ff3d_sin, turn_firefly, with_firefly};
use crate::exports::current::{command, raise};

#[unsafe(no_mangle)]
extern "C" fn ff3d_forward_carefully(distance: f64, end_width: f32, site: Site) {
    command(site, |run, firefly| run.forward(firefly, distance, end_width));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_move_carefully(x: f64, y: f64, z: f64, site: Site) {
    command(site, |run, firefly| run.move_to(firefly, DVec3::new(x, y, z)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_arc(radius: f64, degrees: f64, site: Site) {
    command(site, |run, firefly| run.arc(firefly, radius, degrees, |angle| (ff3d_sin(angle), ff3d_cos(angle))));
    turn_firefly(if radius < 0.0 { directions::RIGHT } else { directions::LEFT }, degrees, site);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_curve_to(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64, x: f64, y: f64, z: f64, site: Site) {
    let [a, b, end] = [[ax, ay, az], [bx, by, bz], [x, y, z]].map(DVec3::from);
    command(site, |run, firefly| run.curve_to(firefly, a, b, end));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_look_at(x: f64, y: f64, z: f64, site: Site) {
    with_firefly(|firefly| firefly.pose.look_at(DVec3::new(x, y, z))).unwrap_or_else(|fault| raise(site, fault));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_straighten() {
    with_firefly(|firefly| firefly.pose.straighten());
}
