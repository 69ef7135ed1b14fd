"""Shows results as Markdown tables and as a chart."""

from html import escape

from harness import Comparison, Figure

COMPARISON_HEADER = "| measure | against | ff3dc | the other | ratio |\n" + "| --- " * 5 + "|"
FIGURE_HEADER = "| measure | result |\n| --- | --- |"


def comparison_row(result: Comparison) -> str:
    times = [f"{seconds * 1000:.0f} ms" for seconds in (result.ours, result.theirs)]
    return f"| {' | '.join([result.name, result.peer, *times, f'{result.ratio:.2f}'])} |"


def figure_row(result: Figure) -> str:
    return f"| {result.name} | {result.value} |"


def chart(results: list[Comparison]) -> str:
    """The comparisons with C and clang, as bars against a line at 1."""
    bars = [result for result in results if result.is_charted]
    left, top, step = 270, 44, 40
    unit = round(400 / max([1.0, *(bar.ratio for bar in bars)]))
    bottom = top + step * len(bars)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 {bottom + 30}" width="720" '
        'font-family="sans-serif" font-size="13" fill="#1f2430">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="12" y="24" font-weight="bold">Time taken, as a multiple of C\'s (shorter is better)</text>',
        f'<path d="M{left + unit} {top - 4}V{bottom + 4}" stroke="#6b7280" stroke-dasharray="4 3"/>',
        f'<text x="{left + unit}" y="{bottom + 20}" text-anchor="middle" fill="#6b7280">the same as C</text>',
    ]
    for index, result in enumerate(bars):
        y, width = top + step * index, round(result.ratio * unit)
        parts += [
            f'<text x="12" y="{y + 14}">{escape(result.name)}</text>',
            f'<text x="12" y="{y + 29}" font-size="11" fill="#6b7280">against {escape(result.peer)}</text>',
            f'<rect x="{left}" y="{y + 5}" width="{width}" height="24" rx="3" fill="#ffb000"/>',
            f'<text x="{left + max(width, unit) + 8}" y="{y + 22}">{result.ratio:.2f}</text>',
        ]
    return "\n".join([*parts, "</svg>\n"])
