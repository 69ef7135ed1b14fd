"""Pictures, plots, and getting a large drawing into Blender."""

import json
import os
from collections.abc import Iterator

from harness import HERE, Bench, Comparison, Figure, Result


def pictures(bench: Bench) -> Iterator[Result]:
    bench.run("ff3dc build BENCHES/drawing/tree.ff3d")
    png, glb = bench.race("./tree -q -o out.png", "./tree -q -o out.glb")
    yield Comparison("the tree of 8.4 million segments as a PNG", "its GLB", png.seconds, glb.seconds)
    bench.run("ff3dc build BENCHES/memory/ribbon.ff3d")
    for millions in (2, 20):
        peak = bench.peak_megabytes(f"./ribbon -D segments={millions}000000 -D coloured=true -q -o out.png")
        yield Figure(f"peak memory, {millions} million coloured segments as a PNG", f"{peak:.0f} MB")


def plots(bench: Bench) -> Iterator[Result]:
    bench.run("ff3dc build BENCHES/drawing/boxes.ff3d")
    few, many, most = bench.race(*(f"./boxes -q --plot -D side={side} -o out.svg" for side in (29, 92, 290)))
    yield Comparison("plotting 100,000 triangles", "a tenth as many", many.seconds, few.seconds)
    yield Comparison("plotting a million", "a tenth as many", most.seconds, many.seconds)


def blender(bench: Bench) -> Iterator[Result]:
    """The add-on's time includes building and running the program. The importer gets the lightest tubes, ready made."""
    tree = (HERE / "drawing/tree.ff3d").read_text().replace("tree(23,", "tree(20,")
    (bench.folder / "tree.ff3d").write_text(tree)
    bench.run("ff3dc run tree.ff3d -q --style tubes --sides 3")
    seconds = []
    for name, file in (("the add-on", "tree.ff3d"), ("the glTF importer", "tree.glb")):
        path = f"'PATH={bench.ff3dc.parent}:{os.environ['PATH']}'"
        printed = bench.run(f"/usr/bin/time -f %M -o peak env {path} BENCHES/../scripts/blender.sh load {file}").printed
        seconds.append(json.loads(printed.split("FACTS ")[1].splitlines()[0])["seconds"])
        peak = int((bench.folder / "peak").read_text()) * 1024 / 1e6
        yield Figure(f"Blender's peak memory, a million segments through {name}", f"{peak:,.0f} MB")
    yield Comparison("a million segments through the Blender add-on", "the glTF importer", seconds[0], seconds[1])
