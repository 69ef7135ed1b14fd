use ff3d_hir::BinaryOperator::{And, Or};
use ff3d_hir::{Effects, Expression, ExpressionKind, Link, Type};
use ff3d_source::Span;

use super::arithmetic::Operation;
use super::values::{Value, flatten};
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Emitted<Value<'ctx>> {
        let (ty, span) = (expression.ty, expression.span);
        match &expression.kind {
            ExpressionKind::Literal(literal) => Ok(self.literal(literal)),
            ExpressionKind::Zero => self.zero(ty),
            ExpressionKind::Variable(variable) => self.load(self.variable_slot(*variable)),
            ExpressionKind::Record(fields) => {
                let fields: Emitted<Vec<_>> = fields.iter().map(|field| self.owned_expression(field)).collect();
                Ok(Value::new(ty, flatten(&fields?)))
            }
            ExpressionKind::Array(items) => self.array(ty, items, span),
            ExpressionKind::Index(text, index, _) if text.ty == Type::STRING => self.character(text, index),
            ExpressionKind::Field(..) | ExpressionKind::Index(..) => self.read_part(expression),
            ExpressionKind::Unary(operator, operand) => {
                let operand = self.expression(operand)?;
                self.unary(*operator, &operand, span)
            }
            ExpressionKind::Chain(first, links) => self.chain(first, links),
            ExpressionKind::Choice { arms, otherwise } => self.choice(arms, otherwise),
            ExpressionKind::Call(function, arguments) => self.call_function(*function, arguments, ty, Some(span)),
            ExpressionKind::CallParameter(local, arguments) => self.call_parameter(*local, arguments, ty, Some(span)),
            ExpressionKind::Function(function) => {
                Ok(Value::scalar(ty, self.functions[function.0].as_global_value().as_pointer_value()))
            }
            // It is an address, of which nothing is to be counted.
            ExpressionKind::Lend(local) => Ok(Value::scalar(Type::INT, self.body.locals[local.0].address)),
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

    /// Evaluates from left to right. Each value stays alive through the later ones, and through their user, which
    /// has `effects` and may call any function among them.
    pub(super) fn operands(&mut self, expressions: &[Expression], effects: Effects) -> Emitted<Vec<Value<'ctx>>> {
        let (summary, mut values) = (self.summary, Vec::new());
        for (index, expression) in expressions.iter().enumerate() {
            let may_run_later = |&(at, other): &(usize, &Expression)| at > index || other.ty.signature().is_some();
            let others = expressions.iter().enumerate().filter(may_run_later).map(|(_, other)| summary.of(other));
            let value = self.expression(expression)?;
            values.push(self.hold(value, || effects | others.collect())?);
        }
        Ok(values)
    }

    pub(super) fn chain(&mut self, first: &Expression, links: &[Link]) -> Emitted<Value<'ctx>> {
        let (first, summary) = (self.expression(first)?, self.summary);
        links.iter().try_fold(first, |left, link| {
            if matches!(link.operator, And | Or) {
                return self.short_circuit(left.int(), link);
            }
            let left = self.hold(left, || summary.of(&link.operand))?;
            let right = self.expression(&link.operand)?;
            self.binary(Operation { operator: link.operator, check: link.check, span: link.operator_span }, left, right)
        })
    }

    fn array(&mut self, ty: Type, items: &[Expression], span: Span) -> Emitted<Value<'ctx>> {
        let array = self.zero(ty)?;
        for item in items {
            let item = self.owned_expression(item)?;
            self.append(&array, &item, span)?;
        }
        Ok(array)
    }

    /// The array takes over the item, which is owned.
    pub(super) fn append(&mut self, array: &Value<'ctx>, item: &Value<'ctx>, span: Span) -> Emitted {
        let slot = self.ask_for_item("ff3d_array_add_last", array, &[self.site(span)])?;
        self.store(slot, item)
    }

    fn character(&mut self, text: &Expression, index: &Expression) -> Emitted<Value<'ctx>> {
        let (text, position) = self.sequence_and_index(text, index)?;
        let arguments = [text.parts[0], position.parts[0], self.site(index.span)];
        let character = self.call_runtime("ff3d_string_at", Type::STRING, &arguments)?;
        self.discard(&text).map(|()| character)
    }

    fn sequence_and_index(&mut self, sequence: &Expression, index: &Expression) -> Emitted<(Value<'ctx>, Value<'ctx>)> {
        let (sequence, summary) = (self.expression(sequence)?, self.summary);
        Ok((self.hold(sequence, || summary.of(index))?, self.expression(index)?))
    }

    /// An item, or a field at any depth. Of a record in memory, only that field is read.
    fn read_part(&mut self, mut expression: &Expression) -> Emitted<Value<'ctx>> {
        let mut fields = Vec::new();
        while let ExpressionKind::Field(record, field) = &expression.kind {
            fields.insert(0, *field);
            expression = record;
        }
        match &expression.kind {
            ExpressionKind::Variable(variable) => self.load(self.variable_slot(*variable).inner(&fields)),
            ExpressionKind::Index(array, index, check) => {
                let (array, position) = self.sequence_and_index(array, index)?;
                let slot = self.item_slot(&array, position.int(), *check, index.span)?;
                self.take_out(self.load(slot.inner(&fields))?, &array)
            }
            _ => {
                let record = self.expression(expression)?;
                self.take_out(fields.iter().fold(record.clone(), |outer, &field| outer.field(field)), &record)
            }
        }
    }
}
