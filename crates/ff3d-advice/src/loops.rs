//! Loops that never end, never start, or never come round.

use std::slice;

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::Effect::*;
use ff3d_hir::{ExpressionKind, Node, Statement, StatementKind, Type};
use ff3d_source::{Code, Diagnostic, one_of};

use crate::changes::reads_position;
use crate::counters::{Counter, negated};
use crate::origins::Name;
use crate::position::{Meeting, Position, jumps_from};
use crate::samples::{apply, holds};
use crate::term::Term;
use crate::{Idiom, Study, shown};

/// Enough for a float to shrink to nothing.
const MOST_ROUNDS_TRIED: usize = 20_000;

impl<'a> Study<'a> {
    pub fn faulty_loop(&self, at: Position<'_, 'a>) -> Option<Diagnostic> {
        let (condition, body, step) = match &at.statement().kind {
            StatementKind::Repeat { count, body } => {
                return self.no_repeats(at.term(count)).or_else(|| single_round(body));
            }
            StatementKind::Loop { condition, body, step } => (condition.as_ref().map(|test| at.term(test)), body, step),
            _ => return None,
        };
        let exits: Vec<_> =
            jumps_from(body).into_iter().filter(|jump| !matches!(jump.kind, StatementKind::Continue)).collect();
        let Some(test) = condition.filter(|test| test.number() != Some(1.0)) else {
            return self.without_condition(at, body, &exits);
        };
        let counter = Counter::tested_by(test, at.statement());
        let unstarted = counter.and_then(|counter| self.false_at_once(at, test, counter));
        unstarted.or_else(|| self.already_finished(at, test)).or_else(|| single_round(body)).or_else(|| {
            (exits.is_empty() && test.number().is_none()).then_some(())?;
            (self.stuck(at, test, "true").or_else(|| self.astray(at, test, counter?)))
                .or_else(|| self.exact_position(test, NotEqual))
                .or_else(|| self.skipped_step(at, test, body).filter(|_| step.is_empty()))
        })
    }

    fn no_repeats(&self, count: Term<'a>) -> Option<Diagnostic> {
        let times = self.samples(count).only().filter(|&times| times <= 0.0)?;
        // A name that is set to nothing is a way to switch the loop off.
        let is_unset = |name| matches!(self.origins.history(name).origins[..], [only] if matches!(only.value.whole.kind, ExpressionKind::Zero));
        (!self.text(count.span()).contains(char::is_alphabetic) || count.name().is_some_and(is_unset)).then_some(())?;
        let warning = Diagnostic::new(Code::LoopNeverRepeats, count.span(), "this loop never runs");
        Some(warning.label(format!("this is {}", shown(times))).help("`repeat` needs a count of at least 1"))
    }

    /// Its one `if` with a `break` may serve as the condition.
    fn without_condition(
        &self,
        at: Position<'_, 'a>,
        body: &'a [Statement],
        exits: &[&Statement],
    ) -> Option<Diagnostic> {
        let guard = |statement: &'a Statement| match (&statement.kind, exits) {
            (StatementKind::If { arms, .. }, [exit]) if arms[0].1.last()?.span == exit.span => {
                Some(at.term(&arms[0].0))
            }
            _ => None,
        };
        if let Some(test) = body.iter().find_map(guard) {
            let counter = Counter::tested_by(test, at.statement());
            let counter = counter.map(|counter| Counter { comparison: negated(counter.comparison), ..counter });
            return (self.stuck(at, test, "false").or_else(|| self.astray(at, test, counter?)))
                .or_else(|| self.exact_position(test, Equal));
        }
        let warning =
            Diagnostic::new(Code::EndlessLoop, at.statement().span, "this loop never ends, since it has no way out");
        exits.is_empty().then(|| {
            warning.help(
                "the drawing shows only when the program ends; count the rounds, or leave with `break` in an `if`",
            )
        })
    }

    fn false_at_once(&self, at: Position<'_, 'a>, test: Term<'a>, counter: Counter<'a>) -> Option<Diagnostic> {
        let values = self.pairs(self.value_on_entry(at, counter.name)?, counter.bound);
        values.always(|[start, bound]| !holds(counter.comparison, start, bound)).then_some(())?;
        let ([start, bound], name) = (values.values[0], self.spelling(counter.name));
        let is_toward = (self.next_value(counter, start)? - start) * (bound - start) > 0.0;
        // Otherwise a bound with a name may be zero on purpose.
        (is_toward || !self.text(counter.bound.span()).contains(char::is_alphabetic)).then_some(())?;
        let message = format!(
            "this loop never runs, since `{name}` starts at {} and {} is false at once",
            shown(start),
            self.quote(test.span())
        );
        let warning = Diagnostic::new(Code::LoopNeverRepeats, test.span(), message).label("false from the start");
        let warning = warning.help("the condition says when to go on, not when to stop");
        Some(if is_toward {
            warning.fix(counter.comparison_span, self.sign_for(counter, if start < bound { "<" } else { ">" }))
        } else {
            warning
        })
    }

    /// The same loop has just run until its condition was false.
    fn already_finished(&self, at: Position<'_, 'a>, test: Term<'a>) -> Option<Diagnostic> {
        let last_change = at.before().find_map(|met| match met {
            Meeting::Neighbour(earlier) => self.may_change(slice::from_ref(earlier), test).then_some(Some(earlier)),
            _ => Some(None),
        });
        let StatementKind::Loop { condition: Some(earlier), body, .. } = &last_change??.kind else { return None };
        let is_same = self.text(earlier.span) == self.text(test.span()) && at.term(earlier).names() == test.names();
        (is_same && jumps_from(body).is_empty() && self.summary.of(earlier).is_within(&[Fails, ReadsGlobals]))
            .then_some(())?;
        let warning = Diagnostic::new(
            Code::LoopNeverRepeats,
            test.span(),
            "this loop never runs, since its condition is already false",
        );
        let help =
            format!("give `{}` its starting value again between the two loops", self.spelling(*test.names().first()?));
        Some(warning.related(earlier.span, "this loop ended when it became false").help(help))
    }

    fn stuck(&self, at: Position<'_, 'a>, test: Term<'a>, state: &str) -> Option<Diagnostic> {
        let (looped, mut names) = (at.statement(), test.names());
        let declares_namesake = |node: Node| match node {
            Node::Statement(Statement { kind: StatementKind::Declare(local, _), .. }) => {
                names.iter().any(|&name| self.spelling(name) == self.spelling(Name::Local(at.function, *local)))
            }
            _ => false,
        };
        // The warning about the hidden variable is nearer to the cause.
        (!self.may_change(slice::from_ref(looped), test) && !Node::Statement(looped).any(declares_namesake))
            .then_some(())?;
        names.dedup();
        let listed: Vec<_> = names.iter().take(3).map(|&name| format!("`{}`", self.spelling(name))).collect();
        let subject = if listed.is_empty() { "its condition".to_owned() } else { one_of(&listed) };
        let warning = Diagnostic::new(
            Code::EndlessLoop,
            test.span(),
            format!("this loop never ends, since nothing in it changes {subject}"),
        );
        let warning = warning.label(format!("if this is {state} once, it stays {state}"));
        let Some((name, sign)) = self.missing_step(test).filter(|_| state == "true") else {
            return Some(warning.help("something inside the loop must change what the condition tests"));
        };
        let step = format!("{name} {} {name} {sign} 1", if self.idiom == Idiom::Cad { "<-" } else { "=" });
        let warning = warning.help(format!("change it inside the loop, as with `{step}`"));
        Some(match &looped.kind {
            StatementKind::Loop { step: wrong, .. } if !wrong.is_empty() => warning.fix(wrong[0].span, step),
            StatementKind::Loop { body, .. } if self.idiom != Idiom::Cad && !body.is_empty() => {
                let last = body[body.len() - 1].span;
                warning.fix(last.after(), format!("{}{step};", self.sources[last.file].gap_before(last.start)))
            }
            _ => warning,
        })
    }

    fn missing_step(&self, test: Term<'a>) -> Option<(&'a str, &'static str)> {
        let (left, link, _) = test.comparison().filter(|(_, link, _)| link.operand.ty.is_number())?;
        let sign = match link.operator {
            Less | LessOrEqual => "+",
            Greater | GreaterOrEqual => "-",
            _ => return None,
        };
        Some((self.spelling(left.name()?), sign))
    }

    /// The counter goes the wrong way, stops short, or steps over its bound.
    fn astray(&self, at: Position<'_, 'a>, test: Term<'a>, counter: Counter<'a>) -> Option<Diagnostic> {
        let StatementKind::Loop { body, .. } = &at.statement().kind else { return None };
        let is_changed_by_calls = matches!(counter.name, Name::Global(_)) && self.calls_set_globals(body);
        (!is_changed_by_calls && !self.may_change(slice::from_ref(at.statement()), counter.bound)).then_some(())?;
        let start = self.value_on_entry(at, counter.name).and_then(|start| self.samples(start).only());
        let known = start.zip(self.samples(counter.bound).only());
        let probe = start.or(matches!(counter.step.operator, Add | Subtract).then_some(0.0))?;
        let rise = self.next_value(counter, probe)? - probe;
        let needs_rise = match counter.comparison {
            Less | LessOrEqual => true,
            Greater | GreaterOrEqual => false,
            NotEqual => known.map_or(rise > 0.0, |(start, bound)| start < bound),
            _ => return None,
        };
        let (name, step) = (self.spelling(counter.name), counter.step);
        let endless = |reason: String| {
            let warning = Diagnostic::new(
                Code::EndlessLoop,
                test.span(),
                format!("this loop never ends, since `{name}` {reason}"),
            );
            warning.label("the loop's test").related(step.statement.span, format!("`{name}` changes here"))
        };
        if rise != 0.0 && (rise > 0.0) != needs_rise {
            let warning = endless(format!(
                "goes {}, away from {}",
                if needs_rise { "down" } else { "up" },
                self.quote(counter.bound.span())
            ));
            let opposite: String = self.text(step.operator_span).chars().map(opposite_sign).collect();
            let warning = warning.help("turn either the step or the comparison round");
            return Some(if known.is_some() { warning.fix(step.operator_span, opposite) } else { warning });
        }
        let is_float = step.amount.whole.ty == Type::FLOAT;
        let reason = match known {
            _ if counter.comparison != NotEqual && rise != 0.0 && matches!(step.operator, Add | Subtract) => {
                return None;
            }
            Some((start, bound)) => self.rehearse(counter, start, bound)?,
            None if is_float && counter.comparison == NotEqual && (rise * 1024.0).fract() != 0.0 => Ending::StepsOver,
            None => return None,
        };
        let bound = self.quote(counter.bound.span());
        let Ending::Stays(value) = reason else {
            let is_exit = self.text(counter.comparison_span) == "==";
            let sign = [[">", "<"], ["<=", ">="]][usize::from(is_exit)][usize::from(needs_rise)];
            let cause =
                if is_float { "floats are rounded, so a sum is hardly ever exact" } else { "it steps over that value" };
            let warning = endless(format!("is never exactly {bound}")).help(format!("{cause}; compare with `{sign}`"));
            return Some(warning.fix(counter.comparison_span, self.sign_for(counter, sign)));
        };
        let help = if value == start? {
            "check its starting value and its step"
        } else {
            "it only gets nearer and nearer; stop at a bound that it passes"
        };
        Some(
            endless(format!(
                "gets stuck at {} and never passes {bound}",
                if value.abs() < 1e-9 && value != 0.0 { "almost 0".into() } else { shown(value).to_string() }
            ))
            .help(help),
        )
    }

    /// `None` if the loop ends, or may.
    fn rehearse(&self, counter: Counter<'a>, start: f64, bound: f64) -> Option<Ending> {
        let (amount, mut value) = (self.samples(counter.step.amount).only()?, start);
        for _ in 0..MOST_ROUNDS_TRIED {
            holds(counter.comparison, value, bound).then_some(())?;
            let next = apply(counter.step.operator, value, amount, counter.step.amount.whole.ty);
            if next == value {
                return Some(Ending::Stays(value));
            } else if counter.comparison == NotEqual && (value - bound) * (next - bound) < 0.0 {
                return Some(Ending::StepsOver)
                    .filter(|_| amount > 0.0 || matches!(counter.step.operator, Add | Subtract));
            }
            value = next;
        }
        None
    }

    /// After turns that are not right angles, the firefly is never exactly anywhere.
    fn exact_position(&self, test: Term<'a>, operator: BinaryOperator) -> Option<Diagnostic> {
        let (.., link, _) = test.comparison().filter(|(_, link, _)| link.operator == operator)?;
        let is_inexact = |node: Node| {
            let Some((builtin, arguments)) = node.expression().and_then(|call| test.beside(call).builtin()) else {
                return false;
            };
            let unit = if builtin.name == "forward" { 1.0 / 1024.0 } else { 90.0 };
            let amount = arguments.last().filter(|_| matches!(builtin.name, "forward" | "rotate"));
            amount.is_some_and(|amount| self.samples(test.beside(amount)).always(|value| value % unit != 0.0))
        };
        let is_measure = !link.operand.ty.is_whole() && link.operand.ty != Type::BOOL && test.any(reads_position);
        (is_measure && Node::any_in(&self.program.functions[test.function.0].body, is_inexact)).then_some(())?;
        let message = "this loop may never end, since the firefly's position is rounded and is hardly ever exact";
        let help = "compare with `<` or `>`, or test whether it is near enough, as in `distance(a, b) < 0.001`";
        Some(Diagnostic::new(Code::EndlessLoop, test.span(), message).label("an exact comparison").help(help))
    }

    fn skipped_step(&self, at: Position<'_, 'a>, test: Term<'a>, body: &'a [Statement]) -> Option<Diagnostic> {
        let (index, guard, taken) = body.iter().enumerate().find_map(|(index, statement)| match &statement.kind {
            StatementKind::If { arms, .. } if matches!(arms[0].1.last()?.kind, StatementKind::Continue) => {
                Some((index, &arms[0].0, &arms[0].1))
            }
            _ => None,
        })?;
        let is_steady = |term| !self.may_change(&body[..index], term) && !self.may_change(taken, term);
        (is_steady(test) && is_steady(at.term(guard))).then_some(())?;
        let message = "once it gets here this loop never ends, since `continue` skips what would change the condition";
        let warning = Diagnostic::new(Code::EndlessLoop, taken.last()?.span, message)
            .related(test.span(), "nothing has changed this yet");
        Some(warning.help("count before the `continue`, or use a `for` loop, whose step always runs"))
    }

    fn next_value(&self, counter: Counter<'a>, value: f64) -> Option<f64> {
        let amounts = self.samples(counter.step.amount);
        let next = |amount| apply(counter.step.operator, value, amount, counter.step.amount.whole.ty);
        let first = next(*amounts.values.first()?);
        amounts.always(|amount| next(amount).total_cmp(&value) == first.total_cmp(&value)).then_some(first)
    }

    /// `sign` is for a counter on the left.
    fn sign_for(&self, counter: Counter<'a>, sign: &str) -> String {
        let is_on_right = counter.bound.span().start < counter.comparison_span.start;
        sign.chars().map(|part| if is_on_right { opposite_sign(part) } else { part }).collect()
    }
}

enum Ending {
    Stays(f64),
    StepsOver,
}

fn single_round(body: &[Statement]) -> Option<Diagnostic> {
    let jumps = jumps_from(body);
    // A loop over items has the user's statements in a block.
    let last = body
        .last()
        .and_then(|last| if let StatementKind::Block(inner) = &last.kind { inner.last() } else { Some(last) });
    let stop = last.filter(|last| matches!(last.kind, StatementKind::Break | StatementKind::Return(_)))?;
    let may_come_round = jumps.iter().any(|jump| matches!(jump.kind, StatementKind::Continue));
    let warning = Diagnostic::new(
        Code::LoopNeverRepeats,
        stop.span,
        "the loop never repeats, since this leaves it in its first round",
    );
    (!may_come_round).then(|| warning.help("move this below the loop's `}`, or put it in an `if`"))
}

fn opposite_sign(sign: char) -> char {
    "+-*/<>".find(sign).map_or(sign, |index| char::from(b"-+/*><"[index]))
}
