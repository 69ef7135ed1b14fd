//! The extensions that show in the tree. The checker finds those that depend on types.

use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::SyntaxKind::*;
use ff3d_syntax::machinery::own_tokens;
use ff3d_syntax::{Parsed, Spanned, SyntaxKind, SyntaxNode, SyntaxToken};

pub(crate) fn extension(span: Span, name: &str, instead: &str) -> Diagnostic {
    let message = format!("{name} is an extension, and `--strict` accepts only the manual's language");
    Diagnostic::new(Code::ExtensionInStrictMode, span, message).help(format!("{instead}, or leave out `--strict`"))
}

pub(crate) fn find_extensions(parsed: &Parsed) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    search(&parsed.root(), &mut found);
    found
}

fn search(node: &SyntaxNode, found: &mut Vec<Diagnostic>) {
    for element in node.children_with_tokens() {
        if let Some(token) = element.as_token() {
            found.extend(check_token(token, node).map(|(name, instead)| extension(token.span(), name, instead)));
        }
        // A `for` loop is refused once, not again for each part of its header.
        let is_covered = |child: &SyntaxNode| matches!(child.kind(), Error | ForStart | ForStep);
        if let Some(child) = element.into_node().filter(|child| !is_covered(child)) {
            search(&child, found);
        }
    }
}

/// The extension that a token begins, and what the manual's language has instead.
fn check_token(token: &SyntaxToken, parent: &SyntaxNode) -> Option<(&'static str, &'static str)> {
    let parent_has = |kind: SyntaxKind| own_tokens(parent).any(|token| token.kind() == kind);
    Some(match (token.kind(), parent.kind()) {
        (LineComment, _) if token.text().starts_with("//") => ("a `//` line comment", "write `/* ... */`"),
        (FloatLiteral, _) if token.text().contains(['e', 'E']) => ("an exponent", "write the number out in full"),
        (Assign, Declaration) if !parent_has(ConstKeyword) => {
            ("a declaration with a value (an initialiser)", "declare the variable, then assign to it")
        }
        (IfKeyword, Arm) if parent_has(ElseKeyword) => ("`else if`", "write `elseif`"),
        (IfKeyword, Arm) if parent.parent()?.last_child()?.kind() != Else => {
            ("an `if` without `else`", "add `else { }`")
        }
        (ReturnKeyword, _) if !ends_function(parent) => {
            ("`return` before the end of a function", "keep the result in a variable and return it last")
        }
        (VoidKeyword, _) => ("a `void` function", "return an `int`"),
        (ConstKeyword, _) => ("`const`", "use a variable"),
        (ParamKeyword, _) => ("`param`", "use a variable"),
        (ShapeKeyword, _) => ("the `shape` type", "draw with lines"),
        (StructKeyword, _) => ("a `struct`", "use separate variables"),
        (ImportKeyword, _) => ("`import`", "keep the program in one file"),
        (Question, Choice) => ("choosing with `?` and `:`", "use `if` and `else`"),
        (OpenParenthesis, ParameterList) if parent.parent()?.kind() == Parameter => {
            ("a function as a parameter", "call the function by its own name")
        }
        (ForKeyword, _) => ("the `for` loop", "use `repeat` or `while`"),
        (BreakKeyword, _) => ("`break`", "end the loop through its condition"),
        (ContinueKeyword, _) => ("`continue`", "use `if` and `else`"),
        (Minus, Unary) => ("unary minus (`-x`)", "subtract from zero"),
        (Not, _) => ("the `!` operator", "compare with `false`"),
        (Percent, _) => ("the `%` (remainder) operator", "write `a - a / b * b`"),
        (Increment | Decrement, _) => ("counting with `++` or `--`", "write `x = x + 1`"),
        (PlusAssign | MinusAssign | StarAssign | SlashAssign, _) => {
            ("compound assignment (`+=`, `-=`, `*=`, `/=`)", "write `x = x + y`")
        }
        (OpenBracket, Type | Array) => ("an array", "use separate variables"),
        (OpenBracket, _) => ("indexing an array or string with `[]`", "use separate variables"),
        (Dot, Field) => ("naming a vector's component with `.`", "use `getX`, `getY` or `getZ`"),
        (OpenBrace, Block) if parent.parent()?.kind() == Block => ("a block on its own", "remove its braces"),
        _ => return None,
    })
}

fn ends_function(statement: &SyntaxNode) -> bool {
    let owner = statement.parent().and_then(|block| block.parent());
    statement.next_sibling().is_none() && owner.is_some_and(|owner| owner.kind() == Function)
}
