//! Matches each `end` to its `if`, `while` or `for` before parsing starts.

use std::collections::HashSet;

use ff3d_source::{Code, Diagnostic};
use ff3d_syntax::machinery::{Kind as _, Lexed, Token};

use crate::cad::tokens::Kind::{self, *};

/// Returns how many blocks have no `end`.
///
/// An `if` that fills its `else` becomes a [`ChainedIfKeyword`], which lets thousands of arms be a flat list.
pub fn match_ends(text: &str, lexed: &mut Lexed<Kind>) -> usize {
    let mut tokens: Vec<_> = lexed.tokens.iter_mut().filter(|token| !token.kind.is_trivia()).collect();
    lexed.diagnostics.extend(free_misused_keywords(text, &mut tokens));
    let mut openers = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            IfKeyword | WhileKeyword | ForKeyword => openers.push(index),
            EndKeyword => {
                let is_before_end = tokens.get(index + 1).is_some_and(|next| next.kind == EndKeyword);
                if let Some(opener @ 1..) = openers.pop().filter(|_| is_before_end)
                    && (tokens[opener - 1].kind, tokens[opener].kind) == (ElseKeyword, IfKeyword)
                {
                    tokens[opener].kind = ChainedIfKeyword;
                }
            }
            _ => {}
        }
    }
    openers.len()
}

/// Reports a keyword that is assigned to, once, and makes it a name wherever it is used as one.
fn free_misused_keywords(text: &str, tokens: &mut [&mut Token<Kind>]) -> Vec<Diagnostic> {
    let (mut misused, mut diagnostics) = (HashSet::new(), Vec::new());
    for index in 0..tokens.len() {
        let Token { kind, span, .. } = *tokens[index];
        if !kind.is_keyword() {
            continue;
        }
        let next = tokens.get(index + 1).map(|token| token.kind);
        if next == Some(Assign) && misused.insert(kind) {
            let message = format!("`{}` is a reserved word, so it cannot be a name", &text[span.range()]);
            diagnostics.push(Diagnostic::new(Code::ReservedWord, span, message).help("choose another name"));
        }
        let is_operand = index > 0
            && matches!(
                tokens[index - 1].kind,
                OpenParenthesis | Comma | Assign | Plus | Minus | Star | Slash | Comparison
            );
        if misused.contains(&kind) && (is_operand || matches!(next, Some(Assign | Arrow | Comparison))) {
            tokens[index].kind = Name;
        }
    }
    diagnostics
}
