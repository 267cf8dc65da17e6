"""Streamlines on the hull, traced through the panels' velocities."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from shiplib._result import Floats, Result, quantity
from shiplib.waves.panels.hull_mesh import HullMesh
from shiplib.waves.panels.sources import quadrilaterals

STEPS_PER_PANEL = 4


@dataclass(frozen=True, eq=False)
class Streamline(Result):
    """A streamline on the hull, from bow to stern, in the hull's axes."""

    x: Floats = quantity("m", "Forward of the aft perpendicular")
    y: Floats = quantity("m", "Half-breadth")
    z: Floats = quantity("m", "Above the baseline")
    distance: Floats = quantity("m", "Distance along the streamline")
    speed_ratio: Floats = quantity("-", "Speed of the water over the ship's speed")


@dataclass(frozen=True, eq=False)
class Traces:
    """Streamlines as arrays [step, line], bow first. `girth` counts panels up from the keel."""

    girth: Floats
    points: Floats
    speed: Floats
    # For each line, the steps that lie on the wet hull.
    spans: list[slice]


def trace(mesh: HullMesh, velocity: Floats, count: int, through: float | None = None) -> Traces:
    """Follow `count` lines both ways from points spread evenly round a section, or the largest."""
    stations, rows = mesh.panelled.shape
    drift = _drift(mesh, velocity)
    steps = np.arange(stations * STEPS_PER_PANEL + 1) / STEPS_PER_PANEL
    largest = np.argmax(np.trapezoid(mesh.grid[..., 1], mesh.grid[..., 2], axis=1))
    section = largest if through is None else np.abs(mesh.grid[:, 0, 0] - through).argmin()
    start = int(np.clip(section, 1, stations - 1)) * STEPS_PER_PANEL
    girth = np.empty((len(steps), count))
    girth[start] = (np.arange(count) + 0.5) * rows / count
    for way, end in ((1, len(steps) - 1), (-1, 0)):
        half = way / (2 * STEPS_PER_PANEL)
        for k in range(start, end, way):
            middle = girth[k] + half * _sample(drift, steps[k] - 0.5, girth[k] - 0.5)
            slope = _sample(drift, steps[k] + half - 0.5, middle - 0.5)
            girth[k + way] = np.clip(girth[k] + 2 * half * slope, 0.02, rows)

    at = steps[::-1, None], girth[::-1]
    points = np.stack([_sample(mesh.grid[..., axis], *at) for axis in range(3)], axis=-1)
    speed = _sample(mesh.at_corners(np.linalg.norm(velocity, axis=1)), *at)
    wet = np.isfinite(speed) & (points[..., 1] > 0) & (girth[::-1] < rows)
    seed = len(steps) - 1 - start
    spans = []
    for line in np.pad(wet, ((1, 1), (0, 0))).T:
        dry = np.flatnonzero(~line) - 1
        spans.append(slice(dry[dry < seed].max() + 1, dry[dry > seed].min()))
    return Traces(girth[::-1], points, speed, spans)


def distance_along(points: Floats) -> Floats:
    """Distance from the first of a line's points."""
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def _sample(table: Floats, station: Floats | float, girth: Floats) -> Floats:
    return map_coordinates(table, np.broadcast_arrays(station, girth), order=1, mode="nearest")


def _drift(mesh: HullMesh, velocity: Floats) -> Floats:
    """Panels of girth that the flow crosses for each station that it passes."""
    a, b, c, d = np.moveaxis(quadrilaterals(mesh.grid), 2, 0)
    axes = np.stack([c + d - a - b, b + c - a - d], axis=-1)
    flow = np.zeros_like(a)
    flow[..., 0] = -1
    flow[mesh.panelled] = velocity
    along, across = np.moveaxis((np.linalg.pinv(axes) @ flow[..., None])[..., 0], -1, 0)
    # Near a stagnation point the flow may turn along a section; the lines still move aft.
    return across / np.minimum(along, -0.2 * np.abs(across) - 1e-12)
