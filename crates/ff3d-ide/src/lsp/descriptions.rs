//! What hovers, completions and signatures say about a name.

use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::Span;
use ff3d_syntax::SyntaxKind::{BlockComment, LineComment, Whitespace};
use lsp_types::{Documentation, Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

use super::file::File;
use super::names::Meaning;
use super::view::View;

/// A constant's or a param's value is shown if its whole declaration is no longer than this.
const LONGEST_DECLARATION: usize = 120;

pub struct Description {
    pub signature: String,
    prose: String,
    /// The library's prose is Markdown; a program's comments are plain text.
    is_markdown: bool,
}

pub fn hover(view: &View, params: HoverParams) -> Option<Hover> {
    let (span, meaning) = view.name_at(&params.text_document_position_params)?;
    let mut descriptions = vec![view.describe(&meaning)];
    if let Meaning::Library(shown) = meaning {
        let others = view.library_forms(shown.name).filter(|&form| !std::ptr::eq(form, shown));
        descriptions.extend(others.map(|form| view.describe(&Meaning::Library(form))));
    }
    let markdown = view.client.markdown_hovers;
    let sections = descriptions.iter().map(|description| {
        let Description { signature, .. } = description;
        let heading = if markdown { format!("```firefly3d\n{signature}\n```") } else { signature.clone() };
        format!("{heading}\n{}", description.prose(markdown)).trim_end().to_owned()
    });
    let kind = if markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = HoverContents::Markup(MarkupContent { kind, value: sections.collect::<Vec<_>>().join("\n\n") });
    Some(Hover { contents, range: Some(view.text.range(span)) })
}

impl Description {
    pub fn documentation(&self, markdown: bool) -> Option<Documentation> {
        (!self.prose.is_empty()).then(|| match markdown && self.is_markdown {
            true => Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value: self.prose(true) }),
            false => Documentation::String(self.prose(false)),
        })
    }

    fn prose(&self, markdown: bool) -> String {
        let escaped =
            |character: char| "\\`*_[]<>#|&~-+=".contains(character).then_some('\\').into_iter().chain([character]);
        match (self.is_markdown, markdown) {
            (true, false) => self.prose.replace('`', ""),
            (false, true) => self.prose.chars().flat_map(escaped).collect(),
            _ => self.prose.clone(),
        }
    }
}

impl View<'_> {
    pub fn describe(&self, meaning: &Meaning) -> Description {
        let (signature, prose) = match meaning {
            Meaning::Own(symbol) => {
                let file = &self.program[symbol.span.file];
                (file.declaration(symbol), file.comments_on(symbol))
            }
            Meaning::Library(form) => (form.to_string(), form.doc.into()),
            Meaning::Constant(constant) => {
                (format!("const float {} = {}", constant.name, constant.value), constant.doc.into())
            }
        };
        Description { signature, prose, is_markdown: !matches!(meaning, Meaning::Own(_)) }
    }
}

impl File {
    fn declaration(&self, symbol: &Symbol) -> String {
        let text = self.text.at(symbol.extent);
        let is_fixed = matches!(symbol.kind, SymbolKind::Constant | SymbolKind::Param | SymbolKind::Import);
        match is_fixed && text.len() <= LONGEST_DECLARATION && !text.contains(['\r', '\n']) {
            true => text.trim_end_matches(';').to_owned(),
            false => symbol.signature(),
        }
    }

    /// The comments on the lines straight above a declaration, or else the one that ends its line.
    fn comments_on(&self, symbol: &Symbol) -> String {
        let breaks = |span: Span| self.text.position(span.end).line - self.text.position(span.start).line;
        let mut comments = Vec::new();
        let mut before = self.tokens_before(symbol.extent.start).peekable();
        while before.next_if(|space| space.kind == Whitespace && breaks(space.span) == 1).is_some()
            && let Some(comment) = before.next_if(|comment| matches!(comment.kind, LineComment | BlockComment))
            && before.peek().is_none_or(|margin| margin.kind == Whitespace && breaks(margin.span) > 0)
        {
            comments.push(comment);
        }
        if comments.is_empty() {
            let mut after = self.tokens_after(symbol.extent.end);
            let next = after.find(|token| token.kind != Whitespace || breaks(token.span) > 0);
            comments.extend(next.filter(|token| matches!(token.kind, LineComment | BlockComment)));
        }
        let lines = comments.iter().rev().flat_map(|comment| words_of(self.text.at(comment.span)));
        lines.collect::<Vec<_>>().join("\n").trim().to_owned()
    }
}

/// The lines of a comment, without its signs.
fn words_of(comment: &str) -> impl Iterator<Item = &str> {
    let inner = comment.strip_prefix("/*").map(|rest| rest.trim_end_matches("*/"));
    inner.unwrap_or(comment.trim_start_matches('/')).lines().map(|line| line.trim().trim_start_matches('*').trim())
}
