//! The entries for keywords and names, with their snippets.

use std::collections::HashSet;

use ff3d_hir::Type;
use ff3d_hir::builtins::DIRECTIONS;
use ff3d_sema::SymbolKind;
use ff3d_source::Span;
use ff3d_syntax::Mode;
use ff3d_syntax::SyntaxKind::*;
use ff3d_syntax::machinery::Kind;
use lsp_types::{CompletionItem, CompletionItemKind, InsertTextFormat};

use crate::lsp::names::{Meaning, is_callable};
use crate::lsp::view::View;

/// It is only a snippet, and no word to type.
pub const FOR_EACH: &str = "for … in";

const EXTENSION_WORDS: [&str; 10] =
    ["for", FOR_EACH, "break", "continue", "void", "const", "param", "shape", "struct", "import"];

const SNIPPETS: [(&str, &str); 10] = [
    ("if", "if (${1:condition}) {\n\t$0\n}"),
    ("elseif", "elseif (${1:condition}) {\n\t$0\n}"),
    ("while", "while (${1:condition}) {\n\t$0\n}"),
    ("repeat", "repeat ${1:4} {\n\t$0\n}"),
    ("for", "for (int ${1:i} = 0; $1 < ${2:10}; $1++) {\n\t$0\n}"),
    (FOR_EACH, "for (${1:float} ${2:item} in ${3:items}) {\n\t$0\n}"),
    ("struct", "struct ${1:Name} {\n\t${2:float} ${3:field};$0\n}"),
    ("import", "import \"$1\";"),
    ("vec3", "vec3<${1|float,int|}>"),
    ("main", "int main() {\n\t$0\n\treturn 0;\n}"),
];

pub fn item(label: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem { label: label.into(), kind: Some(kind), ..Default::default() }
}

pub fn keywords<'a>(
    view: &View,
    word: Span,
    words: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = CompletionItem> {
    let allowed = words.filter(|keyword| view.client.mode == Mode::Extended || !EXTENSION_WORDS.contains(keyword));
    let takes_snippet = takes_snippet(view, word);
    allowed.map(move |keyword| {
        let snippet = SNIPPETS.iter().find(|(name, _)| *name == keyword).filter(|_| takes_snippet);
        with_snippet(item(keyword, CompletionItemKind::KEYWORD), snippet.map(|(_, text)| text.to_string()))
    })
}

/// Not where the brackets or values that a snippet brings are already written.
pub fn takes_snippet(view: &View, word: Span) -> bool {
    let next =
        view.file.tokens_after(word.end).find(|token| !token.kind.is_trivia() || view.text.at(token.span) != " ");
    view.client.snippets
        && !next.is_some_and(|token| matches!(token.kind, OpenParenthesis | Less | IntLiteral | StringLiteral))
}

fn with_snippet(item: CompletionItem, snippet: Option<String>) -> CompletionItem {
    CompletionItem {
        insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
        insert_text: snippet,
        ..item
    }
}

/// Without those that an earlier one hides.
pub fn named<'a>(view: &View, word: Span, meanings: impl Iterator<Item = Meaning<'a>>) -> Vec<CompletionItem> {
    let (mut items, mut seen) = (Vec::new(), HashSet::new());
    let (takes_call, may_be_type) = (takes_snippet(view, word) && !wants_function(view, word), may_be_type(view, word));
    for meaning in meanings {
        let (name, kind, parameters) = parts(&meaning);
        // A variable does not hide a function: a call looks among functions only.
        if seen.insert((name, parameters.is_some())) {
            let description = view.describe(&meaning);
            let documentation = description.documentation(view.client.markdown_completions);
            let described = CompletionItem { detail: Some(description.signature), documentation, ..item(name, kind) };
            let is_call = takes_call && !(may_be_type && kind == CompletionItemKind::STRUCT);
            items.push(with_snippet(described, parameters.filter(|_| is_call).map(|list| call(name, &list))));
        }
    }
    items
}

/// There a function is named, not called.
fn wants_function(view: &View, word: Span) -> bool {
    let wanted = view.open_call(word.start).and_then(|call| view.callee(call.name)?.parameters.get(call.argument)?.1);
    wanted.is_some_and(|ty| ty.signature().is_some())
}

/// Where a declaration may start, a struct's name is more likely its type than a call that makes one.
fn may_be_type(view: &View, word: Span) -> bool {
    let before = view.file.code_before(word.start).map(|token| token.kind);
    let mut before = before.skip_while(|kind| matches!(kind, Dot | Identifier));
    super::is_between_declarations(view, word.start)
        || matches!(
            [before.next(), before.next()],
            [Some(Semicolon | OpenBrace | CloseBrace | ConstKeyword), _] | [Some(OpenParenthesis), Some(ForKeyword)]
        )
}

/// A name, its icon, and its parameters' names if it can be called.
fn parts<'a>(meaning: &Meaning<'a>) -> (&'a str, CompletionItemKind, Option<Vec<&'a str>>) {
    match *meaning {
        Meaning::Own(symbol) => match symbol.kind {
            kind @ (SymbolKind::Function | SymbolKind::Struct) => {
                let icon =
                    if kind == SymbolKind::Struct { CompletionItemKind::STRUCT } else { CompletionItemKind::FUNCTION };
                (&symbol.name, icon, Some(symbol.parameters.iter().map(|(name, _)| name.as_str()).collect()))
            }
            SymbolKind::Argument if is_callable(symbol) => {
                let count = symbol.ty.and_then(Type::signature).map_or(0, |signature| signature.parameters.len());
                (&symbol.name, CompletionItemKind::FUNCTION, Some(vec!["value"; count]))
            }
            SymbolKind::Field => (&symbol.name, CompletionItemKind::FIELD, None),
            SymbolKind::Import => (&symbol.name, CompletionItemKind::MODULE, None),
            SymbolKind::Constant | SymbolKind::Param => (&symbol.name, CompletionItemKind::CONSTANT, None),
            SymbolKind::Variable | SymbolKind::Argument => (&symbol.name, CompletionItemKind::VARIABLE, None),
        },
        Meaning::Library(form) => {
            (form.name, CompletionItemKind::FUNCTION, Some(form.parameters.iter().map(|(name, _)| *name).collect()))
        }
        Meaning::Constant(known) => (known.name, CompletionItemKind::CONSTANT, None),
    }
}

fn call(name: &str, parameters: &[&str]) -> String {
    let placeholder = |(parameter, stop): (&&str, usize)| match (name, *parameter) {
        ("rotate", "direction") => format!("\"${{{stop}|{}|}}\"", DIRECTIONS.join(",")),
        _ => format!("${{{stop}:{parameter}}}"),
    };
    format!("{name}({})", parameters.iter().zip(1..).map(placeholder).collect::<Vec<_>>().join(", "))
}
