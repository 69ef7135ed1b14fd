//! Turns a flat list of pieces into lines, wrapping the outermost groups first.

use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Text(&'a str),
    /// One that ends its line takes no room, so that it never makes the code before it wrap.
    Comment {
        comment: Comment<'a>,
        takes_room: bool,
    },
    Space,
    /// Where a line may wrap. Otherwise it is a space or nothing.
    Break {
        wrap: Wrap,
        space: bool,
    },
    Line,
    BlankLine,
    /// Starts a group, which stays on one line if it fits.
    Begin,
    End,
    Indent,
    Outdent,
    /// Like `Outdent`, but the next text is still indented.
    OutdentAfterText,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// Whenever its group does not fit on one line.
    Together,
    /// Only if what comes before the group's next break does not fit.
    AsNeeded,
}

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub text: &'a str,
    /// The indentation that it had, if it started a line.
    pub margin: Option<&'a str>,
}

pub fn print(pieces: &[Piece], line_end: &'static str) -> String {
    let mut page = Page { line_end, ..Page::default() };
    let mut groups_fit: Vec<bool> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let (rest, is_flat) = (&pieces[index + 1..], groups_fit.last() == Some(&true));
        match *piece {
            Piece::Text(text) => page.write_token(text),
            Piece::Comment { comment, .. } => page.write_comment(comment),
            Piece::Space => page.owes_space = true,
            Piece::Break { wrap, space } => {
                page.owes_space |= space;
                if !is_flat && (wrap == Wrap::Together || !fits(rest, page.next_column(), 0)) {
                    page.owed_breaks = page.owed_breaks.max(1);
                }
            }
            Piece::Line => page.owed_breaks = page.owed_breaks.max(1),
            Piece::BlankLine => page.owed_breaks = 2,
            Piece::Begin => groups_fit.push(is_flat || fits(rest, page.next_column(), 1)),
            Piece::End => drop(groups_fit.pop()),
            Piece::Indent => page.depth += 1,
            Piece::Outdent => page.depth -= 1,
            Piece::OutdentAfterText => page.owed_outdents += 1,
        }
    }
    if page.text.is_empty() { page.text } else { page.text + line_end }
}

/// Whether the pieces fit on this line, up to the first break outside the `open` groups that they start in.
fn fits(pieces: &[Piece], mut column: usize, mut open: usize) -> bool {
    // Once the group has ended, a later one can wrap for itself.
    let (is_group, mut has_ended) = (open > 0, false);
    for piece in pieces {
        let is_outside = has_ended || open == 0;
        match *piece {
            Piece::Text(text) => column += text.width(),
            Piece::Comment { comment, .. } if comment.text.contains(['\r', '\n']) => return is_outside,
            Piece::Comment { comment, takes_room: true } => column += comment.text.width(),
            Piece::Break { .. } | Piece::Line | Piece::BlankLine if is_outside => return true,
            Piece::Line | Piece::BlankLine => return false,
            Piece::Space | Piece::Break { space: true, .. } => {
                column += 1;
                continue;
            }
            Piece::Begin => open += 1,
            Piece::End => {
                has_ended |= open == usize::from(is_group);
                open = open.saturating_sub(1);
            }
            _ => continue,
        }
        if column > WIDTH {
            return false;
        }
    }
    true
}

/// Spaces and line breaks are owed until text follows, so none is doubled or left at the end of a line.
#[derive(Default)]
struct Page {
    text: String,
    line_end: &'static str,
    column: usize,
    depth: usize,
    owed_breaks: usize,
    owes_space: bool,
    owed_outdents: usize,
}

impl Page {
    fn is_at_line_start(&self) -> bool {
        self.owed_breaks > 0 || self.text.is_empty()
    }

    fn next_column(&self) -> usize {
        if self.is_at_line_start() { self.depth * INDENT.len() } else { self.column + usize::from(self.owes_space) }
    }

    fn write_token(&mut self, text: &str) {
        self.write(text);
        self.depth -= std::mem::take(&mut self.owed_outdents);
    }

    fn write(&mut self, text: &str) {
        self.column = self.next_column() + text.width();
        if self.owed_breaks > 0 && !self.text.is_empty() {
            self.text.extend(std::iter::repeat_n(self.line_end, self.owed_breaks));
            self.text.extend(std::iter::repeat_n(INDENT, self.depth));
        } else if self.owes_space && !self.text.is_empty() {
            self.text.push(' ');
        }
        (self.owed_breaks, self.owes_space) = (0, false);
        self.text += text;
    }

    /// The later lines of a comment move as far as its first line does, if all of them can.
    fn write_comment(&mut self, Comment { text, margin }: Comment) {
        let mut lines = text.split("\r\n").flat_map(|part| part.split(['\r', '\n'])).map(str::trim_end);
        let first = lines.next().unwrap_or_default();
        let has_margin = |margin: &&str| lines.clone().all(|line| line.is_empty() || line.starts_with(margin));
        let margin = margin.filter(|_| self.is_at_line_start()).filter(has_margin);
        self.write(first);
        for line in lines {
            self.text += self.line_end;
            let moved = margin.filter(|_| !line.is_empty()).map(|old| INDENT.repeat(self.depth) + &line[old.len()..]);
            let line = moved.as_deref().unwrap_or(line);
            self.text += line;
            self.column = line.width();
        }
    }
}
