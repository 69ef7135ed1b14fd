//! The one table of the places where a run can fail. Generated code gives the runtime an index into it.

use ff3d_hir::Effect::{Fails, UsesHeap};
use ff3d_hir::{ExpressionKind, Node, Root};
use ff3d_lower::Lowered;
use ff3d_source::{Sources, Span};

/// In order, each once.
pub struct Sites(Vec<Span>);

impl Sites {
    pub fn of(Lowered { program, summary, plans, .. }: &Lowered) -> Sites {
        let mut spans = Vec::new();
        for (function, plan) in program.functions.iter().zip(plans) {
            spans.extend(plan.checks_stack.then_some(function.span));
            Node::walk_all(&function.body, &mut |node| {
                if summary.of_node_alone(node).has_any(&[Fails, UsesHeap]) {
                    add_blamed_spans(node, &mut spans);
                }
            });
        }
        spans.sort_unstable();
        spans.dedup();
        Sites(spans)
    }

    /// An `Ff3dSite`. They count from 1.
    pub fn index(&self, span: Span) -> usize {
        self.0.binary_search(&span).expect("whatever can fail has a site") + 1
    }

    /// The bytes of an array of `Ff3dPosition`.
    pub fn positions(&self, sources: &Sources) -> Vec<u8> {
        let words = |&span: &Span| {
            let position = sources.position(span);
            [u32::from(span.file.0), position.line, position.column]
        };
        self.0.iter().flat_map(words).flat_map(u32::to_ne_bytes).collect()
    }
}

fn add_blamed_spans(node: Node, spans: &mut Vec<Span>) {
    if let Some(assignment) = node.assignment() {
        spans.extend(assignment.operator.map(|(_, span)| span));
        if let Root::Element { index, .. } = &assignment.place.root {
            spans.push(index.span);
        }
    }
    let Some(expression) = node.expression() else { return };
    match &expression.kind {
        ExpressionKind::Index(_, index, _) => spans.push(index.span),
        ExpressionKind::Chain(_, links) => spans.extend(links.iter().map(|link| link.operator_span)),
        ExpressionKind::Unary(..) | ExpressionKind::Array(_) | ExpressionKind::Builtin(..) => {
            spans.push(expression.span)
        }
        _ => {}
    }
}
