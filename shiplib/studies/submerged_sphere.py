"""A sphere under water as a table of offsets: the one body whose flow and waves are both known."""

import numpy as np

from shiplib.geometry import Hull


def sphere_hull(depth: float, points: int = 241) -> Hull:
    """A sphere of radius 1 m, centred at x = z = 1 m, with its centre `depth` metres down."""
    # The same angles on both axes put the profile exactly through points of the table.
    x = 1 - np.cos(np.linspace(0, np.pi, points))
    z = np.append(x, 1 + depth)
    squared = 1 - (x[:, None] - 1) ** 2 - (z - 1) ** 2
    return Hull(x=x, z=z, half_breadth=np.sqrt(squared * (squared > 1e-12)), draught=1 + depth)
