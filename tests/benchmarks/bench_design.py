"""A whole design for six conditions, on two cores."""

import warnings
from functools import partial

import numpy as np
from measure import Measure, best_time

import shiplib as sl
from shiplib.design import OperatingProfile, design_bulb
from shiplib.geometry import parent_hull


def run() -> list[Measure]:
    hull = parent_hull(length=230, beam=32.2, draught=10.8, block_coefficient=0.65)
    profile = OperatingProfile(
        speed=np.array([24, 22, 20, 19, 18, 16]) * sl.KNOT,
        draught=[10.8, 10.8, 10.2, 9.4, 10.0, 9.0],
        trim=[0, 0, 0, 0.5, 0, 1.0],
        share=[5, 10, 25, 20, 25, 15],
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sl.RangeWarning)
        seconds = best_time(partial(design_bulb, hull, 24 * sl.KNOT, profile, jobs=2), repeat=1)
    return [
        Measure("A design for six conditions, Fn 0.17 to 0.26, on two cores", seconds, 180, "s")
    ]
