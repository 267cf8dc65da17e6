"""The worked examples of Holtrop and Mennen (1982) and Holtrop (1984).

The papers are known second-hand, through public transcriptions. Values that no transcription
confirms are left out. Two inputs of 1982 are not printed there: the appendages' 1 + k2 and the
propeller's pitch, which follows from the printed rate of turning.
"""

import warnings
from dataclasses import replace

import numpy as np

from shiplib._checks import RangeWarning
from shiplib.empirical import (
    Propeller,
    best_pitch,
    holtrop,
    hull_factors,
    keller_area_ratio,
    operating_point,
    powering,
)
from shiplib.ledger import Ledger
from shiplib.ship import Ship
from shiplib.water import KNOT

SHIP_1982 = Ship(
    length=205,
    beam=32,
    draught=10,
    volume=37_500,
    midship_coefficient=0.98,
    waterplane_coefficient=0.75,
    lcb_percent=-0.75,
    bulb_area=20,
    bulb_centre=4,
    transom_area=16,
    stern_shape=10,
    appendages=[(50, 1.5)],
)
SPEED_1982 = 25 * KNOT
PROPELLER_1982 = Propeller(diameter=8, blades=4, area_ratio=0.7393, pitch_ratio=1.0367)
SHAFT_DEPTH_1982 = 5.8

# fmt: off
COEFFICIENTS_1982 = {
    "Fn": "0.2868", "CP": "0.5833", "LR": "81.385", "c12": "0.5102", "c13": "1.030",
    "1+k1": "1.156", "S": "7381.45", "CF": "0.001390", "c7": "0.1561", "iE": "12.08",
    "c1": "1.398", "c3": "0.02119", "c2": "0.7595", "c5": "0.9592", "m1": "-2.1274",
    "m2": "-0.17087", "lambda": "0.6513", "Fni": "1.5084", "FnT": "5.433", "c4": "0.04",
    "CA": "0.000352",
}
FORCES_1982_KN = {
    "friction": "869.63", "appendage": "8.83", "wave": "557.11", "bulb": "0.049",
    "transom": "0.00", "correlation": "221.98", "total": "1793.26",
}
COEFFICIENTS_1984 = {
    "CP": "0.60096", "LR": "14.1728", "S": "584.9", "1+k1": "1.297", "CA": "0.00064",
    "c17": "1.4133", "m3": "-2.0298", "c5": "0.7329", "lambda": "0.7440",
}
# fmt: on

SHIP_1984 = Ship(
    length=50,
    beam=12,
    draught=3.2,
    trim=0.2,
    volume=900,
    midship_coefficient=0.78,
    waterplane_coefficient=0.8,
    lcb_percent=-4.5,
    transom_area=10,
    entrance_angle_deg=25,
    appendages=[(50, 3)],
)
SPEEDS_1984_KN = (25, 27, 29, 31, 33, 35)
FORCES_1984_KN = {
    "wave": (475, 512, 539, 564, 590, 618),
    "appendage": (21, 24, 28, 31, 35, 39),
    "transom": (25, 16, 2, 0, 0, 0),
    "total": (662, 715, 756, 807, 864, 925),
}

_UNITS = {"LR": "m", "S": "m²", "iE": "°"}
_FIRST, _SECOND = "1982 example", "1984 example"


def _enter(
    book: Ledger, source: str, name: str, printed: str, computed: float, unit: str, why: str = ""
) -> None:
    """Allow 0.1 % or the rounding, whichever is more: the papers carry rounded values forward."""
    rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
    relative = 0.001 if 0.001 * abs(float(printed)) > rounding else None
    book.compare(source, name, printed, computed, unit, why, relative=relative)


def resistance_ledger() -> Ledger:
    """The resistance of both examples."""
    book = Ledger("holtrop")
    first = holtrop(SHIP_1982, SPEED_1982)
    for name, printed in COEFFICIENTS_1982.items():
        _enter(book, _FIRST, name, printed, first.coefficients[name], _UNITS.get(name, "-"))
    _enter(book, _FIRST, "PB", "0.6261", 1 / first.coefficients["1/PB"], "-")
    why = "The example's table is reported to drop the minus sign that its own m2 needs"
    _enter(book, _FIRST, "c15", "1.69385", first.coefficients["c15"], "-", why)
    for name, printed in FORCES_1982_KN.items():
        _enter(book, _FIRST, f"Resistance: {name}", printed, getattr(first, name) / 1e3, "kN")
    _enter(book, _FIRST, "Effective power", "23063", first.effective_power / 1e3, "kW")

    with warnings.catch_warnings():
        # The example's top speed, Fn 0.81, is just past the range quoted for the method.
        warnings.simplefilter("ignore", RangeWarning)
        second = holtrop(SHIP_1984, np.array(SPEEDS_1984_KN) * KNOT, edition=1984)
    for name, printed in COEFFICIENTS_1984.items():
        _enter(book, _SECOND, name, printed, second.coefficients[name], _UNITS.get(name, "-"))
    for name, values in FORCES_1984_KN.items():
        for knots, value, force in zip(SPEEDS_1984_KN, values, getattr(second, name), strict=True):
            close = abs(force / 1e3 - value) <= max(0.5, 0.001 * value)
            why = "" if close else "The computed value falls just across a rounding boundary"
            label = f"Resistance at {knots} kn: {name}"
            _enter(book, _SECOND, label, str(value), force / 1e3, "kN", why)
    return book


def power_ledger() -> Ledger:
    """The propulsion of the 1982 example, with the propeller designed from its thrust."""
    book = Ledger("holtrop")
    factors = hull_factors(SHIP_1982, SPEED_1982, PROPELLER_1982)
    thrust = holtrop(SHIP_1982, SPEED_1982).total / (1 - factors.thrust_deduction)
    load = {"thrust": thrust, "advance_speed": SPEED_1982 * (1 - factors.wake)}
    area = keller_area_ratio(thrust=thrust, diameter=8, blades=4, shaft_depth=SHAFT_DEPTH_1982)
    screw = best_pitch(Propeller(diameter=8, blades=4, area_ratio=area), **load)
    for name, printed, computed, unit in (
        ("CP1", "0.5477", factors.coefficients["CP1"], "-"),
        ("Wake fraction", "0.2584", factors.wake, "-"),
        ("Thrust deduction", "0.1747", factors.thrust_deduction, "-"),
        ("Thrust", "2172.75", thrust / 1e3, "kN"),
        ("Blade area ratio", "0.7393", area, "-"),
        ("Relative rotative efficiency", "0.9931", factors.rotative_efficiency, "-"),
        ("Chord at 0.75 R", "3.065", screw.chord, "m"),
        ("Thickness ratio at 0.75 R", "0.03524", screw.thickness_ratio, "-"),
        ("Blade drag correction", "0.000956", screw.drag_correction, "-"),
    ):
        _enter(book, _FIRST, name, printed, computed, unit)

    point = operating_point(PROPELLER_1982, **load)
    best = powering(SHIP_1982, SPEED_1982, screw)
    both = powering(SHIP_1982, SPEED_1982, replace(screw, scale_correction="both"))
    only_thrust = "Only K_T is corrected for scale"
    flat = "Efficiency is flat near the best pitch, so the rate of turning is loosely fixed"
    as_stated = "The method as stated corrects K_Q too; the printed example evidently does not"
    for name, printed, computed, unit, why in (
        ("K_T at the printed rate of turning", "0.18802", point.thrust_coefficient, "-", ""),
        ("K_Q at the printed rate of turning", "0.033275", point.torque_coefficient, "-", ""),
        ("Rate of turning at the best pitch", "1.6594", best.revolutions, "1/s", flat),
        ("Open-water efficiency", "0.6461", best.open_water_efficiency, "-", only_thrust),
        ("Shaft power", "32621", best.shaft_power / 1e3, "kW", only_thrust),
        ("Shaft power, K_Q corrected too", "32621", both.shaft_power / 1e3, "kW", as_stated),
    ):
        book.compare(_FIRST, name, printed, computed, unit, why, relative=0.005)
    return book
