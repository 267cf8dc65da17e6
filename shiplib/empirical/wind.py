"""What the wind adds to a ship's resistance."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import finite, non_negative, number, positive, require, scalar_or_array, warn
from shiplib._kinds import names_wrong_kinds
from shiplib._result import Floats, Result, Values, quantity

_AIR_DENSITY = 1.225


@dataclass(frozen=True, kw_only=True)
class Windage(Result):
    """The ship above the water, as the wind sees it.

    Parameters
    ----------
    length, beam : float
        Overall [m].
    frontal_area, lateral_area, deck_area : float
        Seen from ahead, from the side, and the part of the second that stands on deck [m²].
    centre, centre_height : float
        Of the lateral area: forward of amidships, and above the water [m].
    bridge_height : float
        Of the bridge's top above the water [m].
    """

    length: float = quantity("m", "Overall length")
    beam: float = quantity("m", "Breadth")
    frontal_area: float = quantity("m²", "Frontal area")
    lateral_area: float = quantity("m²", "Lateral area")
    deck_area: float = quantity("m²", "Lateral area on deck")
    centre: float = quantity("m", "Centre of the lateral area, forward of amidships")
    centre_height: float = quantity("m", "Its height")
    bridge_height: float = quantity("m", "Height of the bridge")

    def __post_init__(self) -> None:
        for item in fields(self):
            check = {"centre": finite, "deck_area": non_negative}.get(item.name, positive)
            number(check, item.name, getattr(self, item.name), item.metadata["unit"])
        rule = "is part of lateral_area, and cannot exceed it"
        require(self.deck_area <= self.lateral_area, "deck_area", self.deck_area, "m²", rule)

    def _coefficient(self, angle: Floats) -> Floats:
        L, B, front, side = self.length, self.beam, self.frontal_area, self.lateral_area
        high, deck = side / (L * self.bridge_height), self.deck_area / side
        wide = front / (B * self.bridge_height)
        ahead = (
            0.922 - 0.507 * side / (L * B) - 1.162 * self.centre / L,
            -0.458 - 3.245 * high + 2.313 * wide,
            0.585 + 0.906 * deck - 3.239 * B / L,
        )
        first = -0.018 + 5.091 * B / L - 10.367 * self.centre_height / L
        astern = (
            first + 3.011 * self.deck_area / L**2 + 0.341 * front / B**2,
            1.901 - 12.727 * high - 24.407 * front / side + 40.310 * B / L + 5.481 * wide,
            0.314 + 1.117 * deck,
        )
        sin, cos = np.sin(angle), np.cos(angle)
        terms = cos, (sin - 0.5 * sin * cos**2) * sin * cos, sin * cos**3
        return np.where(cos > 0, np.tensordot(ahead, terms, 1), np.tensordot(astern, terms, 1))


@names_wrong_kinds
def wind_resistance(
    windage: Windage, speed: ArrayLike, *, relative_wind: ArrayLike, angle_deg: ArrayLike = 0.0
) -> Values:
    r"""The resistance [N] that wind adds to that of still air, by Fujiwara's regression.

    .. math:: R_{AA} = \tfrac12 \rho_A A_X \left[C(\psi) V_R^2 - C(0) V^2\right]

    Parameters
    ----------
    windage : Windage
        Warns if the regression gives this ship a thrust from a head wind, or the reverse.
    speed, relative_wind : array_like
        The ship's speed :math:`V` over the ground, and the wind :math:`V_R` felt on board [m/s].
    angle_deg : array_like
        That wind's angle :math:`\psi` off the bow, to either side.

    References
    ----------
    Fujiwara, Ueno and Ikeda (2005), known through public programs.

    Examples
    --------
    >>> ship = Windage(length=200, beam=32, frontal_area=600, lateral_area=1200, deck_area=800,
    ...                centre=10, centre_height=15, bridge_height=25)
    >>> round(wind_resistance(ship, 7.2, relative_wind=15.43, angle_deg=20) / 1e3)
    68
    """
    speed = non_negative("speed", speed, "m/s")
    wind = non_negative("relative_wind", relative_wind, "m/s")
    angle = np.radians(abs((finite("angle_deg", angle_deg, "°") + 180) % 360 - 180))
    abeam = windage._coefficient(np.radians([80, 100])).mean()
    drag = np.where(np.isclose(angle, np.pi / 2), abeam, windage._coefficient(angle))
    if np.any((drag * np.cos(angle) < 0) & (abs(np.cos(angle)) > 0.1)):
        warn("Fujiwara's regression gives a force against the wind: this ship is outside its data")
    still = windage._coefficient(np.zeros(()))
    area = _AIR_DENSITY / 2 * windage.frontal_area
    return scalar_or_array(area * (drag * wind**2 - still * speed**2))
