//! One pass over each file's tree that resolves names, checks types and builds the typed program.

mod advice;
mod assignments;
mod calls;
mod expressions;
mod function_values;
mod functions;
mod globals;
mod hiding;
mod imports;
mod items;
mod library;
mod loading;
mod loops;
mod names;
mod operators;
mod statements;
mod structs;
mod unknown;
mod whole_numbers;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

use ff3d_advice::{Idiom, conversions};
use ff3d_hir::{Expression, ExpressionKind, FunctionId, Literal, Local, Program, Type, Variable};
use ff3d_source::{Code, Diagnostic, FileId, Loader, Sources, Span, abbreviate, has_errors};
use ff3d_syntax::{Mode, Parsed};

use self::hiding::Hiding;
use self::imports::{Exports, Imported};
use self::structs::Structs;
use crate::files::File;
use crate::initialisers::{Initialiser, add_initialisers};
use crate::{Role, Scopes, Symbols, purity, strict};

/// An index into [`Symbols::declared`].
type SymbolId = usize;

/// What the files of a program build together.
struct Whole {
    role: Role,
    program: Program,
    initialisers: Vec<Initialiser>,
    constant_values: HashMap<SymbolId, Literal>,
    exports: HashMap<FileId, Exports>,
    /// Warnings that may be the result of an error, and so are shown only when there is none.
    hints: Vec<Diagnostic>,
    /// Those that `loadImage` and its like name, whether or not they could be read.
    loaded_files: Vec<PathBuf>,
}

/// Of one file.
struct Checker<'a> {
    file: FileId,
    text: &'a str,
    sources: &'a Sources,
    loader: &'a dyn Loader,
    parsed: &'a Parsed,
    mode: Mode,
    whole: &'a mut Whole,
    symbols: &'a mut Symbols,
    /// The first of this file's own.
    first_symbol: SymbolId,
    diagnostics: Vec<Diagnostic>,
    /// Set inside code that the parser had to guess at.
    quiet: bool,
    /// In these three, a name from `import ... as gears` is there as `gears.name`.
    functions: HashMap<String, (SymbolId, FunctionId)>,
    variables: Scopes<(SymbolId, Variable)>,
    structs: Structs,
    /// Those that are `void`, but return a value.
    misdeclared_functions: HashSet<SymbolId>,
    imported: Imported,
    read_variables: HashSet<SymbolId>,
    assigned_variables: HashSet<SymbolId>,
    /// By the variable that hides another.
    hidings: HashMap<SymbolId, Hiding>,
    /// Names that may be declared in text the parser skipped.
    excused_names: HashSet<String>,
    /// By their starts, the errors of literals that are too large for an `int`, unless they turn out to be `float`s.
    oversized: BTreeMap<u32, Diagnostic>,
    /// While a global's initialiser is checked, the number of globals that already have their values.
    initialised_globals: Option<usize>,
    function: FunctionState,
}

#[derive(Default)]
struct FunctionState {
    name: String,
    result: Option<Type>,
    /// It is `void`, and has been told that it returns a value.
    is_refused_result: bool,
    result_span: Option<Span>,
    locals: Vec<Local>,
    loop_depth: usize,
    scope_end: u32,
    /// Each is reported at its first use only.
    unknown_names: HashSet<String>,
}

/// Each of the `files` comes after all that it imports.
pub(crate) fn check(
    sources: &mut Sources,
    files: &[File],
    mode: Mode,
    role: Role,
    loader: &dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Option<Program>, Symbols) {
    let (globals, parameters, functions, initialisers, assets) = Default::default();
    let program = Program { globals, parameters, functions, initialisers, main: FunctionId(0), assets };
    let (initialisers, constant_values, exports, hints, loaded_files) = Default::default();
    let (mut whole, mut symbols) =
        (Whole { role, program, initialisers, constant_values, exports, hints, loaded_files }, Symbols::default());
    for file in files.iter().filter(|file| !file.parsed.abandoned) {
        let mut checker = Checker::new(sources, loader, file, mode, &mut whole, &mut symbols);
        checker.check_file(file);
        diagnostics.append(&mut checker.diagnostics);
    }
    sources.dependencies.append(&mut whole.loaded_files);
    if has_errors(diagnostics) {
        return (None, symbols);
    }
    diagnostics.extend(purity::check_fields(&whole.program));
    diagnostics.append(&mut whole.hints);
    diagnostics.extend(files.iter().flat_map(|file| file.parsed.warnings.clone()));
    add_initialisers(&mut whole.program, whole.initialisers);
    let idiom = if mode == Mode::Strict { Idiom::Manual } else { Idiom::Firefly3d };
    diagnostics.extend(ff3d_advice::warnings(&whole.program, sources, idiom, role == Role::Library));
    ((role == Role::Program).then_some(whole.program), symbols)
}

impl<'a> Checker<'a> {
    fn new(
        sources: &'a Sources,
        loader: &'a dyn Loader,
        file: &'a File,
        mode: Mode,
        whole: &'a mut Whole,
        symbols: &'a mut Symbols,
    ) -> Self {
        Checker {
            file: file.id,
            text: sources[file.id].text(),
            sources,
            loader,
            parsed: &file.parsed,
            mode,
            whole,
            first_symbol: symbols.declared.len(),
            symbols,
            diagnostics: Vec::new(),
            quiet: false,
            functions: HashMap::new(),
            variables: Scopes::default(),
            structs: Structs::default(),
            misdeclared_functions: HashSet::new(),
            imported: Imported::default(),
            read_variables: HashSet::new(),
            assigned_variables: HashSet::new(),
            hidings: HashMap::new(),
            excused_names: names::excused_names(&file.parsed),
            oversized: BTreeMap::new(),
            initialised_globals: None,
            function: FunctionState::default(),
        }
    }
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
        let value = match self.fitted(value, wanted) {
            Ok(value) => return Some(value),
            Err(value) => value,
        };
        if let (ExpressionKind::Array(items), Some(item_type)) = (&value.kind, wanted.element())
            && let Some(odd) = items.iter().find(|item| !self.fits(item, item_type))
        {
            return self.fail(self.odd_item(odd, item_type));
        }
        self.fail(self.mismatch(&value, Some(wanted), format!("{} {}", subject(), wanted.with_article())))
    }

    /// "`demand`, but this is ...", with a way to convert the value if there is one.
    fn mismatch(&self, value: &Expression, wanted: Option<Type>, demand: String) -> Diagnostic {
        let message = format!("{demand}, but this is {}", value.ty.with_article());
        let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message).label(value.ty.with_article());
        let advice = match (value.ty, wanted) {
            (found, Some(wanted)) if found != wanted && found.to_string() == wanted.to_string() => {
                "two files each have a struct of this name, and they are different types"
            }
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
        if let (ff3d_hir::ExpressionKind::Builtin(builtin, ends), Type::INT) = (&value.kind, wanted)
            && let ("random", [low, high]) = (builtin.name, &ends[..])
            && let call = &self.text[low.span.to(high.span).range()]
            && !call.contains('.')
        {
            let call = format!("randomInt({call})");
            return diagnostic.help(format!("for a whole number, write `{call}`")).fix(value.span, call);
        }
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
