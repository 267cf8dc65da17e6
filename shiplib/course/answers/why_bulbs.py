"""Answers for Why ships have bulbs."""

from math import asin, pi, sin, sqrt

from shiplib.course.answers import Answer
from shiplib.water import KNOT, G


def _energy_ratio(speed: float, ratio: float, spacing: float) -> float:
    return 1 + ratio**2 - 2 * ratio * sin(G / speed**2 * spacing)


ANSWERS = {
    1: Answer(lambda: 2 * pi * (16 * KNOT) ** 2 / G, "m", speed_power=2),
    2: Answer(
        lambda: _energy_ratio(20 * KNOT, 0.3, 17),
        "fraction",
        slips={"That is the ratio of heights. Energy goes as its square.": lambda: 0.7},
    ),
    3: Answer(
        lambda: pi * (18 * KNOT) ** 2 / (2 * G) - 12,
        "m",
        relative=0.05,
        slips={
            "That is c + ℓ. The bulb's lead is measured from the stem.": lambda: (
                pi * (18 * KNOT) ** 2 / (2 * G)
            )
        },
    ),
    4: Answer(lambda: sqrt(G * 17 / (pi - asin(0.25))) / KNOT, "kn", relative=0.01),
}
