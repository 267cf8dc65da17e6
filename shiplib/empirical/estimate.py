"""What the methods of Hollenbach and of Harvald share: their result, and their manners."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import non_negative, require, warn
from shiplib._result import Floats, Result, Values, frozen, quantity
from shiplib.empirical.friction import LOWEST_REYNOLDS, ittc57_unchecked
from shiplib.ship import Ship
from shiplib.water import G, Water, knots_hint

#: By name: a value, and the least and the most for which the method was made.
Ranges = Mapping[str, tuple[Values, Values, Values]]


@dataclass(frozen=True, eq=False)
class Estimate(Result):
    """Calm-water resistance [N], split as Froude did, with no form factor.

    ``total = friction + residual + allowances + appendage``. Only Hollenbach gives a band.
    """

    speed: Values = quantity("m/s", "Speed")
    froude: Values = quantity("-", "Froude number")
    total: Values = quantity("N", "Total resistance")
    friction: Values = quantity("N", "Plate friction")
    residual: Values = quantity("N", "Residual resistance")
    allowances: Values = quantity("N", "Correlation and air")
    appendage: Values = quantity("N", "Appendages")
    residual_coefficient: Values = quantity("-", "Residual coefficient, on the wetted area")
    wetted_area: Values = quantity("m²", "Wetted area")
    best: Values = quantity("N", "Total with the best lines", None)
    worst: Values = quantity("N", "Total with the worst lines", None)

    @property
    def effective_power(self) -> Values:
        """The power needed to tow the ship [W]."""
        return self.total * self.speed


def checked_speeds(ship: Ship, speed: ArrayLike, water: Water, *others: Values) -> Floats:
    """The speeds, shaped like the result."""
    if not isinstance(ship, Ship):
        raise ValueError(f"ship is {ship!r:.60}, but must be a Ship; use hull.particulars()")
    speeds = non_negative("speed", speed, "m/s")
    values = [*(value for *_, value in ship._quantities()), water.density, water.viscosity, *others]
    try:
        speeds = np.broadcast_arrays(speeds, *values)[0]
    except ValueError:
        raise ValueError(
            f"speed has shape {speeds.shape}, but the other inputs hold arrays of shape"
            f" {max(map(np.shape, values), key=len)}; give one speed, or one for each element"
        ) from None
    rule = f"the method means nothing above Froude number 1.{knots_hint(speeds, ship.length)}"
    require(speeds**2 <= G * ship.length, "speed", speeds, "m/s", rule)
    return speeds


def estimate(
    ship: Ship,
    speed: Floats,
    water: Water,
    *,
    length: Values,
    area: Values,
    residual: Values,
    allowance: Values,
    least_residual: Values = None,
    worst_ratio: float | None = None,
) -> Estimate:
    """Add the friction to coefficients on the wetted `area`."""
    unit = water.density / 2 * speed**2
    plate = ittc57_unchecked(np.maximum(speed * length / water.viscosity, LOWEST_REYNOLDS))
    forces = [unit * area * coefficient for coefficient in (plate, residual, allowance)]
    forces.append(unit * plate * sum(size * factor for size, factor in ship.appendages))
    total = sum(forces)
    best = None if least_residual is None else total + unit * area * (least_residual - residual)
    parts = (speed, speed / np.sqrt(G * length), total, *forces, residual, area, best)
    return Estimate(
        *(
            None if part is None else frozen(np.broadcast_to(part, np.shape(total)))
            for part in (*parts, worst_ratio and worst_ratio * total)
        )
    )


def outside(ranges: Ranges) -> list[str]:
    """A clause for each quantity that leaves its range."""
    doubts = []
    for name, limits in ranges.items():
        value, low, high = map(np.ravel, np.broadcast_arrays(*limits))
        excess = np.maximum(low - value, value - high)
        if excess.size and excess[at := excess.argmax()] > 1e-9:
            doubts.append(f"{name} is {value[at]:.4g}, outside {low[at]:.3g} to {high[at]:.3g}")
    return doubts


def warn_once(method: str, doubts: list[str], ship: Ship, speed: Floats) -> None:
    if doubts:
        warn(f"{method} is extrapolated: {'; '.join(doubts)}.{knots_hint(speed, ship.length, 0.4)}")
