"""Designing a bulb: series of candidates, operating profiles and the search for the best."""

from shiplib.design.first import FirstBulb, first_bulb
from shiplib.design.profile import OperatingProfile, profile_from_log
from shiplib.design.profile_files import read_profile
from shiplib.design.series import run_series, space_filling

__all__ = [
    "FirstBulb",
    "OperatingProfile",
    "first_bulb",
    "profile_from_log",
    "read_profile",
    "run_series",
    "space_filling",
]
