//! Shapes, the operations on them, `display` and `print`.

use ff3d_hir::builtins::dialects::{CAD_CHANNEL, CAD_CUBOID, CAD_DISPLAY, CAD_PAINT};
use ff3d_hir::{Expression, Literal, Type};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span, one_of};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;

use super::expressions::{describe, to_double};
use super::{Checker, Node};
use crate::cad::tokens::Kind;
use crate::shared::lowering::{call_library, negated, vector};

/// A name, in any letter case, and its parameters. One whose first is `shape` is an operation.
type Form = (&'static str, &'static [&'static str]);

const FORMS: &[Form] = &[
    ("sphere", &["radius"]),
    ("cube", &["side"]),
    ("cuboid", &["height", "depth", "width"]),
    ("cylinder", &["height", "radius"]),
    ("translate", &["shape", "x", "y"]),
    ("translate", &["shape", "x", "y", "z"]),
    ("translateX", &["shape", "distance"]),
    ("translateY", &["shape", "distance"]),
    ("translateZ", &["shape", "distance"]),
    ("scale", &["shape", "factor"]),
    ("changeColour", &["shape", "red", "green", "blue", "opacity"]),
    ("duplicate", &["shape"]),
    ("display", &[]),
    ("print", &["value"]),
];

fn is_operation((_, parameters): &Form) -> bool {
    parameters.first() == Some(&"shape")
}

impl Checker<'_, '_> {
    /// `node` is a call, or an operation, whose shape becomes the first argument.
    pub(super) fn call(&mut self, node: &Node) -> Option<Expression> {
        let (receiver, call) = match node.kind() {
            Kind::Operation => (node.first_child(), node.children().nth(1)?),
            _ => (None, node.clone()),
        };
        let name = own_tokens(&call).next()?;
        let forms: Vec<_> = FORMS.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name.text())).collect();
        if forms.is_empty() {
            return self.unknown_function(name.span());
        }
        if receiver.is_some() && !is_operation(forms[0]) {
            let message = format!("`{}` is not an operation on a shape, so it cannot follow `->`", name.text());
            let help = "to store a shape, the arrow points at the name: `ball <- sphere(1);`";
            return self.findings.fail(Diagnostic::new(Code::UnknownFunction, name.span(), message).help(help));
        }
        let is_after_arrow = receiver.is_some();
        let values: Vec<_> = receiver.into_iter().chain(call.children()).map(|value| self.value(&value)).collect();
        let Some(&&(name, parameters)) = forms.iter().find(|(_, parameters)| parameters.len() == values.len()) else {
            return self.findings.fail(wrong_count(&forms, values.len(), is_after_arrow, call.span()));
        };
        let checked =
            values.into_iter().zip(parameters).map(|(value, parameter)| self.argument(name, parameter, value?));
        let arguments = checked.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        Some(lower(name, arguments, node.span()))
    }

    fn unknown_function(&mut self, span: Span) -> Option<Expression> {
        let diagnostic =
            self.findings.unknown_name(Code::UnknownFunction, span, FORMS.iter().map(|&(name, _)| name))?;
        let help = match self.findings.source(span).to_lowercase().as_str() {
            _ if diagnostic.fix.is_some() => return self.findings.fail(diagnostic),
            "assign" => "an assignment is written `box <- cube(30);`",
            _ => {
                "the shapes are `sphere`, `cube`, `cuboid` and `cylinder`; the operations are `translate`, `scale`, \
                  `changeColour` and `duplicate`"
            }
        };
        self.findings.fail(diagnostic.help(help))
    }

    /// Gives it the type that the runtime wants: an int for a colour's channel, and a double for any other number.
    fn argument(&mut self, function: &str, parameter: &str, value: Expression) -> Option<Expression> {
        let (fits, wanted) = match parameter {
            "shape" => (value.ty == Type::SHAPE, "works on a shape".to_owned()),
            "value" => (value.ty != Type::SHAPE, "shows a number or a comparison".to_owned()),
            _ => (value.ty.is_number(), format!("needs its `{parameter}` to be a number")),
        };
        if !fits {
            let message = format!("`{function}` {wanted}, but this is {}", describe(value.ty));
            let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message).label(describe(value.ty));
            let help = (parameter == "shape").then(|| "make one first, as in `ball <- sphere(10);`".to_owned());
            return self.findings.fail(Diagnostic { help, ..diagnostic });
        }
        let span = value.span;
        Some(match parameter {
            "shape" | "value" => value,
            "red" | "green" | "blue" if value.ty == Type::INT => self.within(255.0, parameter, value)?,
            "red" | "green" | "blue" => {
                Expression::builtin(&CAD_CHANNEL, vec![self.within(1.0, parameter, value)?], span)
            }
            "opacity" => to_double(self.within(1.0, parameter, value)?),
            _ => to_double(value),
        })
    }

    /// Refuses a literal outside 0 to `highest`. The runtime checks every other value.
    fn within(&mut self, highest: f64, parameter: &str, value: Expression) -> Option<Expression> {
        let (number, shown) = match value.literal() {
            Some(literal @ &Literal::Int(number)) => (number as f64, literal),
            Some(literal @ &Literal::Float(number)) => (number, literal),
            _ => return Some(value),
        };
        if (0.0..=highest).contains(&number) {
            return Some(value);
        }
        let help = match parameter {
            "opacity" => "0 is invisible, 0.5 half clear and 1 solid",
            _ => "an int runs from 0 to 255, and a double from 0.0 to 1.0",
        };
        let message = format!("{parameter} is {shown}, but it runs from 0 to {highest} here");
        self.findings.fail(Diagnostic::new(Code::NoSuchColor, value.span, message).help(help))
    }
}

fn wrong_count(forms: &[&Form], given: usize, is_after_arrow: bool, span: Span) -> Diagnostic {
    let unwritten = usize::from(is_after_arrow);
    let counts: Vec<_> = forms.iter().map(|(_, parameters)| parameters.len() - unwritten).collect();
    // An operation that is one value short has most likely lost its shape.
    let shows_arrow = is_after_arrow || (is_operation(forms[0]) && given + 1 == counts[0]);
    let usage = |&&(name, parameters): &&Form| match shows_arrow {
        true => format!("`shape -> {name}({})`", parameters[1..].join(", ")),
        false => format!("`{name}({})`", parameters.join(", ")),
    };
    let help = format!("it is {}", one_of(&forms.iter().map(usage).collect::<Vec<_>>()));
    mistakes::wrong_argument_count(forms[0].0, span, &counts, given - unwritten).help(help)
}

fn lower(name: &str, mut arguments: Vec<Expression>, span: Span) -> Expression {
    let first_axis = match name {
        "cuboid" => return Expression::builtin(&CAD_CUBOID, arguments, span),
        "changeColour" => return Expression::builtin(&CAD_PAINT, arguments, span),
        "display" => return Expression::builtin(&CAD_DISPLAY, arguments, span),
        "translate" | "translateX" => 0,
        "translateY" => 1,
        "translateZ" => 2,
        _ => return call_library(name, arguments, span),
    };
    let mut offset = [0.0; 3].map(|zero| Expression::from_literal(Literal::Float(zero), span));
    for (axis, distance) in (first_axis..).zip(arguments.drain(1..)) {
        // 3CAD's y grows down and its z away; the scene's grow up and toward the viewer.
        offset[axis] = if axis == 0 { distance } else { negated(distance, span) };
    }
    arguments.push(vector(offset, span));
    call_library("translate", arguments, span)
}
