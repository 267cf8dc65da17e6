"""Answers for The LNG fleet."""

import numpy as np

from shiplib.course.answers import Answer
from shiplib.fleet import advise, true_wind
from shiplib.studies.lng_fleet.analysis import planted_trial
from shiplib.water import KNOT


def _shift(**error: float) -> float:
    found = planted_trial().performance
    change = found.with_errors(**error).points.effectiveness - found.points.effectiveness
    return float(100 * change.mean())


def _co2_saved(**fuel: float) -> float:
    table = advise(planted_trial().performance, sfoc_g_per_kwh=fuel["sfoc"]).table
    return float(fuel["carbon"] * table.query("condition == 'ballast'").fuel_saved.sum() / 1e3)


ANSWERS = {
    1: Answer(
        lambda: true_wind(12, 30, 18 * KNOT) / KNOT,
        "kn",
        slips={
            "Subtract the ship's speed as a vector, not as a number.": lambda: 12 / KNOT - 18,
            "The ship's own motion is part of the relative wind.": lambda: 12 / KNOT,
        },
    ),
    2: Answer(
        lambda: 100 * (1 - (19.0 - 14.0) / (20.0 - 14.0)),
        "%",
        slips={
            "That is equation 2, on the whole power.": lambda: -5.0,
            "Divide by the residual power, not by the whole.": lambda: 5.0,
        },
    ),
    3: Answer(
        lambda: _shift(speed_log=0.02),
        "points",
        relative=0.04,
        slips={"Power rises faster than the cube here.": lambda: 100 * (np.power(1.02, -3) - 1)},
    ),
    4: Answer(
        lambda: _co2_saved(sfoc=290, carbon=2.75),
        "t",
        slips={
            "That is the fuel: multiply by the carbon factor.": lambda: _co2_saved(
                sfoc=290, carbon=1
            ),
            "You kept the diesel's consumption.": lambda: _co2_saved(sfoc=175, carbon=2.75),
        },
    ),
}
