from math import atan, cos, degrees, pi, radians, sin

import numpy as np

from shiplib._result import Floats
from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial
from shiplib.water import KNOT, G
from shiplib.waves import rays


def _wavelength(speed: float, angle_deg: float) -> float:
    return 2 * pi * (speed * cos(radians(angle_deg))) ** 2 / G


def _ray_angle(group_share: float) -> float:
    theta = radians(60)
    return degrees(
        atan(group_share * sin(theta) * cos(theta) / (1 - group_share * cos(theta) ** 2))
    )


def _optimum(angle_deg: float) -> float:
    bow = rays.BowFlow(entrance_angle_deg=angle_deg, beam=28, draught=9, bulb_depth=4)
    return rays.optimum_bulb_radius(bow)


def _shear(x: float, y: float) -> Floats:
    return np.array([-1 + 0.02 * y, 0])


# After 30 s in that shear, tan θ has fallen from 1 by 0.02 × 30, and u² cos θ has not changed.
_SHEARED = atan(0.4)


ANSWERS = {
    1: Answer(
        lambda: _wavelength(0.8 * 25 * KNOT, 30),
        "m",
        slips={
            "You used the ship's speed, not the water's.": lambda: _wavelength(25 * KNOT, 30),
            "You left out the wave's direction.": lambda: _wavelength(0.8 * 25 * KNOT, 0),
        },
        speed_power=2,
    ),
    2: Answer(
        lambda: _ray_angle(0.5),
        "°",
        slips={"Energy moves at half the speed of the crests.": lambda: _ray_angle(1)},
    ),
    3: Answer(
        lambda: (1 + (1 - 4 * 0.16) ** 0.5) / 2,
        "fraction",
        slips={"That root is a loop inside the body.": lambda: (1 - (1 - 4 * 0.16) ** 0.5) / 2},
    ),
    4: Answer(
        lambda: _optimum(14),
        "m",
        slips={"BowFlow takes the half angle.": lambda: _optimum(28)},
    ),
    5: Method(
        Trial(
            "In a uniform stream",
            lambda follow: follow(lambda x, y: np.array([-1.0, 0]), 0, 0, pi / 4, 40)[:2],
            lambda: [-30, 10],
            "The energy moves with the stream, plus half the wave's speed along n.",
            {
                "You moved the energy at the crests' speed. It goes half as fast.": (
                    lambda _: [-20, 20]
                ),
                "The wave runs against the stream. Check the sign of u·n.": lambda _: [-50, -10],
            },
        ),
        Trial(
            "For the direction θ in a sheared stream",
            lambda follow: follow(_shear, 0, 0, pi / 4, 30)[2],
            lambda: _SHEARED,
            "Take the derivative of u·n along the crest, with n held fixed.",
            {
                "Your crest never turns. Step θ too, by equation 4.": lambda _: pi / 4,
                "Your crest turns the wrong way. Check the sign.": lambda _: atan(1.6),
            },
        ),
        Trial(
            "For the distance y in a sheared stream",
            lambda follow: follow(_shear, 0, 0, pi / 4, 30)[1],
            lambda: (1 - (cos(pi / 4) / cos(_SHEARED)) ** 0.5) / 0.02,
            "Find the stream and n again at every step, where the ray now is.",
        ),
    ),
}
