//! Finds the likely slips in a program that compiles, in any language.
//!
//! A warning needs evidence: a value that really gets there, or effects that rule out what was meant. Where the search
//! for that is cut short, there is no warning.

mod angles;
mod changes;
mod colors;
mod conditions;
pub mod conversions;
mod counters;
mod fractions;
mod idle;
mod loops;
mod origins;
mod position;
mod recursion;
mod samples;
mod suspects;
mod term;
mod unused;

use ff3d_hir::{Expression, ExpressionKind, FunctionId, Node, Program, Summary};
use ff3d_source::{Diagnostic, Sources, Span, abbreviate};
pub use suspects::{Suspect, Suspects};

use crate::origins::Origins;
use crate::position::Position;
use crate::term::Term;

/// What a program's author can be told to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Idiom {
    Firefly3d,
    /// Without the extensions.
    Manual,
    Sfpl,
    Cad,
}

/// A program, with what is known about it.
struct Study<'a> {
    program: &'a Program,
    sources: &'a Sources,
    idiom: Idiom,
    /// Other programs may call its functions, with any values.
    is_library: bool,
    summary: Summary,
    origins: Origins<'a>,
}

/// In no particular order.
pub fn warnings(program: &Program, sources: &Sources, idiom: Idiom, is_library: bool) -> Vec<Diagnostic> {
    let study =
        Study { program, sources, idiom, is_library, summary: Summary::new(program), origins: Origins::of(program) };
    let mut found = study.uncalled_functions();
    found.extend(study.endless_recursions());
    for function in program.function_ids() {
        found.extend(study.unused_arguments(function));
        Position::visit_all(function, &program.functions[function.0].body, &mut |at| {
            let about_statement = [Study::faulty_loop, Study::faulty_condition, Study::idle_statement];
            found.extend(about_statement.into_iter().find_map(|check| check(&study, at)));
        });
        Node::walk_all(&program.functions[function.0].body, &mut |node| {
            found.extend(
                node.expression().map(|expression| study.faulty_values(function, expression)).unwrap_or_default(),
            );
        });
    }
    // One value may reach several places.
    found.sort_by_key(|warning| (warning.span, warning.code.as_str()));
    found.dedup_by_key(|warning| (warning.span, warning.code));
    found
}

impl<'a> Study<'a> {
    fn faulty_values(&self, function: FunctionId, expression: &'a Expression) -> Vec<Diagnostic> {
        let ExpressionKind::Builtin(builtin, arguments) = &expression.kind else {
            return Vec::from_iter(self.quotient_always_zero(Term::of(function, expression)));
        };
        let check = |(&(parameter, _), argument): (&(&str, _), &'a Expression)| {
            let value = Term::of(function, argument);
            match (builtin.name, parameter) {
                (_, "degrees") => self.radians(value).or_else(|| self.angle_without_fraction(value)),
                (_, "color") => self.color_from_zero_to_one(value),
                (_, "hue") => self.hue_from_zero_to_one(value),
                ("float", "n") => self.float_without_fraction(expression, value),
                ("int", "x") => self.whole_part_always_zero(expression, value),
                _ => None,
            }
        };
        builtin.parameters.iter().zip(arguments).filter_map(check).collect()
    }

    fn text(&self, span: Span) -> &'a str {
        self.sources.text(span)
    }

    fn quote(&self, span: Span) -> String {
        format!("`{}`", abbreviate(self.text(span)))
    }
}

/// To two decimals.
fn shown(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}
