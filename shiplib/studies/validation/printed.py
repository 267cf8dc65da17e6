"""A few published towing-tank results, against which the models are checked.

All are known second-hand, from digitised figures, and are rounded accordingly.
"""

from dataclasses import dataclass

import numpy as np

from shiplib._result import Floats, frozen
from shiplib.empirical import ModelTest, Propeller
from shiplib.ship import Ship
from shiplib.water import Water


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
#: The KCS's 7.28 m model: its usual form factor (tanks give 1.03 to 1.16), 1 - w of its nominal
#: wake (from memory), and C_T when held at Fn 0.26 (Kim, Van and Kim 2001).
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
#: Eight yacht models, free, at Froude numbers 0.25 to 0.40: total resistance [N] by speed [m/s].
#: TU Delft, doi 10.4121/21501402.
DELFT = {
    1: {0.99: 1.8848, 1.189: 3.0193, 1.387: 4.7526, 1.585: 9.7932},
    2: {0.99: 1.7635, 1.189: 2.8944, 1.387: 4.5403, 1.585: 10.2157},
    3: {0.99: 2.1128, 1.189: 3.4624, 1.389: 5.561, 1.588: 10.5802},
    4: {0.99: 1.6504, 1.189: 2.6654, 1.387: 4.2382, 1.585: 8.3246},
    10: {0.99: 1.9206, 1.19: 3.2459, 1.391: 5.2769, 1.59: 11.3399},
    15: {0.99: 1.7696, 1.19: 2.7424, 1.391: 4.7412, 1.59: 10.8873},
    18: {0.99: 1.8931, 1.19: 3.3686, 1.391: 5.4318, 1.59: 10.1595},
    20: {0.99: 1.8947, 1.189: 3.1372, 1.387: 5.1307, 1.585: 11.1218},
}
#: Assumed, since neither source gives its water.
DELFT_WATER, KCS_TRIM_WATER = Water.at(17, fresh=True), Water.at(15, fresh=True)

#: The KCS at full scale, with the tank's wetted area, which holds the rudder. The rest, and what is
#: left when the bulb is cut off, were measured on its public offsets.
KCS_SHIP = Ship(length=232.9, beam=32.2, draught=10.8, volume=52_039, midship_coefficient=0.983,
                waterplane_coefficient=0.819, lcb_percent=-0.85, bulb_area=29.2, bulb_centre=5.23,
                wetted_area=9539)
KCS_BARE = KCS_SHIP.replace(volume=51_387, lcb_percent=-1.45, bulb_area=0, wetted_area=9539 - 165)
KCS_BULB_LENGTH = 7.0
_SPEEDS = np.array([0.915, 1.281, 1.647, 1.922, 2.196, 2.379])
_TOTALS = np.array([3.796, 3.641, 3.475, 3.467, 3.711, 4.501]) / 1000
#: At 1:31.6, free and with its rudder: KRISO, Tokyo 2015 workshop, case 2.1, good to about 1 %.
#: The workshop gives coefficients, from which the forces are worked back.
KCS_LARGE = ModelTest(speed=_SPEEDS, resistance=_TOTALS * 999.5 / 2 * _SPEEDS**2 * 9.5531,
                      length=7.2786, wetted_area=9.5531, water=Water(999.5, 1.27e-6))
#: At 1:79, slowly, in the LabHiNO tank in Buenos Aires: S. Oyuela, seen in one copy.
KCS_SMALL = ModelTest(
    speed=[0.566, 0.65, 0.652, 0.65, 0.65, 0.658, 0.738, 0.75, 0.749, 0.81, 0.81, 0.815, 0.852,
           0.86, 0.852, 0.909, 0.915, 0.915, 0.963, 0.957, 0.971, 0.968, 1.056, 1.067, 1.07],
    resistance=[1.031, 1.302, 1.311, 1.32, 1.327, 1.36, 1.752, 1.786, 1.812, 2.044, 2.067, 2.117,
                2.33, 2.351, 2.37, 2.587, 2.661, 2.666, 2.849, 2.926, 2.934, 2.984, 3.439, 3.55,
                3.619],
    length=2.9114, wetted_area=1.527, water=Water(998, 9.869e-7),
)
#: Its propeller KP505, and the model's J, K_T and K_Q in open water (Tokyo 2015, one copy).
KP505 = Propeller(diameter=7.9, blades=5, area_ratio=0.8, pitch_ratio=0.997)
KP505_CURVE = frozen([
    (0.00, 0.518, 0.0725), (0.10, 0.482, 0.0677), (0.20, 0.435, 0.0622), (0.30, 0.387, 0.0557),
    (0.40, 0.336, 0.0497), (0.50, 0.285, 0.0437), (0.60, 0.235, 0.0376), (0.70, 0.185, 0.0311),
    (0.75, 0.161, 0.0278), (0.80, 0.137, 0.0247), (0.85, 0.111, 0.0215), (0.90, 0.083, 0.0181),
    (0.95, 0.053, 0.0140), (1.00, 0.022, 0.0096), (1.05, -0.012, 0.0046),
])
#: From the workshop's propulsion test at Fn 0.26, by thrust identity.
KCS_MODEL_WAKE, KCS_ROTATIVE = 0.209, 1.008
# fmt: on

#: Kashiwagi's (2022) slender modified Wigley hull. SNNM uses neither of the last two numbers.
WIGLEY_IN_WAVES = Ship(
    length=2,
    beam=0.3,
    draught=0.125,
    volume=0.5607 * 0.075,
    midship_coefficient=0.91,
    waterplane_coefficient=0.69,
)
#: Its wavelength over length, and C_AW in head waves at Fn 0.2: the mean for two amplitudes.
WIGLEY_HEAD_WAVES = np.array(
    [
        [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.6, 2.0],
        [
            1.24,
            1.05,
            1.21,
            1.27,
            1.5,
            2.47,
            5.24,
            8.22,
            8.93,
            11.52,
            12.35,
            9.74,
            6.56,
            4.5,
            1.38,
            0.37,
        ],
    ]
)
