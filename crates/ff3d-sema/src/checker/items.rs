//! The top level of a file: functions, globals and params.

use ff3d_hir::{
    Expression, Function, FunctionId, Global, GlobalId, Literal, Parameter, Program, Statement, Type, Variable,
    builtins,
};
use ff3d_source::{Code, Diagnostic, Span, closest, has_errors};
use ff3d_syntax::ast::{self, Item, View};
use ff3d_syntax::{Spanned, SyntaxKind};

use super::{Checker, FunctionState, SymbolId};
use crate::initialisers::{Initialiser, add_initialisers};
use crate::{SymbolKind, mistakes};

impl Checker<'_> {
    /// Declares everything first, since a name is visible above its definition too.
    pub(super) fn program(&mut self) -> Option<Program> {
        let (mut functions, mut globals) = (Vec::new(), Vec::new());
        for item in self.parsed.root().children().filter_map(Item::cast) {
            match &item {
                Item::Function(function) => {
                    let symbol = self.declare_function(function, FunctionId(functions.len()));
                    functions.extend(symbol.map(|symbol| (function.clone(), symbol)));
                }
                Item::Declaration(declaration) => {
                    let kind = super::statements::declared_kind(declaration);
                    self.declare_globals(&item, kind, declaration.ty(), declaration.names(), &mut globals);
                }
                Item::ParamDeclaration(param) => {
                    self.declare_globals(&item, SymbolKind::Param, param.ty(), param.name(), &mut globals);
                }
            }
        }
        let (mut parameters, mut initialisers) = (Vec::new(), Vec::new());
        let globals = globals.iter().enumerate().map(|(index, (item, symbol))| {
            self.guarded(item.span(), |checker| {
                checker.global(item, *symbol, GlobalId(index), &mut parameters, &mut initialisers)
            })
        });
        let globals = globals.collect();
        self.initialised_globals = None;
        let functions = functions.iter().map(|(function, symbol)| self.function(function, *symbol)).collect();
        let mut program = Program { globals, parameters, functions, initialisers: Vec::new(), main: self.main()? };
        if !has_errors(self.diagnostics) {
            add_initialisers(&mut program, initialisers);
        }
        Some(program)
    }

    fn declare_function(&mut self, function: &ast::Function, id: FunctionId) -> Option<SymbolId> {
        let (name, list) = (function.name()?, function.parameter_list()?);
        if function.body().is_none() {
            // Its definition may follow, as in C.
            self.excused_names.insert(self.text[name.span().range()].to_owned());
            return None;
        }
        let (symbol, is_new) = self.guarded(function.span().to(list.span()), |checker| {
            let result = checker.written_type(function.result());
            let (symbol, is_new) = checker.declare_top_level(&name, SymbolKind::Function, result);
            for parameter in list.parameters() {
                let name = parameter.name().map(|name| checker.source(name.span())).unwrap_or_default();
                let ty = checker.value_type(parameter.ty());
                checker.symbols.declared[symbol].parameters.push((name, ty));
            }
            (symbol, is_new)
        });
        let text = self.text[name.span().range()].to_owned();
        if self.parsed.is_damaged(list.span()) {
            self.excused_names.insert(text.clone());
        }
        if is_new {
            self.functions.insert(text, (symbol, id));
        }
        Some(symbol)
    }

    fn declare_globals(
        &mut self,
        item: &Item,
        kind: SymbolKind,
        written: Option<ast::Type>,
        names: impl IntoIterator<Item = ast::Name>,
        globals: &mut Vec<(Item, SymbolId)>,
    ) {
        let ty = self.guarded(item.span(), |checker| checker.value_type(written));
        for name in names {
            let (symbol, is_new) = self.declare_top_level(&name, kind, ty);
            if is_new {
                let variable = Variable::Global(GlobalId(globals.len()));
                self.variables.declare(&self.text[name.span().range()], (symbol, variable));
            }
            globals.push((item.clone(), symbol));
        }
    }

    /// Also says whether the name was free.
    fn declare_top_level(&mut self, name: &ast::Name, kind: SymbolKind, ty: Option<Type>) -> (SymbolId, bool) {
        let (text, span) = (&self.text[name.span().range()], name.span());
        let function = self.functions.get(text).map(|&(symbol, _)| symbol);
        let earlier = function.or(self.variables.get(text).map(|(symbol, _)| symbol));
        if let Some(earlier) = earlier {
            self.report(mistakes::duplicate_name(text, span, self.symbols.declared[earlier].span));
            self.excused_names.insert(text.to_owned());
        } else if builtins::named(text).any(|builtin| builtin.in_manual) {
            self.report(mistakes::library_redefined(text, span));
            self.excused_names.insert(text.to_owned());
        }
        (self.add_symbol(name, kind, ty, Span::new(span.file, 0..self.text.len())), earlier.is_none())
    }

    fn global(
        &mut self,
        item: &Item,
        symbol: SymbolId,
        id: GlobalId,
        parameters: &mut Vec<Parameter>,
        initialisers: &mut Vec<Initialiser>,
    ) -> Global {
        self.initialised_globals = Some(id.0);
        let declared = &self.symbols.declared[symbol];
        let (name, ty, span) = (declared.name.clone(), declared.ty, declared.span);
        if let Item::ParamDeclaration(param) = item {
            parameters.extend(ty.and_then(|ty| self.param(param, &name, ty, id)));
        } else if let Item::Declaration(declaration) = item {
            let value = self.initial_value(declaration, ty);
            self.remember_constant(symbol, value.as_ref());
            let is_constant = self.symbols.declared[symbol].kind == SymbolKind::Constant;
            initialisers.extend(value.map(|value| Initialiser { global: id, value, is_constant }));
        }
        Global { name, ty: ty.unwrap_or(Type::VOID), span }
    }

    fn param(&mut self, param: &ast::ParamDeclaration, name: &str, ty: Type, global: GlobalId) -> Option<Parameter> {
        let malformed = |span, message: String| Diagnostic::new(Code::MalformedParameter, span, message);
        if !(ty.is_number() || ty == Type::BOOL || ty == Type::STRING) {
            let diagnostic = malformed(param.ty()?.span(), format!("a `param` cannot be {}", ty.with_article()));
            return self.fail(diagnostic.help("it can be an `int`, a `float`, a `bool` or a `string`"));
        }
        let default = self.param_literal(param.value(), name, ty);
        let Some(range) = param.range() else {
            return Some(Parameter { global, default: default?, range: None });
        };
        if !ty.is_number() {
            return self.fail(malformed(range.span(), format!("only a number has a range, and `{name}` is not one")));
        }
        let (low, high) = (self.param_literal(range.low(), name, ty), self.param_literal(range.high(), name, ty));
        let (low, default, high) = (low?, default?, high?);
        let is_ordered = match (&low, &default, &high) {
            (Literal::Int(low), Literal::Int(default), Literal::Int(high)) => low <= default && default <= high,
            (Literal::Float(low), Literal::Float(default), Literal::Float(high)) => low <= default && default <= high,
            _ => false,
        };
        if !is_ordered {
            let message = format!("`{name}` starts at {default}, which is not in its range from {low} to {high}");
            let help = "a range runs from the lowest value to the highest, and holds the starting one";
            return self.fail(malformed(range.span(), message).help(help));
        }
        Some(Parameter { global, default, range: Some((low, high)) })
    }

    fn param_literal(&mut self, written: Option<ast::Expression>, name: &str, ty: Type) -> Option<Literal> {
        let value: Expression = self.expect(written, Some(ty), || format!("`{name}` holds"))?;
        value.literal().cloned().or_else(|| {
            let message = "a `param` takes plain values, such as `6` or `2.5`, not calculations";
            self.fail(Diagnostic::new(Code::MalformedParameter, value.span, message))
        })
    }

    fn function(&mut self, function: &ast::Function, symbol: SymbolId) -> Function {
        let declared = &self.symbols.declared[symbol];
        let (name, name_span, result, span) = (declared.name.clone(), declared.span, declared.ty, function.span());
        let types: Vec<_> = declared.parameters.iter().map(|(_, ty)| *ty).collect();
        self.function = FunctionState { name: name.clone(), result, ..FunctionState::default() };
        let body = self.scoped(span, |checker| {
            for (parameter, ty) in function.parameter_list().iter().flat_map(|list| list.parameters()).zip(&types) {
                if let Some(name) = parameter.name() {
                    checker.declare_local(&name, SymbolKind::Argument, *ty, parameter.span().end);
                }
            }
            function.body().map(|body| checker.statements(&body)).unwrap_or_default()
        });
        let result = result.unwrap_or(Type::VOID);
        // A `}` too many may have cut its `return` off.
        let is_cut_short = function.syntax().next_sibling().is_some_and(|next| next.kind() == SyntaxKind::Error);
        if result != Type::VOID && Statement::all_can_finish(&body) && !self.parsed.is_damaged(span) && !is_cut_short {
            let end = span.closer();
            let help = match name.as_str() {
                "main" => "end it with `return 0;`",
                _ => "end it with a `return`, or declare it `void` if it has no result",
            };
            let diagnostic = mistakes::missing_return(&name, name_span, &result.with_article(), end).help(help);
            let has_own_line = self.text[..end.range().start].ends_with(['\n', '\r']);
            let ending = if has_own_line { "    return 0;\n" } else { "return 0; " };
            let is_main = name == "main" && result == Type::INT;
            self.report(if is_main { diagnostic.fix(end.before(), ending) } else { diagnostic });
        }
        let locals = std::mem::take(&mut self.function.locals);
        Function {
            name,
            span,
            argument_count: types.len(),
            locals,
            result,
            body,
            inlining: ff3d_hir::Inlining::Allowed,
        }
    }

    fn main(&mut self) -> Option<FunctionId> {
        let Some(&(symbol, id)) = self.functions.get("main") else {
            return self.missing_main();
        };
        let main = &self.symbols.declared[symbol];
        let problem = match main.ty {
            _ if self.excused_names.contains("main") => return Some(id),
            _ if !main.parameters.is_empty() => "`main` takes no parameters",
            Some(Type::INT | Type::VOID) | None => return Some(id),
            Some(_) => "`main` must return an `int` or be `void`",
        };
        self.fail(Diagnostic::new(Code::WrongMain, main.span, problem).help("write `int main()`"))
    }

    fn missing_main(&mut self) -> Option<FunctionId> {
        let may_be_hidden = self.parsed.root().children().any(|node| node.kind() == SyntaxKind::Error)
            || self.excused_names.contains("main")
            || self.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::UnclosedComment);
        if may_be_hidden {
            return None;
        }
        let message = "this program has no `main` function, so it has nowhere to start";
        let diagnostic = Diagnostic::new(Code::MissingMain, Span::top_of(ff3d_source::FileId::MAIN), message);
        let first = self.symbols.declared.iter().find(|symbol| symbol.kind == SymbolKind::Function);
        let call =
            first.filter(|function| function.parameters.is_empty()).map(|function| format!("{}()", function.name));
        let help = format!("add `int main() {{ {}; return 0; }}`", call.as_deref().unwrap_or("forward(1.0)"));
        match closest("main", self.functions.keys().map(String::as_str)) {
            Some(similar) => {
                let span = self.symbols.declared[self.functions[similar].0].span;
                self.fail(Diagnostic { span, ..diagnostic }.did_you_mean("main"))
            }
            None => self.fail(diagnostic.label("in this file").help(help)),
        }
    }
}
