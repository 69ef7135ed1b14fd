//! Arcs and Bézier curves, flown as short straight moves. The pen's sides say how short.

use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::Firefly;
use crate::ranges::{check_number, check_point};
use crate::run::Run;

/// With the pen up, nothing else would stop an arc of 1e30 degrees.
const MOST_TURNS: u64 = 100_000;

impl Run {
    /// Leaves the turn to the hot path, which also lends its sine and cosine of degrees.
    pub fn arc(
        &mut self,
        firefly: &mut Firefly,
        radius: f64,
        degrees: f64,
        sine_cosine: impl Fn(f64) -> (f64, f64),
    ) -> Result<(), Fault> {
        let (radius, turns) = (check_number("the radius", radius)?, check_number("the angle", degrees)?.abs() / 360.0);
        if turns > MOST_TURNS as f64 {
            return Err(Fault::ArcTooLong { degrees, most_turns: MOST_TURNS });
        }
        let (start, to_centre) = (firefly.pose.frame(), DVec3::from(firefly.pose.left) * radius);
        self.fly_through(firefly, turns, |move_number, moves| {
            let angle = if move_number == moves { degrees } else { degrees * move_number / moves };
            let (sine, cosine) = sine_cosine(angle);
            // The same as 1 - cosine, which has few digits left on a wide, flat arc.
            let inward = if cosine > 0.5 { sine * sine / (1.0 + cosine) } else { 1.0 - cosine };
            start.position + (start.heading * (radius.abs() * sine) + to_centre * inward)
        })
    }

    pub fn curve_to(&mut self, firefly: &mut Firefly, a: DVec3, b: DVec3, end: DVec3) -> Result<(), Fault> {
        let (a, b) = (check_point("the first control point", a)?, check_point("the second control point", b)?);
        let (start, end) = (DVec3::from(firefly.pose.position), check_point("the end of the curve", end)?);
        let legs = [a - start, b - a, end - b];
        // A move's gap from the curve grows with the bend, and shrinks with the square of the number of moves.
        let bend = legs[0].distance(legs[1]).max(legs[1].distance(legs[2]));
        let length = legs.iter().map(|leg| leg.length()).sum::<f64>().max(f64::MIN_POSITIVE);
        self.fly_through(firefly, (bend / length).sqrt(), |move_number, moves| {
            let t = move_number / moves;
            let between = |from: DVec3, to: DVec3| from + (to - from) * t;
            let middle = between(a, b);
            let point = between(between(between(start, a), middle), between(middle, between(b, end)));
            if move_number == moves { end } else { point }
        })
    }

    /// Makes as many moves as that many circles have sides. `end_of` takes a move's number, from 1, and their count.
    fn fly_through(
        &mut self,
        firefly: &mut Firefly,
        circles: f64,
        end_of: impl Fn(f64, f64) -> DVec3,
    ) -> Result<(), Fault> {
        // A seventh of 360 degrees is one side of seven, however it was rounded.
        let moves = (circles * f64::from(firefly.pose.sides) - 1e-6).ceil().max(1.0);
        (1..=moves as u64).try_for_each(|move_number| self.move_to(firefly, end_of(move_number as f64, moves)))
    }
}
