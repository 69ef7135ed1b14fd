"""The same solids in manifold3d, written as binary STL: peer.py WORK FILE.

Each primitive is made once and shared, and each boolean is one batch.
"""

import sys
from collections.abc import Callable, Iterator
from math import cos, radians, sin

import numpy
from manifold3d import CrossSection, Manifold, OpType


def plate(rows: int = 40) -> Manifold:
    side, hole = 5 * rows + 2, Manifold.cylinder(10, 1.5, quality=48, center=True)
    places = [5 * index - 2.5 * (rows - 1) for index in range(rows)]
    holes = [hole.translate((x, y, 0)) for x in places for y in places]
    return Manifold.batch_boolean([Manifold.cube((side, side, 4), center=True), *holes], OpType.Subtract)


def sponge(side: float = 81) -> Manifold:
    cube = Manifold.cube((1, 1, 1), center=True)

    def bars(u: float, v: float, size: float, level: int) -> Iterator[Manifold]:
        third = size / 3
        yield cube.scale((side + 2, third, third)).translate((0, u, v))
        yield cube.scale((third, side + 2, third)).translate((u, 0, v))
        yield cube.scale((third, third, side + 2)).translate((u, v, 0))
        for index in (0, 1, 2, 3, 5, 6, 7, 8) if level > 1 else ():
            yield from bars(u + third * (index % 3 - 1), v + third * (index // 3 - 1), third, level - 1)

    return Manifold.batch_boolean([cube.scale((side, side, side)), *bars(0, 0, side, 3)], OpType.Subtract)


def branch(sides: int = 8) -> Manifold:
    quarter = [radians(360 * step / sides) for step in range(sides // 4 + 1)]
    profile = [(3 * sin(a), -3 * cos(a)) for a in quarter] + [(3 * cos(a), 40 + 3 * sin(a)) for a in quarter]
    return Manifold.revolve(CrossSection([profile]), sides)


def forks(crown: Manifold) -> list[Manifold]:
    bough = crown.scale((0.7, 0.7, 0.7)).rotate((0, 35, 0)).translate((0, 0, 40))
    return [bough.rotate((0, 0, 115 * n)) for n in (1, 2, 3)]


def tree() -> Manifold:
    """Every branch is an operand, as every stroke of a trail is for ff3dc."""
    trunk = branch()
    branches = [trunk]
    for _ in range(6):
        branches = [trunk, *(placed for each in branches for placed in forks(each))]
    return Manifold.batch_boolean(branches, OpType.Add)


def self_similar_tree() -> Manifold:
    """One level is worked out at a time, and its three copies share the result."""
    trunk = crown = branch()
    for _ in range(6):
        crown = Manifold.batch_boolean([trunk, *forks(crown)], OpType.Add)
    return crown


def gyroid() -> Manifold:
    rate = radians(7.2)

    def inside(x: float, y: float, z: float) -> float:
        x, y, z = x * rate, y * rate, z * rate
        return 0.4 - abs(sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x))

    # Its grid has two points to a cell, so these wider cells take as many samples as ff3dc's.
    return Manifold.level_set(inside, [0, 0, 0, 100, 100, 100], 2 ** (1 / 3))


def write_stl(solid: Manifold, path: str) -> None:
    mesh = solid.to_mesh()
    records = numpy.zeros(len(mesh.tri_verts), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = mesh.vert_properties[mesh.tri_verts, :3]
    with open(path, "wb") as file:
        file.write(bytes(80) + len(records).to_bytes(4, "little"))
        records.tofile(file)


WORKS: dict[str, Callable[[], Manifold]] = {
    "plate": plate,
    "sponge": sponge,
    "tree": tree,
    "self-similar": self_similar_tree,
    "gyroid": gyroid,
    "nothing": Manifold.cube,
}

if __name__ == "__main__":
    write_stl(WORKS[sys.argv[1]](), sys.argv[2])
