"""Draw plots with Matplotlib."""

import textwrap
from base64 import b64encode
from collections.abc import Sequence
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import Collection, PolyCollection, QuadMesh
from matplotlib.colors import Normalize, to_rgba
from matplotlib.figure import Figure

from shiplib.display.perspective import facets
from shiplib.display.plot import Layer, Limits, Panel, Plot, Scene, data_limits
from shiplib.display.style import WIDTH_INCHES, matplotlib_label, use_style

DOTS_PER_INCH = 170
PHONE_INCHES = 3.7
# A slide's figure, by its number of panels. Smaller in inches is larger lettering on the screen.
_SLIDE_INCHES = {1: (8.0, 3.4), 2: (9.0, 3.8), 3: (10.4, 4.3)}
_MOST_VECTOR_SHAPES = 2000
use_style()


def images(figure: Figure, *formats: str) -> tuple[float, list[str]]:
    """The figure's width in inches, and its files in base64. Lines stay vectors if they can."""
    for shapes in figure.findobj(Collection):
        if isinstance(shapes, QuadMesh) or len(shapes.get_paths()) > _MOST_VECTOR_SHAPES:
            shapes.set_rasterized(True)
    if engine := figure.get_layout_engine():
        # Axes of equal scale need a second pass to make room for their labels.
        for _ in range(1 + any(axes.get_aspect() != "auto" for axes in figure.axes)):
            engine.execute(figure)
    figure.set_layout_engine("none")
    box, files = figure.get_tightbbox().padded(0.1), []
    for kind in formats:
        buffer = BytesIO()
        figure.savefig(buffer, format=kind, dpi=DOTS_PER_INCH, bbox_inches=box, facecolor="white")
        files.append(b64encode(buffer.getvalue()).decode())
    return box.width, files


def draw(
    panels: Sequence[Panel],
    limits: Sequence[Any] | None = None,
    *,
    slide: bool = False,
    inches: float = WIDTH_INCHES,
) -> Figure:
    """The panels one above another, or as suits a `slide`. `limits` fixes each one's axes."""
    if limits is None:
        limits = [data_limits([p]) if isinstance(p, Plot) else None for p in panels]
    heights = [_height(*pair, len(panels), inches) for pair in zip(panels, limits, strict=True)]
    size = _SLIDE_INCHES[min(len(panels), 3)] if slide else (inches, sum(heights))
    figure = Figure(figsize=size, layout="constrained")
    if slide and sum(heights) > 1.1 * size[1]:
        places, width = figure.subfigures(1, len(panels), squeeze=False), size[0] / len(panels)
    else:
        places = figure.subfigures(len(panels), 1, height_ratios=heights, squeeze=False)
        width = size[0]
    room = width / WIDTH_INCHES
    for place, panel, box in zip(places.flat, panels, limits, strict=True):
        axes = place.add_subplot()
        if isinstance(panel, Scene):
            _draw_scene(axes, panel)
        else:
            _draw_plot(axes, panel, box, room)
            if labels := _legend_labels(panel):
                columns = _columns(labels, room)
                place.legend(loc="outside lower center", ncols=columns, columnspacing=1.2)
        axes.set_title(matplotlib_label(textwrap.fill(panel.title, round(72 * room) - 10)))
    return figure


def _legend_labels(plot: Plot) -> list[str]:
    return [layer.label for layer in plot.layers if layer.label and layer.kind != "field"]


def _columns(labels: list[str], room: float = 1.0) -> int:
    fit = max(1, min(len(labels), round(74 * room) // (max(map(len, labels)) + 7)))
    rows = -(-len(labels) // fit)
    return -(-len(labels) // rows)


def _height(panel: Panel, limits: Any, count: int, inches: float) -> float:
    room = inches / WIDTH_INCHES
    if isinstance(panel, Scene):
        return 3.8 * room
    labels = _legend_labels(panel)
    legend = 0.1 + 0.24 * -(-len(labels) // _columns(labels, room)) if labels else 0
    title = 0.1 + 0.2 * len(textwrap.wrap(panel.title, round(72 * room) - 10))
    extras = (
        0.7 * panel.framed + legend + title * bool(panel.title) + 0.5 * bool(panel.froude_per_knot)
    )
    if panel.equal:
        width, height = np.abs(np.diff(limits)).ravel()
        return extras + float(np.clip((inches - 1.2 * panel.framed) * height / width, 0.9, 3.8))
    return extras + (2.7 if count == 1 and room == 1 else 2.0)


def _draw_plot(axes: Axes, plot: Plot, limits: tuple[Limits, Limits], room: float) -> None:
    bars = [layer for layer in plot.layers if layer.kind == "bars"]
    for layer in plot.layers:
        place = [layer is other for other in bars].index(True) if layer.kind == "bars" else 0
        _draw_layer(axes, layer, place, len(bars), room)
    xlabel = textwrap.fill(plot.xlabel, round(72 * room) - 10)
    axes.set(xscale="log" if plot.xlog else "linear", yscale="log" if plot.ylog else "linear")
    axes.set(xlim=limits[0], ylim=limits[1], xlabel=matplotlib_label(xlabel))
    axes.set_ylabel(matplotlib_label(textwrap.fill(plot.ylabel, 28)))
    if plot.equal:
        axes.set_aspect("equal")
    axes.axison = plot.framed
    if plot.categories:
        each = max(8, round(56 * room) // len(plot.categories))
        names = [textwrap.fill(name, each, break_long_words=False) for name in plot.categories]
        longest = max(len(word) for name in names for word in name.split() or [""])
        crowded = longest * len(names) > 60 * room
        slant: Any = {"rotation": 35, "ha": "right"} if crowded else {}
        axes.set_xticks(range(len(names)), list(map(matplotlib_label, names)), **slant)
        axes.grid(axis="x", visible=False)
    for axis, ticks in zip((axes.xaxis, axes.yaxis), plot.ticks, strict=False):
        axis.set_ticks(list(ticks), list(ticks.values()))
    if scale := plot.froude_per_knot:
        conversions: Any = (lambda knots: knots * scale, lambda froude: froude / scale)
        axes.secondary_xaxis("top", functions=conversions).set_xlabel("Froude number Fn")


def _draw_layer(axes: Axes, layer: Layer, place: int, bar_count: int, room: float) -> None:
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
            words, size = matplotlib_label(o["words"]), "small" if room < 0.6 else "medium"
            axes.text(x[0], y[0], words, c=colour, size=size, ha="center", va="center")
        case "field":
            norm = Normalize(*o["limits"])
            mesh = axes.pcolormesh(x, y, o["z"], cmap=o["colourmap"], norm=norm, shading="gouraud")
            axes.grid(visible=False)
            bar = axes.figure.colorbar(mesh, cax=axes.inset_axes((1.03, 0, 0.025, 1)))
            bar.set_label(matplotlib_label(textwrap.fill(layer.label, 22)))


def _draw_scene(axes: Axes, scene: Scene) -> None:
    corners, colours, places = facets(scene)
    # Smoothed edges would leave a seam between every two facets.
    paint = PolyCollection(list(corners), facecolors=colours, linewidths=0, antialiased=False)
    paint.set_rasterized(True)
    axes.add_collection(paint)
    for place, (_, words) in zip(places, scene.labels, strict=True):
        box = {"fc": "white", "ec": "none", "alpha": 0.85, "pad": 2}
        axes.text(place[0], place[1], matplotlib_label(words), ha="center", bbox=box)
    axes.margins(0)
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()
    if layer := scene.keyed:
        o = layer.options
        key = ScalarMappable(Normalize(*o["limits"]), colormaps[o["colourmap"]])
        axes.figure.colorbar(key, ax=axes, shrink=0.7, label=matplotlib_label(layer.label))
