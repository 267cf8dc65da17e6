from math import atan, cos, degrees, pi, radians, sin

from shiplib.course.answers import Answer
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
}
