"""Water, gravity and the knot."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import scalar_or_array, warn, within
from shiplib._result import Result, Values, quantity

G = 9.81
KNOT = 1852 / 3600

# ITTC Recommended Procedure 7.5-02-01-03: °C, then density and 1e6 × viscosity, sea and fresh.
_PROPERTIES = np.array(
    [
        [1, 1028.0941, 1.7926, 999.9018, 1.7312],
        [5, 1027.7225, 1.5762, 999.9666, 1.5182],
        [10, 1027.0000, 1.3604, 999.7025, 1.3063],
        [15, 1026.0210, 1.1892, 999.1026, 1.1386],
        [20, 1024.8103, 1.0508, 998.2072, 1.0034],
        [25, 1023.3873, 0.93713, 997.0476, 0.89266],
        [30, 1021.7694, 0.84253, 995.6495, 0.80071],
    ]
)


@dataclass(frozen=True)
class Water(Result):
    """The water a ship floats in. The default is the sea water of Holtrop's examples.

    Parameters
    ----------
    density : float or array_like
        Mass density [kg/m³], 900 to 1300.
    viscosity : float or array_like
        Kinematic viscosity [m²/s], 1e-7 to 1e-4.

    Examples
    --------
    >>> Water().density
    1025.0
    """

    density: Values = quantity("kg/m³", "Density", default=1025.0)
    viscosity: Values = quantity("m²/s", "Kinematic viscosity", default=1.18831e-6)

    def __post_init__(self) -> None:
        density = within("density", self.density, 900, 1300, "kg/m³", "sea water is about 1025")
        cure = "give the kinematic viscosity, about 1.19e-6 m²/s for sea water"
        viscosity = within("viscosity", self.viscosity, 1e-7, 1e-4, "m²/s", cure)
        self._store(density=density, viscosity=viscosity)

    @classmethod
    def at(cls, temperature: ArrayLike, *, fresh: bool = False) -> "Water":
        """Standard sea water (35.165 g/kg) or fresh water at a temperature.

        Parameters
        ----------
        temperature : array_like
            Temperature [°C], -2 to 40. The table spans 1 to 30; beyond that it is
            extrapolated, with a warning.
        fresh : bool
            Fresh water, as in a towing tank.

        References
        ----------
        ITTC Recommended Procedure 7.5-02-01-03, through a cubic spline.

        Examples
        --------
        >>> round(Water.at(15).density, 2)
        1026.02
        """
        from scipy.interpolate import CubicSpline

        celsius = within("temperature", temperature, -2, 40, "°C", "give it in degrees Celsius")
        if np.any((celsius < 1) | (celsius > 30)):
            warn("temperature is outside the table's 1 to 30 °C: the water is extrapolated")
        columns = _PROPERTIES[:, 3:] if fresh else _PROPERTIES[:, 1:3]
        values = CubicSpline(_PROPERTIES[:, 0], columns)(celsius)
        return cls(scalar_or_array(values[..., 0]), scalar_or_array(values[..., 1] * 1e-6))


SEA_WATER = Water()


def knots_hint(speed: ArrayLike, length: ArrayLike, limit: float = 0.45) -> str:
    """A sentence to add to a message when the Froude number suggests knots given as m/s."""
    speeds, lengths = np.broadcast_arrays(speed, length)
    froude = speeds / np.sqrt(G * lengths)
    if froude.size == 0 or froude.max() <= limit:
        return ""
    fastest = speeds.flat[froude.argmax()]
    return (
        f" Speeds are in m/s, and {fastest:g} m/s is {fastest / KNOT:.0f} knots:"
        f" if you meant {fastest:g} knots, pass {fastest:g} * shiplib.KNOT."
    )
