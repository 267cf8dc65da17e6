"""Translate plots into plotly's figure description, for JupyterLab and the website alike."""

import textwrap
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgb
from matplotlib.ticker import MaxNLocator

from shiplib.display.plot import MARKERS, Layer, Limits, Panel, Plot, Scene
from shiplib.display.style import DASHES, GRID, html_label

Spec = dict[str, Any]
PLOTLY_JS = files("plotly") / "package_data" / "plotly.min.js"
_MARGIN = {"l": 50, "r": 12, "t": 10, "b": 45}


def describe(panel: Panel, limits: Any) -> Spec:
    """``data`` and ``layout`` for plotly, with the ``title`` and the ``aspect`` beside them."""
    layout: Spec = {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#222222"},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": _MARGIN,
        "uirevision": "keep",
    }
    aspect = None
    if isinstance(panel, Scene):
        data = [_surface(layer, layer is panel.keyed) for layer in panel.layers]
        layout |= _scene_layout(panel)
    else:
        data = [_trace(layer, limits[1]) for layer in panel.layers]
        layout |= _plot_layout(panel, limits)
        if panel.equal:
            width, height = np.abs(np.diff(limits)).ravel()
            aspect = round(float(height / width), 3)
    return {"data": data, "layout": layout, "title": html_label(panel.title), "aspect": aspect}


def _lines(text: str) -> str:
    return html_label(text).replace("\n", "<br>")


def _axis(label: str, limits: Limits, log: bool) -> Spec:
    return {
        "title": {"text": _lines(label), "standoff": 6, "font": {"size": 13}},
        "range": [float(v) for v in (np.log10(limits) if log else limits)],
        "type": "log" if log else "linear",
        "gridcolor": GRID,
        "zerolinecolor": "#c3c8ce",
        "showline": True,
        "linecolor": "#222222",
        "ticks": "outside",
        "automargin": True,
        "fixedrange": True,
        "exponentformat": "power",
        "minexponent": 5,
        "constrain": "domain",
    }


def _plot_layout(plot: Plot, limits: tuple[Limits, Limits]) -> Spec:
    layout: Spec = {
        "xaxis": _axis(plot.xlabel, limits[0], plot.xlog),
        "yaxis": _axis(textwrap.fill(plot.ylabel, 16 if plot.equal else 24), limits[1], plot.ylog),
        "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0},
        "showlegend": any(layer.label and layer.kind != "field" for layer in plot.layers),
        "dragmode": False,
    }
    if plot.equal:
        layout["yaxis"]["scaleanchor"] = "x"
    if not plot.framed:
        layout["xaxis"]["visible"] = layout["yaxis"]["visible"] = False
        layout["margin"] = dict.fromkeys("lrtb", 4)
    if plot.categories:
        names = list(map(html_label, plot.categories))
        layout["xaxis"] |= {"tickvals": list(range(len(names))), "ticktext": names}
    for axis, ticks in zip(("xaxis", "yaxis"), plot.ticks, strict=False):
        layout[axis] |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    if scale := plot.froude_per_knot:
        layout["annotations"] = _froude_scale(scale, limits[0])
        layout["margin"] = _MARGIN | {"t": 42}
    return layout


def _froude_scale(per_knot: float, knots: Limits) -> list[Spec]:
    """Written as text, since a second plotly axis logs errors while its margins settle."""
    low, high = knots[0] * per_knot, knots[1] * per_knot
    above = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return [above | {"xref": "paper", "x": 0.5, "yshift": 19, "text": "Froude number Fn"}] + [
        above | {"x": float(froude / per_knot), "text": f"{froude:g}"}
        for froude in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
        if low <= froude <= high
    ]


def _translucent(colour: str, opacity: float) -> str:
    red, green, blue = (round(255 * part) for part in to_rgb(colour))
    return f"rgba({red},{green},{blue},{opacity})"


@cache
def _colour_stops(name: str) -> list[list[Any]]:
    return [[i / 10, to_hex(colormaps[name](i / 10))] for i in range(11)]


def _colour_key(layer: Layer) -> Spec:
    title = {"text": _lines(textwrap.fill(layer.label, 20)), "side": "right"}
    return {
        "colorscale": _colour_stops(layer.options["colourmap"]),
        "colorbar": {"title": title, "thickness": 10, "xpad": 4, "outlinewidth": 0},
    }


def _trace(layer: Layer, ylim: Limits) -> Spec:
    o, colour = layer.options, layer.colour
    trace: Spec = {"type": "scatter", "x": layer.x, "y": layer.y, "mode": "lines"}
    trace |= {"name": html_label(layer.label), "showlegend": bool(layer.label)}
    if o.get("error") is not None:
        trace["error_y"] = {"type": "data", "array": o["error"], "thickness": 1.2}
    match layer.kind:
        case "line":
            trace["line"] = {"color": colour, "dash": DASHES[o["dash"]], "width": o["width"]}
        case "points":
            marker = {"color": colour, "symbol": MARKERS[o["marker"]], "size": o["size"] + 1}
            trace |= {"mode": "markers", "marker": marker}
        case "shape" | "span":
            trace |= {"fill": "toself", "fillcolor": _translucent(colour, o.get("opacity", 0.18))}
            trace |= {"line": {"color": colour, "width": o.get("width", 0)}, "hoverinfo": "skip"}
            if layer.kind == "span":
                trace |= {"x": np.repeat(layer.x, 2), "y": np.array([*ylim, *ylim[::-1]], float)}
        case "text":
            trace |= {"mode": "text", "text": [html_label(o["words"])], "hoverinfo": "skip"}
            trace["textfont"] = {"color": colour}
        case "bars":
            del trace["mode"]
            trace |= {"type": "bar", "marker": {"color": colour}}
        case "field":
            if layer.x.ndim != 1:
                raise ValueError(
                    "a field under explore needs 1-D x and y; resample it, or use show"
                )
            del trace["mode"]
            # The browser smooths an even grid itself, several times faster than plotly can.
            even = all(np.allclose(np.diff(a), a[1] - a[0], rtol=1e-3) for a in (layer.x, layer.y))
            trace |= {"type": "heatmap", "z": o["z"], "showlegend": False}
            trace["zsmooth"] = "fast" if even else "best"
            trace |= {"zmin": o["limits"][0], "zmax": o["limits"][1], **_colour_key(layer)}
    return trace


def _surface(layer: Layer, keyed: bool) -> Spec:
    o = layer.options
    trace: Spec = {"type": "surface", "x": layer.x, "y": layer.y, "z": o["z"], "hoverinfo": "skip"}
    # Strong light would wash out colours that carry a value.
    ambient, diffuse = (0.7, 0.45) if o["values"] is None else (0.8, 0.1)
    trace["lighting"] = {"ambient": ambient, "diffuse": diffuse, "specular": 0.05}
    trace["opacity"] = o["opacity"]
    if o["values"] is None:
        return trace | {"colorscale": [[0, layer.colour], [1, layer.colour]], "showscale": False}
    trace |= {"surfacecolor": o["values"], "cmin": o["limits"][0], "cmax": o["limits"][1]}
    return trace | _colour_key(layer) | {"showscale": keyed}


def _scene_layout(view: Scene) -> Spec:
    corners = [(layer.x, layer.y, layer.options["z"]) for layer in view.layers]
    points = [
        np.concatenate([part.ravel() for part in axis]) for axis in zip(*corners, strict=True)
    ]
    spans = np.array([np.nanmax(axis) - np.nanmin(axis) for axis in points])
    # plotly scales a scene to unit volume, which would push a long hull out of the frame.
    ratio = dict(
        zip("xyz", np.maximum(2 * spans / spans.max(), 0.01).round(3).tolist(), strict=True)
    )
    scene: Spec = {f"{axis}axis": {"visible": False} for axis in "xyz"}
    scene |= {"aspectmode": "manual", "aspectratio": ratio, "dragmode": "turntable"}
    look = {"showarrow": False, "bgcolor": "rgba(255,255,255,0.85)", "font": {"size": 14}}
    scene["annotations"] = [
        dict(zip("xyz", point, strict=True), text=html_label(words), **look)
        for point, words in view.labels
    ]
    eye = (1.43 if view.close_up else 1.5 + 0.75 * ratio["z"]) * np.divide(
        view.eye, np.linalg.norm(view.eye)
    )
    scene["camera"] = {"eye": dict(zip("xyz", eye.round(3).tolist(), strict=True))}
    scene["camera"]["center"] = {"x": 0.26 * view.close_up, "y": 0, "z": -0.1}
    return {"scene": scene, "margin": dict.fromkeys("lrtb", 0), "paper_bgcolor": "rgba(0,0,0,0)"}
