//! The comments and line breaks between two tokens.
//!
//! A second run must change nothing. So each line break beside a comment is either kept, or has no say in the layout.

use ff3d_syntax::{Spanned, SyntaxKind, SyntaxToken};

use super::printer::{Comment, Piece, Wrap};
use super::spacing::Spacing;

#[derive(Default)]
pub struct Gap<'a> {
    /// Each with the number of line breaks before it.
    comments: Vec<(usize, Comment<'a>)>,
    /// The line breaks after the last comment.
    breaks: usize,
}

impl<'a> Gap<'a> {
    pub fn add(&mut self, token: &SyntaxToken, source: &'a str) {
        let range = token.span().range();
        let text = &source[range.clone()];
        if token.kind() == SyntaxKind::Whitespace {
            self.breaks = text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
            return;
        }
        let before = source[..range.start].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\r', '\n']);
        let margin = starts_line.then(|| &source[before.len()..range.start]);
        self.comments.push((std::mem::take(&mut self.breaks), Comment { text, margin }));
    }

    pub fn lay_out(self, spacing: Spacing, pieces: &mut Vec<Piece<'a>>) {
        match spacing {
            Spacing::Tight if self.comments.is_empty() => {}
            Spacing::Space | Spacing::Beside if self.comments.is_empty() => pieces.push(Piece::Space),
            Spacing::Tight | Spacing::Space => self.interruption(spacing == Spacing::Space, pieces),
            Spacing::Beside => self.as_written(pieces),
            Spacing::OpenList => {
                pieces.extend([Piece::Begin, Piece::Indent]);
                self.before_item(Piece::Break { wrap: Wrap::Together, space: false }, pieces);
            }
            Spacing::CloseList => {
                self.after_item(Piece::Break { wrap: Wrap::Together, space: false }, pieces);
                pieces.extend([Piece::Outdent, Piece::End]);
            }
            Spacing::BeforeItem(wrap) => self.before_item(Piece::Break { wrap, space: true }, pieces),
            Spacing::BeforeOperator(wrap) => self.after_item(Piece::Break { wrap, space: true }, pieces),
            Spacing::EmptyBlock if self.comments.is_empty() => {}
            Spacing::EmptyBlock if self.breaks == 0 && self.is_on_first_line() => self.as_written(pieces),
            Spacing::EmptyBlock => {
                pieces.push(Piece::Indent);
                self.between_lines(Blank::Never, Blank::Never, pieces);
                pieces.extend([Piece::Line, Piece::Outdent]);
            }
            Spacing::OpenBlock => {
                pieces.push(Piece::Indent);
                self.between_lines(Blank::Never, Blank::AsWritten, pieces);
            }
            Spacing::CloseBlock => {
                self.between_lines(Blank::AsWritten, Blank::Never, pieces);
                pieces.extend([Piece::Line, Piece::Outdent]);
            }
            Spacing::Statement => self.between_lines(Blank::AsWritten, Blank::AsWritten, pieces),
            Spacing::Section => self.between_lines(Blank::Always, Blank::AsWritten, pieces),
        }
    }

    fn is_on_first_line(&self) -> bool {
        self.comments.iter().all(|(breaks, _)| *breaks == 0)
    }

    /// Keeps each comment on the line that it shares.
    fn as_written(&self, pieces: &mut Vec<Piece<'a>>) {
        let separator = |breaks| if breaks > 0 { Piece::Line } else { Piece::Space };
        for (index, &(breaks, comment)) in self.comments.iter().enumerate() {
            let ends_line = self.comments.get(index + 1).map_or(self.breaks, |(next, _)| *next) > 0;
            pieces.extend([separator(breaks), Piece::Comment { comment, takes_room: !ends_line }]);
        }
        pieces.push(separator(self.breaks));
    }

    /// Comments where a line would not otherwise be wrapped.
    fn interruption(&self, space_after: bool, pieces: &mut Vec<Piece<'a>>) {
        pieces.push(Piece::Indent);
        self.as_written(pieces);
        if self.breaks == 0 && !space_after {
            pieces.pop();
        }
        pieces.push(Piece::OutdentAfterText);
    }

    /// Comments on the line of the next item move with it.
    fn before_item(&self, separator: Piece<'a>, pieces: &mut Vec<Piece<'a>>) {
        let is_one_line = self.breaks == 0 && self.comments.iter().skip(1).all(|(breaks, _)| *breaks == 0);
        if !is_one_line && !self.comments.is_empty() {
            return self.as_written(pieces);
        }
        pieces.push(separator);
        for &(_, comment) in &self.comments {
            pieces.extend([Piece::Comment { comment, takes_room: true }, Piece::Space]);
        }
    }

    /// Block comments on the line of the last item move with it.
    fn after_item(&self, separator: Piece<'a>, pieces: &mut Vec<Piece<'a>>) {
        if !self.is_on_first_line() || self.comments.iter().any(|(_, comment)| comment.text.starts_with("//")) {
            return self.as_written(pieces);
        }
        for &(_, comment) in &self.comments {
            pieces.extend([Piece::Space, Piece::Comment { comment, takes_room: true }]);
        }
        pieces.push(separator);
    }

    /// `first` rules the first line break and `last` the one before the next token.
    fn between_lines(&self, first: Blank, last: Blank, pieces: &mut Vec<Piece<'a>>) {
        let mut rule = Some(first);
        let mut starts_line = pieces.is_empty();
        for &(breaks, comment) in &self.comments {
            starts_line |= breaks > 0;
            let separator =
                if breaks > 0 { rule.take().unwrap_or(Blank::AsWritten).line(breaks) } else { Piece::Space };
            pieces.extend([separator, Piece::Comment { comment, takes_room: false }]);
        }
        pieces.push(match last {
            _ if starts_line && self.breaks == 0 && !self.comments.is_empty() => Piece::Space,
            Blank::Never => Piece::Line,
            _ => rule.unwrap_or(last).line(self.breaks),
        });
    }
}

/// Whether a line break leaves a blank line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blank {
    Never,
    AsWritten,
    Always,
}

impl Blank {
    fn line(self, breaks: usize) -> Piece<'static> {
        if self == Blank::Always || (self == Blank::AsWritten && breaks > 1) { Piece::BlankLine } else { Piece::Line }
    }
}
