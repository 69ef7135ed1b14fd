//! What can be typed at the cursor. The editor narrows the list to the letters already there.

mod items;
mod strings;

use ff3d_hir::builtins::{self, CONSTANTS, DIRECTIONS};
use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::{FileId, Span};
use ff3d_syntax::SyntaxKind::*;
use ff3d_syntax::{KEYWORDS, Mode};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse};

use self::items::{item, keywords, named};
use super::names::Meaning;
use super::program::Drafts;
use super::view::View;

const TYPE_WORDS: [&str; 6] = ["int", "float", "bool", "string", "vec3", "shape"];
const TOP_LEVEL_WORDS: [&str; 5] = ["void", "const", "param", "struct", "import"];

pub fn complete(view: &View, params: CompletionParams) -> Option<CompletionResponse> {
    let offset = view.text.offset(params.text_document_position.position);
    let mut word = Span { file: FileId::MAIN, start: offset, end: offset };
    if let Some(token) = view.file.tokens_before(offset).next() {
        let is_inside = offset < token.span.end || token.damaged;
        match token.kind {
            StringLiteral if is_inside => return Some(respond(view, strings::complete(view, token.span, offset)?)),
            BlockComment if !is_inside => {}
            LineComment | BlockComment | StringLiteral | IntLiteral | FloatLiteral => return None,
            // It sets off completion for the sake of paths only.
            Slash if params.context.is_some_and(|context| context.trigger_character.is_some()) => return None,
            kind if kind == Identifier || kind.is_reserved_word() => word = token.span,
            _ => {}
        }
    }
    Some(respond(view, candidates(view, word)?))
}

fn respond(view: &View, mut items: Vec<CompletionItem>) -> CompletionResponse {
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:05}"));
        item.kind = item.kind.map(|kind| match kind {
            _ if view.client.newer_completion_kinds => kind,
            CompletionItemKind::CONSTANT => CompletionItemKind::VALUE,
            CompletionItemKind::STRUCT => CompletionItemKind::CLASS,
            CompletionItemKind::FOLDER => CompletionItemKind::FILE,
            _ => kind,
        });
    }
    items.into()
}

/// The likeliest come first.
fn candidates(view: &View, word: Span) -> Option<Vec<CompletionItem>> {
    let mut before = view.file.code_before(word.start).map(|token| (token.kind, view.text.at(token.span), token.span));
    let plain = |labels: &[&str]| labels.iter().map(|label| item(label, CompletionItemKind::KEYWORD)).collect();
    let is_top_level = is_between_declarations(view, word.start);
    Some(match [before.next(), before.next(), before.next()] {
        [Some((Dot, _, dot)), ..] => match view.qualifier_before(dot) {
            Some(qualifier) => imported_as(view, word, qualifier),
            None => fields(view, word)?,
        },
        [Some((Less, ..)), Some((Vec3Keyword, ..)), _] => plain(&["int", "float"]),
        [Some((StringLiteral, ..)), Some((_, "import", _)), _] => plain(&["as"]),
        // A new name comes after these, and only its author knows it.
        [Some((_, "as" | "struct", _)), ..] if is_top_level => return None,
        _ if follows_type(view, word.start) => return None,
        [Some((Identifier, _, name)), ..] if follows_type(view, name.start) && is_in_for(view, name.start) => {
            plain(&["in"])
        }
        _ if is_top_level => declarations(view, word),
        _ if is_in_struct(view, word.start) => types(view, word),
        _ => code(view, word),
    })
}

fn follows_type(view: &View, offset: u32) -> bool {
    let mut before = view.file.code_before(offset);
    let Some(last) = before.next() else { return false };
    match (before.next().map(|token| token.kind), last.kind) {
        (Some(IntKeyword | FloatKeyword), Greater) | (Some(OpenBracket), CloseBracket) => true,
        (_, Identifier) if view.text.at(last.span) == "shape" => true,
        (_, Identifier) => view.callee(last.span).is_some_and(|symbol| symbol.kind == SymbolKind::Struct),
        (_, kind) => kind.is_type_keyword(),
    }
}

/// In the first part of a `for`.
fn is_in_for(view: &View, offset: u32) -> bool {
    let is_boundary = |kind| matches!(kind, OpenParenthesis | Semicolon | OpenBrace | CloseBrace);
    let mut before = view.file.code_before(offset).map(|token| token.kind).skip_while(|&kind| !is_boundary(kind));
    [before.next(), before.next()] == [Some(OpenParenthesis), Some(ForKeyword)]
}

fn is_in_struct(view: &View, offset: u32) -> bool {
    let mut before = view.file.code_before(offset).skip_while(|token| !matches!(token.kind, OpenBrace | CloseBrace));
    before.next().is_some_and(|brace| brace.kind == OpenBrace)
        && before.nth(1).is_some_and(|word| view.text.at(word.span) == "struct")
}

/// Outside every function, and not in a global's value.
fn is_between_declarations(view: &View, offset: u32) -> bool {
    let count = |kind| view.file.tokens_before(offset).filter(|token| token.kind == kind).count();
    let mut statement = view.file.code_before(offset).take_while(|token| !matches!(token.kind, Semicolon | CloseBrace));
    count(OpenBrace) <= count(CloseBrace) && !statement.any(|token| token.kind == Assign)
}

/// The checker finds the type before the `.`, once a name stands after it.
fn fields(view: &View, word: Span) -> Option<Vec<CompletionItem>> {
    let mut text = view.text.as_str().to_owned();
    text.replace_range(word.range(), "x ");
    let program = view.program.with(&Drafts::from([(view.file.identity.clone(), text)]), view.workspace);
    let view = &View::of(&program, view.workspace)?;
    let symbols = &view.analysis.symbols;
    let (_, record) = symbols.field_accesses.iter().find(|(name, _)| name.before() == word.before())?;
    Some(match symbols.fields.get(record) {
        Some(fields) => named(view, word, fields.iter().map(|&field| Meaning::Own(&symbols.declared[field]))),
        None => record.fields().iter().map(|field| item(&field.name, CompletionItemKind::FIELD)).collect(),
    })
}

fn imported_as(view: &View, word: Span, qualifier: &str) -> Vec<CompletionItem> {
    let wants_type = is_between_declarations(view, word.start) || is_in_struct(view, word.start);
    let given = view.visible_at(word.start).filter(|(name, symbol)| {
        name.split_once('.').is_some_and(|(first, _)| first == qualifier)
            && (!wants_type || symbol.kind == SymbolKind::Struct)
    });
    named(view, word, given.map(|(_, symbol)| Meaning::Own(symbol)))
}

/// The names that need no qualifier, nearest first.
fn visible<'a>(view: &View<'a>, word: Span) -> impl Iterator<Item = &'a Symbol> {
    let unqualified = view.visible_at(word.start).filter(|(name, _)| !name.contains('.'));
    unqualified.map(|(_, symbol)| symbol).filter(move |symbol| symbol.span != word)
}

fn types(view: &View, word: Span) -> Vec<CompletionItem> {
    let own = visible(view, word).filter(|symbol| matches!(symbol.kind, SymbolKind::Struct | SymbolKind::Import));
    keywords(view, word, TYPE_WORDS.into_iter()).chain(named(view, word, own.map(Meaning::Own))).collect()
}

fn declarations(view: &View, word: Span) -> Vec<CompletionItem> {
    let starts_line = view.text.position(word.start).character == 0;
    let lacks_main = view.client.snippets && starts_line && view.look_up("main", word.start).next().is_none();
    let words = TOP_LEVEL_WORDS.into_iter().chain(lacks_main.then_some("main"));
    types(view, word).into_iter().chain(keywords(view, word, words)).collect()
}

fn code(view: &View, word: Span) -> Vec<CompletionItem> {
    let mut items = Vec::new();
    if strings::wants_direction(view, word.start) {
        items.extend(DIRECTIONS.map(|name| CompletionItem {
            filter_text: Some(name.into()),
            ..item(&format!("\"{name}\""), CompletionItemKind::VALUE)
        }));
    }
    let is_extended = view.client.mode == Mode::Extended;
    // `int`, `float` and `string` are offered as keywords, since they usually start a declaration.
    let library = builtins::all().filter(|form| (form.in_manual || is_extended) && !KEYWORDS.contains(&form.name));
    let constants = CONSTANTS.iter().filter(|_| is_extended).map(Meaning::Constant);
    let meanings = visible(view, word).map(Meaning::Own).chain(library.map(Meaning::Library)).chain(constants);
    items.extend(named(view, word, meanings));
    let for_each = items::takes_snippet(view, word).then_some(items::FOR_EACH);
    items.extend(keywords(view, word, KEYWORDS.iter().copied().chain(["shape"]).chain(for_each)));
    items
}
