//! A function's declaration, prologue and stack frame.

use std::collections::{HashMap, HashSet};

use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Local, LocalId, Node, Place, StatementKind, Type, Variable,
};
use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::module::Linkage;
use inkwell::values::FunctionValue;
use inkwell::{GlobalVisibility, IntPredicate};

use super::checks::OnFailure;
use super::statements::Loop;
use super::values::{Ownership, Slot, SlotKind, Value};
use super::{Emitted, Emitter};
use crate::effort::{self, Callee, Effort};
use crate::recursion::Role;

/// What the emitter knows about the function it is in.
#[derive(Default)]
pub struct Frame<'ctx> {
    /// Holds only allocas, so that LLVM can turn them into registers.
    entry: Option<BasicBlock<'ctx>>,
    effort: Option<Effort>,
    scratch: HashMap<(&'static str, Type), Slot<'ctx>>,
    pub locals: Vec<(Local, Slot<'ctx>)>,
    /// The locals in scope that hold a reference, innermost last.
    pub owners: Vec<Slot<'ctx>>,
    pub loops: Vec<Loop<'ctx>>,
    pub assigns_inside_expressions: bool,
    pub calls: usize,
    pub on_failure: OnFailure<'ctx>,
    /// The expressions of the current loop whose checks were made before it.
    pub checked_early: HashSet<*const Expression>,
    /// Calls to the first function go to the second.
    pub redirect: Option<(FunctionId, FunctionId)>,
}

impl Frame<'_> {
    pub fn may_inline(&mut self, callee: Callee) -> bool {
        self.effort.as_mut().is_some_and(|effort| effort.may_inline(callee, !self.loops.is_empty()))
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    /// The prefix keeps the program's names apart from the C library's.
    pub(super) fn declare_function(&self, function: &Function) -> FunctionValue<'ctx> {
        let arguments = function.locals[..function.argument_count].iter();
        let parameters: Vec<_> = arguments.flat_map(|argument| self.part_types(argument.ty)).collect();
        let result = (function.result != Type::VOID).then(|| self.stored_type(function.result));
        let name = format!("ff.{}", function.name);
        self.module.add_function(&name, self.function_type(result, &parameters), Some(self.linkage()))
    }

    /// Of the program's functions and globals.
    pub(super) fn linkage(&self) -> Linkage {
        if self.unit.shares_symbols() { Linkage::External } else { Linkage::Internal }
    }

    pub(super) fn define_function(
        &mut self,
        declared: FunctionValue<'ctx>,
        function: &Function,
        role: Role,
    ) -> Emitted {
        self.begin_function(declared, Effort::new(effort::body(&function.body)));
        self.describe_function(declared, function);
        for local in &function.locals {
            let slot = self.stack_slot(&local.name, local.ty)?;
            self.frame.locals.push((local.clone(), slot));
        }
        self.receive_arguments(declared, function)?;
        match role {
            Role::Plain => {}
            Role::Inlined if self.may_rearrange() => self.add_attributes(declared, &["alwaysinline"]),
            Role::Inlined => {}
            Role::Recursive { redirect } => {
                self.frame.redirect = redirect;
                self.check_stack(declared, function)?
            }
        }
        self.statements(&function.body)?;
        if self.is_reachable() {
            self.set_location(function.span.end.saturating_sub(1));
            if function.result == Type::VOID {
                self.leave_function(&Value::void())?
            } else {
                self.builder.build_unreachable().map(drop)?
            }
        }
        self.end_function()
    }

    pub(super) fn begin_function(&mut self, function: FunctionValue<'ctx>, effort: Effort) {
        self.add_attributes(
            function,
            if effort.is_optimised { &["nounwind"] } else { &["nounwind", "noinline", "optnone"] },
        );
        let entry = self.context.append_basic_block(function, "entry");
        self.frame = Frame { entry: Some(entry), effort: Some(effort), ..Frame::default() };
        self.builder.position_at_end(self.context.append_basic_block(function, "start"));
    }

    pub(super) fn end_function(&mut self) -> Emitted {
        let entry = self.frame.entry.expect("a function has begun");
        self.leave_debug_function();
        self.builder.position_at_end(entry);
        self.builder.build_unconditional_branch(entry.get_next_basic_block().expect("`start` follows")).map(drop)
    }

    /// Whether this function's code may depart from the shape of its source, to be quicker.
    pub(super) fn may_rearrange(&self) -> bool {
        self.settings.level > 0
            && self.debug.is_none()
            && self.frame.effort.as_ref().is_some_and(|effort| effort.is_optimised)
    }

    /// Arguments are borrowed from the caller, except those that the function assigns to.
    fn receive_arguments(&mut self, declared: FunctionValue<'ctx>, function: &Function) -> Emitted {
        let mut assigned = HashSet::new();
        Node::walk_all(&function.body, &mut |node| match node {
            Node::Statement(statement) => {
                if let StatementKind::Assign(assignment) = &statement.kind
                    && let Place::Variable(variable) = assignment.place
                {
                    assigned.insert(variable);
                }
            }
            Node::Expression(expression) => {
                self.frame.assigns_inside_expressions |= matches!(expression.kind, ExpressionKind::Sequence(..));
            }
        });
        let mut incoming = declared.get_param_iter();
        for (index, local) in function.locals[..function.argument_count].iter().enumerate() {
            let parts: Vec<_> = incoming.by_ref().take(self.part_types(local.ty).len()).collect();
            parts.iter().for_each(|part| part.set_name(&format!("{}.in", local.name)));
            let value = Value { ty: local.ty, parts, ownership: Ownership::Borrowed };
            if assigned.contains(&Variable::Local(LocalId(index))) {
                self.initialise_local(LocalId(index), value)?;
            } else {
                self.store(self.frame.locals[index].1, &value)?;
            }
            self.describe_local(LocalId(index), Some(index as u32 + 1));
        }
        Ok(())
    }

    pub(super) fn initialise_local(&mut self, local: LocalId, value: Value<'ctx>) -> Emitted {
        let (slot, value) = (self.frame.locals[local.0].1, self.own(value)?);
        self.frame.owners.extend(slot.ty.is_counted().then_some(slot));
        self.store(slot, &value)
    }

    fn check_stack(&mut self, declared: FunctionValue<'ctx>, function: &Function) -> Emitted {
        // Turned into a loop, endless recursion would hang at -O2 and fail at -O0.
        declared
            .add_attribute(AttributeLoc::Function, self.context.create_string_attribute("disable-tail-calls", "true"));
        let pointer = self.pointer_type();
        let limit = self.module.get_global("ff3d_stack_limit").unwrap_or_else(|| {
            let limit = self.module.add_global(pointer, None, "ff3d_stack_limit");
            limit.set_visibility(GlobalVisibility::Hidden);
            limit
        });
        let limit = self.builder.build_load(pointer, limit.as_pointer_value(), "limit")?.into_pointer_value();
        let top =
            self.call_external("llvm.stacksave.p0", Some(pointer.into()), &[])?.try_as_basic_value().unwrap_basic();
        let is_full = self.builder.build_int_compare(IntPredicate::ULT, top.into_pointer_value(), limit, "")?;
        let name = function.name.split('.').next().unwrap_or_default();
        let message = format!("too much recursion: `{name}` keeps being called without returning; does it ever stop?");
        self.fail_if(is_full, &message, function.span)
    }

    /// Releases every local and returns an owned value.
    pub(super) fn leave_function(&mut self, result: &Value<'ctx>) -> Emitted {
        self.release_owners_from(0)?;
        match &result.parts[..] {
            [] => self.builder.build_return(None),
            [scalar] => self.builder.build_return(Some(scalar)),
            parts => self.builder.build_aggregate_return(parts),
        }
        .map(drop)
    }

    pub(super) fn release_owners_from(&mut self, first: usize) -> Emitted {
        (first..self.frame.owners.len()).rev().try_for_each(|index| self.release_slot(self.frame.owners[index]))
    }

    pub(super) fn stack_slot(&self, name: &str, ty: Type) -> Emitted<Slot<'ctx>> {
        let builder = self.context.create_builder();
        builder.position_at_end(self.frame.entry.expect("a function has begun"));
        Ok(Slot { address: builder.build_alloca(self.stored_type(ty), name)?, ty, kind: SlotKind::Stack })
    }

    /// Memory for passing a value to or from one runtime function. Sharing it keeps long functions' frames small.
    pub(super) fn scratch(&mut self, purpose: &'static str, ty: Type) -> Emitted<Slot<'ctx>> {
        if let Some(&slot) = self.frame.scratch.get(&(purpose, ty)) {
            return Ok(slot);
        }
        let slot = self.stack_slot("scratch", ty)?;
        Ok(*self.frame.scratch.entry((purpose, ty)).or_insert(slot))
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
