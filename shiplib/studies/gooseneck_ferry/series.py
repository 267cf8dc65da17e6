"""The study's method with the panel method: fifty bulbs, a regression, its optimum, a check."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from shiplib.design.quadratic import Case
from shiplib.design.regression import QuadraticFit, fit_quadratic
from shiplib.design.series import run_series, space_filling
from shiplib.studies.gooseneck_ferry.lines import FULLNESS, fullness, gooseneck, margins, measured
from shiplib.studies.gooseneck_ferry.printed import BOUNDS, SPEED
from shiplib.waves.panels import panel_series

# Bulbs run in batches, because the hulls of a batch share one factorisation.
_BATCH = 13


def series_cases(count: int = 50, seed: int = 0) -> pd.DataFrame:
    """A Latin hypercube of bulbs within the bounds, with only volumes that can be built."""
    cases = space_filling(BOUNDS | {"C_V": (0.0, 1.0)}, count, seed=seed)
    per_volume = fullness(cases.assign(C_V=1.0))
    low, high = (np.clip(limit / per_volume, *BOUNDS["C_V"]) for limit in FULLNESS)
    return cases.assign(C_V=low + cases["C_V"] * (high - low))


def run_bulbs(cases: pd.DataFrame, jobs: int = -1) -> pd.DataFrame:
    """Each bulb as `measured` on the fine lines, and its wave resistance [N] in column R_W."""
    listed = cases.to_dict("records")
    batches = [listed[start : start + _BATCH] for start in range(0, len(listed), _BATCH)]
    finished = run_series(_run_batch, batches, jobs=jobs, label="Goosenecks")
    return pd.DataFrame([row for batch in finished for row in batch], index=cases.index)


def _run_batch(cases: list[Case]) -> list[Case]:
    hulls = [gooseneck(case) for case in cases]
    waves = panel_series(hulls, SPEED, refinements=(1.0,)).wave_resistance
    return [measured(hull) | {"R_W": wave} for hull, wave in zip(hulls, waves, strict=True)]


@dataclass(frozen=True, eq=False)
class Rerun:
    """The bulbs asked for, what was built and computed, the regression [N] and its optimum."""

    cases: pd.DataFrame
    results: pd.DataFrame
    fit: QuadraticFit
    optimum: Case


@cache
def rerun() -> Rerun:
    """The whole series, which takes about half a minute on one core."""
    cases = series_cases()
    results = run_bulbs(cases)
    fit = fit_quadratic(cases, results["R_W"])
    return Rerun(cases, results, fit, fit.minimum(BOUNDS, margins))
