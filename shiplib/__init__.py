"""Ship resistance, waves and bulbous bow design: the package under the book Bulbous Bows.

Everything is in SI units. Names load on first use, so importing the package is quick.
"""

from shiplib import _released as _released
from shiplib._lazy import lazy_names

__version__ = "0.1.0"

_HOMES = {
    "G": "water",
    "KNOT": "water",
    "Water": "water",
    "Ship": "ship",
    "RangeWarning": "_checks",
    "holtrop": "empirical",
    "hollenbach": "empirical",
    "harvald": "empirical",
    "wageningen_b": "empirical",
    "Hull": "geometry",
    "Bulb": "geometry",
    "kracht_parameters": "geometry",
    "read_hull": "files",
    "towed_hull": "files",
    "michell": "waves",
    "panel_flow": "waves.panels",
    "hull_resistance": "design",
    "viscous_flow": "viscous",
    "read_log": "files",
    "filter_log": "fleet",
}
__all__ = list(_HOMES)


__getattr__, __dir__ = lazy_names(__name__, _HOMES)
