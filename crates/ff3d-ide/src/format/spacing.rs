//! The style: what goes between two neighbouring children of a node.

use ff3d_syntax::SyntaxKind::{self, *};
use ff3d_syntax::SyntaxNode;

use super::Element;
use super::printer::Wrap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Tight,
    Space,
    /// A space before `{` or `else`, which is not indented if a comment pushes it to a new line.
    Beside,
    /// After the opening bracket of a list that may be spread over lines.
    OpenList,
    CloseList,
    BeforeItem(Wrap),
    BeforeOperator(Wrap),
    OpenBlock,
    CloseBlock,
    EmptyBlock,
    Statement,
    /// Beside a function or a struct, which a blank line sets off.
    Section,
}

pub struct Style {
    kind: SyntaxKind,
    /// How a list's items wrap; `None` if its brackets stay tight around its content.
    list: Option<Wrap>,
    /// Whether it is one `?` and one `:`, which wrap alike. A longer choice has a line for each arm.
    is_short_choice: bool,
    /// Whether lines after the first child are indented.
    pub hangs: bool,
}

impl Style {
    pub fn of(node: &SyntaxNode) -> Style {
        let kind = node.kind();
        let list = match kind {
            ArgumentList if has_one_bracketed_item(node) => None,
            Array if node.children().all(|item| matches!(item.kind(), Literal | Unary | NameReference)) => {
                Some(Wrap::AsNeeded)
            }
            ArgumentList | ParameterList | Array | Vector | Arm | While | For | ForEach => Some(Wrap::Together),
            _ => None,
        };
        // A wrapped condition already stands indented between its parentheses.
        let hangs = is_group(kind) && !node.parent().is_some_and(|parent| matches!(parent.kind(), Arm | While));
        Style { kind, list, is_short_choice: kind == Choice && node.children().nth(3).is_none(), hangs }
    }

    pub fn between(&self, before: &Element, after: &Element) -> Spacing {
        match (self.kind, before.kind(), after.kind()) {
            (File, Function | Struct, _) | (File, _, Function | Struct) => Spacing::Section,
            (Block | Members, OpenBrace, CloseBrace) => Spacing::EmptyBlock,
            (Block | Members, OpenBrace, _) => Spacing::OpenBlock,
            (Block | Members, _, CloseBrace) => Spacing::CloseBlock,
            (File | Block | Members, ..) => Spacing::Statement,
            (If, ..) | (_, _, Block | Members) => Spacing::Beside,
            (_, OpenParenthesis, CloseParenthesis) | (_, OpenBracket, CloseBracket) => Spacing::Tight,
            (_, OpenParenthesis | OpenBracket, _) if self.list.is_some() => Spacing::OpenList,
            (_, _, CloseParenthesis | CloseBracket) if self.list.is_some() => Spacing::CloseList,
            (_, _, Semicolon | Comma) => Spacing::Tight,
            (_, Semicolon | Comma, _) => Spacing::BeforeItem(self.list.unwrap_or(Wrap::Together)),
            (Chain, _, And | Or) | (Choice, _, Colon) => Spacing::BeforeOperator(Wrap::Together),
            (Choice, _, Question) if self.is_short_choice => Spacing::BeforeOperator(Wrap::Together),
            (Chain, ..) if after.as_token().is_some() => Spacing::BeforeOperator(Wrap::AsNeeded),
            // Without the space, `- -x` would become `--x` and `1 .x` a number.
            (Unary, Minus, Unary) if starts_with_minus(after) => Spacing::Space,
            (Field, Literal, _) => Spacing::Space,
            (Type | Qualifier | Unary | Call | ArgumentList | Index | Field | Parenthesised, ..) => Spacing::Tight,
            (_, _, ParameterList | Increment | Decrement) => Spacing::Tight,
            _ => Spacing::Space,
        }
    }
}

/// Whether a node wraps before its operators.
pub fn is_group(kind: SyntaxKind) -> bool {
    matches!(kind, Chain | Choice)
}

/// As in `setPenColor((255, 0, 0))`, where only the inner brackets need to open up.
fn has_one_bracketed_item(list: &SyntaxNode) -> bool {
    list.first_child().is_some_and(|item| matches!(item.kind(), Vector | Array) && item.next_sibling().is_none())
}

fn starts_with_minus(element: &Element) -> bool {
    element.as_node().and_then(SyntaxNode::first_token).is_some_and(|token| token.kind() == Minus)
}
