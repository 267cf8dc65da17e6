"""Ray theory: where the energy of the bow wave goes in the flow round a bow and its bulb."""

from shiplib.waves.rays.flow import BowFlow, optimum_bulb_radius
from shiplib.waves.rays.neck import SourceDoubletBody, neck_limit, source_doublet_body
from shiplib.waves.rays.tracing import Caustics, Rays, shortcut_rays, steady_wavenumber, trace_rays

__all__ = [
    "BowFlow",
    "Caustics",
    "Rays",
    "SourceDoubletBody",
    "neck_limit",
    "optimum_bulb_radius",
    "shortcut_rays",
    "source_doublet_body",
    "steady_wavenumber",
    "trace_rays",
]
