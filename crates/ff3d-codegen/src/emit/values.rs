//! Values in registers and in memory, and who owns them.

use ff3d_hir::Type;
use inkwell::AddressSpace;
use inkwell::types::{BasicTypeEnum, PointerType};
use inkwell::values::{BasicValue, BasicValueEnum, FloatValue, InstructionValue, IntValue, PointerValue};

use super::{Emitted, Emitter};

#[derive(Clone)]
pub struct Value<'ctx> {
    pub ty: Type,
    /// Three scalars for a vector, none for void, otherwise one.
    pub parts: Vec<BasicValueEnum<'ctx>>,
    pub ownership: Ownership,
}

/// Matters for strings and arrays only.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ownership {
    /// Holds a reference, which must be stored or released.
    Owned,
    /// Something else keeps it alive for the whole statement.
    Borrowed,
    /// Borrowed from a global or an array, where a call could free it.
    Fragile,
}

/// A place in memory that holds a value.
#[derive(Clone, Copy)]
pub struct Slot<'ctx> {
    pub address: PointerValue<'ctx>,
    pub ty: Type,
    pub kind: SlotKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlotKind {
    Stack,
    Global,
    Element,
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

    pub fn component(&self, axis: usize) -> Value<'ctx> {
        Value::scalar(self.ty.component().unwrap_or(self.ty), self.parts[axis])
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn pointer_type(&self) -> PointerType<'ctx> {
        self.context.ptr_type(AddressSpace::default())
    }

    pub(super) fn part_types(&self, ty: Type) -> Vec<BasicTypeEnum<'ctx>> {
        let (int, float) = (self.context.i64_type().into(), self.context.f64_type().into());
        match ty {
            Type::VOID => vec![],
            Type::INT | Type::SHAPE => vec![int],
            Type::FLOAT => vec![float],
            Type::BOOL => vec![self.context.bool_type().into()],
            Type::INT_VECTOR => vec![int; 3],
            Type::FLOAT_VECTOR => vec![float; 3],
            _ => vec![self.pointer_type().into()],
        }
    }

    /// How a value lies in memory, and how a function returns it.
    pub(super) fn stored_type(&self, ty: Type) -> BasicTypeEnum<'ctx> {
        match self.part_types(ty)[..] {
            [scalar] => scalar,
            ref parts => self.context.struct_type(parts, false).into(),
        }
    }

    pub(super) fn component_slot(&self, vector: Slot<'ctx>, axis: usize) -> Emitted<Slot<'ctx>> {
        let Some(ty) = vector.ty.component() else { return Ok(vector) };
        let name = ["x", "y", "z"][axis];
        let address = self.builder.build_struct_gep(self.stored_type(vector.ty), vector.address, axis as u32, name)?;
        Ok(Slot { address, ty, ..vector })
    }

    pub(super) fn load(&self, slot: Slot<'ctx>) -> Emitted<Value<'ctx>> {
        let mut parts = Vec::new();
        for (axis, part_type) in self.part_types(slot.ty).into_iter().enumerate() {
            let part = self.builder.build_load(part_type, self.component_slot(slot, axis)?.address, "")?;
            self.tag_access(part.as_instruction_value(), slot);
            parts.push(part);
        }
        let is_stable = slot.kind == SlotKind::Stack && !self.frame.assigns_inside_expressions;
        Ok(Value { ty: slot.ty, parts, ownership: if is_stable { Ownership::Borrowed } else { Ownership::Fragile } })
    }

    /// Copies the bits and counts no references.
    pub(super) fn store(&self, slot: Slot<'ctx>, value: &Value<'ctx>) -> Emitted {
        for (axis, &part) in value.parts.iter().enumerate() {
            let store = self.builder.build_store(self.component_slot(slot, axis)?.address, part)?;
            self.tag_access(Some(store), slot);
        }
        Ok(())
    }

    /// Tells LLVM that globals and array items overlap neither each other, nor other types, nor the runtime's
    /// own data. The tags join the tree that clang uses for the hot path.
    fn tag_access(&self, access: Option<InstructionValue<'ctx>>, slot: Slot<'ctx>) {
        let Some(access) = access.filter(|_| self.settings.level > 0 && slot.kind != SlotKind::Stack) else { return };
        let context = self.context;
        let (name, zero) = (|text: &str| context.metadata_string(text).into(), self.int(0).into());
        let root = context.metadata_node(&[name("Simple C/C++ TBAA")]);
        let any_byte = context.metadata_node(&[name("omnipotent char"), root.into(), zero]);
        let place = if slot.kind == SlotKind::Global { "global" } else { "item" };
        let label = format!("{place} {}", slot.ty.component().unwrap_or(slot.ty));
        let class = context.metadata_node(&[name(&label), any_byte.into(), zero]);
        let tag = context.metadata_node(&[class.into(), class.into(), zero]);
        access.set_metadata(tag, context.get_kind_id("tbaa")).expect("the tag is a node");
    }

    /// Makes a value safe to store or return.
    pub(super) fn own(&mut self, value: Value<'ctx>) -> Emitted<Value<'ctx>> {
        if value.ty.is_counted() && value.ownership != Ownership::Owned {
            let symbol = if value.ty.is_array() { "ff3d_retain_array" } else { "ff3d_retain_string" };
            self.call_runtime(symbol, Type::VOID, &value.parts)?;
        }
        Ok(Value { ownership: Ownership::Owned, ..value })
    }

    /// Keeps a value alive across code that `may_free` what it was borrowed from.
    pub(super) fn hold(&mut self, value: Value<'ctx>, may_free: impl FnOnce() -> bool) -> Emitted<Value<'ctx>> {
        let is_at_risk = value.ty.is_counted() && value.ownership == Ownership::Fragile && may_free();
        if is_at_risk { self.own(value) } else { Ok(value) }
    }

    /// Ends the use of a value.
    pub(super) fn discard(&mut self, value: &Value<'ctx>) -> Emitted {
        if value.ty.is_counted() && value.ownership == Ownership::Owned {
            let symbol = if value.ty.is_array() { "ff3d_release_array" } else { "ff3d_release_string" };
            self.call_runtime(symbol, Type::VOID, &value.parts)?;
        }
        Ok(())
    }

    /// Gives up the reference that a slot holds.
    pub(super) fn release_slot(&mut self, slot: Slot<'ctx>) -> Emitted {
        if !slot.ty.is_counted() {
            return Ok(());
        }
        let held = self.load(slot)?;
        self.discard(&Value { ownership: Ownership::Owned, ..held })
    }

    /// Stores a value in place of the one that the slot holds.
    pub(super) fn replace(&mut self, slot: Slot<'ctx>, owned: &Value<'ctx>) -> Emitted {
        self.release_slot(slot)?;
        self.store(slot, owned)
    }
}
