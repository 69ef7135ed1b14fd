//! Values in registers, and who owns them.

use ff3d_hir::{Effects, Type};
use inkwell::AddressSpace;
use inkwell::types::{BasicTypeEnum, PointerType};
use inkwell::values::{BasicValueEnum, FloatValue, IntValue};

use super::{Emitted, Emitter};

#[derive(Clone)]
pub struct Value<'ctx> {
    pub ty: Type,
    /// One scalar for each of [`Type::parts`].
    pub parts: Vec<BasicValueEnum<'ctx>>,
    pub ownership: Ownership,
}

/// Matters only for a value with strings or arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ownership {
    /// Holds its references, which must be stored or released.
    Owned,
    /// Something else keeps it alive, unless code with one of these effects runs.
    Borrowed { until: Effects },
}

impl Ownership {
    pub const LASTING: Ownership = Ownership::Borrowed { until: Effects::NONE };
}

impl<'ctx> Value<'ctx> {
    pub fn new(ty: Type, parts: Vec<BasicValueEnum<'ctx>>) -> Value<'ctx> {
        Value { ty, parts, ownership: Ownership::Owned }
    }

    pub fn scalar(ty: Type, part: impl Into<BasicValueEnum<'ctx>>) -> Value<'ctx> {
        Value::new(ty, vec![part.into()])
    }

    pub fn void() -> Value<'ctx> {
        Value::new(Type::VOID, Vec::new())
    }

    pub fn int(&self) -> IntValue<'ctx> {
        self.parts[0].into_int_value()
    }

    pub fn float(&self, part: usize) -> FloatValue<'ctx> {
        self.parts[part].into_float_value()
    }

    /// It is borrowed from this value.
    pub fn field(&self, index: usize) -> Value<'ctx> {
        let fields = self.ty.fields();
        let (first, ty) = (fields[..index].iter().map(|field| field.ty.part_count()).sum::<usize>(), fields[index].ty);
        let ownership = if self.ownership == Ownership::Owned { Ownership::LASTING } else { self.ownership };
        Value { ty, parts: self.parts[first..first + ty.part_count()].to_vec(), ownership }
    }

    pub fn typed_parts(&self) -> impl Iterator<Item = (Type, BasicValueEnum<'ctx>)> {
        self.ty.parts().into_iter().map(|part| part.ty).zip(self.parts.iter().copied())
    }
}

pub fn flatten<'ctx>(values: &[Value<'ctx>]) -> Vec<BasicValueEnum<'ctx>> {
    values.iter().flat_map(|value| value.parts.iter().copied()).collect()
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn pointer_type(&self) -> PointerType<'ctx> {
        self.context.ptr_type(AddressSpace::default())
    }

    pub(super) fn part_type(&self, part: Type) -> BasicTypeEnum<'ctx> {
        match part {
            Type::INT | Type::SHAPE => self.context.i64_type().into(),
            Type::FLOAT => self.context.f64_type().into(),
            Type::BOOL => self.context.bool_type().into(),
            _ => self.pointer_type().into(),
        }
    }

    pub(super) fn part_types(&self, ty: Type) -> Vec<BasicTypeEnum<'ctx>> {
        ty.parts().into_iter().map(|part| self.part_type(part.ty)).collect()
    }

    /// Makes a value safe to store or return.
    pub(super) fn own(&mut self, value: Value<'ctx>) -> Emitted<Value<'ctx>> {
        if value.ownership != Ownership::Owned {
            self.count_references(&value, "ff3d_retain_array", "ff3d_retain_string")?;
        }
        Ok(Value { ownership: Ownership::Owned, ..value })
    }

    /// Keeps a value alive across code with the effects that are `coming`.
    pub(super) fn hold(&mut self, value: Value<'ctx>, coming: impl FnOnce() -> Effects) -> Emitted<Value<'ctx>> {
        match value.ownership {
            Ownership::Borrowed { until } if value.ty.is_counted() && until.overlap(coming()) => self.own(value),
            _ => Ok(value),
        }
    }

    /// Gives `inner` a life of its own if the use of `outer`, which holds it, ends now.
    pub(super) fn take_out(&mut self, inner: Value<'ctx>, outer: &Value<'ctx>) -> Emitted<Value<'ctx>> {
        let inner = if outer.ownership == Ownership::Owned { self.own(inner)? } else { inner };
        self.discard(outer).map(|()| inner)
    }

    /// Ends the use of a value.
    pub(super) fn discard(&mut self, value: &Value<'ctx>) -> Emitted {
        match value.ownership {
            Ownership::Owned => self.count_references(value, "ff3d_release_array", "ff3d_release_string"),
            Ownership::Borrowed { .. } => Ok(()),
        }
    }

    pub(super) fn discard_all(&mut self, values: &[Value<'ctx>]) -> Emitted {
        values.iter().try_for_each(|value| self.discard(value))
    }

    fn count_references(&mut self, value: &Value<'ctx>, for_array: &'static str, for_string: &'static str) -> Emitted {
        if !value.ty.is_counted() {
            return Ok(());
        }
        for (ty, part) in value.typed_parts().filter(|(ty, _)| ty.is_counted()) {
            self.call_runtime(if ty.is_array() { for_array } else { for_string }, Type::VOID, &[part])?;
        }
        Ok(())
    }
}
