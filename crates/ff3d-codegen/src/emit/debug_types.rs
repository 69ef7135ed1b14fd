//! How a debugger sees each type. The offsets are those of `Ff3dString` and `Ff3dArray` in `ff3d.h`.
//!
//! A length that is known only at run time is beyond LLVM's C interface, so the descriptions are written as IR.

use std::cell::RefCell;
use std::collections::HashMap;

use ff3d_hir::{Field, Signature, Type};
use inkwell::context::Context;
use inkwell::debug_info::DIType;
use inkwell::llvm_sys::core::LLVMValueAsMetadata;
use inkwell::llvm_sys::prelude::LLVMMetadataRef;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::values::AsValueRef;

pub struct DebugTypes<'ctx> {
    context: &'ctx Context,
    known: RefCell<HashMap<Type, [DIType<'ctx>; 2]>>,
}

impl<'ctx> DebugTypes<'ctx> {
    pub fn new(context: &'ctx Context) -> Self {
        DebugTypes { context, known: RefCell::default() }
    }

    /// A value as it is passed and stored, which for a string or an array is a reference.
    pub fn stored(&self, ty: Type) -> DIType<'ctx> {
        self.both(ty)[0]
    }

    /// What such a reference leads to. For the other types it is the same as [`Self::stored`].
    pub fn content(&self, ty: Type) -> DIType<'ctx> {
        self.both(ty)[1]
    }

    #[allow(unsafe_code)]
    fn both(&self, ty: Type) -> [DIType<'ctx>; 2] {
        *self.known.borrow_mut().entry(ty).or_insert_with(|| {
            let mut nodes = Nodes::default();
            let (stored, content) = (nodes.stored(ty), nodes.content(ty));
            let text = format!("!types = !{{{stored}, {content}}}\n{}\0", nodes.text);
            let buffer = MemoryBuffer::create_from_memory_range_copy(text.as_bytes(), "types");
            let module = self.context.create_module_from_ir(buffer).expect("the description is valid IR");
            let parsed = module.get_global_metadata("types");
            // SAFETY: each node is a type, and belongs to the context rather than to the module. A `DIType` is just
            // such a handle, but inkwell has no way to make one from it.
            [0, 1].map(|index| unsafe {
                std::mem::transmute::<LLVMMetadataRef, DIType>(LLVMValueAsMetadata(parsed[index].as_value_ref()))
            })
        })
    }
}

pub fn is_reference(ty: Type) -> bool {
    ty == Type::STRING || ty.is_array()
}

/// Numbered descriptions, so that a struct is written once however many others hold it.
#[derive(Default)]
struct Nodes {
    text: String,
    count: usize,
    contents: HashMap<Type, String>,
}

impl Nodes {
    /// Unlike a pointer, a reference prints as what it refers to.
    fn stored(&mut self, ty: Type) -> String {
        let content = self.content(ty);
        if is_reference(ty) { self.add(&address("reference", &content)) } else { content }
    }

    fn content(&mut self, ty: Type) -> String {
        if !self.contents.contains_key(&ty) {
            let description = self.describe(ty);
            let node = self.add(&description);
            self.contents.insert(ty, node);
        }
        self.contents[&ty].clone()
    }

    fn describe(&mut self, ty: Type) -> String {
        if let Some(item) = ty.element() {
            let (length, items) = (word_at(8), word_at(24));
            let more = format!(", dataLocation: !DIExpression({items}), allocated: !DIExpression({length})");
            return array(&self.stored(item), &length, &more);
        }
        if let Some(Signature { parameters, result }) = ty.signature() {
            let mut types = vec![if *result == Type::VOID { "null".into() } else { self.stored(*result) }];
            types.extend(parameters.iter().map(|&parameter| self.stored(parameter)));
            let function = format!("!DISubroutineType(flags: DIFlagPrototyped, types: !{{{}}})", types.join(", "));
            return address("pointer", &function);
        }
        match ty {
            Type::STRING => string(),
            Type::BOOL => basic("bool", 8, "boolean"),
            Type::FLOAT => basic("float", 64, "float"),
            _ if ty.is_record() => {
                let describe = |field: &Field| member(&field.name, 8 * field.offset, &self.stored(field.ty), "");
                structure(ty, 8 * ty.size(), &ty.fields().iter().map(describe).collect::<Vec<_>>().join(", "))
            }
            _ => basic(&ty.to_string(), 64, "signed"),
        }
    }

    fn add(&mut self, description: &str) -> String {
        let node = format!("!{}", self.count);
        self.count += 1;
        self.text += &format!("{node} = {description}\n");
        node
    }
}

fn address(tag: &str, target: &str) -> String {
    format!("!DIDerivedType(tag: DW_TAG_{tag}_type, size: 64, baseType: {target})")
}

/// Its `width` decides the type of its `text`.
fn string() -> String {
    // The length lies before the characters. Debuggers expect the closing zero to be counted.
    let count = format!("{}, DW_OP_plus_uconst, 1", word_at(-24));
    let texts = [(1, basic("char", 8, "signed_char")), (4, basic("char32_t", 32, "UTF"))];
    let texts =
        texts.map(|(width, unit)| member("text", 256, &array(&unit, &count, ""), &format!(", extraData: i64 {width}")));
    let (width, texts) = (member("width", 192, &basic("int", 64, "signed"), ""), texts.join(", "));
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

fn structure(ty: Type, bits: u64, members: &str) -> String {
    format!(r#"!DICompositeType(tag: DW_TAG_structure_type, name: "{ty}", size: {bits}, elements: !{{{members}}})"#)
}

fn member(name: &str, bit_offset: u64, ty: &str, more: &str) -> String {
    format!(r#"!DIDerivedType(tag: DW_TAG_member, name: "{name}", offset: {bit_offset}, baseType: {ty}{more})"#)
}
