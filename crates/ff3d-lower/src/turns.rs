//! Works out literal turns while compiling, and fuses neighbouring ones into a single rotation.
//!
//! This changes rounding, so it happens at every `-O` level alike.

use ff3d_hir::builtins::{Builtin, DIRECTIONS, Implementation, Special, lowered};
use ff3d_hir::{Expression, ExpressionKind, Literal, NodeMut, Program, Statement, StatementKind, Type};
use ff3d_source::Span;

use crate::Goal;

/// `FF3D_ROLL` in `ff3d.h`: it follows the directions of `rotate`.
const ROLL: usize = DIRECTIONS.len();
/// A longer run is split, so that the rounding in one rotation stays small.
const LONGEST_RUN: usize = 8;

const HEADING: usize = 0;
const LEFT: usize = 1;
const UP: usize = 2;

/// A turn of one of the firefly's axes toward another.
#[derive(Clone, Copy)]
struct Turn {
    axis: usize,
    toward: usize,
    degrees: f64,
}

pub fn fuse_literal_turns(program: &mut Program, goal: Goal) {
    for function in &mut program.functions {
        NodeMut::Block(&mut function.body).rewrite_blocks(|statements| fuse_runs(statements, goal));
        NodeMut::Block(&mut function.body).rewrite_expressions(resolve_direction);
    }
}

fn fuse_runs(statements: &mut Vec<Statement>, goal: Goal) {
    let mut waiting = std::mem::take(statements).into_iter();
    while waiting.len() > 0 {
        let run: Vec<Turn> = waiting.as_slice().iter().take(LONGEST_RUN).map_while(literal_turn).collect();
        let spans: Vec<Span> = waiting.by_ref().take(run.len()).map(|statement| statement.span).collect();
        let Some((&last, earlier)) = spans.split_last() else {
            statements.extend(waiting.next());
            continue;
        };
        // Stepping still visits each line of the run.
        let pauses = earlier
            .iter()
            .filter(|_| goal.is_debugged)
            .map(|&span| Expression::builtin(&lowered::PAUSE, Vec::new(), span));
        statements.extend(pauses.chain([fuse(&run, last)]).map(Statement::evaluate));
    }
}

/// A turn by a computed angle need not look up its direction each time.
fn resolve_direction(call: &mut Expression) {
    let ExpressionKind::Builtin(builtin, arguments) = &mut call.kind else { return };
    let Some(direction) = literal_direction(builtin, arguments) else { return };
    let Some(angle) = arguments.pop() else { return };
    *builtin = if angle.ty == Type::INT { &lowered::TURN_BY_INT } else { &lowered::TURN_BY_FLOAT };
    *arguments = vec![Expression::int(direction as i64, call.span), angle];
}

fn literal_direction(builtin: &Builtin, arguments: &[Expression]) -> Option<usize> {
    match (builtin.implementation, arguments.first()?.literal()) {
        (Implementation::Special(Special::Roll), _) => Some(ROLL),
        (Implementation::Special(Special::Rotate), Some(Literal::String(name))) => {
            DIRECTIONS.iter().position(|known| known == name)
        }
        _ => None,
    }
}

/// The turn that a statement makes, if it is known now and cannot fail.
fn literal_turn(statement: &Statement) -> Option<Turn> {
    let StatementKind::Evaluate(Expression { kind: ExpressionKind::Builtin(builtin, arguments), .. }) = &statement.kind
    else {
        return None;
    };
    let (direction, angle) = (literal_direction(builtin, arguments)?, arguments.last()?);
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
fn fuse(turns: &[Turn], span: Span) -> Expression {
    let (first, float) = (turns[0], |number| Expression::from_literal(Literal::Float(number), span));
    if turns.iter().all(|turn| (turn.axis, turn.toward) == (first.axis, first.toward)) {
        let (sine, cosine) = Turn { degrees: turns.iter().map(|turn| turn.degrees).sum(), ..first }.sine_cosine();
        let [axis, toward] = [first.axis, first.toward].map(|axis| Expression::int(axis as i64, span));
        return Expression::builtin(&lowered::TURN_TOWARD, vec![axis, toward, float(sine), float(cosine)], span);
    }
    let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for turn in turns {
        let ((sine, cosine), from, to) = (turn.sine_cosine(), axes[turn.axis], axes[turn.toward]);
        axes[turn.axis] = std::array::from_fn(|old| from[old] * cosine + to[old] * sine);
        axes[turn.toward] = std::array::from_fn(|old| to[old] * cosine - from[old] * sine);
    }
    Expression::builtin(&lowered::TURN_BY_WEIGHTS, axes.into_iter().flatten().map(float).collect(), span)
}

#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn ff3d_sine_cosine(degrees: f64, sine: &mut f64, cosine: &mut f64);
}

impl Turn {
    fn sine_cosine(self) -> (f64, f64) {
        let (mut sine, mut cosine) = (0.0, 0.0);
        ff3d_sine_cosine(self.degrees, &mut sine, &mut cosine);
        (sine, cosine)
    }
}
