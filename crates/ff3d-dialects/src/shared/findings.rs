//! Collects a checker's diagnostics, and leaves out those that only follow from an earlier one.

use std::collections::HashSet;

use ff3d_sema::mistakes::{self, MOST_SUGGESTIONS};
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::machinery::{Kind, Parsed, own_tokens};

pub struct Findings<'a, K> {
    text: &'a str,
    parsed: &'a Parsed<K>,
    diagnostics: Vec<Diagnostic>,
    /// Set inside code that the parser had to guess at.
    quiet: bool,
    /// Names already reported as unknown, and words in skipped text, which may have declared them.
    excused_names: HashSet<String>,
}

impl<'a, K: Kind> Findings<'a, K> {
    pub(super) fn new(parsed: &'a Parsed<K>, text: &'a str) -> Findings<'a, K> {
        let skipped = parsed.root().descendants().filter(|node| node.kind() == K::ERROR);
        let excused_names = skipped.flat_map(|node| own_tokens(&node)).map(|word| word.text().to_owned()).collect();
        Findings { text, parsed, diagnostics: parsed.diagnostics.clone(), quiet: false, excused_names }
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Says what is checked next. Nothing is reported about it if it holds a syntax error.
    pub fn focus(&mut self, span: Span) {
        self.quiet = self.is_damaged(span);
    }

    pub fn is_damaged(&self, span: Span) -> bool {
        self.parsed.is_damaged(span)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.quiet {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    pub fn accept<T>(&mut self, outcome: Result<T, Box<Diagnostic>>) -> Option<T> {
        outcome.map_err(|diagnostic| self.report(*diagnostic)).ok()
    }

    /// The error for the name at `span`, unless it has had one. It has a fix if one of `known` is near.
    pub fn unknown_name<'k>(
        &mut self,
        code: Code,
        span: Span,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Option<Diagnostic> {
        let name = self.source(span);
        if self.quiet || !self.excused_names.insert(name.to_owned()) {
            return None;
        }
        let considered = if self.diagnostics.len() > MOST_SUGGESTIONS { 0 } else { usize::MAX };
        Some(mistakes::unknown_name(code, name, span, known.into_iter().take(considered)))
    }

    /// Like [`Self::unknown_name`]. `later` is where the variable first gets a value, if that is further on.
    pub fn unknown_variable<'k>(
        &mut self,
        span: Span,
        known: impl IntoIterator<Item = &'k str>,
        later: Option<Span>,
        help: &str,
    ) -> Option<Diagnostic> {
        let unknown = self.unknown_name(Code::UnknownVariable, span, known)?;
        let Some(later) = later else {
            return Some(if unknown.fix.is_some() { unknown } else { unknown.help(help) });
        };
        let message = format!("`{}` has no value yet", abbreviate(self.source(span)));
        let diagnostic = Diagnostic::new(Code::UsedBeforeInitialised, span, message).label("used here");
        Some(diagnostic.related(later, "it gets its first value here").help(help))
    }

    pub(super) fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}
