//! Names that mean nothing, and what they may have been meant for.

use ff3d_hir::{Type, builtins};
use ff3d_source::{Code, Diagnostic, Fix, Span, abbreviate};
use ff3d_syntax::{Mode, Spanned, SyntaxKind, ast};

use super::calls::Call;
use super::{Checker, advice};
use crate::SymbolKind;
use crate::mistakes::{self, MOST_SUGGESTIONS};

impl<'a> Checker<'a> {
    /// Whether to complain about an unknown name: once in a function is enough.
    pub(super) fn is_first_unknown(&mut self, name: &str) -> bool {
        !(self.quiet || self.imported.is_incomplete || self.excused_names.contains(name))
            && self.function.unknown_names.insert(name.to_owned())
    }

    /// The text of an expression that is just a name, if no variable or constant has it.
    pub(super) fn undeclared_word(&self, expression: &ast::Expression) -> Option<&'a str> {
        let ast::Expression::NameReference(name) = expression else { return None };
        let name = &self.text[name.span().range()];
        (self.variables.get(name).is_none() && builtins::constant(name).is_none()).then_some(name)
    }

    pub(super) fn is_function(&self, name: &str) -> bool {
        self.is_own_function(name) || builtins::named(name).next().is_some()
    }

    /// A struct's name makes one, so it counts.
    pub(super) fn is_own_function(&self, name: &str) -> bool {
        self.functions.contains_key(name) || self.structs.named.contains_key(name)
    }

    /// Tells of another file that has the unknown name.
    pub(super) fn with_other_files(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        let Some((help, meant)) = self.where_else(name) else { return diagnostic };
        let fix = meant.map(|replacement| Fix { span: diagnostic.span, replacement });
        Diagnostic { fix, ..diagnostic }.help(help)
    }

    pub(super) fn not_a_variable(&self, name: &str, span: Span) -> Diagnostic {
        let misused =
            |noun| Diagnostic::new(Code::FunctionAsValue, span, format!("`{name}` is {noun}, not a variable"));
        if let Some(&symbol) = self.structs.named.get(name) {
            let is_one = |other: &&str| {
                let ty = |symbol: usize| self.symbols.declared[symbol].ty;
                self.variables.get(other).is_some_and(|(variable, _)| ty(variable) == ty(symbol))
            };
            if let Some(meant) = self.variables.names().filter(is_one).min() {
                return misused("a struct").help(format!("`{meant}` is a `{name}`; use that")).fix(span, meant);
            }
            return misused("a struct")
                .help(format!("declare a variable with `{name} mine;`, or make a value with `{name}(...)`"));
        } else if self.imported.qualifiers.contains_key(name) {
            return misused("an imported file").help(format!("name something in it, as `{name}.` and its name"));
        } else if self.is_function(name) {
            return self.function_as_value(name, span);
        }
        if self.diagnostics.len() > MOST_SUGGESTIONS {
            return mistakes::unknown_name(Code::UnknownVariable, name, span, []);
        }
        let constants = builtins::CONSTANTS.iter().map(|constant| constant.name);
        let known = self.variables.names().chain(["true", "false"]).chain(constants.map(|name| name as &str));
        let diagnostic = mistakes::unknown_name(Code::UnknownVariable, name, span, known);
        match advice::equivalent_call(name) {
            _ if self.where_else(name).is_some() => self.with_other_files(diagnostic, name),
            _ if diagnostic.fix.is_some() => diagnostic,
            Some((call, "")) => diagnostic.did_you_mean(call),
            _ => diagnostic.help("check its spelling, or declare it above, with its type; text needs quotes"),
        }
    }

    /// For `side = 10.0;` where there is no `side`.
    pub(super) fn undeclared_target(&self, name: &str, span: Span, ty: Option<Type>) -> Diagnostic {
        let diagnostic = self.not_a_variable(name, span);
        match ty.filter(|_| diagnostic.code == Code::UnknownVariable && diagnostic.fix.is_none()) {
            Some(ty) if self.mode == Mode::Strict => diagnostic.help(format!("declare it first: `{ty} {name};`")),
            Some(ty) => {
                diagnostic.help("a new variable needs its type before its name").fix(span.before(), format!("{ty} "))
            }
            None => diagnostic,
        }
    }

    pub(super) fn function_as_value(&self, name: &str, span: Span) -> Diagnostic {
        let diagnostic =
            Diagnostic::new(Code::FunctionAsValue, span, format!("`{name}` is a function, not a variable"));
        if self.function_parameter(name).is_some() {
            return diagnostic
                .help("a function can be called, or passed on to another; it cannot be stored, changed or returned");
        }
        let takes_nothing = match self.functions.get(name) {
            Some(&(symbol, _)) => self.symbols.declared[symbol].parameters.is_empty(),
            None => builtins::named(name).any(|form| form.parameters.is_empty()),
        };
        let is_assigned = self.text[span.range().end..].trim_start().starts_with('=');
        match takes_nothing {
            _ if is_assigned => diagnostic.help("a new variable needs its type before its name"),
            true => diagnostic.help("to call it, add parentheses").fix(span.after(), "()"),
            false => diagnostic.help(format!("to call it, put its values in parentheses: `{name}(...)`")),
        }
    }

    /// Once every declaration has been seen, tells of those that have the unknown name but are out of reach.
    pub(super) fn point_to_namesakes(&mut self) {
        let declared = &self.symbols.declared[self.first_symbol..];
        let functions = || declared.iter().filter(|symbol| symbol.kind == SymbolKind::Function);
        let owner = |span: Span| functions().find(|function| function.extent.touches(span.start));
        let unknown = self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == Code::UnknownVariable);
        for diagnostic in unknown.take(MOST_SUGGESTIONS) {
            let (used, name) = (diagnostic.span, &self.text[diagnostic.span.range()]);
            let here = owner(used).map(|function| function.extent);
            let is_here = |span: Span| here.is_some_and(|extent| extent.touches(span.start));
            let namesakes = declared.iter().filter(|symbol| symbol.name == name && symbol.kind != SymbolKind::Field);
            let nearest =
                namesakes.min_by_key(|symbol| (!is_here(symbol.span), symbol.span.start.abs_diff(used.start)));
            let Some(namesake) = nearest.filter(|_| diagnostic.fix.is_none()) else { continue };
            let (label, help) = match owner(namesake.span) {
                Some(function) if !is_here(namesake.span) => (
                    format!("this one belongs to `{}`", function.name),
                    "pass it as a parameter, or declare it outside every function",
                ),
                _ if namesake.extent.touches(used.start) => {
                    ("it is being declared here".into(), "its first value cannot depend on itself")
                }
                _ if namesake.span > used => {
                    ("it is declared only here".into(), "move the declaration above its first use")
                }
                _ => ("this one ends with its loop or its `{ }`".into(), "declare it before that loop or block"),
            };
            diagnostic.message += " here";
            (diagnostic.related, diagnostic.help) = (Some((namesake.span, label)), Some(help.into()));
        }
    }

    pub(super) fn unknown_function(&self, call: &Call) -> Diagnostic {
        let name = call.name;
        let diagnostic = self.unknown_function_name(name, call.name_span);
        let help = match advice::instead_of(name) {
            _ if self.diagnostics.len() > MOST_SUGGESTIONS || self.where_else(name).is_some() => return diagnostic,
            _ if self.variables.get(name).is_some() || builtins::constant(name).is_some() => {
                let help = format!("`{name}` is a value, not a function; to multiply, write `{name} * (...)`");
                return diagnostic.help(help).fix(call.name_span.after(), " * ");
            }
            Some(help) => help,
            None => match self.equivalent(call) {
                Some(written) => {
                    let help = format!("in Firefly3D that is `{}`", abbreviate(&written));
                    return diagnostic.help(help).fix(call.span, written);
                }
                None if diagnostic.fix.is_some() => return diagnostic,
                None => "check its spelling, or define it",
            },
        };
        Diagnostic { fix: None, ..diagnostic }.help(help)
    }

    fn equivalent(&self, call: &Call) -> Option<String> {
        let (pattern, sample) = advice::equivalent_call(call.name)?;
        let given = call.arguments.first().zip(call.arguments.last()).map(|(first, last)| first.span().to(last.span()));
        let values = given.map_or(sample, |span| &self.text[span.range()]);
        let needs_group = pattern.contains("-@")
            && matches!(call.arguments[..], [ast::Expression::Chain(_) | ast::Expression::Unary(_)]);
        Some(pattern.replace('@', &if needs_group { format!("({values})") } else { values.to_owned() }))
    }

    pub(super) fn unknown_type(&self, name: &str, span: Span) -> Diagnostic {
        let known = ["int", "float", "bool", "string", "void", "shape"];
        let structs =
            self.structs.named.keys().map(String::as_str).filter(|_| self.diagnostics.len() <= MOST_SUGGESTIONS);
        let diagnostic = mistakes::unknown_name(Code::UnknownType, name, span, structs.chain(known));
        let means_struct = diagnostic.fix.as_ref().is_some_and(|fix| self.structs.named.contains_key(&fix.replacement));
        match name.to_lowercase().as_str() {
            _ if self.diagnostics.len() > MOST_SUGGESTIONS || means_struct => diagnostic,
            _ if self.where_else(name).is_some() => self.with_other_files(diagnostic, name),
            "double" | "real" | "number" | "decimal" => diagnostic.did_you_mean("float"),
            "integer" | "long" | "short" => diagnostic.did_you_mean("int"),
            "boolean" => diagnostic.did_you_mean("bool"),
            "str" | "char" | "text" => diagnostic.did_you_mean("string"),
            "color" | "colour" => diagnostic.did_you_mean("vec3<int>"),
            "vector" | "point" | "vec" | "vec3" | "vector3" => diagnostic.did_you_mean("vec3<float>"),
            "def" | "fn" | "fun" | "func" | "function" => diagnostic
                .help("a function starts with the type of its result, or `void` if it has none")
                .fix(span, "void"),
            "var" | "let" | "auto" => {
                diagnostic.help("a variable starts with its type, such as `int`, `float` or `string`")
            }
            _ if diagnostic.fix.is_some() => diagnostic,
            _ => diagnostic
                .help("the types are `int`, `float`, `bool`, `string`, `vec3<int>`, `vec3<float>`, `shape` and your own structs"),
        }
    }

    /// `print n;` has the shape of a declaration.
    pub(super) fn call_as_declaration(&self, declaration: &ast::Declaration) -> Option<Diagnostic> {
        let word = ast::token_of_kind(&declaration.ty()?, SyntaxKind::Identifier)?;
        let is_type = self.structs.named.contains_key(word.text()) || declaration.ty()?.qualifier().is_some();
        (self.is_function(word.text()) && !is_type && declaration.value().is_none()).then_some(())?;
        let value = declaration.names().next()?.span();
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, value, "a function's values go between parentheses");
        Some(diagnostic.fix(word.span().after().to(value), format!("({})", &self.text[value.range()])))
    }
}
