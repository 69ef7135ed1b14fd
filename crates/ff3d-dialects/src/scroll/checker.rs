//! Checks a scroll's names and types, and works out what it prints.

use std::collections::HashMap;

use ff3d_hir::builtins::dialects::FAIL;
use ff3d_hir::{Expression, Literal, Program, Statement, Type};
use ff3d_source::{Code, Diagnostic, Span, abbreviate};
use ff3d_syntax::Spanned;
use ff3d_syntax::machinery::own_tokens;
use rowan::{SyntaxNode, SyntaxToken};

use super::numbers::{self, Calculator, Number, Refusal};
use super::tokens::Kind;
use crate::shared::Findings;
use crate::shared::lowering::{binary_operator, call_library, script};

const MOST_OUTPUT_BYTES: usize = 32 << 20;
const MOST_STORED_WORDS: u64 = 32 << 20;

type Node = SyntaxNode<Kind>;

struct Value {
    ty: Type,
    /// `None` once the calculation has stopped. Types are checked all the same.
    number: Option<Number>,
    span: Span,
}

struct Checker<'f, 'a> {
    findings: &'f mut Findings<'a, Kind>,
    /// A name whose expression was wrong has no value.
    names: HashMap<&'a str, Option<Value>>,
    first_bindings: HashMap<&'a str, Span>,
    stored_words: u64,
    /// `None` once the calculation has stopped.
    calculator: Option<Calculator>,
    output: String,
    division_by_zero: Option<Span>,
}

pub fn lower(root: &Node, findings: &mut Findings<Kind>) -> Program {
    let mut first_bindings = HashMap::new();
    for name in root.children().filter_map(|line| bound_name(&line.first_child()?)) {
        first_bindings.entry(findings.source(name)).or_insert(name);
    }
    let (names, calculator, output) = (HashMap::new(), Some(Calculator::default()), String::new());
    let mut checker =
        Checker { findings, names, first_bindings, stored_words: 0, calculator, output, division_by_zero: None };
    root.children().for_each(|line| checker.line(&line));
    // Spaces after the last line end are one more empty statement.
    if root.last_child_or_token().is_some_and(|last| last.kind() == Kind::Whitespace) && ends_its_line(root) {
        checker.print("");
    }

    let text = |text: &str, span| vec![Expression::from_literal(Literal::String(text.to_owned()), span)];
    let span = root.span();
    let printing = checker.output.strip_suffix('\n').map(|lines| call_library("print", text(lines, span), span));
    let failing = checker.division_by_zero.map(|sign| Expression::builtin(&FAIL, text("division by zero", sign), sign));
    script(Vec::new(), printing.into_iter().chain(failing).map(Statement::evaluate).collect(), span)
}

fn ends_its_line(root: &Node) -> bool {
    root.last_child().is_none_or(|line| own_tokens(&line).any(|token| token.kind() == Kind::LineEnd))
}

fn bound_name(statement: &Node) -> Option<Span> {
    own_tokens(statement).next().filter(|_| statement.kind() == Kind::Binding).map(|name| name.span())
}

impl Checker<'_, '_> {
    fn line(&mut self, line: &Node) {
        self.findings.focus(line.span());
        let Some(statement) = line.first_child() else { return self.print("") };
        if let Some(name) = bound_name(&statement) {
            // A line that was cut short has an unknown type, like one that is wrong.
            let value = statement.first_child().and_then(|value| self.value(&value));
            self.bind(name, value.filter(|_| !self.findings.is_damaged(line.span())));
            return self.print("");
        }
        let Some(Value { ty, number: Some(number), span }) = self.value(&statement) else { return };
        if let Some(text) = self.calculate(span, |calculator| calculator.show(&number, ty == Type::INT)) {
            self.print(&text);
        }
        if self.output.len() > MOST_OUTPUT_BYTES && self.calculator.take().is_some() {
            self.too_large(span, "by here the scroll has printed more than 32 MiB");
        }
    }

    fn print(&mut self, text: &str) {
        if self.calculator.is_some() {
            self.output.extend([text, "\n"]);
        }
    }

    fn bind(&mut self, name: Span, value: Option<Value>) {
        let size =
            |value: &Option<Value>| value.as_ref().and_then(|value| value.number.as_ref()).map_or(0, numbers::size);
        self.stored_words += size(&value);
        self.stored_words -= size(&self.names.insert(self.findings.source(name), value).flatten());
        if self.stored_words > MOST_STORED_WORDS && self.calculator.take().is_some() {
            self.too_large(name, "by here the scroll's named values take more than 256 MiB");
        }
    }

    fn value(&mut self, node: &Node) -> Option<Value> {
        let span = node.span();
        match node.kind() {
            Kind::Literal if !self.findings.is_damaged(span) => {
                let text = self.findings.source(span);
                let ty = if text.contains('.') { Type::FLOAT } else { Type::INT };
                Some(Value { ty, number: self.calculate(span, |calculator| calculator.read(text)), span })
            }
            Kind::NameReference => self.named(span),
            Kind::Parenthesised => Some(Value { span, ..self.value(&node.first_child()?)? }),
            Kind::Conversion => {
                let number = self.value(&node.first_child()?)?.number;
                if own_tokens(node).next()?.kind() == Kind::FloatKeyword {
                    return Some(Value { ty: Type::FLOAT, number, span });
                }
                let number = number.and_then(|number| self.calculate(span, |calculator| calculator.truncate(&number)));
                Some(Value { ty: Type::INT, number, span })
            }
            Kind::Chain => {
                let mut operands = node.children();
                let first = self.value(&operands.next()?);
                own_tokens(node).zip(operands).fold(first, |left, (sign, operand)| {
                    let right = self.value(&operand);
                    self.binary(left?, &sign, right?)
                })
            }
            _ => None,
        }
    }

    fn named(&mut self, span: Span) -> Option<Value> {
        let name = self.findings.source(span);
        if let Some(value) = self.names.get(name) {
            let Value { ty, number, .. } = value.as_ref()?;
            let copy =
                number.as_ref().zip(self.calculator.as_mut()).map(|(number, calculator)| calculator.copy(number));
            return Some(Value { ty: *ty, number: copy.and_then(|copy| self.calculate(span, |_| copy)), span });
        }
        let help = format!("give it a value on an earlier line, as in `{} := 1`", abbreviate(name));
        let later = self.first_bindings.get(name).copied();
        let diagnostic = self.findings.unknown_variable(span, self.names.keys().copied(), later, &help)?;
        self.findings.fail(diagnostic)
    }

    fn binary(&mut self, left: Value, sign: &SyntaxToken<Kind>, right: Value) -> Option<Value> {
        let operator = binary_operator(sign.text())?;
        if left.ty != right.ty {
            return self.findings.fail(self.mixed_types(&left, sign.text(), &right));
        }
        let (ty, span) = (left.ty, left.span.to(right.span));
        let number = left.number.zip(right.number).and_then(|(left, right)| {
            self.calculate(sign.span(), |calculator| calculator.apply(left, operator, right, ty == Type::INT))
        });
        Some(Value { ty, number, span })
    }

    fn mixed_types(&self, left: &Value, sign: &str, right: &Value) -> Diagnostic {
        let whole = if left.ty == Type::INT { left.span } else { right.span };
        let converted = match self.findings.source(whole) {
            digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => format!("{digits}.0"),
            text => format!("float({text})"),
        };
        let (first, second) = (left.ty.with_article(), right.ty.with_article());
        Diagnostic::new(Code::WrongOperands, right.span, format!("`{sign}` does not work on {first} and {second}"))
            .label(second)
            .related(left.span, first)
            .help(format!("the two types never mix; write `{}`", abbreviate(&converted)))
            .fix(whole, converted)
    }

    /// Takes one step of the calculation, which stops for good at the first refusal.
    fn calculate<T>(&mut self, span: Span, step: impl FnOnce(&mut Calculator) -> Result<T, Refusal>) -> Option<T> {
        match step(self.calculator.as_mut()?) {
            Ok(result) => return Some(result),
            Err(Refusal::DivisionByZero) => self.division_by_zero = Some(span),
            Err(Refusal::TooManyDigits) => self.too_large(span, "this number has more than a million digits"),
            Err(Refusal::TooMuchWork) => {
                self.too_large(span, "by here the scroll's long numbers take too long to work out")
            }
        }
        self.calculator = None;
        None
    }

    fn too_large(&mut self, span: Span, message: &str) {
        let help = "numbers are exact, so each multiplication makes them longer; `int(...)` drops a long fraction";
        self.findings.report(Diagnostic::new(Code::NumberTooLarge, span, message).help(help));
    }
}
