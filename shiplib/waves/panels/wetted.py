"""The hull as far up as the waves wet it, at any sinkage and trim.

Each section is cut at the water beside it, so flare counts where it is wet, and a counter or a
bulb where it is under water. Above the cut an upright wall carries the hull up to the surface's
source panels. The waterline is a streamline, so the wall bends no flow.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import PchipInterpolator

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.geometry.offsets import immersed, merged, shell_area
from shiplib.waves.panels import hull_mesh
from shiplib.waves.panels.hull_mesh import THINNEST, HullMesh, Outline
from shiplib.waves.panels.sources import Sources, quadrilaterals
from shiplib.waves.panels.surface_mesh import Layout

WALL_PANELS = 2
# Most of the error in the hull's pressure arises on a bulb's blunt nose.
_NOSE_PANELS = 18
# Stations this close follow the wave along the hull.
STATION_GAP = 0.004
# Water thinner than the first depth over a bulb runs off it; from the second, it is a surface.
_AWASH = (0.001, 0.003)
# The after body, up to this far behind the bow, has stations of its own, this far apart.
_AFTER_BODY, _AFTER_SPACING = 0.85, 0.014
_PARALLEL_BODY = 1.2


@dataclass(frozen=True, eq=False)
class Attitude:
    """Sinkage amidships, and the slope of the keel by the stern."""

    sinkage: float = 0.0
    trim: float = 0.0

    def __add__(self, other: "Attitude") -> "Attitude":
        return Attitude(self.sinkage + other.sinkage, self.trim + other.trim)

    def __mul__(self, share: float) -> "Attitude":
        return Attitude(share * self.sinkage, share * self.trim)

    @property
    def at_ends(self) -> float:
        """The greatest movement of a perpendicular."""
        return abs(self.sinkage) + abs(self.trim) / 2


@dataclass(frozen=True, eq=False)
class Body:
    """The offsets that the water may reach, with z = 0 on the still water.

    The real hull lies forward of `start`. Behind it comes a fore body's parallel extension, or
    the dead water that closes a stern, which is expected to end near `tip`.
    """

    x: Floats
    z: Floats
    y: Floats
    bow: float
    midships: float
    start: float
    tip: float = 0.0
    forebody: bool = False

    @cached_property
    def wetted_area(self) -> float:
        """At rest, of both sides."""
        return shell_area(self.x, *immersed(self.z, self.y, 0 * self.x))

    def lowering(self, attitude: Attitude) -> Floats:
        """How far each station has sunk."""
        x = np.maximum(self.x, self.start) if self.forebody else self.x
        return attitude.sinkage + attitude.trim * (self.midships - x)

    def outline(self, level: Floats, attitude: Attitude) -> tuple[Outline, float]:
        """The part under water at `level`, and the half-breadth of any crown that is awash."""
        cut = level + self.lowering(attitude)
        z, y = immersed(self.z, self.y, cut)
        z = z - cut[:, None]
        widened = np.maximum(y, np.maximum.accumulate(y * np.interp(-z, _AWASH, (1, 0)), axis=1))
        outline = hull_mesh.outline_from(self.x, z, widened, level, self.bow, None)
        return replace(outline, start=self.start), float((widened - y).max())

    def net(self, outline: Outline, layout: Layout, spacing: float, refinement: float) -> Floats:
        """Points [station, girth, xyz] from the keel to the water."""
        whole = replace(outline, x=np.array([self.bow - 1, outline.x[-1]]))
        if self.forebody:
            x = hull_mesh.stations(whole, spacing, refinement, _NOSE_PANELS)
            x, aft = x[x > self.start], []
            place, step = x[0], x[1] - x[0]
            while place > self.x[0]:
                step *= 1.4 if place < layout.columns[-1] else 1
                place = place - step if place - 1.5 * step > self.x[0] else self.x[0]
                aft.append(place)
            x = np.append(aft[::-1], x)
        elif outline.cover or max(self.tip, outline.x[0]) > self.bow - _AFTER_BODY - 0.05:
            x = hull_mesh.stations(outline, spacing, refinement, _NOSE_PANELS)
        else:
            # The tail's tip moves with the water, and must not drag the bow's stations along.
            x = hull_mesh.stations(whole, spacing, refinement, _NOSE_PANELS)
            x = x[x > self.bow - _AFTER_BODY]
            count = round((x[0] - self.tip) / _AFTER_SPACING * refinement)
            share = np.linspace(0, 1, count + 1)[:-1]
            x = np.append(outline.x[0] + (x[0] - outline.x[0]) * share * (0.6 + 0.4 * share), x)
        return hull_mesh.net(outline, x, hull_mesh.girth_panels(refinement))


def body_of(hull: Hull) -> Body:
    """All the offsets, with upright sides above the highest."""
    x, z = hull.x / hull.length, (hull.z - hull.draught) / hull.length
    stations = merged(x, np.arange(x[0], x[-1], STATION_GAP), 0.6 * STATION_GAP)
    y = PchipInterpolator(x, hull.half_breadth / hull.length)(stations)
    y[y < THINNEST] = 0
    ends = hull.forward_perpendicular / hull.length, hull.midships / hull.length
    return Body(stations, np.append(z, z[-1] + 10), np.column_stack([y, y[:, -1]]), *ends, x[0])


def fore_body(body: Body, wavelength: float) -> Body:
    """The half forward of amidships, on a parallel body that runs out of the patch of sea."""
    first = int(np.searchsorted(body.x, body.midships))
    aft = body.x[first] - np.linspace(_PARALLEL_BODY + wavelength, 0, 120)[:-1]
    y = np.vstack([np.tile(body.y[first], (len(aft), 1)), body.y[first:]])
    return replace(body, x=np.append(aft, body.x[first:]), y=y, start=body.x[first], forebody=True)


def walled(net: Floats, outline: Outline, layout: Layout) -> tuple[HullMesh, Sources]:
    """Panels on a net and on the wall above it, and the lid and stern that would close them."""
    x = net[:, 0, 0]
    top = np.interp(x, outline.x, outline.level) + np.interp(-x, -layout.columns, layout.lift)
    wall = np.repeat(net[:, -1:], WALL_PANELS, axis=1)
    wall[..., 2] += np.outer(top - net[:, -1, 2], np.arange(1, WALL_PANELS + 1) / WALL_PANELS)
    grid = np.concatenate([net, wall], axis=1)
    rim = np.vstack([grid[0], grid[1:, -1]])
    lid = quadrilaterals(np.stack([rim, rim * [1, 0, 1]], axis=1))[:, 0]
    sizes = np.linalg.norm(np.cross(lid[:, 2] - lid[:, 0], lid[:, 3] - lid[:, 1]), axis=1)
    mesh = hull_mesh.panelled_net(grid, outline, double_body=False)
    return mesh, Sources(lid[sizes > THINNEST**2], double_body=False)


def levelled(mesh: HullMesh) -> HullMesh:
    """A wetted mesh with its waterline pushed flat, as a double body: that has no drag at all."""
    grid, outline = mesh.grid.copy(), mesh.outline
    grid[..., 2] -= np.interp(grid[:, :1, 0], outline.x, outline.level)
    grid[..., 2] = np.minimum(grid[..., 2], 0)
    grid[grid[:, -1, 1] > 0, -1, 2] = 0
    return hull_mesh.panelled_net(grid, outline, double_body=True)
