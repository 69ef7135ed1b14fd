//! Paths.

use crate::abi::{Path, Site};
use crate::exports::current::command;

#[unsafe(no_mangle)]
extern "C" fn ff3d_begin_path(site: Site) {
    command(site, |run, firefly| run.begin_path(&firefly.pose));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_end_path(site: Site) -> Path {
    Path::of(&command(site, |run, _| run.end_path()), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_circle(radius: f64, site: Site) -> Path {
    Path::of(&command(site, |_, firefly| firefly.pose.circle(radius)), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_offset(outline: Path, distance: f64, site: Site) -> Path {
    Path::of(&command(site, |_, firefly| firefly.pose.offset(outline.get(), distance)), site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_trace(path: Path, site: Site) {
    command(site, |run, firefly| run.trace(firefly, path.get()));
}
