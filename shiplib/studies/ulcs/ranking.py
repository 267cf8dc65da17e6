"""How each method orders the six bulbs at 25 knots, and which of them it cannot tell apart."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from shiplib.studies.ulcs import panels, power, printed, waves
from shiplib.studies.ulcs.lines import LENGTH
from shiplib.studies.ulcs.power import DESIGN_SPEED_KN
from shiplib.studies.ulcs.printed import BULBS

READING_ERROR = 0.03


@dataclass(frozen=True, eq=False)
class Ranking:
    """`values`, lowest best, with the error of the difference between each pair."""

    values: pd.Series
    errors: pd.DataFrame
    unit: str
    basis: str

    def tied(self, first: Any, second: Any) -> bool:
        return abs(self.values[first] - self.values[second]) <= self.errors.loc[first, second]

    @property
    def leaders(self) -> list[Any]:
        """The best, then those that cannot be told from it."""
        names = self.values.sort_values().index
        return [name for name in names if self.tied(names[0], name)]

    @property
    def order(self) -> str:
        """Best first, with ≈ between neighbours that differ by less than the error."""
        names = self.values.sort_values().index
        steps = (f" {'≈' if self.tied(a, b) else '>'} {b}" for a, b in pairwise(names))
        return f"{names[0]}{''.join(steps)}"

    @property
    def error_bar(self) -> str:
        """The range of the errors between neighbours in the order."""
        pairs = pairwise(self.values.sort_values().index)
        errors = [self.errors.loc[pair] for pair in pairs]
        low, high = (f"{float(f'{error:.2g}'):g}" for error in (min(errors), max(errors)))
        return f"{low if low == high else f'{low} to {high}'} {self.unit}".strip().replace(
            " °", "°"
        )


def from_variants(variants: pd.DataFrame, unit: str, basis: str) -> Ranking:
    """Rank by the first column; the error is how far the other columns move each difference."""
    values = variants.to_numpy()
    differences = values[:, None] - values[None, :]
    errors = np.abs(differences - differences[..., :1]).max(axis=-1)
    names = variants.index
    return Ranking(variants.iloc[:, 0], pd.DataFrame(errors, names, names), unit, basis)


def from_independent(values: pd.Series, errors: Any, unit: str, basis: str) -> Ranking:
    """Rank values whose errors are independent of each other."""
    each = np.broadcast_to(errors, values.shape)
    pairs = pd.DataFrame(np.hypot(each[:, None], each), values.index, values.index)
    return Ranking(values, pairs, unit, basis)


def from_panels(comparison: panels.Comparison, names: list[Any]) -> Ranking:
    """Rank by effective power [MW], with the mesh error of each difference."""
    errors = comparison.errors.loc[names, names] * comparison.speed / 1e6
    return Ranking(comparison.effective_power[names] / 1e6, errors, "MW", "three meshes")


def printed_rankings() -> dict[str, Ranking]:
    """By the thesis's own tables."""
    kracht = pd.DataFrame({name: printed.kracht(name)["delivered"] for name in BULBS})
    design = power.SPEEDS_KN == DESIGN_SPEED_KN
    reading = READING_ERROR * power.thesis_split().residual[design] / 1e6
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


def computed_rankings(holtrop_power: pd.DataFrame) -> dict[str, Ranking]:
    """By the methods of this book. The argument is `waves.holtrop_power`."""
    ours, lowered = (holtrop_power.loc[list(BULBS), key] / 1e6 for key in ("power", "lowered"))
    angles = waves.ray_measures()["angle"].unstack(["place", "start"]).loc[list(BULBS)]
    usual = (waves.PLACES[0], 0.1)
    angles = angles[[usual, *(column for column in angles if column != usual)]]
    return {
        "Holtrop: power": from_independent(ours, ours - lowered, "MW", "centroids to ±0.5 m"),
        "Rays: divergent angle": from_variants(angles, "°", "doublet's place, rays' start"),
        "Michell: wave resistance": from_variants(
            100 * waves.michell_ratios(), "% of bare", "transom, displacement"
        ),
        "Panels: power": from_panels(panels.at_design_speed(), list(BULBS)),
    }


def _from_shipflow(column: str, speed_power: int, scale: float, unit: str) -> Ranking:
    """The thesis gives no error, so take each table's scatter about a parabola in speed."""
    curves = pd.DataFrame({name: printed.shipflow(name)[column] for name in BULBS}) * scale
    level = curves.mul((DESIGN_SPEED_KN / power.SPEEDS_KN) ** speed_power, axis=0)
    squares = np.polyfit(power.SPEEDS_KN, level, 2, full=True)[1]
    scatter = np.sqrt(squares / (power.SPEEDS_KN.size - 3))
    return from_independent(curves.loc[DESIGN_SPEED_KN], scatter, unit, "scatter over speed")
