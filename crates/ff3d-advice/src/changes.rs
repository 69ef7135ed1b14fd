//! What some statements may do to a value.

use std::slice;

use ff3d_hir::Effect::{self, *};
use ff3d_hir::{Effects, Expression, ExpressionKind, Node, Statement, StatementKind, Variable};

use crate::Study;
use crate::origins::Name;
use crate::position::{Meeting, Position};
use crate::term::Term;

/// Code with only these effects gives a value, and leaves no trace.
pub const HARMLESS: &[Effect] = &[Fails, Recurses, UsesHeap, ReadsGlobals, ReadsFirefly];

impl<'a> Study<'a> {
    /// What a variable was last given, if that is plain to see.
    pub fn value_on_entry(&self, at: Position<'_, 'a>, name: Name) -> Option<Term<'a>> {
        let changes = |statement: &Statement| {
            Node::Statement(statement).any(|node| Name::assigned_by(at.function, node) == Some(name))
                || (matches!(name, Name::Global(_)) && self.calls_set_globals(slice::from_ref(statement)))
        };
        let given = |met| match met {
            Meeting::Neighbour(Statement { kind: StatementKind::Declare(local, value), .. }) => {
                (Name::Local(at.function, *local) == name).then_some(Some(value))
            }
            Meeting::Neighbour(earlier) if changes(earlier) => {
                let assignment = Node::Statement(earlier).assignment().filter(|plain| plain.operator.is_none());
                Some(
                    assignment
                        .filter(|plain| plain.place.variable().map(|set| Name::of(at.function, set)) == Some(name))
                        .map(|plain| &plain.value),
                )
            }
            Meeting::Neighbour(_) => None,
            Meeting::Around(_) | Meeting::EdgeOfFunction => Some(None),
        };
        Some(at.term(at.before().find_map(given)??))
    }

    /// Whether a term may have another value after these statements, or from one time to the next.
    pub fn may_change(&self, statements: &[Statement], term: Term<'a>) -> bool {
        let (mut needs, mut reads_any_global, mut reads_items) = (Effects::NONE, false, false);
        term.any(|node| {
            let effects = self.summary.of_node_alone(node);
            reads_any_global |= node.function().is_some() && effects.has(ReadsGlobals);
            reads_items |= node.function().is_some() || node.expression().is_some_and(|read| read.ty.holds_array());
            needs |= if reads_position(node) { Effects::of(&[Moves]) } else { effects };
            needs |= if effects.has(ReadsFirefly) && !reads_position(node) {
                Effects::of(&[Moves, Turns, ChangesPen])
            } else {
                Effects::NONE
            };
            false
        });
        let (done, names) = (self.summary.of_all(statements), term.names());
        let acts = |node: Node| !self.summary.of_node_alone(node).is_within(HARMLESS);
        term.any(acts)
            || done.overlap(needs.without(HARMLESS))
            || (reads_items && done.has_any(&[SetsItems, Resizes]))
            || (reads_any_global && done.has(SetsGlobals))
            || (needs.has(ReadsGlobals) && self.calls_set_globals(statements))
            || Node::any_in(statements, |node| {
                let declared = if let Node::Statement(Statement { kind: StatementKind::Declare(local, _), .. }) = node {
                    Some(Variable::Local(*local))
                } else {
                    None
                };
                node.assigned().or(declared).is_some_and(|set| names.contains(&Name::of(term.function, set)))
            })
    }

    pub fn calls_set_globals(&self, statements: &[Statement]) -> bool {
        Node::any_in(statements, |node| {
            node.expression().is_some() && self.summary.of_node_alone(node).has(SetsGlobals)
        })
    }
}

pub fn reads_position(node: Node) -> bool {
    let is_getter = |call: &Expression| matches!(&call.kind, ExpressionKind::Builtin(builtin, given) if given.is_empty() && matches!(builtin.name, "getX" | "getY" | "getZ" | "getPos"));
    node.expression().is_some_and(is_getter)
}
