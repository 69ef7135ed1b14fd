//! Values in memory: locals, globals, the items of arrays, and the fields of all these.

use ff3d_hir::Effect::{Frees, FreesLocals};
use ff3d_hir::{Check, Effects, Type, Variable};
use ff3d_source::Span;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicValue, BasicValueEnum, InstructionValue, IntValue, PointerValue};

use super::values::{Ownership, Value};
use super::{Emitted, Emitter};

/// A variable or an item, or a field at some depth inside one.
#[derive(Clone, Copy)]
pub struct Slot<'ctx> {
    pub ty: Type,
    /// Of the whole variable or item.
    pub address: PointerValue<'ctx>,
    whole: Type,
    offset: u64,
    region: Region,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Stack,
    Global,
    Item,
}

impl<'ctx> Slot<'ctx> {
    pub fn new(address: PointerValue<'ctx>, ty: Type, region: Region) -> Slot<'ctx> {
        Slot { ty, address, whole: ty, offset: 0, region }
    }

    /// `fields` leads inward.
    pub fn inner(self, fields: &[usize]) -> Slot<'ctx> {
        fields.iter().fold(self, |outer, &index| {
            let field = &outer.ty.fields()[index];
            Slot { ty: field.ty, offset: outer.offset + field.offset, ..outer }
        })
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn stored_type(&self, ty: Type) -> BasicTypeEnum<'ctx> {
        if !ty.is_record() {
            return self.part_type(ty);
        }
        let aligned = if ty.alignment() == 1 { self.context.i8_type() } else { self.context.i64_type() };
        aligned.array_type((ty.size() / ty.alignment()) as u32).into()
    }

    pub(super) fn variable_slot(&self, variable: Variable) -> Slot<'ctx> {
        match variable {
            Variable::Local(local) => self.body.locals[local.0],
            Variable::Global(global) => self.globals[global.0],
        }
    }

    pub(super) fn item_slot(
        &mut self,
        array: &Value<'ctx>,
        index: IntValue<'ctx>,
        check: Check,
        span: Span,
    ) -> Emitted<Slot<'ctx>> {
        match check {
            Check::Needed => self.ask_for_item("ff3d_array_at", array, &[index.into(), self.site(span)]),
            Check::Passed => self.ask_for_item("ff3d_array_item", array, &[index.into()]),
        }
    }

    /// Calls one of the functions that take an array, the size of its items and `more`, and give an item's address.
    pub(super) fn ask_for_item(
        &mut self,
        symbol: &'static str,
        array: &Value<'ctx>,
        more: &[BasicValueEnum<'ctx>],
    ) -> Emitted<Slot<'ctx>> {
        let ty = array.ty.element().expect("the program is well typed");
        let arguments = [&[array.parts[0], self.int(ty.size() as i64).into()], more].concat();
        let address = self.call_runtime(symbol, array.ty, &arguments)?.parts[0].into_pointer_value();
        Ok(Slot::new(address, ty, Region::Item))
    }

    pub(super) fn load(&self, slot: Slot<'ctx>) -> Emitted<Value<'ctx>> {
        let mut parts = Vec::new();
        for part in slot.ty.parts() {
            let loaded = self.builder.build_load(self.part_type(part.ty), self.address_in(slot, part.offset)?, "")?;
            self.tag_access(loaded.as_instruction_value(), slot, part.offset);
            parts.push(loaded);
        }
        // An item goes when its array does, which a local may hold.
        let until = Effects::of(if slot.region == Region::Stack { &[FreesLocals] } else { &[FreesLocals, Frees] });
        Ok(Value { ty: slot.ty, parts, ownership: Ownership::Borrowed { until } })
    }

    /// Copies the bits and counts no references.
    pub(super) fn store(&self, slot: Slot<'ctx>, value: &Value<'ctx>) -> Emitted {
        for (part, &stored) in slot.ty.parts().into_iter().zip(&value.parts) {
            let store = self.builder.build_store(self.address_in(slot, part.offset)?, stored)?;
            self.tag_access(Some(store), slot, part.offset);
        }
        Ok(())
    }

    /// Gives up the references that a slot holds.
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

    #[allow(unsafe_code)]
    pub(super) fn byte_at(&self, start: PointerValue<'ctx>, offset: u64) -> Emitted<PointerValue<'ctx>> {
        if offset == 0 {
            return Ok(start);
        }
        // SAFETY: one index is right for a byte. It is in bounds, since a type's own layout gave it.
        unsafe { self.builder.build_in_bounds_gep(self.context.i8_type(), start, &[self.int(offset as i64)], "") }
    }

    fn address_in(&self, slot: Slot<'ctx>, offset: u64) -> Emitted<PointerValue<'ctx>> {
        self.byte_at(slot.address, slot.offset + offset)
    }

    /// Tells LLVM that one part of a global or an item overlaps no other part, no other type, and none of the
    /// runtime's own data. The tags join the tree that clang uses for the hot path, which so must not touch items.
    fn tag_access(&self, access: Option<InstructionValue<'ctx>>, slot: Slot<'ctx>, offset: u64) {
        let Some(access) = access.filter(|_| self.is_optimised() && slot.region != Region::Stack) else { return };
        let context = self.context;
        let (name, zero) = (|text: &str| context.metadata_string(text).into(), self.int(0).into());
        let root = context.metadata_node(&[name("Simple C/C++ TBAA")]);
        let any_byte = context.metadata_node(&[name("omnipotent char"), root.into(), zero]);
        // Accesses that LLVM joins into a vector keep the tag of what they have in common.
        let whole = format!("{:?} {}", slot.region, slot.whole);
        let any_part = context.metadata_node(&[name(&whole), any_byte.into(), zero]);
        let part =
            context.metadata_node(&[name(&format!("{whole} at {}", slot.offset + offset)), any_part.into(), zero]);
        let tag = context.metadata_node(&[part.into(), part.into(), zero]);
        access.set_metadata(tag, context.get_kind_id("tbaa")).expect("the tag is a node");
    }
}
