"""Forces from the pressure on the hull's panels, for both sides, in units of ρV²L²."""

import numpy as np

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.waves.panels.solver import Waves


def pressure_of(velocity: Floats) -> Floats:
    """Bernoulli's pressure coefficient."""
    return 1 - (velocity**2).sum(axis=1)


def pressure_drag(waves: Waves) -> Floats:
    """Each panel's share of the wave resistance.

    The double body has no drag, so what the mesh gives for it is error, and is taken off.
    """
    panels = waves.hull.sources
    pressure = pressure_of(waves.hull_velocity) - pressure_of(waves.double_body_velocity)
    return pressure * panels.normal[:, 0] * panels.area


def sinkage_and_trim(hull: Hull, waves: Waves) -> tuple[float, float] | tuple[None, None]:
    """The sinkage amidships and trim by the stern [m] at which buoyancy balances the pressure."""
    if waves.hull.outline.cover:
        return None, None
    panels, afloat = waves.hull.sources, hull.hydrostatics()
    x = panels.centre[:, 0] * hull.length
    on_hull = panels.centre[:, 0] >= waves.hull.outline.x[1]
    # The downward force on each panel, as a volume of water.
    suction = pressure_of(waves.hull_velocity) * panels.normal[:, 2] * panels.area * on_hull
    suction *= hull.length**3 / waves.wavenumber
    inertia = (afloat.km_longitudinal - afloat.kb) * afloat.volume
    slope = float(np.sum(suction * (afloat.lcf - x)) / inertia)
    sinkage = suction.sum() / afloat.waterplane_area + slope * (afloat.lcf - hull.midships)
    return float(sinkage), slope * hull.length
