"""The panel method: one speed against a dense factorisation, reuse in a series, and growth."""

import tracemalloc

import numpy as np
from measure import Measure, best_time
from scipy.linalg import lu_factor

from shiplib.geometry import Bulb, parent_hull
from shiplib.waves.panels import panel_flow, panel_series

BARE = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
BULBS = [
    BARE.with_bulb(Bulb(length=length, breadth=4, height=5, area=19))
    for length in np.linspace(4, 7, 6)
]


def speed_at(froude):
    return froude * np.sqrt(9.81 * BARE.length)


def growth(froude):
    tracemalloc.start()
    unknowns = panel_flow(BULBS[0], speed_at(froude)).unknowns
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    seconds = best_time(lambda: panel_flow(BULBS[0], speed_at(froude)), repeat=2)
    case = f"Panels: Fn {froude}, {unknowns:,} unknowns"
    return [
        Measure(f"{case}, time", seconds, None, "s"),
        Measure(f"{case}, memory", peak / 1e6, None, "MB"),
    ]


def run():
    speed = speed_at(0.265)
    unknowns = panel_flow(BULBS[0], speed).unknowns
    matrix = np.asfortranarray(np.random.default_rng(0).random((unknowns, unknowns)))
    dense = best_time(lambda: lu_factor(matrix, check_finite=False), repeat=3)
    one = best_time(lambda: panel_flow(BULBS[0], speed), repeat=3)
    slow = speed_at(0.18)
    alone = best_time(lambda: panel_flow(BULBS[0], slow), repeat=2)
    series = best_time(lambda: panel_series(BULBS, slow, refinements=[1]), repeat=1) / len(BULBS)
    return [
        Measure(f"Panels: one speed, {unknowns:,} unknowns", one, 1.5, "s"),
        Measure("Panels: that time over a dense LU of the same size", one / dense, 3, "×"),
        Measure("Panels: a bulb in a series over one alone, Fn 0.18", series / alone, 0.8, "×"),
        *(measure for froude in (0.3, 0.22, 0.18, 0.16) for measure in growth(froude)),
    ]
