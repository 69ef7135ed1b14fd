use ff3d_hir::Effect::Resizes;
use ff3d_hir::{Assignment, Check, Expression, Place, Root, Type};
use ff3d_source::Span;
use inkwell::values::IntValue;

use super::arithmetic::Operation;
use super::slots::Slot;
use super::values::Value;
use super::{Emitted, Emitter};

/// A place whose array and index are evaluated. The item's address is not, since the array may still move.
enum Target<'a, 'ctx> {
    Variable(Slot<'ctx>),
    Item { array: Value<'ctx>, index: IntValue<'ctx>, check: Check, span: Span, fields: &'a [usize] },
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn assignment(&mut self, Assignment { place, operator, check, value }: &Assignment) -> Emitted {
        let target = self.target(place, value)?;
        match *operator {
            Some((operator, span)) => self.combine(&target, Operation { operator, check: *check, span }, value)?,
            None => {
                let new = self.owned_expression(value)?;
                let slot = self.target_slot(&target)?;
                self.replace(slot, &new)?;
            }
        }
        if let Target::Item { array, .. } = &target { self.discard(array) } else { Ok(()) }
    }

    fn target<'a>(&mut self, Place { root, fields }: &'a Place, value: &Expression) -> Emitted<Target<'a, 'ctx>> {
        match root {
            Root::Variable(variable) => Ok(Target::Variable(self.variable_slot(*variable).inner(fields))),
            Root::Element { array, index, check } => {
                let (array, summary) = (self.expression(array)?, self.summary);
                let array = self.hold(array, || summary.of(index) | summary.of(value))?;
                Ok(Target::Item {
                    array,
                    index: self.expression(index)?.int(),
                    check: *check,
                    span: index.span,
                    fields,
                })
            }
        }
    }

    fn target_slot(&mut self, target: &Target<'_, 'ctx>) -> Emitted<Slot<'ctx>> {
        match target {
            Target::Variable(slot) => Ok(*slot),
            Target::Item { array, index, check, span, fields } => {
                Ok(self.item_slot(array, *index, *check, *span)?.inner(fields))
            }
        }
    }

    fn combine(&mut self, target: &Target<'_, 'ctx>, operation: Operation, value: &Expression) -> Emitted {
        let slot = self.target_slot(target)?;
        let (old, operand) = (self.own(self.load(slot)?)?, self.owned_expression(value)?);
        let may_have_moved = self.summary.of(value).has(Resizes);
        let find_again = |emitter: &mut Self| if may_have_moved { emitter.target_slot(target) } else { Ok(slot) };
        if slot.ty != Type::STRING {
            let (new, slot) = (self.binary(operation, old, operand)?, find_again(self)?);
            return self.store(slot, &new);
        }
        // The target gives up its reference before the join, so that a string with no other owner grows in place.
        let slot = find_again(self)?;
        self.release_slot(slot)?;
        let joined = self.binary(operation, old, operand)?;
        self.store(slot, &joined)
    }
}
