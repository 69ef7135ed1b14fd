//! Conditions that decide nothing.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::{StatementKind, Type};
use ff3d_source::{Code, Diagnostic};

use crate::Study;
use crate::changes::HARMLESS;
use crate::counters::mirrored;
use crate::position::Position;
use crate::samples::holds;
use crate::term::Term;

/// Later arms of a longer `if` are not compared with all the earlier ones.
const MOST_ARMS: usize = 24;

/// `subject comparison number`.
#[derive(Clone, Copy)]
struct Bound<'a> {
    subject: &'a str,
    comparison: BinaryOperator,
    number: f64,
    is_whole: bool,
}

impl<'a> Study<'a> {
    pub fn faulty_condition(&self, at: Position<'_, 'a>) -> Option<Diagnostic> {
        let tests: Vec<_> = match &at.statement().kind {
            StatementKind::If { arms, .. } => arms.iter().take(MOST_ARMS).map(|(test, _)| at.term(test)).collect(),
            StatementKind::Loop { condition: Some(test), .. } => vec![at.term(test)],
            _ => return None,
        };
        tests.iter().all(|test| self.summary.of(test.whole).is_within(HARMLESS)).then_some(())?;
        (0..tests.len())
            .find_map(|index| self.foregone(tests[index]).or_else(|| self.overtaken(tests[index], &tests[..index])))
    }

    fn foregone(&self, test: Term<'a>) -> Option<Diagnostic> {
        let (_, link, _) = test.split().filter(|(_, link, _)| matches!(link.operator, And | Or))?;
        let bounds =
            test.joined_by(link.operator).into_iter().map(|part| self.bound(part)).collect::<Option<Vec<_>>>()?;
        let is_and = link.operator == And;
        never(&bounds, |value| bounds.iter().all(|bound| bound.admits(value) == is_and)).then_some(())?;
        let (outcome, other, meaning) = if is_and { ("never", "||", "either") } else { ("always", "&&", "both") };
        let message = format!("this condition is {outcome} true, whatever `{}` is", bounds[0].subject);
        let warning = Diagnostic::new(Code::ForegoneCondition, test.span(), message)
            .help(format!("for {meaning} of them, join them with `{other}`"));
        Some(if bounds.len() == 2 { warning.fix(link.operator_span, other) } else { warning })
    }

    fn overtaken(&self, test: Term<'a>, earlier: &[Term<'a>]) -> Option<Diagnostic> {
        let covers = |before: &&Term<'a>| match (self.bound(**before), self.bound(test)) {
            (Some(first), Some(second)) => {
                never(&[first, second], |value| second.admits(value) && !first.admits(value))
            }
            _ => self.text(before.span()) == self.text(test.span()),
        };
        let first = earlier.iter().find(covers)?.span();
        let warning = Diagnostic::new(
            Code::ForegoneCondition,
            test.span(),
            "this branch can never run, since an earlier one takes all of its cases",
        );
        Some(
            warning
                .related(first, "true whenever that is")
                .help("only the first branch that fits runs, so put the narrower test first"),
        )
    }

    fn bound(&self, test: Term<'a>) -> Option<Bound<'a>> {
        let (left, link, right) = test.comparison()?;
        // A constant's name may stand for another number tomorrow.
        let written = |side: Term<'a>| side.number().filter(|_| self.text(side.span()).parse::<f64>().is_ok());
        let (subject, comparison, number) = match written(right) {
            Some(number) => (left, link.operator, number),
            None => (right, mirrored(link.operator), written(left)?),
        };
        Some(Bound { subject: self.text(subject.span()), comparison, number, is_whole: link.operand.ty == Type::INT })
    }
}

impl Bound<'_> {
    fn admits(self, value: f64) -> bool {
        holds(self.comparison, value, self.number)
    }
}

/// Whether the bounds are about one thing, and no value on, beside or between them passes the test.
fn never(bounds: &[Bound], test: impl Fn(f64) -> bool) -> bool {
    let near = |bound: &Bound| {
        let number = bound.number;
        if bound.is_whole {
            [number - 1.0, number, number + 1.0]
        } else {
            [number.next_down(), number, number.next_up()]
        }
    };
    bounds.iter().all(|bound| bound.subject == bounds[0].subject && bound.number.abs() < 1e15)
        && !bounds.iter().flat_map(near).any(test)
}
