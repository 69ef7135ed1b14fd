//! Recursion that cannot stop.

use ff3d_hir::BinaryOperator::{And, Or};
use ff3d_hir::Effect::*;
use ff3d_hir::{Expression, ExpressionKind, FunctionId, LocalId, Node, Statement, StatementKind};
use ff3d_source::{Code, Diagnostic, Span, one_of};

use crate::Study;
use crate::origins::Name;
use crate::position::{blocks_of, jumps_from};
use crate::term::Term;

/// What some statements are sure to do first.
#[derive(Clone, Copy)]
enum Course {
    Recurses(Span),
    MayJump,
    GoesOn,
}

impl<'a> Study<'a> {
    pub fn endless_recursions(&self) -> Vec<Diagnostic> {
        let calls = &self.summary.calls;
        let groups = calls.groups().iter().filter(|group| calls.is_recursive(group[0]));
        groups.filter_map(|group| self.without_way_out(group).or_else(|| self.without_progress(group))).collect()
    }

    fn without_way_out(&self, group: &[FunctionId]) -> Option<Diagnostic> {
        let sure_call =
            |&function: &FunctionId| match self.course(function, &self.program.functions[function.0].body, group) {
                Course::Recurses(call) => Some((call, function)),
                _ => None,
            };
        let (call, function) =
            group.iter().map(sure_call).collect::<Option<Vec<_>>>()?.into_iter().min_by_key(|(call, _)| *call)?;
        let function = &self.program.functions[function.0];
        let how = if group.len() > 1 { "always leads back to itself" } else { "always calls itself" };
        let warning =
            Diagnostic::new(Code::EndlessRecursion, call, format!("`{}` never stops, since it {how}", function.name));
        let guard = function.body.iter().find(|statement| matches!(statement.kind, StatementKind::If { .. }));
        Some(match (guard, function.arguments().iter().find(|argument| argument.ty.is_number())) {
            (Some(guard), _) if guard.span > call => warning.related(guard.span, "this comes too late").help("put the `if` that stops it before the call"),
            (Some(guard), _) => warning.related(guard.span, "the function goes on after this").help("end this `if` with `return;`, or put the call in its `else`"),
            (None, Some(argument)) => warning.help(format!("stop it with an `if` before the call, such as `if ({} < 1) {{ return{}; }}`", argument.name, if function.result.is_number() { " 1" } else { "" })),
            (None, None) => warning.help("stop it with an `if`, such as `if (depth == 0) { return; }`, and give each call `depth - 1`; or use a loop"),
        })
    }

    fn course(&self, function: FunctionId, statements: &'a [Statement], group: &[FunctionId]) -> Course {
        let of_statement = |statement: &'a Statement| {
            let mut call = None;
            let mut is_first = true;
            Node::Statement(statement).children(&mut |child| {
                is_first &= child.expression().is_some();
                call = call.or_else(|| sure_call(child.expression().filter(|_| is_first)?, group));
                is_first &= !matches!(statement.kind, StatementKind::If { .. });
            });
            let is_entered = match &statement.kind {
                StatementKind::Repeat { count, .. } => {
                    self.samples(Term::of(function, count)).always(|times| times > 0.0)
                }
                kind => matches!(kind, StatementKind::Block(_) | StatementKind::If { .. }),
            };
            let inner = |block| {
                if let Course::Recurses(call) = self.course(function, block, group) { Some(call) } else { None }
            };
            let in_every_branch =
                || blocks_of(statement).into_iter().map(inner).collect::<Option<Vec<_>>>()?.first().copied();
            match call.or_else(|| is_entered.then(in_every_branch)?) {
                Some(call) => Course::Recurses(call),
                None if jumps_from(std::slice::from_ref(statement)).is_empty() => Course::GoesOn,
                None => Course::MayJump,
            }
        };
        statements.iter().map(of_statement).find(|course| !matches!(course, Course::GoesOn)).unwrap_or(Course::GoesOn)
    }

    /// A call gets the same values for all that decides whether there is such a call.
    fn without_progress(&self, group: &[FunctionId]) -> Option<Diagnostic> {
        let &[id] = group else { return None };
        let function = &self.program.functions[id.0];
        let (mut waiting, mut deciding) = (tests_in(id, &function.body), Vec::new());
        while let Some(term) = waiting.pop() {
            let depends_on_more = |node: Node| {
                let is_call = matches!(
                    node.expression().map(|inner| &inner.kind),
                    Some(ExpressionKind::Call(..) | ExpressionKind::CallParameter(..))
                );
                is_call || !self.summary.of_node_alone(node).is_within(&[Fails, UsesHeap, ReadsGlobals])
            };
            let reads_items = term.any(|node| node.expression().is_some_and(|read| read.ty.holds_array()));
            let items_may_change = reads_items && self.summary.of_function(id).has_any(&[SetsItems, Resizes]);
            (!term.any(depends_on_more) && !items_may_change).then_some(())?;
            for name in term.names() {
                let history = self.origins.history(name);
                match name {
                    _ if deciding.contains(&name) => continue,
                    Name::Local(_, local) if local.0 < function.argument_count => {
                        (history.changes == 0).then_some(())?
                    }
                    Name::Local(..) => {
                        (!history.is_open || history.counter.is_some()).then_some(())?;
                        waiting.extend(
                            history
                                .origins
                                .iter()
                                .map(|origin| origin.value)
                                .chain(history.counter.map(|counter| counter.step.amount)),
                        );
                    }
                    _ => (!self.summary.of_function(id).has(SetsGlobals)).then_some(())?,
                }
                deciding.push(name);
            }
        }
        let tested: Vec<_> =
            (0..function.argument_count).filter(|&index| deciding.contains(&Name::Local(id, LocalId(index)))).collect();
        let mut stalled = None;
        Node::walk_all(&function.body, &mut |node| {
            if let Some(Expression { kind: ExpressionKind::Call(callee, given), span, .. }) = node.expression() {
                let is_same =
                    |&index: &usize| Term::of(id, &given[index]).name() == Some(Name::Local(id, LocalId(index)));
                stalled = stalled.or((*callee == id && tested.iter().all(is_same)).then_some((*span, given)));
            }
        });
        let (call, given) = stalled?;
        let names: Vec<_> = tested.iter().map(|&index| format!("`{}`", function.locals[index].name)).collect();
        let subject = if names.is_empty() { "anything that its `if` tests".to_owned() } else { one_of(&names) };
        let message = format!("`{}` never stops, since this call does not change {subject}", function.name);
        let warning = Diagnostic::new(Code::EndlessRecursion, call, message).label("with the same values again");
        let warning = warning.help("each call must come a step nearer to the `if` that stops it");
        let counted = tested
            .iter()
            .map(|&index| &given[index])
            .find(|argument| argument.ty.is_number() && self.counts_down(id, argument));
        Some(match counted {
            Some(argument) => {
                warning.fix(argument.span.after(), if argument.ty.is_whole() { " - 1" } else { " * 0.7" })
            }
            None => warning,
        })
    }

    /// Whether it starts above all that it is compared with.
    fn counts_down(&self, function: FunctionId, argument: &'a Expression) -> bool {
        let argument = Term::of(function, argument);
        let Some(&start) = self.samples(argument).values.first() else { return false };
        let bound = |test: Term<'a>| test.comparison().filter(|(left, ..)| left.name() == argument.name())?.2.number();
        tests_in(function, &self.program.functions[function.0].body)
            .into_iter()
            .find_map(bound)
            .is_some_and(|bound| bound < start)
    }
}

/// A call to one of the group that is made whenever the expression is worked out.
fn sure_call(expression: &Expression, group: &[FunctionId]) -> Option<Span> {
    match &expression.kind {
        ExpressionKind::Call(callee, _) if group.contains(callee) => return Some(expression.span),
        ExpressionKind::Choice { arms, .. } => return sure_call(&arms[0].0, group),
        ExpressionKind::Chain(first, links) if links.iter().any(|link| matches!(link.operator, And | Or)) => {
            return sure_call(first, group);
        }
        _ => {}
    }
    let mut call = None;
    Node::Expression(expression).children(&mut |child| call = call.or_else(|| sure_call(child.expression()?, group)));
    call
}

/// All that decides which parts of a function run.
fn tests_in<'a>(function: FunctionId, body: &'a [Statement]) -> Vec<Term<'a>> {
    let mut tests = Vec::new();
    Node::walk_all(body, &mut |node| match node {
        Node::Statement(statement) => match &statement.kind {
            StatementKind::If { arms, .. } => tests.extend(arms.iter().map(|(test, _)| test)),
            StatementKind::Loop { condition: Some(test), .. } | StatementKind::Repeat { count: test, .. } => {
                tests.push(test)
            }
            _ => {}
        },
        Node::Expression(expression) => match &expression.kind {
            ExpressionKind::Choice { arms, .. } => tests.extend(arms.iter().map(|(test, _)| test)),
            ExpressionKind::Chain(_, links) if links.iter().any(|link| matches!(link.operator, And | Or)) => {
                tests.push(expression)
            }
            _ => {}
        },
    });
    tests.into_iter().map(|test| Term::of(function, test)).collect()
}
