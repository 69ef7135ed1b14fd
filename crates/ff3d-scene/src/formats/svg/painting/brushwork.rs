//! The markup for one element, without the parts that are covered.
//!
//! To put a colour *behind* a translucent one that is already there, it is enough to mix the two and paint that with the
//! first one's opacity. So a translucent cover tints what an opaque one removes.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::covering::{Cover, OVERLAP};
use super::elements::{Element, Outline, Shape, Strip, doubled_area, edges};
use crate::Look;
use crate::formats::svg::markup::{Number, Point, closed_path, line_path};
use crate::formats::svg::sheet::Sheet;
use crate::material::{hex, share};

/// Each splits what it covers in two. Any more are left out, and the element is then painted over them.
const MOST_TINTS: usize = 12;

/// Outlines, and holes that run the other way.
type Region = Vec<Outline>;

/// `covers` are in the order of their strips.
pub fn paint(Element { shape, look, .. }: &Element, covers: &[Cover], sheet: &Sheet) -> String {
    let look = *look;
    let strips = match shape {
        Shape::Trail(strips) => strips,
        Shape::Face { outlines, .. } => {
            // Smoothed edges let the background show between faces, unless each has a rim.
            let rim = (!sheet.viewpoint.is_flat && look.is_opaque()).then(|| sheet.size.max_element() / 1000.0);
            return match what_is_left(|| outlines.clone(), look, covers, sheet) {
                Some(parts) => parts.iter().map(|(region, look)| fill(region, *look, rim)).collect(),
                None => fill(outlines, look, rim),
            };
        }
    };
    // The strips of a translucent trail would show through each other if they were painted apart.
    let together = if look.is_opaque() { 1 } else { strips.len() };
    let (mut markup, mut painted) = (String::new(), 0);
    for covers in covers.chunk_by(|a, b| a.strip / together == b.strip / together) {
        let first = covers[0].strip / together * together;
        let outlines = || strips[first..first + together].iter().map(Strip::outline).collect();
        if let Some(parts) = what_is_left(outlines, look, covers, sheet) {
            markup += &stroke(&strips[painted..first], look);
            markup.extend(parts.iter().map(|(region, look)| fill(region, *look, None)));
            painted = first + together;
        }
    }
    markup + &stroke(&strips[painted..], look)
}

/// `None` if the covers make no difference.
fn what_is_left(
    whole: impl FnOnce() -> Region,
    look: Look,
    covers: &[Cover],
    sheet: &Sheet,
) -> Option<Vec<(Region, Look)>> {
    covers.iter().find(|cover| cover.look.rgb != look.rgb)?;
    let (mut opaque, mut translucent): (Vec<_>, Vec<_>) = covers.iter().partition(|cover| cover.look.is_opaque());
    [&mut opaque, &mut translucent].into_iter().for_each(|covers| covers.sort_by_key(|cover| cover.by));
    let region_of = |covers: &[&Cover]| covers.iter().map(|cover| cover.outline.clone()).collect::<Region>();
    let nibble = 2.0 * OVERLAP * sheet.tolerance;
    let whole = combine(&whole(), OverlayRule::Subject, &Region::new(), 0.0);
    let mut parts = vec![(combine(&whole, OverlayRule::Difference, &region_of(&opaque), nibble), look)];
    for veil in translucent.chunk_by(|a, b| a.by == b.by).take(MOST_TINTS) {
        let (outlines, mut split) = (region_of(veil), Vec::new());
        for (region, look) in parts {
            match combine(&region, OverlayRule::Intersect, &outlines, nibble) {
                behind if behind.is_empty() => split.push((region, look)),
                behind => split.extend([
                    (combine(&region, OverlayRule::Difference, &outlines, nibble), look),
                    (behind, tinted(look, veil[0].look)),
                ]),
            }
        }
        parts = split;
    }
    let is_unchanged = parts.len() == 1 && area(&whole) - area(&parts[0].0) <= nibble * perimeter(&whole);
    (!is_unchanged || parts[0].0.is_empty()).then_some(parts)
}

/// Leaves out the pieces that are no wider than `thinnest`.
fn combine(one: &Region, rule: OverlayRule, other: &Region, thinnest: f64) -> Region {
    if one.is_empty() {
        return Region::new();
    }
    let plain = |region: &Region| -> Vec<Vec<[f64; 2]>> {
        region.iter().map(|outline| outline.iter().map(DVec2::to_array).collect()).collect()
    };
    let pieces = plain(one).overlay(&plain(other), rule, FillRule::NonZero).into_iter();
    let pieces =
        pieces.map(|piece| piece.into_iter().map(|outline| outline.into_iter().map(DVec2::from).collect()).collect());
    pieces.filter(|piece: &Region| 2.0 * area(piece) > thinnest * perimeter(piece)).flatten().collect()
}

fn area(region: &Region) -> f64 {
    region.iter().map(|outline| doubled_area(outline)).sum::<f64>().abs() / 2.0
}

fn perimeter(region: &Region) -> f64 {
    region.iter().flat_map(|outline| edges(outline)).map(|(from, to)| from.distance(to)).sum()
}

fn tinted(mut look: Look, veil: Look) -> Look {
    for (own, over) in look.rgb.iter_mut().zip(veil.rgb) {
        *own = (f32::from(*own) + (f32::from(over) - f32::from(*own)) * share(veil.opacity())).round() as u8;
    }
    look
}

fn fill(region: &Region, look: Look, rim: Option<f64>) -> String {
    let (data, color): (String, _) = (region.iter().map(|outline| closed_path(outline)).collect(), hex(look.rgb));
    let finish = rim.map_or(opacity(look), |rim| format!(" stroke=\"{color}\" stroke-width=\"{}\"", Number(rim)));
    if data.is_empty() { data } else { format!("<path d=\"{data}\" fill=\"{color}\"{finish}/>\n") }
}

fn stroke(strips: &[Strip], look: Look) -> String {
    let (color, opacity) = (hex(look.rgb), opacity(look));
    match strips {
        [] => String::new(),
        [taper] if taper.radii[0] != taper.radii[1] => {
            format!("<path d=\"{}\" fill=\"{color}\"{opacity}/>\n", taper_path(taper))
        }
        [first, ..] => {
            let points = [first.ends[0]].into_iter().chain(strips.iter().map(|strip| strip.ends[1]));
            let data = line_path(&points.map(|point| point.truncate()).collect::<Vec<_>>());
            let width = Number((2.0 * first.radii[0]).max(0.001));
            format!("<path d=\"{data}\" stroke=\"{color}\" stroke-width=\"{width}\"{opacity}/>\n")
        }
    }
}

/// The hull of two circles.
fn taper_path(strip: &Strip) -> String {
    let (along, lean) = strip.direction_and_lean();
    let lean = lean.clamp(-0.999, 0.999);
    let sides = [1.0, -1.0].map(|side| along * lean + along.perp() * side * (1.0 - lean * lean).sqrt());
    let at = |end: usize, side: usize| Point(strip.ends[end].truncate() + sides[side] * strip.radii[end]);
    let arc = |end: usize, is_large: bool| format!("A{0} {0} 0 {1} 0 ", Number(strip.radii[end]), u8::from(is_large));
    let (far_arc, near_arc) = (arc(1, lean < 0.0), arc(0, lean > 0.0));
    format!("M{}L{}{far_arc}{}L{}{near_arc}{}Z", at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0))
}

fn opacity(look: Look) -> String {
    if look.is_opaque() { String::new() } else { format!(" opacity=\"{}\"", share(look.opacity())) }
}
