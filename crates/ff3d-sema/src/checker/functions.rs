//! The program's own functions, and `main` among them.

use ff3d_hir::{Function, FunctionId, Inlining, Node, Statement, Type};
use ff3d_source::{Code, Diagnostic, Span, closest};
use ff3d_syntax::ast::{self, View};
use ff3d_syntax::{Mode, Spanned, SyntaxKind, SyntaxNode};

use super::{Checker, FunctionState, SymbolId};
use crate::{SymbolKind, mistakes};

pub(super) struct DeclaredFunction {
    written: ast::Function,
    symbol: SymbolId,
    id: FunctionId,
}

impl Checker<'_> {
    pub(super) fn declare_function(&mut self, function: &ast::Function) -> Option<DeclaredFunction> {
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
                let ty = checker.parameter_type(&parameter);
                checker.symbols.declared[symbol].parameters.push((name, ty));
            }
            (symbol, is_new)
        });
        let text = self.text[name.span().range()].to_owned();
        if self.parsed.is_damaged(list.span()) {
            self.excused_names.insert(text.clone());
        }
        if self.symbols.declared[symbol].ty == Some(Type::VOID) && returns_value(function) {
            // Its `return` takes the blame, and not each call that uses the value.
            self.misdeclared_functions.insert(symbol);
        }
        let id = self.whole.program.add_function(Function::procedure(&text, Vec::new(), Vec::new(), function.span()));
        if is_new {
            self.functions.insert(text, (symbol, id));
        }
        Some(DeclaredFunction { written: function.clone(), symbol, id })
    }

    pub(super) fn define_function(
        &mut self,
        &DeclaredFunction { written: ref function, symbol, id }: &DeclaredFunction,
    ) {
        let declared = &self.symbols.declared[symbol];
        let (name, name_span, result, span) = (declared.name.clone(), declared.span, declared.ty, function.span());
        let types: Vec<_> = declared.parameters.iter().map(|(_, ty)| *ty).collect();
        let result_span = function.result().map(|written| written.span());
        self.function = FunctionState { name: name.clone(), result, result_span, ..FunctionState::default() };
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
                "main" if self.mode == Mode::Strict => "end it with `return 0;`",
                "main" => "end it with `return 0;`, or declare it `void`",
                _ => "end it with a `return`, or declare it `void` if it has no result",
            };
            let diagnostic = mistakes::missing_return(&name, name_span, &result.with_article(), end).help(help);
            let has_own_line = self.text[..end.range().start].ends_with(['\n', '\r']);
            let ending = if has_own_line { "    return 0;\n" } else { "return 0; " };
            let is_main = name == "main" && result == Type::INT;
            self.report(match result_span {
                _ if is_main => diagnostic.fix(end.before(), ending),
                Some(written) if !returns_value(function) => diagnostic.fix(written, "void"),
                _ => diagnostic,
            });
        }
        let locals = std::mem::take(&mut self.function.locals);
        for statement in &body {
            self.refuse_oversized(Node::Statement(statement));
        }
        self.whole.program.functions[id.0] =
            Function { name, span, argument_count: types.len(), locals, result, body, inlining: Inlining::Allowed };
    }

    pub(super) fn main(&mut self) -> Option<FunctionId> {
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
        self.fail(
            Diagnostic::new(Code::WrongMain, main.span, problem)
                .help(format!("write `{}`; for values from outside, declare a `param`", self.usual_main(""))),
        )
    }

    /// Without a call, only its header.
    fn usual_main(&self, call: &str) -> String {
        let (header, ending) =
            if self.mode == Mode::Strict { ("int main()", " return 0;") } else { ("void main()", "") };
        if call.is_empty() { header.to_owned() } else { format!("{header} {{ {call};{ending} }}") }
    }

    fn missing_main(&mut self) -> Option<FunctionId> {
        let may_be_hidden = self.parsed.root().children().any(|node| node.kind() == SyntaxKind::Error)
            || self.excused_names.contains("main")
            || self.parsed.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::UnclosedComment);
        if may_be_hidden {
            return None;
        }
        let message = "this program has no `main` function, so it has nowhere to start";
        let diagnostic = Diagnostic::new(Code::MissingMain, Span::top_of(self.file), message);
        let first = self.own_symbols().iter().find(|symbol| symbol.kind == SymbolKind::Function);
        let call =
            first.filter(|function| function.parameters.is_empty()).map(|function| format!("{}()", function.name));
        let help = format!("add `{}`", self.usual_main(call.as_deref().unwrap_or("forward(1.0)")));
        let own = self.functions.iter().filter(|(_, (symbol, _))| *symbol >= self.first_symbol);
        match closest("main", own.map(|(name, _)| name.as_str())) {
            Some(similar) => {
                let span = self.symbols.declared[self.functions[similar].0].span;
                self.fail(Diagnostic { span, ..diagnostic }.did_you_mean("main"))
            }
            None => self.fail(diagnostic.label("in this file").help(help)),
        }
    }
}

fn returns_value(function: &ast::Function) -> bool {
    fn in_node(node: &SyntaxNode) -> bool {
        match node.kind() {
            SyntaxKind::Return => node.first_child().is_some(),
            SyntaxKind::ExpressionStatement | SyntaxKind::Assignment | SyntaxKind::Declaration => false,
            _ => node.children().any(|child| in_node(&child)),
        }
    }
    function.body().is_some_and(|body| in_node(body.syntax()))
}
