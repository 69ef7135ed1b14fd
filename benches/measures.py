"""Each measure, with its check that both sides did the same work."""

import json
import math
import statistics
import struct
from collections.abc import Callable, Iterator
from pathlib import Path

import lsp
from compiling import compiling
from harness import CLANG, Bench, Comparison, Figure, Result, require
from modelling import manifold, openscad
from seeing import blender, pictures, plots

NATIVE = "-O3 -march=native -fno-math-errno"
SEGMENT_BYTES = 24
TREE_DEPTH = 23
KERNELS = ["fibonacci", "collatz", "mandelbrot", "sieve", "matrices", "quicksort", "gravity"]


def require_same_segments(glb: Path, bare: Path) -> None:
    """The counts agree, and so do a thousand segments spread through the drawing."""
    with glb.open("rb") as ours, bare.open("rb") as theirs:
        json_bytes = struct.unpack("<12xI4x", ours.read(20))[0]
        scene = json.loads(ours.read(json_bytes))
        count = sum(accessor["count"] for accessor in scene["accessors"]) // 2
        require(count * SEGMENT_BYTES == bare.stat().st_size, f"{glb.name} has {count} segments")
        size = max(abs(end) for accessor in scene["accessors"] for end in accessor["min"] + accessor["max"])
        for index in range(count - 1, 0, -(count // 1000)):
            ours.seek(28 + json_bytes + index * SEGMENT_BYTES)
            theirs.seek(index * SEGMENT_BYTES)
            ends = [struct.unpack("<6f", file.read(SEGMENT_BYTES)) for file in (ours, theirs)]
            require(math.dist(*ends) < 1e-5 * size, f"segment {index} is {ends}")


def drawing(bench: Bench) -> Iterator[Result]:
    bench.run(f"{CLANG} -O3 BENCHES/drawing/write.c -o write")
    races = [
        ("tree, with push and pop", "pushed", "tuned"),
        ("tree, with reversed moves", "tree", "tuned"),
        ("bush, with push and pop", "bush", "bush"),
        ("fern, with push and pop", "fern", "fern"),
        ("computed whole angles", "wander", "wander"),
        ("computed fractional angles", "spiral", "spiral"),
    ]
    for title, program, peer_program in races:
        bench.run(f"ff3dc build BENCHES/drawing/{program}.ff3d -o ours")
        bench.run(f"{CLANG} {NATIVE} BENCHES/drawing/{peer_program}.c -lm -lpthread -o theirs")
        commands = ["./ours -q --style lines -o out.glb", "./theirs out.bin"]
        for command in commands:
            bench.run(command)
        require_same_segments(bench.folder / "out.glb", bench.folder / "out.bin")
        size = (bench.folder / "out.glb").stat().st_size
        ours, theirs, raw = bench.race(*commands, f"./write out.raw {size}")
        yield Comparison(f"lines: {title}", "tuned C", ours.seconds, theirs.seconds, is_charted=True)
        if program == "tree":
            yield Figure(f"writing the tree's {size / 1e6:.0f} MB and nothing else", f"{raw.seconds * 1000:.0f} ms")


def tubes(bench: Bench) -> Iterator[Result]:
    bench.run(f"{CLANG} -O3 BENCHES/drawing/write.c -o write")
    bench.run("ff3dc build BENCHES/memory/ribbon.ff3d -o ribbon")
    tree = (Path(__file__).parent / "drawing/tree.ff3d").read_text().replace(f"tree({TREE_DEPTH},", "tree(20,")
    (bench.folder / "tree.ff3d").write_text(tree)
    bench.run("ff3dc build tree.ff3d")
    for name in ("ribbon", "tree"):
        command = f"./{name} -q --style tubes -o out.glb"
        bench.run(command)
        size = (bench.folder / "out.glb").stat().st_size
        ours, raw = bench.race(command, f"./write out.raw {size}")
        yield Comparison(f"a million tubes: {name}", f"writing {size / 1e6:.0f} MB", ours.seconds, raw.seconds)


def kernels(bench: Bench) -> Iterator[Result]:
    times = []
    for name in KERNELS:
        bench.run(f"ff3dc build BENCHES/kernels/{name}.ff3d -o ours")
        bench.run(f"{CLANG} {NATIVE} BENCHES/kernels/{name}.c -lm -o theirs")
        ours, theirs = runs = bench.race("./ours", "./theirs")
        require(ours.printed == theirs.printed != "", f"{name} printed {runs}")
        times.append([run.seconds for run in runs])
        yield Comparison(f"kernel: {name}", "clang -O3 -march=native", ours.seconds, theirs.seconds)
    means = [statistics.geometric_mean(column) for column in zip(*times, strict=True)]
    yield Comparison("kernels, geometric mean", "clang -O3 -march=native", means[0], means[1], is_charted=True)


def structs(bench: Bench) -> Iterator[Result]:
    """The first C may fuse a multiplication and an addition, which changes rounding and so is closed to ff3dc."""
    native = f"{CLANG} {NATIVE} BENCHES/kernels/nbody.c -lm"
    bench.run("ff3dc build BENCHES/kernels/nbody.ff3d -o ours")
    bench.run(f"{native} -o fused")
    bench.run(f"{native} -ffp-contract=off -o unfused")
    ours, fused, unfused = runs = bench.race("./ours", "./fused", "./unfused")
    require(ours.printed == fused.printed == unfused.printed != "", f"nbody printed {runs}")
    yield Comparison("n bodies as structs", "clang -O3 -march=native", ours.seconds, fused.seconds)
    yield Comparison("n bodies as structs", "the same, with -ffp-contract=off", ours.seconds, unfused.seconds)


def memory(bench: Bench) -> Iterator[Result]:
    for name in ("ribbon", "strings", "lsystem"):
        bench.run(f"ff3dc build BENCHES/memory/{name}.ff3d")
    for style, sizes in (("lines", (2, 20)), ("tubes", (1, 4))):
        for millions in sizes:
            options = f"--style {style} -D segments={millions}000000 -D coloured=true -q -o out.glb"
            peak = bench.peak_megabytes(f"./ribbon {options}")
            yield Figure(f"peak memory, {millions} million coloured segments as {style}", f"{peak:.0f} MB")
    yield Figure("peak memory, 5 million short-lived strings", f"{bench.peak_megabytes('./strings'):.0f} MB")
    (run,) = bench.race("./lsystem")
    yield Figure(f"an L-system of {int(run.printed):,} symbols", f"{run.seconds * 1000:.0f} ms")


def for_scale(bench: Bench) -> Iterator[Result]:
    turtle = bench.run(f"/usr/bin/python3 BENCHES/drawing/tree_turtle.py {TREE_DEPTH}")
    require(int(turtle.printed) == 2**TREE_DEPTH - 1, f"the turtle drew {turtle.printed}")
    yield Figure("the tree in CPython's turtle (TNavigator: 2D, writes nothing), one run", f"{turtle.seconds:.0f} s")


def editing(bench: Bench) -> Iterator[Result]:
    for request, milliseconds in lsp.measure(bench.ff3dc).items():
        yield Figure(f"language server on 5,000 lines: {request}", f"{milliseconds:.0f} ms")
    script, example = "BENCHES/../tests/browser/redraw-time.js", "BENCHES/../examples/basics/snowflake.ff3d"
    printed = bench.run(f"env 'FF3DC={bench.ff3dc}' node {script} {example}").printed
    yield Figure("`view` of the snowflake, from a save to its frame", printed.split(": ")[-1].strip())
    for line in bench.run(
        f"env 'FF3DC={bench.ff3dc}' node BENCHES/../tests/browser/editor-time.js"
    ).printed.splitlines():
        measure, result = line.split(": ")
        yield Figure(f"`edit`: {measure.strip()}", result)


ALL: dict[str, Callable[[Bench], Iterator[Result]]] = {
    measure.__name__: measure
    for measures in (
        (drawing, tubes, kernels, structs, manifold, openscad, compiling),
        (pictures, plots, blender, memory, editing, for_scale),
    )
    for measure in measures
}
