//! Some of the values that an expression takes, found by trying those of its variables.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::{Expression, ExpressionKind, Type, UnaryOperator};

use crate::Study;
use crate::counters::Counter;
use crate::origins::Name;
use crate::term::{Term, number_of};

const MOST_SAMPLES: usize = 24;
/// Terms visited for one question.
const FUEL: usize = 400;
const MOST_OPEN_NAMES: usize = 8;
const BELOW_ONE: f64 = 0.999;

/// The values that variables have been given so far in one try.
type Choices = Vec<(Name, f64)>;

/// A truth is 0 or 1.
pub struct Samples<T = f64> {
    pub values: Vec<T>,
    /// They include the extremes of all that it can be.
    pub is_complete: bool,
}

struct Sampler<'s, 'a> {
    study: &'s Study<'a>,
    fuel: usize,
    is_complete: bool,
    open: Vec<Name>,
}

impl<T: Copy> Samples<T> {
    pub fn always(&self, test: impl Fn(T) -> bool) -> bool {
        self.is_complete && !self.values.is_empty() && self.values.iter().all(|&value| test(value))
    }

    pub fn example(&self, test: impl Fn(T) -> bool) -> Option<T> {
        self.values.iter().copied().find(|&value| test(value))
    }
}

impl Samples {
    pub fn only(&self) -> Option<f64> {
        self.values.first().copied().filter(|&first| self.always(|value| value == first))
    }
}

impl<'a> Study<'a> {
    pub fn samples(&self, term: Term<'a>) -> Samples {
        self.sample(|sampler| sampler.each(term, &Choices::new()).into_iter().map(|(_, value)| value).collect())
    }

    /// Values that two terms take together.
    pub fn pairs(&self, left: Term<'a>, right: Term<'a>) -> Samples<[f64; 2]> {
        self.sample(|sampler| sampler.pairs(left, right, &Choices::new()).into_iter().map(|(_, pair)| pair).collect())
    }

    fn sample<T>(&self, find: impl FnOnce(&mut Sampler<'_, 'a>) -> Vec<T>) -> Samples<T> {
        let mut sampler = Sampler { study: self, fuel: FUEL, is_complete: true, open: Vec::new() };
        Samples { values: find(&mut sampler), is_complete: sampler.is_complete }
    }
}

impl<'a> Sampler<'_, 'a> {
    fn each(&mut self, term: Term<'a>, choices: &Choices) -> Vec<(Choices, f64)> {
        self.fuel = self.fuel.saturating_sub(1);
        let found = if self.fuel > 0 { self.try_each(term, choices) } else { None };
        let mut found = found.unwrap_or_default();
        self.is_complete &=
            !found.is_empty() && found.len() <= MOST_SAMPLES && found.iter().all(|(_, value)| value.is_finite());
        found.retain(|(_, value)| value.is_finite());
        found.truncate(MOST_SAMPLES);
        found
    }

    fn try_each(&mut self, term: Term<'a>, choices: &Choices) -> Option<Vec<(Choices, f64)>> {
        if let Some((left, link, right)) = term.split() {
            let combine =
                |(choices, [a, b]): (Choices, [f64; 2])| (choices, apply(link.operator, a, b, link.operand.ty));
            return Some(self.pairs(left, right, choices).into_iter().map(combine).collect());
        } else if let Some(name) = self.study.holder(term) {
            return self.of_name(name, choices);
        }
        let mut mapped = |inner: &'a Expression, change: fn(f64) -> f64| {
            Some(
                self.each(term.beside(inner), choices)
                    .into_iter()
                    .map(|(choices, value)| (choices, change(value)))
                    .collect(),
            )
        };
        let fixed = |values: &[f64]| Some(values.iter().map(|&value| (choices.clone(), value)).collect());
        match &term.plain()?.kind {
            ExpressionKind::Literal(literal) => fixed(&[number_of(literal)?]),
            ExpressionKind::Zero if term.whole.ty.is_number() => fixed(&[0.0]),
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => mapped(inner, |value| -value),
            ExpressionKind::Unary(UnaryOperator::Not, inner) => mapped(inner, |value| 1.0 - value),
            ExpressionKind::Builtin(builtin, arguments) => match (builtin.name, &arguments[..]) {
                ("float", [inner]) => mapped(inner, |value| value),
                ("int", [inner]) => mapped(inner, f64::trunc),
                ("random", []) => fixed(&[0.0, 0.5, BELOW_ONE]),
                ("random" | "randomInt", [low, high]) => {
                    let share = if builtin.name == "random" { BELOW_ONE } else { 1.0 };
                    let ends = |(choices, [low, high]): (Choices, [f64; 2])| {
                        [low, (low + 1.0).min(low + (high - low) * share), low + (high - low) * share]
                            .map(|value| (choices.clone(), value))
                    };
                    Some(self.pairs(term.beside(low), term.beside(high), choices).into_iter().flat_map(ends).collect())
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn pairs(&mut self, left: Term<'a>, right: Term<'a>, choices: &Choices) -> Vec<(Choices, [f64; 2])> {
        let mut pairs = Vec::new();
        for (choices, first) in self.each(left, choices) {
            pairs.extend(self.each(right, &choices).into_iter().map(|(choices, second)| (choices, [first, second])));
        }
        pairs
    }

    fn of_name(&mut self, name: Name, choices: &Choices) -> Option<Vec<(Choices, f64)>> {
        if let Some(&(_, value)) = choices.iter().find(|(chosen, _)| *chosen == name) {
            return Some(vec![(choices.clone(), value)]);
        } else if self.open.contains(&name) || self.open.len() == MOST_OPEN_NAMES {
            return None;
        }
        let history = self.study.origins.history(name);
        let mut found: Vec<_> = self.given_outside(name).into_iter().map(|value| (choices.clone(), value)).collect();
        self.open.push(name);
        // `int n; n = 7;` is how the manual's language gives a first value.
        let is_given_later = history.origins.len() > 1;
        for origin in history.origins.iter().take(FUEL) {
            if !(is_given_later && matches!(origin.value.whole.kind, ExpressionKind::Zero)) {
                found.extend(self.each(origin.value, choices));
            }
        }
        match history.counter {
            Some(counter) => {
                found = found.into_iter().flat_map(|(choices, start)| self.rounds(counter, start, &choices)).collect()
            }
            None => self.is_complete &= !history.is_open,
        }
        self.open.pop();
        found.dedup();
        found.iter_mut().for_each(|(choices, value)| choices.push((name, *value)));
        Some(found)
    }

    /// The values that `-D` may give it.
    fn given_outside(&mut self, name: Name) -> Vec<f64> {
        let Study { program, origins, is_library, .. } = self.study;
        let parameter = match name {
            Name::Global(global) => program.parameters.iter().find(|parameter| parameter.global == global),
            Name::Local(function, local) => {
                let is_argument = local.0 < program.functions[function.0].argument_count;
                self.is_complete &= !(is_argument && (*is_library || origins.passed.contains(&function)));
                None
            }
            Name::Result(_) => None,
        };
        let Some(parameter) = parameter else { return Vec::new() };
        let range = parameter.range.as_ref().and_then(|(low, high)| number_of(low).zip(number_of(high)));
        self.is_complete &= range.is_some();
        let within = range
            .into_iter()
            .flat_map(|(low, high)| (0..8).map(move |more| high.min(low + f64::from(more))).chain([high]));
        number_of(&parameter.default).into_iter().chain(within).collect()
    }

    /// A counter's first few values, and its last.
    fn rounds(&mut self, counter: Counter<'a>, start: f64, choices: &Choices) -> Vec<(Choices, f64)> {
        let mut found = Vec::new();
        for (choices, [step, bound]) in self.pairs(counter.step.amount, counter.bound, choices) {
            let step = if counter.step.operator == Subtract { -step } else { step };
            let last = ((bound - start) / step).floor();
            let values = [0.0, 1.0, 2.0, last - 1.0, last].map(|round| start + round.max(0.0) * step);
            let reached = values.into_iter().filter(|&value| holds(counter.comparison, value, bound));
            found.extend(reached.map(|value| (choices.clone(), value)));
        }
        self.is_complete &= matches!(counter.step.operator, Add | Subtract);
        found.retain(|&(_, value)| value == start || matches!(counter.step.operator, Add | Subtract));
        found
    }
}

/// `ty` is that of the operands.
pub fn apply(operator: BinaryOperator, left: f64, right: f64, ty: Type) -> f64 {
    match operator {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide if ty == Type::INT => (left / right).trunc(),
        Divide => left / right,
        Remainder => left % right,
        And => left.min(right),
        Or => left.max(right),
        _ => f64::from(u8::from(holds(operator, left, right))),
    }
}

pub fn holds(comparison: BinaryOperator, left: f64, right: f64) -> bool {
    match comparison {
        Equal => left == right,
        Less => left < right,
        LessOrEqual => left <= right,
        Greater => left > right,
        GreaterOrEqual => left >= right,
        _ => left != right,
    }
}
