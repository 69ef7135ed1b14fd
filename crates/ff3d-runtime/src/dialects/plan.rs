//! SFPL's drawing commands.

// A point arrives as three arguments.
#![allow(clippy::too_many_arguments)]

use ff3d_plan::{Area, Overrides, Part, Swing};
use ff3d_report::{Fault, FaultKind};
use ff3d_scene::Format;
use glam::DVec2;

use crate::abi::{Site, Text};
use crate::dialects::plan_draft::{MOST_TEXT_BYTES, PlanDraft};
use crate::dialects::plan_values::{FARTHEST, PlanFault, area, choice, color, paints, point, segment, size};
use crate::exports::current::command;
use crate::host::ending;
use crate::host::process::{Process, process};

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_begin(wall_height: f64, wall_thickness: f64, text_height: f64) {
    let chosen = |name: &str, size: f64| {
        if !(0.0..=FARTHEST as f64).contains(&size) {
            let problem = format!("`{name}` must be from 0 (automatic) to {FARTHEST}, but it was given `{size}`");
            ending::stop(Fault::new(FaultKind::Usage, problem));
        }
        (size > 0.0).then_some(size)
    };
    let overrides = Overrides {
        wall_height: chosen("wallHeight", wall_height),
        wall_thickness: chosen("wallThickness", wall_thickness),
        text_height: chosen("textHeight", text_height),
    };
    command(Site::NOWHERE, |run, _| {
        run.begin_draft(PlanDraft::new(overrides));
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_finish() {
    let Process { options, stem, .. } = process();
    let wants_svg = options.scenes(stem).iter().any(|&(_, format)| format == Format::Svg);
    command(Site::NOWHERE, |run, _| {
        let plan = run.take_draft::<PlanDraft>().expect("the plan has begun").draw(run)?;
        if wants_svg { run.set_diagram(plan.diagram()) } else { Ok(()) }
    });
}

fn add(site: Site, part: impl FnOnce() -> Result<Part, PlanFault>) {
    command(site, |run, _| {
        let cause = run.cause();
        Ok(run.draft::<PlanDraft>().expect("the plan has begun").add(part()?, cause)?)
    });
}

/// Enough of it to tell whether it is too long.
fn lettering(text: Text) -> String {
    text.start(MOST_TEXT_BYTES + 1).into_owned()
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
extern "C" fn ff3d_plan_label(x: i64, y: i64, _: i64, text: Text, rgb: i64, site: Site) {
    add(site, || Ok(Part::Label { upper_left: point(x, y)?, text: lettering(text), color: color(rgb) }));
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn ff3d_plan_dimension(
    x1: i64, y1: i64, _: i64, x2: i64, y2: i64, _: i64, text: Text, position: i64, rgb: i64, site: Site,
) {
    add(site, || {
        let (arrow, is_above_or_right) = (segment(x1, y1, x2, y2)?, choice("position", position)?);
        Ok(Part::Dimension { arrow, text: lettering(text), is_above_or_right, color: color(rgb) })
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_point_text(x: i64, y: i64, _: i64) -> Text {
    Text::of(&format!("{x}@{y}"))
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_plan_color_text(rgb: i64) -> Text {
    Text::of(&format!("#{rgb:06x}"))
}
