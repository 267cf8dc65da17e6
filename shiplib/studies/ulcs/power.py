"""The thesis's power calculation (§4.5.5), from the inputs that reproduce it."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib._result import Floats
from shiplib.empirical.kracht import ChartReadings, KrachtPower, kracht_power, kracht_split
from shiplib.ship import Ship
from shiplib.studies.ulcs import printed
from shiplib.studies.ulcs.lines import BEAM, DRAUGHT, LENGTH
from shiplib.water import KNOT, G

# The volume is that of §4.5.3. The other two follow from the tables: P_E/P_D, and Fn at each speed.
VOLUME, EFFICIENCY, THESIS_KNOT = 210_382.4, 0.7, 0.5144
SPEEDS_KN = np.array(sorted(printed.SPEEDS_KN), dtype=float)
DESIGN_SPEED_KN = 25


def thesis_ship(wetted_area: float | None = None) -> Ship:
    """The ship of the power tables: Table 2.3 with the volume of §4.5.3."""
    return Ship(
        length=LENGTH,
        beam=BEAM,
        draught=DRAUGHT,
        volume=VOLUME,
        midship_coefficient=0.9595,
        waterplane_coefficient=0.8506,
        wetted_area=wetted_area,
    )


@cache
def back_calculated_area(bulb: str | None) -> float:
    """The wetted area [m²] that best fits a bulb's power table, or Table 4.3 for None.

    The thesis prints no area. Power is linear in it, so this is a least-squares slope.
    """
    unit = thesis_power(bulb, 1.0)
    friction = 1000 * _table(bulb)["delivered"].to_numpy() - unit.residual
    return float(friction @ unit.frictional / (unit.frictional @ unit.frictional))


def thesis_power(bulb: str | None, wetted_area: float | None = None) -> KrachtPower:
    """Eq. 26 at `SPEEDS_KN` from the printed readings and C_F; None is the bare hull.

    The wetted area [m²] is the `back_calculated_area` unless one is given.
    """
    table = _table(bulb)
    return kracht_power(
        thesis_ship(wetted_area or back_calculated_area(bulb)),
        SPEEDS_KN * THESIS_KNOT,
        residual_coefficient=printed.bare_power()["residual_coefficient"],
        reduction=table.get("reduction", 0.0),
        efficiency=EFFICIENCY,
        friction_coefficient=table["cf"] / 1000,
    )


def thesis_split(bulb: str | None = None) -> KrachtPower:
    """Eq. 24 on the printed delivered power of a bulb, or of the bare hull."""
    table = _table(bulb)
    return kracht_split(
        thesis_ship(back_calculated_area(bulb)),
        SPEEDS_KN * THESIS_KNOT,
        delivered_power=1000 * table["delivered"],
        efficiency=EFFICIENCY,
        friction_coefficient=table["cf"] / 1000,
    )


def rounding_allowance() -> Floats:
    """What half a unit in the last digits of Table 4.4's inputs is worth in power [W]."""
    split = thesis_split("A1")
    residual = split.residual * 0.5e-6 / printed.bare_power()["residual_coefficient"].to_numpy()
    return residual + split.frictional * 0.5e-6 / split.friction_coefficient


def residual_readings() -> ChartReadings:
    """The bare hull's residual power coefficient, from Table 4.3: 19 to 26 knots only."""
    return _readings(printed.bare_power()["residual_coefficient"])


def reduction_readings(bulb: str) -> ChartReadings:
    """The thesis's readings of Kracht's chart for a bulb: 19 to 26 knots only."""
    return _readings(printed.kracht(bulb)["reduction"])


def level_power(bulb: str | None, speed: ArrayLike, wetted_area: float) -> KrachtPower:
    """Eq. 26 with one friction line, ITTC-1957, for every hull; speed in m/s, area in m²."""
    return kracht_power(
        thesis_ship(wetted_area),
        speed,
        residual_coefficient=residual_readings(),
        reduction=0.0 if bulb is None else reduction_readings(bulb),
        efficiency=EFFICIENCY,
    )


def _readings(values: ArrayLike) -> ChartReadings:
    return ChartReadings(froude=SPEEDS_KN * KNOT / np.sqrt(G * LENGTH), values=values)


def _table(bulb: str | None) -> pd.DataFrame:
    return printed.bare_power() if bulb is None else printed.kracht(bulb)
