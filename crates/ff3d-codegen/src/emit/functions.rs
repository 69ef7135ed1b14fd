//! A function's declaration, prologue, stack slots and blocks.

use std::collections::{HashMap, HashSet};

use ff3d_hir::{Function, FunctionId, Inlining, Local, LocalId, Node, Type, Variable};
use ff3d_lower::Effort;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::basic_block::BasicBlock;
use inkwell::module::Linkage;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{FunctionValue, GlobalValue, PointerValue};
use inkwell::{GlobalVisibility, IntPredicate};

use super::exits::Exits;
use super::poses::Fields;
use super::slots::{Region, Slot};
use super::values::{Ownership, Value};
use super::{Emitted, Emitter};

/// What the emitter knows about the function that it is in.
#[derive(Default)]
pub struct Body<'ctx> {
    /// Holds only allocas, so that LLVM can turn them into registers.
    entry: Option<BasicBlock<'ctx>>,
    scratch: HashMap<(&'static str, Type), Slot<'ctx>>,
    pub effort: Effort,
    pub inlines_functions: bool,
    pub locals: Vec<Slot<'ctx>>,
    pub exits: Exits<'ctx>,
    pub calls: usize,
    pub carried_pose: Option<PointerValue<'ctx>>,
    /// What it returns of that.
    pub given_fields: Fields,
}

/// Lets the program's other modules, and only those, use a symbol.
pub fn share(symbol: GlobalValue) {
    symbol.set_linkage(Linkage::External);
    symbol.set_visibility(GlobalVisibility::Hidden);
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn declare_function(&self, id: FunctionId) -> FunctionValue<'ctx> {
        let (function, division) = (&self.program.functions[id.0], &self.job.division);
        let passed = |argument: &Local| match argument.is_lent {
            true => vec![self.pointer_type().into()],
            false => self.part_types(argument.ty),
        };
        let (taken, given) = self.carried_fields(id);
        let parameters: Vec<_> = function.arguments().iter().flat_map(passed).chain(self.field_types(&taken)).collect();
        let results = [self.part_types(function.result), self.field_types(&given)].concat();
        let ty = self.function_type(self.returned_type(&results), &parameters);
        let symbol = division.function_symbol(id, self.unit.edition);
        let declared = self.module.add_function(&symbol, ty, Some(Linkage::Internal));
        if division.shares_function(id) || !self.unit.defines(&self.job.lowered.plans[id.0]) {
            share(declared.as_global_value());
        }
        self.add_attributes(declared, &["nounwind"]);
        declared
    }

    pub(super) fn define_function(&mut self, id: FunctionId) -> Emitted {
        let (declared, function, plan) =
            (self.functions[id.0], &self.program.functions[id.0], self.job.lowered.plans[id.0]);
        self.begin_function(declared, plan.effort);
        self.body.inlines_functions = plan.inlines_functions;
        self.body.exits = Exits::new(function.span.closer());
        if plan.inlining == Inlining::Always {
            self.add_attributes(declared, &["alwaysinline"]);
        }
        self.describe_function(declared, id);
        for local in &function.locals {
            let slot = self.stack_slot(&local.name, local.ty)?;
            self.body.locals.push(slot);
        }
        self.receive_arguments(declared, function)?;
        if plan.carries_pose {
            let ((taken, given), parameters) = (self.carried_fields(id), declared.get_params());
            self.start_carrying(&parameters[parameters.len() - taken.count()..])?;
            self.body.given_fields = given;
        }
        if plan.checks_stack {
            self.check_stack(declared, function)?;
        }
        self.statements(&function.body)?;
        if self.is_reachable() {
            self.set_location(function.span.closer());
            match function.result {
                Type::VOID => self.leave_function(&Value::void())?,
                _ => self.builder.build_unreachable().map(drop)?,
            }
        }
        self.end_function()
    }

    pub(super) fn begin_function(&mut self, function: FunctionValue<'ctx>, effort: Effort) {
        if self.is_optimised() && effort == Effort::Unoptimised {
            self.add_attributes(function, &["noinline", "optnone"]);
        }
        if !self.job.calls.is_empty() {
            let at_calls = self.context.create_enum_attribute(Attribute::get_named_enum_kind_id("uwtable"), 1);
            function.add_attribute(AttributeLoc::Function, at_calls);
        }
        let entry = self.context.append_basic_block(function, "entry");
        self.body = Body { entry: Some(entry), effort, ..Body::default() };
        self.builder.position_at_end(self.context.append_basic_block(function, "start"));
    }

    pub(super) fn end_function(&mut self) -> Emitted {
        let entry = self.body.entry.expect("a function has begun");
        self.leave_debug_function();
        self.builder.position_at_end(entry);
        self.builder.build_unconditional_branch(entry.get_next_basic_block().expect("`start` follows")).map(drop)
    }

    /// Arguments are borrowed from the caller, except those that the function assigns to.
    fn receive_arguments(&mut self, declared: FunctionValue<'ctx>, function: &Function) -> Emitted {
        let mut assigned = HashSet::new();
        Node::walk_all(&function.body, &mut |node| assigned.extend(node.assigned()));
        let mut incoming = declared.get_param_iter();
        for (index, local) in function.arguments().iter().enumerate() {
            let (id, slot) = (LocalId(index), self.body.locals[index]);
            let parts: Vec<_> = incoming.by_ref().take(if local.is_lent { 1 } else { local.ty.part_count() }).collect();
            parts.iter().for_each(|part| part.set_name(&format!("{}.in", local.name)));
            let value = Value { ty: local.ty, parts, ownership: Ownership::LASTING };
            if local.is_lent {
                // A copy can stay in registers.
                let original = Slot::new(value.parts[0].into_pointer_value(), local.ty, Region::Stack);
                self.store(slot, &self.load(original)?)?;
                self.body.exits.hand_back(slot, original);
            } else if assigned.contains(&Variable::Local(id)) {
                self.initialise_local(id, value)?;
            } else {
                self.store(slot, &value)?;
            }
            self.describe_local(id);
        }
        Ok(())
    }

    pub(super) fn initialise_local(&mut self, local: LocalId, value: Value<'ctx>) -> Emitted {
        let (slot, value) = (self.body.locals[local.0], self.own(value)?);
        self.body.exits.release_later(slot);
        self.store(slot, &value)
    }

    fn check_stack(&mut self, declared: FunctionValue<'ctx>, function: &Function) -> Emitted {
        // Turned into a loop, endless recursion would hang at -O2 and fail at -O0.
        declared
            .add_attribute(AttributeLoc::Function, self.context.create_string_attribute("disable-tail-calls", "true"));
        let pointer = self.pointer_type();
        let limit = self.module.get_global("ff3d_stack_limit").unwrap_or_else(|| {
            let limit = self.module.add_global(pointer, None, "ff3d_stack_limit");
            share(limit);
            limit
        });
        let limit = self.builder.build_load(pointer, limit.as_pointer_value(), "limit")?.into_pointer_value();
        let top =
            self.call_external("llvm.stacksave.p0", Some(pointer.into()), &[])?.try_as_basic_value().unwrap_basic();
        let is_full = self.builder.build_int_compare(IntPredicate::ULT, top.into_pointer_value(), limit, "")?;
        let name = self.c_string(function.source_name());
        self.fail_if(is_full, "ff3d_fail_recursion", &[name], function.span)
    }

    pub(super) fn stack_slot(&self, name: &str, ty: Type) -> Emitted<Slot<'ctx>> {
        Ok(Slot::new(self.allocate(name, self.stored_type(ty))?, ty, Region::Stack))
    }

    pub(super) fn allocate(&self, name: &str, ty: BasicTypeEnum<'ctx>) -> Emitted<PointerValue<'ctx>> {
        let builder = self.context.create_builder();
        builder.position_at_end(self.body.entry.expect("a function has begun"));
        builder.build_alloca(ty, name)
    }

    /// Memory for passing a value to or from one runtime function. Sharing it keeps long functions' frames small.
    pub(super) fn scratch(&mut self, purpose: &'static str, ty: Type) -> Emitted<Slot<'ctx>> {
        if let Some(&slot) = self.body.scratch.get(&(purpose, ty)) {
            return Ok(slot);
        }
        let slot = self.stack_slot("scratch", ty)?;
        Ok(*self.body.scratch.entry((purpose, ty)).or_insert(slot))
    }

    pub(super) fn current_block(&self) -> BasicBlock<'ctx> {
        self.builder.get_insert_block().expect("a function has begun")
    }

    pub(super) fn new_block(&self, name: &str) -> BasicBlock<'ctx> {
        self.context.insert_basic_block_after(self.current_block(), name)
    }

    /// Goes on in a block, placing it next so that the IR reads in source order.
    pub(super) fn enter(&self, block: BasicBlock<'ctx>) {
        block.move_after(self.current_block()).expect("both blocks are in the function");
        self.builder.position_at_end(block);
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.current_block().get_terminator().is_none()
    }

    pub(super) fn jump(&self, target: BasicBlock<'ctx>) -> Emitted {
        if self.is_reachable() { self.builder.build_unconditional_branch(target).map(drop) } else { Ok(()) }
    }
}
