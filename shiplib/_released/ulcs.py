"""What only released chapters on the ultra large container ship use."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from shiplib.design.ranking import Ranking
from shiplib.display.plot import Plot
from shiplib.studies.ulcs import lines, printed
from shiplib.studies.ulcs.analysis import DESIGN_SPEED, SPEEDS_KN, Comparison
from shiplib.studies.ulcs.lines import HULLS, LENGTH, hull_named
from shiplib.studies.ulcs.printed import BULBS
from shiplib.waves import wave_profile


@cache
def michell_bow_wave() -> pd.DataFrame:
    """Michell's water level [m] at 25 kn: at the forward perpendicular, and at the bow crest."""
    x = LENGTH + np.arange(-40.0, 20.0)
    levels = {name: wave_profile(hull_named(name), DESIGN_SPEED, x) for name in HULLS}
    rows = {name: (np.interp(LENGTH, x, level), level.max()) for name, level in levels.items()}
    return pd.DataFrame(rows, index=["perpendicular", "crest"]).T


def power_by_three_methods(bulb: str, sweep: Mapping[float, Comparison]) -> Plot:
    """Effective power as printed for Kracht's method and SHIPFLOW, and by the panel method."""
    plot = Plot("Speed V [kn]", "Effective power P_E [MW]").froude_axis(lines.LENGTH)
    for label, table, marker, colour in [
        ("Kracht, printed", printed.kracht(bulb), "s", "bare"),
        ("SHIPFLOW, printed", printed.shipflow(bulb), "^", "printed"),
    ]:
        plot.points(SPEEDS_KN, table["effective"] / 1000, label, marker=marker, colour=colour)
    megawatts = np.array([case.effective_power[bulb] for case in sweep.values()]) / 1e6
    errors = [case.forces.loc[bulb, "error"] * case.speed / 1e6 for case in sweep.values()]
    plot.line(list(sweep), megawatts, "Panels", colour="bulb")
    return plot.points(list(sweep), megawatts, colour="bulb", error=errors, size=3)


def savings(sweep: Mapping[float, Comparison]) -> Plot:
    """Each bulb's efficiency, (P₀ - P)/P, at each speed."""
    plot, names = Plot("", "Bulb efficiency [%]"), list(BULBS)
    for speed_kn, case in sweep.items():
        total = case.forces["total"]
        efficiency = 100 * (total["Bare"] / total[names] - 1)
        error = 100 * case.errors.loc[names, "Bare"] / total[names]
        plot.bars(names, efficiency, f"{speed_kn:g} kn", error=error)
    return plot


def against_a3(rankings: Mapping[str, Ranking]) -> Plot:
    """Each method's power for the other five bulbs, over its own for A3."""
    plot, names = Plot("", "Power over A3's [%]"), [name for name in BULBS if name != "A3"]
    for method, order in rankings.items():
        per_cent = 100 / order.values["A3"]
        excess, error = per_cent * order.values[names] - 100, per_cent * order.errors["A3"][names]
        plot.bars(names, excess, method.partition(":")[0], error=error)
    return plot
