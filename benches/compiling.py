"""How long a build takes: beside clang, beside our own -O0, and beside a program a tenth of the size."""

from collections.abc import Callable, Iterator

from harness import CLANG, Bench, Comparison, Result


def moves(count: int, seed: int = 0) -> str:
    pair = 'forward({0}.5);\nrotate("{1}", {2});\n'
    return "".join(pair.format(n % 17, ("left", "up")[n % 2], n % 359) for n in range(seed, seed + count))


def alphabet(count: int) -> str:
    letters = "".join(f"void f{n}() {{\n{moves(10, n)}}}\n" for n in range(count))
    return f"{letters}void main() {{\n{''.join(f'f{n}();' for n in range(count))}\n}}\n"


def busy_alphabet(count: int) -> str:
    return alphabet(count).replace("void main() {", "void page() {") + "void main() { repeat 10000 { page(); } }"


def chain(count: int) -> str:
    links = "".join(f"void f{n + 1}(float size) {{ {moves(2, n)} f{n}(size + 1); }}\n" for n in range(count))
    return f"void f0(float size) {{ forward(size); }}\n{links}void main() {{ f{count}(1); }}\n"


def string_locals(count: int) -> str:
    step = 'string s{0} = string(n) + "{0}"; if (len(s{0}) == n + {0}) {{ return s{0}; }}\n'
    body = "".join(step.format(n) for n in range(count))
    return f'param int size = 9;\nstring f(int n) {{\n{body}return "";\n}}\nvoid main() {{ print(f(size)); }}\n'


def drawing_loops(count: int) -> str:
    function = """float f{0}(int n, float size) {{
        for (int i = 0; i < n; i++) {{ forward(size * float(i + {0})); rotate("left", {0} % 90 + i); }}
        if (size > {0}.0) {{ return size / 2.0; }}
        return size + getX();
    }}\n"""
    calls = "".join(f"total += f{index}(n, 1.0);\n" for index in range(count))
    functions = "".join(function.format(index) for index in range(count))
    return f"param int n = 3;\n{functions}void main() {{\nfloat total;\n{calls}print(total);\n}}\n"


def long_function(count: int) -> str:
    return f"void main() {{\n{moves(count)}}}\n"


def hot_loop_after(count: int) -> str:
    loop = "int sum; for (int i = 0; i < 300000000; i++) { sum += i % 7; } print(sum);"
    return f"void main() {{\nsetPen(false);\n{moves(count)}{loop}\n}}\n"


SHAPES: list[tuple[str, Callable[[int], str], int]] = [
    ("functions of ten moves", alphabet, 70),
    ("functions of ten moves, in a loop", busy_alphabet, 70),
    ("functions that each call the last", chain, 300),
    ("string locals with early returns", string_locals, 500),
    ("functions that draw in a loop", drawing_loops, 100),
    ("moves in one function", long_function, 2000),
]


def compiling(bench: Bench) -> Iterator[Result]:
    ours, theirs = bench.race(
        "ff3dc build BENCHES/drawing/tree.ff3d -o out.ours", f"{CLANG} -O2 BENCHES/drawing/tree.c -lm -o out.theirs"
    )
    yield Comparison("build the tree", "clang -O2", ours.seconds, theirs.seconds, is_charted=True)
    for name, write, size in SHAPES:
        (bench.folder / "small.ff3d").write_text(write(size))
        (bench.folder / "large.ff3d").write_text(write(10 * size))
        small, plain, large = bench.race(*(f"ff3dc build {how}.ff3d" for how in ("small", "-O0 small", "large")))
        yield Comparison(f"build {size:,} {name}", "our own -O0", small.seconds, plain.seconds)
        yield Comparison(f"build {10 * size:,} of them", "a tenth as many", large.seconds, small.seconds)
    for name, size in (("small", 0), ("large", 20_000)):
        (bench.folder / f"{name}.ff3d").write_text(hot_loop_after(size))
        bench.run(f"ff3dc build {name}.ff3d")
    large, small = bench.race("./large -q", "./small -q")
    yield Comparison("run a hot loop that follows 20,000 moves", "the loop alone", large.seconds, small.seconds)
