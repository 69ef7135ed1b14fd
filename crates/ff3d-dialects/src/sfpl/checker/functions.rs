//! The program's own functions.

use std::fmt;
use std::rc::Rc;

use ff3d_hir::builtins::dialects::PLAN;
use ff3d_hir::{Function, FunctionId, Statement};
use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::Spanned;

use super::types::Ty;
use super::{Checker, Frame, Node, child, header};
use crate::sfpl::tokens::Kind;

const MOST_PARAMETERS_SHOWN: usize = 12;

/// A type is `None` where the source lacks it.
#[derive(Clone)]
pub struct Signature<'a> {
    pub name: &'a str,
    /// Of its name. A function of the library has none.
    pub span: Option<Span>,
    pub parameters: Rc<[(&'a str, Option<Ty>)]>,
    pub result: Option<Ty>,
    /// Its header is broken or its name is taken, so there is nothing to compare a call with.
    pub is_doubtful: bool,
}

fn parameters(function: &Node) -> impl Iterator<Item = Node> + use<> {
    child(function, Kind::ParameterList).into_iter().flat_map(|list| list.children())
}

impl Checker<'_, '_> {
    /// Returns the definitions, in the order of their ids. Misplaced ones count, so that calls to them are no error.
    pub(super) fn declare_functions(&mut self, root: &Node) -> Vec<Node> {
        let first_statement = root.children().find(|node| !matches!(node.kind(), Kind::Function | Kind::Error));
        let mut definitions = Vec::new();
        for function in root.descendants().filter(|node| node.kind() == Kind::Function) {
            let Some(span) = child(&function, Kind::Name).map(|name| name.span()) else { continue };
            self.findings.focus(header(&function));
            if let Some(first) = first_statement.as_ref().filter(|first| first.span().end < span.start) {
                self.refuse_late_function(&function, span, first.span());
            }
            self.declare_function(&function, span);
            definitions.push(function);
        }
        definitions
    }

    fn refuse_late_function(&mut self, function: &Node, name: Span, first_statement: Span) {
        // A brace too many ends a function early, and makes the rest of it look like top-level statements.
        if is_nested(function) || self.findings.is_damaged(Span::top_of(name.file).until(name)) {
            return;
        }
        let message = "functions must be defined before the program's declarations and statements";
        let diagnostic = Diagnostic::new(Code::FunctionAfterStatements, name, message).label("defined here");
        let help = "move it to the top of the file; it can still use the variables declared below it";
        self.findings.report(diagnostic.related(first_statement, "the program starts here").help(help));
    }

    fn declare_function(&mut self, function: &Node, span: Span) {
        let name = self.findings.source(span);
        let mut is_doubtful = self.findings.is_damaged(header(function));
        if PLAN.iter().any(|builtin| builtin.name == name) {
            self.findings.report(mistakes::library_redefined(name, span));
            is_doubtful = true;
        }
        if let Some(earlier) = self.functions.insert(name, FunctionId(self.signatures.len())) {
            self.findings.report(mistakes::duplicate_name(name, span, self.signatures[earlier.0].span.unwrap_or(span)));
            is_doubtful = true;
        }
        let describe = |parameter: Node| {
            let name = child(&parameter, Kind::Name).map_or("", |name| self.findings.source(name.span()));
            (name, self.variable_type(&parameter))
        };
        let parameters = parameters(function).map(describe).collect();
        self.signatures.push(Signature {
            name,
            span: Some(span),
            parameters,
            result: Ty::written_in(function),
            is_doubtful,
        });
    }

    pub(super) fn function(&mut self, node: &Node, id: FunctionId) -> Function {
        let Signature { name, span: name_span, parameters: described, result, .. } = self.signatures[id.0].clone();
        let (span, result) = (node.span(), result.unwrap_or(Ty::Void));
        self.frame = Frame { function: Some(id), ..Frame::default() };
        self.findings.focus(header(node));
        // A nested function may name the variables around it, which are out of sight by now.
        let block = child(node, Kind::Block).filter(|_| !is_nested(node));
        let body = self.scoped(|checker| {
            for (parameter, &(_, ty)) in parameters(node).zip(described.iter()) {
                child(&parameter, Kind::Name).map(|name| checker.declare(name.span(), ty));
            }
            block.map(|block| checker.statements(&block))
        });
        self.findings.focus(span);
        if result != Ty::Void && body.as_deref().is_some_and(Statement::all_can_finish) {
            let (result, end) = (result.with_article(), span.closer());
            let diagnostic = mistakes::missing_return(name, name_span.unwrap_or(span), &result, end);
            self.findings.report(diagnostic.help("end it with a `return`, or declare it `void` if it has no result"));
        }
        let (locals, body) = (std::mem::take(&mut self.frame).locals, body.unwrap_or_default());
        Function {
            argument_count: described.len(),
            result: result.stored(),
            ..Function::procedure(name, locals, body, span)
        }
    }
}

fn is_nested(function: &Node) -> bool {
    function.parent().is_some_and(|parent| parent.kind() != Kind::File)
}

impl fmt::Display for Signature<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let show =
            |&(name, ty): &(&str, Option<Ty>)| ty.map(|ty| format!("{ty}: ")).unwrap_or_default() + &abbreviate(name);
        let shown: Vec<_> = self.parameters.iter().take(MOST_PARAMETERS_SHOWN).map(show).collect();
        let rest = if shown.len() < self.parameters.len() { ", ..." } else { "" };
        write!(formatter, "{}({}{rest})", self.name, shown.join(", "))
    }
}
