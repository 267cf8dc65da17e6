"""Answers to the exercises of The pollution control vessel."""

from shiplib.course.answers import Answer
from shiplib.empirical import holtrop
from shiplib.studies.pollution_vessel import printed
from shiplib.studies.pollution_vessel.analysis import ship, side_height
from shiplib.studies.pollution_vessel.lines import bulb, hulls
from shiplib.water import KNOT
from shiplib.waves import wavelength


def _length_for(coefficient: float) -> float:
    return printed.VOLUME / (coefficient * printed.BEAM * printed.DRAUGHT)


def _phase_deg(speed: float) -> float:
    return 360 * (printed.BULBS[6].length - printed.BULBS[1].length) / wavelength(speed)


def _bulb_cost_kn(part: str) -> float:
    bulbous, plain = (holtrop(s, 10 * KNOT) for s in (ship(), ship().replace(bulb_area=0)))
    return (getattr(bulbous, part) - getattr(plain, part)) / 1e3


def _small_bulb_share() -> float:
    bare = hulls()[0]
    small = bulb(1).replace(breadth=1.5, area=printed.BULB_AREA / 2)
    heights = [
        sum(side_height(hull, knots * KNOT) for knots in range(5, 11))
        for hull in (bare.with_bulb(small), bare)
    ]
    return 100 * heights[0] / heights[1]


ANSWERS = {
    1: Answer(
        lambda: _length_for(printed.BLOCK),
        "m",
        relative=0.005,
        slips={"That uses the prismatic coefficient.": lambda: _length_for(printed.PRISMATIC)},
    ),
    2: Answer(
        lambda: _phase_deg(15 * KNOT),
        "°",
        slips={"That is in radians.": lambda: _phase_deg(15 * KNOT) / 57.2958},
        speed_power=-2,
    ),
    3: Answer(
        lambda: _bulb_cost_kn("total"),
        "kN",
        slips={"That is R_B alone; the bulb changes R_W and S too.": lambda: _bulb_cost_kn("bulb")},
    ),
    4: Answer(_small_bulb_share, "%"),
}
