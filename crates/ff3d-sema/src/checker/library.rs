//! Calls to built-ins: choosing among their forms, and checking literal arguments.

use ff3d_hir::builtins::{self, Builtin, DIRECTIONS, Pattern};
use ff3d_hir::{Expression, ExpressionKind, Literal, Type};
use ff3d_source::{Code, Diagnostic, Span, abbreviate, closest, one_of};
use ff3d_syntax::{Mode, Spanned, ast};

use super::Checker;
use super::calls::{Call, demand};
use crate::mistakes;

const DIRECTION_HELP: &str = r#"the directions are "left", "right", "up" and "down""#;

impl Checker<'_> {
    pub(super) fn library_call(&mut self, call: &Call) -> Option<Expression> {
        let count = call.arguments.len();
        let forms: Vec<_> = builtins::named(call.name).filter(|form| form.parameters.len() == count).collect();
        let Some(&first_form) = forms.first() else {
            self.symbols.library_calls.extend(builtins::named(call.name).next().map(|form| (call.name_span, form)));
            self.report(self.wrong_count(call));
            return self.check_alone(&call.arguments);
        };
        let arguments = self.library_arguments(call, first_form);
        let types: Vec<_> = arguments.iter().flatten().map(|argument| argument.ty).collect();
        let resolved = builtins::resolve(call.name, &types);
        self.symbols.library_calls.push((call.name_span, resolved.map_or(first_form, |(form, _)| form)));
        let arguments = arguments?;
        let Some((form, ty)) = resolved else {
            self.explain_mismatch(call, &forms, &arguments, &types);
            return None;
        };
        if !form.in_manual {
            self.refuse_if_strict(call.name_span, &format!("`{form}`"), "keep to the manual's twelve functions");
        } else if call.name == "print" && types == [Type::BOOL] {
            self.refuse_if_strict(call.span, "printing a `bool`", "print a string from an `if`");
        }
        for ((parameter, _), argument) in form.parameters.iter().zip(&arguments) {
            match *parameter {
                "direction" => self.check_direction(argument),
                "color" => self.check_color(argument),
                _ => {}
            }
        }
        Some(Expression::new(ExpressionKind::Builtin(form, arguments), ty, call.span))
    }

    fn library_arguments(&mut self, call: &Call, form: &Builtin) -> Option<Vec<Expression>> {
        let (mut values, mut types) = (Vec::new(), Vec::new());
        for (argument, (parameter, pattern)) in call.arguments.iter().zip(form.parameters) {
            let is_after_error = values.len() > types.len();
            let hint = if is_after_error { Some(Type::VOID) } else { pattern.instantiate(form.item_type(&types)) };
            let value = match self.unquoted_direction(argument).filter(|_| *parameter == "direction") {
                Some(direction) => self.fail(needs_quotes(direction, argument.span())),
                None => self.value(argument, hint),
            };
            types.extend(value.as_ref().map(|value| value.ty));
            values.push(value);
        }
        values.into_iter().collect()
    }

    /// The direction that an argument such as `left` means, unless it is a variable.
    pub(super) fn unquoted_direction(&self, argument: &ast::Expression) -> Option<&'static str> {
        let ast::Expression::NameReference(name) = argument else { return None };
        let name = &self.text[name.span().range()];
        DIRECTIONS.into_iter().find(|known| known.eq_ignore_ascii_case(name) && self.variables.get(name).is_none())
    }

    fn wrong_count(&self, call: &Call) -> Diagnostic {
        let mut forms: Vec<_> = builtins::named(call.name).collect();
        if self.mode == Mode::Strict && forms.iter().any(|form| form.in_manual) {
            forms.retain(|form| form.in_manual);
        }
        forms.dedup_by_key(|form| form.parameters.len());
        let counts: Vec<_> = forms.iter().map(|form| form.parameters.len()).collect();
        let diagnostic = mistakes::wrong_argument_count(call.name, call.span, &counts, call.arguments.len());
        let takes_vector = matches!(forms[0].parameters, [(_, Pattern::Exactly(ty))] if ty.component().is_some());
        if let (true, [first, _, last]) = (takes_vector, &call.arguments[..]) {
            let span = first.span().to(last.span());
            let help = format!("a vector has parentheses of its own: `{}(({}))`", call.name, self.source(span));
            return diagnostic.help(help).fix(span, format!("({})", &self.text[span.range()]));
        }
        let signatures: Vec<_> = forms.iter().map(|form| format!("`{form}`")).collect();
        diagnostic.help(format!("it is {}", one_of(&signatures)))
    }

    fn explain_mismatch(&mut self, call: &Call, forms: &[&'static Builtin], arguments: &[Expression], types: &[Type]) {
        if let [first, second] = *types
            && let Some((form, _)) = builtins::resolve(call.name, &[second, first])
        {
            let message = format!("the values for `{}` are the wrong way round", call.name);
            return self
                .report(Diagnostic::new(Code::TypeMismatch, call.span, message).help(format!("it is `{form}`")));
        }
        let fits = |form: &Builtin, position: usize| {
            form.parameters[position].1.accepts(types[position], form.item_type(types))
        };
        // On a tie the later form wins, which is the `float` one: converting to it loses nothing.
        let score = |form: &&&Builtin| (0..types.len()).filter(|&position| fits(form, position)).count();
        let Some(best) = forms.iter().max_by_key(score) else { return };
        for position in (0..types.len()).filter(|&position| !fits(best, position)) {
            let (parameter, pattern) = best.parameters[position];
            let item = best.item_type(types);
            let others = forms.iter().filter(|form| !fits(form, position)).map(|form| form.parameters[position].1);
            let mut choices: Vec<_> = others.map(|pattern| describe(pattern, item)).collect();
            choices.dedup();
            let demand = format!("{} {}", demand(call.name, parameter), one_of(&choices));
            let mut diagnostic = self.mismatch(&arguments[position], pattern.instantiate(item), demand);
            if parameter == "direction" {
                diagnostic = Diagnostic { fix: None, ..diagnostic }.help(DIRECTION_HELP);
            }
            self.report(diagnostic);
        }
    }

    fn check_direction(&mut self, argument: &Expression) {
        let Some(Literal::String(text)) = argument.literal() else { return };
        if DIRECTIONS.contains(&text.as_str()) {
            return;
        }
        let message = format!("{:?} is not a direction", abbreviate(text));
        let diagnostic = Diagnostic::new(Code::UnknownDirection, argument.span, message);
        self.report(match closest(text, DIRECTIONS) {
            Some(meant) => diagnostic.did_you_mean(&format!("\"{meant}\"")),
            None => diagnostic.help(DIRECTION_HELP),
        });
    }

    fn check_color(&mut self, argument: &Expression) {
        let ExpressionKind::Vector(channels) = &argument.kind else { return };
        for (channel, name) in channels.iter().zip(["red", "green", "blue"]) {
            // A named constant is not a literal here: the program may never reach it.
            let is_written_out = !self.text[channel.span.range()].contains(char::is_alphabetic);
            if let Some(&Literal::Int(value @ (..0 | 256..))) = channel.literal().filter(|_| is_written_out) {
                let message = format!("{name} is {value}, but each part of a colour runs from 0 to 255");
                let help = format!("the nearest allowed value is {}", value.clamp(0, 255));
                self.report(Diagnostic::new(Code::ColorOutOfRange, channel.span, message).help(help));
            }
        }
    }
}

fn needs_quotes(direction: &str, span: Span) -> Diagnostic {
    let quoted = format!("\"{direction}\"");
    Diagnostic::new(Code::UnknownDirection, span, "a direction is text, so it needs quotes")
        .help(format!("write `{quoted}`"))
        .fix(span, quoted)
}

fn describe(pattern: Pattern, item: Option<Type>) -> String {
    match (pattern.instantiate(item), pattern) {
        (Some(ty), _) => ty.with_article(),
        (None, Pattern::ArrayOfItems) => "an array".to_owned(),
        (None, _) => "something that can be shown as text".to_owned(),
    }
}
