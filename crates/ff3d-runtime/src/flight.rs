//! The moves and turns that the C hot path leaves to the runtime.

use std::mem::MaybeUninit;

use ff3d_scene::Stroke;
use glam::DVec3;

use crate::abi::{Lanes, Site, ff3d_set_pen_width, pose, with_firefly};
use crate::canvas::{Canvas, draw};
use crate::faults::{Fault, LARGEST, check_number, check_point, check_size};
use crate::surfaces::add_corner;

#[unsafe(no_mangle)]
extern "C" fn ff3d_forward_carefully(distance: f64, site: Site) {
    draw(site, |canvas| fly_ahead(canvas, distance, pose().end_width));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_taper(distance: f64, end_width: f64, site: Site) {
    draw(site, |canvas| fly_ahead(canvas, distance, check_size("the end width", end_width)? as f32));
    ff3d_set_pen_width(end_width, site);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_move_to(x: f64, y: f64, z: f64, site: Site) {
    let (target, pose) = (DVec3::new(x, y, z), pose());
    if target != pose.position.into() {
        draw(site, |canvas| fly(canvas, target, pose.end_width));
    }
}

fn fly_ahead(canvas: &mut Canvas, distance: f64, end_width: f32) -> Result<(), Fault> {
    if check_number("the distance", distance)? == 0.0 {
        return Ok(());
    }
    let frame = pose().frame();
    fly(canvas, frame.position + frame.heading * distance, end_width)
}

fn fly(canvas: &mut Canvas, to: DVec3, end_width: f32) -> Result<(), Fault> {
    let (pose, to) = (pose(), check_point("the firefly's new position", to)?);
    let from = DVec3::from(pose.position);
    canvas.has_flown_far |= to.abs().max_element() > LARGEST / 2.0;
    if let Some(outline) = &mut canvas.outline {
        add_corner(outline, from)?;
        add_corner(outline, to)?;
    }
    if pose.pen_is_down {
        let (start_width, look) = (pose.start_width, pose.look);
        canvas.add_stroke(Stroke { from: from.into(), to: to.into(), start_width, end_width, look })?;
    }
    with_firefly(|firefly| {
        firefly.pose.position = to.into();
        firefly.moved_with_pen_up |= !pose.pen_is_down;
    });
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_look_at(x: f64, y: f64, z: f64, site: Site) {
    let target = check_point("the point to look at", DVec3::new(x, y, z)).unwrap_or_else(|fault| fault.raise(site));
    let frame = pose().frame();
    let offset = target - frame.position;
    if offset == DVec3::ZERO {
        return;
    }
    let heading = unit(offset / offset.abs().max_element());
    // The shortest turn takes `up` where a mirror between the two headings does. An about-turn keeps it.
    let mirror = frame.heading + heading;
    let is_about_turn = mirror.length_squared() < 1e-18;
    let shift = if is_about_turn { 0.0 } else { 2.0 * mirror.dot(frame.up) / mirror.length_squared() };
    let turned = axes(heading, frame.up - mirror * shift);
    with_firefly(|firefly| [firefly.pose.heading, firefly.pose.left, firefly.pose.up] = turned);
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_straighten(straight_axes: &mut MaybeUninit<[Lanes; 3]>) {
    let frame = pose().frame();
    straight_axes.write(axes(unit(frame.heading), frame.up));
}

fn axes(heading: DVec3, roughly_up: DVec3) -> [Lanes; 3] {
    let up = unit(roughly_up - heading * heading.dot(roughly_up));
    [heading, up.cross(heading), up].map(Lanes::from)
}

/// Divides, where `normalize` multiplies by a reciprocal, so that an axis stays exact.
fn unit(vector: DVec3) -> DVec3 {
    vector / vector.length()
}
