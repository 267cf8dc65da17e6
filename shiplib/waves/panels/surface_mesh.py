"""Panels on the water's surface, scaled to the wavelength, and the upwind difference on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shiplib._result import Floats
from shiplib.waves.panels.hull_mesh import HullMesh, Outline, ramp
from shiplib.waves.panels.sources import Sources, Stencil, quadrilaterals

PANELS_PER_WAVELENGTH = 26
_PANELS_PER_LENGTH = 45
# Panels stand above the water by this many panel lengths, which hides their edges from the
# points below. Much higher, and neighbouring panels could no longer be told apart.
_RAISE = 1.2
# The surface condition is met this far along each panel from its upstream edge.
_COLLOCATION = 0.25
# The rows follow the waterline only while it closes more gently than this.
_STEEPEST_RUN = 0.35
# Dawson's operator: the point itself, then the three upstream of it.
_UPWIND = np.array([10, -15, 6, -1]) / 6
_GHOSTS = len(_UPWIND) - 1
_KELVIN_SLOPE = 8**-0.5


@dataclass(frozen=True, eq=False)
class Layout:
    """Edges of the columns, from upstream, and of the rows, as distances from the hull."""

    columns: Floats
    rows: Floats
    front: float
    margin: float
    cuts: tuple[float, float]

    def covered(self) -> NDArray[np.bool_]:
        """The cells that waves can reach, with a margin: the rest need no panel."""
        reach = self.margin + 0.6 * np.maximum(self.front - self.columns[1:], 0)
        covered = self.rows[:-1] < reach[:, None]
        covered[:_GHOSTS] = False
        return covered


@dataclass(frozen=True, eq=False)
class SurfaceMesh:
    """A grid [column, row] of points on z = 0, of which the `active` ones have a panel."""

    x: Floats
    y: Floats
    active: NDArray[np.bool_]
    wake_rows: int
    sources: Sources
    layout: Layout
    # Nine points [9, column, xyz] spread over each cell of the row beside the hull.
    samples: Floats

    @property
    def points(self) -> Floats:
        """Where the free-surface condition is met."""
        x = np.broadcast_to(self.x[:, None], self.y.shape)[self.active]
        return np.column_stack([x, self.y[self.active], np.zeros_like(x)])

    def derivative_along(self, direction: Floats) -> tuple[Stencil, Floats]:
        """The derivative along unit vectors: upwind along the rows, and central across them.

        Also the weight that each point gives to upstream points which lie under the stern.
        """
        i, j = np.nonzero(self.active)
        number = np.full((len(self.x), self.y.shape[1] + 1), -1)
        number[i, j] = np.arange(len(i))
        upstream = i - np.arange(len(_UPWIND))[:, None]
        behind = number[upstream, j]
        missing = behind < 0
        for k in range(1, len(_UPWIND)):
            behind[k] = np.where(missing[k], behind[k - 1], behind[k])
        inner, outer = (np.where(number[i, j + step] < 0, j, j + step) for step in (-1, 1))
        along = direction[:, 0] / (_UPWIND @ self.x[upstream])
        drift = direction[:, 1] - along * (_UPWIND @ self.y[upstream, j])
        width = self.y[i, outer] - self.y[i, inner]
        across = np.divide(drift, width, out=np.zeros_like(drift), where=width > 0)
        weights = _UPWIND[:, None] * along
        under_stern = missing & (j < self.wake_rows)
        stencil = Stencil(
            np.vstack([behind, number[i, inner], number[i, outer]]).astype(np.uint32),
            np.vstack([np.where(under_stern, 0, weights), -across, across]),
        )
        return stencil, (weights * under_stern).sum(axis=0)


def upwind_gain(phase: Floats) -> Floats:
    """The operator's derivative over the true one, for a wave that advances `phase` per panel."""
    return np.sin(np.outer(phase, np.arange(len(_UPWIND)))) @ -_UPWIND / phase


def lay_out(outline: Outline, wavelength: float, refinement: float) -> Layout:
    """Size the panels and the patch of sea. Neither depends on the shape of a usual bulb."""
    stern, nose = outline.x[[0, -1]]
    bow = outline.bow if abs(nose - outline.bow) < 0.15 else nose
    # A deep body disturbs the surface over a distance set by its depth, not by its length.
    size = max(bow - stern, 5 * outline.cover)
    front = max(bow + 0.07, nose)
    ahead = max((1 if outline.cover else 0.5) * wavelength, 0.1 * size, 3 * outline.cover)
    clear = max(0.25 * wavelength, 0.1 * size, 4 * outline.cover)
    cuts = stern - clear - wavelength, stern - clear

    longest = wavelength / PANELS_PER_WAVELENGTH
    beside = min(longest, max(size / _PANELS_PER_LENGTH, wavelength / 80))
    x = np.linspace(cuts[0] - 0.25 * wavelength, front + ahead, 4000)
    away = np.maximum(np.maximum(stern - x, x - front), 0)
    step = np.minimum(beside + 0.06 * away, min(longest, 1.8 * beside))
    step *= 1 - 0.45 * np.exp(-(((x - bow) / (8 * beside)) ** 2))
    count = np.append(0, np.cumsum(np.diff(x) / step[1:])) * refinement
    count -= np.interp(stern, x, count)
    columns = np.interp(np.arange(np.floor(count[-1]), count[0], -1), count, x)
    ghosts = columns[0] + (columns[0] - columns[1]) * np.arange(_GHOSTS, 0, -1)

    y = np.linspace(0, _KELVIN_SLOPE * (front - cuts[0]) + ahead, 1000)
    # Rows widen slowly while they carry the short diverging waves, and quickly beyond.
    outside = np.maximum(y - 0.27 * (front - cuts[0]), 0)
    step = np.minimum(beside + 0.055 * y, wavelength / 9) + 0.15 * outside
    count = np.append(0, np.cumsum(np.diff(y) / step[1:])) * refinement
    rows = np.interp(np.arange(count[-1]), count, y)
    return Layout(np.append(ghosts, columns), rows, front, ahead, cuts)


def mesh_surface(hull: HullMesh, layout: Layout) -> SurfaceMesh:
    """Wrap the rows round the waterline, and add rows behind a transom or a blunt stern."""
    stations, breadth = hull.grid[:, 0, 0], hull.footprint
    edges, rows = layout.columns, layout.rows
    length = -np.diff(edges)
    x = edges[:-1] - _COLLOCATION * length

    fine = np.union1d(stations, edges)
    waterline = np.interp(fine, stations, breadth, left=0, right=0)
    inner = ramp(waterline, _STEEPEST_RUN * fine, fine)
    wake = float(np.interp(stations[0], fine, inner))
    wake_rows = round(wake / rows[1])
    if wake_rows:
        inner = np.where(fine < stations[0], wake, inner)
    spread = np.exp(-rows / max(0.3, 3 * inner.max()))
    share = np.append(np.arange(wake_rows) / max(wake_rows, 1), spread)
    rows = np.append(np.zeros(wake_rows), rows)
    y_edges, y = (rows + np.interp(at, fine, inner)[:, None] * share for at in (edges, x))
    y = (y[:, 1:] + y[:, :-1]) / 2

    afloat = (
        y[:, :wake_rows] > np.interp(x, stations, breadth, left=0)[:, None] + 0.25 * layout.rows[1]
    )
    afloat &= x[:, None] < stations[np.argmax(breadth)]
    afloat = np.logical_and.accumulate(afloat[::-1])[::-1]
    active = np.hstack([afloat, layout.covered()])

    height = _RAISE * np.interp(-edges, length / 2 - edges[:-1], length)
    grid = np.stack(np.broadcast_arrays(edges[:, None], y_edges, height[:, None]), axis=-1)
    sources = Sources(quadrilaterals(grid)[active], double_body=False)
    along, across = np.meshgrid([-1 / 3, 0, 1 / 3], [1 / 6, 1 / 2, 5 / 6])
    at = x + along.reshape(-1, 1) * length
    beside = np.interp(at, fine, inner) + across.reshape(-1, 1) * layout.rows[1]
    samples = np.stack([at, beside, 0 * at], axis=-1)[:, active[:, wake_rows]]
    return SurfaceMesh(x, y, active, wake_rows, sources, layout, samples)
