//! Python's `def`, `:` and `range`. Each is one mistake, however many lines it governs.

use ff3d_source::{Code, Diagnostic, abbreviate};

use super::Parser;
use super::declarations::LOOKAHEAD;
use super::habits::{header_length, unexpected};
use crate::SyntaxKind::*;

/// Names that beginners give to whole numbers.
pub(super) const COUNTS: [&str; 9] = ["n", "count", "sides", "depth", "level", "levels", "steps", "times", "order"];

/// Reports and skips `def name(a, b):` with its indented lines. Returns whether it is there.
pub(super) fn skip_function(parser: &mut Parser) -> bool {
    let is_header = [1, 2].map(|ahead| parser.nth(ahead)) == [Identifier, OpenParenthesis];
    let ends_line = |&ahead: &usize| parser.starts_line(ahead + 1) || parser.nth(ahead + 1) == End;
    let Some(colon) = (2..LOOKAHEAD).find(ends_line).filter(|&last| is_header && parser.nth(last) == Colon) else {
        return false;
    };
    let indentation = parser.indentation();
    let body = colon + 1..colon + 1 + block_length(parser, colon + 1, indentation);
    let is_count = |name| {
        COUNTS.contains(&name)
            || body.clone().any(|at| parser.nth_text(at) == "range" && parser.nth_text(at + 2) == name)
    };
    let names =
        (3..colon).filter(|&at| parser.nth(at) == Identifier && matches!(parser.nth(at - 1), OpenParenthesis | Comma));
    let typed: Vec<_> = names
        .map(|at| parser.nth_text(at))
        .map(|name| format!("{} {name}", if is_count(name) { "int" } else { "float" }))
        .collect();
    let has_result =
        body.clone().any(|at| parser.nth(at) == ReturnKeyword && at + 1 < body.end && !parser.starts_line(at + 1));
    let header = format!("{} {}({})", if has_result { "float" } else { "void" }, parser.nth_text(1), typed.join(", "));
    let help = format!(
        "it starts with its result's type, or `void`, and has braces and `;`s: `{} {{ ... }}`",
        abbreviate(&header)
    );
    let diagnostic = unexpected(parser, "a function does not start with `def`").help(help);
    parser.error(diagnostic.fix(parser.span().until(parser.nth_span(colon)), header));
    skip(parser, body.end);
    true
}

/// Reports a `:`, and skips the indented lines after it.
pub(super) fn skip_block(parser: &mut Parser, indentation: usize) {
    let length = 1 + block_length(parser, 1, indentation);
    let lines = parser.span().after().to(parser.nth_span(length - 1));
    let diagnostic = Diagnostic::new(Code::MissingBraces, parser.span(), "a block starts with `{`, not with `:`");
    let diagnostic = diagnostic.label("write `{` here").help("end the block with `}`; indenting it is not enough");
    parser.slip(
        diagnostic.fix(parser.span().to(lines), format!(" {{{}\n{}}}", parser.source(lines), " ".repeat(indentation))),
    );
    parser.node(Block, |parser| skip(parser, length));
}

/// For `i in range(4)` after `for`.
pub(super) fn for_in(parser: &Parser) -> Option<Diagnostic> {
    let opened = usize::from(parser.at(OpenParenthesis));
    (parser.nth(opened) == Identifier && parser.nth_text(opened + 1) == "in").then_some(())?;
    let problem = |message| Diagnostic { span: parser.nth_span(opened + 1), ..unexpected(parser, message) };
    let (name, end) = (parser.nth_text(opened), header_length(parser).filter(|&end| end > 2 * opened + 2));
    let (header, inner) =
        (end.map(|end| parser.span().to(parser.nth_span(end - 1))), end.map(|end| opened + 2..end - opened));
    let source = |tokens: std::ops::Range<usize>| {
        parser.source(parser.nth_span(tokens.start).to(parser.nth_span(tokens.end - 1)))
    };
    if parser.nth_text(opened + 2) != "range" {
        let diagnostic =
            problem("a loop over items needs their type").help("write it like this: `for (float x in items) { ... }`");
        return Some(match header.zip(inner) {
            Some((header, items)) => diagnostic.fix(header, format!("(float {name} in {})", source(items))),
            None => diagnostic,
        });
    }
    let diagnostic =
        problem("a `for` loop does not count with `range`").help("give its start, its condition and its step");
    let values = inner.filter(|call| call.len() > 3).map(|call| source(call.start + 2..call.end - 1));
    let counting = match values.unwrap_or_default().split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [count] if !count.is_empty() => format!("(int {name} = 0; {name} < {count}; {name}++)"),
        [start, end] => format!("(int {name} = {start}; {name} < {end}; {name}++)"),
        [start, end, step] => format!(
            "(int {name} = {start}; {name} {} {end}; {name} += {step})",
            if step.starts_with('-') { '>' } else { '<' }
        ),
        _ => return Some(diagnostic),
    };
    Some(diagnostic.fix(header?, counting))
}

/// How many tokens from `start` on lie under a header with this indentation.
pub(super) fn block_length(parser: &Parser, start: usize, indentation: usize) -> usize {
    let mut depth = 0;
    let is_inside = |&ahead: &usize| {
        depth += i64::from(parser.nth(ahead) == OpenBrace) - i64::from(parser.nth(ahead) == CloseBrace);
        parser.nth(ahead) != End
            && depth >= 0
            && !(parser.starts_line(ahead) && parser.nth_indentation(ahead) <= indentation)
    };
    (start..).take_while(is_inside).count()
}

fn skip(parser: &mut Parser, tokens: usize) {
    parser.node(Error, |parser| (0..tokens).for_each(|_| parser.bump()));
    parser.mark_damaged();
}
