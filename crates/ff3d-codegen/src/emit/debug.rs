//! DWARF for `-g`. Every method here does nothing without it.

use ff3d_hir::{Function, Global, LocalId, Statement, Type};
use ff3d_source::SourceFile;
use inkwell::AddressSpace;
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIFlags, DIFlagsConstants, DILocation, DIScope, DIType, DWARFEmissionKind,
    DWARFSourceLanguage, DebugInfoBuilder, debug_metadata_version,
};
use inkwell::llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd;
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::{AsValueRef, FunctionValue, GlobalValue};

use super::values::Value;
use super::{Emitted, Emitter};
use crate::Settings;

const DW_ATE_BOOLEAN: u32 = 0x02;
const DW_ATE_FLOAT: u32 = 0x04;
const DW_ATE_SIGNED: u32 = 0x05;
const DW_ATE_SIGNED_CHAR: u32 = 0x06;
const DW_TAG_REFERENCE_TYPE: u32 = 0x10;

pub struct DebugInfo<'ctx> {
    builder: DebugInfoBuilder<'ctx>,
    unit: DICompileUnit<'ctx>,
    /// `None` outside the program's own functions.
    scope: Option<DIScope<'ctx>>,
}

impl<'ctx> DebugInfo<'ctx> {
    pub fn new(context: &'ctx Context, module: &Module<'ctx>, source: &SourceFile, settings: &Settings) -> Self {
        for (flag, version) in [("Debug Info Version", debug_metadata_version()), ("Dwarf Version", 4)] {
            module.add_basic_value_flag(
                flag,
                FlagBehavior::Warning,
                context.i32_type().const_int(version.into(), false),
            );
        }
        let folder = std::env::current_dir().unwrap_or_default();
        // Debuggers then accept C's expressions, which are close enough to Firefly3D's.
        let (language, kind) = (DWARFSourceLanguage::C, DWARFEmissionKind::Full);
        #[rustfmt::skip]
        let (builder, unit) = module.create_debug_info_builder(
            true, language, source.name(), &folder.to_string_lossy(), "ff3dc", settings.level > 0, "", 0, "", kind, 0,
            false, false, "", "",
        );
        DebugInfo { builder, unit, scope: None }
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }

    fn describe_type(&self, ty: Type) -> DIType<'ctx> {
        let name = ty.to_string();
        let length = || ("length", 64, self.describe_type(Type::INT));
        if let Some(item) = ty.element() {
            let items = self.builder.create_pointer_type("", self.describe_type(item), 64, 64, AddressSpace::default());
            return self.reference(self.structure(&name, 320, &[length(), ("items", 192, items.as_type())]));
        }
        if let Some(component) = ty.component().map(|component| self.describe_type(component)) {
            return self.structure(&name, 192, &[("x", 0, component), ("y", 64, component), ("z", 128, component)]);
        }
        match ty {
            Type::STRING => {
                let unbounded = std::slice::from_ref(&(0..0));
                let text = self.builder.create_array_type(self.basic("char", 8, DW_ATE_SIGNED_CHAR), 0, 8, unbounded);
                self.reference(self.structure(&name, 256, &[length(), ("text", 256, text.as_type())]))
            }
            Type::BOOL => self.basic(&name, 8, DW_ATE_BOOLEAN),
            Type::FLOAT => self.basic(&name, 64, DW_ATE_FLOAT),
            _ => self.basic(&name, 64, DW_ATE_SIGNED),
        }
    }

    fn basic(&self, name: &str, bits: u64, encoding: u32) -> DIType<'ctx> {
        self.builder.create_basic_type(name, bits, encoding, DIFlags::ZERO).expect("the type has a name").as_type()
    }

    /// Unlike a pointer, it prints as what it refers to.
    fn reference(&self, target: DIType<'ctx>) -> DIType<'ctx> {
        self.builder.create_reference_type(target, DW_TAG_REFERENCE_TYPE).as_type()
    }

    /// Each member comes with its offset in bits.
    fn structure(&self, name: &str, bits: u64, members: &[(&str, u64, DIType<'ctx>)]) -> DIType<'ctx> {
        let (scope, file, flags) = (self.unit.as_debug_info_scope(), self.unit.get_file(), DIFlags::ZERO);
        let member = |&(name, offset, ty): &(&str, u64, DIType<'ctx>)| {
            self.builder.create_member_type(scope, name, file, 0, ty.get_size_in_bits(), 0, offset, flags, ty).as_type()
        };
        let members: Vec<_> = members.iter().map(member).collect();
        self.builder.create_struct_type(scope, name, file, 0, bits, 64, flags, None, &members, 0, None, "").as_type()
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn describe_global(&self, defined: GlobalValue<'ctx>, global: &Global) {
        let Some(debug) = &self.debug else { return };
        let (scope, file, ty) =
            (debug.unit.as_debug_info_scope(), debug.unit.get_file(), debug.describe_type(global.ty));
        let (name, line) = (&global.name, self.source.position(global.span.start).line);
        let described =
            debug.builder.create_global_variable_expression(scope, name, "", file, line, ty, true, None, None, 0);
        defined.set_metadata(described.as_metadata_value(self.context), self.context.get_kind_id("dbg"));
    }

    pub(super) fn describe_function(&mut self, declared: FunctionValue<'ctx>, function: &Function) {
        let Some(debug) = &mut self.debug else { return };
        let (scope, file, flags) = (debug.unit.as_debug_info_scope(), debug.unit.get_file(), DIFlags::PROTOTYPED);
        let result = (function.result != Type::VOID).then(|| debug.describe_type(function.result));
        let arguments = function.locals[..function.argument_count].iter().map(|local| debug.describe_type(local.ty));
        let ty = debug.builder.create_subroutine_type(file, result, &arguments.collect::<Vec<_>>(), flags);
        let (name, line, optimised) =
            (&function.name, self.source.position(function.span.start).line, self.settings.level > 0);
        let described =
            debug.builder.create_function(scope, name, Some(""), file, line, ty, true, true, line, flags, optimised);
        declared.set_subprogram(described);
        debug.scope = Some(described.as_debug_info_scope());
    }

    /// `argument` counts from 1.
    #[allow(unsafe_code)]
    pub(super) fn describe_local(&self, local: LocalId, argument: Option<u32>) {
        let (local, slot) = &self.frame.locals[local.0];
        let (Some(debug), Some(location)) = (&self.debug, self.location(local.span.start)) else { return };
        let (scope, file, ty) = (location.get_scope(), debug.unit.get_file(), debug.describe_type(local.ty));
        let (name, line, flags) = (&local.name, location.get_line(), DIFlags::ZERO);
        let variable = match argument {
            Some(number) => debug.builder.create_parameter_variable(scope, name, number, file, line, ty, true, flags),
            None => debug.builder.create_auto_variable(scope, name, file, line, ty, true, flags, 0),
        };
        // SAFETY: every handle is live and of this module. inkwell's wrapper mistakes LLVM 19's record for an
        // instruction, so it cannot be used.
        unsafe {
            LLVMDIBuilderInsertDeclareRecordAtEnd(
                debug.builder.as_mut_ptr(),
                slot.address.as_value_ref(),
                variable.as_mut_ptr(),
                debug.builder.create_expression(Vec::new()).as_mut_ptr(),
                location.as_mut_ptr(),
                self.current_block().as_mut_ptr(),
            );
        }
    }

    /// Returns the scope to go back to.
    pub(super) fn enter_debug_scope(&mut self, statements: &[Statement]) -> Option<DIScope<'ctx>> {
        let debug = self.debug.as_mut()?;
        let start = self.source.position(statements.first()?.span.start);
        let inner = debug.builder.create_lexical_block(debug.scope?, debug.unit.get_file(), start.line, start.column);
        debug.scope.replace(inner.as_debug_info_scope())
    }

    pub(super) fn leave_debug_scope(&mut self, outer: Option<DIScope<'ctx>>) {
        if let (Some(debug), Some(_)) = (&mut self.debug, outer) {
            debug.scope = outer;
        }
    }

    pub(super) fn leave_debug_function(&mut self) {
        self.builder.unset_current_debug_location();
        if let Some(debug) = &mut self.debug {
            debug.scope = None;
        }
    }

    /// Attributes the instructions that follow to this place in the source.
    pub(super) fn set_location(&self, offset: u32) {
        if let Some(location) = self.location(offset) {
            self.builder.set_current_debug_location(location);
        }
    }

    /// Gives each of a run of fused turns an instruction, so that stepping still visits its line.
    pub(super) fn keep_lines(&mut self, statements: &[Statement]) -> Emitted {
        for statement in statements.iter().filter(|_| self.settings.debug_info) {
            self.set_location(statement.span.start);
            let slot = self.scratch("line", Type::INT)?;
            self.store(slot, &Value::scalar(Type::INT, self.int(0)))?;
        }
        Ok(())
    }

    fn location(&self, offset: u32) -> Option<DILocation<'ctx>> {
        let debug = self.debug.as_ref()?;
        let position = self.source.position(offset);
        Some(debug.builder.create_debug_location(self.context, position.line, position.column, debug.scope?, None))
    }
}
