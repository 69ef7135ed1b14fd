//! What run-time errors say.

use std::ffi::c_char;

use glam::DVec3;

use crate::abi::{Site, Text, read_c_string, read_text};
use crate::ending::fail;

/// The largest coordinate or size that a scene can hold.
pub const LARGEST: f64 = f32::MAX as f64;

/// Why a drawing command cannot go on.
pub struct Fault(pub String);

impl Fault {
    pub fn raise(self, site: Site) -> ! {
        fail(site, &self.0)
    }

    pub fn out_of_memory() -> Fault {
        "the program ran out of memory; is something growing without end?".into()
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Fault {
        Fault(message.to_owned())
    }
}

pub fn check_number(name: &str, value: f64) -> Result<f64, Fault> {
    if value.abs() <= LARGEST { Ok(value) } else { Err(bad_size(name, value)) }
}

pub fn check_size(name: &str, value: f64) -> Result<f64, Fault> {
    if (0.0..=LARGEST).contains(&value) { Ok(value) } else { Err(bad_size(name, value)) }
}

pub fn check_point(name: &str, point: DVec3) -> Result<DVec3, Fault> {
    if point.abs().cmple(DVec3::splat(LARGEST)).all() {
        return Ok(point);
    }
    let problem = if point.is_finite() { "is too far away for a scene to hold" } else { "is not finite" };
    Err(Fault(format!("{name} is ({:?}, {:?}, {:?}), which {problem}", point.x, point.y, point.z)))
}

fn bad_size(name: &str, value: f64) -> Fault {
    let problem = match value {
        _ if !value.is_finite() => "it must be a finite number; was something divided by zero?",
        _ if value.abs() > LARGEST => "a scene cannot hold a number that large",
        _ => "it cannot be negative",
    };
    Fault(format!("{name} is {value:?}, but {problem}"))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail(message: *const c_char, site: Site) -> ! {
    // SAFETY: the message is a C string.
    fail(site, &unsafe { read_c_string(message) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail_with_string(message: *const Text, site: Site) -> ! {
    // SAFETY: the program lends a live string.
    fail(site, &unsafe { read_text(message) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail_with_int(before: *const c_char, value: i64, after: *const c_char, site: Site) -> ! {
    // SAFETY: both are C strings.
    fail(site, &unsafe { format!("{}{value}{}", read_c_string(before), read_c_string(after)) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail_with_float(before: *const c_char, value: f64, after: *const c_char, site: Site) -> ! {
    // SAFETY: both are C strings.
    fail(site, &unsafe { format!("{}{value:?}{}", read_c_string(before), read_c_string(after)) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail_size(name: *const c_char, value: f64, site: Site) -> ! {
    // SAFETY: the name is a C string.
    bad_size(&unsafe { read_c_string(name) }, value).raise(site)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_index(index: i64, length: i64, is_string: bool, site: Site) -> ! {
    let container = if is_string { "string" } else { "array" };
    let allowed = match length {
        0 => "is empty".to_owned(),
        _ => format!("has length {length}, so its indexes run from 0 to {}", length - 1),
    };
    fail(site, &format!("index {index} is out of range: the {container} {allowed}"))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_fail_direction(name: *const Text, site: Site) -> ! {
    // SAFETY: the program lends a live string.
    let name: String = unsafe { read_text(name) }.chars().take(60).collect();
    fail(site, &format!(r#"{name:?} is not a direction; the directions are "left", "right", "up" and "down""#))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_range(low: i64, high: i64, site: Site) -> ! {
    fail(site, &format!("`randomInt` needs the lower number first, but it was given {low} and then {high}"))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_fail_memory(site: Site) -> ! {
    Fault::out_of_memory().raise(site)
}
