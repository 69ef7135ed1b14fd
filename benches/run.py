"""Measures ff3dc beside its peers, and prints medians and ratios as Markdown."""

import argparse
import sys
import tempfile
from pathlib import Path

import measures
import report
from harness import Bench, Comparison, Figure, Result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ff3dc", type=Path)
    parser.add_argument("measures", nargs="*", help=f"some of: {', '.join(measures.ALL)}")
    parser.add_argument("--rounds", type=int, default=11)
    parser.add_argument("--chart", type=Path, help="where to write an SVG chart")
    options = parser.parse_intermixed_args()
    if unknown := set(options.measures) - measures.ALL.keys():
        parser.error(f"no measure is called {unknown.pop()}")

    results: list[Result] = []
    # Beside the compiler, since the system's temporary folder may not be on a disk.
    with tempfile.TemporaryDirectory(dir=options.ff3dc.parent) as folder:
        bench = Bench(options.ff3dc.resolve(), Path(folder).resolve(), options.rounds)
        for name in options.measures or measures.ALL:
            print(f"measuring: {name}", file=sys.stderr)
            results += measures.ALL[name](bench)

    comparisons = [result for result in results if isinstance(result, Comparison)]
    figures = [result for result in results if isinstance(result, Figure)]
    print(report.COMPARISON_HEADER, *map(report.comparison_row, comparisons), sep="\n")
    print("", report.FIGURE_HEADER, *map(report.figure_row, figures), sep="\n")
    if options.chart:
        options.chart.write_text(report.chart(comparisons))


if __name__ == "__main__":
    main()
