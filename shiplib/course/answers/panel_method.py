"""Answers to the exercises of Waves by panels."""

import numpy as np

from shiplib.course.answers import Answer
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
}
