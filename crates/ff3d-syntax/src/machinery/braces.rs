//! Statements between braces, and finding the `}` that is missing.

use ff3d_source::{Code, Diagnostic, Span};

use super::{Kind, Lexed, Parser};

/// A language whose statements end in `;` and are grouped by braces.
pub trait Braced: Kind {
    const OPEN_BRACE: Self;
    const CLOSE_BRACE: Self;
    const SEMICOLON: Self;
    const IDENTIFIER: Self;
}

/// What the parser knows about the file as a whole.
pub struct BracedState<K, Names = ()> {
    /// Those that the grammar must know before it meets them.
    pub names: Names,
    /// Opening braces minus closing ones, less those already blamed. It tells a forgotten brace from a misplaced one.
    pub unclosed: isize,
    /// An unclosed string or comment may hold the missing brace.
    may_be_hidden: bool,
    /// Reserved words that were declared as names, and so are read as names from then on.
    misused_words: Vec<K>,
}

impl<K: Braced, Names: Default> BracedState<K, Names> {
    pub fn new(text: &str, lexed: &Lexed<K>) -> Self {
        let count = |kind| lexed.tokens.iter().filter(|token| token.kind == kind).count() as isize;
        let mut damaged = lexed.tokens.iter().filter(|token| token.damaged);
        let may_be_hidden = damaged.any(|token| text[token.span.range()].contains(['{', '}']));
        let unclosed = count(K::OPEN_BRACE) - count(K::CLOSE_BRACE);
        BracedState { names: Names::default(), unclosed, may_be_hidden, misused_words: Vec::new() }
    }
}

impl<K: Braced, Names> Parser<'_, K, BracedState<K, Names>> {
    /// Reads `{`, statements and `}`, for a header on a line with this indentation.
    /// `is_outside` says that the current token cannot be inside a block.
    pub fn braced_statements(&mut self, indentation: usize, is_outside: fn(&Self) -> bool, statement: fn(&mut Self)) {
        self.nested(|parser| {
            parser.eat(K::OPEN_BRACE);
            let opener = parser.previous().span;
            let is_indented = parser.starts_line(0) && parser.indentation() > indentation;
            let lacks_closer = |parser: &Self| {
                parser.state.unclosed > 0
                    && !parser.at_wrong_closer()
                    && (is_outside(parser) || (is_indented && parser.has_left(indentation)))
            };
            while !(parser.at_end() || lacks_closer(parser)) {
                parser.resume();
                if parser.at(K::CLOSE_BRACE) && parser.is_spare_closer(indentation) {
                    parser.state.unclosed += 1;
                    parser.slip(parser.unopened_brace());
                    parser.skip_token();
                } else if parser.eat(K::CLOSE_BRACE) || parser.eat_wrong_closer(opener) {
                    return;
                } else {
                    statement(parser);
                }
            }
            parser.unclosed(opener, indentation);
        });
    }

    /// After an error, skips the rest of a statement that began on a line with this indentation.
    pub fn recover(&mut self, indentation: usize) {
        if !self.is_recovering() || self.previous().kind == K::SEMICOLON {
            return;
        }
        let mut open_braces = 0;
        self.skip_until(|parser| {
            let is_new_line = parser.starts_line(0) && parser.indentation() <= indentation;
            let stops = open_braces == 0 && (is_new_line || parser.at(K::SEMICOLON) || parser.at(K::CLOSE_BRACE));
            open_braces += i64::from(parser.at(K::OPEN_BRACE)) - i64::from(parser.at(K::CLOSE_BRACE));
            stops
        });
        if self.at(K::SEMICOLON) {
            self.skip_token();
        }
    }

    /// For a current token that is a `}` outside every block.
    pub fn unopened_brace(&self) -> Diagnostic {
        let diagnostic = Diagnostic::new(Code::UnclosedBracket, self.span(), "this `}` has no `{` to close");
        diagnostic.help("remove it, or add the `{` that it belongs to").fix(self.span(), "")
    }

    /// Reports the current token, a reserved word that is being declared, and reads it as a name.
    pub fn refuse_reserved_name(&mut self) {
        let message = format!("`{}` is a reserved word, so it cannot be a name", self.text());
        self.error(Diagnostic::new(Code::ReservedWord, self.span(), message).help("choose another name"));
        if !self.state.misused_words.contains(&self.current()) {
            self.state.misused_words.push(self.current());
        }
        self.reclassify(K::IDENTIFIER);
    }

    /// Where a value starts, reads a word that [`Self::refuse_reserved_name`] has met as a name again.
    pub fn recall_misused_word(&mut self) {
        if self.state.misused_words.contains(&self.current()) && !self.starts_line(0) {
            self.reclassify(K::IDENTIFIER);
        }
    }

    /// Where a statement should start, in a file that lacks a `}`.
    fn at_wrong_closer(&self) -> bool {
        self.state.unclosed > 0 && matches!(self.text(), ")" | "]")
    }

    fn eat_wrong_closer(&mut self, opener: Span) -> bool {
        let is_wrong = self.at_wrong_closer();
        if is_wrong {
            self.state.unclosed -= 1;
            let message = format!("a block ends with `}}`, not with `{}`", self.text());
            let diagnostic = Diagnostic::new(Code::UnclosedBracket, self.span(), message).label("write `}` here");
            self.slip(diagnostic.related(opener, "to close this").fix(self.span(), "}"));
            self.bump();
        }
        is_wrong
    }

    /// Whether the file has a `}` too many, and this one lines up with the block's statements, not with its header.
    fn is_spare_closer(&self, header: usize) -> bool {
        let is_apart = self.starts_line(0) || self.previous().kind == K::CLOSE_BRACE;
        self.state.unclosed < 0 && is_apart && self.indentation() > header
    }

    /// Whether the layout says that the block under a header with this indentation has ended.
    fn has_left(&self, header: usize) -> bool {
        self.starts_line(0)
            && if self.at(K::CLOSE_BRACE) { self.indentation() < header } else { self.indentation() <= header }
    }

    fn unclosed(&mut self, opener: Span, indentation: usize) {
        self.state.unclosed -= 1;
        self.mark_damaged();
        if self.state.may_be_hidden {
            return;
        }
        let place = self.previous().span.after();
        let diagnostic = Diagnostic::new(Code::UnclosedBracket, opener, "this `{` is never closed");
        let diagnostic = diagnostic.label("it opens here").related(place, "its `}` probably belongs after this");
        self.resume();
        self.slip(diagnostic.help("add a `}`").fix(place, format!("\n{}}}", " ".repeat(indentation))));
    }
}
