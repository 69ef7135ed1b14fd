//! Types as the runtime sees them, for printing, copying and freeing values.

use ff3d_hir::Type;
use inkwell::values::BasicValueEnum;

use super::Emitter;

impl<'ctx> Emitter<'_, 'ctx> {
    /// The address of an `Ff3dType`.
    pub(super) fn descriptor(&mut self, ty: Type) -> BasicValueEnum<'ctx> {
        if let Some(&known) = self.descriptors.get(&ty) {
            return known.into();
        }
        let fields = ty.fields();
        let mut described = Vec::new();
        for field in fields.iter() {
            described.extend([
                self.c_string(&field.name),
                self.descriptor(field.ty),
                self.int(field.offset as i64).into(),
            ]);
        }
        let entries = [
            self.int(ty.kind().1).into(),
            self.int(ty.size() as i64).into(),
            self.int(i64::from(ty.is_counted())).into(),
            ty.as_struct().map_or(self.null(), |declared| self.c_string(&declared.name)),
            if fields.is_empty() { self.null() } else { self.table("fields", &described) },
            self.int(fields.len() as i64).into(),
        ];
        let descriptor = self.table("type", &entries);
        self.descriptors.insert(ty, descriptor.into_pointer_value());
        descriptor
    }
}
