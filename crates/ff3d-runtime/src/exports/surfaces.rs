//! Fills, triangles, text, and the scene as a whole.

use ff3d_core::{LONGEST_LABEL, text_width};
use glam::DVec3;

use crate::abi::{Site, Text};
use crate::exports::current::{command, raise};

#[unsafe(no_mangle)]
extern "C" fn ff3d_begin_fill(site: Site) {
    command(site, |run, firefly| run.begin_fill(&firefly.pose));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_end_fill(site: Site) {
    command(site, |run, firefly| run.end_fill(&firefly.pose));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_extrude_fill(thickness: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.extrude_fill(&firefly.pose, thickness))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_next_loop(site: Site) {
    command(site, |run, _| run.next_loop());
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_triangle(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64, cx: f64, cy: f64, cz: f64, site: Site) {
    let triangle = [DVec3::new(ax, ay, az), DVec3::new(bx, by, bz), DVec3::new(cx, cy, cz)];
    command(site, |run, firefly| run.add_surface(&[triangle], firefly.pose.look));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_label(text: Text, height: f64, site: Site) {
    command(site, |run, firefly| run.label(&firefly.pose, &text.start(LONGEST_LABEL + 1), height));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_text_width(text: Text, height: f64, site: Site) -> f64 {
    text_width(&text.start(LONGEST_LABEL + 1), height).unwrap_or_else(|fault| raise(site, fault))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_group(name: Text) {
    command(Site::NOWHERE, |run, _| run.select_group(&name.start(usize::MAX)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_clear() {
    command(Site::NOWHERE, |run, _| run.clear());
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_camera(field_of_view: f64, site: Site) {
    command(site, |run, firefly| run.place_camera(&firefly.pose, field_of_view));
}
