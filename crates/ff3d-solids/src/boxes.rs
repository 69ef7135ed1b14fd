//! Finds which of many boxes overlap another, with the kernel's tree.

use manifold_rust::collider::Collider;
use manifold_rust::types::Box as KernelBox;

use crate::Bounds;
use crate::kernel::to_kernel;

pub struct Boxes {
    tree: Collider,
    /// The index that each leaf was given with, and its box.
    leaves: Vec<(usize, Bounds)>,
}

fn kernel_box(bounds: &Bounds) -> KernelBox {
    KernelBox { min: to_kernel(bounds.low), max: to_kernel(bounds.high) }
}

impl Boxes {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Boxes {
        let mut leaves: Vec<_> = boxes.into_iter().enumerate().filter(|(_, bounds)| !bounds.is_empty()).collect();
        let all = leaves.iter().fold(Bounds::default(), |all, &(_, bounds)| all.with(bounds));
        // A cube, so that flat contents are sorted as well as any.
        let cube = kernel_box(&Bounds { high: all.low + all.size().max_element().max(f64::MIN_POSITIVE), ..all });
        let code = |(_, bounds): &(usize, Bounds)| Collider::morton_code(to_kernel(bounds.middle()), &cube);
        leaves.sort_by_cached_key(code);
        let boxes = leaves.iter().map(|(_, bounds)| kernel_box(bounds)).collect();
        Boxes { tree: Collider::new(boxes, leaves.iter().map(code).collect()), leaves }
    }

    pub fn for_each_overlap(&self, bounds: &Bounds, mut visit: impl FnMut(usize)) {
        match &self.leaves[..] {
            [] => {}
            [(index, only)] if only.overlaps(bounds) => visit(*index),
            [_] => {}
            leaves => self.tree.collisions_one(&kernel_box(bounds), 0, |_, leaf| visit(leaves[leaf].0)),
        }
    }
}

/// Whether any two of them overlap or touch.
pub fn any_overlap(boxes: &[Bounds]) -> bool {
    let tree = Boxes::new(boxes.iter().copied());
    boxes.iter().any(|bounds| {
        let mut count = 0;
        tree.for_each_overlap(bounds, |_| count += 1);
        count > 1
    })
}
