"""Draw plots with Matplotlib."""

import textwrap
from collections.abc import Sequence
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_rgba
from matplotlib.figure import Figure

from shiplib.display.plot import Layer, Limits, Panel, Plot, Scene, data_limits
from shiplib.display.style import WIDTH_INCHES, matplotlib_label, use_style

DOTS_PER_INCH = 170
use_style()


def png(figure: Figure) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=DOTS_PER_INCH, bbox_inches="tight", facecolor="white")
    return buffer.getvalue()


def draw(panels: Sequence[Panel], limits: Sequence[Any] | None = None) -> Figure:
    """The panels one above another. `limits` fixes each one's axes."""
    if limits is None:
        limits = [data_limits([p]) if isinstance(p, Plot) else None for p in panels]
    heights = [_height(p, box, len(panels)) for p, box in zip(panels, limits, strict=True)]
    figure = Figure(figsize=(WIDTH_INCHES, sum(heights)), layout="constrained")
    rows = figure.subfigures(len(panels), 1, height_ratios=heights, squeeze=False)[:, 0]
    for row, panel, box in zip(rows, panels, limits, strict=True):
        if isinstance(panel, Scene):
            axes = row.add_subplot(projection="3d")
            _draw_scene(axes, panel)
        else:
            axes = row.add_subplot()
            _draw_plot(axes, panel, box)
            if labels := _legend_labels(panel):
                row.legend(loc="outside lower center", ncols=_columns(labels), columnspacing=1.2)
        axes.set_title(matplotlib_label(textwrap.fill(panel.title, 62)))
    return figure


def _legend_labels(plot: Plot) -> list[str]:
    return [layer.label for layer in plot.layers if layer.label and layer.kind != "field"]


def _columns(labels: list[str]) -> int:
    fit = max(1, min(len(labels), 74 // (max(map(len, labels)) + 7)))
    rows = -(-len(labels) // fit)
    return -(-len(labels) // rows)


def _height(panel: Panel, limits: Any, count: int) -> float:
    if isinstance(panel, Scene):
        return 3.8
    labels = _legend_labels(panel)
    legend = 0.1 + 0.24 * -(-len(labels) // _columns(labels)) if labels else 0
    extras = 0.7 + legend + 0.3 * bool(panel.title) + 0.5 * bool(panel.froude_per_knot)
    if panel.equal:
        width, height = np.abs(np.diff(limits)).ravel()
        return extras + float(np.clip(5.2 * height / width, 0.9, 3.8))
    return extras + (2.7 if count == 1 else 2.0)


def _draw_plot(axes: Axes, plot: Plot, limits: tuple[Limits, Limits]) -> None:
    bars = [layer for layer in plot.layers if layer.kind == "bars"]
    for layer in plot.layers:
        place = [layer is other for other in bars].index(True) if layer.kind == "bars" else 0
        _draw_layer(axes, layer, place, len(bars))
    axes.set(xscale="log" if plot.xlog else "linear", yscale="log" if plot.ylog else "linear")
    axes.set(xlim=limits[0], ylim=limits[1], xlabel=matplotlib_label(plot.xlabel))
    axes.set_ylabel(matplotlib_label(textwrap.fill(plot.ylabel, 28)))
    if plot.equal:
        axes.set_aspect("equal")
    if plot.categories:
        room = max(8, 56 // len(plot.categories))
        names = [textwrap.fill(name, room, break_long_words=False) for name in plot.categories]
        crowded = (
            max(len(word) for name in names for word in name.split() or [""]) * len(names) > 60
        )
        slant: Any = {"rotation": 35, "ha": "right"} if crowded else {}
        axes.set_xticks(range(len(names)), list(map(matplotlib_label, names)), **slant)
        axes.grid(axis="x", visible=False)
    if scale := plot.froude_per_knot:
        conversions: Any = (lambda knots: knots * scale, lambda froude: froude / scale)
        axes.secondary_xaxis("top", functions=conversions).set_xlabel("Froude number Fn")


def _draw_layer(axes: Axes, layer: Layer, place: int, bar_count: int) -> None:
    x, y, colour, o = layer.x, layer.y, layer.colour, layer.options
    label = matplotlib_label(layer.label)
    match layer.kind:
        case "line":
            axes.plot(x, y, label=label, color=colour, ls=o["dash"], lw=0.9 * o["width"])
        case "points":
            style = {"fmt": o["marker"], "ms": 0.8 * o["size"], "color": colour, "zorder": 3}
            axes.errorbar(x, y, o["error"], label=label, capsize=3, **style)
        case "shape":
            fill = to_rgba(colour, o["opacity"])
            axes.fill(x, y, label=label, fc=fill, ec=colour, lw=0.9 * o["width"])
        case "bars":
            width = 0.8 / bar_count
            centres = x - 0.4 + (place + 0.5) * width
            axes.bar(centres, y, width, yerr=o["error"], label=label, color=colour, capsize=3)
        case "span":
            axes.axvspan(x[0], x[1], label=label, color=colour, alpha=0.18, lw=0)
        case "text":
            axes.text(x[0], y[0], matplotlib_label(o["words"]), c=colour, ha="center", va="center")
        case "field":
            norm = Normalize(*o["limits"])
            mesh = axes.pcolormesh(x, y, o["z"], cmap=o["colourmap"], norm=norm, shading="gouraud")
            axes.grid(visible=False)
            bar = axes.figure.colorbar(mesh, cax=axes.inset_axes((1.03, 0, 0.025, 1)))
            bar.set_label(matplotlib_label(textwrap.fill(layer.label, 22)))


def _draw_scene(axes: Any, scene: Scene) -> None:
    keyed = False
    for layer in scene.layers:
        o = layer.options
        paint: dict[str, Any] = {"color": layer.colour}
        if o["values"] is not None:
            key = ScalarMappable(Normalize(*o["limits"]), colormaps[o["colourmap"]])
            paint = {"facecolors": key.to_rgba(o["values"]), "shade": False}
            if not keyed:
                axes.figure.colorbar(key, ax=axes, shrink=0.7, label=matplotlib_label(layer.label))
                keyed = True
        axes.plot_surface(
            layer.x, layer.y, o["z"], rcount=120, ccount=120, lw=0, antialiased=False, **paint
        )
    spans = [np.ptp(limit) for limit in (axes.get_xlim(), axes.get_ylim(), axes.get_zlim())]
    axes.set_box_aspect(spans, zoom=1.3)
    axes.view_init(elev=12, azim=-50)
    axes.set_axis_off()
    for surface in axes.collections:
        surface.set_clip_on(False)
