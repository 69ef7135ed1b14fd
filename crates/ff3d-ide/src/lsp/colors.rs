//! Swatches on colours that are written out, and the text for a colour that was picked.

use std::collections::HashSet;

use ff3d_syntax::ast::{self, View as _};
use ff3d_syntax::{Spanned, SyntaxNode};
use lsp_types::{Color, ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams, TextEdit};

use super::document::View;

/// A vector is a colour if it is passed as one, or is in the declaration of a variable that is.
pub fn swatches(view: &View, _: DocumentColorParams) -> Vec<ColorInformation> {
    let vectors_in = |node: &SyntaxNode| node.descendants().filter_map(ast::Vector::cast);
    let root = view.analysis.parsed.root();
    let arguments: Vec<_> =
        root.descendants().filter_map(ast::Call::cast).flat_map(|call| color_arguments(view, &call)).collect();
    let mut vectors: Vec<_> =
        arguments.iter().filter_map(|argument| ast::Vector::cast(argument.syntax().clone())).collect();

    let starts: HashSet<_> = arguments.iter().map(|argument| argument.span().start).collect();
    let variables =
        view.analysis.symbols.declared.iter().filter(|symbol| symbol.kind != ff3d_sema::SymbolKind::Function);
    for symbol in variables.filter(|symbol| symbol.uses.iter().any(|span| starts.contains(&span.start))) {
        let extent = rowan::TextRange::new(symbol.extent.start.into(), symbol.extent.end.into());
        vectors.extend(root.covering_element(extent).as_node().into_iter().flat_map(vectors_in));
    }
    vectors.sort_by_key(Spanned::span);
    let swatch = |vector: &ast::Vector| {
        Some(ColorInformation { range: view.text.range(vector.span()), color: color(view, vector)? })
    };
    vectors.iter().filter_map(swatch).collect()
}

fn color_arguments(view: &View, call: &ast::Call) -> Vec<ast::Expression> {
    let (Some(name), Some(list)) = (ast::first_token(call), call.argument_list()) else { return Vec::new() };
    let is_color = |(index, argument): &(usize, ast::Expression)| {
        !matches!(argument, ast::Expression::Literal(_))
            && matches!(view.parameter_name(name.text(), *index), Some("color" | "colour"))
    };
    list.arguments().enumerate().filter(is_color).map(|(_, argument)| argument).collect()
}

fn color(view: &View, vector: &ast::Vector) -> Option<Color> {
    let channel =
        |component: ast::Expression| Some(f32::from(view.text.at(component.span()).parse::<u8>().ok()?) / 255.0);
    let [red, green, blue] = vector.components().map(channel).collect::<Option<Vec<_>>>()?[..] else { return None };
    Some(Color { red, green, blue, alpha: 1.0 })
}

pub fn presentations(_: &View, params: ColorPresentationParams) -> Vec<ColorPresentation> {
    let Color { red, green, blue, .. } = params.color;
    let [red, green, blue] = [red, green, blue].map(|channel| (channel * 255.0).round() as u8);
    let label = format!("({red}, {green}, {blue})");
    vec![ColorPresentation {
        text_edit: Some(TextEdit::new(params.range, label.clone())),
        label,
        additional_text_edits: None,
    }]
}
