"""A few published towing-tank results, against which the wave models are checked.

All are known second-hand, from digitised figures, and are rounded accordingly.
"""

from dataclasses import dataclass

import numpy as np

from shiplib._result import Floats, frozen


@dataclass(frozen=True, eq=False)
class TankSeries:
    """Wave resistance coefficients R_W/(½ρU²S), and how closely they could be read, if known."""

    froude: Floats
    coefficient: Floats
    uncertainty: float | None
    source: str


def _series(thousandths: dict[float, float], uncertainty: float | None, source: str) -> TankSeries:
    coefficient = np.array(list(thousandths.values())) / 1000
    return TankSeries(frozen(list(thousandths)), frozen(coefficient), uncertainty, source)


def _profile(heights: list[float], scale: float = 1.0) -> tuple[Floats, Floats]:
    """From heights at even steps from the bow, to (x/L from the stern, height)."""
    return frozen(np.linspace(0, 1, len(heights))), frozen(scale * np.array(heights[::-1]))


# fmt: off
#: C_T - (1 + k) C_F, at the tank's own speeds. The uncertainty is the scatter of repeated runs.
WIGLEY_TANK = _series(
    {0.162: 0.15, 0.177: 0.22, 0.192: 0.35, 0.207: 0.47, 0.222: 0.50, 0.237: 0.68, 0.250: 0.82,
     0.267: 0.82, 0.289: 1.18, 0.298: 1.35, 0.316: 1.53, 0.328: 1.49, 0.343: 1.40, 0.354: 1.43,
     0.374: 1.62, 0.389: 1.87, 0.408: 2.31},
    0.07e-3, "Kajitani et al. (1983), University of Tokyo, model fixed",
)
#: Another quantity: the resistance in the wave pattern, which lacks what breaks or is damped.
WIGLEY_BENCHMARK = _series(
    {0.250: 0.72, 0.288: 0.99, 0.315: 1.50, 0.354: 1.14, 0.408: 2.08},
    0.045e-3, "Kajitani et al. (1983), wave pattern, model fixed",
)
WIGLEY_LINEAR_CODES = (
    _series({0.250: 0.995, 0.289: 1.435, 0.316: 1.657, 0.354: 1.294, 0.408: 2.381},
            None, "A public linear Rankine-source code"),
    _series({0.250: 0.939, 0.289: 1.431, 0.316: 1.560, 0.354: 1.289, 0.408: 2.360},
            None, "Another public linear Rankine-source code"),
)
#: By Froude number: x/L and 2gζ/U² along the side (Kajitani et al. 1983, University of Tokyo).
WIGLEY_PROFILES = {
    0.250: _profile([0.30, 0.34, 0.08, -0.14, -0.18, -0.13, -0.06, 0.02, 0.01, -0.03, -0.08,
                     -0.10, -0.09, -0.07, -0.03, -0.01, 0.00, -0.01, -0.01, 0.00, 0.14]),
    0.316: _profile([0.17, 0.33, 0.19, 0.02, -0.09, -0.14, -0.16, -0.14, -0.11, -0.07, -0.05,
                     -0.03, -0.02, -0.01, -0.02, -0.03, -0.05, -0.06, -0.06, -0.04, 0.03]),
    0.408: _profile([0.09, 0.29, 0.23, 0.14, 0.04, -0.03, -0.09, -0.11, -0.12, -0.12, -0.12,
                     -0.11, -0.10, -0.08, -0.07, -0.06, -0.05, -0.04, -0.03, -0.01, 0.03]),
}
#: C_T - 1.1 C_F, free to sink and trim. The form factor is an assumption.
KCS_TANK = _series(
    {0.227: 0.22, 0.260: 0.54, 0.282: 1.37}, None, "KRISO, Tokyo 2015 CFD workshop, case 2.1"
)
#: The KCS's 7.28 m model: its usual form factor (tanks give 1.03 to 1.16), 1 - w of its nominal wake
#: (from memory), and C_T when held at Fn 0.26 (Kim, Van and Kim 2001).
KCS_REYNOLDS, KCS_FORM_FACTOR, KCS_INFLOW, KCS_TOTAL = 1.4e7, 1.10, 0.69, 3.56e-3
#: x/L and ζ/L along the side. The copy we had states no speed; it is probably Fn 0.26.
KCS_PROFILE = _profile([5.7, 8.5, 5.6, 2.7, -1.6, -3.9, -5.2, -5.5, -3.6, -1.4, 0.0,
                        0.3, -0.5, -1.9, -3.0, -4.5, -3.1, -1.4, 1.3, 2.1, 3.3], 1e-3)

#: x/L and ζ/L along three lines, by y/L, for the KCS held at Fn 0.26. Kim, Van and Kim (2001),
#: known third-hand, and resampled here at every 0.04 L.
KCS_CUT_X = frozen(np.linspace(1.2, -0.36, 40))
KCS_CUTS = {y: frozen(np.array(heights) / 1000) for y, heights in {
    0.0741: [0.3, 0.4, 0.5, 0.8, 1.3, 2.0, 2.8, 3.6, 3.9, 3.3, -0.6, -4.0, -5.0, -5.3, -4.8, -3.8,
             -2.3, -0.7, 0.3, 0.0, -0.8, -2.0, -3.2, -4.4, -4.9, -4.2, -2.7, 0.0, 1.7, 3.1, 3.9,
             4.7, 4.4, 4.5, 0.2, -2.6, -3.9, -3.0, -0.5, 2.2],
    0.1509: [0.3, 0.4, 0.5, 0.6, 0.8, 0.9, 1.2, 1.5, 1.7, 1.7, 1.1, -0.1, -1.9, -3.6, -4.4, -3.6,
             -1.5, 0.8, 1.4, 0.1, -0.5, -0.3, -1.8, -2.6, -3.3, -2.9, -1.8, -0.5, 1.2, 2.2, 3.2,
             3.2, 2.2, 1.2, 0.0, -0.4, -0.7, -1.2, -1.9, -1.5],
    0.4224: [0.0, 0.0, 0.1, 0.0, 0.1, 0.1, 0.0, 0.0, 0.0, 0.1, 0.0, 0.0, -0.1, -0.3, -0.5, -0.6,
             -0.6, -0.6, -0.7, -0.5, -0.3, -0.1, 0.0, 0.0, -0.2, -0.6, -1.0, -1.3, -1.1, -0.5, 0.5,
             1.5, 2.0, 1.6, 0.4, -1.0, -1.8, -1.6, -0.5, 0.8],
}.items()}
#: Models towed held and free: 1000 C_W, sinkage over the length, and trim by the stern [°].
#: Wigley: Kajitani et al. (1983), University of Tokyo; C_T - (1 + k) C_F.
#: Series 60: Kim and Jenkins (1981); the wave pattern's resistance, with Fn on the waterline.
#: KCS: KRISO, Tokyo 2015 workshop; C_T - 1.1 C_F, where the form factor is an assumption.
TOWED = {
    "Wigley": {
        "froude": (0.25, 0.289, 0.316, 0.354, 0.408),
        "held": (0.82, 1.18, 1.53, 1.43, 2.31),
        "free": (0.82, 1.30, 1.75, 1.64, 3.01),
        "sinkage": (0.00141, 0.00205, 0.00248, 0.00335, 0.00534),
        "trim": (-0.021, 0.005, -0.029, 0.002, 0.644),
    },
    "Series 60": {
        "froude": (0.25, 0.28, 0.30, 0.32, 0.35),
        "held": (0.23, 1.01, 1.38, 1.32, 1.78),
        "free": (0.23, 1.11, 1.49, 1.50, 1.93),
    },
    "KCS": {
        "froude": tuple(KCS_TANK.froude.tolist()),
        "free": tuple((1000 * KCS_TANK.coefficient).tolist()),
        "sinkage": (0.00130, 0.00192, 0.00234),
        "trim": (-0.127, -0.169, -0.159),
    },
}
#: The KCS at 1:75 and Fn 0.26, free, by static trim [°, positive bow down]: total resistance [N].
#: Shivachev, Khorasanchi and Day (2017), Table 7.
KCS_TRIM = {-1.0: 8.09, -0.6: 7.74, -0.25: 7.64, 0.0: 7.50, 0.25: 7.41, 0.6: 7.62, 1.0: 7.89}
# fmt: on
