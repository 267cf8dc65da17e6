"""Quadrature over the waves that keep pace with a ship.

The variable is the wavenumber along the track, k_x = k_0 sec θ. The interference between bow and
stern has a fixed period in k_x, so one set of panels serves every speed, and the costly transform
along the hull is done once. Only the stretch next to the singular point k_x = k_0 is a speed's own.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from shiplib._result import Floats

POINTS_PER_PANEL = 5
POINTS_NEAR_SINGULARITY = 16
# Past this many periods the panels widen, which bounds the cost of a vanishing speed.
EVEN_PANELS = 400
# A pointed hull's spectrum falls as sec⁻⁵θ, so about 1e-4 of the resistance lies beyond this.
LAST_SECANT = 10.0
BLOCK_SIZE = 2**18


@cache
def _unit_rule(points: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def gauss(edges: ArrayLike, points: int = POINTS_PER_PANEL) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on the panels between `edges`."""
    ends = np.asarray(edges, dtype=float)
    nodes, weights = _unit_rule(points)
    widths = np.diff(ends)[:, None]
    return (ends[:-1, None] + widths * nodes).ravel(), (widths * weights).ravel()


def blocks(count: int, width: int) -> Iterator[slice]:
    """Slices of `count` rows, few enough at a time that `width` columns of them stay small."""
    rows = max(1, BLOCK_SIZE // width)
    return (slice(start, start + rows) for start in range(0, count, rows))


@dataclass(frozen=True)
class Panels:
    """Numbered panels along k_x, each one `period` [1/m] wide."""

    period: float

    def edge(self, number: ArrayLike) -> Floats:
        n = np.asarray(number, dtype=float)
        widened = EVEN_PANELS * np.exp(n / EVEN_PANELS - 1)
        return self.period * np.where(n <= EVEN_PANELS, n, widened)

    def _after(self, along: float) -> int:
        n = along / self.period
        return int(np.ceil(n if n <= EVEN_PANELS else EVEN_PANELS * (1 + np.log(n / EVEN_PANELS))))

    def span(self, k0: float, depth: float) -> tuple[int, int]:
        """The first shared panel that a speed needs, and the one after its last."""
        first = self._after(k0) + 1
        # The spectrum begins its fall only once the waves are too short to reach `depth`.
        last = self._after(LAST_SECANT * max(k0, np.sqrt(k0 / depth)))
        return first, max(last, first + 2)

    def shared(self, numbers: ArrayLike) -> tuple[Floats, Floats]:
        """Nodes and weights for dk_x on the numbered panels."""
        n = np.asarray(numbers)[:, None]
        nodes, weights = _unit_rule(POINTS_PER_PANEL)
        low, width = self.edge(n), self.edge(n + 1) - self.edge(n)
        return (low + width * nodes).ravel(), (width * weights).ravel()

    def own(self, k0: float, first: int) -> tuple[Floats, Floats]:
        """Nodes and weights for dk_x from k_0 to the first shared panel, by sec θ = cosh u."""
        u, du = gauss([0.0, math.acosh(self.edge(first) / k0)], POINTS_NEAR_SINGULARITY)
        return k0 * np.cosh(u), k0 * np.sinh(u) * du


def energy_weights(k0: float, along: Floats, step: Floats) -> Floats:
    """Turn weights for dk_x into weights for cos³θ dθ."""
    secant = along / k0
    return step / (k0 * secant**4 * np.sqrt(secant**2 - 1))


def fade(wavenumber: Floats, limit: float) -> Floats:
    """1 up to half of `limit`, then smoothly down to 0, so that a cut-off does not ring."""
    return np.sin(np.pi * np.clip(wavenumber / limit, 0.5, 1)) ** 2
