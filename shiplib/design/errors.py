"""How far a computed change of resistance lies from a tank's, as fitted to measured pairs."""

from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import ArrayLike

from shiplib._result import Floats

NOT_TANK_CHECKED = "No saving of a bulb computed here has been checked against a towing tank."
#: The root mean square of the miss in a towed model's total resistance, as a share of it.
TOTAL_MISS = 0.035


@dataclass(frozen=True)
class ErrorModel:
    """A tank's change, from the computed changes of the bow's waves, the stern's, and friction.

    All changes are shares of the total resistance. The two factors remove the bias. The floor,
    the three shares and, between different hulls, `other_hull` add in quadrature to one standard
    deviation.
    """

    bow_factor: float
    stern_factor: float
    floor: float
    other_hull: float
    bow_share: float
    stern_share: float
    viscous_share: float

    def change(self, bow: ArrayLike, stern: ArrayLike, viscous: ArrayLike) -> Floats:
        """The change that a tank is expected to measure."""
        waves = np.multiply(self.bow_factor, bow) + np.multiply(self.stern_factor, stern)
        return np.asarray(waves + viscous)

    def doubt(
        self, bow: ArrayLike, stern: ArrayLike, viscous: ArrayLike, other_hull: ArrayLike = False
    ) -> Floats:
        """Its standard deviation."""
        parts = zip(astuple(self)[2:], (1, other_hull, bow, stern, viscous), strict=True)
        return np.sqrt(sum(np.square(np.multiply(*part)) for part in parts))


#: By panel method. They are `studies.validation.analysis.fitted_errors`, rounded.
ERRORS = {
    "non-linear": ErrorModel(0.81, 0.85, 0.015, 0.035, 0.18, 0.11, 0.16),
    "linear": ErrorModel(0.58, 0.47, 0.023, 0.058, 0.51, 0.25, 0.79),
}
