//! Calls to built-ins: choosing among their forms, and checking literal arguments.

use ff3d_hir::builtins::{self, Builtin, DIRECTIONS, Implementation, Pattern};
use ff3d_hir::{Expression, ExpressionKind, Literal, Type};
use ff3d_source::{Code, Diagnostic, Fix, Span, abbreviate, closest, one_of};
use ff3d_syntax::{Mode, Spanned};

use super::Checker;
use super::advice::{self, DIRECTION_HELP};
use super::calls::{Call, demand};
use crate::mistakes;

impl Checker<'_> {
    pub(super) fn library_call(&mut self, call: &Call) -> Option<Expression> {
        let count = call.arguments.len();
        let forms: Vec<_> = builtins::named(call.name).filter(|form| form.parameters.len() == count).collect();
        let Some(&first_form) = forms.first() else {
            self.symbols.library_calls.extend(builtins::named(call.name).next().map(|form| (call.name_span, form)));
            self.report(self.decimal_comma(call).unwrap_or_else(|| self.wrong_count(call)));
            return self.check_alone(&call.arguments);
        };
        let arguments = self.library_arguments(call, first_form);
        let types: Vec<_> = arguments.iter().flatten().map(|argument| argument.ty).collect();
        let exact = builtins::resolve(call.name, &types).filter(|_| arguments.is_some());
        let widened =
            arguments.as_ref().filter(|_| exact.is_none()).and_then(|all| self.choose_form(call.name, all, None));
        let chosen = exact.map(|(form, _)| form).or(widened.as_ref().map(|(form, ..)| *form));
        self.symbols.library_calls.push((call.name_span, chosen.unwrap_or(first_form)));
        let (form, arguments, ty) = match (exact, widened, arguments?) {
            (Some((form, ty)), _, arguments) => (form, arguments, ty),
            (_, Some(widened), _) => widened,
            (.., arguments) => {
                self.explain_mismatch(call, &forms, &arguments, &types);
                return None;
            }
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
        let arguments = match form.implementation {
            Implementation::Load(kind) => vec![self.load(call, kind, &arguments[0])?],
            _ => arguments,
        };
        let folded = if form.name == "color" { self.named_color(&arguments[0]) } else { None };
        Some(Expression::new(folded.unwrap_or(ExpressionKind::Builtin(form, arguments)), ty, call.span))
    }

    fn library_arguments(&mut self, call: &Call, form: &Builtin) -> Option<Vec<Expression>> {
        let (mut values, mut types) = (Vec::new(), Vec::new());
        for (argument, (parameter, pattern)) in call.arguments.iter().zip(form.parameters) {
            let is_after_error = values.len() > types.len();
            let hint = if is_after_error { Some(Type::VOID) } else { pattern.instantiate(form.item_type(&types)) };
            let word = self.undeclared_word(argument);
            let value = match word.and_then(|word| bare_word(parameter, word, argument.span(), self.mode)) {
                Some(diagnostic) => self.fail(diagnostic),
                None => self.value(argument, hint),
            };
            types.extend(value.as_ref().map(|value| value.ty));
            values.push(value);
        }
        values.into_iter().collect()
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
        if let (["union" | "difference" | "intersection" | "hull"], [first, _, .., last]) =
            ([call.name], &call.arguments[..])
        {
            let (span, name) = (first.span().to(last.span()), call.name);
            let help = format!("more than two solids go in an array: `{name}([{}])`", self.source(span));
            return diagnostic.help(help).fix(span, format!("[{}]", &self.text[span.range()]));
        }
        match call.name {
            "print" if call.arguments.len() > 1 => {
                diagnostic.help(r#"join them into one, as in `print("n is " + string(n))`"#)
            }
            "color" if call.arguments.len() == 3 => diagnostic.help(advice::COLOR_HELP),
            _ => diagnostic.help(advice::how_to_call_builtin(forms[0])),
        }
    }

    /// The two values are one number with a decimal comma.
    fn decimal_comma(&self, call: &Call) -> Option<Diagnostic> {
        let [first, second] = &call.arguments[..] else { return None };
        let comma = first.span().after().until(second.span());
        let are_digits = [first, second].iter().all(|each| self.text[each.span().range()].parse::<u32>().is_ok());
        (&self.text[comma.range()] == "," && are_digits && builtins::resolve(call.name, &[Type::FLOAT]).is_some())
            .then(|| Diagnostic::new(Code::MalformedNumber, comma, "a decimal point is `.`, not `,`").fix(comma, "."))
    }

    /// The two values are the wrong way round.
    fn explain_pair(&self, call: &Call, first: &Expression, second: &Expression) -> Option<Diagnostic> {
        let (both, between) = (first.span.to(second.span), first.span.after().until(second.span));
        let [first_text, comma, second_text] = [first.span, between, second.span].map(|span| &self.text[span.range()]);
        self.choose_form(call.name, &[second.clone(), first.clone()], None)?;
        let message = format!("the values for `{}` are the wrong way round", call.name);
        Some(Diagnostic::new(Code::TypeMismatch, both, message).fix(both, [second_text, comma, first_text].concat()))
    }

    fn explain_mismatch(&mut self, call: &Call, forms: &[&'static Builtin], arguments: &[Expression], types: &[Type]) {
        if let [first, second] = arguments
            && let Some(diagnostic) = self.decimal_comma(call).or_else(|| self.explain_pair(call, first, second))
        {
            return self.report(diagnostic);
        }
        let widened: Vec<_> = arguments.iter().map(|argument| self.widened(argument).map(|wide| wide.ty)).collect();
        let fits = |form: &Builtin, position: usize| {
            let accepts = |ty| form.parameters[position].1.accepts(ty, form.item_type(types));
            accepts(types[position]) || widened[position].is_some_and(accepts)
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
            if let Some(help) = advice::help_for(parameter, self.mode) {
                let meant = advice::value_for(parameter, &arguments[position]);
                let fix = meant.map(|replacement| Fix { span: arguments[position].span, replacement });
                diagnostic =
                    Diagnostic { fix: fix.or(diagnostic.fix.take().filter(|_| parameter == "color")), ..diagnostic }
                        .help(help);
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
        self.report(match advice::word_as_value("direction", text) {
            Some(meant) => diagnostic.did_you_mean(&meant),
            None => diagnostic.help(DIRECTION_HELP),
        });
    }

    /// What `color` gives for a literal. One that is no colour is an error, if it is written out here.
    fn named_color(&mut self, name: &Expression) -> Option<ExpressionKind> {
        let Some(Literal::String(text)) = name.literal() else { return None };
        if let Some(rgb) = ff3d_colors::parse(text) {
            let channel =
                |value: u8| Expression::new(ExpressionKind::Literal(Literal::Int(value.into())), Type::INT, name.span);
            return Some(ExpressionKind::Record(rgb.map(channel).into()));
        }
        if self.text[name.span.range()].starts_with('"') {
            let message = format!("{:?} is not a colour", abbreviate(text));
            let diagnostic = Diagnostic::new(Code::NoSuchColor, name.span, message);
            let as_digits = Some(format!("#{}", text.trim().trim_start_matches("0x").trim_start_matches('#')));
            let meant = (as_digits.filter(|digits| ff3d_colors::parse(digits).is_some()))
                .or_else(|| closest(&text.replace([' ', '-'], "_"), ff3d_colors::names()).map(str::to_owned));
            self.report(match meant {
                Some(meant) => diagnostic.did_you_mean(&format!("{meant:?}")),
                None => diagnostic.help(ff3d_colors::FORMS),
            });
        }
        None
    }

    fn check_color(&mut self, argument: &Expression) {
        let ExpressionKind::Record(channels) = &argument.kind else { return };
        for (channel, name) in channels.iter().zip(["red", "green", "blue"]) {
            // A named constant is not a literal here: the program may never reach it.
            let is_written_out = !self.text[channel.span.range()].contains(char::is_alphabetic);
            if let Some(&Literal::Int(value @ (..0 | 256..))) = channel.literal().filter(|_| is_written_out) {
                let message = format!("{name} is {value}, but each part of a colour runs from 0 to 255");
                let nearest = value.clamp(0, 255).to_string();
                let diagnostic = Diagnostic::new(Code::NoSuchColor, channel.span, message);
                self.report(diagnostic.help(format!("the nearest is {nearest}")).fix(channel.span, nearest));
            }
        }
    }
}

/// For a word such as `left`, `red` or `up` that stands as an argument but is no variable.
fn bare_word(parameter: &str, word: &str, span: Span, mode: Mode) -> Option<Diagnostic> {
    let meant = advice::word_as_value(parameter, word)?;
    let diagnostic = match parameter {
        "direction" => Diagnostic::new(Code::UnknownDirection, span, "a direction is text, so it needs quotes")
            .help(format!("write `{meant}`")),
        _ => mistakes::unknown_name(Code::UnknownVariable, word, span, []).help(advice::help_for(parameter, mode)?),
    };
    Some(diagnostic.fix(span, meant))
}

fn describe(pattern: Pattern, item: Option<Type>) -> String {
    match (pattern.instantiate(item), pattern) {
        (Some(ty), _) => ty.with_article(),
        (None, Pattern::ArrayOfItems) => "an array".to_owned(),
        (None, _) => "something that can be shown as text".to_owned(),
    }
}
