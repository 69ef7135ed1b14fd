//! Which line of a program drew each step, for the preview page.

/// A call, with the calls that led to it. They count from 1, and 0 is unknown.
pub type CauseId = ff3d_solids::Tag;

#[derive(Clone, Default)]
pub struct Causes {
    pub all: Vec<Cause>,
    pub lines: Vec<SourceLine>,
    /// Each first step with its cause, which lasts until the next one.
    pub spells: Vec<[u32; 2]>,
}

#[derive(Clone, Copy)]
pub struct Cause {
    pub caller: CauseId,
    /// Its index among the lines.
    pub line: usize,
}

#[derive(Clone)]
pub struct SourceLine {
    pub file: String,
    pub number: u32,
    pub text: String,
}
