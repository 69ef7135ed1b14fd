//! What 3CAD needs beyond Firefly3D's solids.

use std::env;
use std::fs::File;
use std::sync::Once;

use ff3d_options::DISPLAY_REQUEST;
use ff3d_scene::SolidKind;

use crate::abi::Site;
use crate::colors::{check_color, opacity_steps};
use crate::faults::{Fault, check_size};
use crate::solids::{edit, place};

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_cuboid(height: f64, depth: f64, width: f64, site: Site) -> i64 {
    place(SolidKind::Cuboid, site, || {
        let (height, depth) = (check_size("the height", height)?, check_size("the depth", depth)?);
        Ok([check_size("the width", width)?, height, depth])
    })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_channel(share: f64, site: Site) -> i64 {
    if !(0.0..=1.0).contains(&share) {
        Fault(format!("this part of the colour is {share:?}, but a double runs from 0 to 1 (an int from 0 to 255)"))
            .raise(site)
    }
    (255.0 * share).round() as i64
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_paint(shape: i64, red: i64, green: i64, blue: i64, opacity: f64, site: Site) {
    edit(shape, site, |solid| {
        if !(0.0..=1.0).contains(&opacity) {
            return Err(Fault(format!("the opacity is {opacity:?}, but it runs from 0 to 1")));
        }
        solid.look.rgb = check_color([red, green, blue])?;
        solid.look.opacity = opacity_steps(opacity);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_display() {
    static REQUESTED: Once = Once::new();
    // Without the file the viewer stays shut, and the scene is written all the same.
    REQUESTED.call_once(|| _ = env::var_os(DISPLAY_REQUEST).map(File::create_new));
}
