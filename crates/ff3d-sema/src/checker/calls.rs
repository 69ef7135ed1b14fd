//! Calls, and those to the program's own functions in particular.

use ff3d_hir::{Expression, ExpressionKind, FunctionId, Type, builtins};
use ff3d_source::Span;
use ff3d_syntax::{Spanned, ast};

use super::{Checker, SymbolId, advice};
use crate::mistakes;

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
            self.report(self.unknown_function(&call));
        }
        self.check_alone(&call.arguments)
    }

    /// Finds the mistakes inside the arguments of a call that is itself wrong.
    pub(super) fn check_alone(&mut self, arguments: &[ast::Expression]) -> Option<Expression> {
        for argument in arguments {
            let word = self.undeclared_word(argument);
            if !word.is_some_and(|word| {
                ["direction", "color"].iter().any(|kind| advice::word_as_value(kind, word).is_some())
            }) {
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
                .help(advice::how_to_call(
                    call.name,
                    function.parameters.iter().map(|(name, ty)| (name.as_str(), *ty)),
                ));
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
}

/// The start of a sentence that ends with the wanted type.
pub(super) fn demand(function: &str, parameter: &str) -> String {
    format!("`{function}` needs its `{parameter}` to be")
}
