"""What only released copies of Design a bulb use."""

import numpy as np
import pandas as pd

from shiplib._checks import without_warnings
from shiplib._result import Floats
from shiplib.design import BulbDesign, OperatingProfile
from shiplib.design.baseline import loadings
from shiplib.design.errors import ERRORS
from shiplib.design.propelling import delivered_power
from shiplib.display.plot import Plot
from shiplib.empirical import Propeller, holtrop
from shiplib.geometry import Hull
from shiplib.studies.validation.analysis import trim_runs
from shiplib.studies.validation.printed import KCS_TRIM
from shiplib.water import KNOT

MISSED_SHARE = {method: errors.bow_share for method, errors in ERRORS.items()}
LEAST_MISS = {method: errors.floor for method, errors in ERRORS.items()}


def mean_running(
    hull: Hull, profile: OperatingProfile, drive: Propeller | float
) -> dict[str, float]:
    """Holtrop's delivered `power` [W] and the `speed` [m/s], averaged over the time at sea."""
    with without_warnings():
        force = holtrop(loadings(hull, profile), profile.speed, edition=1984).total
        power = delivered_power(hull, profile, force, drive)
    return {"power": float(profile.share @ power), "speed": float(profile.share @ profile.speed)}


def refit_saving(design: BulbDesign) -> tuple[float, float]:
    """What the best bow other than the present one saves, and its uncertainty."""
    saving = design.comparison.saving(design.challenger, design.reference)
    return float(saving.share), float(saving.uncertainty)


def resistance_curves(hull: Hull, speed: float, profile: OperatingProfile) -> Plot:
    """Holtrop's resistance at the design draught, over the speeds that the ship uses."""
    knots = np.linspace(0.8 * min(profile.speed.min(), speed), max(profile.speed.max(), speed), 40)
    force, knots = holtrop(hull.particulars(), knots, edition=1984), knots / KNOT
    plot = Plot("Speed V [kn]", "Resistance R [kN]").froude_axis(hull.length)
    plot.line(knots, force.total / 1e3, "Total", colour="total")
    plot.line(knots, force.viscous / 1e3, "Viscous", colour="viscous", dash="dashed")
    return plot.line(knots, force.wave / 1e3, "Waves", colour="wave", dash="dotted")


def map_axes(design: BulbDesign) -> tuple[Floats, Floats]:
    """Speeds and draughts that span a design's conditions, or slow steaming if it has only one."""
    conditions = design.comparison.profile
    fastest, deepest = conditions.speed.max(), conditions.draught.max()
    speeds = np.linspace(min(conditions.speed.min(), 0.8 * fastest), fastest, 4)
    return speeds, np.linspace(min(conditions.draught.min(), 0.85 * deepest), deepest, 3)


def kcs_trim() -> dict[str, Floats]:
    """By method, the model's total resistance [N] at each of `KCS_TRIM`."""
    runs = trim_runs()
    return {"Linear": runs.linear_total.to_numpy(), "Non-linear": runs.total.to_numpy()}


def changes_with_trim(computed: dict[str, Floats]) -> pd.DataFrame:
    """The tank's and each method's change from even keel, over the tank's resistance there."""
    forces = pd.DataFrame({"Tank": KCS_TRIM}).assign(**computed)
    return (forces - forces.loc[0.0]).drop(0.0) / KCS_TRIM[0.0]


def misses(changes: pd.DataFrame) -> pd.DataFrame:
    """By method, the root mean square of its miss: two measures of how far to trust a difference.

    `share` is over that of the computed changes, since those are all that a designer has. `least`
    is at the two smallest trims alone, over the whole resistance.
    """
    miss = changes.drop(columns="Tank").sub(changes["Tank"], axis=0)
    share = (np.square(miss).mean() / np.square(changes[miss.columns]).mean()) ** 0.5
    return pd.DataFrame({"share": share, "least": np.square(miss.loc[[-0.25, 0.25]]).mean() ** 0.5})
