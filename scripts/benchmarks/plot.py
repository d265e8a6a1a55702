"""Draws the sweep: a panel for each type, with a line for each server, on logarithmic axes."""

import itertools
import math
from collections.abc import Callable, Iterable
from html import escape

from .chart import BETTER, INK, WIDTH, WORSE, document

COLUMNS = 2
PANEL_WIDTH = WIDTH // COLUMNS
PANEL_HEIGHT = 200
LEGEND_HEIGHT = 30
LEFT, RIGHT, TOP, BOTTOM = 50, 30, 30, 28
COLOURS = (BETTER, WORSE, "#4a6fa5", INK)


def draw(servers: list[str], curves: dict[str, dict[int, list[float]]]) -> str:
    shapes = [f'<text x="{LEFT + 150 * number}" y="20" font-weight="bold" fill="{colour}">{escape(name)}</text>'
              for number, (name, colour) in enumerate(zip(servers, itertools.cycle(COLOURS)))]
    for number, (title, points) in enumerate(curves.items()):
        row, column = divmod(number, COLUMNS)
        shapes += [f'<g transform="translate({column * PANEL_WIDTH} {LEGEND_HEIGHT + row * PANEL_HEIGHT})">',
                   *_panel(title, points), "</g>"]
    return document(LEGEND_HEIGHT + math.ceil(len(curves) / COLUMNS) * PANEL_HEIGHT, shapes)


def _panel(title: str, points: dict[int, list[float]]) -> list[str]:
    bottom, right = PANEL_HEIGHT - BOTTOM, PANEL_WIDTH - RIGHT
    x, x_ticks = _axis(points, (1,), LEFT, right)
    y, y_ticks = _axis(itertools.chain(*points.values()), (1, 2, 5), bottom, TOP)
    shapes = [f'<text x="{LEFT}" y="18" font-weight="bold">{escape(title)}, by size</text>']
    for tick in x_ticks:
        shapes.append(f'<path d="M{x(tick):.0f} {TOP}V{bottom}" stroke="#ddd"/>'
                      f'<text x="{x(tick):.0f}" y="{bottom + 16}" text-anchor="middle">{_label(tick)}</text>')
    for tick in y_ticks:
        shapes.append(f'<path d="M{LEFT} {y(tick):.0f}H{right}" stroke="#ddd"/>'
                      f'<text x="{LEFT - 6}" y="{y(tick) + 4:.0f}" text-anchor="end">{_label(tick)}</text>')
    for figures, colour in zip(zip(*points.values()), itertools.cycle(COLOURS)):
        line = " ".join(f"{x(size):.1f},{y(figure):.1f}" for size, figure in zip(points, figures))
        shapes.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
    return shapes


def _axis(values: Iterable[float], multiples: tuple[int, ...], start: int,
          end: int) -> tuple[Callable[[float], float], list[float]]:
    """Returns the place of a value, and the round values that fall on the axis."""
    logs = [math.log10(value) for value in values]
    low, high = min(logs) - 0.05, max(logs) + 0.05
    rounds = [multiple * 10.0 ** power for power in range(math.floor(low), math.ceil(high)) for multiple in multiples]
    return (lambda value: start + (end - start) * (math.log10(value) - low) / (high - low),
            [value for value in rounds if low <= math.log10(value) <= high])


def _label(value: float) -> str:
    return f"{value / 1e6:g}M" if value >= 1e6 else f"{value / 1e3:g}k" if value >= 1e3 else f"{value:g}"
