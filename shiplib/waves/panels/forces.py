"""Forces from the pressure on the hull's panels, for both sides, in units of ρV²L²."""

import numpy as np

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.waves.panels.solver import Waves


def pressure_of(velocity: Floats) -> Floats:
    """Bernoulli's pressure coefficient."""
    return 1 - (velocity**2).sum(axis=1)


def pressure_drag(waves: Waves) -> Floats:
    """The wave resistance of each strip of the hull between two stations.

    The double body has no drag, so what the mesh gives for it is error, and is taken off. The
    panels end at the still waterline: the water piled above it pushes with ρgζ²/2 per metre.
    """
    mesh, panels = waves.hull, waves.hull.sources
    pressure, drag = np.zeros((2, *mesh.panelled.shape))
    pressure[mesh.panelled] = pressure_of(waves.hull_velocity)
    excess = pressure[mesh.panelled] - pressure_of(waves.double_body_velocity)
    drag[mesh.panelled] = excess * panels.normal[:, 0] * panels.area
    height = pressure[:, -1] / (2 * waves.wavenumber)
    return drag.sum(axis=1) - waves.wavenumber * height**2 * np.diff(mesh.waterline[1])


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
