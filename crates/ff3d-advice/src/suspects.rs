//! The lines to blame if a run ends oddly. Finding them now spares the running program from keeping track.

use ff3d_hir::Effect::{self, *};
use ff3d_hir::{
    CallGraph, Expression, ExpressionKind, FunctionId, Literal, Node, Program, Statement, StatementKind, Summary,
};
use ff3d_source::{FileId, Sources, Span};

use crate::position::{blocks_of, jumps_from};
use crate::unused::name_span;

/// How many calls deep the search for the first drawing command goes.
const DEEPEST: usize = 32;
/// Of the commands that count as drawing, those that show nothing themselves.
const PREPARATIONS: [&str; 9] =
    ["group", "camera", "clearScr", "beginFill", "beginPath", "endPath", "beginShape", "beginPlan", "finishPlan"];

#[derive(Clone)]
pub struct Suspect {
    pub span: Span,
    pub label: &'static str,
    pub help: &'static str,
}

/// Each for one way that a run can end.
pub struct Suspects {
    pub pen_was_up: Option<Suspect>,
    pub unmatched_push: Option<Suspect>,
    pub all_cleared: Option<Suspect>,
    pub nothing_drawn: Option<Suspect>,
}

struct Search<'a> {
    program: &'a Program,
    summary: Summary,
    /// Callers before their callees, in the order of their first calls.
    reached: Vec<FunctionId>,
}

impl Suspects {
    pub fn of(program: &Program, sources: &Sources) -> Suspects {
        let summary = Summary::new(program);
        let search = Search { program, reached: in_call_order(program, &summary.calls), summary };
        let suspect = |span: Option<Span>, label, help| span.map(|span| Suspect { span, label, help });
        let lifts =
            search.calls("setPen").into_iter().find(|(_, given)| given[0].literal() != Some(&Literal::Bool(true)));
        let removals = ["clearScr", "erase"].into_iter().find_map(|name| search.calls(name).pop());
        Suspects {
            pen_was_up: suspect(
                lifts.map(|(span, _)| span),
                "this lifts the pen",
                "put it down with `setPen(true);` before the moves that should draw",
            ),
            unmatched_push: suspect(
                search.unmatched_push(),
                "this saves the firefly's place",
                "add `pop();` where it should jump back there, on every way out",
            ),
            all_cleared: suspect(
                removals.map(|(span, _)| span),
                "this takes it away",
                "remove this, or move it above the drawing",
            ),
            nothing_drawn: search.why_nothing_is_drawn(sources),
        }
    }

    /// In the order of `Ff3dProgram`'s `suspects`.
    pub fn all(&self) -> [Option<&Suspect>; 4] {
        [&self.pen_was_up, &self.unmatched_push, &self.all_cleared, &self.nothing_drawn].map(Option::as_ref)
    }
}

impl<'a> Search<'a> {
    fn calls(&self, name: &str) -> Vec<(Span, &'a [Expression])> {
        let mut found = Vec::new();
        for function in &self.reached {
            Node::walk_all(&self.program.functions[function.0].body, &mut |node| {
                if let Some(Expression { kind: ExpressionKind::Builtin(builtin, given), span, .. }) = node.expression()
                {
                    found.extend((builtin.name == name).then_some((*span, &given[..])));
                }
            });
        }
        found
    }

    /// The first that its own block does not match; failing that, the first of all.
    fn unmatched_push(&self) -> Option<Span> {
        let has_stack = |function: &&FunctionId| self.summary.of_function(**function).has(StacksPose);
        let unmatched = self
            .reached
            .iter()
            .filter(has_stack)
            .find_map(|function| unmatched_push_in(&self.program.functions[function.0].body));
        unmatched.or_else(|| Some(self.calls("push").first()?.0))
    }

    fn why_nothing_is_drawn(&self, sources: &Sources) -> Option<Suspect> {
        let (main, mut guard) = (&self.program.functions[self.program.main.0], None);
        let mut is_seen = vec![false; self.program.functions.len()];
        let first = self.first_drawing(&main.body, &mut guard, &mut is_seen, DEEPEST);
        let draws = |id: &FunctionId| {
            self.program.functions[id.0].span.file == FileId::MAIN && self.summary.of_function(*id).has_any(SHOWING)
        };
        let uncalled = self
            .summary
            .calls
            .groups()
            .iter()
            .rev()
            .map(|group| group[0])
            .filter(draws)
            .find(|id| !self.reached.contains(id));
        let name_of = |function: &ff3d_hir::Function| name_span(sources.text(function.span), function);
        let (span, label, help) = match (first, guard, uncalled) {
            (Some(_), Some(guard), _) => {
                (guard, "the drawing depends on this", "`print` the values here, to see why the drawing is passed by")
            }
            (Some(command), None, _) => {
                (command, "this draws nothing if its size is 0", "`print` its values to see what they are")
            }
            (None, _, Some(function)) => {
                (name_of(&self.program.functions[function.0]), "this would draw, but is never called", "call it")
            }
            _ if sources.text(name_of(main)) != "main" => return None,
            _ => (
                name_of(main),
                "nothing in here draws",
                "turning and setting the pen leave no trail; `forward(10.0);` does",
            ),
        };
        Some(Suspect { span, label, help })
    }

    /// Also finds the nearest test that may keep the run from getting there.
    fn first_drawing(
        &self,
        statements: &'a [Statement],
        guard: &mut Option<Span>,
        is_seen: &mut [bool],
        depth: usize,
    ) -> Option<Span> {
        statements.iter().find_map(|statement| {
            let test = match &statement.kind {
                StatementKind::If { arms, .. } => Some(arms[0].0.span),
                StatementKind::Loop { condition: Some(test), .. } => Some(test.span),
                StatementKind::Repeat { count, .. } => count.literal().is_none().then_some(count.span),
                _ => None,
            };
            let (outer, mut found) = (*guard, None);
            *guard = test.or(outer);
            Node::Statement(statement).children(&mut |child| {
                child.expression().into_iter().for_each(|value| {
                    Node::Expression(value)
                        .walk(&mut |node| found = found.or_else(|| self.drawing_in(node, guard, is_seen, depth)))
                });
            });
            found = found.or_else(|| {
                blocks_of(statement).into_iter().find_map(|block| self.first_drawing(block, guard, is_seen, depth))
            });
            if found.is_none() && jumps_from(std::slice::from_ref(statement)).is_empty() {
                *guard = outer;
            }
            found
        })
    }

    fn drawing_in(&self, node: Node<'a>, guard: &mut Option<Span>, is_seen: &mut [bool], depth: usize) -> Option<Span> {
        self.summary.of_node_alone(node).has_any(SHOWING).then_some(())?;
        match &node.expression()?.kind {
            ExpressionKind::Builtin(builtin, _) => (!PREPARATIONS.contains(&builtin.name)).then_some(node.span()),
            ExpressionKind::Call(callee, _) if depth > 0 && !std::mem::replace(&mut is_seen[callee.0], true) => {
                self.first_drawing(&self.program.functions[callee.0].body, guard, is_seen, depth - 1)
            }
            _ => None,
        }
    }
}

const SHOWING: &[Effect] = &[Draws, Prints];

fn in_call_order(program: &Program, calls: &CallGraph) -> Vec<FunctionId> {
    let (mut order, mut is_seen, mut waiting) = (Vec::new(), vec![false; program.functions.len()], vec![program.main]);
    while let Some(function) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[function.0], true) {
            order.push(function);
            waiting.extend(calls.callees(function).iter().rev());
        }
    }
    order
}

fn unmatched_push_in(statements: &[Statement]) -> Option<Span> {
    let mut open = Vec::new();
    for statement in statements {
        match &statement.kind {
            StatementKind::Evaluate(Expression { kind: ExpressionKind::Builtin(builtin, _), span, .. }) => {
                match builtin.name {
                    "push" => open.push(*span),
                    "pop" => _ = open.pop(),
                    _ => {}
                }
            }
            _ if !open.is_empty() && !jumps_from(std::slice::from_ref(statement)).is_empty() => return open.pop(),
            _ => {}
        }
        if let Some(inner) = blocks_of(statement).into_iter().find_map(unmatched_push_in) {
            return Some(inner);
        }
    }
    open.pop()
}
