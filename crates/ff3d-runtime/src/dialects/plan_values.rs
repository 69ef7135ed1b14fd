//! From SFPL's integers to the values of a plan, and what can be wrong with one.

use std::error::Error;
use std::fmt;

use ff3d_core::{Fault, with_commas};
use ff3d_plan::{Area, Color, Paints, Segment};
use glam::DVec2;

pub const FARTHEST: i64 = 1_000_000_000;

pub fn point(x: i64, y: i64) -> Result<DVec2, PlanFault> {
    if x.unsigned_abs().max(y.unsigned_abs()) > FARTHEST.unsigned_abs() {
        return Err(PlanFault::BadPoint { x, y });
    }
    Ok(DVec2::new(x as f64, y as f64))
}

pub fn segment(x1: i64, y1: i64, x2: i64, y2: i64) -> Result<Segment, PlanFault> {
    Ok(Segment::new(point(x1, y1)?, point(x2, y2)?))
}

pub fn size(name: &'static str, value: i64) -> Result<f64, PlanFault> {
    if (0..=FARTHEST).contains(&value) { Ok(value as f64) } else { Err(PlanFault::BadSize { name, value }) }
}

pub fn area(x: i64, y: i64, width: i64, length: i64) -> Result<Area, PlanFault> {
    let low = point(x, y)?;
    Ok(Area { low, high: low + DVec2::new(size("the width", width)?, size("the length", length)?) })
}

pub fn choice(name: &'static str, value: i64) -> Result<bool, PlanFault> {
    if matches!(value, 0 | 1) { Ok(value == 1) } else { Err(PlanFault::BadChoice { name, value }) }
}

pub fn color(rgb: i64) -> Color {
    [16, 8, 0].map(|shift| (rgb >> shift) as u8)
}

pub fn paints(contour: i64, fill: i64) -> Paints {
    Paints { contour: color(contour), fill: color(fill) }
}

#[derive(Debug)]
pub enum PlanFault {
    BadPoint { x: i64, y: i64 },
    BadSize { name: &'static str, value: i64 },
    BadChoice { name: &'static str, value: i64 },
    TooManyParts { most: usize },
    TooMuchText { most_bytes: usize },
}

impl From<PlanFault> for Fault {
    fn from(fault: PlanFault) -> Fault {
        Fault::Dialect(Box::new(fault))
    }
}

impl Error for PlanFault {}

impl fmt::Display for PlanFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            PlanFault::BadPoint { x, y } => {
                write!(out, "the point is {x}@{y}, but coordinates run from -{FARTHEST} to {FARTHEST}")
            }
            PlanFault::BadSize { name, value: value @ ..0 } => {
                write!(out, "{name} is {value}, but it cannot be negative")
            }
            PlanFault::BadSize { name, value } => {
                write!(out, "{name} is {value}, but it cannot be more than {FARTHEST}")
            }
            PlanFault::BadChoice { name, value } => write!(out, "`{name}` is {value}, but it must be 0 or 1"),
            PlanFault::TooManyParts { most } => {
                write!(out, "a plan cannot have more than {} parts; is this an endless loop?", with_commas(most as u64))
            }
            PlanFault::TooMuchText { most_bytes } => {
                write!(out, "a plan cannot have more than {} MiB of text; is this an endless loop?", most_bytes >> 20)
            }
        }
    }
}
