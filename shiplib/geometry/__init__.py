"""Hulls and bulbs as geometry: offsets, hydrostatics, parent forms and bulb parameters."""

from shiplib.geometry.bulb import Bulb, ConicalBulb
from shiplib.geometry.hull import Hull
from shiplib.geometry.hydrostatics import Hydrostatics
from shiplib.geometry.parameters import KrachtParameters, kracht_parameters
from shiplib.geometry.parent import parent_hull
from shiplib.geometry.wigley import wigley_hull

__all__ = [
    "Bulb",
    "ConicalBulb",
    "Hull",
    "Hydrostatics",
    "KrachtParameters",
    "kracht_parameters",
    "parent_hull",
    "wigley_hull",
]
