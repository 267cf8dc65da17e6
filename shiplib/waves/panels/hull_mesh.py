"""Panels on any hull, from its table of offsets.

Each section is divided evenly along its girth, and the divisions are joined from station to
station. Parts of that net which lie in the centreplane, as above a bulb, carry no panel. The
number of stations does not depend on the shape, so the mesh follows a changing bulb smoothly.

Here and throughout the solver, lengths are in units of the hull's length and z = 0 is the water.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.waves.panels.sources import Sources, quadrilaterals

GIRTH_PANELS = 16
NOSE_PANELS = 10
# The flow leaves a transom as it leaves a step, and closes about this many step heights behind.
_HOLLOW_LENGTH = 4.0
_THINNEST = 1e-7
# Water thinner than the first depth over a bulb carries no waves; from the second, it all does.
_AWASH = (0.0007, 0.002)


@dataclass(frozen=True, eq=False)
class HullMesh:
    """`grid[station, girth, xyz]` runs from stern to bow and from keel to waterline."""

    grid: Floats
    panelled: NDArray[np.bool_]
    sources: Sources
    outline: "Outline"

    @property
    def waterline(self) -> tuple[Floats, Floats]:
        """Stations, and half-breadths in the plane of the water."""
        return self.grid[:, -1, 0], self.grid[:, -1, 1]

    @property
    def footprint(self) -> Floats:
        """The waterline's half-breadths, widened over any part of the hull that is awash."""
        return self._breadth_within(*_AWASH)

    @property
    def awash(self) -> float:
        """From 0 for a hull that meets the water steeply, to 1 for a flat crown lying in it."""
        shelf = self._breadth_within(_AWASH[0] / 2, 1.5 * _AWASH[0]) - self.waterline[1]
        return float(np.interp(shelf.max(), (0.001, 0.004), (0, 1)))

    def _breadth_within(self, wholly: float, partly: float) -> Floats:
        share = np.linspace(0, 1, 9)[:, None, None, None]
        _, y, z = np.moveaxis(self.grid[:, 1:] * share + self.grid[:, :-1] * (1 - share), -1, 0)
        return (y * np.interp(-z, (wholly, partly), (1, 0))).max(axis=(0, 2))

    def surface_velocity(self, velocity: Floats, strengths: Floats) -> Floats:
        """The velocity along the hull, from that at the panels' centres.

        Panels make a staircase of a smoothly varying strength. Summed over the steps, that
        leaves an error at each centre of ln 2 / 2π times the height of a step, which is removed.
        """
        cells = np.full(self.panelled.shape, np.nan)
        cells[self.panelled] = strengths
        a, b, c, d = np.moveaxis(quadrilaterals(self.grid)[self.panelled], 1, 0)
        for axis, direction in enumerate((c + d - a - b, b + c - a - d)):
            steps = np.nan_to_num(np.diff(cells, axis=axis, prepend=np.nan, append=np.nan))
            before, after = (np.delete(steps, end, axis)[self.panelled] for end in (-1, 0))
            # The smaller of the two steps, and none at a peak, so that edges add no noise.
            step = np.median([before, after, 0 * after], axis=0)
            scale = np.log(2) / (2 * np.pi) * step / np.linalg.norm(direction, axis=1)
            velocity = velocity - scale[:, None] * direction
        normal = self.sources.normal
        return velocity - normal * (velocity * normal).sum(axis=1, keepdims=True)

    def at_corners(self, values: Floats) -> Floats:
        """Panel values carried to the grid's points; NaN where no panel touches the point."""
        cells = np.zeros((2, *self.panelled.shape))
        weight = 1 / np.sqrt(self.sources.area)
        weight *= np.minimum(self.sources.centre[:, 1] / (100 * _THINNEST), 1)
        cells[:, self.panelled] = weight * values, weight
        cells = np.pad(cells, ((0, 0), (1, 1), (1, 1)))
        total, share = cells[:, :-1, :-1] + cells[:, 1:, :-1] + cells[:, :-1, 1:] + cells[:, 1:, 1:]
        return np.divide(total, share, out=np.full_like(total, np.nan), where=share != 0)


@dataclass(frozen=True, eq=False)
class Outline:
    """The wet part of the offsets, closed at both ends, with each section's keel and top."""

    x: Floats
    z: Floats
    y: Floats
    keel: Floats
    top: Floats
    bow: float
    # The part of each section's shape that survives at the stern: in breadth, and in depth.
    closure: tuple[float, float]
    # Half-breadths and heights round the hull's last section, wet or dry, where the water leaves.
    trailing_edge: tuple[Floats, Floats]

    @property
    def cover(self) -> float:
        """Depth of water over the highest point: zero for a ship."""
        return float(-self.top.max())

    @property
    def bluntness(self) -> float:
        """The waterline's mean slope over its first 3 % of the length."""
        x, breadth = self.x[1:-1], self.y[:, -1]
        if not breadth.any():
            return 0.0
        return float(np.interp(x[breadth > 0][-1] - 0.03, x, breadth) / 0.03)


def outline_of(hull: Hull) -> Outline:
    """Cut the offsets at the waterline and close the ends."""
    x, z = hull.x / hull.length, (hull.z - hull.draught) / hull.length
    y = hull.half_breadth / hull.length
    aftmost = np.argmax(y.max(axis=1) > _THINNEST)
    trailing_edge = np.maximum.accumulate(y[aftmost]), np.maximum(z, _extent(z, y)[0][aftmost])
    below = z < -1e-9
    last = int(below.sum())
    if last < len(z):
        share = -z[last - 1] / (z[last] - z[last - 1])
        y = np.column_stack([y[:, below], (1 - share) * y[:, last - 1] + share * y[:, last]])
        z = np.append(z[below], 0.0)
    keel, top = _extent(z, y)
    wet = np.flatnonzero(y.max(axis=1) > _THINNEST)
    (stern,), (nose,) = _extent(x, y.max(axis=1)[None])
    body = slice(wet[0], wet[-1] + 1)
    x, y, keel, top = x[body], y[body], keel[body], top[body]
    gaps = y.max(axis=1) <= _THINNEST
    keel[gaps], top[gaps] = (np.interp(x[gaps], x[~gaps], end[~gaps]) for end in (keel, top))

    breadth, depth = y[0].max(), top[0] - keel[0]
    flat_stern = top[0] == 0 and depth < breadth
    hollow = _HOLLOW_LENGTH * min(breadth, depth) if top[0] == 0 else 0
    ends = min(stern, x[0] - hollow, x[0] - 1e-5), max(nose, x[-1] + 1e-5)
    return Outline(
        np.concatenate([[ends[0]], x, [ends[1]]]),
        z,
        y,
        keel,
        top,
        bow=hull.forward_perpendicular / hull.length,
        closure=(1.0, 0.0) if flat_stern else (0.0, 1.0),
        trailing_edge=trailing_edge,
    )


def _extent(along: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """Where each row of offsets starts and ends: at the zeros on either side, if it has them."""
    inside = offsets > _THINNEST
    first, last = np.argmax(inside, axis=1), np.argmax(inside[:, ::-1], axis=1)
    return along[np.maximum(first - 1, 0)], along[::-1][np.maximum(last - 1, 0)]


def stations(outline: Outline, spacing: float, refinement: float) -> Floats:
    """Stations `spacing` apart amidships, closer at the ends, and closest round a bulb."""
    stern, nose = outline.x[[0, -1]]
    size = nose - stern
    bow = np.clip(outline.bow, nose - 0.15 * size, nose)
    stem = min(bow, nose - 0.005 * size)
    along = np.linspace(0, 1, 400)
    step = np.minimum(spacing, np.minimum(0.004 + 0.10 * (1 - along), 0.005 + 0.15 * along))
    count = np.concatenate([[0], np.cumsum(np.diff(along) * 2 / (step[1:] + step[:-1]))])
    main = np.interp(np.linspace(0, count[-1], round(count[-1] * refinement) + 1), count, along)
    ahead = np.sin(np.linspace(0, 0.45 * np.pi, max(round(NOSE_PANELS * refinement), 3) + 1))
    main = stern + (bow - stern) * main + (stem - bow) * main**8
    return np.append(main, stem + (nose - stem) * ahead[1:] / ahead[-1])


def girth_panels(refinement: float) -> int:
    """Panels from keel to waterline."""
    return max(round(GIRTH_PANELS * refinement), 4)


def mesh_hull(outline: Outline, spacing: float, refinement: float) -> HullMesh:
    """Panel the hull, with panels at most `spacing / refinement` long."""
    y, z = _sections(outline, girth_panels(refinement))
    keeps_breadth, keeps_depth = outline.closure
    y = np.vstack([keeps_breadth * y[0], y, 0 * y[-1]])
    z = np.vstack([keeps_depth * z[0], z, z[-1]])
    x = stations(outline, spacing, refinement)
    y, z = (PchipInterpolator(outline.x, values)(x) for values in (y, z))
    grid = np.stack([np.broadcast_to(x[:, None], y.shape), np.maximum(y, 0), np.minimum(z, 0)], -1)
    corners = quadrilaterals(grid)
    middle = corners.mean(axis=2)
    panelled = (middle[..., 1] > _THINNEST) & (middle[..., 2] < -_THINNEST)
    return HullMesh(grid, panelled, Sources(corners[panelled], double_body=True), outline)


def _sections(outline: Outline, panels: int) -> tuple[Floats, Floats]:
    """Points [section, girth] evenly spaced round each section, enclosing its true area."""
    x, breadth = outline.x[1:-1], outline.y.max(axis=1)
    # Where the profile jumps, as from the top of a bulb to the stem, let the net climb a ramp
    # in the centreplane instead: panels across the jump would be badly twisted.
    climb = np.append(0, np.cumsum(np.maximum(np.diff(x), 2 * np.abs(np.diff(breadth)))))
    lowest, highest = -ramp(-outline.keel, climb, climb), ramp(outline.top, climb, climb)
    y, z = np.zeros((2, len(x), panels + 1))
    share = np.linspace(0, 1, panels + 1)
    for i, offsets in enumerate(outline.y):
        keel, top = outline.keel[i], outline.top[i]
        inside = (outline.z >= keel) & (outline.z <= top)
        across = np.concatenate([[0, 0], offsets[inside], [0, 0]])
        up = np.concatenate([[lowest[i], keel], outline.z[inside], [top, highest[i]]])
        if top == 0 and offsets[-1] > 0:
            across, up = across[:-2], up[:-2]
        girth = np.append(0, np.cumsum(np.hypot(np.diff(across), np.diff(up))))
        y[i], z[i] = (np.interp(share * girth[-1], girth, values) for values in (across, up))
        drawn = np.trapezoid(y[i], z[i])
        if drawn > 0:
            y[i] *= min(np.trapezoid(across, up) / drawn, 1.5)
    return y, z


def ramp(values: Floats, aft: Floats, forward: Floats) -> Floats:
    """The lowest curve over `values` that falls no faster than the increments of `aft` towards
    the first value, and of `forward` towards the last."""
    return np.maximum(
        np.maximum.accumulate((values - aft)[::-1])[::-1] + aft,
        np.maximum.accumulate(values + forward) - forward,
    )
