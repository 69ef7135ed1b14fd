//! The diagnostics that every language's checker needs.

use ff3d_hir::{BinaryOperator, Type};
use ff3d_source::{Code, Diagnostic, Span, abbreviate, closest, counted, one_of};

/// Suggestions cost a pass over every name, so they stop once there are more errors than anyone reads.
pub const MOST_SUGGESTIONS: usize = 2 * ff3d_source::MAX_ERRORS_SHOWN;

/// `code` is [`Code::UnknownVariable`], [`Code::UnknownFunction`] or [`Code::UnknownType`].
pub fn unknown_name<'a>(code: Code, name: &str, span: Span, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let noun = match code {
        Code::UnknownFunction => "function",
        Code::UnknownType => "type",
        _ => "variable",
    };
    let diagnostic = Diagnostic::new(code, span, format!("there is no {noun} called `{}`", abbreviate(name)));
    let diagnostic = diagnostic.label("unknown name");
    match closest(name, known) {
        Some(meant) => diagnostic.did_you_mean(meant),
        None => diagnostic,
    }
}

pub fn duplicate_name(name: &str, span: Span, earlier: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, span, format!("the name `{name}` is declared twice"))
        .label("declared again here")
        .related(earlier, "first declared here")
        .help("give one of them another name")
}

pub fn library_redefined(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` belongs to the standard library, so it cannot be redefined");
    Diagnostic::new(Code::LibraryRedefined, span, message).help("choose another name")
}

/// `accepted` holds each number of values that the function takes.
pub fn wrong_argument_count(name: &str, span: Span, accepted: &[usize], given: usize) -> Diagnostic {
    let mut accepted = accepted.to_vec();
    accepted.sort_unstable();
    let mut counts: Vec<String> = accepted.iter().map(usize::to_string).collect();
    if let (Some(text), Some(&count)) = (counts.last_mut(), accepted.last()) {
        *text = counted(count, "value");
    }
    let given = if given == 0 { "none".to_owned() } else { given.to_string() };
    let message = format!("`{name}` takes {}, but this call gives it {given}", one_of(&counts));
    Diagnostic::new(Code::WrongArgumentCount, span, message).label("in this call")
}

pub fn outside_loop(keyword: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::OutsideLoop, span, format!("`{keyword}` works only inside a loop"))
        .help("to leave a function early, use `return`")
}

pub fn missing_return(name: &str, span: Span, result: &str, end: Span) -> Diagnostic {
    let message = format!("`{name}` must return {result}, but it can reach its end without a `return`");
    Diagnostic::new(Code::MissingReturn, span, message).label("this function").related(end, "can get here")
}

pub fn no_value(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::NoValue, span, format!("`{name}` returns no value, so there is nothing to use here"))
        .help("make this call a statement of its own")
}

/// The value of decimal digits, negated first if asked, which lets the smallest `int` be written.
pub fn parse_int(digits: &str, negate: bool, span: Span) -> Result<i64, Box<Diagnostic>> {
    format!("{}{digits}", if negate { "-" } else { "" }).parse().map_err(|_| {
        let message = format!("{} is too large for an `int`", abbreviate(digits));
        Box::new(Diagnostic::new(Code::NumberTooLarge, span, message).help(format!("the largest is {}", i64::MAX)))
    })
}

pub fn parse_float(text: &str, span: Span) -> Result<f64, Box<Diagnostic>> {
    text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        let message = format!("{} is too large for a `float`", abbreviate(text));
        Box::new(Diagnostic::new(Code::NumberTooLarge, span, message).help("the largest is about 1.8e308"))
    })
}

/// What an operator works on, for an error that has no better advice.
pub(crate) fn operand_rule(operator: BinaryOperator, left: Type) -> &'static str {
    use BinaryOperator::*;
    match operator {
        And => "each side must be a whole comparison, as in `x > 0 && x < 9`",
        Or => "each side must be a whole comparison, as in `n == 1 || n == 2`",
        Equal | NotEqual if left.is_array() => "compare arrays item by item",
        Equal | NotEqual if left.as_struct().is_some() && !left.has_equality() => {
            "a struct that holds an array or a shape has no `==`; compare its fields one by one"
        }
        _ if left.as_struct().is_some() && !matches!(operator, Equal | NotEqual) => "work with the struct's fields",
        Equal | NotEqual => "both sides must be numbers, strings, bools or vectors of one type",
        _ if operator.is_comparison() && left == Type::BOOL => "to test a range, write `a < b && b < c`",
        _ if operator.is_comparison() => "both sides must be numbers or strings of one type",
        Add if left == Type::SHAPE => "to join two solids, write `union(a, b)`",
        Subtract if left == Type::SHAPE => "to cut the second solid out of the first, write `difference(a, b)`",
        Multiply | Divide if left == Type::SHAPE => "to resize a solid, use `scale`; for an overlap, `intersection`",
        Add if left.is_array() => "to add an item to an array, use `append`",
        Add => "both sides must be numbers, vectors or strings of one type",
        Subtract => "both sides must be numbers or vectors of one type",
        Multiply | Divide if left.component().is_some() => {
            "a vector can be scaled by a number of its own type; see also `dot` and `cross`"
        }
        _ => "both sides must be numbers of one type",
    }
}
