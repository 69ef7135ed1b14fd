//! Calls, and those to the program's own functions in particular.

use ff3d_hir::{Expression, ExpressionKind, FunctionId, Type, builtins};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::{Mode, Spanned, ast};

use super::{Checker, SymbolId};
use crate::mistakes::{self, MOST_SUGGESTIONS};

pub(super) struct Call<'a> {
    pub name: &'a str,
    pub name_span: Span,
    pub span: Span,
    pub arguments: Vec<ast::Expression>,
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call) -> Option<Expression> {
        let name_span = ast::first_token(call)?.span();
        let arguments = call.argument_list()?.arguments().collect();
        let call = Call { name: &self.text[name_span.range()], name_span, span: call.span(), arguments };
        if let Some(&(symbol, id)) = self.functions.get(call.name) {
            return self.own_call(&call, symbol, id);
        }
        if builtins::named(call.name).next().is_some() {
            return self.library_call(&call);
        }
        if self.is_first_unknown(call.name) {
            self.report(self.unknown_function(call.name, name_span));
        }
        self.check_alone(&call.arguments)
    }

    /// Finds the mistakes inside the arguments of a call that is itself wrong.
    pub(super) fn check_alone(&mut self, arguments: &[ast::Expression]) -> Option<Expression> {
        for argument in arguments {
            if self.unquoted_direction(argument).is_none() {
                self.value(argument, Some(Type::VOID));
            }
        }
        None
    }

    fn own_call(&mut self, call: &Call, symbol: SymbolId, id: FunctionId) -> Option<Expression> {
        let function = &mut self.symbols.declared[symbol];
        function.uses.push(call.name_span);
        let (count, result) = (function.parameters.len(), function.ty);
        // A function with a broken header, or defined twice, gives nothing to compare the call with.
        let is_doubtful = self.excused_names.contains(call.name);
        if count != call.arguments.len() && !is_doubtful {
            let diagnostic = mistakes::wrong_argument_count(call.name, call.span, &[count], call.arguments.len())
                .related(function.span, "defined here")
                .help(format!("it is `{}`", function.signature()));
            self.report(diagnostic);
        }
        if count != call.arguments.len() || is_doubtful {
            return self.check_alone(&call.arguments);
        }
        let arguments = call.arguments.iter().enumerate().map(|(position, argument)| {
            let (parameter, ty) = self.symbols.declared[symbol].parameters[position].clone();
            self.expect(Some(argument.clone()), ty, || demand(call.name, &parameter))
        });
        let arguments = arguments.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        Some(Expression::new(ExpressionKind::Call(id, arguments), result?, call.span))
    }

    fn unknown_function(&self, name: &str, span: Span) -> Diagnostic {
        if self.diagnostics.len() > MOST_SUGGESTIONS {
            return mistakes::unknown_name(Code::UnknownFunction, name, span, []);
        }
        let library = builtins::all().filter(|builtin| builtin.in_manual || self.mode == Mode::Extended);
        let known = self.functions.keys().map(String::as_str).chain(library.map(|builtin| builtin.name as &str));
        let diagnostic = mistakes::unknown_name(Code::UnknownFunction, name, span, known);
        let help = match turtle_equivalent(name) {
            _ if self.variables.get(name).is_some() => format!("`{name}` is a variable, so it cannot be called"),
            Some(equivalent) => format!("in Firefly3D that is `{equivalent}`"),
            None if diagnostic.fix.is_some() => return diagnostic,
            None => "check its spelling, or define it".to_owned(),
        };
        Diagnostic { fix: None, ..diagnostic }.help(help)
    }
}

/// The start of a sentence that ends with the wanted type.
pub(super) fn demand(function: &str, parameter: &str) -> String {
    format!("`{function}` needs its `{parameter}` to be")
}

/// What learners who know Logo or Python's turtle are looking for.
fn turtle_equivalent(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().as_str() {
        "left" | "lt" | "turnleft" | "turn" => "rotate(\"left\", 90)",
        "right" | "rt" | "turnright" => "rotate(\"right\", 90)",
        "up" => "rotate(\"up\", 90)",
        "down" => "rotate(\"down\", 90)",
        "fd" | "move" => "forward(10.0)",
        "back" | "backward" | "backwards" | "bk" => "forward(-10.0)",
        "penup" | "pu" => "setPen(false)",
        "pendown" | "pd" => "setPen(true)",
        "color" | "colour" | "pencolor" => "setPenColor((255, 0, 0))",
        "pensize" | "width" => "setPenWidth(0.5)",
        "goto" | "setpos" => "moveTo((1.0, 2.0, 0.0))",
        "clear" | "clearscreen" => "clearScr()",
        "printf" | "println" => "print(value)",
        _ => return None,
    })
}
