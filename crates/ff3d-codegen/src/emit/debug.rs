//! DWARF for `-g`. Without that, only calls have a place, for [`crate::call_labels`], and no DWARF is written.

use ff3d_hir::{FunctionId, Global, LocalId, Statement, Type};
use ff3d_source::Span;
use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIExpression, DIFile, DIFlags, DIFlagsConstants, DILocation, DIScope, DWARFEmissionKind,
    DWARFSourceLanguage, DebugInfoBuilder, debug_metadata_version,
};
use inkwell::llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd;
use inkwell::module::{FlagBehavior, Module};
use inkwell::values::{AsValueRef, FunctionValue, GlobalValue};

use super::Emitter;
use super::debug_types::{DebugTypes, is_reference};
use crate::Job;

const DW_OP_DEREF: i64 = 0x06;

pub struct DebugInfo<'ctx> {
    builder: DebugInfoBuilder<'ctx>,
    unit: DICompileUnit<'ctx>,
    types: DebugTypes<'ctx>,
    /// One for each source file.
    files: Vec<DIFile<'ctx>>,
    function: FunctionId,
    /// `None` outside the program's own functions.
    scope: Option<DIScope<'ctx>>,
}

impl<'ctx> DebugInfo<'ctx> {
    pub fn new(context: &'ctx Context, module: &Module<'ctx>, Job { sources, settings, .. }: &Job) -> Self {
        for (flag, version) in [("Debug Info Version", debug_metadata_version()), ("Dwarf Version", 4)] {
            module.add_basic_value_flag(
                flag,
                FlagBehavior::Warning,
                context.i32_type().const_int(version.into(), false),
            );
        }
        let folder = std::env::current_dir().unwrap_or_default().to_string_lossy().into_owned();
        // Debuggers then accept C's expressions, which are close enough to Firefly3D's.
        let language = DWARFSourceLanguage::C;
        let kind = if settings.debug_info { DWARFEmissionKind::Full } else { DWARFEmissionKind::None };
        #[rustfmt::skip]
        let (builder, unit) = module.create_debug_info_builder(
            true, language, sources.main().name(), &folder, "ff3dc", settings.level > 0, "", 0, "", kind, 0,
            false, false, "", "",
        );
        let files = sources.files().iter().map(|file| builder.create_file(file.name(), &folder)).collect();
        DebugInfo { builder, unit, types: DebugTypes::new(context), files, function: FunctionId(0), scope: None }
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }

    /// The way from a variable's memory to its content.
    fn path_to(&self, ty: Type) -> DIExpression<'ctx> {
        self.builder.create_expression(if is_reference(ty) { vec![DW_OP_DEREF] } else { Vec::new() })
    }

    fn file(&self, span: Span) -> DIFile<'ctx> {
        self.files[usize::from(span.file.0)]
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn describe_global(&self, defined: GlobalValue<'ctx>, global: &Global) {
        let Some(debug) = self.for_debugger() else { return };
        let (scope, file, ty) =
            (debug.unit.as_debug_info_scope(), debug.file(global.span), debug.types.content(global.ty));
        let (name, line) = (&global.name, self.job.sources.position(global.span).line);
        let path = Some(debug.path_to(global.ty));
        let described =
            debug.builder.create_global_variable_expression(scope, name, "", file, line, ty, true, path, None, 0);
        defined.set_metadata(described.as_metadata_value(self.context), self.context.get_kind_id("dbg"));
    }

    pub(super) fn describe_function(&mut self, declared: FunctionValue<'ctx>, id: FunctionId) {
        let (Some(debug), function) = (&mut self.debug, &self.program.functions[id.0]) else { return };
        let (scope, file, flags) = (debug.unit.as_debug_info_scope(), debug.file(function.span), DIFlags::PROTOTYPED);
        // A record is not returned as C would return it, so a debugger would show a wrong one.
        let is_debugged = self.job.settings.debug_info;
        let is_shown = is_debugged && function.result != Type::VOID && !function.result.is_record();
        let result = is_shown.then(|| debug.types.stored(function.result));
        let arguments = function.arguments().iter().filter(|_| is_debugged).map(|local| debug.types.stored(local.ty));
        let ty = debug.builder.create_subroutine_type(file, result, &arguments.collect::<Vec<_>>(), flags);
        let (name, line, optimised) =
            (&function.name, self.job.sources.position(function.span).line, self.job.settings.level > 0);
        let described =
            debug.builder.create_function(scope, name, Some(""), file, line, ty, true, true, line, flags, optimised);
        declared.set_subprogram(described);
        (debug.function, debug.scope) = (id, Some(described.as_debug_info_scope()));
        if is_debugged {
            // Without a frame pointer, gdb stops in a function before its arguments are in place.
            declared
                .add_attribute(AttributeLoc::Function, self.context.create_string_attribute("frame-pointer", "all"));
        } else {
            self.place_call(None);
        }
    }

    /// A local that is no argument starts a scope, so that it is not shown before it has a value.
    #[allow(unsafe_code)]
    pub(super) fn describe_local(&mut self, id: LocalId) {
        let Some(function) = self.for_debugger().map(|debug| &self.program.functions[debug.function.0]) else { return };
        let (local, slot) = (&function.locals[id.0], self.body.locals[id.0]);
        let argument = (id.0 < function.argument_count).then_some(id.0 as u32 + 1);
        if !local.is_named() {
            return;
        } else if argument.is_none() {
            self.open_debug_scope(local.span);
        }
        let (Some(debug), Some(location)) = (&self.debug, self.location(local.span)) else { return };
        let (scope, file, ty) = (location.get_scope(), debug.file(local.span), debug.types.content(local.ty));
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
        self.open_debug_scope(statements.first()?.span)
    }

    fn open_debug_scope(&mut self, span: Span) -> Option<DIScope<'ctx>> {
        let debug = self.debug.as_mut().filter(|_| self.job.settings.debug_info)?;
        let start = self.job.sources.position(span);
        let inner = debug.builder.create_lexical_block(debug.scope?, debug.file(span), start.line, start.column);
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
    pub(super) fn set_location(&self, span: Span) {
        if let Some(location) = self.for_debugger().and_then(|_| self.location(span)) {
            self.builder.set_current_debug_location(location);
        }
    }

    /// Takes the span of the call that comes next, and `None` after it.
    pub(super) fn place_call(&self, span: Option<Span>) {
        let Some((debug, scope)) = self.debug.as_ref().and_then(|debug| Some((debug, debug.scope?))) else { return };
        let written = span.filter(|span| self.job.calls.spans.contains(span)).and_then(|span| self.location(span));
        let nowhere = || {
            (!self.job.settings.debug_info)
                .then(|| debug.builder.create_debug_location(self.context, 0, 0, scope, None))
        };
        if let Some(location) = written.or_else(nowhere) {
            self.builder.set_current_debug_location(location);
        }
    }

    fn for_debugger(&self) -> Option<&DebugInfo<'ctx>> {
        self.debug.as_ref().filter(|_| self.job.settings.debug_info)
    }

    fn location(&self, span: Span) -> Option<DILocation<'ctx>> {
        let debug = self.debug.as_ref()?;
        let position = self.job.sources.position(span);
        Some(debug.builder.create_debug_location(self.context, position.line, position.column, debug.scope?, None))
    }
}
