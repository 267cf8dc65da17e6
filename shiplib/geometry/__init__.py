"""Hulls and bulbs as geometry: offsets, hydrostatics, parent forms and bulb parameters."""

from shiplib.geometry.bulb import Bulb, ConicalBulb
from shiplib.geometry.curvature import BulbCurvature, bulb_curvature
from shiplib.geometry.entrance import entrance_and_run
from shiplib.geometry.fitting import BulbFit, fit_bulb
from shiplib.geometry.hull import Hull
from shiplib.geometry.hydrostatics import Hydrostatics
from shiplib.geometry.parameters import KrachtParameters, kracht_parameters
from shiplib.geometry.parent import parent_hull
from shiplib.geometry.wigley import wigley_hull
from shiplib.geometry.yard import NewBow, new_bow

__all__ = [
    "Bulb",
    "BulbCurvature",
    "BulbFit",
    "ConicalBulb",
    "Hull",
    "Hydrostatics",
    "KrachtParameters",
    "NewBow",
    "bulb_curvature",
    "entrance_and_run",
    "fit_bulb",
    "kracht_parameters",
    "new_bow",
    "parent_hull",
    "wigley_hull",
]
