"""Tests for the faults of sensors and clocks, shared by the reader and the filter."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shiplib._result import Floats
from shiplib.water import KNOT

Mask = NDArray[np.bool_]
Integers = NDArray[np.signedinteger[Any]]
MICROSECONDS = 1_000_000
HOUR = 3600 * MICROSECONDS
UNDER_WAY = 5 * KNOT
# Hours for which each channel must stand still to count as frozen, and the speeds that tell.
_STILL = {
    "shaft_power": (1, ("speed_through_water", "speed_over_ground")),
    "speed_through_water": (3, ("speed_over_ground",)),
    "speed_over_ground": (3, ("speed_through_water",)),
}


def changes(*columns: NDArray[np.generic]) -> Mask:
    """True on the first row, and wherever any of `columns` differs from the row before."""
    new = np.zeros(len(columns[0]), bool)
    new[:1] = True
    for column in columns:
        new[1:] |= column[1:] != column[:-1]
    return new


def in_order(ship: Integers, time: Integers) -> bool:
    """Whether the rows are sorted by ship and then time."""
    step = np.diff(ship)
    return bool(np.all((step > 0) | ((step == 0) & (time[1:] >= time[:-1]))))


def frozen_rows(values: Mapping[str, Floats], ship: Integers, time: Integers) -> dict[str, Mask]:
    """Rows in which a channel repeats one value for hours, while a speed moves by half a knot."""
    found = {}
    for name, (hours, witnesses) in _STILL.items():
        witness = next((values[other] for other in witnesses if other in values), None)
        if name not in values or witness is None:
            continue
        same = np.append(~changes(values[name], ship), False)
        edges = np.flatnonzero(same[1:] != same[:-1])
        starts, ends = edges[::2], edges[1::2] + 1
        long = ends - starts >= 6
        starts, ends = starts[long], ends[long]
        at_rest = 0 if name == "shaft_power" else UNDER_WAY
        long = (time[ends - 1] - time[starts] >= hours * HOUR) & (values[name][starts] > at_rest)
        found[name] = np.zeros(len(time), bool)
        for start, end in zip(starts[long], ends[long], strict=True):
            seen = witness[start:end]
            found[name][start:end] = np.fmax.reduce(seen) - np.fmin.reduce(seen) > 0.5 * KNOT
    return found


def speed_mismatch(values: Mapping[str, Floats]) -> str:
    """A sentence, if the two speeds differ by more than currents can explain."""
    if not {"speed_through_water", "speed_over_ground"} <= set(values):
        return ""
    step = len(values["speed_through_water"]) // 50_000 + 1
    water, ground = values["speed_through_water"][::step], values["speed_over_ground"][::step]
    moving = (np.maximum(water, ground) > UNDER_WAY) & (water > 0)
    ratio = np.median(ground[moving] / water[moving]) if moving.any() else 1
    if 0.8 < ratio < 1.25:
        return ""
    return (
        f"speed_over_ground is typically {ratio:.2f} times speed_through_water, so one of them is"
        " probably mislabelled or in another unit (1 kn is 0.51 m/s)"
    )
