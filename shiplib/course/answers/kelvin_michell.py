"""Answers to the exercises of Kelvin and Michell."""

import numpy as np
from scipy.optimize import minimize_scalar

from shiplib.course.answers import Answer
from shiplib.geometry import Hull, wigley_hull
from shiplib.water import KNOT, G
from shiplib.waves import Sphere, havelock, michell

_SPEED = 18 * KNOT


def _wake_speed_kn(length: float) -> float:
    return float(np.sqrt(G * length / (2 * np.pi)) / KNOT)


def _depth_factor(power: float) -> float:
    return float(np.exp(-power * G / _SPEED**2 * 3))


def _beam_ratio() -> float:
    wide, narrow = (michell(wigley_hull(beam=beam), _SPEED).wave_resistance for beam in (12, 10))
    return float(wide / narrow)


def _best_radius(knots: float) -> float:
    hull: Hull = wigley_hull()

    def resistance(radius: float) -> float:
        return float(havelock([hull, Sphere(radius=radius, depth=5, x=100)], knots * KNOT))

    return float(minimize_scalar(resistance, bounds=(0.5, 4.9)).x)


ANSWERS = {
    1: Answer(
        lambda: _wake_speed_kn(42),
        "kn",
        slips={"Crest to crest is a whole wavelength, not half.": lambda: _wake_speed_kn(84)},
    ),
    2: Answer(
        lambda: _depth_factor(1),
        "fraction",
        slips={"That is the energy's ratio; the amplitude is asked for.": lambda: _depth_factor(2)},
    ),
    3: Answer(
        _beam_ratio,
        "-",
        slips={"That is the amplitude's ratio; resistance goes as its square.": lambda: 1.2},
    ),
    4: Answer(
        lambda: _best_radius(18),
        "m",
        relative=0.03,
        slips={"That is the diameter.": lambda: 2 * _best_radius(18)},
    ),
}
