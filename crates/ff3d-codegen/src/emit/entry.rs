//! The globals, and the function that sets them up and runs the program.

use ff3d_hir::{GlobalId, Type};
use ff3d_lower::Effort;
use inkwell::module::Linkage;

use super::functions::share;
use super::slots::{Region, Slot};
use super::values::Value;
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn declare_global(&self, id: GlobalId) -> Slot<'ctx> {
        let (global, division) = (&self.program.globals[id.0], &self.job.division);
        let ty = self.stored_type(global.ty);
        let declared = self.module.add_global(ty, None, &division.global_symbol(id, self.unit.edition));
        if division.shares_globals() {
            share(declared)
        } else {
            declared.set_linkage(Linkage::Internal)
        }
        if self.unit.has_globals() {
            declared.set_initializer(&ty.const_zero());
        }
        self.describe_global(declared, global);
        Slot::new(declared.as_pointer_value(), global.ty, Region::Global)
    }

    /// It gives the exit status.
    pub(super) fn define_entry(&mut self) -> Emitted {
        let entry = self.entry_function(self.unit.edition);
        self.begin_function(entry, Effort::Optimised);
        let counted: Vec<_> = self.globals.iter().copied().filter(|slot| slot.ty.is_counted()).collect();
        // An initialiser may call a function that reads a later global.
        for &slot in &counted {
            let zero = self.zero(slot.ty).and_then(|zero| self.own(zero))?;
            self.store(slot, &zero)?;
        }
        self.read_parameters()?;
        for &initialiser in &self.program.initialisers {
            self.call_function(initialiser, &[], Type::VOID, None)?;
        }
        let result =
            self.call_function(self.program.main, &[], self.program.functions[self.program.main.0].result, None)?;
        for slot in counted {
            // With no pointer left behind, a leak checker sees any reference that was miscounted.
            self.replace(slot, &self.zero_bits(slot.ty))?;
        }
        self.build_return(&Value::scalar(Type::INT, result.parts.first().copied().unwrap_or(self.int(0).into())))?;
        self.end_function()
    }

    fn read_parameters(&mut self) -> Emitted {
        for (index, parameter) in self.program.parameters.iter().enumerate() {
            let slot = self.globals[parameter.global.0];
            let received = self.scratch("ff3d_read_parameter", slot.ty)?;
            let arguments = [self.int(index as i64).into(), received.address.into()];
            self.call_runtime("ff3d_read_parameter", Type::VOID, &arguments)?;
            self.replace(slot, &self.load(received)?)?;
        }
        Ok(())
    }
}
