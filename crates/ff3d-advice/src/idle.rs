//! Statements that make no difference.

use std::slice;

use ff3d_hir::Effect::*;
use ff3d_hir::builtins::Builtin;
use ff3d_hir::{Effects, Expression, ExpressionKind, LocalId, Node, Statement, StatementKind, Type};
use ff3d_source::{Code, Diagnostic};

use crate::changes::HARMLESS;
use crate::counters::Step;
use crate::origins::Name;
use crate::position::{Meeting, Position, jumps_from};
use crate::{Idiom, Study};

impl<'a> Study<'a> {
    pub fn idle_statement(&self, at: Position<'_, 'a>) -> Option<Diagnostic> {
        match &at.statement().kind {
            StatementKind::Evaluate(call) => self.dropped_result(call).or_else(|| self.idle_pen(at, call)),
            StatementKind::Assign(_) => self.lost_change(at),
            _ => None,
        }
    }

    fn dropped_result(&self, call: &'a Expression) -> Option<Diagnostic> {
        let (name, arguments) = match &call.kind {
            _ if call.ty == Type::VOID || call.ty == Type::SHAPE => return None,
            // These two are also called for their effect alone.
            ExpressionKind::Builtin(builtin, arguments)
                if builtin.name == "removeLast" || (builtin.name, arguments.len()) == ("random", 0) =>
            {
                return None;
            }
            ExpressionKind::Builtin(builtin, arguments) => (builtin.name, &arguments[..]),
            ExpressionKind::Call(callee, arguments)
                if self.summary.of_function(*callee).without(&[Randomises]).is_within(HARMLESS) =>
            {
                (self.spelling(Name::Result(*callee)), &arguments[..])
            }
            // No other call is worked out while checking.
            ExpressionKind::Record(_) if self.idiom == Idiom::Firefly3d => ("color", &[][..]),
            _ => return None,
        };
        let (text, span) = (self.text(call.span), call.span);
        let warning =
            Diagnostic::new(Code::DroppedResult, span, format!("`{name}` only gives a value, and nothing uses it"));
        let updated = arguments.first().filter(|first| first.ty == call.ty && first.variable().is_some());
        Some(match (name, updated) {
            _ if self.idiom == Idiom::Cad => warning.help("store it with `<-`, or show it with `print(...)`"),
            _ if self.idiom == Idiom::Sfpl => warning.help("store it with `=`"),
            ("circle", _) => warning
                .help("it is an outline to `trace` or `extrude`; to fly round a circle, use `arc(radius, 360)`")
                .fix(span, format!("trace({text})")),
            ("endPath", _) => warning.help("store the path, or give it to `extrude`, `revolve` or `sweep`"),
            (_, Some(first)) => {
                let variable = self.text(first.span);
                warning
                    .help(format!("it leaves `{variable}` as it was; store the result"))
                    .fix(span, format!("{variable} = {text}"))
            }
            _ if call.ty == Type::INT_VECTOR => {
                warning.help("to draw in this colour, give it to the pen").fix(span, format!("setPenColor({text})"))
            }
            _ => warning.help("store it with `=`, or show it with `print(...)`").fix(span, format!("print({text})")),
        })
    }

    fn idle_pen(&self, at: Position<'_, 'a>, call: &'a Expression) -> Option<Diagnostic> {
        let (setter, _) =
            at.term(call).builtin().filter(|(builtin, _)| self.idiom != Idiom::Cad && changes_only_looks(builtin))?;
        let called = |statement: &'a Statement| match &statement.kind {
            StatementKind::Evaluate(call) if !self.summary.of(call).has(ReadsFirefly) => {
                Some(at.term(call).builtin()?.0.name)
            }
            _ => None,
        };
        let may_use = |statement: &'a Statement| {
            self.summary.of_node(Node::Statement(statement)).has_any(&[ReadsFirefly, StacksPose])
        };
        let undoing = at.after().find_map(|met| match met {
            Meeting::Neighbour(next)
                if called(next)
                    .is_some_and(|name| name == setter.name || (name == "pop" && setter.name != "group")) =>
            {
                Some(Some(Some(next)))
            }
            Meeting::Neighbour(Statement {
                kind: StatementKind::Return(None | Some(Expression { kind: ExpressionKind::Literal(_), .. })),
                ..
            })
            | Meeting::EdgeOfFunction => Some(
                (at.function == self.program.main && !self.is_library && !self.summary.calls.is_recursive(at.function))
                    .then_some(None),
            ),
            Meeting::Neighbour(next) => {
                (may_use(next) || !jumps_from(slice::from_ref(next)).is_empty()).then_some(None)
            }
            Meeting::Around(looped) => may_use(looped).then_some(None),
        })??;
        // It is only tidy to put back the colour that the pen began with.
        let written: String = self.text(call.span).split_whitespace().collect();
        (undoing.is_some() || written != "setPenColor((255,176,0))").then_some(())?;
        let message = format!(
            "this `{}` changes nothing, since nothing is drawn {}",
            setter.name,
            if undoing.is_some() { "before it is undone" } else { "after it" }
        );
        let warning = Diagnostic::new(Code::IdlePen, call.span, message)
            .help("it applies only to what is drawn later, so move it above the drawing that it is for");
        Some(match undoing {
            Some(next) => warning.related(next.span, "undone here"),
            None => warning,
        })
    }

    /// A change to a copy, or to a variable that starts afresh in each round, which nothing then reads.
    fn lost_change(&self, at: Position<'_, 'a>) -> Option<Diagnostic> {
        let statement = at.statement();
        let name @ Name::Local(_, local) = Name::assigned_by(at.function, Node::Statement(statement))? else {
            return None;
        };
        let (function, history) = (&self.program.functions[at.function.0], self.origins.history(name));
        let declared = &function.locals[local.0];
        let reads = |statement: &'a Statement| {
            Node::Statement(statement).any(|node| node.expression().and_then(|read| at.term(read).name()) == Some(name))
        };
        let is_argument = local.0 < function.argument_count;
        at.after()
            .find_map(|met| match met {
                Meeting::Around(looped) if declares(looped, local) => Some(true),
                Meeting::Neighbour(next) | Meeting::Around(next) => reads(next).then_some(false),
                Meeting::EdgeOfFunction => Some(is_argument),
            })?
            .then_some(())?;
        let (spelling, first) = (&declared.name, history.origins.first().map(|origin| origin.value));
        // After several steps, one more that nothing reads is only tidy.
        let is_all_that_happens =
            is_argument && function.result == Type::VOID && self.summary.of_function(at.function).is_within(HARMLESS);
        let is_last = || {
            !Node::any_in(&function.body, |node| {
                node.span() > statement.span && Name::assigned_by(at.function, node) == Some(name)
            })
        };
        (declared.is_named() && (history.changes == 1 || (is_all_that_happens && is_last()))).then_some(())?;
        let lost = |reason: &str, help: String| {
            let message = format!("this change is lost, since `{spelling}` {reason}");
            Some(
                Diagnostic::new(Code::LostChange, statement.span, message)
                    .related(declared.span, "declared here")
                    .help(help),
            )
        };
        match first.map(|first| &first.whole.kind) {
            _ if is_argument && function.result != Type::VOID => lost(
                &format!("is `{}`'s own copy of the caller's value", function.name),
                "only what `return` gives goes back to the caller".into(),
            ),
            _ if is_argument => lost(
                &format!("is `{}`'s own copy of the caller's value", function.name),
                format!(
                    "give it back: write `{}` in place of `void`, end with `return {spelling};`, and call it as in `{spelling} = {}(...);`",
                    declared.ty, function.name
                ),
            ),
            Some(ExpressionKind::Index(array, ..)) if array.ty.is_array() => lost(
                "is only a copy of the array's item",
                "count with an index, and change the item itself, as in `items[i] = ...`".into(),
            ),
            _ if history.is_read
                && first.is_some_and(|first| first.names().is_empty())
                && Step::of(at.function, statement, name).is_some() =>
            {
                lost("starts afresh in each round", "declare it above the loop".into())
            }
            _ => None,
        }
    }
}

/// `setPen` is left out, since it is tidy to leave the pen down.
fn changes_only_looks(builtin: &Builtin) -> bool {
    builtin.name == "group"
        || (builtin.effects().without(&[Fails]) == Effects::of(&[ChangesPen]) && builtin.name != "setPen")
}

fn declares(looped: &Statement, local: LocalId) -> bool {
    Node::Statement(looped).any(|node| matches!(node, Node::Statement(Statement { kind: StatementKind::Declare(declared, _), .. }) if *declared == local))
}
