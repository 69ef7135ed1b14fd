//! Solids from sizes, outlines, text and fields.

use ff3d_core::LONGEST_LABEL;
use ff3d_solids::Cores;
use glam::DVec3;

use crate::abi::{Items, LoadedMesh, Path, Site, Text};
use crate::exports::current::command;
use crate::host::cores;

fn copied(outlines: &Items<Path>) -> Vec<Vec<DVec3>> {
    outlines.get().iter().map(|outline| outline.get().to_vec()).collect()
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_extrude(outline: Path, thickness: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.extrude(&firefly.pose, &[outline.get().to_vec()], thickness))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_extrude_all(outlines: Items<Path>, thickness: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.extrude(&firefly.pose, &copied(&outlines), thickness))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_rounded_cuboid(length: f64, height: f64, width: f64, rounding: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.rounded_cuboid(&firefly.pose, [length, height, width], rounding))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_frustum(height: f64, bottom_radius: f64, top_radius: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.frustum(&firefly.pose, height, [bottom_radius, top_radius]))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_revolve(outline: Path, degrees: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.revolve(&firefly.pose, outline.get(), degrees))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_sweep(outline: Path, path: Path, site: Site) -> i64 {
    command(site, |run, firefly| run.sweep(&firefly.pose, outline.get(), path.get()))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_loft(outlines: Items<Path>, site: Site) -> i64 {
    command(site, |run, firefly| run.loft(&firefly.pose, &copied(&outlines)))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_solid_label(text: Text, height: f64, thickness: f64, site: Site) -> i64 {
    command(site, |run, firefly| run.solid_label(&firefly.pose, &text.start(LONGEST_LABEL + 1), height, thickness))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_load_shape(mesh: LoadedMesh, site: Site) -> i64 {
    let (vertices, triangles) = mesh.vertices_and_triangles();
    command(site, |run, firefly| run.load_shape(&firefly.pose, vertices, triangles))
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_isosurface(
    field: extern "C" fn(f64, f64, f64) -> f64,
    low_x: f64, low_y: f64, low_z: f64,
    high_x: f64, high_y: f64, high_z: f64,
    cell: f64, may_use_threads: bool, site: Site,
) -> i64 {
    let corners = [DVec3::new(low_x, low_y, low_z), DVec3::new(high_x, high_y, high_z)];
    let sampling = command(site, |run, firefly| run.plan_isosurface(&firefly.pose, corners, cell));
    let sample = move |cores| sampling.mesh(|point| field(point.x, point.y, point.z), cores);
    // After a fault on any thread this one starts again alone, and so meets the same fault on any number of cores.
    let mesh = may_use_threads.then(|| cores::try_on_all(move || sample(Cores::All))).flatten();
    let mesh = mesh.unwrap_or_else(|| sample(Cores::One));
    command(site, |run, firefly| run.add_isosurface(&firefly.pose, mesh?))
}
