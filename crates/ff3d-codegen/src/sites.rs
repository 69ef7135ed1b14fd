//! The one table of the places where a run can fail. Generated code gives the runtime an index into it.

use std::collections::{HashMap, HashSet};

use ff3d_advice::Suspects;
use ff3d_hir::Effect::{Fails, UsesHeap};
use ff3d_hir::{ExpressionKind, Node, Program, Root};
use ff3d_lower::Lowered;
use ff3d_source::{Sources, Span};

/// In order, each once.
pub struct Sites(Vec<Span>);

/// The calls that the source has, as against those that lowering adds.
#[derive(Default)]
pub struct WrittenCalls {
    pub spans: HashSet<Span>,
    /// By the file's name, the line and the column, which is all that LLVM keeps of a place.
    places: HashMap<String, HashMap<(u32, u32), Span>>,
}

impl WrittenCalls {
    pub fn of(program: &Program, sources: &Sources) -> WrittenCalls {
        let mut calls = WrittenCalls::default();
        let is_written = |node: Node| {
            let kind = node.expression().map(|call| &call.kind);
            matches!(kind, Some(ExpressionKind::Call(..) | ExpressionKind::CallParameter(..)))
                && !node.span().range().is_empty()
        };
        for function in &program.functions {
            Node::walk_all(&function.body, &mut |node| calls.spans.extend(is_written(node).then(|| node.span())));
        }
        for &span in &calls.spans {
            let (name, position) = (sources[span.file].name().to_owned(), sources.position(span));
            calls.places.entry(name).or_default().insert((position.line, position.column), span);
        }
        calls
    }

    pub fn at(&self, file: &str, line: u32, column: u32) -> Option<Span> {
        self.places.get(file)?.get(&(line, column)).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }
}

impl Sites {
    pub fn of(Lowered { program, summary, plans, .. }: &Lowered, suspects: &Suspects, calls: &WrittenCalls) -> Sites {
        let mut spans: Vec<_> = suspects.all().into_iter().flatten().map(|suspect| suspect.span).collect();
        spans.extend(&calls.spans);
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

    /// The bytes of an array of `Ff3dSpan`.
    pub fn bytes(&self) -> Vec<u8> {
        self.0
            .iter()
            .flat_map(|span| [u32::from(span.file.0), span.start, span.end])
            .flat_map(u32::to_ne_bytes)
            .collect()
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
