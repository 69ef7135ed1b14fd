//! Finds what may cover something, among many things on the sheet.

use std::ops::ControlFlow;

use ff3d_solids::Bounds;
use glam::DVec3;

use super::figures::Rank;

/// Of one thing, or of all those below a node.
#[derive(Clone, Copy)]
pub struct Extent {
    pub bounds: Bounds,
    /// The lowest and the highest.
    pub ranks: [Rank; 2],
    /// The lowest index.
    pub first: usize,
}

/// Each node is followed by its two subtrees.
pub struct Tree {
    nodes: Vec<Extent>,
}

impl Extent {
    /// Whether it comes within `margin` of these bounds on the sheet, whatever their depths.
    pub fn lies_over(&self, other: &Bounds, margin: f64) -> bool {
        let gap = (self.bounds.low - other.high).max(other.low - self.bounds.high);
        gap.x <= margin && gap.y <= margin
    }

    /// The same for a line, whose bounds may be mostly empty.
    pub fn lies_along(&self, [from, to]: [DVec3; 2], margin: f64) -> bool {
        let (across, half) = ((to - from).truncate().perp(), self.bounds.size().truncate() / 2.0 + margin);
        across.dot((self.bounds.middle() - from).truncate()).abs() <= across.abs().dot(half)
    }

    /// Whether any of it may be in front of something that has this rank and is nowhere farther than `farthest`.
    pub fn may_cover(&self, farthest: f64, rank: Rank, tolerance: f64) -> bool {
        self.bounds.high.z > farthest + if self.ranks[1] > rank { -tolerance } else { tolerance }
    }
}

impl Tree {
    pub fn new(things: impl Iterator<Item = (Bounds, Rank)>) -> Tree {
        let leaf = |(first, (bounds, rank))| Extent { bounds, ranks: [rank; 2], first };
        let mut leaves: Vec<_> = things.enumerate().map(leaf).collect();
        let mut tree = Tree { nodes: Vec::with_capacity(2 * leaves.len()) };
        if !leaves.is_empty() {
            tree.grow(&mut leaves);
        }
        tree
    }

    fn grow(&mut self, leaves: &mut [Extent]) -> Extent {
        let (index, half) = (self.nodes.len(), leaves.len() / 2);
        self.nodes.push(leaves[0]);
        if half > 0 {
            let axis = Bounds::of(leaves.iter().map(|leaf| leaf.bounds.middle())).size().max_position();
            leaves.select_nth_unstable_by(half, |a, b| b.bounds.middle()[axis].total_cmp(&a.bounds.middle()[axis]));
            let (one, other) = (self.grow(&mut leaves[..half]), self.grow(&mut leaves[half..]));
            let ranks = [one.ranks[0].min(other.ranks[0]), one.ranks[1].max(other.ranks[1])];
            self.nodes[index] =
                Extent { bounds: one.bounds.with(other.bounds), ranks, first: one.first.min(other.first) };
        }
        self.nodes[index]
    }

    /// Visits the index of each thing that is wanted, nearer ones mostly first. Gives how many nodes it looked at.
    pub fn search(
        &self,
        is_wanted: impl Fn(&Extent) -> bool,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> usize {
        let (mut pending, mut looked_at) = (vec![(0, self.nodes.len().div_ceil(2))], 0);
        while let Some((index, leaves)) = pending.pop() {
            looked_at += 1;
            match self.nodes.get(index).filter(|node| is_wanted(node)) {
                Some(_) if leaves > 1 => {
                    pending.extend([(index + 2 * (leaves / 2), leaves - leaves / 2), (index + 1, leaves / 2)])
                }
                Some(leaf) if visit(leaf.first).is_break() => break,
                _ => {}
            }
        }
        looked_at
    }
}
