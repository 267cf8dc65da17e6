"""A figure as plain data, which Matplotlib draws for print and plotly draws under sliders."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from shiplib._checks import one_of
from shiplib._result import Floats
from shiplib.display.style import COLOURS, CYCLE, DASHES
from shiplib.water import KNOT, G

Limits = tuple[float, float]
MARKERS = {"o": "circle", "s": "square", "^": "triangle-up", "D": "diamond", "x": "x"}


@dataclass(frozen=True)
class Layer:
    kind: str
    x: Floats
    y: Floats
    label: str = ""
    colour: str = ""
    options: dict[str, Any] = field(default_factory=dict)


class Plot:
    """One pair of axes. Each method adds a layer and returns the plot.

    Parameters
    ----------
    xlabel, ylabel, title : str
        Plain text with units. A symbol such as ``R_T`` gets its subscript.
    xlim, ylim : (float, float), optional
        Left out, the limits hold the data of every frame.
    equal : bool
        The same scale on both axes, for shapes.
    xlog, ylog : bool
        Logarithmic axes.

    Notes
    -----
    A ``colour`` is a key of ``COLOURS`` or any Matplotlib colour. A ``dash`` is "solid",
    "dashed", "dotted" or "dashdot". A NaN breaks a line, so many curves can share one layer.

    Examples
    --------
    >>> plot = Plot("Speed V [kn]", "Resistance R_T [kN]").line([10, 20], [90, 400], "Total")
    >>> len(plot.layers)
    1
    """

    def __init__(
        self,
        xlabel: str = "",
        ylabel: str = "",
        title: str = "",
        *,
        xlim: Limits | None = None,
        ylim: Limits | None = None,
        equal: bool = False,
        xlog: bool = False,
        ylog: bool = False,
    ) -> None:
        self.xlabel, self.ylabel, self.title = xlabel, ylabel, title
        self.xlim, self.ylim, self.equal, self.xlog, self.ylog = xlim, ylim, equal, xlog, ylog
        self.layers: list[Layer] = []
        self.froude_per_knot: float | None = None
        self.categories: list[str] = []
        self.ticks: Sequence[dict[float, str]] = ()
        self.framed = True
        self._colours_used = 0

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        colour: str | None = None,
        dash: str = "solid",
        width: float = 2.0,
    ) -> Self:
        """A curve: for predictions."""
        return self._add(
            "line", x, y, label, colour, dash=one_of("dash", dash, DASHES), width=width
        )

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        colour: str | None = None,
        error: ArrayLike | None = None,
        marker: str = "o",
        size: float = 7.0,
    ) -> Self:
        """Markers ("o", "s", "^", "D" or "x"): for measurements and printed values."""
        marker = one_of("marker", marker, MARKERS)
        bars = _error_bars(error, y)
        return self._add("points", x, y, label, colour, error=bars, marker=marker, size=size)

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        label: str = "",
        *,
        colour: str | None = None,
        opacity: float = 0.25,
    ) -> Self:
        """The area between two curves."""
        xs, lows, highs = np.broadcast_arrays(x, low, high)
        known = np.isfinite(lows) & np.isfinite(highs)
        xs, lows, highs = xs[known], lows[known], highs[known]
        outline = np.r_[xs, xs[::-1]], np.r_[lows, highs[::-1]]
        return self._add("shape", *outline, label, colour, opacity=opacity, width=0)

    def shape(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        colour: str | None = None,
        opacity: float = 0.35,
    ) -> Self:
        """A filled outline, such as a section or a waterplane."""
        return self._add("shape", x, y, label, colour, opacity=opacity, width=1.5)

    def bars(
        self,
        names: Sequence[str],
        y: ArrayLike,
        label: str = "",
        *,
        colour: str | None = None,
        error: ArrayLike | None = None,
    ) -> Self:
        """A bar for each name. Several calls stand side by side; names lie at x = 0, 1, 2..."""
        self.categories = [str(name) for name in names]
        places = np.arange(len(self.categories))
        return self._add("bars", places, y, label, colour, error=_error_bars(error, y))

    def field(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        label: str = "",
        *,
        limits: Limits | None = None,
        colourmap: str | None = None,
    ) -> Self:
        """A colour map of ``z[y, x]``. By default it is red above 0 and blue below."""
        xs, ys, values = (np.asarray(a, dtype=float) for a in (x, y, z))
        if xs.ndim == 1 and values.shape != (ys.size, xs.size):
            values = values.T
            if values.shape != (ys.size, xs.size):
                raise ValueError(f"z has shape {np.shape(z)}, but must be {(ys.size, xs.size)}")
        options = {"z": values, **_colour_scale(values, limits, colourmap)}
        self.layers.append(Layer("field", xs, ys, label, options=options))
        return self

    def span(self, low: float, high: float, label: str = "", *, colour: str = "grey") -> Self:
        """Shade a range of x, such as where a method is extrapolated."""
        return self._add("span", [low, high], np.nan, label, colour)

    def text(self, x: float, y: float, words: str, *, colour: str = "total") -> Self:
        """A few words centred on a point."""
        return self._add("text", x, y, "", colour, words=words)

    def froude_axis(self, length: float) -> Self:
        """Add Froude numbers for a ship of `length` [m] above an x axis in knots."""
        self.froude_per_knot = KNOT / (G * length) ** 0.5
        return self

    def _add(
        self, kind: str, x: ArrayLike, y: ArrayLike, label: str, colour: str | None, **options: Any
    ) -> Self:
        if colour is None:
            colour = CYCLE[self._colours_used % len(CYCLE)]
            self._colours_used += 1
        xs, ys = (np.array(a, dtype=float).ravel() for a in np.broadcast_arrays(x, y))
        self.layers.append(Layer(kind, xs, ys, label, to_hex(COLOURS.get(colour, colour)), options))
        return self


class Scene:
    """A three-dimensional view at equal scale, which turns on the website.

    Parameters
    ----------
    title : str
    eye : (float, float, float)
        The direction from which it is first seen.

    Examples
    --------
    >>> x, y = np.meshgrid([0, 1], [0, 1])
    >>> len(Scene().surface(x, y, x * y).layers)
    1
    """

    def __init__(
        self, title: str = "", *, eye: tuple[float, float, float] = (1.3, -1.7, 0.4)
    ) -> None:
        self.title, self.eye = title, eye
        # Whether the near edge may fall outside the frame, as that of a sea may.
        self.close_up = False
        self.layers: list[Layer] = []
        self.labels: list[tuple[tuple[float, float, float], str]] = []

    def surface(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        colour_by: ArrayLike | None = None,
        label: str = "",
        *,
        colour: str = "#a9bccf",
        limits: Limits | None = None,
        colourmap: str | None = None,
        opacity: float = 1.0,
    ) -> Self:
        """A surface through 2-D arrays [m], plain or coloured by a value. NaN leaves a hole.

        A `label` gives the colours a key.
        """
        xs, ys, zs = (np.array(a, dtype=float) for a in np.broadcast_arrays(x, y, z))
        options: dict[str, Any] = {"z": zs, "values": None, "opacity": opacity}
        if colour_by is not None:
            values = np.asarray(colour_by, dtype=float)
            options |= {"values": values, **_colour_scale(values, limits, colourmap)}
        shade = to_hex(COLOURS.get(colour, colour))
        self.layers.append(Layer("surface", xs, ys, label, shade, options))
        return self

    def text(self, x: float, y: float, z: float, words: str) -> Self:
        """A few words centred on a point."""
        self.labels.append(((float(x), float(y), float(z)), words))
        return self

    @property
    def keyed(self) -> Layer | None:
        """The surface whose colours the key explains."""
        coloured = (one for one in self.layers if one.options["values"] is not None)
        return next((one for one in coloured if one.label), None)


Panel = Plot | Scene


def _error_bars(error: ArrayLike | None, y: ArrayLike) -> Floats | None:
    return None if error is None else np.ravel(np.broadcast_to(error, np.shape(y))).astype(float)


def _colour_scale(values: Floats, limits: Limits | None, colourmap: str | None) -> dict[str, Any]:
    if limits is None:
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        limits = (-max(-low, high), max(-low, high)) if low < 0 < high else (low, high)
    return {"limits": limits, "colourmap": colourmap or ("RdBu_r" if limits[0] < 0 else "Blues")}


def data_limits(plots: Sequence[Plot]) -> tuple[Limits, Limits]:
    """The x and y limits that hold all of `plots`, the frames of one panel."""
    xs: list[Any] = []
    ys: list[Any] = []
    for layer in (layer for plot in plots for layer in plot.layers):
        error = layer.options.get("error")
        ys += [layer.y] if error is None else [layer.y - error, layer.y + error]
        if layer.kind == "bars":
            xs.append([-0.5, layer.x.size - 0.5])
            ys.append([0.0])
        elif layer.kind != "span":
            xs.append(layer.x)
    first = plots[0]
    margin = 0.0 if any(layer.kind == "field" for layer in first.layers) else 1.0
    return (
        first.xlim or _padded(xs, 0.02 * margin, first.xlog),
        first.ylim or _padded(ys, 0.05 * margin, first.ylog),
    )


def _padded(arrays: list[Any], margin: float, log: bool) -> Limits:
    values = np.concatenate([np.empty(0), *map(np.ravel, arrays)])
    values = np.log10(values[values > 0]) if log else values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    pad = margin * (high - low) if high > low else 0.5
    return (10 ** (low - pad), 10 ** (high + pad)) if log else (low - pad, high + pad)


def common_limits(frames: Sequence[Sequence[Panel]]) -> list[Any]:
    """For each panel, the axis limits that hold it in all of `frames`."""
    if len({len(frame) for frame in frames}) != 1:
        raise ValueError("compute must return the same number of plots for every value")
    panels: Any = zip(*frames, strict=True)
    return [data_limits(same) if isinstance(same[0], Plot) else None for same in panels]
