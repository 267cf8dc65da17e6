"""Answers to the exercises of Kelvin and Michell."""

from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial
from shiplib.geometry import Hull, wigley_hull
from shiplib.water import KNOT, G
from shiplib.waves import Source, Sphere, havelock, michell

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


def _sources(
    case: str, rows: list[tuple[float, float, float]], advice: str, slips: Any = ()
) -> Trial:
    """Each row is a source's outflow, position and depth."""
    bodies = [Source(area=flow / _SPEED, x=x, depth=depth) for flow, x, depth in rows]
    return Trial(
        case,
        lambda resistance: resistance(*np.array(rows, dtype=float).T, _SPEED),
        lambda: havelock(bodies, _SPEED),
        advice,
        dict(slips),
    )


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
    5: Method(
        _sources(
            "For one source",
            [(100, 0, 5)],
            "Check the powers of sec θ and cos θ, and that the depth factor uses k, not k₀.",
            {
                "Integrate from 0 to π/2 only: equation 3 already counts both sides.": (
                    lambda right: 2 * right
                ),
                "You left out the factor π of equation 3.": lambda right: right / np.pi,
                "You left out the density.": lambda right: right / 1025,
            },
        ),
        _sources(
            "For two sources in one place",
            [(100, 0, 5), (100, 0, 5)],
            "Add the amplitudes of all the sources.",
            {"You add resistances. Add the amplitudes, and square last.": lambda r: r / 2},
        ),
        _sources(
            "For two sources half a wavelength apart",
            [(100, 0, 5), (80, -27, 4)],
            "The phase uses k_x = k₀ sec θ. Square the modulus of the sum, not its real part.",
        ),
    ),
}
