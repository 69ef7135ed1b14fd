//! Radians where degrees are meant.

use std::f64::consts::{PI, TAU};

use ff3d_hir::BinaryOperator::*;
use ff3d_hir::ExpressionKind;
use ff3d_source::{Code, Diagnostic};

use crate::term::Term;
use crate::{Study, shown};

/// How many variables and calls a value is followed back through.
const DEEPEST: usize = 4;
const MOST_ORIGINS: usize = 4;

impl<'a> Study<'a> {
    pub fn radians(&self, angle: Term<'a>) -> Option<Diagnostic> {
        let values = self.samples(angle);
        // Multiplying by 360 or by PI also makes a turn in degrees that never repeats.
        (self.powers_of_pi(angle, DEEPEST) == 1 && values.only().is_none_or(|only| only.abs() <= 2.0 * TAU))
            .then_some(())?;
        let (span, text) = (angle.span(), self.text(angle.span()));
        let warning =
            Diagnostic::new(Code::Radians, span, "this angle looks like radians, but all angles are in degrees");
        let warning = warning.help("a full turn is 360 degrees, not 2 * PI");
        if let Some(only) = values.only().filter(|_| angle.names().is_empty()) {
            let degrees = only.to_degrees();
            let degrees = if (degrees - degrees.round()).abs() < 0.25 { degrees.round() } else { shown(degrees) };
            return Some(
                warning.label(format!("this is only {} degrees", shown(only))).fix(span, format!("{degrees:?}")),
            );
        }
        let is_sum = angle.split().is_some_and(|(_, link, _)| matches!(link.operator, Add | Subtract));
        Some(match text.strip_suffix("* PI / 180").or_else(|| text.strip_suffix("* PI / 180.0")) {
            Some(degrees) => warning.fix(span, degrees.trim_end()),
            None => {
                warning.fix(span, if is_sum { format!("({text}) * 180 / PI") } else { format!("{text} * 180 / PI") })
            }
        })
    }

    /// 1 for a multiple of PI, and -1 for what is divided by it.
    fn powers_of_pi(&self, term: Term<'a>, depth: usize) -> i32 {
        let term = term.unconverted();
        if let Some((left, link, right)) = term.split() {
            let is_half_turns = |side: Term| side.number().is_some_and(|factor| factor == 180.0 || factor == 360.0);
            let [first, second] = [left, right].map(|side| self.powers_of_pi(side, depth));
            return match link.operator {
                Multiply if is_half_turns(left) || is_half_turns(right) => (first + second).min(0),
                Multiply => first + second,
                Divide => first - second,
                _ if first == second || self.samples(right).always(|value| value.abs() <= TAU) => first.max(second),
                _ if self.samples(left).always(|value| value.abs() <= TAU) => second,
                _ => 0,
            };
        }
        let Some(name) = self.holder(term).filter(|_| depth > 0) else {
            return match term.plain().map(|plain| &plain.kind) {
                Some(ExpressionKind::Unary(_, inner)) => self.powers_of_pi(term.beside(inner), depth),
                Some(ExpressionKind::Builtin(builtin, ends)) if builtin.name == "random" => {
                    ends.last().map_or(0, |high| self.powers_of_pi(term.beside(high), depth))
                }
                _ => i32::from(term.number().is_some_and(is_like_pi)),
            };
        };
        let history = self.origins.history(name);
        let counted = history.counter.into_iter().flat_map(|counter| [counter.bound, counter.step.amount]);
        let origins = history
            .origins
            .iter()
            .take(MOST_ORIGINS)
            .map(|origin| origin.value)
            .filter(|_| !history.is_open)
            .chain(counted);
        origins.map(|origin| self.powers_of_pi(origin, depth - 1)).find(|&powers| powers != 0).unwrap_or(0)
    }
}

/// As people write it, its double and its simple fractions, to two decimals or more.
fn is_like_pi(number: f64) -> bool {
    [TAU, PI, PI / 2.0, PI / 3.0, PI / 4.0, PI / 6.0].into_iter().any(|exact| (number.abs() / exact - 1.0).abs() < 6e-4)
}
