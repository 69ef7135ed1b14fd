//! Which functions each function calls, or passes to another to be called.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::{FunctionId, Node, Program};

pub struct CallGraph {
    callees: Vec<Vec<FunctionId>>,
    groups: Vec<Vec<FunctionId>>,
    is_recursive: Vec<bool>,
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        let mut graph = DiGraph::<(), (), usize>::default();
        let mut callees = Vec::new();
        for function in &program.functions {
            let mut mentioned = Vec::new();
            Node::walk_all(&function.body, &mut |node| mentioned.extend(node.function()));
            callees.push(mentioned);
            graph.add_node(());
        }
        for (caller, mentioned) in callees.iter().enumerate() {
            graph.extend_with_edges(mentioned.iter().map(|callee| (caller, callee.0)));
        }
        let ids = |group: Vec<NodeIndex<usize>>| group.into_iter().map(|node| FunctionId(node.index())).collect();
        let groups: Vec<Vec<FunctionId>> = kosaraju_scc(&graph).into_iter().map(ids).collect();
        let mut is_recursive = vec![false; callees.len()];
        for group in &groups {
            for function in group {
                is_recursive[function.0] = group.len() > 1 || callees[function.0].contains(function);
            }
        }
        CallGraph { callees, groups, is_recursive }
    }

    /// Once for each time that it is named.
    pub fn callees(&self, function: FunctionId) -> &[FunctionId] {
        &self.callees[function.0]
    }

    /// The functions that call each other in a circle form a group, and each other one is alone. Callees come first.
    pub fn groups(&self) -> &[Vec<FunctionId>] {
        &self.groups
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.is_recursive[function.0]
    }

    /// For each function, whether running one of `roots` can lead to it.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = FunctionId>) -> Vec<bool> {
        let (mut is_reached, mut waiting) = (vec![false; self.callees.len()], Vec::from_iter(roots));
        while let Some(function) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[function.0], true) {
                waiting.extend(self.callees(function));
            }
        }
        is_reached
    }
}
