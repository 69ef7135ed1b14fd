//! Where each variable's values, and each function's results, come from.

use std::collections::{HashMap, HashSet};

use ff3d_hir::{ExpressionKind, FunctionId, GlobalId, LocalId, Node, Program, Statement, StatementKind, Variable};

use crate::Study;
use crate::counters::Counter;
use crate::term::Term;

/// A search through origins gives up after so many.
const MOST_TRACED: usize = 64;

/// What holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Name {
    Local(FunctionId, LocalId),
    Global(GlobalId),
    Result(FunctionId),
}

#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub value: Term<'a>,
    pub declaration: Option<&'a Statement>,
}

#[derive(Default)]
pub struct History<'a> {
    pub origins: Vec<Origin<'a>>,
    /// Assignments of any kind.
    pub changes: usize,
    /// It also gets values that have no origin, as from `+=`.
    pub is_open: bool,
    pub is_read: bool,
    /// If it changes only to count the rounds of one loop.
    pub counter: Option<Counter<'a>>,
}

#[derive(Default)]
pub struct Origins<'a> {
    histories: HashMap<Name, History<'a>>,
    /// The functions that are given to another.
    pub passed: HashSet<FunctionId>,
    blank: History<'a>,
}

impl Name {
    pub fn of(function: FunctionId, variable: Variable) -> Name {
        match variable {
            Variable::Local(local) => Name::Local(function, local),
            Variable::Global(global) => Name::Global(global),
        }
    }

    pub fn assigned_by(function: FunctionId, node: Node) -> Option<Name> {
        Some(Name::of(function, node.assigned()?))
    }
}

impl<'a> Origins<'a> {
    pub fn of(program: &'a Program) -> Origins<'a> {
        let (mut origins, mut counters) = (Origins::default(), Vec::new());
        for function in program.function_ids() {
            Node::walk_all(&program.functions[function.0].body, &mut |node| {
                origins.note(function, node);
                counters.extend(Counter::of(function, node));
            });
        }
        for counter in counters {
            let history = origins.edit(counter.name);
            if history.changes == 1 {
                history.counter = Some(counter);
            }
        }
        origins
    }

    pub fn history(&self, name: Name) -> &History<'a> {
        self.histories.get(&name).unwrap_or(&self.blank)
    }

    fn note(&mut self, function: FunctionId, node: Node<'a>) {
        let origin = |value| Origin { value: Term::of(function, value), declaration: None };
        if let Some(name) = Name::assigned_by(function, node) {
            let plain = node.assignment().filter(|change| change.operator.is_none() && change.place.fields.is_empty());
            let fresh = plain.map(|change| origin(&change.value)).filter(|new| !new.value.names().contains(&name));
            let history = self.edit(name);
            history.origins.extend(fresh);
            (history.changes, history.is_open) = (history.changes + 1, history.is_open || fresh.is_none());
        }
        match node {
            Node::Statement(statement) => match &statement.kind {
                StatementKind::Declare(local, value) => {
                    let declared = Origin { declaration: Some(statement), ..origin(value) };
                    self.edit(Name::Local(function, *local)).origins.push(declared);
                }
                StatementKind::Return(Some(value)) => self.edit(Name::Result(function)).origins.push(origin(value)),
                _ => {}
            },
            Node::Expression(expression) => match &expression.kind {
                ExpressionKind::Call(callee, arguments) => {
                    for (index, argument) in arguments.iter().enumerate() {
                        self.edit(Name::Local(*callee, LocalId(index))).origins.push(origin(argument));
                    }
                }
                ExpressionKind::Function(passed) => _ = self.passed.insert(*passed),
                ExpressionKind::Variable(read) => self.edit(Name::of(function, *read)).is_read = true,
                ExpressionKind::CallParameter(local, _) => self.edit(Name::Local(function, *local)).is_read = true,
                _ => {}
            },
        }
    }

    fn edit(&mut self, name: Name) -> &mut History<'a> {
        self.histories.entry(name).or_default()
    }
}

impl<'a> Study<'a> {
    /// The variable that a term is, or the result of the function that it calls.
    pub fn holder(&self, term: Term<'a>) -> Option<Name> {
        match term.plain()?.kind {
            ExpressionKind::Call(callee, _) => Some(Name::Result(callee)),
            _ => term.name(),
        }
    }

    /// The expressions whose values get to a term unchanged, through variables and calls.
    pub fn trace(&self, value: Term<'a>) -> Vec<Origin<'a>> {
        let (mut found, mut seen, mut waiting) = (Vec::new(), Vec::new(), vec![Origin { value, declaration: None }]);
        while let Some(origin) = waiting.pop().filter(|_| found.len() + seen.len() < MOST_TRACED) {
            match self.holder(origin.value) {
                Some(name) if seen.contains(&name) => {}
                Some(name) => {
                    seen.push(name);
                    let history = self.origins.history(name);
                    waiting.extend(history.origins.iter().take(if history.is_open { 0 } else { MOST_TRACED }).rev());
                }
                None => found.push(origin),
            }
        }
        found
    }

    pub fn spelling(&self, name: Name) -> &'a str {
        match name {
            Name::Local(function, local) => &self.program.functions[function.0].locals[local.0].name,
            Name::Global(global) => &self.program.globals[global.0].name,
            Name::Result(function) => &self.program.functions[function.0].name,
        }
    }
}
