//! What can be typed at the cursor. The editor narrows the list to the letters already there.

use std::collections::HashSet;

use ff3d_hir::builtins::{self, CONSTANTS, DIRECTIONS};
use ff3d_sema::SymbolKind;
use ff3d_source::{FileId, Span};
use ff3d_syntax::SyntaxKind::*;
use ff3d_syntax::machinery::Kind;
use ff3d_syntax::{KEYWORDS, Mode};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, CompletionTextEdit, InsertTextFormat,
    TextEdit,
};

use super::document::View;
use super::names::Meaning;

const DECLARING_WORDS: [&str; 9] = ["int", "float", "bool", "string", "vec3", "shape", "void", "const", "param"];
const EXTENSION_WORDS: [&str; 7] = ["for", "break", "continue", "void", "const", "param", "shape"];

const SNIPPETS: [(&str, &str); 7] = [
    ("if", "if (${1:condition}) {\n\t$0\n}"),
    ("elseif", "elseif (${1:condition}) {\n\t$0\n}"),
    ("while", "while (${1:condition}) {\n\t$0\n}"),
    ("repeat", "repeat ${1:4} {\n\t$0\n}"),
    ("for", "for (int ${1:i} = 0; $1 < ${2:10}; $1++) {\n\t$0\n}"),
    ("vec3", "vec3<${1|float,int|}>"),
    ("main", "int main() {\n\t$0\n\treturn 0;\n}"),
];

pub fn complete(view: &View, params: CompletionParams) -> Option<CompletionResponse> {
    let offset = view.text.offset(params.text_document_position.position);
    let mut word = Span { file: FileId::MAIN, start: offset, end: offset };
    if let Some(token) = view.tokens_before(offset).next() {
        let is_inside = offset < token.span.end || token.damaged;
        match token.kind {
            StringLiteral if is_inside => return inside_string(view, token.span, offset).map(Into::into),
            BlockComment if !is_inside => {}
            LineComment | BlockComment | StringLiteral | IntLiteral | FloatLiteral => return None,
            kind if kind == Identifier || kind.is_reserved_word() => word = token.span,
            _ => {}
        }
    }
    let mut before = view.code_before(word.start).map(|token| (token.kind, view.text.at(token.span)));
    let plain = |labels: &[&str], kind| labels.iter().map(|label| item(label, kind)).collect();
    let items: Vec<_> = match [before.next(), before.next(), before.next()] {
        [Some((Dot, _)), ..] => plain(&["x", "y", "z"], CompletionItemKind::FIELD),
        [Some((Less, _)), Some((Vec3Keyword, _)), _] => plain(&["int", "float"], CompletionItemKind::KEYWORD),
        // A new name comes after a type, and only its author knows it.
        [Some((kind, text)), ..] if kind.is_type_keyword() || text == "shape" => return None,
        [Some((Greater, _)), Some((IntKeyword | FloatKeyword, _)), _] => return None,
        [Some((CloseBracket, _)), Some((OpenBracket, _)), _] => return None,
        _ if is_between_declarations(view, word.start) => declarations(view, word),
        _ => code(view, word),
    };
    Some(items.into())
}

fn item(label: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem { label: label.into(), kind: Some(kind), ..Default::default() }
}

fn wants_direction(view: &View, offset: u32) -> bool {
    let parameter = view.open_call(offset).and_then(|call| view.parameter_name(view.text.at(call.name), call.argument));
    parameter == Some("direction")
}

fn inside_string(view: &View, string: Span, offset: u32) -> Option<Vec<CompletionItem>> {
    let content = view.text.at(string).strip_prefix('"').filter(|_| wants_direction(view, string.start))?;
    let rest = content.trim_start_matches(char::is_alphabetic);
    let letters = Span { file: FileId::MAIN, start: string.start + 1, end: string.end - rest.len() as u32 };
    let closer = if rest.contains('"') { "" } else { "\"" };
    let direction = |name| {
        let edit = TextEdit::new(view.text.range(letters), format!("{name}{closer}"));
        CompletionItem { text_edit: Some(CompletionTextEdit::Edit(edit)), ..item(name, CompletionItemKind::VALUE) }
    };
    letters.touches(offset).then(|| DIRECTIONS.map(direction).into())
}

/// Outside every function, and not in a global's value.
fn is_between_declarations(view: &View, offset: u32) -> bool {
    let count = |kind| view.tokens_before(offset).filter(|token| token.kind == kind).count();
    let mut statement = view.code_before(offset).take_while(|token| !matches!(token.kind, Semicolon | CloseBrace));
    count(OpenBrace) <= count(CloseBrace) && !statement.any(|token| token.kind == Assign)
}

fn declarations(view: &View, word: Span) -> Vec<CompletionItem> {
    let starts_line = view.text.position(word.start).character == 0;
    let lacks_main = view.client.snippets && starts_line && view.own_function("main").is_none();
    keywords(view, word, DECLARING_WORDS.into_iter().chain(lacks_main.then_some("main"))).collect()
}

fn keywords<'a>(view: &View, word: Span, words: impl Iterator<Item = &'a str>) -> impl Iterator<Item = CompletionItem> {
    let allowed = words.filter(|keyword| view.client.mode == Mode::Extended || !EXTENSION_WORDS.contains(keyword));
    let takes_snippet = takes_snippet(view, word);
    allowed.map(move |keyword| {
        let snippet = SNIPPETS.iter().find(|(name, _)| *name == keyword).filter(|_| takes_snippet);
        with_snippet(item(keyword, CompletionItemKind::KEYWORD), snippet.map(|(_, text)| text.to_string()))
    })
}

/// Not where the brackets or values that a snippet brings are already written.
fn takes_snippet(view: &View, word: Span) -> bool {
    let next = view.tokens_after(word.end).find(|token| !token.kind.is_trivia() || view.text.at(token.span) != " ");
    view.client.snippets && !next.is_some_and(|token| matches!(token.kind, OpenParenthesis | Less | IntLiteral))
}

fn with_snippet(item: CompletionItem, snippet: Option<String>) -> CompletionItem {
    CompletionItem {
        insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
        insert_text: snippet,
        ..item
    }
}

/// The nearest names come first.
fn code(view: &View, word: Span) -> Vec<CompletionItem> {
    let mut items = Vec::new();
    if wants_direction(view, word.start) {
        items.extend(DIRECTIONS.map(|name| CompletionItem {
            filter_text: Some(name.into()),
            ..item(&format!("\"{name}\""), CompletionItemKind::VALUE)
        }));
    }
    let is_extended = view.client.mode == Mode::Extended;
    let own = view.visible_at(word.start).filter(|symbol| symbol.span != word).map(Meaning::Own);
    // `int`, `float` and `string` are offered as keywords, since they usually start a declaration.
    let library = builtins::all().filter(|form| (form.in_manual || is_extended) && !KEYWORDS.contains(&form.name));
    let constants = CONSTANTS.iter().filter(|_| is_extended).map(Meaning::Constant);
    let (mut seen, takes_snippet) = (HashSet::new(), takes_snippet(view, word));
    for meaning in own.chain(library.map(Meaning::Library)).chain(constants) {
        let (name, kind, parameters) = parts(view, &meaning);
        // A variable does not hide a function: a call looks among functions only.
        if seen.insert((name.to_owned(), parameters.is_some())) {
            let description = view.describe(&meaning);
            let documentation = description.documentation(view.client.markdown_completions);
            let described = CompletionItem { detail: Some(description.signature), documentation, ..item(name, kind) };
            items.push(with_snippet(described, parameters.filter(|_| takes_snippet).map(|list| call(name, &list))));
        }
    }
    items.extend(keywords(view, word, KEYWORDS.iter().copied().chain(["shape"])));
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:05}"));
    }
    items
}

/// A name, its icon, and its parameters' names if it is a function.
fn parts<'a>(view: &View, meaning: &Meaning<'a>) -> (&'a str, CompletionItemKind, Option<Vec<&'a str>>) {
    let constant =
        if view.client.constant_completions { CompletionItemKind::CONSTANT } else { CompletionItemKind::VALUE };
    match *meaning {
        Meaning::Own(symbol) => match symbol.kind {
            SymbolKind::Function => {
                let names = symbol.parameters.iter().map(|(name, _)| name.as_str());
                (&symbol.name, CompletionItemKind::FUNCTION, Some(names.collect()))
            }
            SymbolKind::Struct => (&symbol.name, CompletionItemKind::STRUCT, None),
            SymbolKind::Field => (&symbol.name, CompletionItemKind::FIELD, None),
            SymbolKind::Import => (&symbol.name, CompletionItemKind::MODULE, None),
            SymbolKind::Constant | SymbolKind::Param => (&symbol.name, constant, None),
            SymbolKind::Variable | SymbolKind::Argument => (&symbol.name, CompletionItemKind::VARIABLE, None),
        },
        Meaning::Library(form) => {
            (form.name, CompletionItemKind::FUNCTION, Some(form.parameters.iter().map(|(name, _)| *name).collect()))
        }
        Meaning::Constant(known) => (known.name, constant, None),
    }
}

fn call(name: &str, parameters: &[&str]) -> String {
    let placeholder = |(parameter, stop): (&&str, usize)| match (name, *parameter) {
        ("rotate", "direction") => format!("\"${{{stop}|{}|}}\"", DIRECTIONS.join(",")),
        _ => format!("${{{stop}:{parameter}}}"),
    };
    format!("{name}({})", parameters.iter().zip(1..).map(placeholder).collect::<Vec<_>>().join(", "))
}
