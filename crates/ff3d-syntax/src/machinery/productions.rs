//! The pieces of grammar that the languages have in common.

use ff3d_source::{Code, Diagnostic, Span};

use super::{Kind, Parser};

impl<K: Kind, State> Parser<'_, K, State> {
    /// Reads a token of this kind, which messages call `name`.
    pub fn expect(&mut self, kind: K, name: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.error(self.expected(name));
        }
        found
    }

    /// Reads the `;` that ends a statement. If it is missing, the line it belongs on takes the blame.
    /// `at_next_statement` says that the current token plainly belongs to what follows.
    pub fn expect_semicolon(&mut self, semicolon: K, at_next_statement: bool) {
        if self.eat(semicolon) {
            return;
        }
        if !(at_next_statement || self.starts_line(0) || self.at_end()) {
            return self.error(self.expected("`;`"));
        }
        let place = self.previous().span.after();
        let diagnostic = Diagnostic::new(Code::MissingSemicolon, place, "this statement needs a `;` at its end");
        self.slip(diagnostic.label("add `;` here").fix(place, ";"));
    }

    /// Reports and reads a `;` that has no statement before it.
    pub fn stray_semicolon(&mut self, semicolon: K) {
        let span = self.span();
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, span, "this `;` does not end a statement");
        self.slip(diagnostic.help("remove it").fix(span, ""));
        while self.at(semicolon) {
            self.bump();
        }
    }

    /// Reads the bracket, spelt `closer`, that matches the one at `opener`.
    pub fn expect_closer(&mut self, kind: K, closer: &str, opener: Span) {
        if self.eat(kind) {
            return;
        }
        let place = self.previous().span.after();
        // Before anything else, the bracket may not be what is missing.
        let diagnostic = if self.starts_line(0) || self.at_end() || matches!(self.text(), ";" | "{" | "}" | ":") {
            let diagnostic = Diagnostic::new(Code::UnclosedBracket, place, format!("a `{closer}` is missing"));
            diagnostic.label(format!("add `{closer}` here")).fix(place, closer)
        } else {
            Diagnostic { code: Code::UnclosedBracket, ..self.expected(&format!("`{closer}`")) }
        };
        self.error(diagnostic.related(opener, "to close this"));
    }

    /// Reads an opening bracket, items with commas between them, and the closing bracket. Returns how many items.
    pub fn bracketed_list(&mut self, comma: K, (kind, closer): (K, &str), mut item: impl FnMut(&mut Self)) -> usize {
        let (opener, mut count) = (self.span(), 0);
        self.nested(|parser| {
            parser.bump();
            while if count == 0 { !parser.at(kind) } else { parser.eat(comma) } {
                item(parser);
                count += 1;
            }
            parser.expect_closer(kind, closer, opener);
        });
        count
    }

    /// Reads operands joined by operators; `levels` lists the operators from loosest to tightest.
    /// Operators of one level share one `chain` node, so a long sum is not a deep tree.
    pub fn operator_chain(&mut self, chain: K, levels: &[&[K]], operand: fn(&mut Self)) {
        let Some((operators, tighter)) = levels.split_first() else {
            return operand(self);
        };
        let start = self.checkpoint();
        self.operator_chain(chain, tighter, operand);
        if !operators.contains(&self.current()) {
            return;
        }
        self.node_from(start, chain, |parser| {
            while operators.contains(&parser.current()) {
                parser.bump();
                parser.operator_chain(chain, tighter, operand);
            }
        });
    }

    /// Puts tokens into an error node until `stop` holds or the file ends.
    pub fn skip_until(&mut self, mut stop: impl FnMut(&Self) -> bool) {
        if self.at_end() || stop(self) {
            return;
        }
        self.node(K::ERROR, |parser| {
            parser.bump();
            while !parser.at_end() && !stop(parser) {
                parser.bump();
            }
        });
        self.mark_damaged();
    }

    /// Puts the current token into an error node.
    pub fn skip_token(&mut self) {
        self.node(K::ERROR, Self::bump);
    }
}
