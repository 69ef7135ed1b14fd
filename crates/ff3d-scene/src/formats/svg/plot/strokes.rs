//! Joins lines that meet into as few strokes as there can be.

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;

use super::overlaps::SAME_PLACE;

/// In tolerances. Ends that fall in one such cell, or in two that touch, meet.
const CELL: f64 = 2.0 * SAME_PLACE;
/// At a point where more lines meet, the pen does not look at them all for the straightest.
const MOST_CHOICES: usize = 8;

pub type Stroke = Vec<DVec2>;

struct Network {
    points: Vec<DVec2>,
    /// From each point: the lines, each with the point at its other end. Those that are drawn are removed as they are met.
    ways: Vec<Vec<(usize, usize)>>,
    is_drawn: Vec<bool>,
}

pub fn joined(lines: &[[DVec2; 2]], tolerance: f64) -> Vec<Stroke> {
    let mut network = Network::new(lines, CELL * tolerance);
    // A stroke must end wherever an odd number of lines meet. Once those are drawn, only loops are left.
    let mut is_an_end: Vec<bool> = network.ways.iter().map(|ways| ways.len() % 2 == 1).collect();
    let mut walks = Vec::new();
    for start in 0..is_an_end.len() {
        if is_an_end[start] {
            let walk = network.walk(start);
            is_an_end[walk[walk.len() - 1]] = false;
            walks.push(walk);
        }
    }
    let mut walks: Vec<_> = walks.into_iter().map(|walk| network.with_loops(walk)).collect();
    walks.extend((0..is_an_end.len()).map(|start| network.with_loops(vec![start])));
    let stroke = |walk: Vec<usize>| straightened(walk.into_iter().map(|point| network.points[point]), tolerance);
    walks.into_iter().filter(|walk| walk.len() > 1).map(stroke).collect()
}

impl Network {
    fn new(lines: &[[DVec2; 2]], cell: f64) -> Network {
        let mut network = Network { points: Vec::new(), ways: Vec::new(), is_drawn: vec![false; lines.len()] };
        let mut cells: FxHashMap<I64Vec2, usize> = FxHashMap::default();
        for (index, ends) in lines.iter().enumerate() {
            let [from, to] = ends.map(|end| {
                let around = [[0.0, 0.0], [-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]];
                let keys = around.map(|offset| (end / cell + DVec2::from(offset)).floor().as_i64vec2());
                keys.iter().find_map(|key| cells.get(key).copied()).unwrap_or_else(|| {
                    cells.insert(keys[0], network.points.len());
                    network.points.push(end);
                    network.ways.push(Vec::new());
                    network.points.len() - 1
                })
            });
            if from != to {
                network.ways[from].push((index, to));
                network.ways[to].push((index, from));
            }
        }
        network
    }

    /// Goes on as straight as it can, until it finds no line left.
    fn walk(&mut self, start: usize) -> Vec<usize> {
        let (mut walk, mut here, mut heading) = (vec![start], start, DVec2::ZERO);
        loop {
            let ways = &mut self.ways[here];
            while ways.pop_if(|(line, _)| self.is_drawn[*line]).is_some() {}
            let direction = |to: usize| (self.points[to] - self.points[here]).normalize_or_zero();
            let open = ways.iter().rev().take(MOST_CHOICES).filter(|(line, _)| !self.is_drawn[*line]);
            let straightest = open.max_by(|a, b| heading.dot(direction(a.1)).total_cmp(&heading.dot(direction(b.1))));
            let Some(&(line, next)) = straightest else { return walk };
            (self.is_drawn[line], heading, here) = (true, direction(next), next);
            walk.push(next);
        }
    }

    /// Takes in every loop that the walk touches, on the way.
    fn with_loops(&mut self, mut ahead: Vec<usize>) -> Vec<usize> {
        let mut whole = Vec::new();
        ahead.reverse();
        while let Some(point) = ahead.pop() {
            whole.push(point);
            ahead.extend(self.walk(point).into_iter().skip(1).rev());
        }
        whole
    }
}

/// Without the points at which it does not turn.
fn straightened(points: impl Iterator<Item = DVec2>, tolerance: f64) -> Stroke {
    let (mut stroke, mut heading): (Stroke, _) = (Vec::new(), DVec2::ZERO);
    for point in points {
        match stroke[..] {
            [.., start, last]
                if heading.perp_dot(point - start).abs() <= tolerance && heading.dot(point - last) > 0.0 =>
            {
                stroke.pop();
            }
            [.., last] => heading = (point - last).normalize_or_zero(),
            [] => {}
        }
        stroke.push(point);
    }
    stroke
}
