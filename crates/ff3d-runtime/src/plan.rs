//! Collects an SFPL plan, and draws it at the end of the run, since a later door can cut an earlier wall.
//!
//! Nothing else in the runtime names this module, so the linker leaves it out of other programs.

// A point arrives as three arguments.
#![allow(clippy::too_many_arguments)]

use std::cell::{Cell, RefCell};

use ff3d_options::status;
use ff3d_plan::{Area, Color, Overrides, Paints, Part, Plan, Segment, Surface, Swing};
use ff3d_scene::{Format, Look};
use glam::DVec2;

use crate::abi::{Site, Text, new_text, read_text};
use crate::canvas::draw;
use crate::colors::opacity_steps;
use crate::console::with_commas;
use crate::ending::{BEFORE_PARTIAL_SCENE, stop};
use crate::faults::Fault;
use crate::start::this_run;

/// These stop an endless loop from filling the memory before anything counts against `--max-segments`.
const MOST_PARTS: u64 = 200_000;
const MOST_TEXT_BYTES: usize = 1 << 20;
const MOST_PARTS_AFTER_AN_ERROR: usize = 1000;
const FARTHEST: i64 = 1_000_000_000;

thread_local! {
    static PARTS: RefCell<Vec<Part>> = const { RefCell::new(Vec::new()) };
    static TEXT_BYTES: Cell<usize> = const { Cell::new(0) };
    static OVERRIDES: Cell<Overrides> = Cell::default();
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_begin(wall_height: f64, wall_thickness: f64, text_height: f64) {
    let chosen = |name: &str, size: f64| {
        if !(0.0..=FARTHEST as f64).contains(&size) {
            let problem = format!("`{name}` must be from 0 (automatic) to {FARTHEST}, but it was given `{size}`");
            stop(status::WRONG_USAGE, &problem);
        }
        (size > 0.0).then_some(size)
    };
    OVERRIDES.set(Overrides {
        wall_height: chosen("wallHeight", wall_height),
        wall_thickness: chosen("wallThickness", wall_thickness),
        text_height: chosen("textHeight", text_height),
    });
    BEFORE_PARTIAL_SCENE.set(Some(|| {
        let mut parts = PARTS.take();
        parts.truncate(MOST_PARTS_AFTER_AN_ERROR);
        // The error that is ending the run matters more than a second one.
        let _ = add_model(&Plan::new(parts, OVERRIDES.get()));
    }));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_finish() {
    BEFORE_PARTIAL_SCENE.set(None);
    let (plan, run) = (Plan::new(PARTS.take(), OVERRIDES.get()), this_run());
    add_model(&plan).unwrap_or_else(|fault| fault.raise(Site::NOWHERE));
    if run.options.scenes(&run.stem).iter().any(|(_, format)| matches!(format, Format::Svg)) {
        draw(Site::NOWHERE, |canvas| {
            canvas.set_svg(plan.svg(&run.stem));
            Ok(())
        });
    }
}

fn add_model(plan: &Plan) -> Result<(), Fault> {
    let (mut outcome, mut current_group) = (Ok(()), "");
    plan.model(&mut |Surface { group, color, opacity, triangles }| {
        if outcome.is_err() || triangles.is_empty() {
            return;
        }
        let look = Look { opacity: opacity_steps(opacity), ..Look::opaque(color) };
        outcome = draw(Site::NOWHERE, |canvas| {
            if std::mem::replace(&mut current_group, group) != group {
                canvas.select_group(group.to_owned());
            }
            Ok(canvas.add_triangles(&triangles, look))
        });
    });
    outcome
}

fn add(site: Site, part: impl FnOnce() -> Result<Part, Fault>) {
    let part = part().unwrap_or_else(|fault| fault.raise(site));
    if PARTS.with_borrow(Vec::len) as u64 == MOST_PARTS {
        let limit = with_commas(MOST_PARTS);
        Fault(format!("a plan cannot have more than {limit} parts; is this an endless loop?")).raise(site);
    }
    PARTS.with_borrow_mut(|parts| parts.push(part));
}

fn point(x: i64, y: i64) -> Result<DVec2, Fault> {
    if x.unsigned_abs().max(y.unsigned_abs()) > FARTHEST.unsigned_abs() {
        return Err(Fault(format!("the point is {x}@{y}, but coordinates run from -{FARTHEST} to {FARTHEST}")));
    }
    Ok(DVec2::new(x as f64, y as f64))
}

fn segment(x1: i64, y1: i64, x2: i64, y2: i64) -> Result<Segment, Fault> {
    Ok(Segment::new(point(x1, y1)?, point(x2, y2)?))
}

fn size(name: &str, value: i64) -> Result<f64, Fault> {
    match value {
        ..0 => Err(Fault(format!("{name} is {value}, but it cannot be negative"))),
        0..=FARTHEST => Ok(value as f64),
        _ => Err(Fault(format!("{name} is {value}, but it cannot be more than {FARTHEST}"))),
    }
}

fn area(x: i64, y: i64, width: i64, length: i64) -> Result<Area, Fault> {
    let low = point(x, y)?;
    Ok(Area { low, high: low + DVec2::new(size("the width", width)?, size("the length", length)?) })
}

fn choice(name: &str, value: i64) -> Result<bool, Fault> {
    match value {
        0 | 1 => Ok(value == 1),
        _ => Err(Fault(format!("`{name}` is {value}, but it must be 0 or 1"))),
    }
}

fn color(rgb: i64) -> Color {
    [16, 8, 0].map(|shift| (rgb >> shift) as u8)
}

fn paints(contour: i64, fill: i64) -> Paints {
    Paints { contour: color(contour), fill: color(fill) }
}

/// # Safety
/// `text` is a live string of the program.
unsafe fn lettering(text: *const Text) -> Result<String, Fault> {
    // SAFETY: promised by the caller.
    let text = unsafe { read_text(text) };
    TEXT_BYTES.set(TEXT_BYTES.get() + text.len());
    if TEXT_BYTES.get() > MOST_TEXT_BYTES {
        return Err("a plan cannot have more than 1 MiB of text; is this an endless loop?".into());
    }
    Ok(text)
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_line(x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, rgb: i64, site: Site) {
    add(site, || Ok(Part::Line(segment(x1, y1, x2, y2)?, color(rgb))));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_wall(x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, rgb: i64, site: Site) {
    add(site, || Ok(Part::Wall(segment(x1, y1, x2, y2)?, color(rgb))));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_window(x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, rgb: i64, site: Site) {
    add(site, || Ok(Part::Window(segment(x1, y1, x2, y2)?, color(rgb))));
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_plan_door(x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, rgb: i64, lr: i64, bt: i64, site: Site) {
    add(site, || {
        let swing = Swing { right: choice("lr", lr)?, top: choice("bt", bt)? };
        Ok(Part::Door(segment(x1, y1, x2, y2)?, color(rgb), swing))
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_rectangle(x: i64, y: i64, _: i64, width: i64, length: i64, pen: i64, fill: i64, site: Site) {
    add(site, || Ok(Part::Rectangle(area(x, y, width, length)?, paints(pen, fill))));
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_ellipse(x: i64, y: i64, _: i64, across: i64, down: i64, pen: i64, fill: i64, site: Site) {
    add(site, || {
        let (centre, radii) = (point(x, y)?, DVec2::new(size("the x radius", across)?, size("the y radius", down)?));
        Ok(Part::Ellipse(Area { low: centre - radii, high: centre + radii }, paints(pen, fill)))
    });
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_plan_stair(
    x: i64, y: i64, _: i64, width: i64, length: i64, pen: i64, fill: i64, direction: i64, site: Site,
) {
    add(site, || {
        let (area, has_vertical_steps) = (area(x, y, width, length)?, choice("direction", direction)?);
        Ok(Part::Stair { area, paints: paints(pen, fill), has_vertical_steps })
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_plan_label(x: i64, y: i64, _: i64, text: *const Text, rgb: i64, site: Site) {
    // SAFETY: the program lends a live string.
    let text = unsafe { lettering(text) };
    add(site, || Ok(Part::Label { upper_left: point(x, y)?, text: text?, color: color(rgb) }));
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
unsafe extern "C" fn ff3d_plan_dimension(
    x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, text: *const Text, position: i64, rgb: i64, site: Site,
) {
    // SAFETY: the program lends a live string.
    let text = unsafe { lettering(text) };
    add(site, || {
        let (arrow, is_above_or_right) = (segment(x1, y1, x2, y2)?, choice("position", position)?);
        Ok(Part::Dimension { arrow, text: text?, is_above_or_right, color: color(rgb) })
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_point_text(x: i64, y: i64, _: i64) -> *mut Text {
    new_text(&format!("{x}@{y}"))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_color_text(rgb: i64) -> *mut Text {
    new_text(&format!("#{rgb:06x}"))
}
