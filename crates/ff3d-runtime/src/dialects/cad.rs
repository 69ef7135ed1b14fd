//! What 3CAD needs beyond Firefly3D's solids.

use std::error::Error;
use std::fmt;

use ff3d_core::{Fault, check_color, check_size, opacity_steps};

use crate::abi::Site;
use crate::exports::current::{command, raise};
use crate::host::process::request_display;

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_cuboid(height: f64, depth: f64, width: f64, site: Site) -> i64 {
    command(site, |run, firefly| {
        let (height, depth) = (check_size("the height", height)?, check_size("the depth", depth)?);
        run.cuboid(&firefly.pose, check_size("the width", width)?, height, depth)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_channel(share: f64, site: Site) -> i64 {
    if !(0.0..=1.0).contains(&share) {
        raise(site, Fault::Dialect(Box::new(CadFault::BadChannel(share))));
    }
    (255.0 * share).round() as i64
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_paint(shape: i64, red: i64, green: i64, blue: i64, opacity: f64, site: Site) {
    command(site, |run, _| {
        let mut look = run.look_of(shape)?;
        if !(0.0..=1.0).contains(&opacity) {
            return Err(Fault::Dialect(Box::new(CadFault::BadOpacity(opacity))));
        }
        look.rgb = check_color([red, green, blue])?;
        run.set_look(shape, look.with_opacity(opacity_steps(opacity)))
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_cad_display() {
    request_display();
}

#[derive(Debug)]
enum CadFault {
    BadChannel(f64),
    BadOpacity(f64),
}

impl Error for CadFault {}

impl fmt::Display for CadFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            CadFault::BadChannel(share) => {
                write!(
                    out,
                    "this part of the colour is {share:?}, but a double runs from 0 to 1 (an int from 0 to 255)"
                )
            }
            CadFault::BadOpacity(opacity) => write!(out, "the opacity is {opacity:?}, but it runs from 0 to 1"),
        }
    }
}
