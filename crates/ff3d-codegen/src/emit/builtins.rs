//! Calls to the library, as the table of built-ins describes them.

use ff3d_hir::BinaryOperator::{Add, Greater, Less, Multiply, Subtract};
use ff3d_hir::Effect::Fails;
use ff3d_hir::builtins::{Builtin, Implementation, Special};
use ff3d_hir::{Effects, Expression, Type};
use ff3d_lower::{Effort, PoseUse};
use ff3d_source::Span;
use inkwell::values::{BasicValueEnum, FloatValue};

use super::values::{Ownership, Value, flatten};
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn builtin(
        &mut self,
        builtin: &Builtin,
        written: &[Expression],
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        let usage = if builtin.takes_pose() { PoseUse::default() } else { PoseUse::of(builtin.effects()) };
        if let Implementation::Load(kind) = builtin.implementation {
            return self.with_pose_put_down(usage, |this| this.load_asset(kind, &written[0], ty, span));
        }
        let mut arguments = self.operands(written, Effects::NONE)?;
        let result =
            self.with_pose_put_down(usage, |this| this.carry_out(builtin, written, &mut arguments, ty, span))?;
        self.discard_all(&arguments).map(|()| result)
    }

    fn carry_out(
        &mut self,
        builtin: &Builtin,
        written: &[Expression],
        arguments: &mut Vec<Value<'ctx>>,
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        let mut parts = flatten(arguments);
        Ok(match builtin.implementation {
            Implementation::Runtime { symbol, effects, takes_pose } => {
                parts.splice(..0, takes_pose.then(|| self.pose().into()));
                parts.extend(effects.has(Fails).then(|| self.site(span)));
                let inlined_from = if builtin.is_command() { Effort::InlinesCommands } else { Effort::InlinesValues };
                self.call_library(symbol, ty, &parts, inlined_from)?
            }
            Implementation::Pure(symbol) => {
                let result = self.call_runtime(symbol, ty, &parts)?;
                if let Some(pure) = self.module.get_function(symbol) {
                    self.add_attributes(pure, &["memory", "willreturn"]);
                }
                result
            }
            Implementation::Instruction(name) => Value::scalar(ty, self.intrinsic(name, &parts)?),
            Implementation::Special(Special::Isosurface) => {
                parts.extend([self.truth(self.summary.of(&written[0]).can_share_threads()).into(), self.site(span)]);
                self.call_runtime("ff3d_isosurface", ty, &parts)?
            }
            Implementation::Special(special) => self.special(special, arguments, ty, span)?,
            Implementation::Load(_) => unreachable!("its argument is not evaluated"),
        })
    }

    fn special(
        &mut self,
        special: Special,
        arguments: &mut Vec<Value<'ctx>>,
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        let [first, last] = [arguments.first(), arguments.last()].map(|value| value.cloned().unwrap_or(Value::void()));
        let scalar = |part: BasicValueEnum<'ctx>| Ok(Value::scalar(ty, part));
        match special {
            Special::Rotate => self.rotate(&first, &last, span),
            Special::Roll | Special::Isosurface => unreachable!("{special:?} is dealt with earlier"),
            Special::TurnByWeights => {
                let weights = self.doubles(&flatten(arguments));
                self.call_library("ff3d_turn_by", ty, &[self.pose().into(), weights], Effort::InlinesCommands)
            }
            Special::Pause => self.spill("pause", &Value::scalar(Type::INT, self.int(0))).map(|_| Value::void()),
            Special::Likely => scalar(self.intrinsic("llvm.expect.i1", &[first.parts[0], self.truth(true).into()])?),
            Special::Fits(operator) => scalar(self.fits(operator, first.int(), last.int())?.into()),
            Special::Print => self.show("ff3d_print", &first, ty),
            Special::ToString if first.ty == Type::STRING => self.own(Value { ownership: Ownership::LASTING, ..first }),
            Special::ToString => self.show("ff3d_to_string", &first, ty),
            Special::ToFloat => self.to_float(&first, ty),
            Special::Identity => Ok(first),
            Special::Component(axis) => Ok(first.field(axis)),
            Special::Length if first.ty.is_array() => self.call_runtime("ff3d_array_length", ty, &first.parts),
            Special::Length => self.call_runtime("ff3d_string_length", ty, &first.parts),
            Special::NewArray => {
                let (item_type, item) = (self.descriptor(last.ty), self.spill("ff3d_array_filled", &last)?);
                self.call_runtime("ff3d_array_filled", ty, &[item_type, first.parts[0], item, self.site(span)])
            }
            Special::Append => {
                arguments.pop();
                let item = self.own(last)?;
                self.append(&first, &item, span).map(|()| Value::void())
            }
            Special::RemoveLast => {
                let slot = self.ask_for_item("ff3d_array_remove_last", &first, &[self.site(span)])?;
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

    /// For a direction that is known only at run time.
    fn rotate(&mut self, name: &Value<'ctx>, angle: &Value<'ctx>, span: Span) -> Emitted<Value<'ctx>> {
        let (site, effort) = (self.site(span), Effort::InlinesCommands);
        let direction = self.call_library("ff3d_direction", Type::INT, &[name.parts[0], site], effort)?.parts[0];
        let (pose, degrees) = (self.pose().into(), angle.parts[0]);
        match angle.ty {
            Type::INT => self.call_library("ff3d_turn_int", Type::VOID, &[pose, direction, degrees], effort),
            _ => self.call_library("ff3d_turn_float", Type::VOID, &[pose, direction, degrees, site], effort),
        }
    }

    fn to_float(&self, whole: &Value<'ctx>, ty: Type) -> Emitted<Value<'ctx>> {
        let convert = |part: &BasicValueEnum<'ctx>| {
            Ok(self.builder.build_signed_int_to_float(part.into_int_value(), self.context.f64_type(), "")?.into())
        };
        Ok(Value::new(ty, whole.parts.iter().map(convert).collect::<Emitted<_>>()?))
    }

    fn show(&mut self, symbol: &'static str, value: &Value<'ctx>, result: Type) -> Emitted<Value<'ctx>> {
        let arguments = [self.descriptor(value.ty), self.spill(symbol, value)?];
        self.call_runtime(symbol, result, &arguments)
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
