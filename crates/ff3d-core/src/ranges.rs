//! Which numbers a scene can hold.

use glam::DVec3;

use crate::fault::Fault;

/// The largest coordinate or size.
pub const LARGEST: f64 = f32::MAX as f64;

pub fn check_number(name: &'static str, value: f64) -> Result<f64, Fault> {
    if value.abs() <= LARGEST { Ok(value) } else { Err(Fault::BadSize { name, value }) }
}

pub fn check_size(name: &'static str, value: f64) -> Result<f64, Fault> {
    if (0.0..=LARGEST).contains(&value) { Ok(value) } else { Err(Fault::BadSize { name, value }) }
}

pub fn check_share(name: &'static str, value: f64) -> Result<f64, Fault> {
    if (0.0..=1.0).contains(&value) { Ok(value) } else { Err(Fault::BadShare { name, value }) }
}

pub fn check_point(name: &'static str, point: DVec3) -> Result<DVec3, Fault> {
    if point.abs().cmple(DVec3::splat(LARGEST)).all() { Ok(point) } else { Err(Fault::BadPoint { name, point }) }
}

pub fn check_points<'a>(name: &'static str, points: &'a [DVec3]) -> Result<&'a [DVec3], Fault> {
    points.iter().try_for_each(|&point| check_point(name, point).map(drop)).map(|()| points)
}

pub fn check_above_zero(name: &'static str, value: f64) -> Result<f64, Fault> {
    if check_number(name, value)? > 0.0 { Ok(value) } else { Err(Fault::NotAboveZero { name, value }) }
}

/// Gives it a length of 1.
pub fn check_direction(name: &'static str, vector: DVec3) -> Result<DVec3, Fault> {
    match check_point(name, vector)?.abs().max_element() {
        0.0 => Err(Fault::NoDirection(name)),
        largest => Ok(vector / largest / (vector / largest).length()),
    }
}
