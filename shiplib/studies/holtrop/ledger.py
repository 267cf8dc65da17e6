"""The examples' rows of the ledger."""

from dataclasses import replace

import numpy as np

from shiplib._checks import without_warnings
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
from shiplib.studies.holtrop.printed import (
    COEFFICIENTS_1982,
    COEFFICIENTS_1984,
    FORCES_1982_KN,
    FORCES_1984_KN,
    PROPELLER_1982,
    SHAFT_DEPTH_1982,
    SHIP_1982,
    SHIP_1984,
    SPEED_1982,
    SPEEDS_1984_KN,
)
from shiplib.water import KNOT

_UNITS = {"LR": "m", "S": "m²", "iE": "°"}
_FIRST, _SECOND = "1982 example", "1984 example"


def _enter(
    book: Ledger, source: str, name: str, printed: str, computed: float, unit: str, why: str = ""
) -> None:
    """Allow 0.1 % or the rounding, whichever is more: the papers carry rounded values forward."""
    rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
    relative = 0.001 if 0.001 * abs(float(printed)) > rounding else 0
    book.compare(source, name, printed, computed, unit, why, relative=relative)


def resistance_ledger() -> Ledger:
    """The resistance of both examples."""
    book = Ledger("holtrop")
    first = holtrop(SHIP_1982, SPEED_1982)
    for name, printed in COEFFICIENTS_1982.items():
        _enter(book, _FIRST, name, printed, first.coefficients[name], _UNITS.get(name, "-"))
    _enter(book, _FIRST, "PB", "0.6261", 1 / first.coefficients["1/PB"], "-")
    why = "Its sign is minus, as the example's own m2 needs; the copies that we know drop it"
    _enter(book, _FIRST, "Size of c15", "1.69385", -first.coefficients["c15"], "-", why)
    for name, printed in FORCES_1982_KN.items():
        _enter(book, _FIRST, f"Resistance: {name}", printed, getattr(first, name) / 1e3, "kN")
    _enter(book, _FIRST, "Effective power", "23063", first.effective_power / 1e3, "kW")

    # The example's top speed, Fn 0.81, is just past the range quoted for the method.
    with without_warnings():
        second = holtrop(SHIP_1984, np.array(SPEEDS_1984_KN) * KNOT, edition=1984)
    for name, printed in COEFFICIENTS_1984.items():
        _enter(book, _SECOND, name, printed, second.coefficients[name], _UNITS.get(name, "-"))
    for name, values in FORCES_1984_KN.items():
        forces, label = getattr(second, name) / 1e3, f"Resistance from 25 to 35 kn: {name}"
        # The example does not print its water, which is worth up to 0.5 % of a force.
        excess = abs(forces - values) - np.maximum(0.5, np.multiply(0.001, values))
        doubtful = excess.max() > 0 and np.all(excess < np.multiply(0.005, values))
        with book.assuming("our sea water, just across a rounding boundary" * bool(doubtful)):
            texts = list(map(str, values))
            book.compare(_SECOND, label, texts, forces, "kN", tolerance=0.5, relative=0.001)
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
        ("Open-water efficiency", "0.6461", best.open_water_efficiency, "-", only_thrust),
        ("Shaft power", "32621", best.shaft_power / 1e3, "kW", only_thrust),
        ("Shaft power, K_Q corrected too", "32621", both.shaft_power / 1e3, "kW", as_stated),
    ):
        book.compare(_FIRST, name, printed, computed, unit, why, relative=0.005)
    with book.assuming("our best pitch, since the example prints none"):
        name = "Rate of turning at the best pitch"
        book.compare(_FIRST, name, "1.6594", best.revolutions, "1/s", flat, relative=0.005)
    return book
