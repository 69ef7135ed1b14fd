//! Calls: to the program's own functions, to the runtime and to LLVM's intrinsics.

use ff3d_hir::{Effect, Effects, Expression, FunctionId, Inlining, LocalId, Type};
use ff3d_lower::{Effort, PoseUse};
use ff3d_source::Span;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::types::{BasicType, BasicTypeEnum, FunctionType};
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, FunctionValue};

use super::values::{Value, flatten};
use super::{Emitted, Emitter};

/// LLVM's quick register allocator takes quadratic time in the length of a block.
const CALLS_PER_BLOCK: usize = 200;

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn call_function(
        &mut self,
        function: FunctionId,
        arguments: &[Expression],
        ty: Type,
        span: Option<Span>,
    ) -> Emitted<Value<'ctx>> {
        let takes_function = arguments.iter().any(|argument| argument.ty.signature().is_some());
        let passed_effects = if takes_function { self.summary.of_any_passed_function() } else { Effects::NONE };
        let arguments = self.operands(arguments, self.summary.of_function(function))?;
        let (plan, (taken, given)) = (self.job.lowered.plans[function.0], self.carried_fields(function));
        let may_inline = self.body.inlines_functions && plan.inlining != Inlining::Never;
        let usage = (!plan.carries_pose).then(|| PoseUse::of_call(function, self.program, self.summary));
        let mut parts = self.with_pose_put_down(usage.unwrap_or_default(), |this| {
            let carried = plan.carries_pose.then(|| this.load_fields(this.pose(), &taken)).transpose()?;
            let parts = [flatten(&arguments), carried.unwrap_or_default()].concat();
            let call = this.written_call(span, this.summary.of_function(function) | passed_effects, |this| {
                this.builder.build_call(this.functions[function.0], &passed(&parts), "")
            })?;
            this.after_call(call, (!may_inline).then_some("noinline"))?;
            this.returned_parts(call)
        })?;
        if plan.carries_pose {
            self.store_fields(self.pose(), &given, &parts.split_off(parts.len() - given.count()))?;
        }
        self.discard_all(&arguments).map(|()| Value::new(ty, parts))
    }

    pub(super) fn call_parameter(
        &mut self,
        local: LocalId,
        arguments: &[Expression],
        ty: Type,
        span: Option<Span>,
    ) -> Emitted<Value<'ctx>> {
        let arguments = self.operands(arguments, self.summary.of_any_passed_function())?;
        let (callee, parts) =
            (self.load(self.body.locals[local.0])?.parts[0].into_pointer_value(), flatten(&arguments));
        let types: Vec<_> = parts.iter().map(BasicValueEnum::get_type).collect();
        let signature = self.function_type(self.result_type(ty), &types);
        let parts = self.with_pose_put_down(PoseUse::of(self.summary.of_any_passed_function()), |this| {
            let call = this.written_call(span, this.summary.of_any_passed_function(), |this| {
                this.builder.build_indirect_call(signature, callee, &passed(&parts), "")
            })?;
            this.after_call(call, Some("noinline"))?;
            this.returned_parts(call)
        })?;
        self.discard_all(&arguments).map(|()| Value::new(ty, parts))
    }

    /// Makes a call that a run-time error or the preview may have to name.
    fn written_call(
        &mut self,
        span: Option<Span>,
        effects: Effects,
        make: impl FnOnce(&Self) -> Emitted<CallSiteValue<'ctx>>,
    ) -> Emitted<CallSiteValue<'ctx>> {
        let is_traced = self.job.settings.is_traced && effects.has(Effect::Draws);
        let traced = span.filter(|span| is_traced && self.job.calls.spans.contains(span));
        let caller = traced.map(|span| self.call_runtime("ff3d_enter_call", Type::INT, &[self.site(span)]));
        let caller = caller.transpose()?;
        self.place_call(span);
        let call = make(self)?;
        self.place_call(None);
        if let Some(caller) = caller {
            self.call_runtime("ff3d_leave_call", Type::VOID, &caller.parts)?;
        }
        Ok(call)
    }

    fn returned_parts(&self, call: CallSiteValue<'ctx>) -> Emitted<Vec<BasicValueEnum<'ctx>>> {
        match call.try_as_basic_value().basic() {
            Some(BasicValueEnum::StructValue(record)) => {
                let part = |index| self.builder.build_extract_value(record, index, "");
                (0..record.get_type().count_fields()).map(part).collect()
            }
            scalar => Ok(scalar.into_iter().collect()),
        }
    }

    fn result_type(&self, ty: Type) -> Option<BasicTypeEnum<'ctx>> {
        self.returned_type(&self.part_types(ty))
    }

    /// How one of the program's functions returns these parts.
    pub(super) fn returned_type(&self, parts: &[BasicTypeEnum<'ctx>]) -> Option<BasicTypeEnum<'ctx>> {
        match *parts {
            [] => None,
            [scalar] => Some(scalar),
            _ => Some(self.context.struct_type(parts, false).into()),
        }
    }

    /// Calls a function of `ff3d.h` that works on values.
    pub(super) fn call_runtime(
        &mut self,
        symbol: &'static str,
        result: Type,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Emitted<Value<'ctx>> {
        self.call_library(symbol, result, arguments, Effort::InlinesValues)
    }

    /// Calls any function of `ff3d.h`. A vector result comes back through memory.
    pub(super) fn call_library(
        &mut self,
        symbol: &'static str,
        result: Type,
        arguments: &[BasicValueEnum<'ctx>],
        inlined_from: Effort,
    ) -> Emitted<Value<'ctx>> {
        if result.is_record() {
            let slot = self.scratch(symbol, result)?;
            self.call_library(symbol, Type::VOID, &[&[slot.address.into()], arguments].concat(), inlined_from)?;
            return self.load(slot);
        }
        let call = self.call_external(symbol, self.result_type(result), arguments)?;
        self.after_call(call, Some(if self.body.effort >= inlined_from { "alwaysinline" } else { "noinline" }))?;
        Ok(Value::new(result, call.try_as_basic_value().basic().into_iter().collect()))
    }

    /// Calls an intrinsic or a runtime function, declaring it from the types of this call.
    pub(super) fn call_external(
        &self,
        symbol: &str,
        result: Option<BasicTypeEnum<'ctx>>,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Emitted<CallSiteValue<'ctx>> {
        let function = self.module.get_function(symbol).unwrap_or_else(|| {
            let types: Vec<_> = arguments.iter().map(BasicValueEnum::get_type).collect();
            let function = self.module.add_function(symbol, self.function_type(result, &types), None);
            self.add_attributes(function, &["nounwind"]);
            // C expects a `bool` to fill its register.
            let is_c_bool =
                |&index: &usize| !symbol.starts_with("llvm.") && types[index] == self.context.bool_type().into();
            for index in (0..types.len()).filter(is_c_bool) {
                function.add_attribute(AttributeLoc::Param(index as u32), self.attribute("zeroext"));
            }
            function
        });
        self.builder.build_call(function, &passed(arguments), "")
    }

    pub(super) fn intrinsic(&self, name: &str, arguments: &[BasicValueEnum<'ctx>]) -> Emitted<BasicValueEnum<'ctx>> {
        Ok(self.call_external(name, Some(arguments[0].get_type()), arguments)?.try_as_basic_value().unwrap_basic())
    }

    /// Without an attribute for `inlining`, LLVM weighs the call itself.
    fn after_call(&mut self, call: CallSiteValue<'ctx>, inlining: Option<&str>) -> Emitted {
        if let Some(attribute) = inlining.filter(|_| self.is_optimised()) {
            call.add_attribute(AttributeLoc::Function, self.attribute(attribute));
        }
        self.body.calls += 1;
        if self.body.calls.is_multiple_of(CALLS_PER_BLOCK) {
            let more = self.new_block("more");
            self.jump(more)?;
            self.enter(more);
        }
        Ok(())
    }

    pub(super) fn function_type(
        &self,
        result: Option<BasicTypeEnum<'ctx>>,
        parameters: &[BasicTypeEnum<'ctx>],
    ) -> FunctionType<'ctx> {
        let parameters: Vec<_> = parameters.iter().map(|&parameter| parameter.into()).collect();
        match result {
            Some(result) => result.fn_type(&parameters, false),
            None => self.context.void_type().fn_type(&parameters, false),
        }
    }

    pub(super) fn add_attributes(&self, function: FunctionValue<'ctx>, names: &[&str]) {
        for name in names {
            function.add_attribute(AttributeLoc::Function, self.attribute(name));
        }
    }

    /// With the value 0, which for `memory` means none.
    fn attribute(&self, name: &str) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), 0)
    }
}

fn passed<'ctx>(arguments: &[BasicValueEnum<'ctx>]) -> Vec<BasicMetadataValueEnum<'ctx>> {
    arguments.iter().map(|&argument| argument.into()).collect()
}
