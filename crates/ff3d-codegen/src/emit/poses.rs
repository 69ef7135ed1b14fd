//! The position and the axes, which a function finds in the firefly or carries itself. The offsets are `Ff3dPose`'s.

use ff3d_hir::FunctionId;
use ff3d_lower::PoseUse;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicValue, BasicValueEnum, PointerValue};

use super::functions::share;
use super::{Emitted, Emitter};

const POSE_BYTES: u32 = 160;
const POSE_ALIGNMENT: u32 = 32;
const POSITION: u64 = 0;
const AXES: [u64; 3] = [32, 64, 96];
const TURN_COUNT: u64 = 152;

/// Some fields of a pose, by their offsets.
#[derive(Clone, Default)]
pub struct Fields(Vec<u64>);

impl Fields {
    fn changed_by(usage: PoseUse) -> Fields {
        let turned = AXES.into_iter().chain([TURN_COUNT]).filter(|_| usage.turns);
        Fields(usage.moves.then_some(POSITION).into_iter().chain(turned).collect())
    }

    fn all() -> Fields {
        Fields::changed_by(PoseUse { is_used: true, moves: true, turns: true })
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl<'ctx> Emitter<'_, 'ctx> {
    /// What a function takes after its arguments, and what it gives after its result.
    pub(super) fn carried_fields(&self, function: FunctionId) -> (Fields, Fields) {
        match self.job.lowered.plans[function.0].carries_pose {
            true => (Fields::all(), Fields::changed_by(PoseUse::of_call(function, self.program, self.summary))),
            false => Default::default(),
        }
    }

    pub(super) fn field_types(&self, fields: &Fields) -> Vec<BasicTypeEnum<'ctx>> {
        let lanes = self.context.f64_type().vec_type(4).into();
        fields
            .0
            .iter()
            .map(|&offset| if offset == TURN_COUNT { self.context.i32_type().into() } else { lanes })
            .collect()
    }

    /// Where the current function has the pose.
    pub(super) fn pose(&self) -> PointerValue<'ctx> {
        self.body.carried_pose.unwrap_or_else(|| self.firefly())
    }

    pub(super) fn start_carrying(&mut self, received: &[BasicValueEnum<'ctx>]) -> Emitted {
        let pose = self.allocate("pose", self.context.i8_type().array_type(POSE_BYTES).into())?;
        pose.as_instruction_value().map(|alloca| alloca.set_alignment(POSE_ALIGNMENT));
        self.body.carried_pose = Some(pose);
        self.store_fields(pose, &Fields::all(), received)
    }

    /// For code that looks for the pose in the firefly.
    pub(super) fn with_pose_put_down<T>(
        &mut self,
        usage: PoseUse,
        emit: impl FnOnce(&mut Self) -> Emitted<T>,
    ) -> Emitted<T> {
        let Some(carried) = self.body.carried_pose.filter(|_| usage.is_used) else { return emit(self) };
        let (all, firefly) = (Fields::all(), self.firefly());
        self.store_fields(firefly, &all, &self.load_fields(carried, &all)?)?;
        let result = emit(self)?;
        // Even what is unchanged, which LLVM would otherwise store a second time to keep it across the call.
        self.store_fields(carried, &all, &self.load_fields(firefly, &all)?).map(|()| result)
    }

    pub(super) fn load_fields(&self, pose: PointerValue<'ctx>, fields: &Fields) -> Emitted<Vec<BasicValueEnum<'ctx>>> {
        let load = |(&offset, ty)| self.builder.build_load(ty, self.byte_at(pose, offset)?, "");
        fields.0.iter().zip(self.field_types(fields)).map(load).collect()
    }

    pub(super) fn store_fields(
        &self,
        pose: PointerValue<'ctx>,
        fields: &Fields,
        values: &[BasicValueEnum<'ctx>],
    ) -> Emitted {
        let store = |(&offset, &value)| self.builder.build_store::<BasicValueEnum>(self.byte_at(pose, offset)?, value);
        fields.0.iter().zip(values).map(store).try_for_each(|stored| stored.map(drop))
    }

    /// It starts with its pose.
    fn firefly(&self) -> PointerValue<'ctx> {
        let firefly = self.module.get_global("ff3d_firefly").unwrap_or_else(|| {
            let firefly = self.module.add_global(self.context.i8_type().array_type(0), None, "ff3d_firefly");
            firefly.set_alignment(POSE_ALIGNMENT);
            share(firefly);
            firefly
        });
        firefly.as_pointer_value()
    }
}
