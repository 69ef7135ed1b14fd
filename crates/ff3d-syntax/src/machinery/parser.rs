//! A cursor over tokens that builds a lossless tree and keeps one mistake from becoming many.

use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use rowan::{Checkpoint, GreenNodeBuilder};

use super::{FIRST_ROOT, Kind, Lexed, Parsed, Token};

pub const MAX_NESTING: usize = 256;

pub struct Parser<'a, K, State = ()> {
    /// Whatever else a grammar needs to remember.
    pub state: State,
    text: &'a str,
    tokens: Vec<Token<K>>,
    significant: Vec<Significant>,
    /// The next of `significant` to read.
    position: usize,
    /// How many of `tokens` are in the tree.
    emitted: usize,
    builder: GreenNodeBuilder<'static>,
    diagnostics: Vec<Diagnostic>,
    damaged_offsets: Vec<u32>,
    depth: usize,
    recovering: bool,
    abandoned: bool,
}

/// A token that is not trivia, with the layout of its line.
#[derive(Clone, Copy)]
struct Significant {
    token: usize,
    starts_line: bool,
    line_indentation: usize,
}

impl<'a, K: Kind, State> Parser<'a, K, State> {
    /// Runs `grammar`, which must read every token, inside the root node.
    pub fn run(text: &'a str, lexed: Lexed<K>, state: State, grammar: impl FnOnce(&mut Self)) -> Parsed<K> {
        let Lexed { file, mut tokens, diagnostics, warnings } = lexed;
        tokens.push(Token { kind: K::END, span: Span::new(file, text.len()..text.len()), damaged: false });
        let mut parser = Parser {
            state,
            text,
            significant: lay_out(text, &tokens),
            damaged_offsets: tokens.iter().filter(|token| token.damaged).map(|token| token.span.start + 1).collect(),
            tokens,
            position: 0,
            emitted: 0,
            builder: GreenNodeBuilder::new(),
            diagnostics,
            depth: 0,
            recovering: false,
            abandoned: false,
        };
        parser.builder.start_node(rowan::SyntaxKind(FIRST_ROOT + file.0));
        grammar(&mut parser);
        parser.emit_until(parser.tokens.len() - 1);
        parser.builder.finish_node();
        let Parser { builder, mut diagnostics, mut damaged_offsets, abandoned, .. } = parser;
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        damaged_offsets.sort_unstable();
        Parsed {
            diagnostics,
            warnings,
            abandoned,
            green: builder.finish(),
            damaged_offsets,
            language: Default::default(),
        }
    }

    pub fn current(&self) -> K {
        self.nth(0)
    }

    pub fn nth(&self, ahead: usize) -> K {
        self.token(ahead).kind
    }

    pub fn at(&self, kind: K) -> bool {
        self.current() == kind
    }

    pub fn at_end(&self) -> bool {
        self.at(K::END)
    }

    pub fn text(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    pub fn span(&self) -> Span {
        self.token(0).span
    }

    pub fn nth_span(&self, ahead: usize) -> Span {
        self.token(ahead).span
    }

    pub fn nth_text(&self, ahead: usize) -> &'a str {
        self.source(self.nth_span(ahead))
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The last token read.
    pub fn previous(&self) -> Token<K> {
        self.tokens[self.significant[self.position.saturating_sub(1)].token]
    }

    /// Whether the token `ahead` places on is the first of its line.
    pub fn starts_line(&self, ahead: usize) -> bool {
        self.layout(ahead).starts_line
    }

    /// The indentation of the line that holds the current token.
    pub fn indentation(&self) -> usize {
        self.nth_indentation(0)
    }

    pub fn nth_indentation(&self, ahead: usize) -> usize {
        self.layout(ahead).line_indentation
    }

    pub fn bump(&mut self) {
        if !self.at_end() {
            self.emit_until(self.layout(0).token + 1);
            self.position += 1;
        }
    }

    /// Gives the current token another kind, as for a word that is a keyword only here.
    pub fn reclassify(&mut self, kind: K) {
        let index = self.layout(0).token;
        self.tokens[index].kind = kind;
    }

    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Puts all that `parse` reads into one node.
    pub fn node(&mut self, kind: K, parse: impl FnOnce(&mut Self)) {
        let start = self.checkpoint();
        self.node_from(start, kind, parse);
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        self.emit_until(self.layout(0).token);
        self.builder.checkpoint()
    }

    /// Like [`Self::node`], for a node that began at an earlier checkpoint.
    pub fn node_from(&mut self, start: Checkpoint, kind: K, parse: impl FnOnce(&mut Self)) {
        self.builder.start_node_at(start, K::kind_to_raw(kind));
        parse(self);
        self.builder.finish_node();
    }

    /// Runs `parse` one level deeper. Past the limit it gives up on the rest of the file instead.
    pub fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.depth == MAX_NESTING {
            return self.abandon();
        }
        self.depth += 1;
        parse(self);
        self.depth -= 1;
    }

    /// Reports a mistake after which the parser has lost its way; it stays quiet until [`Self::resume`].
    pub fn error(&mut self, diagnostic: Diagnostic) {
        self.slip(diagnostic);
        self.mark_damaged();
        self.recovering = true;
    }

    /// Reports a mistake whose meaning is plain, so that parsing and checking go on as if it were mended.
    pub fn slip(&mut self, diagnostic: Diagnostic) {
        if !(self.recovering || self.abandoned || self.token(0).damaged || self.previous().damaged) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Keeps the checker quiet about the construct that holds the last token read.
    pub fn mark_damaged(&mut self) {
        self.damaged_offsets.push(self.previous().span.end);
    }

    pub fn is_recovering(&self) -> bool {
        self.recovering
    }

    /// Ends the silence after an error; call it where a fresh statement starts.
    pub fn resume(&mut self) {
        self.recovering = false;
    }

    /// "expected `wanted`, but found ...", placed on the line that lacks it.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.text() {
            _ if self.at_end() => "the end of the file".to_owned(),
            "\n" | "\r\n" | "\r" => "the end of the line".to_owned(),
            text => format!("`{}`", abbreviate(text)),
        };
        let is_elsewhere = self.position > 0 && (self.starts_line(0) || self.at_end());
        let span = if is_elsewhere { self.previous().span.after() } else { self.span() };
        Diagnostic::new(Code::UnexpectedToken, span, format!("expected {wanted}, but found {found}"))
            .label(format!("{wanted} should come here"))
    }

    fn abandon(&mut self) {
        let message = format!("the nesting here is more than {MAX_NESTING} levels deep");
        let diagnostic = Diagnostic::new(Code::NestingTooDeep, self.span(), message);
        self.diagnostics.extend((!self.abandoned).then(|| diagnostic.help("split it into smaller steps")));
        self.abandoned = true;
        self.skip_until(|_| false);
    }

    fn layout(&self, ahead: usize) -> Significant {
        self.significant[(self.position + ahead).min(self.significant.len() - 1)]
    }

    fn token(&self, ahead: usize) -> Token<K> {
        self.tokens[self.layout(ahead).token]
    }

    fn emit_until(&mut self, end: usize) {
        for token in &self.tokens[self.emitted..end] {
            self.builder.token(K::kind_to_raw(token.kind), &self.text[token.span.range()]);
        }
        self.emitted = end;
    }
}

fn lay_out<K: Kind>(text: &str, tokens: &[Token<K>]) -> Vec<Significant> {
    let mut significant = Vec::new();
    let (mut gap_start, mut line_indentation) = (0, 0);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia()) {
        let gap = &text[gap_start..token.span.start as usize];
        let line_start = gap.rfind(['\n', '\r']).map(|end| end + 1).or(significant.is_empty().then_some(0));
        if let Some(start) = line_start {
            let margin = gap[start..].chars().take_while(|character| character.is_whitespace());
            line_indentation = margin.map(|character| if character == '\t' { 4 } else { 1 }).sum();
        }
        significant.push(Significant { token: index, starts_line: line_start.is_some(), line_indentation });
        gap_start = token.span.end as usize;
    }
    significant
}
