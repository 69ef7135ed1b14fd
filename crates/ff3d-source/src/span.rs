//! Places in a program's files.

use std::ops::Range;

/// One of a program's [`Sources`](crate::Sources).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u16);

impl FileId {
    /// The file that the user named.
    pub const MAIN: FileId = FileId(0);
}

/// A range of bytes in one source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The empty span at the top of a file.
    pub fn top_of(file: FileId) -> Span {
        Span::new(file, 0..0)
    }

    /// The empty span at this one's start.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span at this one's end.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// From the start of this span to the start of a later one.
    pub fn until(self, next: Span) -> Span {
        Span { end: next.start, ..self }
    }

    /// Some of its bytes, counted from its start.
    pub fn part(self, range: Range<usize>) -> Span {
        Span::new(self.file, self.start as usize + range.start..self.start as usize + range.end)
    }

    /// Its last byte, such as the `}` of a function.
    pub fn closer(self) -> Span {
        Span { start: self.end.saturating_sub(1), ..self }
    }

    /// Whether the offset lies inside or on either edge.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
