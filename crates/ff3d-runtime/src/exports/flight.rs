//! The moves, turns and colours that the hot path leaves to the runtime.

use std::mem::MaybeUninit;

use ff3d_core::{Lanes, hsv};
use glam::DVec3;

use crate::abi::{Site, ff3d_set_pen_width, with_firefly};
use crate::exports::current::{command, raise};

#[unsafe(no_mangle)]
extern "C" fn ff3d_forward_carefully(distance: f64, site: Site) {
    command(site, |run, firefly| run.forward(firefly, distance));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_taper(distance: f64, end_width: f64, site: Site) {
    command(site, |run, firefly| run.taper(firefly, distance, end_width));
    ff3d_set_pen_width(end_width, site);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_move_to(x: f64, y: f64, z: f64, site: Site) {
    command(site, |run, firefly| run.move_to(firefly, DVec3::new(x, y, z)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_look_at(x: f64, y: f64, z: f64, site: Site) {
    with_firefly(|firefly| firefly.pose.look_at(DVec3::new(x, y, z))).unwrap_or_else(|fault| raise(site, fault));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_straighten(straight_axes: &mut MaybeUninit<[Lanes; 3]>) {
    straight_axes.write(with_firefly(|firefly| firefly.pose.straight_axes()));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_hsv(result: &mut MaybeUninit<[i64; 3]>, hue: f64, saturation: f64, value: f64, site: Site) {
    result.write(hsv(hue, saturation, value).unwrap_or_else(|fault| raise(site, fault)));
}
