"""Draws ratios as bars against a line at 1."""

from html import escape

WIDTH = 810
LABEL_WIDTH = 320
BAR_WIDTH = 430
ROW_HEIGHT = 19
BETTER, WORSE, INK = "#2a7f62", "#c8553d", "#222"


def draw(peers: str, cpu_ratios: dict[str, float], memory_ratios: dict[str, float]) -> str:
    shapes: list[str] = []
    top = 0
    for title, ratios, higher_is_better in (
        (f"Requests per server CPU second, against {peers} (more is better)", cpu_ratios, True),
        (f"Resident memory, against {peers} (less is better)", memory_ratios, False),
    ):
        if ratios:
            top = _panel(shapes, top, title, ratios, higher_is_better)
    return document(top, shapes)


def document(height: int, shapes: list[str]) -> str:
    opening = (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" '
               f'font-size="12" fill="{INK}">')
    return "\n".join([opening, '<rect width="100%" height="100%" fill="#fff"/>', *shapes, "</svg>\n"])


def _panel(shapes: list[str], top: int, title: str, ratios: dict[str, float], higher_is_better: bool) -> int:
    """Returns the y below the panel."""
    unit = BAR_WIDTH / max(1, *ratios.values())
    shapes.append(f'<text x="12" y="{top + 24}" font-size="14" font-weight="bold">{escape(title)}</text>')
    first = y = top + 36
    for name, ratio in ratios.items():
        colour = BETTER if (ratio >= 1) == higher_is_better else WORSE
        shapes.append(f'<text x="{LABEL_WIDTH - 8}" y="{y + 12}" text-anchor="end">{escape(name)}</text>'
                      f'<rect x="{LABEL_WIDTH}" y="{y + 1}" width="{ratio * unit:.0f}" height="14" fill="{colour}"/>'
                      f'<text x="{LABEL_WIDTH + max(ratio, 1) * unit + 6:.0f}" y="{y + 12}">{ratio:.2f}x</text>')
        y += ROW_HEIGHT
    shapes.append(f'<path d="M{LABEL_WIDTH + unit:.0f} {first - 2}V{y}" stroke="{INK}" stroke-dasharray="3 2"/>')
    return y + 10
