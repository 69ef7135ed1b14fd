//! The formatter. It changes only the space between tokens, so a program cannot change its meaning.

mod gap;
mod printer;
mod spacing;

use ff3d_source::{Diagnostic, FileId};
use ff3d_syntax::machinery::Kind;
use ff3d_syntax::{Mode, Spanned, SyntaxKind, SyntaxNode};

use self::gap::Gap;
use self::printer::Piece;
use self::spacing::Spacing;

type Element = rowan::SyntaxElement<SyntaxKind>;

/// Firefly3D source in the one style, or its syntax errors.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let mut parsed = ff3d_syntax::parse(FileId::MAIN, text, Mode::Extended);
    if !parsed.diagnostics.is_empty() {
        // A program for `--strict` may use the newer reserved words as names.
        let strict = ff3d_syntax::parse(FileId::MAIN, text, Mode::Strict);
        if !strict.diagnostics.is_empty() {
            return Err(parsed.diagnostics);
        }
        parsed = strict;
    }
    let mut pieces = Vec::new();
    lay_out(&parsed.root(), text, &mut pieces);
    Ok(printer::print(&pieces, line_end(text)))
}

/// The way the first line ends.
fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// No node starts or ends with a comment or a space, so each gap lies between two children of one node.
fn lay_out<'a>(node: &SyntaxNode, text: &'a str, pieces: &mut Vec<Piece<'a>>) {
    let style = spacing::Style::of(node);
    let is_file = node.kind() == SyntaxKind::File;
    let (mut gap, mut previous) = (Gap::default(), None::<Element>);
    for child in node.children_with_tokens() {
        if let Some(token) = child.as_token().filter(|token| token.kind().is_trivia()) {
            gap.add(token, text);
            continue;
        }
        let spacing = previous.as_ref().map(|previous| style.between(previous, &child));
        match spacing.or(is_file.then_some(Spacing::Statement)) {
            Some(spacing) => std::mem::take(&mut gap).lay_out(spacing, pieces),
            None if spacing::is_group(node.kind()) => pieces.push(Piece::Begin),
            None => {}
        }
        match &child {
            Element::Node(inner) => lay_out(inner, text, pieces),
            Element::Token(token) => pieces.push(Piece::Text(&text[token.span().range()])),
        }
        if previous.replace(child).is_none() && style.hangs {
            pieces.push(Piece::Indent);
        }
    }
    pieces.extend(style.hangs.then_some(Piece::Outdent));
    pieces.extend(spacing::is_group(node.kind()).then_some(Piece::End));
    if is_file {
        let follows_function =
            previous.is_some_and(|last| matches!(last.kind(), SyntaxKind::Function | SyntaxKind::Struct));
        gap.lay_out(if follows_function { Spacing::Section } else { Spacing::Statement }, pieces);
    }
}
