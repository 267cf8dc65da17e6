"""The authors' own method, Holtrop-Mennen, on each reading of their Table 3."""

import numpy as np
import pandas as pd

from shiplib._checks import one_of
from shiplib._result import Floats
from shiplib.empirical import holtrop
from shiplib.ship import Ship
from shiplib.studies.pollution_vessel import printed
from shiplib.studies.pollution_vessel.printed import BEAM, BULBS, DRAUGHT, LENGTH
from shiplib.water import KNOT, SEA_WATER, Water

# Table 3 holds two ships: (volume, waterplane coefficient) from its areas, or its coefficients.
READINGS = {
    "volume": (printed.VOLUME, printed.WATERPLANE_AREA / (LENGTH * BEAM)),
    "coefficients": (
        printed.PRISMATIC * printed.MIDSHIP * LENGTH * BEAM * DRAUGHT,
        printed.WATERPLANE,
    ),
}
# Assumed, to show their weight: two rudders, bilge keels, and two shafts with their brackets.
TRIAL_APPENDAGES = [(20.0, 2.8), (35.0, 1.4), (25.0, 3.0)]


def ship(reading: str = "volume") -> Ship:
    """The vessel, with the unstated lcb assumed amidships and no appendages."""
    volume, waterplane = READINGS[one_of("reading", reading, READINGS)]
    return Ship(
        length=LENGTH,
        beam=BEAM,
        draught=DRAUGHT,
        volume=volume,
        midship_coefficient=printed.MIDSHIP,
        waterplane_coefficient=waterplane,
        bulb_area=printed.BULB_AREA,
        bulb_centre=printed.NOSE_HEIGHT,
        transom_area=printed.TRANSOM_AREA,
        stern_shape=printed.STERN_SHAPE,
    )


def six_ships(reading: str = "volume", *, counted: bool) -> Ship:
    """A row for each bulb. If `counted`, its length and volume are added to the ship's."""
    base = ship(reading)
    length, volume = np.array([[[b.length], [b.volume]] for b in BULBS.values()]).swapaxes(0, 1)
    return base.replace(length=LENGTH + counted * length, volume=base.volume + counted * volume)


def spread(values: Floats) -> Floats:
    """From the least to the greatest along the first axis, in per cent of the mean."""
    return 100 * np.ptp(values, axis=0) / np.mean(values, axis=0)


def sensitivity() -> pd.DataFrame:
    """Change in resistance when one unstated or over-determined input is read another way."""
    base, speeds = ship(), np.array([10, 15, 18]) * KNOT
    cases = {
        "Printed C_P and C_WP": (ship("coefficients"), SEA_WATER),
        "Printed C_WP alone": (base.replace(waterplane_coefficient=printed.WATERPLANE), SEA_WATER),
        "Forward draught 5.4 m": (base.replace(trim=printed.TRIM), SEA_WATER),
        "lcb 2 % aft": (base.replace(lcb_percent=-2), SEA_WATER),
        "lcb 2 % forward": (base.replace(lcb_percent=2), SEA_WATER),
        "80 m² of appendages": (base.replace(appendages=TRIAL_APPENDAGES), SEA_WATER),
        "Sea at 5 °C": (base, Water.at(5)),
        "Sea at 25 °C": (base, Water.at(25)),
    }
    reference, rows = holtrop(base, speeds), []
    for name, (other, water) in cases.items():
        result = holtrop(other, speeds, water=water)
        changes = 100 * (result.total / reference.total - 1)
        rows.append((name, *changes, 100 * (result.wave[1] / reference.wave[1] - 1)))
    columns = ["R_T, 10 kn [%]", "R_T, 15 kn [%]", "R_T, 18 kn [%]", "R_W, 15 kn [%]"]
    return pd.DataFrame(rows, columns=["Input", *columns])


def equations(speed: float) -> pd.DataFrame:
    """The paper's eqs. 1 to 47, evaluated at one speed [m/s] for both readings of Table 3."""
    results = [holtrop(ship(reading), speed) for reading in READINGS]
    values = []
    for r in results:
        forces = {
            "R_T": r.total, "R_F": r.friction, "R_APP": r.appendage, "R_W": r.wave,
            "R_B": r.bulb, "R_TR": r.transom, "R_A": r.correlation,
        }  # fmt: skip
        kilonewtons = {name: force / 1e3 for name, force in forces.items()}
        values.append({**r.coefficients, **kilonewtons, "PB": 1 / r.coefficients["1/PB"]})
    rows = [(numbers, label, *(v[key] for v in values)) for numbers, label, key in _EQUATIONS]
    return pd.DataFrame(rows, columns=["Eq.", "Quantity", "By volume", "By coefficients"])


_EQUATIONS = [
    ("1", "Total R_T [kN]", "R_T"),
    ("2", "Friction R_F [kN]", "R_F"),
    ("3", "Form factor 1 + k₁", "1+k1"),
    ("4", "Length of run L_R [m]", "LR"),
    ("5–8", "c₁₂", "c12"),
    ("9", "c₁₃", "c13"),
    ("10", "Wetted area S [m²]", "S"),
    ("11, 13", "Appendages R_APP [kN]", "R_APP"),
    ("12", "Friction coefficient C_F", "CF"),
    ("14", "Waves R_W [kN]", "R_W"),
    ("15", "c₁", "c1"),
    ("16–20", "c₇", "c7"),
    ("21", "Bulb factor c₂", "c2"),
    ("22", "Transom factor c₅", "c5"),
    ("23–26", "λ", "lambda"),
    ("27", "m₁", "m1"),
    ("28, 29", "c₁₆", "c16"),
    ("30", "m₂", "m2"),
    ("31–33", "c₁₅", "c15"),
    ("34", "Half angle of entrance i_E [°]", "iE"),
    ("35", "c₃", "c3"),
    ("36", "Bulb near the surface R_B [kN]", "R_B"),
    ("37", "Emergence P_B", "PB"),
    ("38", "Immersion Froude number", "Fni"),
    ("39", "Transom R_TR [kN]", "R_TR"),
    ("40, 41", "c₆", "c6"),
    ("42", "Transom Froude number", "FnT"),
    ("43", "Correlation R_A [kN]", "R_A"),
    ("44, 47", "Correlation allowance C_A", "CA"),
    ("45, 46", "c₄", "c4"),
]
