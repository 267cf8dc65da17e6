"""Answers for Sources and panels."""

from math import atanh, pi, sqrt

from shiplib.course.answers import Answer
from shiplib.water import KNOT, G


def _lowest_pressure(length_over_width: float) -> float:
    """On a spheroid, from its exact added mass."""
    e = sqrt(1 - length_over_width**-2)
    alpha = 2 * (1 - e**2) / e**3 * (atanh(e) - e)
    return 1 - (2 / (2 - alpha)) ** 2


def _head(pressure_coefficient: float) -> float:
    return pressure_coefficient * (12 * KNOT) ** 2 / (2 * G)


ANSWERS = {
    1: Answer(
        lambda: sqrt(10 / (4 * pi * 5)),
        "m",
        slips={
            "The water spreads over a sphere, of area 4πr².": lambda: sqrt(10 / (pi * 5)),
            "That is r². Take its root.": lambda: 10 / (4 * pi * 5),
        },
    ),
    2: Answer(lambda: 18 * KNOT * 20, "m³/s", speed_power=1),
    3: Answer(
        lambda: _head(1.25),
        "m",
        slips={"You left the 1 out of equation 4.": lambda: _head(2.25)},
        speed_power=2,
    ),
    4: Answer(
        lambda: _lowest_pressure(2),
        relative=0.03,
        slips={"That is the sphere's. Make the first semi-axis the long one.": lambda: -1.25},
    ),
}
