//! Fills, triangles and text.

use ff3d_scene::{Triangle, fill_triangles, text_triangles};
use glam::DVec3;

use crate::abi::{Site, Text, pose, read_text};
use crate::canvas::{Canvas, draw};
use crate::faults::{Fault, check_point, check_size};

/// These stop an endless loop from filling the memory before anything counts against `--max-segments`.
const MOST_CORNERS: usize = 5_000_000;
const LONGEST_LABEL: usize = 100_000;

pub fn add_corner(outline: &mut Vec<DVec3>, corner: DVec3) -> Result<(), Fault> {
    if outline.len() > MOST_CORNERS {
        return Err("this fill has more than 5,000,000 corners; is an `endFill` missing?".into());
    }
    if outline.last() != Some(&corner) {
        outline.push(corner);
    }
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_begin_fill(site: Site) {
    draw(site, |canvas| match canvas.outline.replace(vec![pose().position.into()]) {
        Some(_) => Err("`beginFill` was called again before `endFill`".into()),
        None => Ok(()),
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_end_fill(site: Site) {
    draw(site, |canvas| fill(canvas, None));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_extrude_fill(thickness: f64, site: Site) {
    draw(site, |canvas| fill(canvas, Some(check_size("the thickness", thickness)?).filter(|&height| height > 0.0)));
}

fn fill(canvas: &mut Canvas, thickness: Option<f64>) -> Result<(), Fault> {
    let outline = canvas.outline.take().ok_or("`endFill` has no `beginFill` before it")?;
    add_surface(canvas, &fill_triangles(&outline, pose().up.into(), thickness))
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_triangle(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64, cx: f64, cy: f64, cz: f64, site: Site) {
    draw(site, |canvas| add_surface(canvas, &[[DVec3::new(ax, ay, az), DVec3::new(bx, by, bz), DVec3::new(cx, cy, cz)]]));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_label(text: *const Text, height: f64, site: Site) {
    // SAFETY: the program lends a live string.
    let text = unsafe { read_text(text) };
    draw(site, |canvas| {
        if text.chars().count() > LONGEST_LABEL {
            return Err("a label cannot have more than 100,000 characters".into());
        }
        canvas.note_lettering(&text);
        add_surface(canvas, &text_triangles(&text, check_size("the height", height)?, pose().frame()))
    });
}

fn add_surface(canvas: &mut Canvas, triangles: &[Triangle]) -> Result<(), Fault> {
    for &corner in triangles.as_flattened() {
        check_point("a corner", corner)?;
    }
    canvas.add_triangles(triangles, pose().look)
}
