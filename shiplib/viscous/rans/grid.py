"""A grid of six-sided cells round half a hull: plane stations, each wrapped in layers."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq

from shiplib._result import Floats
from shiplib.empirical import ittc57
from shiplib.viscous.rans.marching import march
from shiplib.viscous.rans.problem import Problem, SolverError
from shiplib.viscous.rans.sections import Sections, longest_cell, sections, spaced

# Cells round the girth at a refinement of 1; with a free surface, those under its level layers.
_GIRTH_CELLS, _DEEP_CELLS, _TRANSOM_CELLS = 24, 20, 6
# Tried in turn, until a grid has no fold.
_SMOOTHINGS = (1.0, 3.0, 0.4, 10.0)
# Points are rounded to about two billionths of the length, far below the thinnest cell.
_POINT_BITS = 29


@dataclass(frozen=True, eq=False)
class Grid:
    """`points` are [station, girth, layer, axis], and the hull lies on layer `wall`.

    The layers inside that fill the space behind a transom, and have no cells anywhere else.
    """

    points: Floats
    wall: int
    transom: int

    @cached_property
    def live(self) -> NDArray[np.bool_]:
        """Which cells hold water or air."""
        live = np.ones(np.subtract(self.points.shape[:3], 1), bool)
        live[..., : self.wall] = False
        broad = self.points[0, :, self.wall, 1] > 0
        live[: self.transom, broad[1:] | broad[:-1], : self.wall] = True
        return live

    @cached_property
    def centres(self) -> Floats:
        return midway(self.points, 3)

    def spread(self, values: Floats) -> Floats:
        """Values on the live cells, laid out as the grid is. Others copy the cell outside them."""
        whole = np.empty(self.live.shape + values.shape[1:])
        whole[self.live] = values
        for layer in reversed(range(self.wall)):
            dead = ~self.live[..., layer]
            whole[dead, layer] = whole[dead, layer + 1]
        return whole


def midway(values: Floats, axes: int) -> Floats:
    """Means of neighbours along each of the first `axes`."""
    for axis in range(axes):
        values = (np.delete(values, 0, axis) + np.delete(values, -1, axis)) / 2
    return values


def make_grid(problem: Problem, refinement: float) -> Grid:
    """A grid with `refinement` times the usual cells each way, but much the same at the wall."""
    levels = _levels(problem, refinement)
    cut = sections(problem, refinement, levels[-1])
    for smoothing in _SMOOTHINGS:
        outer = _wrapped(problem, cut, levels, refinement, smoothing)
        if not (folds := folded(outer)).any():
            break
    else:
        station, girth, _ = np.argwhere(folds)[0]
        raise SolverError(
            f"the mesh folds in {folds.sum()} cells, first near x = {cut.x[station]:.4g} m and z ="
            f" {outer[station, girth, 0, 1]:.4g} m, so nothing was run and there is no log. Look"
            " there for a spike or a slot in the offsets, or try hull.faired()"
        )
    # Columns meet in a fan of slivers at the transom's foot, which a free surface does not survive.
    columns = 1 if problem.free_surface else max(2, round(_TRANSOM_CELLS * refinement))
    edges = outer[np.minimum(np.arange(cut.x.size), cut.transom), :, 0]
    inner = np.array([_behind_transom(edge, columns) for edge in edges])
    planes = np.concatenate([inner, outer], axis=2)
    x = np.broadcast_to(cut.x[:, None, None, None], (*planes.shape[:3], 1))
    # Processors round differently, and unsteady waves magnify the last digit to 1 % of the drag.
    step = 2.0 ** (np.frexp(problem.hull.length)[1] - _POINT_BITS)
    points = step * np.round(np.concatenate([x, planes], axis=-1) / step)
    return Grid(points, inner.shape[2], cut.transom)


def folded(planes: Floats) -> NDArray[np.bool_]:
    """Cells that are inside out or crossed at either station, or inside out half-way between."""

    def turns(p: Floats) -> list[Floats]:
        corners = [p[:, :-1, :-1], p[:, :-1, 1:], p[:, 1:, 1:], p[:, 1:, :-1]]
        sides = [corners[(k + 1) % 4] - corners[k] for k in range(4)]
        return [sides[k - 1][..., 0] * b[..., 1] - sides[k - 1][..., 1] * b[..., 0]
                for k, b in enumerate(sides)]  # fmt: skip

    a, b, c, d = turns(planes)
    crossed = ~((np.minimum(a, c) > 0) | (np.minimum(b, d) > 0))
    return crossed[1:] | crossed[:-1] | (np.sum(turns(midway(planes, 1)), axis=0) <= 0)


def _levels(problem: Problem, refinement: float) -> Floats:
    """The heights of the level layers that hold the waves. The last is the top of the domain."""
    hull, scale = problem.hull, problem.wave_scale
    if not problem.free_surface:
        return np.array([hull.draught])
    thickness = min(0.03 * scale, 0.1 * (hull.draught - hull.keel)) / refinement
    depth = min(0.15 * scale, 0.35 * (hull.draught - hull.keel))
    under = np.linspace(-depth, 0, max(2, round(depth / thickness)) + 1)
    over = spaced(0, 0.5 * scale, lambda z: thickness + 0.6 * np.maximum(z - depth, 0) / refinement)
    return hull.draught + np.append(under[:-1], over)


def _distances(problem: Problem, refinement: float, reach: float) -> Floats:
    """The layers' distances from the wall. Wall functions want the first centre near y+ = 50."""
    length, waves = problem.hull.length, problem.free_surface
    wall_unit = length / problem.reynolds / math.sqrt(ittc57(problem.reynolds) / 2)
    # Thinner cells than these would be warped through by the hull's curvature, the more so
    # on a trial's very coarse grid.
    thinnest = max(2.5e-4 if waves else 6e-5, 6e-5 * (0.5 / refinement) ** 2)
    first = float(np.clip(75 * wall_unit, thinnest * length, 1e-3 * length))

    def size(distance: Floats) -> Floats:
        across = 1.2 * longest_cell(problem) + 0.4 * np.maximum(distance - 0.2 * length, 0)
        growing = first * refinement + 0.29 * (distance - first)
        return (np.minimum(growing, across + 0.05 * distance) if waves else growing) / refinement

    near = spaced(first, 0.05 * length, size)
    return np.concatenate([[0], near[:-1], spaced(near[-1], reach, size)])


def _wrapped(
    problem: Problem, cut: Sections, levels: Floats, refinement: float, smoothing: float
) -> Floats:
    """The (y, z) of every point outside the sections."""
    top, length = np.array([0, levels[-1]]), problem.hull.length
    cells = round((_DEEP_CELLS if problem.free_surface else _GIRTH_CELLS) * refinement)

    def places(curve: Floats) -> Floats:
        return _places(curve, levels, cells)

    along = [places(curve) for curve in cut.curves]
    edge = cut.curves[cut.transom]
    along[cut.transom] = _on_the_edge(edge, along[cut.transom])
    # The wake keeps the transom's rows, however it narrows.
    for station in range(cut.transom):
        along[station] = np.interp(along[cut.transom], _arc(edge), _arc(cut.curves[station]))
    wall = np.array([_at(curve, s) for curve, s in zip(cut.curves, along, strict=True)])
    if not problem.free_surface:
        distances, layers = march(cut.x, wall - top, problem.size, smoothing)
        wanted = _distances(problem, refinement, distances[-1])
        return _on_the_planes(make_interp_spline(distances, layers, 1, axis=2)(wanted) + top, wall)

    # Marching evens out the points, so it is given even ones, and ours are then laid on its layers.
    shares = np.linspace(0, 1, 49)
    even = np.array([_at(curve, shares * _arc(curve)[-1]) for curve in cut.curves])
    distances, layers = march(cut.x, even - top, problem.size, smoothing)
    wanted = _distances(problem, refinement, distances[-1])
    layers = make_interp_spline(distances, layers, 1, axis=2)(wanted) + top
    points = np.empty((*wall.shape[:2], wanted.size, 2))
    for station, s in enumerate(along):
        for k, normal in enumerate(np.exp(-wanted * smoothing / (0.015 * length))):
            layer = layers[station, :, k]
            square = np.interp(s / s[-1], shares, _arc(layer))
            laid = _at(layer, normal * square + (1 - normal) * places(layer))
            if k == 0:
                missed = wall[station] - laid
            points[station, :, k] = laid + normal * missed
    return _on_the_planes(points, wall)


def _on_the_planes(points: Floats, wall: Floats) -> Floats:
    """Without round-off on the wall, the centre plane or the top."""
    points[:, :, 0], points[:, 0, :, 0], points[:, -1, :, 1] = wall, 0, wall[0, -1, 1]
    return points


def _arc(curve: Floats) -> Floats:
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(curve, axis=0), axis=1)))


def _at(curve: Floats, along: Floats) -> Floats:
    arc = _arc(curve)
    return np.c_[np.interp(along, arc, curve[:, 0]), np.interp(along, arc, curve[:, 1])]


def _places(curve: Floats, levels: Floats, cells: int) -> Floats:
    """Distances along a curve: one at each level, and `cells` under them that grow to the keel."""
    arc = _arc(curve)
    if levels.size == 1:
        return np.linspace(0, arc[-1], cells + 1)
    level = np.append(np.interp(levels[:-1], curve[:, 1] + 1e-9 * arc, arc), arc[-1])
    first = min(3 * (levels[1] - levels[0]) * cells / level[0], 0.999)
    rate = brentq(lambda g: g / math.expm1(g) - first, 1e-6, 50)
    down = np.expm1(rate * np.linspace(1, 0, cells + 1)[:-1]) / np.expm1(rate)
    return np.append(level[0] * np.maximum(1 - down, 0), level)


def _on_the_edge(curve: Floats, along: Floats) -> Floats:
    """With a point at the foot of the transom, since a chord across that corner would deepen it."""
    broad = np.flatnonzero(curve[:, 0] > 0)
    if broad.size and (edge := _arc(curve)[broad[0] - 1]) > along[1] / 2:
        along[1 + np.argmin(abs(along[1:-1] - edge))] = edge
    return along


def _behind_transom(edge: Floats, columns: int) -> Floats:
    """Rows from the centre plane out to a transom's edge, nearly level but none without height."""
    broad = edge[:, 0] > 0
    if not broad.any():
        return np.empty((len(edge), 0, 2))
    feet = edge * [0, 1]
    fixed = np.union1d(np.flatnonzero(~broad), len(edge) - 1)
    for low, high in pairwise(fixed):
        rises = np.diff(edge[low : high + 1, 1])
        climb = np.cumsum(np.maximum(rises, 0.25 * rises.mean()))
        feet[low + 1 : high, 1] = edge[low, 1] + rises.sum() * climb[:-1] / climb[-1]
    return feet[:, None] + (edge - feet)[:, None] * np.linspace(0, 1, columns + 1)[:-1, None]
