from scipy.optimize import brentq

from shiplib.course.answers import Answer
from shiplib.empirical.sizing import size_container_ship
from shiplib.studies.ulcs.analysis import level_power
from shiplib.studies.ulcs.lines import bare_hull, bulbous_hull
from shiplib.water import KNOT


def _length(bays: float) -> float:
    return bays * 7.096 / 0.765


def _larger_ship() -> float:
    return size_container_ship(capacity=18_000, rows=21, tiers=11, speed=23 * KNOT).length


def _saving(bulb_area_share: float) -> float:
    return 100 * (0.44 * 0.25 - 0.56 * bulb_area_share)


def _bulbous(speed_kn: float, name: str = "A3") -> float:
    return level_power(name, speed_kn * KNOT, bulbous_hull(name).wetted_area).delivered


def _break_even() -> float:
    bare = level_power(None, 25 * KNOT, bare_hull().wetted_area)
    extra = bulbous_hull("A3").wetted_area / bare_hull().wetted_area - 1
    return extra * bare.frictional / bare.residual


ANSWERS = {
    1: Answer(
        _larger_ship,
        "m",
        relative=0.002,
        slips={"Round the number of bays up first.": lambda: _length(18_000 * 0.5625 / 231)},
    ),
    2: Answer(
        lambda: _saving(0.02),
        "%",
        slips={
            "The bulb also adds friction.": lambda: _saving(0),
            "The reading applies to the residual part only.": lambda: 25.0,
        },
    ),
    3: Answer(_break_even, "fraction", relative=0.05),
    4: Answer(lambda: brentq(lambda kn: _bulbous(kn) - 68e6, 19, 26), "kn", relative=0.003),
}
