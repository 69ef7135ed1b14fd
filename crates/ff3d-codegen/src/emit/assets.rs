//! The files that a program loads. The module with C's `main` has the one copy of each, and the others name it.

use ff3d_hir::{AssetKind, Expression, Literal, Type};
use ff3d_source::Span;
use inkwell::values::GlobalValue;

use super::functions::share;
use super::values::Value;
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn load_asset(
        &mut self,
        kind: AssetKind,
        name: &Expression,
        ty: Type,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
        let Some(Literal::String(name)) = name.literal() else { unreachable!("the checker demands a literal") };
        let index = self.program.assets.iter().position(|asset| asset.kind == kind && asset.name == *name);
        let asset = self.declare_asset(index.expect("the checker has read the file"));
        self.call_runtime(kind.symbol(), ty, &[asset.as_pointer_value().into(), self.site(span)])
    }

    pub(super) fn define_assets(&self) {
        for (index, asset) in self.program.assets.iter().enumerate() {
            self.declare_asset(index).set_initializer(&self.context.const_string(&asset.bytes, false));
        }
    }

    fn declare_asset(&self, index: usize) -> GlobalValue<'ctx> {
        let symbol = format!("ff3d.asset.{index}");
        self.module.get_global(&symbol).unwrap_or_else(|| {
            let length = self.program.assets[index].bytes.len() as u32;
            let global = self.module.add_global(self.context.i8_type().array_type(length), None, &symbol);
            global.set_constant(true);
            global.set_alignment(8);
            share(global);
            global
        })
    }
}
