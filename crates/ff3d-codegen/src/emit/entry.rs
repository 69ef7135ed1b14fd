//! Globals, and the way from C's `main` to the program's.

use ff3d_hir::{Function, Global, Literal, Parameter, Program, Type};
use inkwell::module::Linkage;
use inkwell::values::{BasicValueEnum, FunctionValue, StructValue};

use super::values::{Slot, SlotKind, Value};
use super::{Emitted, Emitter};
use crate::effort::{self, Effort};
use crate::recursion::Role;
use crate::units::{AVX2_ENTRY, Unit};

const PROMISED_DEPTH: usize = 100_000;

/// Enough for the promised depth of the largest recursive function, even unoptimised.
pub fn stack_bytes(functions: &[Function], roles: &[Role]) -> usize {
    let recursive = functions.iter().zip(roles).filter(|(_, role)| matches!(role, Role::Recursive { .. }));
    let frame_bytes =
        recursive.map(|(function, _)| 256 + 8 * effort::size(&function.body) + 24 * function.locals.len());
    frame_bytes.max().map_or(8 << 20, |bytes| (bytes * PROMISED_DEPTH).clamp(128 << 20, 2 << 30))
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn define_global(&self, global: &Global) -> Slot<'ctx> {
        let ty = self.stored_type(global.ty);
        let defined = self.module.add_global(ty, None, &format!("ff.{}", global.name));
        defined.set_linkage(self.linkage());
        if self.unit != Unit::Rest {
            defined.set_initializer(&ty.const_zero());
        }
        self.describe_global(defined, global);
        Slot { address: defined.as_pointer_value(), ty: global.ty, kind: SlotKind::Global }
    }

    /// Defines C's `main`, which hands an `Ff3dProgram` to the runtime.
    pub(super) fn define_entry(&mut self, program: &Program, stack_bytes: usize) -> Emitted {
        let run = self.define_run(program)?;
        let run_with_avx2 = match self.unit {
            Unit::Whole | Unit::Oversized | Unit::Rest => self.pointer_type().const_null(),
            Unit::Portable => {
                self.module.add_function(AVX2_ENTRY, run.get_type(), None).as_global_value().as_pointer_value()
            }
            Unit::Avx2 => {
                run.as_global_value().set_name(AVX2_ENTRY);
                run.set_linkage(Linkage::External);
                return Ok(());
            }
        };
        let parameters: Vec<_> = program.parameters.iter().map(|each| self.describe_parameter(program, each)).collect();
        let (pointer, int) = (self.pointer_type().into(), self.context.i64_type().into());
        let table =
            self.context.struct_type(&[pointer, int, pointer, pointer, pointer], false).const_array(&parameters);
        let fields = [
            self.c_string(self.source.name()),
            self.c_string(&crate::stem(self.source.name())),
            run.as_global_value().as_pointer_value().into(),
            run_with_avx2.into(),
            self.private_global("parameters", table).as_pointer_value().into(),
            self.int(parameters.len() as i64).into(),
            self.int(stack_bytes as i64).into(),
        ];
        let description = self.private_global("program", self.context.const_struct(&fields, false));

        let status = self.context.i32_type().into();
        let name = if self.settings.debug_info { "__wrap_main" } else { "main" };
        let main = self.module.add_function(name, self.function_type(Some(status), &[status, pointer]), None);
        self.builder.position_at_end(self.context.append_basic_block(main, "entry"));
        let arguments: Vec<_> = main.get_param_iter().chain([description.as_pointer_value().into()]).collect();
        let result = self.call_external("ff3d_start", Some(status), &arguments)?.try_as_basic_value().unwrap_basic();
        self.builder.build_return(Some(&result)).map(drop)
    }

    /// An `Ff3dParameter`.
    fn describe_parameter(&mut self, program: &Program, parameter: &Parameter) -> StructValue<'ctx> {
        let global = &program.globals[parameter.global.0];
        let (name, ty, null) =
            (self.c_string(&global.name), self.type_code(global.ty), self.pointer_type().const_null());
        let (low, high) = parameter.range.as_ref().map(|(low, high)| (low, high)).unzip();
        let [usual, low, high] =
            [Some(&parameter.default), low, high].map(|value: Option<&Literal>| -> BasicValueEnum {
                value.map_or(null.into(), |value| self.c_string(&value.to_string()))
            });
        self.context.const_struct(&[name, ty, usual, low, high], false)
    }

    /// The function that sets up the globals, calls the program's `main` and frees them again.
    fn define_run(&mut self, program: &Program) -> Emitted<FunctionValue<'ctx>> {
        let run = self.module.add_function("run", self.context.i64_type().fn_type(&[], false), Some(Linkage::Internal));
        self.begin_function(run, Effort::new(effort::start_up(program)));
        self.initialise_globals(program)?;

        let main = self.call(self.functions[program.main.0], &[])?;
        // As a function of its own, `main` keeps its debug information.
        if self.debug.is_some() {
            self.add_attributes(self.functions[program.main.0], &["noinline"]);
        }
        let status = main.try_as_basic_value().basic().unwrap_or(self.int(0).into());
        for slot in self.globals.clone().into_iter().filter(|slot| slot.ty.is_counted()) {
            // With no pointer left behind, a leak checker sees any reference that was miscounted.
            self.replace(slot, &Value::scalar(slot.ty, self.pointer_type().const_null()))?;
        }
        self.leave_function(&Value::scalar(Type::INT, status))?;
        self.end_function()?;
        Ok(run)
    }

    fn initialise_globals(&mut self, program: &Program) -> Emitted {
        // An initialiser may call a function that reads a later global.
        for slot in self.globals.clone().into_iter().filter(|slot| slot.ty.is_counted()) {
            let zero = self.zero(slot.ty)?;
            let zero = self.own(zero)?;
            self.store(slot, &zero)?;
        }
        for (index, parameter) in program.parameters.iter().enumerate() {
            let slot = self.globals[parameter.global.0];
            let received = self.scratch("ff3d_read_parameter", slot.ty)?;
            self.call_runtime(
                "ff3d_read_parameter",
                Type::VOID,
                &[self.int(index as i64).into(), received.address.into()],
            )?;
            self.replace(slot, &self.load(received)?)?;
        }
        for (index, global) in program.globals.iter().enumerate() {
            if let Some(value) = &global.value {
                let value = self.owned_expression(value)?;
                self.replace(self.globals[index], &value)?;
            }
        }
        Ok(())
    }
}
