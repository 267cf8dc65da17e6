"""A gallery of bows. The lecture names the types; the shapes are our own sketches of them."""

from collections.abc import Sequence
from textwrap import fill
from typing import NamedTuple

import numpy as np
from contourpy import contour_generator
from scipy.interpolate import PchipInterpolator

from shiplib._result import Floats
from shiplib.display.outlines import broken
from shiplib.display.plot import Plot

_DRAUGHT, _DECK, _AFT, _COLUMNS = 10.0, 15.0, -12.0, 3
_CELL = 23.0, 25.0
_RAKED = (-4, -0.8, 0, 3)


class Bow(NamedTuple):
    """In tenths of the draught. `stem` is how far forward it is at keel, 3, waterline and deck.

    A `bulb` has its length, the height of its axis, its half height and its half breadth.
    """

    stem: Sequence[float] = _RAKED
    bulb: tuple[float, float, float, float] | None = None
    fillet: float = 0.5
    rise: float = 0.0
    bluntness: float = 0.3
    forefoot: float = 0.0


LECTURE_BULBS = {
    "Faired-in": Bow(bulb=(0.3, 2.6, 2.6, 2.2), fillet=0.8),
    "Ram": Bow(bulb=(4.5, 4, 3.5, 2.2)),
    "Added, with knuckle": Bow(bulb=(4.5, 4, 2.6, 2.6), fillet=0.01),
    "Ram near the waterline": Bow(bulb=(4.5, 6.3, 2.9, 2.2)),
    "Deeply submerged ram": Bow(bulb=(5, 2.2, 2.1, 2.1)),
    "Moor's deep ram": Bow(bulb=(5.5, 3.6, 3.6, 1.7), fillet=0.8, rise=-0.25),
}
OTHER_BULBS = {
    "Gooseneck": Bow(bulb=(7, 5.4, 2.3, 1.9), rise=0.36),
    "Tanker's bulb": Bow(bulb=(3.2, 4.7, 4.6, 3.6), bluntness=0.8),
    "Sonar dome": Bow(stem=(-5, -3.5, 0, 6), bulb=(0.5, -0.6, 1.9, 2.8), bluntness=0.18),
}
NO_BULB = {
    "Straight stem": Bow(stem=(-2.5, -1.75, 0, 1.25)),
    "Cylindrical": Bow(stem=(-2, 0, 0, 2), bluntness=1.2),
    "Vertical stem": Bow(stem=(2, 4, 4, 4), bluntness=0.25),
    "Axe bow": Bow(stem=(4.5, 4.5, 4.5, 4.5), bluntness=0.14, forefoot=2.5),
    "Inverted bow": Bow(stem=(1, 4.2, 4.5, 0), bluntness=0.25),
}


def _inside(bow: Bow, x: Floats, y: float, z: Floats) -> Floats:
    """Positive in the hull, and negative in the water."""
    stem = PchipInterpolator([0, 3, _DRAUGHT, _DECK], bow.stem)(np.maximum(z, 0))
    keel = -bow.forefoot * ((x - _AFT) / 16) ** 2
    sides = (stem - x) * bow.bluntness - y * np.hypot(1, 0.4 * y * bow.bluntness)
    hull = -0.25 * np.logaddexp(-sides / 0.25, (keel - z) / 0.25)
    if bow.bulb is None:
        return hull
    length, axis, height, breadth = bow.bulb
    nose = max(length, 3.5)
    along = (x - length) / nose + 1
    along = np.where(along > 0, along, along * (0.6 if axis < 0 else 0.12))
    up = (z - axis - bow.rise * np.logaddexp(0, x)) / height
    bulb = breadth * (1 - np.sqrt(along**2 + (y / breadth) ** 2 + up**2))
    return bow.fillet * np.logaddexp(hull / bow.fillet, bulb / bow.fillet) - 0.3 * bow.fillet


def gallery(bows: dict[str, Bow]) -> Plot:
    """Each bow from the side, red under water, with lines of equal breadth."""
    plot = Plot(equal=True, xlim=(_AFT - 1, _AFT + _COLUMNS * _CELL[0] - 1))
    plot.framed = False
    x = np.linspace(_AFT, 9, 170)
    for place, (name, bow) in enumerate(bows.items()):
        shift = np.multiply(divmod(place, _COLUMNS)[::-1], _CELL) * [1, -1]
        for low, high, colour in ((-4, _DRAUGHT, "bulb"), (_DRAUGHT, _DECK, "bare")):
            z = np.linspace(low, high, 100)
            outline, *inner = (
                contour_generator(x, z, _inside(bow, x, y, z[:, None])) for y in (0, 0.7, 1.4, 2.1)
            )
            for loop in outline.filled(0, np.inf)[0]:
                plot.shape(*(loop + shift).T, colour=colour, opacity=0.4)
            curves = (np.asarray(line) + shift for level in inner for line in level.lines(0))
            plot.line(*broken(curves), colour="total", width=0.5)
        plot.line(shift[0] + x[[0, -1]], shift[1] + _DRAUGHT, colour="water", width=1.5)
        plot.text(shift[0] - 2, shift[1] - 5, fill(name, 15))
    plot.ylim = -_CELL[1] * ((len(bows) - 1) // _COLUMNS) - 8, _DECK + 1
    return plot
