"""The dead water that closes every stern, and the thrust that a transom loses to it.

A real flow does not follow a stern that closes sharply. It leaves the hull, and slow water fills
the gap. That water is treated as part of the hull, so a counter, a cruiser stern and a transom
all end in one kind of tail. The sea pushes the tail forward. Dead water passes that thrust on to
the hull, but a transom that runs dry has none behind it, and loses the thrust. Its edge is then
in the air, so the pressure on the bottom ahead of it falls too, which a solid tail would prevent.
"""

from dataclasses import dataclass, replace

import numpy as np

from shiplib._result import Floats
from shiplib.geometry.offsets import immersed, interpolate, merged
from shiplib.waves.panels.forces import pressure_of
from shiplib.waves.panels.hull_mesh import THINNEST, HullMesh
from shiplib.waves.panels.wetted import STATION_GAP, Attitude, Body

# The empirical constants are these seven. The first two were chosen on the Delft hulls at Froude
# number 0.3 and on the KCS's trims: the steepest slope at which the flow closes in from the side,
# and, above the still water, from below.
CLOSING_SLOPE, RISING_SLOPE = 0.8, 0.2
# A knife-edged stern sheds no dead water. The overhang grows in as the still waterline's steepest
# slope goes through this range, which begins at the Wigley hull's.
_SHEDDING_SLOPES = (0.2, 0.35)
# The flow that leaves a transom curves inwards at this share of g/V². Chosen on Athena, so that
# the tail behind a dry transom carries almost no force, as a hollow in the water carries none.
TURNING = 0.4
# The boundary layer's cross-section at the stern, as a share of the wetted area, and the share of
# the ship's speed that is left at the hull. A transom that is smaller than the layer lies in slow
# water, and dries later. Chosen on the KCS's trims and on Athena.
WAKE_AREA, WALL_SPEED = 0.013, 0.55
# How far ahead of a dry edge the pressure falls. It is this share of the edge's half-breadth, or of
# V²/g if that is much shorter. Chosen on Athena's resistance and trim.
RELIEF_REACH = 0.8
# The Froude number on its depth at which a transom in fast water is three-quarters dry, and the
# power of the law: Doctors, Macfarlane and Young (2007), known second-hand.
_DRYING_FROUDE, _DRYING_POWER = 2.44, 2.83

# A face is a transom once the part of its normal that points aft is past this range.
_TRANSOM_NORMAL = (0.6, 0.85)
# A transom may be raked or rounded over this length.
_TRANSOM_RAKE = 0.04
# No stern wave is higher than the first, in units of V²/g, or than the second.
_CREST, _HIGHEST_CREST = 0.25, 0.05
# The water expected at the tail's tip, in units of V²/g. It only places the meshes.
_EXPECTED_LEVEL = 0.12


def with_tail(body: Body, wavenumber: float) -> Body:
    """The hull and its dead water. A body that is wholly submerged has none."""
    if not interpolate(body.x, body.z, body.y, body.x, 0).any():
        return replace(body, tip=body.start)
    turning, crest = TURNING * wavenumber, min(_CREST / wavenumber, _HIGHEST_CREST)
    reach = body.y.max() / CLOSING_SLOPE + CLOSING_SLOPE / turning / 2 + crest / RISING_SLOPE
    tail = body.x[0] - STATION_GAP * np.arange(np.ceil(reach / STATION_GAP) + 1, 0, -1)
    x, z = np.append(tail, body.x), merged(body.z, np.linspace(0, _HIGHEST_CREST, 21), 8e-4)
    y = interpolate(body.x, body.z, body.y, x[:, None], z)

    aft, slope = int(np.searchsorted(x, body.midships)), np.zeros(len(z))
    steepest = np.max(np.diff(interpolate(x, z, y, x[:aft], 0)) / np.diff(x[:aft]))
    for i in range(aft - 1, -1, -1):
        step = x[i + 1] - x[i]
        slope = slope + turning * step if x[i] < body.x[0] + _TRANSOM_RAKE else slope + np.inf
        y[i] = np.maximum(y[i], y[i + 1] - step * np.minimum(slope, CLOSING_SLOPE))
        slope = np.maximum((y[i + 1] - y[i]) / step, 0)
    overhang = np.diff(np.clip(z, 0, crest)) / RISING_SLOPE
    overhang *= np.interp(steepest, _SHEDDING_SLOPES, (0, 1))
    for j in range(np.searchsorted(z, 0, side="right"), len(z)):
        below = np.interp(x[:aft] + overhang[j - 1], x[:aft], y[:aft, j - 1])
        y[:aft, j] = np.maximum(y[:aft, j], below)
    y[y < THINNEST] = 0

    # Interpolated between stations, so that the meshes move smoothly with the speed.
    breadth = immersed(z, y, np.full(len(x), _EXPECTED_LEVEL / wavenumber))[1].max(axis=1)
    first = int(np.argmax(breadth > 0))
    tip = x[first] - min(breadth[first] / CLOSING_SLOPE, STATION_GAP)
    return replace(body, x=x, z=z, y=y, tip=float(tip))


def dry_share(depth: Floats, speed: Floats, wavenumber: float) -> Floats:
    """The share of its thrust that a transom loses, beside water of that depth and speed."""
    froude = speed * (wavenumber * np.maximum(depth, THINNEST)) ** -0.5
    return np.tanh((froude / _DRYING_FROUDE) ** _DRYING_POWER)


def drying_faces(hull: Body, mesh: HullMesh, attitude: Attitude, wavenumber: float) -> "Faces":
    """The transom of the `hull`, which has no tail, under the water that `mesh` has beside it."""
    aft = hull.x < hull.midships
    x = hull.x[aft]
    level = np.interp(x, mesh.outline.x, mesh.outline.level) + hull.lowering(attitude)[aft]
    z, y = immersed(hull.z, hull.y[aft], level)
    area = np.trapezoid(y, z)
    girth = y[:, 0] + (np.hypot(np.diff(y), np.diff(z)) * (y[:, 1:] > 0)).sum(axis=1)
    # Between each station and the one behind it, the hull's area as seen from astern and abeam.
    facing = np.diff(area, prepend=0)
    alongside = np.append(0, np.diff(x) * (girth[1:] + girth[:-1]) / 2)
    normal = facing / np.maximum(np.hypot(facing, alongside), THINNEST**2)
    # Twice the depth of the centroid, which a skeg or a narrow keel hardly changes.
    depth = 2 * np.trapezoid(y * (level[:, None] - z), z) / np.maximum(area, THINNEST**2)
    clear = np.minimum(2 * area / hull.wetted_area / WAKE_AREA, 1)
    speed = WALL_SPEED + (1 - WALL_SPEED) * clear
    lost = np.interp(normal, _TRANSOM_NORMAL, (0, 1)) * dry_share(depth, speed, wavenumber)
    # Each face takes its share of all that lies behind it, unless one ahead has taken more.
    taken = -np.diff(np.maximum.accumulate(lost[::-1])[::-1], append=0)
    dry = taken > 0
    return Faces(x[dry], taken[dry], y[dry].max(axis=1), clear[dry])


@dataclass(frozen=True, eq=False)
class Faces:
    """The stations at which the flow leaves a transom.

    Each has its `dry` share, its half-`breadth`, and how `clear` it stands of the boundary layer.
    """

    x: Floats
    dry: Floats
    breadth: Floats
    clear: Floats

    def lost(self, mesh: HullMesh) -> Floats:
        """The share of each strip's thrust that never reaches the hull."""
        stations = mesh.grid[:, 0, 0, None]
        return np.clip((self.x - stations[:-1]) / np.diff(stations, axis=0), 0, 1) @ self.dry

    def relief(self, mesh: HullMesh, velocity: Floats, wavenumber: float) -> Floats:
        """How far each panel's pressure coefficient falls, because the edge behind it is in air."""
        stations = mesh.grid[:, 0, 0]
        total = mesh.table(pressure_of(velocity) - 2 * wavenumber * mesh.sources.centre[:, 2])
        middles = (stations[1:] + stations[:-1]) / 2
        at_edge = np.transpose([np.interp(self.x, middles, line) for line in total.T])
        reach = RELIEF_REACH / (1 / self.breadth + wavenumber)
        left = reach * np.exp(-np.maximum(stations[:, None] - self.x, 0) / reach)
        fading = -np.diff(left, axis=0) / np.diff(stations)[:, None]
        return (fading * self.dry * self.clear @ at_edge)[mesh.panelled]


def hollowed(mesh: HullMesh, lost: Floats, x: float, y: Floats, sea: Floats) -> Floats:
    """The `sea` across the station `x`, sunk towards the tail's bottom behind a dry transom."""
    edge = np.flatnonzero(lost >= 0.99 * lost.max())[-1]
    strip = max(int(np.searchsorted(mesh.grid[:, 0, 0], x)) - 1, 0)
    # Just ahead of the transom the hull hides the sea, and a hollow there keeps its edge sharp.
    if strip > edge + 4:
        return sea
    strip = min(strip, int(edge))
    _, across, up = mesh.grid[strip + 1].T
    closing = min(across[-1] / max(mesh.grid[edge + 1, -1, 1], THINNEST), 1)
    bottom = np.interp(y, np.maximum.accumulate(across), up)
    return sea + lost[strip] * closing * (bottom - sea) * (y < across[-1])
