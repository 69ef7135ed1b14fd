//! How a debugger sees each type. The offsets are those of `Ff3dString` and `Ff3dArray` in `ff3d.h`.
//!
//! A length that is known only at run time is beyond LLVM's C interface, so the descriptions are written as IR.

use std::cell::RefCell;
use std::collections::HashMap;

use ff3d_hir::Type;
use inkwell::context::Context;
use inkwell::debug_info::DIType;
use inkwell::llvm_sys::core::LLVMValueAsMetadata;
use inkwell::llvm_sys::prelude::LLVMMetadataRef;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::values::AsValueRef;

pub struct DebugTypes<'ctx> {
    context: &'ctx Context,
    known: RefCell<HashMap<String, DIType<'ctx>>>,
}

impl<'ctx> DebugTypes<'ctx> {
    pub fn new(context: &'ctx Context) -> Self {
        DebugTypes { context, known: RefCell::default() }
    }

    /// A value as it is passed and stored, which for a string or an array is a reference.
    pub fn stored(&self, ty: Type) -> DIType<'ctx> {
        self.parse(stored(ty))
    }

    /// What such a reference leads to. For the other types it is the same as [`Self::stored`].
    pub fn content(&self, ty: Type) -> DIType<'ctx> {
        self.parse(content(ty))
    }

    #[allow(unsafe_code)]
    fn parse(&self, description: String) -> DIType<'ctx> {
        *self.known.borrow_mut().entry(description).or_insert_with_key(|description| {
            let text = format!("!type = !{{!0}}\n!0 = {description}\n\0");
            let buffer = MemoryBuffer::create_from_memory_range_copy(text.as_bytes(), "type");
            let module = self.context.create_module_from_ir(buffer).expect("the description is valid IR");
            let node = module.get_global_metadata("type")[0];
            // SAFETY: the node is a type, and belongs to the context rather than to the module. A `DIType` is just
            // such a handle, but inkwell has no way to make one from it.
            unsafe { std::mem::transmute::<LLVMMetadataRef, DIType>(LLVMValueAsMetadata(node.as_value_ref())) }
        })
    }
}

/// Unlike a pointer, a reference prints as what it refers to.
fn stored(ty: Type) -> String {
    match ty.is_counted() {
        true => format!("!DIDerivedType(tag: DW_TAG_reference_type, size: 64, baseType: {})", content(ty)),
        false => content(ty),
    }
}

fn content(ty: Type) -> String {
    if let Some(item) = ty.element() {
        let (length, items) = (word_at(8), word_at(24));
        return array(
            &stored(item),
            &length,
            &format!(", dataLocation: !DIExpression({items}), allocated: !DIExpression({length})"),
        );
    }
    if let Some(component) = ty.component().map(content) {
        let members = [("x", 0), ("y", 64), ("z", 128)].map(|(name, offset)| member(name, offset, &component, ""));
        return structure(ty, 192, &members.join(", "));
    }
    match ty {
        Type::STRING => string(),
        Type::BOOL => basic("bool", 8, "boolean"),
        Type::FLOAT => basic("float", 64, "float"),
        _ => basic(&ty.to_string(), 64, "signed"),
    }
}

/// Its `width` decides the type of its `text`.
fn string() -> String {
    // The length lies before the characters. Debuggers expect the closing zero to be counted.
    let count = format!("{}, DW_OP_plus_uconst, 1", word_at(-24));
    let texts = [(1, basic("char", 8, "signed_char")), (4, basic("char32_t", 32, "UTF"))];
    let texts =
        texts.map(|(width, unit)| member("text", 256, &array(&unit, &count, ""), &format!(", extraData: i64 {width}")));
    let (width, texts) = (member("width", 192, &content(Type::INT), ""), texts.join(", "));
    structure(
        Type::STRING,
        256,
        &format!("!DICompositeType(tag: DW_TAG_variant_part, discriminator: {width}, elements: !{{{texts}}})"),
    )
}

/// DWARF operations that read eight bytes at an offset from the object being described.
fn word_at(offset: i64) -> String {
    format!("DW_OP_push_object_address, DW_OP_consts, {}, DW_OP_plus, DW_OP_deref", offset as u64)
}

fn basic(name: &str, bits: u32, encoding: &str) -> String {
    format!(r#"!DIBasicType(name: "{name}", size: {bits}, encoding: DW_ATE_{encoding})"#)
}

fn array(item: &str, count: &str, more: &str) -> String {
    let range = format!("!DISubrange(count: !DIExpression({count}))");
    format!("!DICompositeType(tag: DW_TAG_array_type, baseType: {item}, elements: !{{{range}}}{more})")
}

fn structure(ty: Type, bits: u32, members: &str) -> String {
    format!(r#"!DICompositeType(tag: DW_TAG_structure_type, name: "{ty}", size: {bits}, elements: !{{{members}}})"#)
}

fn member(name: &str, bit_offset: u32, ty: &str, more: &str) -> String {
    format!(r#"!DIDerivedType(tag: DW_TAG_member, name: "{name}", offset: {bit_offset}, baseType: {ty}{more})"#)
}
