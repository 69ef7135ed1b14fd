use ff3d_hir::builtins::{Implementation, Special};
use ff3d_hir::{BinaryOperator, Expression, ExpressionKind, FunctionId, Link, Node, Type};

use inkwell::values::BasicValueEnum;

use super::values::{Ownership, Value};
use super::{Emitted, Emitter};
use crate::effort::Callee;

/// Whether evaluating an expression could free or move a string or array that something else refers to.
pub fn may_free(expression: &Expression) -> bool {
    Node::Expression(expression).any(|node| match node {
        Node::Statement(_) => true,
        Node::Expression(expression) => match &expression.kind {
            ExpressionKind::Builtin(builtin, _) => {
                builtin.implementation == Implementation::Special(Special::RemoveLast)
            }
            kind => matches!(kind, ExpressionKind::Call(..)),
        },
    })
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Emitted<Value<'ctx>> {
        let (ty, span) = (expression.ty, expression.span);
        match &expression.kind {
            ExpressionKind::Literal(literal) => Ok(self.literal(literal)),
            ExpressionKind::Zero => self.zero(ty),
            ExpressionKind::Variable(variable) => self.load(self.variable_slot(*variable)),
            ExpressionKind::Vector(components) => {
                Ok(Value::new(ty, flatten(&self.operands(components.iter(), false)?)))
            }
            ExpressionKind::Array(items) => self.array(ty, items),
            ExpressionKind::Component(vector, axis) => Ok(self.expression(vector)?.component(*axis)),
            ExpressionKind::Index(sequence, index) => self.checking(index, |emitter| emitter.index(sequence, index)),
            ExpressionKind::Unary(operator, operand) => {
                let operand = self.expression(operand)?;
                self.unary(*operator, &operand, span)
            }
            ExpressionKind::Chain(first, links) => self.checking(expression, |emitter| {
                let first = emitter.expression(first)?;
                emitter.links(first, links)
            }),
            ExpressionKind::Call(function, arguments) => self.call_function(*function, arguments, ty),
            ExpressionKind::Builtin(builtin, arguments) => self.builtin(builtin, arguments, ty, span),
            ExpressionKind::Sequence(statements, value) => {
                self.statements(statements)?;
                self.expression(value)
            }
        }
    }

    pub(super) fn owned_expression(&mut self, expression: &Expression) -> Emitted<Value<'ctx>> {
        let value = self.expression(expression)?;
        self.own(value)
    }

    /// Evaluates from left to right, keeping each value alive while later code, or their user, might free it.
    pub(super) fn operands<'e>(
        &mut self,
        mut expressions: impl Iterator<Item = &'e Expression> + Clone,
        user_may_free: bool,
    ) -> Emitted<Vec<Value<'ctx>>> {
        let mut values = Vec::new();
        while let Some(expression) = expressions.next() {
            let value = self.expression(expression)?;
            values.push(self.hold(value, || user_may_free || expressions.clone().any(may_free))?);
        }
        Ok(values)
    }

    pub(super) fn discard_all(&mut self, values: &[Value<'ctx>]) -> Emitted {
        values.iter().try_for_each(|value| self.discard(value))
    }

    fn array(&mut self, ty: Type, items: &[Expression]) -> Emitted<Value<'ctx>> {
        let array = self.zero(ty)?;
        for item in items {
            let value = self.owned_expression(item)?;
            let slot = self.item_slot("ff3d_array_add_last", &array, None, Some(item.span))?;
            self.store(slot, &value)?;
        }
        Ok(array)
    }

    fn index(&mut self, sequence: &Expression, index: &Expression) -> Emitted<Value<'ctx>> {
        let operands = self.operands([sequence, index].into_iter(), false)?;
        let item = if sequence.ty.is_array() {
            let slot = self.element(&operands[0], &operands[1], index.span)?;
            self.hold(self.load(slot)?, || operands[0].ownership == Ownership::Owned)?
        } else {
            self.call_runtime(
                "ff3d_string_at",
                Type::STRING,
                &[flatten(&operands), vec![self.site(index.span)]].concat(),
            )?
        };
        self.discard_all(&operands)?;
        Ok(item)
    }

    pub(super) fn links(&mut self, first: Value<'ctx>, links: &[Link]) -> Emitted<Value<'ctx>> {
        links.iter().try_fold(first, |left, link| {
            if matches!(link.operator, BinaryOperator::And | BinaryOperator::Or) {
                return self.short_circuit(&left, link);
            }
            let left = self.hold(left, || may_free(&link.operand))?;
            let right = self.expression(&link.operand)?;
            self.binary(link.operator, left, right, link.operator_span)
        })
    }

    fn short_circuit(&mut self, left: &Value<'ctx>, link: &Link) -> Emitted<Value<'ctx>> {
        let (decided_early, undecided, done) =
            (self.current_block(), self.new_block("right"), self.new_block("decided"));
        let (if_true, if_false) =
            if link.operator == BinaryOperator::And { (undecided, done) } else { (done, undecided) };
        self.builder.build_conditional_branch(left.int(), if_true, if_false)?;
        self.enter(undecided);
        let right = self.expression(&link.operand)?.int();
        let decided_late = self.current_block();
        self.jump(done)?;
        self.enter(done);
        let early = self.context.bool_type().const_int(u64::from(link.operator == BinaryOperator::Or), false);
        let result = self.builder.build_phi(self.context.bool_type(), "")?;
        result.add_incoming(&[(&early, decided_early), (&right, decided_late)]);
        Ok(Value::scalar(Type::BOOL, result.as_basic_value()))
    }

    fn call_function(&mut self, function: FunctionId, arguments: &[Expression], ty: Type) -> Emitted<Value<'ctx>> {
        let arguments = self.operands(arguments.iter(), true)?;
        let function = self.frame.redirect.filter(|(from, _)| *from == function).map_or(function, |(_, to)| to);
        let call = self.call(self.functions[function.0], &flatten(&arguments))?;
        self.after_call(call, Callee::Function)?;
        let parts = match call.try_as_basic_value().basic() {
            Some(vector) if ty.component().is_some() => {
                let part = |axis| self.builder.build_extract_value(vector.into_struct_value(), axis, "");
                (0..3).map(part).collect::<Emitted<_>>()?
            }
            scalar => scalar.into_iter().collect(),
        };
        self.discard_all(&arguments)?;
        Ok(Value::new(ty, parts))
    }
}

pub fn flatten<'ctx>(values: &[Value<'ctx>]) -> Vec<BasicValueEnum<'ctx>> {
    values.iter().flat_map(|value| value.parts.iter().copied()).collect()
}
