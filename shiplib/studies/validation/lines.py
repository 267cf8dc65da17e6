"""Bodies with exact flows, the front page's ship, and the hulls that have been towed."""

from typing import NamedTuple

import numpy as np

from shiplib import files
from shiplib._checks import one_of, positive
from shiplib._result import Floats
from shiplib.geometry import Bulb, Hull, parent_hull

TOWED_HULLS = ("Wigley", "Series 60", "KCS", "KCS, with overhang")
#: A light draught of the KCS [m], at which the top of its bulb is at the water.
KCS_LIGHT_DRAUGHT = 7.5


class Panels(NamedTuple):
    """Each panel's `corners`, `centre`, outward `normal` and `area`, and 16 `points` on it."""

    corners: Floats
    centre: Floats
    normal: Floats
    area: Floats
    points: Floats


def ellipsoid_panels(semi_axes: tuple[float, float, float], count: int) -> Panels:
    """A cube's faces, cut `count` times each way and blown out onto an ellipsoid [m]."""
    if not (isinstance(count, int | np.integer) and 1 <= count <= 30):
        raise ValueError(f"count is {count!r}, but must be a whole number from 1 to 30")
    a, b = np.meshgrid(*[np.tan(np.linspace(-1, 1, count + 1) * np.pi / 4)] * 2, indexing="ij")
    faces = [np.dstack([side + 0 * a, a, side * b]) for side in (1, -1)]
    grid = np.array([np.roll(face, turn, axis=2) for face in faces for turn in range(3)])
    grid *= positive("semi_axes", semi_axes, "m") / np.linalg.norm(grid, axis=3, keepdims=True)
    around = grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]
    corners = np.stack(around, axis=3).reshape(-1, 4, 3)
    across = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    area = np.linalg.norm(across, axis=1)
    s, t = (share.ravel() for share in np.meshgrid(*[(np.arange(4) + 0.5) / 4] * 2))
    weights = np.column_stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
    return Panels(corners, corners.mean(axis=1), across / area[:, None], area, weights @ corners)


def three_bows() -> dict[str, Hull]:
    """An invented 120 m ship with a plain bow, a small bulb and a large one."""
    bare = parent_hull(length=120, beam=20, draught=7, block_coefficient=0.62)
    return {
        "none": bare,
        "small": bare.with_bulb(Bulb(length=3.5, breadth=2.6, height=4.2, area=9)),
        "large": bare.with_bulb(Bulb(length=7, breadth=4.6, height=4.5, area=21)),
    }


def sphere_hull(depth: float, points: int = 241) -> Hull:
    """A sphere of radius 1 m, centred at x = z = 1 m, with its centre `depth` metres down."""
    # The same angles on both axes put the profile exactly through points of the table.
    x = 1 - np.cos(np.linspace(0, np.pi, points))
    z = np.append(x, 1 + depth)
    squared = 1 - (x[:, None] - 1) ** 2 - (z - 1) ** 2
    return Hull(x=x, z=z, half_breadth=np.sqrt(squared * (squared > 1e-12)), draught=1 + depth)


def towed_hull(name: str) -> Hull:
    """One of `TOWED_HULLS`. Both names of the KCS give it whole, back to its transom."""
    return files.towed_hull(one_of("name", name, TOWED_HULLS).partition(",")[0])


def model_of(ship: Hull, scale: float) -> Hull:
    """The same lines at 1:`scale`."""
    return Hull(
        x=ship.x / scale,
        z=ship.z / scale,
        half_breadth=ship.half_breadth / scale,
        draught=ship.draught / scale,
        length=ship.length / scale,
    )


def light_kcs_bows() -> list[Hull]:
    """The KCS at its light draught: with its bulb, and with the bulb cut off."""
    ship = towed_hull("KCS")
    return [bow.at(KCS_LIGHT_DRAUGHT) for bow in (ship, ship.without_bulb())]
