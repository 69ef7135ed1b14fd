//! Which shells are cavities in others.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::cells::Shell;
use crate::boxes::Boxes;
use crate::{Bounds, Mesh, Operation, Solid};

/// One solid for each shell that is not a cavity.
pub fn hollow_out(mut shells: Vec<Shell>) -> Vec<Solid> {
    if shells.iter().all(|shell| shell.is_mostly_reversed() == shells[0].is_mostly_reversed()) {
        return shells.into_iter().map(|shell| Solid::tangle(shell.mesh)).collect();
    }
    shells.sort_by_cached_key(|shell| std::cmp::Reverse(shell.mesh.volume().to_bits()));
    let parents = parents(&shells);
    // For each shell, the one that it is a cavity in.
    let mut hosts: Vec<Option<usize>> = Vec::new();
    for (shell, parent) in shells.iter().zip(parents) {
        let is_consistent = shell.reversed == 0 || shell.reversed == shell.mesh.triangles.len();
        let is_opposed = |parent: usize| shells[parent].is_mostly_reversed() != shell.is_mostly_reversed();
        hosts.push(parent.filter(|&parent| is_consistent && hosts[parent].is_none() && is_opposed(parent)));
    }
    let mut operands = vec![Vec::new(); shells.len()];
    for (index, (shell, host)) in shells.into_iter().zip(hosts).enumerate() {
        operands[host.unwrap_or(index)].push(Solid::tangle(shell.mesh));
    }
    let hollowed = |mut operands: Vec<Solid>| match operands.len() {
        0 | 1 => operands.pop(),
        _ => Some(Solid::combine(Operation::Difference, operands)),
    };
    operands.into_iter().filter_map(hollowed).collect()
}

impl Shell {
    fn is_mostly_reversed(&self) -> bool {
        2 * self.reversed > self.mesh.triangles.len()
    }
}

/// For shells from the largest down, the smallest that each lies inside.
fn parents(shells: &[Shell]) -> Vec<Option<usize>> {
    let boxes: Vec<Bounds> = shells.iter().map(|shell| shell.mesh.bounds()).collect();
    let (tree, mut parents) = (Boxes::new(boxes.iter().copied()), vec![None; shells.len()]);
    for (outer, Shell { mesh, .. }) in shells.iter().enumerate() {
        let mut triangles = None;
        tree.for_each_overlap(&boxes[outer], |inner| {
            if inner > outer && boxes[outer].contains(&boxes[inner]) {
                let boxes = || Boxes::new(mesh.triangles.iter().map(|&triangle| Bounds::of(mesh.corners(triangle))));
                let triangles = triangles.get_or_insert_with(boxes);
                if shells[inner].mesh.vertices.iter().all(|&vertex| is_inside(vertex, mesh, triangles)) {
                    parents[inner] = Some(outer);
                }
            }
        });
    }
    parents
}

/// By the triangles that a ray along Z passes through.
fn is_inside(point: DVec3, mesh: &Mesh, triangles: &Boxes) -> bool {
    let mut winding = 0;
    triangles.for_each_overlap(&Bounds { low: point, high: point.with_z(f64::MAX) }, |index| {
        let corners = mesh.corners(mesh.triangles[index]).map(|corner| corner - point);
        let [a, b, c] = corners.map(|corner| corner.xy());
        let turns = [turn(b, c), turn(c, a), turn(a, b)];
        let height = b.perp_dot(c) * corners[0].z + c.perp_dot(a) * corners[1].z + a.perp_dot(b) * corners[2].z;
        if turns[0] == turns[1] && turns[1] == turns[2] && height * f64::from(turns[0]) > 0.0 {
            winding += turns[0];
        }
    });
    winding != 0
}

/// Which side of a line the origin is on. One that is on the line counts as a shade to one side, always the same.
fn turn(from: DVec2, to: DVec2) -> i32 {
    let deciding = [from.perp_dot(to), from.y - to.y, to.x - from.x].into_iter().find(|&value| value != 0.0);
    deciding.map_or(0, |value| value.signum() as i32)
}
