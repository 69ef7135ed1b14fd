//! Leaving scopes, and releasing the locals in them.
//!
//! All the jumps of one kind share the code that releases a local. So it grows with the number of locals plus the
//! number of jumps, and not with their product.

use ff3d_source::Span;
use inkwell::basic_block::BasicBlock;

use super::slots::Slot;
use super::values::Value;
use super::{Emitted, Emitter};

#[derive(Default)]
pub struct Exits<'ctx> {
    /// The locals in scope that hold references, innermost last.
    owners: Vec<Owner<'ctx>>,
    loops: Vec<Loop<'ctx>>,
    /// Each lent argument's copy, and the caller's variable.
    lent: Vec<(Slot<'ctx>, Slot<'ctx>)>,
    /// The block that returns once the owners are released, and where it finds the result.
    last: Option<(BasicBlock<'ctx>, Option<Slot<'ctx>>)>,
    closer: Option<Span>,
}

struct Owner<'ctx> {
    slot: Slot<'ctx>,
    /// For each [`Jump`], the block that releases it and goes on outward.
    releases: [Option<BasicBlock<'ctx>>; 3],
}

#[derive(Clone, Copy)]
struct Loop<'ctx> {
    next: BasicBlock<'ctx>,
    done: BasicBlock<'ctx>,
    owners_outside: usize,
    closer: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Return,
    Break,
    Continue,
}

impl<'ctx> Exits<'ctx> {
    /// For a function that ends with this `}`.
    pub fn new(closer: Span) -> Self {
        Exits { closer: Some(closer), ..Exits::default() }
    }

    pub fn release_later(&mut self, slot: Slot<'ctx>) {
        self.owners.extend(slot.ty.is_counted().then_some(Owner { slot, releases: [None; 3] }));
    }

    pub fn hand_back(&mut self, copy: Slot<'ctx>, original: Slot<'ctx>) {
        self.lent.push((copy, original));
    }

    pub fn enter_loop(&mut self, next: BasicBlock<'ctx>, done: BasicBlock<'ctx>, closer: Span) {
        self.loops.push(Loop { next, done, owners_outside: self.owners.len(), closer });
    }

    pub fn leave_loop(&mut self) {
        self.loops.pop();
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    /// The locals that `emit` declares end with it.
    pub(super) fn in_scope(&mut self, emit: impl FnOnce(&mut Self) -> Emitted) -> Emitted {
        let outside = self.body.exits.owners.len();
        emit(self)?;
        for owner in self.body.exits.owners.split_off(outside).iter().rev() {
            if self.is_reachable() {
                self.release_slot(owner.slot)?;
            }
        }
        Ok(())
    }

    pub(super) fn leave_round(&mut self, jump: Jump) -> Emitted {
        let looped = *self.body.exits.loops.last().expect("the checker keeps `break` and `continue` inside loops");
        let target = if jump == Jump::Break { looped.done } else { looped.next };
        self.release_on_the_way(jump, looped.owners_outside, target, Some(looped.closer))
    }

    /// The result is owned.
    pub(super) fn leave_function(&mut self, result: &Value<'ctx>) -> Emitted {
        if self.body.exits.owners.is_empty() && self.body.exits.lent.is_empty() {
            return self.build_return(result);
        }
        let (last, kept) = match self.body.exits.last {
            Some(last) => last,
            None => self.write_last_block(result)?,
        };
        kept.map_or(Ok(()), |kept| self.store(kept, result))?;
        self.release_on_the_way(Jump::Return, 0, last, self.body.exits.closer)
    }

    fn write_last_block(&mut self, result: &Value<'ctx>) -> Emitted<(BasicBlock<'ctx>, Option<Slot<'ctx>>)> {
        let (here, location, last) =
            (self.current_block(), self.builder.get_current_debug_location(), self.new_block("return"));
        let kept = (!result.parts.is_empty()).then(|| self.stack_slot("result", result.ty)).transpose()?;
        self.builder.position_at_end(last);
        if let Some(closer) = self.body.exits.closer {
            self.set_location(closer);
        }
        for &(copy, original) in &self.body.exits.lent {
            self.store(original, &self.load(copy)?)?;
        }
        self.build_return(&kept.map_or(Ok(Value::void()), |kept| self.load(kept))?)?;
        self.builder.position_at_end(here);
        if let Some(location) = location.filter(|_| self.debug.is_some()) {
            self.builder.set_current_debug_location(location);
        }
        Ok(*self.body.exits.last.insert((last, kept)))
    }

    fn release_on_the_way(
        &mut self,
        jump: Jump,
        kept: usize,
        target: BasicBlock<'ctx>,
        closer: Option<Span>,
    ) -> Emitted {
        for index in (kept..self.body.exits.owners.len()).rev() {
            let Owner { slot, releases } = self.body.exits.owners[index];
            if let Some(written) = releases[jump as usize] {
                return self.jump(written);
            }
            let release = self.new_block("release");
            self.body.exits.owners[index].releases[jump as usize] = Some(release);
            self.jump(release)?;
            self.enter(release);
            if let Some(closer) = closer {
                self.set_location(closer);
            }
            self.release_slot(slot)?;
        }
        self.jump(target)
    }

    pub(super) fn build_return(&self, result: &Value<'ctx>) -> Emitted {
        let given = self.body.carried_pose.map(|pose| self.load_fields(pose, &self.body.given_fields)).transpose()?;
        match &[result.parts.clone(), given.unwrap_or_default()].concat()[..] {
            [] => self.builder.build_return(None),
            [scalar] => self.builder.build_return(Some(scalar)),
            parts => self.builder.build_aggregate_return(parts),
        }
        .map(drop)
    }
}
