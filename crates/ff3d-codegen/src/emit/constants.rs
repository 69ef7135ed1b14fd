//! Literals, and the constant data that generated code hands to the runtime.

use ff3d_hir::{Literal, Type};
use ff3d_source::Span;
use inkwell::module::Linkage;
use inkwell::values::{BasicValue, BasicValueEnum, GlobalValue, IntValue, PointerValue};

use super::values::{Ownership, Value, flatten};
use super::{Emitted, Emitter};

/// A literal string starts with so many references that it is never freed or changed in place.
const IMMORTAL: i64 = i64::MAX / 2;

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn literal(&mut self, literal: &Literal) -> Value<'ctx> {
        let part: BasicValueEnum = match literal {
            Literal::Int(number) => self.int(*number).into(),
            Literal::Float(number) => self.context.f64_type().const_float(*number).into(),
            Literal::Bool(truth) => self.truth(*truth).into(),
            Literal::String(text) => self.string(text).into(),
        };
        Value { ownership: Ownership::LASTING, ..Value::scalar(literal.ty(), part) }
    }

    pub(super) fn zero(&mut self, ty: Type) -> Emitted<Value<'ctx>> {
        match ty.element() {
            Some(item) => {
                let item_type = self.descriptor(item);
                self.call_runtime("ff3d_array_new", ty, &[item_type])
            }
            None if ty == Type::STRING => Ok(self.literal(&Literal::String(String::new()))),
            None if ty.is_counted() => {
                let parts = ty.parts().into_iter().map(|part| self.zero(part.ty).and_then(|zero| self.own(zero)));
                Ok(Value::new(ty, flatten(&parts.collect::<Emitted<Vec<_>>>()?)))
            }
            None => Ok(self.zero_bits(ty)),
        }
    }

    /// Its references are null.
    pub(super) fn zero_bits(&self, ty: Type) -> Value<'ctx> {
        Value::new(ty, self.part_types(ty).into_iter().map(|part| part.const_zero()).collect())
    }

    pub(super) fn truth(&self, truth: bool) -> IntValue<'ctx> {
        self.context.bool_type().const_int(u64::from(truth), false)
    }

    pub(super) fn int(&self, number: i64) -> IntValue<'ctx> {
        self.context.i64_type().const_int(number.cast_unsigned(), true)
    }

    /// An `Ff3dSite`.
    pub(super) fn site(&self, span: Span) -> BasicValueEnum<'ctx> {
        self.int(self.job.sites.index(span) as i64).into()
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

    /// The numbers are constants.
    pub(super) fn doubles(&mut self, numbers: &[BasicValueEnum<'ctx>]) -> BasicValueEnum<'ctx> {
        let items: Vec<_> = numbers.iter().map(|number| number.into_float_value()).collect();
        let bytes = items.iter().filter_map(|item| item.get_constant()).flat_map(|(number, _)| number.to_ne_bytes());
        let array = self.context.f64_type().const_array(&items);
        self.intern("doubles", bytes.collect(), |emitter| emitter.private_global("weights", array)).into()
    }

    /// The address of constants that lie one after another, as in a C struct or array.
    pub(super) fn table(&self, name: &str, entries: &[BasicValueEnum<'ctx>]) -> BasicValueEnum<'ctx> {
        let table = self.private_global(name, self.context.const_struct(entries, false));
        table.set_alignment(8);
        table.as_pointer_value().into()
    }

    pub(super) fn null(&self) -> BasicValueEnum<'ctx> {
        self.pointer_type().const_null().into()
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
