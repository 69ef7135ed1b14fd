"""Solids beside manifold3d and OpenSCAD. Each process ends by writing an STL file, whose volume is compared."""

import struct
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, Comparison, Figure, Result, require

# Where the two sides divide a curved surface differently, their volumes may differ by the last share.
WORKS = {
    "plate": ("a plate with 1,600 holes, cut in a loop", 1e-5),
    "sponge": ("a level-3 Menger sponge", 1e-5),
    "tree": ("a tree of 1,093 branches, united", 0.02),
    "gyroid": ("a gyroid sampled 100³", 0.02),
}
# OpenSCAD would take many minutes over the whole plate or tree, and has no level sets.
FOR_OPENSCAD = [
    ("plate", "a plate with 64 holes", "rows=8"),
    ("sponge", "a level-3 Menger sponge", "levels=3"),
    ("tree", "a tree of 40 branches", "levels=4"),
]
OPTIONS = "-q --sides 8 --merge always -o out.stl"


def triangles_and_volume(stl: Path) -> tuple[int, float]:
    records = stl.read_bytes()[84:]
    sixfold = sum(
        ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
        for ax, ay, az, bx, by, bz, cx, cy, cz in struct.iter_unpack("<12x9f2x", records)
    )
    return len(records) // 50, sixfold / 6


def compare_outputs(bench: Bench, title: str, peer: str, slack: float) -> Figure:
    ours, theirs = (triangles_and_volume(bench.folder / name) for name in ("out.stl", "out.peer.stl"))
    require(abs(ours[1] / theirs[1] - 1) < slack, f"{title} has volumes of {ours[1]} and {theirs[1]}")
    facts = f"{ours[1]:,.1f} and {theirs[1]:,.1f} mm³; {ours[0]:,} and {theirs[0]:,} triangles"
    return Figure(f"{title}, from ff3dc and from {peer}", facts)


def manifold(bench: Bench) -> Iterator[Result]:
    packages = bench.ff3dc.parent / "bench-python"
    bench.run(f"'{sys.executable}' -m venv '{packages}'")
    bench.run(f"'{packages}/bin/pip' install --quiet --requirement BENCHES/solids/requirements.txt")
    peer = f"'{packages}/bin/python' BENCHES/solids/peer.py"
    for work, (title, slack) in WORKS.items():
        bench.run(f"ff3dc build BENCHES/solids/{work}.ff3d -o ours")
        commands = [f"./ours {OPTIONS}", f"{peer} {work} out.peer.stl"]
        for command in commands:
            bench.run(command)
        yield compare_outputs(bench, title, "manifold3d", slack)
        built, theirs, compiled = bench.race(*commands, f"ff3dc run BENCHES/solids/{work}.ff3d {OPTIONS}")
        yield Comparison(f"{title}: `ff3dc run`", "manifold3d", compiled.seconds, theirs.seconds)
        yield Comparison(f"{title}: already built", "manifold3d", built.seconds, theirs.seconds)
    shared, idle = bench.race(f"{peer} self-similar out.peer.stl", f"{peer} nothing out.peer.stl")
    yield Figure("the tree in manifold3d, uniting each level once and copying it", f"{shared.seconds * 1000:.0f} ms")
    yield Figure("starting Python, NumPy and manifold3d to write a cube", f"{idle.seconds * 1000:.0f} ms")


def openscad(bench: Bench) -> Iterator[Result]:
    for work, title, size in FOR_OPENSCAD:
        (ours,) = bench.race(f"ff3dc run BENCHES/solids/{work}.ff3d -D {size} {OPTIONS}")
        theirs = bench.run(f"openscad -q -D {size} --export-format binstl -o out.peer.stl BENCHES/solids/{work}.scad")
        yield compare_outputs(bench, title, "OpenSCAD", WORKS[work][1])
        yield Comparison(f"{title}: `ff3dc run`", "OpenSCAD, one run", ours.seconds, theirs.seconds)
