//! Swatches on colours that are written out, and the text for a colour that was picked.

use std::collections::HashSet;

use ff3d_source::Span;
use ff3d_syntax::ast::{self, View as _};
use ff3d_syntax::{Spanned, SyntaxNode};
use lsp_types::{Color, ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams, TextEdit};

use super::view::View;

/// A vector is a colour if it is passed as one, or is in the declaration of a variable that is.
pub fn swatches(view: &View, _: DocumentColorParams) -> Vec<ColorInformation> {
    let vectors_in = |node: &SyntaxNode| node.descendants().filter_map(ast::Vector::cast);
    let root = view.analysis.parsed.root();
    let arguments: Vec<_> =
        root.descendants().filter_map(ast::Call::cast).flat_map(|call| color_arguments(view, &call)).collect();
    let mut vectors: Vec<_> =
        arguments.iter().filter_map(|argument| ast::Vector::cast(argument.syntax().clone())).collect();

    let starts: HashSet<_> = arguments.iter().map(|argument| argument.span().start).collect();
    let variables = view.own_symbols().iter().filter(|symbol| symbol.kind != ff3d_sema::SymbolKind::Function);
    for symbol in variables.filter(|symbol| symbol.uses.iter().any(|span| starts.contains(&span.start))) {
        let extent = rowan::TextRange::new(symbol.extent.start.into(), symbol.extent.end.into());
        vectors.extend(root.covering_element(extent).as_node().into_iter().flat_map(vectors_in));
    }
    let mut colors: Vec<_> =
        vectors.iter().filter_map(|vector| Some((vector.span(), channels(view, vector)?))).collect();
    colors.extend(root.descendants().filter_map(ast::Call::cast).filter_map(|call| named_color(view, &call)));
    colors.sort();
    let swatch = |(span, rgb): (Span, [u8; 3])| {
        let [red, green, blue] = rgb.map(|channel| f32::from(channel) / 255.0);
        ColorInformation { range: view.text.range(span), color: Color { red, green, blue, alpha: 1.0 } }
    };
    colors.into_iter().map(swatch).collect()
}

/// The string in `color("teal")`.
fn named_color(view: &View, call: &ast::Call) -> Option<(Span, [u8; 3])> {
    ast::first_token(call).filter(|name| name.text() == "color" && view.callee(name.span()).is_none())?;
    let span = call.argument_list()?.arguments().next()?.span();
    Some((span, ff3d_colors::parse(view.text.at(span).strip_prefix('"')?.strip_suffix('"')?)?))
}

fn color_arguments(view: &View, call: &ast::Call) -> Vec<ast::Expression> {
    let (Some(name), Some(list)) = (ast::first_token(call), call.argument_list()) else { return Vec::new() };
    let is_color = |(index, argument): &(usize, ast::Expression)| {
        !matches!(argument, ast::Expression::Literal(_))
            && matches!(view.parameter_name(name.span(), *index), Some("color" | "colour"))
    };
    list.arguments().enumerate().filter(is_color).map(|(_, argument)| argument).collect()
}

fn channels(view: &View, vector: &ast::Vector) -> Option<[u8; 3]> {
    let channel = |component: ast::Expression| view.text.at(component.span()).parse().ok();
    vector.components().map(channel).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub fn presentations(view: &View, params: ColorPresentationParams) -> Vec<ColorPresentation> {
    let Color { red, green, blue, .. } = params.color;
    let [red, green, blue] = [red, green, blue].map(|channel| (channel * 255.0).round() as u8);
    let is_string = view.text.as_str()[view.text.offset(params.range.start) as usize..].starts_with('"');
    let label =
        if is_string { format!("\"#{red:02x}{green:02x}{blue:02x}\"") } else { format!("({red}, {green}, {blue})") };
    vec![ColorPresentation {
        text_edit: Some(TextEdit::new(params.range, label.clone())),
        label,
        additional_text_edits: None,
    }]
}
