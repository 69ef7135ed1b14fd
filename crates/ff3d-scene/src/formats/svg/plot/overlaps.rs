//! Where lines run along each other on the sheet, keeps only the one on top.

use std::f64::consts::PI;

use ff3d_solids::{Bounds, Boxes};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::lines::Line;
use crate::formats::svg::sheet::{Sheet, Span};

/// In tolerances. Lines that stay this near to each other are one.
pub const SAME_PLACE: f64 = 5.0;
/// In radians. Lines that differ by more are not along each other, however short they are.
const WIDEST_ANGLE: f64 = 1e-4;
/// Where angles start and end. Few lines run this way.
const SEAM: f64 = 0.618;

pub fn without_overlaps(mut lines: Vec<Line>, sheet: &Sheet) -> Vec<Line> {
    let (near, mut seen) = (SAME_PLACE * sheet.tolerance, FxHashSet::default());
    let ends_of = |line: &Line| line.ends.map(|end| end.truncate() - sheet.size / 2.0);
    // The topmost first. Exact repeats go at once, since there may be thousands in one place.
    lines.sort_by_key(|line| line.rank);
    lines.reverse();
    lines.retain(|line| {
        let [from, to] = ends_of(line).map(|end| (end / sheet.tolerance).round().as_i64vec2().to_array());
        from != to && seen.insert((from.min(to), from.max(to)))
    });
    let boxes: Vec<_> = lines.iter().map(|line| box_of_directions(ends_of(line), near, sheet)).collect();
    let tree = Boxes::new(boxes.iter().copied());
    let what_is_left = |(index, line): (usize, &Line)| {
        let ([from, to], mut spans) = (ends_of(line), vec![Span::WHOLE]);
        let (along, length) = (to - from).normalize_and_length();
        tree.for_each_overlap(&boxes[index], |other| {
            let ends = ends_of(&lines[other])
                .map(|end| DVec2::new(along.dot(end - from) / length, along.perp_dot(end - from)));
            let shared = Span { start: ends[0].x.min(ends[1].x).max(0.0), end: ends[0].x.max(ends[1].x).min(1.0) };
            let distance_at =
                |share: f64| ends[0].y + (ends[1].y - ends[0].y) * (share - ends[0].x) / (ends[1].x - ends[0].x);
            let is_along = [shared.start, shared.end].into_iter().all(|share| distance_at(share).abs() <= near);
            if other < index && (shared.end - shared.start) * length > sheet.tolerance / 4.0 && is_along {
                shared.remove_from(&mut spans);
            }
        });
        spans.retain(|&span| span == Span::WHOLE || (span.end - span.start) * length > near);
        let line = *line;
        spans.into_iter().map(move |span| Line { ends: span.of(line.ends), ..line })
    };
    lines.par_iter().enumerate().flat_map_iter(what_is_left).collect()
}

/// In a space of angle, distance from the middle and place along itself, where only lines that overlap are close.
fn box_of_directions([from, to]: [DVec2; 2], near: f64, sheet: &Sheet) -> Bounds {
    let angle = ((to - from).to_angle() - SEAM).rem_euclid(PI);
    let (along, doubt) = (DVec2::from_angle(angle + SEAM), (near / from.distance(to)).min(WIDEST_ANGLE));
    let (radius, margin) = (sheet.size.max_element(), near + doubt * from.length().max(to.length()));
    let bounds = Bounds::of([from, to].map(|end| DVec3::new(angle * radius, along.perp_dot(end), along.dot(end))));
    let margins = DVec3::new(doubt * radius, margin, margin);
    Bounds { low: bounds.low - margins, high: bounds.high + margins }
}
