"""The six bulbs by Holtrop and Mennen on each reading of Table 3, by Michell and by panels."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib._checks import one_of
from shiplib._result import Floats, frozen
from shiplib.empirical import holtrop
from shiplib.geometry import Hull
from shiplib.ship import Ship
from shiplib.studies.pollution_vessel import printed
from shiplib.studies.pollution_vessel.lines import hulls
from shiplib.studies.pollution_vessel.printed import (
    BEAM,
    BULBS,
    DRAUGHT,
    LENGTH,
    READINGS,
)
from shiplib.water import KNOT, SEA_WATER, G, Water
from shiplib.waves import michell, wave_profile
from shiplib.waves.panels.convergence import mesh_error
from shiplib.waves.panels.flow import PanelFlow
from shiplib.waves.panels.forces import linear_balance, pressure_of
from shiplib.waves.panels.hull_mesh import mesh_hull, outline_of
from shiplib.waves.panels.series import PanelSeries
from shiplib.waves.panels.solver import DoubleBody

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

# Assumed: the text does not place the openings, so we watch the middle three fifths of the side.
SIDE = frozen(np.linspace(0.2, 0.8, 229) * LENGTH)
SIDE_SPEEDS_KN = frozen(np.arange(5, 16))
RESISTANCE_SPEEDS_KN = frozen(np.arange(10, 20.1, 0.5))
# The paper collects oil at 5 to 10 kn (section 3.1), and optimises for 10 to 15 kn (section 5.1).
COLLECTING_KN, OPTIMISED_KN = (5, 10), (10, 15)


def side_height(hull: Hull, speed: float) -> float:
    """From the lowest water to the highest along `SIDE` [m]."""
    return float(np.ptp(wave_profile(hull, speed, SIDE)))


@cache
def side_heights(variant: str) -> Floats:
    """`side_height` [m], indexed [bulb number (0 for none), speed in `SIDE_SPEEDS_KN`]."""
    return frozen([[side_height(h, kn * KNOT) for kn in SIDE_SPEEDS_KN] for h in hulls(variant)])


@cache
def resistances(variant: str) -> Floats:
    """Wave resistance [N], indexed [bulb number, speed in `RESISTANCE_SPEEDS_KN`]."""
    speeds = RESISTANCE_SPEEDS_KN * KNOT
    results = [michell(hull, speeds, bare=hull, trends_only=True) for hull in hulls(variant)]
    return frozen([r.wave_resistance for r in results])


def mean_over(values: Floats, speeds_kn: Floats, band: tuple[int, int]) -> Floats:
    """Each hull's mean over a band of speeds, in per cent of the bare hull's."""
    means = values[:, (speeds_kn >= band[0]) & (speeds_kn <= band[1])].mean(axis=1)
    return 100 * means / means[0]


def best_bulb(values: Floats) -> Floats:
    """The number of the bulb with the least value, the first row being the bare hull's."""
    return values[1:].argmin(axis=0) + 1


def scores(variant: str) -> dict[str, Floats]:
    """The three measures by which the bulbs are ranked, in per cent of the bare hull's."""
    heights, resistance = side_heights(variant), resistances(variant)
    return {
        "Height, 5–10 kn": mean_over(heights, SIDE_SPEEDS_KN, COLLECTING_KN),
        "Height, 10–15 kn": mean_over(heights, SIDE_SPEEDS_KN, OPTIMISED_KN),
        "R_W, 10–15 kn": mean_over(resistance, RESISTANCE_SPEEDS_KN, OPTIMISED_KN),
    }


@dataclass(frozen=True, eq=False)
class OnMeshes:
    """A weighted mean of one quantity, indexed [mesh, speed, bulb number (0 for none)].

    `gaps` [speed, bulb number] are those to a second estimate, on the finest mesh.
    """

    values: Floats
    refinements: tuple[float, ...]
    gaps: Floats
    weights: tuple[float, ...] = (1.0,)

    @property
    def finest(self) -> Floats:
        return np.dot(self.weights, self.values[-1])

    @property
    def error(self) -> Floats:
        # Speed by speed, so that errors of opposite sign do not cancel by luck.
        return np.dot(self.weights, mesh_error(self.refinements, self.values, self.gaps))

    def less(self, number: int) -> "OnMeshes":
        """The differences from one hull, whose errors are far smaller than the values' own."""
        values, gaps = (part - part[..., [number]] for part in (self.values, self.gaps))
        return replace(self, values=values, gaps=gaps)

    def contenders(self) -> list[int]:
        """The best bulb, and every other that is within its error bar of it."""
        gap = self.less(min(BULBS, key=lambda number: self.finest[number]))
        return [number for number in BULBS if gap.finest[number] <= gap.error[number]]


@dataclass(frozen=True, eq=False)
class Run:
    """At one speed: wave height along `SIDE` [m], wave resistance [N] two ways, and profiles."""

    height: OnMeshes
    by_cuts: OnMeshes
    by_pressure: OnMeshes
    profiles: tuple[tuple[Floats, Floats], ...]

    @classmethod
    def of(cls, series: PanelSeries, free: bool = False) -> Self:
        """If the ships ran `free`, levels are measured on the hull, which sinks and trims."""

        def level(flow: PanelFlow) -> tuple[Floats, Floats]:
            x, height = flow.wave_profile()
            return x, height + free * _lowering(x, flow.sinkage, flow.trim)

        def each(measure: Callable[[PanelFlow], float]) -> Floats:
            return frozen([[list(map(measure, flows))] for flows in series.by_mesh])

        levels, gaps = series.refinements, series.gaps[None]
        return cls(
            OnMeshes(each(lambda f: np.ptp(np.interp(SIDE, *level(f)))), levels, 0 * gaps),
            OnMeshes(each(lambda flow: flow.wave_resistance), levels, gaps),
            OnMeshes(each(lambda flow: flow.pressure_resistance), levels, gaps),
            tuple(map(level, series.flows)),
        )


def _lowering(x: Floats, sinkage: float, trim: float) -> Floats:
    return sinkage + trim * (0.5 - x / LENGTH)


@cache
def slow_limit(number: int) -> Floats:
    """The level on the hull along `SIDE` over V²/2g, as the speed tends to zero.

    The surface is then a rigid lid, and the level is the pressure coefficient under it.
    """
    hull = hulls()[number]
    body = DoubleBody(mesh_hull(outline_of(hull), 1 / 80, 1.0))
    mesh, velocity = body.mesh, body.hull_velocity
    lid = np.interp(
        SIDE, mesh.grid[:, -1, 0] * LENGTH, mesh.at_corners(pressure_of(velocity))[:, -1]
    )
    # At this wavenumber V²/2g is one ship's length.
    afloat = linear_balance(hull, mesh, velocity, wavenumber=0.5)
    return frozen(lid + _lowering(SIDE, afloat.sinkage, afloat.trim))


def head(speed_kn: ArrayLike) -> Floats:
    """V²/2g [m]."""
    return np.square(np.multiply(speed_kn, KNOT)) / (2 * G)


def gaps_to_limit(runs: Mapping[float, Run]) -> pd.DataFrame:
    """By speed and bulb number, the root mean square of the level less its `slow_limit` [m]."""
    rows = {
        kn: [
            np.sqrt(np.mean((np.interp(SIDE, *profile) - head(kn) * slow_limit(number)) ** 2))
            for number, profile in enumerate(run.profiles)
        ]
        for kn, run in runs.items()
    }
    return pd.DataFrame(rows).T.sort_index()


def mean(runs: Mapping[float, Run], measure: str) -> OnMeshes:
    """A field of `Run`, averaged from the lowest speed to the highest."""
    speeds = sorted(runs)
    parts = [getattr(runs[speed], measure) for speed in speeds]
    weights = np.trapezoid(np.eye(len(speeds)), speeds) / np.ptp(speeds) if speeds[1:] else [1.0]
    values, gaps = np.hstack([p.values for p in parts]), np.vstack([p.gaps for p in parts])
    return OnMeshes(values, parts[0].refinements, gaps, tuple(np.ravel(weights)))


def named(numbers: list[int]) -> str:
    if len(numbers) == len(BULBS):
        return "Any of the six"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"Nos. {numbers[0]} to {numbers[-1]}"
    return f"No{'s' * (len(numbers) > 1)}. {', '.join(map(str, numbers))}"


def with_error(sequence: OnMeshes, number: int, scale: float) -> str:
    text = f"{scale * sequence.finest[number]:+.1f} ± {scale * sequence.error[number]:.1f}"
    return text.replace("-", "−")
