"""Statistics over blocks of rows: Chauvenet's rule, scatter, means and the true wind."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcinv

from shiplib._checks import finite, non_negative, scalar_or_array
from shiplib._result import Floats, Values
from shiplib.fleet.faults import Integers, Mask, changes


class Blocks:
    """Runs of consecutive rows that share a block number."""

    def __init__(self, number: Integers) -> None:
        self.number = number
        self.starts = np.flatnonzero(changes(number))
        self.counts = np.diff(self.starts, append=len(number))

    def spread(self, per_block: np.ndarray) -> np.ndarray:
        return np.repeat(per_block, self.counts)

    def mean(self, values: Floats, angle: bool = False) -> Floats:
        """The mean of each block, passing over NaN. Angles are averaged as directions."""
        if angle:
            # Single precision is several times quicker, and measured from each block's first
            # row it loses nothing that matters.
            first = values[self.starts]
            turn = np.radians((values - self.spread(first)).astype(np.float32))
            sine, cosine = (np.add.reduceat(f(turn), self.starts) for f in (np.sin, np.cos))
            return first + np.degrees(np.arctan2(sine, cosine))
        sums = np.add.reduceat(values, self.starts)
        if not np.isnan(sums).any():
            return sums / self.counts
        known = ~np.isnan(values)
        counts = np.add.reduceat(known, self.starts, dtype=int)
        sums = np.add.reduceat(np.where(known, values, 0), self.starts)
        return sums / np.where(counts, counts, np.nan)

    def _squares(self, values: Floats, angle: bool) -> Floats:
        distance = values - self.spread(self.mean(values, angle))
        if angle:
            distance -= 360 * np.rint(distance / 360)
        return np.square(distance, out=distance)

    def deviation(self, values: Floats, angle: bool = False) -> Floats:
        """The standard deviation of each block, about its own mean."""
        return np.sqrt(self.mean(self._squares(values, angle)))

    @cached_property
    def _chauvenet_cut(self) -> Floats:
        """In standard deviations, for each block."""
        sizes, which = np.unique(self.counts, return_inverse=True)
        return np.sqrt(2) * erfcinv(0.5 / sizes)[which]

    def outliers(self, values: Floats, angle: bool = False) -> Mask:
        """Rows for which N erfc(d / (s √2)) < 0.5, Chauvenet's rule. NaN is no outlier."""
        if (blank := np.isnan(values)).any():
            found = np.zeros(len(values), bool)
            found[~blank] = Blocks(self.number[~blank]).outliers(values[~blank], angle)
            return found
        squares = self._squares(values, angle)
        limit = self._chauvenet_cut**2 * self.mean(squares)
        # A constant channel has s = 0 but for rounding, and keeps all its rows.
        return squares > self.spread(limit + (1e-12 * values[self.starts]) ** 2)


def true_wind(wind_speed: ArrayLike, wind_angle: ArrayLike, ship_speed: ArrayLike) -> Values:
    r"""The wind's speed over the ground, from what an anemometer on a moving ship reads.

    .. math:: V_T = \sqrt{(V_R \cos\alpha - V_G)^2 + (V_R \sin\alpha)^2}

    Parameters
    ----------
    wind_speed, wind_angle : array_like
        The relative wind :math:`V_R` [m/s], and its angle :math:`\alpha` from ahead [°].
    ship_speed : array_like
        Speed over the ground :math:`V_G` [m/s].

    Returns
    -------
    float or ndarray
        :math:`V_T` [m/s], at the anemometer's height.

    Examples
    --------
    >>> round(true_wind(4, 90, 3), 6)
    5.0
    """
    relative = non_negative("wind_speed", wind_speed, "m/s")
    angle = np.radians(finite("wind_angle", wind_angle, "°"))
    ahead = relative * np.cos(angle) - non_negative("ship_speed", ship_speed, "m/s")
    return scalar_or_array(np.sqrt(ahead**2 + (relative * np.sin(angle)) ** 2))
