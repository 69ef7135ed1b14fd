//! Calls into the runtime.

use ff3d_hir::Type;
use ff3d_source::Span;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::types::{BasicType, BasicTypeEnum, FunctionType};
use inkwell::values::{BasicValueEnum, CallSiteValue, FunctionValue};

use super::values::{Slot, SlotKind, Value};
use super::{Emitted, Emitter};
use crate::effort::Callee;

/// LLVM's quick register allocator takes quadratic time in the length of a block.
const CALLS_PER_BLOCK: usize = 200;

impl<'ctx> Emitter<'_, 'ctx> {
    /// Calls a function of `ff3d.h`. A vector result comes back through memory.
    pub(super) fn call_runtime(
        &mut self,
        symbol: &'static str,
        result: Type,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Emitted<Value<'ctx>> {
        if result.component().is_some() {
            let slot = self.scratch(symbol, result)?;
            self.call_runtime(symbol, Type::VOID, &[&[slot.address.into()], arguments].concat())?;
            return self.load(slot);
        }
        let call = self.call_external(symbol, self.part_types(result).first().copied(), arguments)?;
        self.after_call(call, Callee::Library)?;
        Ok(Value::new(result, call.try_as_basic_value().basic().into_iter().collect()))
    }

    /// Calls one of the array functions that give an item's address.
    pub(super) fn item_slot(
        &mut self,
        symbol: &'static str,
        array: &Value<'ctx>,
        index: Option<&Value<'ctx>>,
        span: Option<Span>,
    ) -> Emitted<Slot<'ctx>> {
        let ty = array.ty.element().expect("the program is well typed");
        let size = if ty == Type::BOOL { 1 } else { 8 * self.part_types(ty).len() as i64 };
        let mut arguments = array.parts.clone();
        arguments.extend(index.map(|index| index.parts[0]).into_iter().chain([self.int(size).into()]));
        arguments.extend(span.map(|span| self.site(span)));
        let address = self.call_runtime(symbol, array.ty, &arguments)?.parts[0].into_pointer_value();
        Ok(Slot { address, ty, kind: SlotKind::Element })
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
        self.call(function, arguments)
    }

    pub(super) fn call(
        &self,
        callee: FunctionValue<'ctx>,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Emitted<CallSiteValue<'ctx>> {
        self.builder.build_call(callee, &arguments.iter().map(|&argument| argument.into()).collect::<Vec<_>>(), "")
    }

    pub(super) fn intrinsic(&self, name: &str, arguments: &[BasicValueEnum<'ctx>]) -> Emitted<BasicValueEnum<'ctx>> {
        Ok(self.call_external(name, Some(arguments[0].get_type()), arguments)?.try_as_basic_value().unwrap_basic())
    }

    pub(super) fn after_call(&mut self, call: CallSiteValue<'ctx>, callee: Callee) -> Emitted {
        self.decide_inlining(call, callee);
        self.frame.calls += 1;
        if self.frame.calls.is_multiple_of(CALLS_PER_BLOCK) {
            let more = self.new_block("more");
            self.jump(more)?;
            self.enter(more);
        }
        Ok(())
    }

    /// Where inlining is allowed, the library always is, and LLVM decides about a function.
    fn decide_inlining(&mut self, call: CallSiteValue<'ctx>, callee: Callee) {
        let is_allowed = self.frame.may_inline(callee);
        if self.unit.level(self.settings) > 0 && !(is_allowed && callee == Callee::Function) {
            call.add_attribute(
                AttributeLoc::Function,
                self.attribute(if is_allowed { "alwaysinline" } else { "noinline" }),
            );
        }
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
        names.iter().for_each(|name| function.add_attribute(AttributeLoc::Function, self.attribute(name)));
    }

    /// With the value 0, which for `memory` means none.
    fn attribute(&self, name: &str) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), 0)
    }
}
