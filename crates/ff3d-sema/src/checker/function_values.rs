//! Functions as arguments.

use ff3d_hir::builtins::{self, Builtin, Implementation};
use ff3d_hir::{Expression, ExpressionKind, Function, Local, Signature, Statement, Type, Variable};
use ff3d_source::{Code, Diagnostic, Span, one_of};
use ff3d_syntax::{Spanned, ast};

use super::names::Reference;
use super::{Checker, SymbolId, loading};
use crate::mistakes;

impl Checker<'_> {
    pub(super) fn parameter_type(&mut self, parameter: &ast::Parameter) -> Option<Type> {
        let Some(list) = parameter.parameter_list() else { return self.value_type(parameter.ty()) };
        let result = self.written_type(parameter.ty());
        let taken: Vec<_> = list.parameters().map(|each| self.parameter_type(&each)).collect();
        Some(Type::of_function(taken.into_iter().collect::<Option<_>>()?, result?))
    }

    /// The parameter of this name, if it is a function.
    pub(super) fn function_parameter(&self, name: &str) -> Option<(SymbolId, Variable, Type)> {
        let (symbol, variable) = self.variables.get(name)?;
        Some((symbol, variable, self.symbols.declared[symbol].ty.filter(|ty| ty.signature().is_some())?))
    }

    /// An argument for a parameter of the function type `wanted`.
    pub(super) fn function_argument(&mut self, written: &ast::Expression, wanted: Type) -> Option<Expression> {
        let Some(reference) = self.reference(written) else { return self.not_a_function(written, wanted) };
        let (name, span) = (&*reference.name, reference.span);
        let (kind, ty) = if let Some((symbol, variable, ty)) = self.function_parameter(name) {
            self.mention(&reference, symbol)?;
            (ExpressionKind::Variable(variable), ty)
        } else if let Some(&(symbol, id)) = self.functions.get(name) {
            self.mention(&reference, symbol)?;
            let function = Some(&self.symbols.declared[symbol]).filter(|_| !self.excused_names.contains(name))?;
            let parameters = function.parameters.iter().map(|(_, ty)| *ty).collect::<Option<_>>()?;
            (ExpressionKind::Function(id), Type::of_function(parameters, function.ty?))
        } else if self.variables.get(name).is_some() || self.structs.named.contains_key(name) {
            return self.not_a_function(written, wanted);
        } else if builtins::named(name).next().is_some() {
            return self.library_function(&reference, wanted);
        } else {
            let diagnostic = self.unknown_function_name(name, span);
            return if self.is_first_unknown(name) { self.fail(diagnostic) } else { None };
        };
        if ty != wanted {
            return self.fail(does_not_fit(span, wanted, &[format!("`{}`", ty.declaring(name))]));
        }
        Some(Expression::new(kind, ty, span))
    }

    /// A built-in has no address, so a function is made that calls it.
    fn library_function(&mut self, Reference { name, span, .. }: &Reference, wanted: Type) -> Option<Expression> {
        if builtins::named(name).any(|form| matches!(form.implementation, Implementation::Load(_))) {
            return self.fail(loading::passed_as_argument(name, *span));
        }
        let Signature { parameters, result } = wanted.signature()?;
        let Some((form, _)) = builtins::resolve(name, parameters).filter(|(_, found)| found == result) else {
            let forms: Vec<_> = builtins::named(name).map(|form: &Builtin| format!("`{form}`")).collect();
            return self.fail(does_not_fit(*span, wanted, &forms));
        };
        self.symbols.library_calls.push((*span, form));
        let locals = parameters.iter().zip(form.parameters).map(|(&ty, &(name, _))| Local::new(name, ty, *span));
        let procedure = Function::procedure(form.name, locals.collect(), Vec::new(), *span);
        let mut wrapper = Function { argument_count: parameters.len(), result: *result, ..procedure };
        wrapper.body.push(Statement::passing_on(Expression::builtin(form, wrapper.forwarded_arguments(), *span)));
        Some(Expression::new(ExpressionKind::Function(self.whole.program.add_function(wrapper)), wanted, *span))
    }

    fn not_a_function(&mut self, written: &ast::Expression, wanted: Type) -> Option<Expression> {
        let span = written.span();
        let problem = |found| {
            Diagnostic::new(
                Code::WrongFunctionArgument,
                span,
                format!("{} is needed here, but this {found}", wanted.with_article()),
            )
        };
        let diagnostic = match written {
            ast::Expression::Parenthesised(group) => return self.function_argument(&group.inner()?, wanted),
            ast::Expression::Call(call) => problem("is a call".into())
                .help("give just the function's name, without parentheses; it will be called for you")
                .fix(call.argument_list()?.span(), ""),
            _ => {
                let found = self.value(written, Some(Type::VOID))?.ty.with_article();
                problem(format!("is {found}")).help("define a function that works out the value, and give its name")
            }
        };
        self.fail(diagnostic)
    }

    pub(super) fn unknown_function_name(&self, name: &str, span: Span) -> Diagnostic {
        if self.diagnostics.len() > mistakes::MOST_SUGGESTIONS {
            return mistakes::unknown_name(Code::UnknownFunction, name, span, []);
        }
        let library = builtins::all().filter(|builtin| builtin.in_manual || self.mode == ff3d_syntax::Mode::Extended);
        let own = self.functions.keys().chain(self.structs.named.keys()).map(String::as_str);
        let parameters = self.variables.names().filter(|name| self.function_parameter(name).is_some());
        let known = own.chain(parameters).chain(library.map(|builtin| builtin.name as &str));
        self.with_other_files(mistakes::unknown_name(Code::UnknownFunction, name, span, known), name)
    }
}

fn does_not_fit(span: Span, wanted: Type, found: &[String]) -> Diagnostic {
    let message = format!("{} is needed here, but this is {}", wanted.with_article(), one_of(found));
    Diagnostic::new(Code::WrongFunctionArgument, span, message)
        .help("the types that it takes and gives must be the same; a small function of your own can adapt it")
}
