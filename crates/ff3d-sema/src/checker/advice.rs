//! What a wrong argument or an unknown function was probably meant to be.

use ff3d_hir::builtins::{Builtin, DIRECTIONS, Pattern};
use ff3d_hir::{Expression, ExpressionKind, Literal, Type};
use ff3d_source::closest;
use ff3d_syntax::Mode;

pub(super) const DIRECTION_HELP: &str = r#"the directions are "left", "right", "up" and "down""#;
pub(super) const COLOR_HELP: &str = "a colour is its red, green and blue, each from 0 to 255, as in `(255, 128, 0)`";
const NAMED_COLOR_HELP: &str =
    r#"a colour is its red, green and blue, each from 0 to 255, as in `(255, 128, 0)`, or has a name: `color("teal")`"#;
pub(super) const PEN_HELP: &str = "`true` puts the pen down and `false` lifts it";

/// The help for a built-in's parameter whose values people tend to write as words.
pub(super) fn help_for(parameter: &str, mode: Mode) -> Option<&'static str> {
    let color_help = if mode == Mode::Strict { COLOR_HELP } else { NAMED_COLOR_HELP };
    [("direction", DIRECTION_HELP), ("color", color_help), ("down", PEN_HELP)]
        .into_iter()
        .find_map(|(name, help)| (name == parameter).then_some(help))
}

/// How to write a word, such as `red` or `up`, for such a parameter.
pub(super) fn word_as_value(parameter: &str, word: &str) -> Option<String> {
    let word = word.to_lowercase();
    match (parameter, word.as_str()) {
        ("direction", "clockwise") => Some("\"right\"".into()),
        ("direction", "anticlockwise" | "counterclockwise") => Some("\"left\"".into()),
        ("direction", _) => {
            let exact = DIRECTIONS.into_iter().find(|&known| known == word);
            exact.or_else(|| closest(&word, DIRECTIONS)).map(|meant| format!("\"{meant}\""))
        }
        ("down", "down" | "on" | "true") => Some("true".into()),
        ("down", "up" | "off" | "false") => Some("false".into()),
        ("color", _) => ff3d_colors::parse(&word).map(|[red, green, blue]| format!("({red}, {green}, {blue})")),
        _ => None,
    }
}

/// How to write a value of the wrong type for such a parameter.
pub(super) fn value_for(parameter: &str, value: &Expression) -> Option<String> {
    let channels = match (&value.kind, parameter) {
        (ExpressionKind::Literal(Literal::String(word)), _) => return word_as_value(parameter, word),
        (ExpressionKind::Literal(Literal::Int(number @ (0 | 1))), "down") => return Some((*number == 1).to_string()),
        (ExpressionKind::Record(channels), "color") if value.ty.as_struct().is_none() => &channels[..],
        (ExpressionKind::Array(channels), "color") => &channels[..],
        _ => return None,
    };
    let numbers = channels.iter().map(|channel| channel.literal()?.to_string().parse::<f64>().ok());
    let [red, green, blue] = numbers.collect::<Option<Vec<_>>>()?[..] else { return None };
    let is_fraction = channels[0].ty == Type::FLOAT && red.max(green).max(blue) <= 1.0;
    let [red, green, blue] = [red, green, blue].map(|part| (part * if is_fraction { 255.0 } else { 1.0 }).round());
    Some(format!("({red}, {green}, {blue})"))
}

/// "it needs `a` and `b`, as in `f(1, 2)`".
pub(super) fn how_to_call<'a>(name: &str, parameters: impl Iterator<Item = (&'a str, Option<Type>)>) -> String {
    let (names, values): (Vec<_>, Vec<_>) =
        parameters.map(|(parameter, ty)| (format!("`{parameter}`"), sample(parameter, ty))).unzip();
    let example = format!("`{name}({})`", values.join(", "));
    match &names[..] {
        [] => format!("write {example}"),
        [only] => format!("it needs its {only}, as in {example}"),
        [others @ .., last] => format!("it needs its {} and {last}, as in {example}", others.join(", ")),
    }
}

pub(super) fn how_to_call_builtin(form: &Builtin) -> String {
    let ty = |pattern: Pattern| pattern.instantiate(None);
    how_to_call(form.name, form.parameters.iter().map(|&(name, pattern)| (name, ty(pattern))))
}

fn sample(parameter: &str, ty: Option<Type>) -> &str {
    match (parameter, ty) {
        ("direction", Some(Type::STRING)) => "\"left\"",
        ("name", Some(Type::STRING)) => "\"teal\"",
        ("degrees", Some(Type::INT)) => "90",
        (_, Some(Type::INT)) => "3",
        (_, Some(Type::FLOAT)) => "1.0",
        (_, Some(Type::BOOL)) => "true",
        (_, Some(Type::STRING)) => "\"hello\"",
        (_, Some(Type::INT_VECTOR)) => "(255, 128, 0)",
        (_, Some(Type::FLOAT_VECTOR)) => "(1.0, 2.0, 0.0)",
        _ => parameter,
    }
}

/// What learners who know Logo, Python or C are looking for: a call in which `@` stands for their values,
/// and values to show if they gave none.
pub(super) fn equivalent_call(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name.to_lowercase().replace('_', "").as_str() {
        "left" | "lt" | "turnleft" | "turn" => ("rotate(\"left\", @)", "90"),
        "right" | "rt" | "turnright" => ("rotate(\"right\", @)", "90"),
        "up" => ("rotate(\"up\", @)", "90"),
        "down" => ("rotate(\"down\", @)", "90"),
        "fd" | "move" => ("forward(@)", "10.0"),
        "back" | "backward" | "backwards" | "bk" => ("forward(-@)", "10.0"),
        "penup" | "pu" => ("setPen(false)", ""),
        "pendown" | "pd" => ("setPen(true)", ""),
        "colour" | "pencolor" | "pencolour" => ("setPenColor(@)", "(255, 0, 0)"),
        "stroke" | "fill" | "rgb" => ("setPenColor((@))", "255, 0, 0"),
        "pensize" | "width" | "strokeweight" | "linewidth" => ("setPenWidth(@)", "0.5"),
        "goto" | "setpos" | "setposition" => ("moveTo((@))", "1.0, 2.0, 0.0"),
        "clear" | "clearscreen" | "cs" => ("clearScr()", ""),
        "printf" | "println" | "puts" | "say" => ("print(@)", "\"hello\""),
        "str" | "tostring" => ("string(@)", "42"),
        "rand" => ("random()", ""),
        "uniform" => ("random(@)", "1, 6"),
        "mix" => ("lerp(@)", "0, 10, 0.5"),
        "constrain" => ("clamp(@)", "12, 0, 9"),
        "dist" => ("distance(@)", "getPos(), (0, 0, 0)"),
        "randint" => ("randomInt(@)", "1, 6"),
        _ => return None,
    })
}

/// For functions of other languages that no single call replaces.
pub(super) fn instead_of(name: &str) -> Option<&'static str> {
    Some(match name {
        "input" | "scanf" => "declare a `param`, such as `param int sides = 4;`, and set it with `-D sides=6`",
        "speed" | "done" | "mainloop" | "hideturtle" | "exitonclick" => {
            "the firefly does not need it; remove this call"
        }
        "range" => "count with `for (int i = 0; i < n; i++) { ... }`",
        "exit" | "quit" => "to end the program, `return` from `main`",
        _ => return None,
    })
}
