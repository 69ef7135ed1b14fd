//! Puts strokes in an order, and a direction, that keeps the pen's flights short.

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::strokes::Stroke;

/// Of a loop's corners, at most so many are tried as its start.
const MOST_STARTS: usize = 8;
/// The longest run of strokes that is tried the other way round, and how often all are tried.
const LONGEST_REVERSAL: usize = 200;
const MOST_ROUNDS: usize = 4;

/// A point of a stroke, with the indices of both.
type Start = GeomWithData<[f64; 2], (usize, usize)>;

/// From the top left corner of the sheet.
pub fn in_order(strokes: Vec<Stroke>) -> Vec<Stroke> {
    let mut route = nearest_first(strokes);
    untangle(&mut route);
    route
}

fn nearest_first(mut strokes: Vec<Stroke>) -> Vec<Stroke> {
    let all = strokes.iter().enumerate().flat_map(|(index, stroke)| starts(stroke, index));
    let (mut tree, mut pen, mut route) = (RTree::bulk_load(all.collect()), DVec2::ZERO, Vec::new());
    while let Some(&Start { data: (index, point), .. }) = tree.nearest_neighbor(pen.to_array()) {
        let mut stroke = std::mem::take(&mut strokes[index]);
        starts(&stroke, index).for_each(|start| _ = tree.remove(&start));
        if is_loop(&stroke) {
            stroke.pop();
            stroke.rotate_left(point);
            stroke.push(stroke[0]);
        } else if point > 0 {
            stroke.reverse();
        }
        pen = stroke[stroke.len() - 1];
        route.push(stroke);
    }
    route
}

fn is_loop(stroke: &Stroke) -> bool {
    stroke.first() == stroke.last()
}

fn starts(stroke: &Stroke, index: usize) -> impl Iterator<Item = Start> {
    let last = stroke.len() - 1;
    let points =
        if is_loop(stroke) { (0..last).step_by(last.div_ceil(MOST_STARTS)) } else { (0..last + 1).step_by(last) };
    points.map(move |point| Start::new(stroke[point].to_array(), (index, point)))
}

/// Draws a run of strokes backward wherever that shortens the flights to it and from it.
fn untangle(route: &mut Vec<Stroke>) {
    let ends_of = |(index, stroke): (usize, &Stroke)| (index, [stroke[0], stroke[stroke.len() - 1]]);
    let mut order: Vec<_> = route.iter().enumerate().map(ends_of).collect();
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for first in 1..order.len() {
            for last in first..order.len().min(first + LONGEST_REVERSAL) {
                let (before, start, end) = (order[first - 1].1[1], order[first].1[0], order[last].1[1]);
                let onward = |from: DVec2| order.get(last + 1).map_or(0.0, |(_, next)| from.distance(next[0]));
                if before.distance(end) + onward(start) < 0.999 * (before.distance(start) + onward(end)) {
                    order[first..=last].reverse();
                    order[first..=last].iter_mut().for_each(|(_, ends)| ends.reverse());
                    is_settled = false;
                }
            }
        }
        if is_settled {
            break;
        }
    }
    let turned = |(index, [start, _]): (usize, [DVec2; 2])| {
        let mut stroke = std::mem::take(&mut route[index]);
        if stroke[0] != start {
            stroke.reverse();
        }
        stroke
    };
    *route = order.into_iter().map(turned).collect();
}
