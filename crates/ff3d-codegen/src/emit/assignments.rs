use ff3d_hir::{Assignment, BinaryOperator, Expression, ExpressionKind, Link, Place, Type, Variable};
use ff3d_source::Span;

use super::expressions::may_free;
use super::values::{Slot, Value};
use super::{Emitted, Emitter};

/// A place whose array and index are evaluated. The item's address is not, since the array may still move.
enum Target<'a, 'ctx> {
    Variable(Slot<'ctx>),
    Element { array: Value<'ctx>, index: Value<'ctx>, written: &'a Expression },
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn variable_slot(&self, variable: Variable) -> Slot<'ctx> {
        match variable {
            Variable::Local(local) => self.frame.locals[local.0].1,
            Variable::Global(global) => self.globals[global.0],
        }
    }

    pub(super) fn assignment(&mut self, assignment: &Assignment) -> Emitted {
        let Assignment { place, component, operator, value } = assignment;
        let target = match place {
            Place::Variable(variable) => Target::Variable(self.variable_slot(*variable)),
            Place::Element { array, index } => {
                let lent = self.expression(array)?;
                let held = self.hold(lent, || may_free(index) || may_free(value))?;
                Target::Element { array: held, index: self.expression(index)?, written: index }
            }
        };
        match (*operator, appended_to_itself(assignment)) {
            (Some((_, span)), _) if value.ty == Type::STRING => {
                self.append_text(&target, span, |emitter| emitter.expression(value))?;
            }
            (_, Some((first, rest))) => self.append_text(&target, first.operator_span, |emitter| {
                let start = emitter.expression(&first.operand)?;
                emitter.links(start, rest)
            })?,
            (Some((operator, span)), _) => {
                let slot = self.target_slot(&target, *component)?;
                let (old, operand) = (self.load(slot)?, self.expression(value)?);
                let new = self.checking(value, |emitter| emitter.binary(operator, old, operand, span))?;
                let slot = if may_free(value) { self.target_slot(&target, *component)? } else { slot };
                self.store(slot, &new)?;
            }
            (None, None) => {
                let new = self.owned_expression(value)?;
                let slot = self.target_slot(&target, *component)?;
                self.replace(slot, &new)?;
            }
        }
        if let Target::Element { array, .. } = &target { self.discard(array) } else { Ok(()) }
    }

    fn target_slot(&mut self, target: &Target<'_, 'ctx>, component: Option<usize>) -> Emitted<Slot<'ctx>> {
        let slot = match target {
            Target::Variable(slot) => *slot,
            Target::Element { array, index, written } => {
                self.checking(written, |emitter| emitter.element(array, index, written.span))?
            }
        };
        component.map_or(Ok(slot), |axis| self.component_slot(slot, axis))
    }

    /// The target gives up its reference before the join, so that a string with no other owner grows in place.
    fn append_text(
        &mut self,
        target: &Target<'_, 'ctx>,
        span: Span,
        more: impl FnOnce(&mut Self) -> Emitted<Value<'ctx>>,
    ) -> Emitted {
        let slot = self.target_slot(target, None)?;
        let old = self.own(self.load(slot)?)?;
        let more = more(self)?;
        let more = self.own(more)?;
        let slot = self.target_slot(target, None)?;
        self.release_slot(slot)?;
        let joined = self.binary(BinaryOperator::Add, old, more, span)?;
        self.store(slot, &joined)
    }
}

/// The links of `s = s + a + b`, which is the same as `s += a + b`.
fn appended_to_itself(assignment: &Assignment) -> Option<(&Link, &[Link])> {
    let (Place::Variable(target), ExpressionKind::Chain(first, links)) = (&assignment.place, &assignment.value.kind)
    else {
        return None;
    };
    let starts_with_target = matches!(first.kind, ExpressionKind::Variable(read) if read == *target);
    links.split_first().filter(|_| starts_with_target && first.ty == Type::STRING)
}
