//! How a value's source text would be written to have another type.

use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, Literal, Type};

pub fn rewrite(value: &Expression, source: &str, wanted: Type, has_extensions: bool) -> Option<String> {
    let text = &source[value.span.range()];
    let is_written_out = !text.contains(|character: char| character.is_alphabetic() || character == '(');
    let each = |parts: Vec<&Expression>, wanted| rewrite_parts(value, &parts, source, wanted, has_extensions);
    Some(match (&value.kind, value.ty, wanted) {
        _ if value.ty == wanted => text.to_owned(),
        (ExpressionKind::Literal(Literal::Int(_)), _, Type::FLOAT) if is_written_out => format!("{text}.0"),
        (ExpressionKind::Literal(Literal::Float(number)), _, Type::INT) if is_written_out && number.fract() == 0.0 => {
            format!("{number}")
        }
        (ExpressionKind::Literal(Literal::String(content)), ..) => unquote(content, wanted)?,
        (ExpressionKind::Array(items), ..) if items.len() == 3 && wanted.component().is_some() => {
            format!("({})", inside(&each(items.iter().collect(), wanted.component()?)?, ['[', ']'])?)
        }
        (ExpressionKind::Record(items), ..) if wanted.is_array() => {
            format!("[{}]", inside(&each(items.iter().collect(), wanted.element()?)?, ['(', ')'])?)
        }
        (_, Type::INT_VECTOR, Type::FLOAT_VECTOR) if has_extensions && !text.starts_with('(') => {
            format!("float({text})")
        }
        (_, Type::INT, Type::BOOL) if value.literal().is_some() => (text != "0").to_string(),
        (_, Type::INT | Type::FLOAT, Type::BOOL) => format!("{text} != 0"),
        (ExpressionKind::Record(components), ..) if wanted != Type::STRING && value.ty.as_struct().is_none() => {
            each(components.iter().collect(), wanted.component()?)?
        }
        // `float(1 / 2)` would be 0.0, so a division is converted operand by operand.
        (ExpressionKind::Chain(first, links), Type::INT, Type::FLOAT)
            if (is_written_out || text.contains('/'))
                && links.iter().all(|link| link.operator != BinaryOperator::Remainder) =>
        {
            each([&**first].into_iter().chain(links.iter().map(|link| &link.operand)).collect(), wanted)?
        }
        (_, Type::INT | Type::FLOAT, Type::INT | Type::FLOAT) if has_extensions => format!("{wanted}({text})"),
        (_, _, Type::STRING) if has_extensions && value.ty.is_printable() => format!("string({text})"),
        _ => return None,
    })
}

/// The text of `whole` with each of its parts, which are in source order, converted.
fn rewrite_parts(
    whole: &Expression,
    parts: &[&Expression],
    source: &str,
    wanted: Type,
    has_extensions: bool,
) -> Option<String> {
    let (mut text, mut done) = (String::new(), whole.span.range().start);
    for part in parts {
        text += source.get(done..part.span.range().start)?;
        text += &rewrite(part, source, wanted, has_extensions)?;
        done = part.span.range().end;
    }
    Some(text + source.get(done..whole.span.range().end)?)
}

fn inside(text: &str, [opener, closer]: [char; 2]) -> Option<&str> {
    text.strip_prefix(opener)?.strip_suffix(closer)
}

fn unquote(content: &str, wanted: Type) -> Option<String> {
    match wanted {
        Type::INT => content.parse::<i64>().ok().map(|number| number.to_string()),
        Type::FLOAT => {
            content.parse::<f64>().ok().filter(|number| number.is_finite()).map(|number| format!("{number:?}"))
        }
        Type::BOOL => content.parse::<bool>().ok().map(|truth| truth.to_string()),
        _ => None,
    }
}
