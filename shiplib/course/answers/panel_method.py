"""Answers to the exercises of Waves by panels."""

from collections.abc import Callable
from typing import Any

import numpy as np

from shiplib._result import Floats
from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial
from shiplib.geometry import Bulb, parent_hull
from shiplib.water import KNOT, G
from shiplib.waves import Sphere, havelock, wavelength


def _panel_length(knots: float, share: float = 1.0) -> float:
    return share * 2 * np.pi * (knots * KNOT) ** 2 / G / 26


def _first_order_error(coarse: float, fine: float) -> float:
    return abs(fine - coarse) / (1 / 0.7 - 1)


def _saving_kw(with_friction: bool) -> float:
    from shiplib.viscous.layer import total_resistance
    from shiplib.waves.panels import panel_series

    bare = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
    bulbous = bare.with_bulb(Bulb(length=6.5, breadth=4.2, height=5, area=21))
    speed = 18 * KNOT
    without, fitted = (
        total_resistance(flow, form_factor=1.2).total if with_friction else flow.wave_resistance
        for flow in panel_series([bare, bulbous], speed, refinements=[1]).flows
    )
    return float((without - fitted) * speed / 1000)


def _saved_by_interference() -> float:
    spheres = [Sphere(radius=1, depth=3, x=x) for x in (0, -wavelength(5.0) / 2)]
    return float(100 - 50 * havelock(spheres, 5.0) / havelock(spheres[0], 5.0))


# Thirty points to a wavelength at 4 m/s, from three wavelengths ahead to four astern.
_K0 = G / 4**2
_X = 2 * np.pi / _K0 / 30 * np.arange(90, -120, -1)
_AHEAD, _ASTERN = slice(0, 45), slice(135, 180)
_LAMB = 4 * np.pi * _K0 * 0.3**2 * np.exp(-3 * _K0) * np.sin(_K0 * _X[_ASTERN])


def _sea(surface: Callable[..., Any]) -> Floats:
    return np.asarray(surface(_X, 4.0, 0.3, 3.0), dtype=float).reshape(_X.shape)


def _share_astern(height: Floats) -> float:
    return np.ptp(height[_ASTERN]) / (np.ptp(height[_ASTERN]) + np.ptp(height[_AHEAD]))


ANSWERS = {
    1: Answer(
        lambda: _panel_length(12),
        "m",
        slips={"You left 2π out of the wavelength.": lambda: _panel_length(12, 1 / (2 * np.pi))},
        speed_power=2,
    ),
    2: Answer(
        lambda: (20 / 14) ** 8,
        "-",
        slips={
            "That is the growth in panels. The matrix has their square.": lambda: (20 / 14) ** 4,
            "That is the growth in one direction. The sea has two.": lambda: (20 / 14) ** 2,
        },
    ),
    3: Answer(
        lambda: _first_order_error(310 - 298, 352 - 337),
        "kN",
        slips={
            "That is the error of one hull. Subtract first, on each mesh.": lambda: (
                _first_order_error(310, 352)
            )
        },
    ),
    4: Answer(
        lambda: _saving_kw(with_friction=True),
        "kW",
        relative=0.03,
        slips={"You left out the bulb's own friction.": lambda: _saving_kw(with_friction=False)},
    ),
    5: Answer(
        _saved_by_interference,
        "%",
        relative=0.04,
        slips={
            "Compare with two lone spheres, not one.": lambda: 2 * _saved_by_interference() - 100
        },
    ),
    6: Method(
        Trial(
            "For the share of the waves that lies astern",
            lambda surface: _share_astern(_sea(surface)),
            lambda: 1,
            "Take ∂u/∂x from upstream points only, and check the sign of k₀w.",
            tolerance=0.08,
        ),
        Trial(
            "For the height of the waves, against Lamb's formula",
            lambda surface: np.ptp(_sea(surface)[_ASTERN]),
            lambda: np.ptp(_LAMB),
            "If they are too low, your derivative damps them: use Dawson's four weights.",
            {"That is the velocity u. The height is Vu/g.": lambda right: right * G / 4},
            tolerance=0.06,
        ),
        Trial(
            "For the shape of the waves",
            lambda surface: _sea(surface)[_ASTERN],
            lambda: _LAMB,
            "The wavelength is wrong. Check k₀, and the step in the derivative.",
            {"It is upside down: a trough comes first. Check the signs.": lambda right: -right},
            tolerance=0.3,
        ),
    ),
}
