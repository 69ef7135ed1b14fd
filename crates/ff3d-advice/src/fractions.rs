//! Whole-number arithmetic that loses a fraction which was meant to count.

use ff3d_hir::BinaryOperator::*;
use ff3d_hir::{Expression, ExpressionKind, Node, Type};
use ff3d_source::{Code, Diagnostic, Span};

use crate::origins::Origin;
use crate::term::Term;
use crate::{Idiom, Study, conversions, shown};

#[derive(Clone, Copy)]
struct Division<'a> {
    dividend: Term<'a>,
    divisor: Term<'a>,
    span: Span,
}

impl<'a> Study<'a> {
    pub fn angle_without_fraction(&self, angle: Term<'a>) -> Option<Diagnostic> {
        (self.idiom == Idiom::Firefly3d && angle.whole.ty == Type::INT).then_some(())?;
        self.trace(angle).into_iter().find_map(|origin| {
            let warning = self.divisions(origin.value).into_iter().find_map(|division| {
                let values = self.pairs(division.dividend, division.divisor);
                let is_turn = division.dividend.any(|node| {
                    node.expression()
                        .and_then(|part| angle.beside(part).number())
                        .is_some_and(|part| part >= 90.0 && part % 90.0 == 0.0)
                });
                let example = values.example(is_inexact);
                (if is_turn {
                    example.is_some() || !values.is_complete
                } else {
                    example.is_some() && !self.counts_rows(division)
                })
                .then(|| self.lost(division, example))
            })?;
            Some(self.with_floats(warning, origin, origin.value.span()))
        })
    }

    pub fn float_without_fraction(&self, conversion: &'a Expression, value: Term<'a>) -> Option<Diagnostic> {
        (self.idiom == Idiom::Firefly3d).then_some(())?;
        self.trace(value).into_iter().find_map(|origin| {
            let is_direct = origin.value.span() == value.span();
            let warning =
                self.divisions(origin.value).into_iter().filter(|&division| !self.counts_rows(division)).find_map(
                    |division| {
                        let values = self.pairs(division.dividend, division.divisor);
                        let example = values.example(is_inexact);
                        let is_share = values.always(|[dividend, divisor]| dividend.abs() <= divisor.abs());
                        let is_fixed = values.always(|pair| pair == values.values[0]);
                        let is_mean = is_direct && self.is_count(division.divisor) && !values.is_complete;
                        // A quotient with a name of its own, such as `row`, is more often whole on purpose.
                        let is_suspect = is_share || is_fixed || (is_direct && !self.has_counter(division.dividend));
                        (is_mean || (example.is_some() && is_suspect)).then(|| self.lost(division, example))
                    },
                )?;
            Some(self.with_floats(warning, origin, if is_direct { conversion.span } else { origin.value.span() }))
        })
    }

    /// As in `i / n * 255`.
    pub fn quotient_always_zero(&self, term: Term<'a>) -> Option<Diagnostic> {
        let (left, link, right) = term.split()?;
        let in_product = |quotient: Term<'a>| {
            let division = self
                .divisions(quotient)
                .pop()
                .filter(|last| link.operator == Multiply && last.span == quotient.span())?;
            let values = self.pairs(division.dividend, division.divisor);
            let is_zero = values.always(|[dividend, divisor]| dividend.abs() < divisor.abs());
            let example = values.example(is_inexact).filter(|_| is_zero && !self.counts_rows(division))?;
            Some(self.lost(division, Some(example)).label("this is always 0").help("multiply first, and divide last"))
        };
        let reordered = |warning: Diagnostic| {
            let ((_, division, divisor), factor) = (left.split()?, self.text(right.span()));
            let tail = division.operator_span.to(right.span());
            let gap = self.text(divisor.span().after().until(link.operator_span));
            Some(warning.fix(tail, format!("* {factor} / {}{}", self.text(divisor.span()), gap.trim_end())))
        };
        in_product(left).and_then(reordered).or_else(|| in_product(right)).or_else(|| self.quotient_always_zero(left))
    }

    /// As in `int(random()) * 10`.
    pub fn whole_part_always_zero(&self, conversion: &'a Expression, value: Term<'a>) -> Option<Diagnostic> {
        let values = self.samples(value);
        let is_small =
            values.always(|value| value.abs() < 1.0) && values.only().is_none() && value.whole.ty == Type::FLOAT;
        let message =
            format!("{} is always 0, since `int` drops the fraction of a number below 1", self.quote(conversion.span));
        is_small.then(|| {
            Diagnostic::new(Code::LostFraction, conversion.span, message)
                .help("multiply inside the parentheses, before the fraction is dropped")
        })
    }

    fn lost(&self, division: Division<'a>, example: Option<[f64; 2]>) -> Diagnostic {
        let outcome = match example {
            Some([dividend, divisor]) => {
                let exact = dividend / divisor;
                format!(
                    "{dividend} / {divisor} is {}, not {}",
                    exact.trunc() + 0.0,
                    if exact.abs() < 0.1 { (exact * 1e4).round() / 1e4 } else { shown(exact) }
                )
            }
            None => "this may be too small".to_owned(),
        };
        let message = format!("whole numbers divide without their fraction, so {outcome}");
        Diagnostic::new(Code::LostFraction, division.span, message)
            .label("both sides are `int`s")
            .help("to keep the fraction, divide `float`s")
    }

    /// `replaced` is the value, or the `float(...)` around it.
    fn with_floats(&self, warning: Diagnostic, origin: Origin<'a>, replaced: Span) -> Diagnostic {
        let source = self.sources[replaced.file].text();
        let Some(converted) = conversions::rewrite(origin.value.whole, source, Type::FLOAT, true) else {
            return warning;
        };
        if let Some(start) = origin.declaration.map(|declaration| declaration.span.until(replaced)) {
            return warning.fix(start.to(replaced), self.text(start).replacen("int", "float", 1) + &converted);
        }
        let stands_alone = source[..replaced.range().start].trim_end().ends_with(['(', ',', '='])
            && source[replaced.range().end..].trim_start().starts_with([')', ',', ';']);
        warning.fix(
            replaced,
            if stands_alone || replaced == origin.value.span() { converted } else { format!("({converted})") },
        )
    }

    /// Those whose quotients go into its value by arithmetic alone.
    fn divisions(&self, term: Term<'a>) -> Vec<Division<'a>> {
        match (term.split(), term.plain().map(|plain| &plain.kind)) {
            (Some((dividend, link, divisor)), _)
                if link.operand.ty == Type::INT && matches!(link.operator, Add | Subtract | Multiply | Divide) =>
            {
                let own = (link.operator == Divide).then_some(Division { dividend, divisor, span: term.span() });
                self.divisions(dividend).into_iter().chain(self.divisions(divisor)).chain(own).collect()
            }
            (_, Some(ExpressionKind::Unary(_, inner))) => self.divisions(term.beside(inner)),
            _ => Vec::new(),
        }
    }

    /// With `i % n` nearby, `i / n` is a row. Multiplied by its own divisor, a quotient is rounded on purpose.
    fn counts_rows(&self, division: Division<'a>) -> bool {
        let divisor = self.text(division.divisor.span());
        Node::any_in(&self.program.functions[division.divisor.function.0].body, |node| {
            match node.expression().map(|inner| &inner.kind) {
                Some(ExpressionKind::Chain(_, links)) => (links.iter().enumerate()).any(|(index, link)| {
                    let rounds = link.operator == Multiply
                        && index > 0
                        && links[index - 1].operand.span == division.divisor.span();
                    (link.operator == Remainder || rounds) && self.text(link.operand.span) == divisor
                }),
                _ => false,
            }
        })
    }

    fn has_counter(&self, term: Term<'a>) -> bool {
        term.names().into_iter().any(|name| self.origins.history(name).changes > 0)
    }

    fn is_count(&self, term: Term<'a>) -> bool {
        self.trace(term).iter().any(|origin| origin.value.builtin().is_some_and(|(builtin, _)| builtin.name == "len"))
    }
}

fn is_inexact([dividend, divisor]: [f64; 2]) -> bool {
    divisor != 0.0 && dividend % divisor != 0.0
}
