"""What Yu and Lee print: the reference ferry, the bounds, the regression and its optimum."""

from shiplib.design.quadratic import Case, Quadratic
from shiplib.water import KNOT

# Table I.
LENGTH, BEAM, DRAUGHT = 156.0, 22.0, 6.0
VOLUME, WETTED_AREA = 10_519.74, 3600.10
SPEED = 18 * KNOT

# Section II A: the model, the wave cut, and how the reference model's resistance divides.
MODEL_SCALE = 75
CUT = 0.141
RESIDUARY_SHARE, WAVE_SHARE = 0.20, 0.38
WAVE_SAVING, FORM_SAVING = 0.44, 0.15

# Section II B. C_V is the study's volume ratio, which it writes with a ∇.
BOUNDS = {
    "C_ABT": (0.070, 0.100),
    "C_LPR": (0.030, 0.046),
    "C_ZB": (0.690, 0.820),
    "C_V": (0.030, 0.068),
    "C_RB": (0.140, 0.480),
}

# Eq. 1 with Table II, β0 to β14. The equation prints β2 and β4 again where β12 and β14 belong.
REGRESSION = Quadratic(
    {
        (): 7.569,
        ("C_ABT",): -9.137,
        ("C_LPR",): 5.776,
        ("C_ZB",): -23.816,
        ("C_V",): 41.616,
        ("C_RB",): 9.501,
        ("C_ABT", "C_ABT"): 40.320,
        ("C_LPR", "C_LPR"): -5.780,
        ("C_ZB", "C_ZB"): 15.969,
        ("C_RB", "C_RB"): -9.740,
        ("C_ABT", "C_LPR"): -53.496,
        ("C_ABT", "C_V"): 56.163,
        ("C_ABT", "C_RB"): 19.065,
        ("C_LPR", "C_RB"): -11.790,
        ("C_V", "C_RB"): -14.978,
    }
)

TABLE_III: dict[str, Case] = {
    "Hull 01": {"C_ABT": 0.095, "C_LPR": 0.423, "C_ZB": 0.730, "C_V": 0.058, "C_RB": 0.205},
    "Hull 02": {"C_ABT": 0.070, "C_LPR": 0.460, "C_ZB": 0.737, "C_V": 0.047, "C_RB": 0.189},
}
ESTIMATES = {"Hull 01": "0.643", "Hull 02": "0.488"}
# Table III's lengths are ten times the bounds: as printed, each bulb would be over 65 m long.
DESIGNS = {name: case | {"C_LPR": case["C_LPR"] / 10} for name, case in TABLE_III.items()}
