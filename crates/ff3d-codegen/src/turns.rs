//! Works out literal turns while compiling, and fuses neighbouring ones into a single rotation.
//!
//! This changes rounding, so it happens at every `-O` level alike.

use ff3d_hir::builtins::{DIRECTIONS, Implementation, Special};
use ff3d_hir::{Expression, ExpressionKind, Literal, Statement, StatementKind};

/// `FF3D_ROLL` in `ff3d.h`: it follows the directions of `rotate`.
pub const ROLL: usize = DIRECTIONS.len();
/// A longer run is split, so that the rounding in one rotation stays small.
pub const LONGEST_RUN: usize = 8;

const HEADING: usize = 0;
const LEFT: usize = 1;
const UP: usize = 2;

/// A turn of one of the firefly's axes toward another.
#[derive(Clone, Copy)]
pub struct Turn {
    pub axis: usize,
    pub toward: usize,
    degrees: f64,
}

pub enum Rotation {
    Single(Turn),
    /// Each new axis as weights of the old ones.
    General([[f64; 3]; 3]),
}

pub fn literal_direction(direction: &Expression) -> Option<usize> {
    let Literal::String(name) = direction.literal()? else { return None };
    DIRECTIONS.iter().position(|known| known == name)
}

/// The turn that a statement makes, if it is known now and cannot fail.
pub fn literal_turn(statement: &Statement) -> Option<Turn> {
    let StatementKind::Evaluate(Expression { kind: ExpressionKind::Builtin(builtin, arguments), .. }) = &statement.kind
    else {
        return None;
    };
    let (direction, angle) = match (builtin.implementation, &arguments[..]) {
        (Implementation::Special(Special::Rotate), [direction, angle]) => (literal_direction(direction)?, angle),
        (Implementation::Special(Special::Roll), [angle]) => (ROLL, angle),
        _ => return None,
    };
    let degrees = match *angle.literal()? {
        Literal::Int(degrees) => (degrees % 360) as f64,
        Literal::Float(degrees) if degrees.abs() <= f64::from(f32::MAX) => degrees % 360.0,
        _ => return None,
    };
    let (axis, toward, sign) =
        [(HEADING, LEFT, 1.0), (HEADING, LEFT, -1.0), (HEADING, UP, 1.0), (HEADING, UP, -1.0), (LEFT, UP, 1.0)]
            [direction];
    Some(Turn { axis, toward, degrees: sign * degrees })
}

/// One rotation for one or more turns.
pub fn fuse(turns: &[Turn]) -> Rotation {
    let first = turns[0];
    if turns.iter().all(|turn| (turn.axis, turn.toward) == (first.axis, first.toward)) {
        return Rotation::Single(Turn { degrees: turns.iter().map(|turn| turn.degrees).sum(), ..first });
    }
    let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for turn in turns {
        let ((sine, cosine), from, to) = (turn.sine_cosine(), axes[turn.axis], axes[turn.toward]);
        axes[turn.axis] = std::array::from_fn(|old| from[old] * cosine + to[old] * sine);
        axes[turn.toward] = std::array::from_fn(|old| to[old] * cosine - from[old] * sine);
    }
    Rotation::General(axes)
}

#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn ff3d_sine_cosine(degrees: f64, sine: &mut f64, cosine: &mut f64);
}

impl Turn {
    pub fn sine_cosine(self) -> (f64, f64) {
        let (mut sine, mut cosine) = (0.0, 0.0);
        ff3d_sine_cosine(self.degrees, &mut sine, &mut cosine);
        (sine, cosine)
    }
}
