//! Calls to the library, as the table of built-ins describes them.

use ff3d_hir::BinaryOperator::{Add, Greater, Less, Multiply, Subtract};
use ff3d_hir::builtins::{Builtin, Implementation, Special};
use ff3d_hir::{Expression, Type};
use ff3d_source::Span;
use inkwell::values::{BasicValueEnum, FloatValue};

use super::expressions::flatten;
use super::values::{Ownership, Value};
use super::{Emitted, Emitter};
use crate::turns;

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn builtin(
        &mut self,
        builtin: &Builtin,
        written: &[Expression],
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        if builtin.implementation == Implementation::Special(Special::Rotate)
            && let Some(direction) = turns::literal_direction(&written[0])
        {
            let angle = self.expression(&written[1])?;
            return self.turn(self.int(direction as i64).into(), &angle, span);
        }
        let mut arguments = self.operands(written.iter(), false)?;
        let mut parts = flatten(&arguments);
        let result = match builtin.implementation {
            Implementation::Runtime { symbol, can_fail } => {
                parts.extend(can_fail.then(|| self.site(span)));
                self.call_runtime(symbol, ty, &parts)?
            }
            Implementation::Pure(symbol) => {
                let result = self.call_runtime(symbol, ty, &parts)?;
                self.module.get_function(symbol).inspect(|&pure| self.add_attributes(pure, &["memory", "willreturn"]));
                result
            }
            Implementation::Instruction(name) => Value::scalar(ty, self.intrinsic(name, &parts)?),
            Implementation::Special(special) => self.special(special, &mut arguments, ty, span)?,
        };
        self.discard_all(&arguments)?;
        Ok(result)
    }

    fn special(
        &mut self,
        special: Special,
        arguments: &mut Vec<Value<'ctx>>,
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        let (first, last) = (arguments[0].clone(), arguments[arguments.len() - 1].clone());
        let scalar = |part: BasicValueEnum<'ctx>| Ok(Value::scalar(ty, part));
        match special {
            Special::Rotate => {
                let direction = self.call_runtime("ff3d_direction", Type::INT, &[first.parts[0], self.site(span)])?;
                self.turn(direction.parts[0], &last, span)
            }
            Special::Roll => self.turn(self.int(turns::ROLL as i64).into(), &first, span),
            Special::Print => self.show("ff3d_print", &first, ty),
            Special::ToString if first.ty == Type::STRING => {
                self.own(Value { ownership: Ownership::Borrowed, ..first })
            }
            Special::ToString => self.show("ff3d_to_string", &first, ty),
            Special::ToFloat => {
                scalar(self.builder.build_signed_int_to_float(first.int(), self.context.f64_type(), "")?.into())
            }
            Special::Identity => Ok(first),
            Special::Component(axis) => Ok(first.component(axis)),
            Special::Length if first.ty.is_array() => self.call_runtime("ff3d_array_length", ty, &first.parts),
            Special::Length => self.call_runtime("ff3d_string_length", ty, &first.parts),
            Special::NewArray => {
                let item = self.spill("ff3d_array_filled", &last)?;
                self.call_runtime(
                    "ff3d_array_filled",
                    ty,
                    &[self.type_code(last.ty), first.parts[0], item, self.site(span)],
                )
            }
            Special::Append => {
                // The array takes over the item.
                arguments.pop();
                let item = self.own(last)?;
                let slot = self.item_slot("ff3d_array_add_last", &first, None, Some(span))?;
                self.store(slot, &item).map(|()| Value::void())
            }
            Special::RemoveLast => {
                let slot = self.item_slot("ff3d_array_remove_last", &first, None, Some(span))?;
                Ok(Value { ownership: Ownership::Owned, ..self.load(slot)? })
            }
            Special::IntAbsolute => scalar(self.int_absolute(first.int(), span)?),
            Special::Minimum | Special::Maximum => {
                let takes_last =
                    self.compare(if special == Special::Minimum { Less } else { Greater }, &last, &first)?;
                scalar(self.builder.build_select(takes_last, last.parts[0], first.parts[0], "")?)
            }
            Special::Dot => scalar(self.dot(&first, &last)?.into()),
            Special::Cross => self.cross(&first, &last),
            Special::Magnitude => scalar(self.intrinsic("llvm.sqrt.f64", &[self.dot(&first, &first)?.into()])?),
        }
    }

    fn turn(&mut self, direction: BasicValueEnum<'ctx>, angle: &Value<'ctx>, span: Span) -> Emitted<Value<'ctx>> {
        match angle.ty {
            Type::INT => self.call_runtime("ff3d_turn_int", Type::VOID, &[direction, angle.parts[0]]),
            _ => self.call_runtime("ff3d_turn_float", Type::VOID, &[direction, angle.parts[0], self.site(span)]),
        }
    }

    fn show(&mut self, symbol: &'static str, value: &Value<'ctx>, result: Type) -> Emitted<Value<'ctx>> {
        let address = self.spill(symbol, value)?;
        self.call_runtime(symbol, result, &[self.type_code(value.ty), address])
    }

    /// Puts a value in memory, for a runtime function that takes any type.
    fn spill(&mut self, symbol: &'static str, value: &Value<'ctx>) -> Emitted<BasicValueEnum<'ctx>> {
        let slot = self.scratch(symbol, value.ty)?;
        self.store(slot, value).map(|()| slot.address.into())
    }

    fn dot(&self, a: &Value<'ctx>, b: &Value<'ctx>) -> Emitted<FloatValue<'ctx>> {
        let product = |axis| self.float_operation(Multiply, a.float(axis), b.float(axis));
        (1..3).try_fold(product(0)?, |sum, axis| self.float_operation(Add, sum, product(axis)?))
    }

    fn cross(&self, a: &Value<'ctx>, b: &Value<'ctx>) -> Emitted<Value<'ctx>> {
        let product = |i, j| self.float_operation(Multiply, a.float(i), b.float(j));
        let part = |(i, j)| Ok(self.float_operation(Subtract, product(i, j)?, product(j, i)?)?.into());
        Ok(Value::new(a.ty, [(1, 2), (2, 0), (0, 1)].into_iter().map(part).collect::<Emitted<_>>()?))
    }
}
