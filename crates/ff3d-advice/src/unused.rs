//! Functions that nothing calls, and arguments that nothing reads.

use ff3d_hir::{Function, FunctionId, LocalId, StatementKind, Type};
use ff3d_source::{Code, Diagnostic, FileId, Span};

use crate::origins::Name;
use crate::{Idiom, Study};

impl Study<'_> {
    /// Those that only uncalled functions call would be a second message about the same slip.
    pub fn uncalled_functions(&self) -> Vec<Diagnostic> {
        let (program, calls) = (self.program, &self.summary.calls);
        if self.is_library {
            return Vec::new();
        }
        let (mut is_covered, mut found) = (calls.reached_from(program.entries()), Vec::new());
        for group in calls.groups().iter().rev() {
            let first = group.iter().map(|id| &program.functions[id.0]).min_by_key(|function| function.span);
            if let Some(function) =
                first.filter(|function| !is_covered[group[0].0] && function.span.file == FileId::MAIN)
            {
                found.push(self.uncalled(function, found.is_empty()));
            }
            for callee in group.iter().flat_map(|&id| calls.callees(id)) {
                is_covered[callee.0] = true;
            }
        }
        found
    }

    fn uncalled(&self, function: &Function, may_fix: bool) -> Diagnostic {
        let (name, main) = (&function.name, &self.program.functions[self.program.main.0]);
        let warning = Diagnostic::new(
            Code::UncalledFunction,
            name_span(self.text(function.span), function),
            format!("`{name}` is never called, so it never runs"),
        );
        let warning = warning.label("this only defines it");
        if self.idiom == Idiom::Sfpl {
            return warning.help("call it below the functions, or remove it");
        }
        let values = function.arguments().iter().map(|argument| sample_of(argument.ty)).collect::<Option<Vec<_>>>();
        let warning = warning.help("call it from `main`, or remove it");
        let Some(values) = values.filter(|_| may_fix && function.result == Type::VOID) else { return warning };
        let call = format!("{name}({});", values.join(", "));
        let gap = |span: Span| self.sources[span.file].gap_before(span.start);
        match main.body.last() {
            Some(last) if matches!(last.kind, StatementKind::Return(_)) => {
                warning.fix(last.span.before(), call + &gap(last.span))
            }
            Some(last) => warning.fix(last.span.after(), gap(last.span) + &call),
            None => warning.fix(main.span.closer().before(), format!("    {call}\n")),
        }
    }

    pub fn unused_arguments(&self, id: FunctionId) -> Vec<Diagnostic> {
        let function = &self.program.functions[id.0];
        // One that is passed to another must take what that one gives, and an empty one is not written yet.
        if self.origins.passed.contains(&id) || function.body.is_empty() || function.span.file != FileId::MAIN {
            return Vec::new();
        }
        let is_unused = |&index: &usize| {
            let history = self.origins.history(Name::Local(id, LocalId(index)));
            !history.is_read && history.changes == 0
        };
        let warn = |index: usize| {
            let (argument, name) = (&function.locals[index], &function.name);
            let message =
                format!("`{name}` never uses `{}`, so the value that it is given makes no difference", argument.name);
            Diagnostic::new(Code::UnusedVariable, argument.span, message)
                .label("declared here")
                .help("use it in the function, or remove it")
        };
        (0..function.argument_count).filter(is_unused).map(warn).collect()
    }
}

/// `text` is the whole definition.
pub fn name_span(text: &str, function: &Function) -> Span {
    let head = text.split('(').next().unwrap_or_default();
    head.rfind(&function.name).map_or(function.span, |start| function.span.part(start..start + function.name.len()))
}

/// A value to show in a call.
fn sample_of(ty: Type) -> Option<&'static str> {
    Some(match ty {
        Type::INT => "3",
        Type::FLOAT => "10.0",
        Type::BOOL => "true",
        Type::STRING => "\"hello\"",
        Type::INT_VECTOR => "(255, 128, 0)",
        Type::FLOAT_VECTOR => "(1.0, 2.0, 0.0)",
        _ => return None,
    })
}
