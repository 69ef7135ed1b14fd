//! Calls to the program's functions, to the library and to `print`.

use ff3d_hir::builtins::dialects::{COLOR_TEXT, PLAN, POINT_TEXT};
use ff3d_hir::builtins::{Builtin, Pattern};
use ff3d_hir::{Expression, ExpressionKind, Literal, Type};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;

use super::conversions::as_bool;
use super::functions::Signature;
use super::types::{Ty, Value};
use super::{Checker, Node};
use crate::shared::lowering::call_library;

/// The library's parameters that are 0 or 1, and what those mean.
const CHOICES: [(&str, &str); 4] = [
    ("lr", "0 is left and 1 is right"),
    ("bt", "0 is bottom and 1 is top"),
    ("direction", "0 draws the steps horizontally and 1 vertically"),
    ("position", "0 puts the text below or to the left, and 1 above or to the right"),
];

impl Checker<'_, '_> {
    /// Its type is void if the function's is.
    pub(super) fn call(&mut self, node: &Node) -> Option<Value> {
        let (name, span) = (own_tokens(node).next()?, node.span());
        let values: Vec<_> = node.children().map(|argument| self.value(&argument)).collect();
        if let Some(&id) = self.functions.get(name.text()) {
            let signature = self.signatures[id.0].clone();
            let (arguments, ty) = (self.arguments(&signature, values, span)?, signature.result?);
            return Some(Value { ty, held: Expression::new(ExpressionKind::Call(id, arguments), ty.stored(), span) });
        }
        let held = match PLAN.iter().find(|builtin| builtin.name == name.text()) {
            Some(builtin) => {
                let arguments = self.arguments(&signature_of(builtin), values, span)?;
                builtin.parameters.iter().zip(&arguments).for_each(|((name, _), value)| self.check_choice(name, value));
                Expression::builtin(builtin, arguments, span)
            }
            None if name.text() == "print" => self.print(values, span)?,
            None => return self.unknown_function(name.span()),
        };
        Some(Value { ty: Ty::Void, held })
    }

    fn arguments(&mut self, signature: &Signature, values: Vec<Option<Value>>, span: Span) -> Option<Vec<Expression>> {
        let (name, count) = (signature.name, signature.parameters.len());
        if signature.is_doubtful {
            return None;
        }
        if values.len() != count {
            let diagnostic = mistakes::wrong_argument_count(name, span, &[count], values.len());
            let related = signature.span.map(|definition| (definition, "defined here".to_owned()));
            return self.findings.fail(Diagnostic { related, ..diagnostic }.help(format!("it is `{signature}`")));
        }
        let converted = values.into_iter().zip(signature.parameters.iter()).map(|(value, &(parameter, ty))| {
            self.convert(value?, ty?, || format!("`{name}` needs its `{}` to be", abbreviate(parameter)))
        });
        converted.collect::<Vec<_>>().into_iter().collect()
    }

    /// Refuses a literal. The runtime checks every other value.
    fn check_choice(&mut self, parameter: &str, argument: &Expression) {
        if let Some(&(_, meaning)) = CHOICES.iter().find(|&&(choice, _)| choice == parameter)
            && let Some(Literal::Int(value @ (..0 | 2..))) = argument.literal()
        {
            let message = format!("`{parameter}` is {value}, but it must be 0 or 1");
            self.findings.report(Diagnostic::new(Code::NeitherZeroNorOne, argument.span, message).help(meaning));
        }
    }

    /// Shows a value as a program would write it, but a string without its quotes.
    fn print(&mut self, mut values: Vec<Option<Value>>, span: Span) -> Option<Expression> {
        if values.len() != 1 {
            let diagnostic = mistakes::wrong_argument_count("print", span, &[1], values.len());
            return self.findings.fail(diagnostic.help("use one `print` for each value"));
        }
        let Value { ty, held } = values.pop()??;
        let shown = match ty {
            Ty::Int => self.as_int(held),
            Ty::Boolean => as_bool(held),
            Ty::Color => Expression::builtin(&COLOR_TEXT, vec![held], span),
            Ty::Point => Expression::builtin(&POINT_TEXT, vec![held], span),
            _ => held,
        };
        Some(call_library("print", vec![shown], span))
    }

    fn unknown_function(&mut self, span: Span) -> Option<Value> {
        let library = PLAN.iter().map(|builtin| builtin.name).chain(["print"]);
        let diagnostic =
            self.findings.unknown_name(Code::UnknownFunction, span, self.functions.keys().copied().chain(library))?;
        let help = match self.findings.source(span) {
            name if self.variables.get(name).is_some() => "that is a variable, so it cannot be called",
            _ if diagnostic.fix.is_some() => return self.findings.fail(diagnostic),
            "circle" => "a circle is an `ellipse` with two equal radii",
            "text" => "text is drawn with `label`",
            _ => "check its spelling, or define it at the top of the file",
        };
        self.findings.fail(Diagnostic { fix: None, ..diagnostic }.help(help))
    }
}

fn signature_of(builtin: &Builtin) -> Signature<'static> {
    let describe = |&(name, pattern): &(&'static str, Pattern)| {
        let ty = match (name, pattern) {
            ("colour" | "contour" | "fill", _) => Ty::Color,
            (_, Pattern::Exactly(Type::INT_VECTOR)) => Ty::Point,
            (_, Pattern::Exactly(Type::STRING)) => Ty::String,
            _ => Ty::Int,
        };
        (name, Some(ty))
    };
    let parameters = builtin.parameters.iter().map(describe).collect();
    Signature { name: builtin.name, span: None, parameters, result: Some(Ty::Void), is_doubtful: false }
}
