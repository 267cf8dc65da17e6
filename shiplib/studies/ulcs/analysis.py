"""The six bulbs by each method: Kracht's as the thesis uses it (§4.5.5), rays, Michell, panels."""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib._checks import one_of
from shiplib._result import Floats
from shiplib.design.ranking import Ranking, from_independent, from_variants
from shiplib.empirical import holtrop, ittc57
from shiplib.empirical.kracht import ChartReadings, KrachtPower, kracht_power, kracht_split
from shiplib.geometry import Hull, kracht_parameters
from shiplib.ship import Ship
from shiplib.studies.ulcs import printed
from shiplib.studies.ulcs.lines import (
    BEAM,
    DRAUGHT,
    HULLS,
    LENGTH,
    NOSE_HEIGHTS,
    bare_hull,
    bulb_fit,
    bulbous_hull,
    hull_named,
    raised_nose,
)
from shiplib.studies.ulcs.printed import BULBS
from shiplib.viscous.layer import TotalResistance
from shiplib.water import KNOT, SEA_WATER, G
from shiplib.waves import michell, rays
from shiplib.waves.panels.series import PanelSeries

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


DESIGN_SPEED = DESIGN_SPEED_KN * KNOT
PLACES = ("At the stem", "At the nose")
RAY_LENGTH = 80.0


@cache
def bow_flow(name: str, place: str = PLACES[0]) -> rays.BowFlow:
    """A hull's bow as a wedge, and its bulb as a sphere with the same section and centroid.

    The thesis puts the doublet at the stem. "At the nose" moves it forward until the sphere
    reaches as far as the bulb.
    """
    run = LENGTH / 20
    slope = bare_hull().half_breadth_at(LENGTH - run, DRAUGHT) / run
    bow = rays.BowFlow(entrance_angle_deg=np.degrees(np.arctan(slope)), beam=BEAM, draught=DRAUGHT)
    if name == "Bare":
        return bow
    bulb = kracht_parameters(bulbous_hull(name))
    radius = np.sqrt(bulb.section_area / np.pi)
    ahead = 0 if one_of("place", place, PLACES) == PLACES[0] else bulb.protruding_length - radius
    return bow.replace(
        bulb_radius=radius, bulb_depth=DRAUGHT - bulb.section_centre, bulb_position=ahead
    )


@cache
def ray_measures() -> pd.DataFrame:
    """Divergent angle [°] and share of rays in a secondary caustic, by hull, place and start."""
    rows = {}
    for name, place, start in product(HULLS, PLACES, (0.05, 0.1, 0.2)):
        flow = bow_flow(name, place)
        fan = rays.trace_rays(flow, count=90, start=start * DRAUGHT, length=RAY_LENGTH)
        rows[name, place, start] = fan.divergent_angle_deg, fan.secondary_caustic_share
    frame = pd.DataFrame(rows, index=["angle", "caustic"]).T
    return frame.rename_axis(["hull", "place", "start"])


def michell_coefficients(name: str, speed: ArrayLike) -> pd.DataFrame:
    """C_W × 1000 of hull, bulb, their interference and the whole, on the bare hull's area.

    The bulb is simply added, so that its own term holds no change to the forebody.
    """
    split = michell(bulb_fit(name).hull, speed, trends_only=True)
    scale = 2000 / (SEA_WATER.density * split.speed**2 * bare_hull().wetted_area)
    parts = ("hull", "bulb", "interference", "wave_resistance")
    return pd.DataFrame({part: np.atleast_1d(getattr(split, part) * scale) for part in parts})


@cache
def michell_ratios() -> pd.DataFrame:
    """Michell's wave resistance over the bare hull's at 25 kn, for four ways of modelling it.

    The first column, constant displacement and a dry transom, is the one the book quotes.
    """
    columns = {}
    for fined, transom in product((True, False), ("dry", "wet")):
        hulls = [bulbous_hull(name) if fined else bulb_fit(name).hull for name in BULBS]
        bare, *others = (_michell(hull, transom) for hull in [bare_hull(), *hulls])
        columns[f"{'fined' if fined else 'added'}, {transom}"] = np.array(others) / bare
    return pd.DataFrame(columns, index=BULBS)


@cache
def michell_by_nose_height() -> pd.Series:
    """Michell's wave resistance [N] with A3 at 25 kn, at each of `NOSE_HEIGHTS`."""
    return pd.Series([_michell(raised_nose(ratio)) for ratio in NOSE_HEIGHTS], NOSE_HEIGHTS)


def holtrop_power() -> pd.DataFrame:
    """Delivered power [W] at 25 kn by Holtrop (1982) with η_D = 0.7.

    The thesis does not give the sections' centroids, so the column "lowered" has each half a
    metre below ours, as a measure of that doubt.
    """
    ships = pd.concat([hull_named(name).particulars().to_frame() for name in HULLS])
    centres = np.maximum(ships["bulb_centre"].to_numpy() - [[0], [0.5]], 0)
    fleet = Ship(**{**ships, "bulb_centre": centres})
    delivered = holtrop(fleet, DESIGN_SPEED, edition=1982).effective_power / EFFICIENCY
    return pd.DataFrame(delivered.T, HULLS, ["power", "lowered"])


def _michell(hull: Hull, transom: Any = "dry") -> float:
    return michell(hull, DESIGN_SPEED, bare=hull, transom=transom, trends_only=True).wave_resistance


@dataclass(frozen=True, eq=False)
class Comparison:
    """Several hulls at one speed. Forces are in N.

    `forces` has a row for each hull: wave, its mesh error, pressure (the second estimate of the
    wave resistance) and total. `errors` holds the mesh error of each difference of two hulls.
    """

    speed: float
    forces: pd.DataFrame
    errors: pd.DataFrame
    flows: dict[Any, Any]

    @classmethod
    def of(
        cls, names: list[Any], series: PanelSeries, totals: list[TotalResistance] | None = None
    ) -> Self:
        """Without `totals`, eq. 29 with a flat plate's friction on each hull's wetted area."""
        speed, areas = series.flows[0].speed, [flow.hull.wetted_area for flow in series.flows]
        total = series.wave_resistance + viscous_stress(speed) * np.array(areas)
        forces = {
            "wave": series.wave_resistance,
            "error": series.error,
            "pressure": [flow.pressure_resistance for flow in series.flows],
            "total": [one.total for one in totals] if totals else total,
        }
        errors = series.difference(*np.indices((len(names), len(names))))[1]
        frames = pd.DataFrame(forces, names), pd.DataFrame(errors, names, names)
        return cls(speed, *frames, dict(zip(names, series.flows, strict=True)))

    @property
    def effective_power(self) -> pd.Series:
        return self.forces["total"] * self.speed


def allowances(speed: float) -> tuple[float, float]:
    """1 + k₁ and ΔC_F for eq. 29: Holtrop's (1984) for the bare hull, used for every hull."""
    bare = holtrop(bare_hull().particulars(), speed, edition=1984)
    pressure = SEA_WATER.density / 2 * speed**2
    return bare.form_factor, bare.correlation / (pressure * bare_hull().wetted_area)


def viscous_stress(speed: float) -> float:
    """All of eq. 29 but the waves and the air, for each square metre of hull [Pa]."""
    form_factor, roughness = allowances(speed)
    plate = ittc57(speed * LENGTH / SEA_WATER.viscosity)
    return float(SEA_WATER.density / 2 * speed**2 * (form_factor * plate + roughness))


READING_ERROR = 0.03


def from_panels(comparison: Comparison, names: list[Any]) -> Ranking:
    """Rank by effective power [MW], with the mesh error of each difference."""
    errors = comparison.errors.loc[names, names] * comparison.speed / 1e6
    return Ranking(comparison.effective_power[names] / 1e6, errors, "MW", "three meshes")


def from_holtrop(power: pd.DataFrame) -> Ranking:
    """Rank by `holtrop_power` [MW]."""
    ours, lowered = (power.loc[list(BULBS), key] / 1e6 for key in ("power", "lowered"))
    return from_independent(ours, ours - lowered, "MW", "centroids to ±0.5 m")


def from_rays(measures: pd.DataFrame) -> Ranking:
    """Rank by the divergent angle of `ray_measures`, with the sphere at the stem."""
    angles, usual = measures["angle"].unstack(["place", "start"]).loc[list(BULBS)], (PLACES[0], 0.1)
    angles = angles[[usual, *(column for column in angles if column != usual)]]
    return from_variants(angles, "°", "doublet's place, rays' start")


def from_michell(ratios: pd.DataFrame) -> Ranking:
    """Rank by `michell_ratios`."""
    return from_variants(100 * ratios, "% of bare", "transom, displacement")


def printed_rankings() -> dict[str, Ranking]:
    """By the thesis's own tables."""
    kracht = pd.DataFrame({name: printed.kracht(name)["delivered"] for name in BULBS})
    design = SPEEDS_KN == DESIGN_SPEED_KN
    reading = READING_ERROR * thesis_split().residual[design] / 1e6
    return {
        "Kracht, printed: power": from_independent(
            kracht.loc[DESIGN_SPEED_KN] / 1000,
            reading,
            "MW",
            f"readings to ±{READING_ERROR} (assumed)",
        ),
        "SHIPFLOW, printed: power": _from_shipflow("effective", 3, 1e-3, "MW"),
        "SHIPFLOW, printed: C_R × 1000": _from_shipflow("cr", 0, 1, ""),
        "Table 3.1, printed: wave height": from_independent(
            printed.bulbs()["wave_height"] * LENGTH, 0.00005 * LENGTH, "m", "rounding only"
        ),
    }


def _from_shipflow(column: str, speed_power: int, scale: float, unit: str) -> Ranking:
    """The thesis gives no error, so take each table's scatter about a parabola in speed."""
    curves = pd.DataFrame({name: printed.shipflow(name)[column] for name in BULBS}) * scale
    level = curves.mul((DESIGN_SPEED_KN / SPEEDS_KN) ** speed_power, axis=0)
    squares = np.polyfit(SPEEDS_KN, level, 2, full=True)[1]
    scatter = np.sqrt(squares / (SPEEDS_KN.size - 3))
    return from_independent(curves.loc[DESIGN_SPEED_KN], scatter, unit, "scatter over speed")
