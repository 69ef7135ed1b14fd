//! One pass over the tree that resolves names, checks types and builds the typed program.

mod advice;
mod assignments;
mod calls;
mod expressions;
mod items;
mod library;
mod names;
mod operators;
mod statements;
mod unknown;

use std::collections::{HashMap, HashSet};

use ff3d_hir::{Expression, FunctionId, Literal, Local, Program, Type, Variable};
use ff3d_source::{Code, Diagnostic, Span, abbreviate, has_errors};
use ff3d_syntax::{Mode, Parsed};

use crate::{Scopes, Symbols, conversions, strict};

/// An index into [`Symbols::declared`].
type SymbolId = usize;

struct Checker<'a> {
    text: &'a str,
    parsed: &'a Parsed,
    mode: Mode,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Warnings that may be the result of an error, and so are shown only when there is none.
    hints: Vec<Diagnostic>,
    /// Set inside code that the parser had to guess at.
    quiet: bool,
    symbols: Symbols,
    functions: HashMap<String, (SymbolId, FunctionId)>,
    variables: Scopes<(SymbolId, Variable)>,
    read_variables: HashSet<SymbolId>,
    constant_values: HashMap<SymbolId, Literal>,
    /// Names that may be declared in text the parser skipped.
    excused_names: HashSet<String>,
    /// While a global's initialiser is checked, the number of globals that already have their values.
    initialised_globals: Option<usize>,
    function: FunctionState,
}

#[derive(Default)]
struct FunctionState {
    name: String,
    result: Option<Type>,
    locals: Vec<Local>,
    loop_depth: usize,
    scope_end: u32,
    /// Each is reported at its first use only.
    unknown_names: HashSet<String>,
}

pub(crate) fn check(
    text: &str,
    parsed: &Parsed,
    mode: Mode,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Option<Program>, Symbols) {
    let mut checker = Checker {
        text,
        parsed,
        mode,
        diagnostics,
        hints: Vec::new(),
        quiet: false,
        symbols: Symbols::default(),
        functions: HashMap::new(),
        variables: Scopes::default(),
        read_variables: HashSet::new(),
        constant_values: HashMap::new(),
        excused_names: names::excused_names(parsed),
        initialised_globals: None,
        function: FunctionState::default(),
    };
    let program = checker.program();
    checker.point_to_namesakes();
    if !has_errors(checker.diagnostics) {
        checker.find_unused_variables();
        checker.diagnostics.append(&mut checker.hints);
    }
    (program, checker.symbols)
}

impl Checker<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.quiet {
            self.diagnostics.push(diagnostic);
        }
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Runs `check`, silently if there is a syntax error in `span`.
    fn guarded<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let was_quiet = self.quiet;
        self.quiet |= self.parsed.is_damaged(span);
        let result = check(self);
        self.quiet = was_quiet;
        result
    }

    fn source(&self, span: Span) -> String {
        abbreviate(&self.text[span.range()])
    }

    fn refuse_if_strict(&mut self, span: Span, name: &str, instead: &str) {
        if self.mode == Mode::Strict {
            self.report(strict::extension(span, name, instead));
        }
    }

    /// Passes on a value of the wanted type. Otherwise reports that `subject` needs one.
    fn require(&mut self, value: Expression, wanted: Type, subject: impl FnOnce() -> String) -> Option<Expression> {
        if value.ty == wanted {
            return Some(value);
        }
        let diagnostic = self.mismatch(&value, Some(wanted), format!("{} {}", subject(), wanted.with_article()));
        self.fail(diagnostic)
    }

    /// "`demand`, but this is ...", with a way to convert the value if there is one.
    fn mismatch(&self, value: &Expression, wanted: Option<Type>, demand: String) -> Diagnostic {
        let message = format!("{demand}, but this is {}", value.ty.with_article());
        let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message).label(value.ty.with_article());
        let advice = match (value.ty, wanted) {
            (Type::INT, Some(Type::BOOL)) => "use `true`, `false` or a comparison, such as `n != 0`",
            (Type::INT | Type::FLOAT, Some(Type::INT | Type::FLOAT)) => "an `int` and a `float` never mix",
            (Type::STRING, Some(Type::INT | Type::FLOAT)) => "text cannot be used as a number",
            (_, Some(Type::INT_VECTOR)) => "a `vec3<int>` is three whole numbers, such as `(255, 128, 0)`",
            (_, Some(Type::FLOAT_VECTOR)) => "a `vec3<float>` is three floats, such as `(1.0, 0.5, 0.0)`",
            _ => "",
        };
        let diagnostic = if advice.is_empty() { diagnostic } else { diagnostic.help(advice) };
        match wanted {
            Some(wanted) => self.suggest_conversion(diagnostic, value, wanted),
            None => diagnostic,
        }
    }

    fn suggest_conversion(&self, diagnostic: Diagnostic, value: &Expression, wanted: Type) -> Diagnostic {
        let converted = conversions::rewrite(value, self.text, wanted, self.mode == Mode::Extended);
        let Some(converted) = converted.or_else(|| self.unquoted_variable(value, wanted)) else { return diagnostic };
        let reason = match (value.literal(), wanted) {
            (Some(Literal::Int(_)), Type::FLOAT) => "a `float` has a decimal point: ",
            (Some(Literal::String(_)), _) => "quotes make it text: ",
            (_, Type::INT) if converted.starts_with("int(") => "to drop the fraction, ",
            _ => "",
        };
        diagnostic.help(format!("{reason}write `{}`", abbreviate(&converted))).fix(value.span, converted)
    }

    /// The name in a string such as `"side"`, if a variable of the wanted type has it.
    fn unquoted_variable(&self, value: &Expression, wanted: Type) -> Option<String> {
        let Literal::String(name) = value.literal()? else { return None };
        let (symbol, _) = self.variables.get(name)?;
        (self.symbols.declared[symbol].ty == Some(wanted)).then(|| name.clone())
    }
}
