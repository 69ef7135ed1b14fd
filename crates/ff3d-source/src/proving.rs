//! Tries each fix before it is offered, by checking the program again with the fix made.

use std::cell::Cell;

use crate::{Diagnostic, FileId, Fix, Sources, Span};

/// The bytes that may be checked again, in all. A beginner's program fits many times, and a large one stays quick.
const BUDGET: usize = 96 << 10;
/// What one check costs besides its text.
const OVERHEAD: usize = 512;
/// What a picture or a mesh that the program loads is taken to cost.
const ASSET: usize = 16 << 10;
/// A fix may uncover errors that have fixes of their own, which then become part of it.
const MOST_ROUNDS: usize = 8;

pub struct Prover<'a> {
    sources: &'a Sources,
    /// Takes another text for the main file.
    check: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    budget: Cell<usize>,
}

impl<'a> Prover<'a> {
    pub fn new(sources: &'a Sources, check: &'a dyn Fn(&str) -> Vec<Diagnostic>) -> Prover<'a> {
        Prover { sources, check, budget: Cell::new(BUDGET) }
    }

    /// Completes or withdraws each fix that does not remove its diagnostic, or that adds an error.
    pub fn prove_all(&self, diagnostics: &mut [Diagnostic]) {
        for index in 0..diagnostics.len() {
            let Some(fix) = diagnostics[index].fix.as_ref().filter(|fix| fix.span.file == FileId::MAIN) else {
                continue;
            };
            if !self.can_afford() {
                return;
            }
            let others: Vec<_> = diagnostics[..index].iter().chain(&diagnostics[index + 1..]).collect();
            diagnostics[index].fix = self.completed(fix, &diagnostics[index], &others);
        }
    }

    /// What the program would be told with the fix made. `None` once the budget is spent.
    pub fn try_fix(&self, fix: &Fix) -> Option<Vec<Diagnostic>> {
        self.can_afford().then(|| self.recheck(&fix.applied_to(self.sources.main().text())))
    }

    fn completed(&self, fix: &Fix, mended: &Diagnostic, others: &[&Diagnostic]) -> Option<Fix> {
        let original = self.sources.main().text();
        let mut text = fix.applied_to(original);
        for round in 0..MOST_ROUNDS {
            let found = self.recheck(&text);
            let counts = |found: &&Diagnostic| found.is_error() || (!mended.is_error() && found.is_like(mended));
            let added = beyond(found.iter().filter(counts), others);
            if added.is_empty() {
                return Some(if round == 0 { fix.clone() } else { difference(original, &text) });
            }
            let mut further = added
                .iter()
                .map(|new| new.fix.as_ref().filter(|_| new.is_error() && !new.is_guess()))
                .collect::<Option<Vec<_>>>()?;
            further.sort_by_key(|fix| std::cmp::Reverse(fix.span));
            further.dedup_by(|earlier, later| earlier.span.end > later.span.start || earlier == later);
            further.iter().all(|fix| fix.span.file == FileId::MAIN).then_some(())?;
            text = further.iter().fold(text, |text, fix| fix.applied_to(&text));
        }
        None
    }

    fn can_afford(&self) -> bool {
        self.budget.get() >= self.cost()
    }

    fn cost(&self) -> usize {
        let assets = self.sources.inputs().count().saturating_sub(self.sources.files().len());
        OVERHEAD + ASSET * assets + self.sources.files().iter().map(|file| file.text().len()).sum::<usize>()
    }

    fn recheck(&self, text: &str) -> Vec<Diagnostic> {
        self.budget.set(self.budget.get().saturating_sub(self.cost()));
        (self.check)(text)
    }
}

/// Those that are left when each of the `known` has been matched with one like it.
fn beyond<'d>(found: impl Iterator<Item = &'d Diagnostic>, known: &[&Diagnostic]) -> Vec<&'d Diagnostic> {
    let mut unmatched = known.to_vec();
    let mut is_known = |found: &Diagnostic| {
        unmatched.iter().position(|known| known.is_like(found)).map(|at| unmatched.swap_remove(at)).is_some()
    };
    found.filter(|found| !is_known(found)).collect()
}

/// The one edit that makes the first text into the second.
fn difference(old: &str, new: &str) -> Fix {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum::<usize>()
    };
    let start = shared(&mut old.chars().zip(new.chars()));
    let end = shared(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    Fix { span: Span::new(FileId::MAIN, start..old.len() - end), replacement: new[start..new.len() - end].to_owned() }
}
