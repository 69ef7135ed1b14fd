//! DWARF for `-g`. Every method here does nothing without it.

use ff3d_hir::{Function, Global, LocalId, Statement, Type};
use ff3d_source::{Position, SourceFile};
use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIExpression, DIFlags, DIFlagsConstants, DILocation, DIScope, DWARFEmissionKind,
    DWARFSourceLanguage, DebugInfoBuilder, debug_metadata_version,
};
use inkwell::llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd;
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::{AsValueRef, FunctionValue, GlobalValue};

use super::debug_types::DebugTypes;
use super::values::Value;
use super::{Emitted, Emitter};
use crate::Settings;

const DW_OP_DEREF: i64 = 0x06;

pub struct DebugInfo<'ctx> {
    builder: DebugInfoBuilder<'ctx>,
    unit: DICompileUnit<'ctx>,
    types: DebugTypes<'ctx>,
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
        DebugInfo { builder, unit, types: DebugTypes::new(context), scope: None }
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }

    /// The way from a variable's memory to its content.
    fn path_to(&self, ty: Type) -> DIExpression<'ctx> {
        self.builder.create_expression(if ty.is_counted() { vec![DW_OP_DEREF] } else { Vec::new() })
    }

    fn open_scope(&mut self, start: Position) -> Option<DIScope<'ctx>> {
        let inner = self.builder.create_lexical_block(self.scope?, self.unit.get_file(), start.line, start.column);
        self.scope.replace(inner.as_debug_info_scope())
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn describe_global(&self, defined: GlobalValue<'ctx>, global: &Global) {
        let Some(debug) = &self.debug else { return };
        let (scope, file, ty) =
            (debug.unit.as_debug_info_scope(), debug.unit.get_file(), debug.types.content(global.ty));
        let (name, line) = (&global.name, self.source.position(global.span.start).line);
        let path = Some(debug.path_to(global.ty));
        let described =
            debug.builder.create_global_variable_expression(scope, name, "", file, line, ty, true, path, None, 0);
        defined.set_metadata(described.as_metadata_value(self.context), self.context.get_kind_id("dbg"));
    }

    pub(super) fn describe_function(&mut self, declared: FunctionValue<'ctx>, function: &Function) {
        let Some(debug) = &mut self.debug else { return };
        let (scope, file, flags) = (debug.unit.as_debug_info_scope(), debug.unit.get_file(), DIFlags::PROTOTYPED);
        // A vector is not returned as C would return it, so a debugger would show a wrong one.
        let is_shown = function.result != Type::VOID && function.result.component().is_none();
        let result = is_shown.then(|| debug.types.stored(function.result));
        let arguments = function.locals[..function.argument_count].iter().map(|local| debug.types.stored(local.ty));
        let ty = debug.builder.create_subroutine_type(file, result, &arguments.collect::<Vec<_>>(), flags);
        let (name, line, optimised) =
            (&function.name, self.source.position(function.span.start).line, self.settings.level > 0);
        let described =
            debug.builder.create_function(scope, name, Some(""), file, line, ty, true, true, line, flags, optimised);
        declared.set_subprogram(described);
        // Without a frame pointer, gdb stops in a function before its arguments are in place.
        declared.add_attribute(AttributeLoc::Function, self.context.create_string_attribute("frame-pointer", "all"));
        debug.scope = Some(described.as_debug_info_scope());
    }

    /// `argument` counts from 1. Any other local starts a scope, so that it is not shown before it has a value.
    #[allow(unsafe_code)]
    pub(super) fn describe_local(&mut self, local: LocalId, argument: Option<u32>) {
        let (local, slot) = &self.frame.locals[local.0];
        if let (Some(debug), None) = (&mut self.debug, argument) {
            debug.open_scope(self.source.position(local.span.start));
        }
        let (Some(debug), Some(location)) = (&self.debug, self.location(local.span.start)) else { return };
        let (scope, file, ty) = (location.get_scope(), debug.unit.get_file(), debug.types.content(local.ty));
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
                debug.path_to(local.ty).as_mut_ptr(),
                location.as_mut_ptr(),
                self.current_block().as_mut_ptr(),
            );
        }
    }

    /// Returns the scope to go back to.
    pub(super) fn enter_debug_scope(&mut self, statements: &[Statement]) -> Option<DIScope<'ctx>> {
        self.debug.as_mut()?.open_scope(self.source.position(statements.first()?.span.start))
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
