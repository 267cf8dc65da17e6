"""Michell's integral: speed against plain quadrature, a bulb slider, and growth with the grid."""

import tracemalloc

import numpy as np
from measure import Measure, best_time

from shiplib.geometry import Bulb, parent_hull, wigley_hull
from shiplib.waves import michell

SPEEDS = np.linspace(0.1, 1, 100) * np.sqrt(9.81 * 100)


def plain_quadrature(hull, speed, angles=400):
    """The trapezium rule in x, z and θ, as the formula reads, with no work shared."""
    wet = hull.z <= hull.draught
    x, z = hull.x, hull.z[wet] - hull.draught
    slope = np.gradient(hull.half_breadth[:, wet], x, axis=0, edge_order=2)
    k0, theta = 9.81 / speed**2, np.linspace(0, np.radians(85), angles)
    secant = 1 / np.cos(theta)
    k = k0 * secant[:, None, None]
    waves = np.exp(k**2 / k0 * z) * np.exp(1j * k * x[:, None])
    inner = np.trapezoid(np.trapezoid(slope * waves, z), x)
    return 4 * 1025 * 9.81 * k0 / np.pi * np.trapezoid(np.abs(inner) ** 2 * secant**3, theta)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run():
    hull = wigley_hull(stations=101, waterlines=21)
    large = wigley_hull(stations=321, waterlines=67)
    quick = best_time(lambda: michell(hull, SPEEDS))
    plain = best_time(lambda: [plain_quadrature(hull, speed) for speed in SPEEDS], repeat=2)
    growth = best_time(lambda: michell(large, SPEEDS)) / quick
    memory = peak_megabytes(lambda: michell(large, SPEEDS))
    bare = parent_hull(length=100, beam=17, draught=6, block_coefficient=0.62)

    def slider():
        bulbous = bare.with_bulb(Bulb(length=4, breadth=3, height=3.6, area=11, section="nabla"))
        return michell(bulbous, np.linspace(5, 10, 30), trends_only=True)

    return [
        Measure("Michell: 100 speeds on a 101 × 21 Wigley hull", quick, 0.1, "s"),
        Measure("Michell: faster than plain quadrature by", plain / quick, 20, "×", at_least=True),
        Measure("Michell: a new bulb, split at 30 speeds", 1000 * best_time(slider), 100, "ms"),
        Measure("Michell: time at ten times the points", growth, 10, "×"),
        Measure("Michell: memory at ten times the points", memory, 500, "MB"),
    ]
