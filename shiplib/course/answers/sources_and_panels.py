"""Answers for Sources and panels."""

from math import atanh, pi, sqrt

import numpy as np

from shiplib._result import Floats
from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial
from shiplib.water import KNOT, G


def _lowest_pressure(length_over_width: float) -> float:
    """On a spheroid, from its exact added mass."""
    e = sqrt(1 - length_over_width**-2)
    alpha = 2 * (1 - e**2) / e**3 * (atanh(e) - e)
    return 1 - (2 / (2 - alpha)) ** 2


def _head(pressure_coefficient: float) -> float:
    return pressure_coefficient * (12 * KNOT) ** 2 / (2 * G)


def _ellipse(length: float, count: int = 400) -> Floats:
    angle = np.linspace(0, 2 * pi, count + 1)
    return np.column_stack([length * np.cos(angle), np.sin(angle)])


def _on_ellipse(length: float) -> Floats:
    """The exact C_p at the middles of its panels."""
    x, y = ((_ellipse(length)[1:] + _ellipse(length)[:-1]) / 2).T
    along_stream = length * y / np.hypot(length * y, x / length)
    return 1 - ((1 + 1 / length) * along_stream) ** 2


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
    5: Method(
        Trial(
            "At the shoulder of a circle",
            lambda pressure: np.min(pressure(_ellipse(1))),
            lambda: -3,
            "A panel's outflow is σ times its length, and its own velocity is σn/2.",
            {
                "Either a panel's own velocity lacks its half, or you divide by 4π for 2π.": (
                    lambda _: -1.25
                ),
            },
        ),
        Trial(
            "Round a circle",
            lambda pressure: pressure(_ellipse(1)),
            lambda: _on_ellipse(1),
            "The water should stop at the first panel. Check the sign on the right of equation 3.",
        ),
        Trial(
            "Round an ellipse, whose panels differ in length",
            lambda pressure: pressure(_ellipse(2)),
            lambda: _on_ellipse(2),
            "Use the length of the sending panel j, and the normal of the receiving panel i.",
            tolerance=0.03,
        ),
    ),
}
