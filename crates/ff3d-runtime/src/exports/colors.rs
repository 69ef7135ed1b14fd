use std::mem::MaybeUninit;

use ff3d_core::{hsv, named_color};

use crate::abi::{Site, Text};
use crate::exports::current::raise;

/// In characters. No colour is nearly so long, so cutting a text cannot make it one.
const LONGEST_NAME: usize = 60;

#[unsafe(no_mangle)]
extern "C" fn ff3d_hsv(result: &mut MaybeUninit<[i64; 3]>, hue: f64, saturation: f64, value: f64, site: Site) {
    result.write(hsv(hue, saturation, value).unwrap_or_else(|fault| raise(site, fault)));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_color(result: &mut MaybeUninit<[i64; 3]>, name: Text, site: Site) {
    result.write(named_color(&name.start(LONGEST_NAME)).unwrap_or_else(|fault| raise(site, fault)));
}
