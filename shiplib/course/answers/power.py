"""Answers for From resistance to power."""

from scipy.optimize import brentq

from shiplib.course.answers import Answer
from shiplib.empirical import holtrop, keller_area_ratio, powering
from shiplib.studies.holtrop.printed import PROPELLER_1982, SHIP_1982
from shiplib.water import KNOT


def _shaft_power(knots: float, margin: float = 1.0) -> float:
    resistance = margin * holtrop(SHIP_1982, knots * KNOT).total
    chain = powering(SHIP_1982, knots * KNOT, PROPELLER_1982, resistance=resistance)
    return float(chain.shaft_power)


ANSWERS = {
    1: Answer(
        lambda: 600 * 16 * KNOT / (0.62 * 0.82 / 0.72),
        "kW",
        slips={
            "That is the effective power. The propeller needs more.": lambda: 600 * 16 * KNOT,
            "Hull efficiency is (1 - t)/(1 - w).": lambda: 600 * 16 * KNOT / (0.62 * 0.72 / 0.82),
        },
        speed_power=1,
    ),
    2: Answer(lambda: keller_area_ratio(thrust=730e3, diameter=5.5, blades=4, shaft_depth=5)),
    3: Answer(
        lambda: 100 * (1 - _shaft_power(20) / 20 / (_shaft_power(25) / 25)),
        "%",
        slips={
            "That is the saving per hour. The voyage also takes longer.": lambda: (
                100 * (1 - _shaft_power(20) / _shaft_power(25))
            )
        },
    ),
    4: Answer(
        lambda: brentq(lambda knots: _shaft_power(knots, 1.15) - 25e6, 15, 25),
        "kn",
        relative=0.005,
        slips={
            "You left out the sea margin.": lambda: brentq(lambda v: _shaft_power(v) - 25e6, 15, 25)
        },
    ),
}
