//! Calls, and those to the program's own functions in particular.

use ff3d_hir::{Expression, ExpressionKind, Signature, Type, Variable, builtins};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::{Spanned, ast};

use super::{Checker, SymbolId, advice};
use crate::{Symbol, mistakes};

pub(super) struct Call<'a> {
    pub name: &'a str,
    pub name_span: Span,
    pub span: Span,
    pub arguments: Vec<ast::Expression>,
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call) -> Option<Expression> {
        let reference = self.name_in(call, call.qualifier())?;
        let arguments = call.argument_list()?.arguments().collect();
        let call = Call { name: &reference.name, name_span: reference.span, span: call.span(), arguments };
        let made = |kind, ty: Option<Type>| Some(Expression::new(kind, ty?, call.span));
        if let Some((symbol, Variable::Local(local), ty)) = self.function_parameter(call.name) {
            let Signature { parameters, result } = ty.signature()?;
            let parameters: Vec<_> =
                (1..).zip(parameters).map(|(number, &ty)| (format!("value{number}"), Some(ty))).collect();
            self.mention(&reference, symbol)?;
            return made(
                ExpressionKind::CallParameter(local, self.arguments(&call, symbol, &parameters)?),
                Some(*result),
            );
        }
        let function = self.functions.get(call.name).copied();
        if let Some(symbol) = function.map(|(symbol, _)| symbol).or(self.structs.named.get(call.name).copied()) {
            self.mention(&reference, symbol)?;
            let Symbol { parameters, ty, .. } = &self.symbols.declared[symbol];
            let (parameters, ty) = (parameters.clone(), *ty);
            let arguments = self.arguments(&call, symbol, &parameters)?;
            return match function {
                Some(_) if self.misdeclared_functions.contains(&symbol) => None,
                Some((_, id)) => made(ExpressionKind::Call(id, arguments), ty),
                None => made(ExpressionKind::Record(arguments), ty),
            };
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
            // A function's name may be just what was wanted.
            let is_function = self.reference(argument).is_some_and(|reference| {
                let name = &*reference.name;
                self.function_parameter(name).is_some()
                    || (self.variables.get(name).is_none() && self.is_function(name))
            });
            if !is_function
                && !word.is_some_and(|word| {
                    ["direction", "color"].iter().any(|kind| advice::word_as_value(kind, word).is_some())
                })
            {
                self.value(argument, Some(Type::VOID));
            }
        }
        None
    }

    /// Those of a function, or the fields of a struct, that `symbol` declares.
    fn arguments(
        &mut self,
        call: &Call,
        symbol: SymbolId,
        parameters: &[(String, Option<Type>)],
    ) -> Option<Vec<Expression>> {
        // One with a broken header, or defined twice, gives nothing to compare the call with.
        let (count, is_doubtful) = (parameters.len(), self.excused_names.contains(call.name));
        if count != call.arguments.len() && !is_doubtful {
            let diagnostic = mistakes::wrong_argument_count(call.name, call.span, &[count], call.arguments.len())
                .related(self.symbols.declared[symbol].span, "defined here")
                .help(advice::how_to_call(call.name, parameters.iter().map(|(name, ty)| (name.as_str(), *ty))));
            self.report(diagnostic);
        }
        if count != call.arguments.len() || is_doubtful {
            self.check_alone(&call.arguments);
            return None;
        }
        if let Some(diagnostic) = self.swapped_numbers(call, parameters) {
            return self.fail(diagnostic);
        }
        let arguments = call.arguments.iter().zip(parameters).map(|(argument, (parameter, ty))| match ty {
            Some(_) => self.expect(Some(argument.clone()), *ty, || demand(call.name, parameter)),
            None => self.check_alone(std::slice::from_ref(argument)),
        });
        arguments.collect::<Vec<_>>().into_iter().collect()
    }

    /// A fraction stands where an `int` belongs, and the only whole number where a `float` does.
    fn swapped_numbers(&self, call: &Call, parameters: &[(String, Option<Type>)]) -> Option<Diagnostic> {
        let text = |span: Span| &self.text[span.range()];
        let only = |ty: Type, is_odd: fn(&str) -> bool| {
            let given = call.arguments.iter().map(Spanned::span).zip(parameters);
            let mut odd = given.filter(|&(span, (_, wanted))| *wanted == Some(ty) && is_odd(text(span)));
            odd.next().filter(|_| odd.next().is_none()).map(|(span, _)| span)
        };
        let fraction = only(Type::INT, |text| text.parse::<f64>().is_ok_and(|number| number.fract().abs() > 0.0))?;
        let whole = only(Type::FLOAT, |text| text.parse::<i64>().is_ok())?;
        let (first, second) = (fraction.min(whole), fraction.max(whole));
        let swapped = [second, first.after().until(second), first].map(text).concat();
        let message = format!("the values for `{}` are the wrong way round", call.name);
        let names: Vec<_> = parameters.iter().map(|(name, _)| format!("`{name}`")).collect();
        let diagnostic = Diagnostic::new(Code::TypeMismatch, first.to(second), message);
        Some(diagnostic.help(format!("their order is {}", names.join(", "))).fix(first.to(second), swapped))
    }
}

/// The start of a sentence that ends with the wanted type.
pub(super) fn demand(function: &str, parameter: &str) -> String {
    format!("`{function}` needs its `{parameter}` to be")
}
