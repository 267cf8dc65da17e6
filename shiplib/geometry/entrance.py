"""The lengths over which a waterline widens and narrows."""

import numpy as np

from shiplib._kinds import names_wrong_kinds
from shiplib.geometry.hull import Hull


@names_wrong_kinds
def entrance_and_run(hull: Hull) -> tuple[float, float]:
    """The waterline's length [m] from the bow, and from the stern, to 99 % of its breadth.

    Parameters
    ----------
    hull : Hull
        At its own draught. Use ``hull.at(draught, trim)`` for another.

    Examples
    --------
    >>> from shiplib.geometry import wigley_hull
    >>> [round(end) for end in entrance_and_run(wigley_hull(length=100))]
    [45, 45]
    """
    x = np.linspace(hull.x[0], hull.x[-1], 2001)
    y = hull.half_breadth_at(x, hull.draught)
    wet, wide = x[y > 0], x[y >= 0.99 * y.max()]
    if not wet.size:
        raise ValueError(f"draught is {hull.draught:g} m, and the hull has no waterline there")
    step = x[1] - x[0]
    return float(max(wet[-1] - wide[-1], step)), float(max(wide[0] - wet[0], step))
