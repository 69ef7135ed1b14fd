//! Literals, and the constant data that generated code hands to the runtime.

use ff3d_hir::{Literal, Type};
use ff3d_source::Span;
use inkwell::module::Linkage;
use inkwell::values::{BasicValue, BasicValueEnum, GlobalValue, IntValue, PointerValue};

use super::values::{Ownership, Value};
use super::{Emitted, Emitter};

/// A literal string starts with so many references that it is never freed or changed in place.
const IMMORTAL: i64 = i64::MAX / 2;

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn literal(&mut self, literal: &Literal) -> Value<'ctx> {
        let part: BasicValueEnum = match literal {
            Literal::Int(number) => self.int(*number).into(),
            Literal::Float(number) => self.context.f64_type().const_float(*number).into(),
            Literal::Bool(truth) => self.context.bool_type().const_int(u64::from(*truth), false).into(),
            Literal::String(text) => self.string(text).into(),
        };
        Value { ownership: Ownership::Borrowed, ..Value::scalar(literal.ty(), part) }
    }

    pub(super) fn zero(&mut self, ty: Type) -> Emitted<Value<'ctx>> {
        match ty.element() {
            Some(item) => self.call_runtime("ff3d_array_new", ty, &[self.type_code(item)]),
            None if ty == Type::STRING => Ok(self.literal(&Literal::String(String::new()))),
            None => Ok(Value::new(ty, self.part_types(ty).into_iter().map(|part| part.const_zero()).collect())),
        }
    }

    pub(super) fn int(&self, number: i64) -> IntValue<'ctx> {
        self.context.i64_type().const_int(number.cast_unsigned(), true)
    }

    /// An `Ff3dSite`.
    pub(super) fn site(&self, span: Span) -> BasicValueEnum<'ctx> {
        let position = self.source.position(span.start);
        self.int(i64::from(position.line) << 32 | i64::from(position.column)).into()
    }

    /// An `Ff3dType`.
    pub(super) fn type_code(&self, ty: Type) -> BasicValueEnum<'ctx> {
        self.int(i64::from(ty.dimensions) << 8 | ty.base as i64).into()
    }

    /// An `Ff3dString`.
    fn string(&mut self, text: &str) -> PointerValue<'ctx> {
        self.intern("string", text.into(), |emitter| {
            let codes: Vec<u32> = text.chars().map(u32::from).collect();
            let width = if codes.iter().all(|&code| code < 128) { 1 } else { 4 };
            let narrow = |code: &u32| if width == 1 { vec![*code as u8] } else { code.to_ne_bytes().to_vec() };
            let bytes: Vec<u8> = codes.iter().chain(&[0]).flat_map(narrow).collect();
            let length = codes.len() as i64;
            let mut fields = [IMMORTAL, length, length, width].map(|field| emitter.int(field).into()).to_vec();
            fields.push(emitter.context.const_string(&bytes, false).into());
            let string = emitter.private_global("string", emitter.context.const_struct(&fields, false));
            string.set_constant(false);
            string
        })
    }

    pub(super) fn c_string(&mut self, text: &str) -> BasicValueEnum<'ctx> {
        let define =
            |emitter: &Self| emitter.private_global("text", emitter.context.const_string(text.as_bytes(), true));
        self.intern("text", text.into(), define).into()
    }

    pub(super) fn doubles(&mut self, numbers: &[f64]) -> BasicValueEnum<'ctx> {
        let bytes = numbers.iter().flat_map(|number| number.to_ne_bytes()).collect();
        let double = self.context.f64_type();
        let items: Vec<_> = numbers.iter().map(|&number| double.const_float(number)).collect();
        self.intern("doubles", bytes, |emitter| emitter.private_global("weights", double.const_array(&items))).into()
    }

    pub(super) fn private_global(&self, name: &str, value: impl BasicValue<'ctx>) -> GlobalValue<'ctx> {
        let global = self.module.add_global(value.as_basic_value_enum().get_type(), None, name);
        global.set_initializer(&value);
        global.set_linkage(Linkage::Private);
        global.set_constant(true);
        global
    }

    fn intern(
        &mut self,
        kind: &'static str,
        bytes: Vec<u8>,
        define: impl FnOnce(&Self) -> GlobalValue<'ctx>,
    ) -> PointerValue<'ctx> {
        let key = (kind, bytes);
        let address = self.constants.get(&key).copied().unwrap_or_else(|| define(self).as_pointer_value());
        *self.constants.entry(key).or_insert(address)
    }
}
