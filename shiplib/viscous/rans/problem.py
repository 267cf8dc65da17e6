"""What is asked of the solver, and what it gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from shiplib._result import Floats
from shiplib.geometry import Hull
from shiplib.water import G


class SolverError(RuntimeError):
    """A mesh folded, or OpenFOAM failed or diverged."""


@dataclass(frozen=True)
class Problem:
    """One hull at one speed. With `slip`, its wall has no friction.

    `gentle` takes smaller steps to the same answer.
    """

    hull: Hull
    speed: float
    reynolds: float
    free_surface: bool = False
    slip: bool = False
    gentle: bool = False

    @property
    def viscosity(self) -> float:
        return self.speed * self.hull.length / self.reynolds

    @property
    def size(self) -> float:
        """The length that sets the domain's [m]: the hull's own, unless it is stubby or deep."""
        return max(self.hull.length, 3 * self.hull.beam, 5 * (self.hull.draught - self.hull.keel))

    @property
    def froude(self) -> float:
        return self.speed / math.sqrt(G * self.hull.length)

    @property
    def wave_scale(self) -> float:
        """V²/g [m]: twice the stagnation head, and a wavelength over 2π."""
        return self.speed**2 / G


class Solution(NamedTuple):
    """Fields by OpenFOAM's names, on the grid's live cells, and the drag at each iteration.

    `drag` is indexed [iteration, pressure or friction], for both sides and over the water's
    density. `shear` and `y_plus` are on the hull's faces. The last `window` iterations are the
    answer.
    """

    fields: Mapping[str, Floats]
    shear: Floats
    y_plus: Floats
    drag: Floats
    residuals: Floats
    window: int
