use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::Type;
use inkwell::values::{BasicValueEnum, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::values::Value;
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    /// Two records are equal if all their parts are.
    pub(super) fn compare(
        &mut self,
        operator: BinaryOperator,
        left: &Value<'ctx>,
        right: &Value<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        if operator == NotEqual {
            let equal = self.compare(Equal, left, right)?;
            return self.builder.build_not(equal, "");
        }
        let mut all = None;
        for ((ty, left), &right) in left.typed_parts().zip(&right.parts) {
            let answer = match ty {
                Type::STRING => self.compare_strings(operator, [left, right])?,
                _ => self.compare_scalars(operator, left, right)?,
            };
            all = Some(all.map_or(Ok(answer), |all| self.builder.build_and(all, answer, ""))?);
        }
        Ok(all.unwrap_or(self.truth(true)))
    }

    fn compare_strings(
        &mut self,
        operator: BinaryOperator,
        pair: [BasicValueEnum<'ctx>; 2],
    ) -> Emitted<IntValue<'ctx>> {
        if operator == Equal {
            return Ok(self.call_runtime("ff3d_string_equal", Type::BOOL, &pair)?.int());
        }
        let order = self.call_runtime("ff3d_string_compare", Type::INT, &pair)?;
        self.compare_scalars(operator, order.parts[0], self.int(0).into())
    }

    fn compare_scalars(
        &self,
        operator: BinaryOperator,
        left: BasicValueEnum<'ctx>,
        right: BasicValueEnum<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        let (for_ints, for_floats) = match operator {
            Less => (IntPredicate::SLT, FloatPredicate::OLT),
            LessOrEqual => (IntPredicate::SLE, FloatPredicate::OLE),
            Greater => (IntPredicate::SGT, FloatPredicate::OGT),
            GreaterOrEqual => (IntPredicate::SGE, FloatPredicate::OGE),
            _ => (IntPredicate::EQ, FloatPredicate::OEQ),
        };
        match left {
            BasicValueEnum::FloatValue(left) => {
                self.builder.build_float_compare(for_floats, left, right.into_float_value(), "")
            }
            _ => self.builder.build_int_compare(for_ints, left.into_int_value(), right.into_int_value(), ""),
        }
    }
}
