//! A declaration that was meant as an assignment, and so hides the variable that it should change.

use ff3d_source::{Code, Diagnostic, Span};

use super::{Checker, SymbolId};
use crate::{Symbol, SymbolKind};

pub(super) struct Hiding {
    hidden: SymbolId,
    /// From the start of the declaration to its name.
    written_type: Span,
    /// It is in a loop, and works its value out from the one that it hides.
    is_step: bool,
}

impl Checker<'_> {
    /// `hidden` is what the name meant before the declaration, which has a value.
    pub(super) fn note_hiding(&mut self, symbol: SymbolId, hidden: SymbolId) {
        let [inner, outer] = [symbol, hidden].map(|each| &self.symbols.declared[each]);
        if inner.kind == SymbolKind::Variable
            && matches!(outer.kind, SymbolKind::Variable | SymbolKind::Argument)
            && inner.ty == outer.ty
        {
            let reads_hidden = outer.uses.last().is_some_and(|&place| inner.extent.contains(place));
            let is_step = reads_hidden && (self.function.loop_depth > 0 || outer.is_top_level());
            self.hidings.insert(symbol, Hiding { hidden, written_type: inner.extent.until(inner.span), is_step });
        }
    }

    pub(super) fn hiding_warning(&self, symbol: SymbolId) -> Option<Diagnostic> {
        let &Hiding { hidden, written_type, is_step } = self.hidings.get(&symbol)?;
        let [inner, outer] = [symbol, hidden].map(|each| &self.symbols.declared[each]);
        let has_no_value_of_its_own = outer.is_top_level()
            && !self.text[outer.extent.range()].contains('=')
            && self.read_variables.contains(&hidden);
        // As in `float size = size / float(i);`, which works a value out afresh for each round.
        let is_used_here = |other: &Symbol| other.uses.iter().any(|&place| inner.extent.contains(place));
        let is_derived = || {
            outer.uses.last().is_some_and(|&place| inner.extent.contains(place))
                && self.symbols.declared[..symbol]
                    .iter()
                    .skip(hidden + 1)
                    .any(|other| other.kind == SymbolKind::Variable && !other.is_top_level() && is_used_here(other))
        };
        ((is_step && !is_derived())
            || !self.read_variables.contains(&symbol)
            || (has_no_value_of_its_own && !self.is_ever_assigned(hidden)))
        .then_some(())?;
        let message = format!("this declares a second `{}`, so the first one does not change", inner.name);
        let warning = Diagnostic::new(Code::HiddenVariable, inner.span, message)
            .label("a new variable, which ends with its `{ }`");
        Some(
            warning
                .related(outer.span, "the first one")
                .help("to change that one, leave out the type")
                .fix(written_type, ""),
        )
    }

    fn is_ever_assigned(&self, symbol: SymbolId) -> bool {
        self.assigned_variables.contains(&symbol) || self.symbols.declared[symbol].ty.is_none_or(|ty| ty.holds_array())
    }
}
