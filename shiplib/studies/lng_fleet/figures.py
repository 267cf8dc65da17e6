"""The LNG fleet study's figures, for any log. Those of a synthetic log say so in their title."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import pyplot
from matplotlib.figure import Figure

from shiplib._checks import without_warnings
from shiplib.display.plot import MARKERS, Plot
from shiplib.display.style import COLOURS, CYCLE, matplotlib_label, use_style
from shiplib.fleet.advice import Advice
from shiplib.fleet.channels import LogWarning
from shiplib.fleet.faults import UNDER_WAY
from shiplib.fleet.filters import FilteredLog
from shiplib.fleet.performance import BulbPerformance
from shiplib.fleet.synthetic import SyntheticFleet
from shiplib.fleet.uncertainty import Sensitivity
from shiplib.water import KNOT, G

FROUDE = "Froude number Fn [-]"
DEPTH = "Depth parameter C_ZB [-]"
EFFECT = "Power change E [%]"
REDUCTION = "Reduction ΔC_P∇R [%]"
ERROR_NAMES = {
    "speed_log": "Speed sensor, factor",
    "speed_offset": "Speed sensor, offset",
    "draught": "Draught",
    "torque": "Torque",
    "form_factor": "Form factor",
    "wave_resistance": "Wave resistance",
    "propulsive_efficiency": "Efficiency η_D",
}
_COLOUR = {"ballast": "bulb", "laden": "hull"}
_DASH = {"ballast": "dashed", "laden": "solid"}
_MARKER = {"ballast": "^", "laden": "o"}
_BINS = 50


def quietly(step: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Rerun a step under a slider, without repeating the warnings that its first run showed."""
    with without_warnings(), without_warnings(LogWarning):
        return step(*arguments, **options)


def title(performance: BulbPerformance, words: str = "") -> str:
    """`words`, marked as synthetic if the log is."""
    return ". ".join(filter(None, ("Synthetic data" * performance.synthetic, words)))


def conditions(performance: BulbPerformance) -> list[str]:
    """The loading conditions that the log holds."""
    return sorted(performance.points.condition.unique())


def _under_way(performance: BulbPerformance) -> pd.DataFrame:
    """The unfiltered rows in which the ship is moving, less the wildest 0.5 % at each end."""
    log = performance.filtered.log
    ground = log.get("speed_over_ground", log.speed_through_water)
    rows = log[["speed_through_water", "draught_fore", "draught_aft"]].assign(
        ground=ground.fillna(log.speed_through_water)
    )
    depth = rows[["draught_fore", "draught_aft"]] / performance.vessel.design.draught
    afloat = (depth.mean(axis=1).between(0.3, 1.45)) & (depth > 0).all(axis=1)
    rows = rows[afloat & (rows.speed_through_water > UNDER_WAY)].dropna()
    low, high = rows.quantile([0.005, 0.995]).to_numpy()
    return rows[((rows >= low) & (rows <= high)).all(axis=1)]


def block_density(performance: BulbPerformance) -> Figure:
    """The study's Fig. 3, without the BSRA contours: block coefficient against speed."""
    rows = _under_way(performance)
    rows = rows.iloc[:: len(rows) // 100_000 + 1]
    block = quietly(
        performance.vessel.bulbless, rows.draught_fore, rows.draught_aft
    ).block_coefficient
    speed = rows.ground / KNOT
    use_style()
    figure, axes = pyplot.subplot_mosaic(
        "t.;mr", width_ratios=(6, 1), height_ratios=(1, 4), figsize=(6.4, 4.8)
    )
    cells = axes["m"].hexbin(speed, block, gridsize=36, cmap="Blues", mincnt=1, linewidths=0.1)
    axes["m"].set(xlabel="Speed over ground [kn]", ylabel=matplotlib_label("Block coefficient C_B"))
    axes["t"].hist(speed, _BINS, color=COLOURS["hull"])
    axes["r"].hist(block, _BINS, color=COLOURS["hull"], orientation="horizontal")
    axes["t"].sharex(axes["m"])
    axes["r"].sharey(axes["m"])
    axes["t"].set_title(title(performance))
    axes["t"].axis("off")
    axes["r"].axis("off")
    figure.colorbar(cells, ax=axes["r"], label="Rows, in a regular sample")
    return figure


def histograms(performance: BulbPerformance) -> list[Plot]:
    """The study's Figs. 4 and 5: 50 bins whose areas count the rows, and a normal curve."""
    rows, vessel = _under_way(performance), performance.vessel
    froude = rows.speed_through_water / np.sqrt(G * vessel.design.length)
    plots = []
    for label, values in ((FROUDE, froude), (DEPTH, vessel.bulb_height / rows.draught_fore)):
        counts, edges = np.histogram(values, _BINS)
        heights = np.r_[0, np.repeat(counts / np.diff(edges), 2), 0] / 1e6
        plot = Plot(label, "Million rows per unit", title(performance))
        plots.append(plot.shape(np.repeat(edges, 2), heights, "Log", colour="hull"))
        if (spread := values.std()) > 1e-9:
            bell = np.exp(-0.5 * ((edges - values.mean()) / spread) ** 2) / np.sqrt(2 * np.pi)
            plot.line(edges, len(values) * bell / spread / 1e6, "Normal fit", colour="total")
    return plots


def _thinned(points: pd.DataFrame, most: int = 500) -> pd.DataFrame:
    return points.iloc[:: len(points) // most + 1]


def _banded(curve: pd.DataFrame) -> pd.DataFrame:
    """The bins that five voyages visit, since the rest have wild bands; in a short log, all."""
    busy = curve[curve.voyages >= 5]
    return busy if len(busy) > 2 else curve


def _with_band(
    plot: Plot, curve: pd.DataFrame, label: str, colour: str, dash: str = "solid"
) -> None:
    curve = _banded(curve)
    plot.band(curve.froude, 100 * curve.low, 100 * curve.high, colour=colour)
    plot.line(curve.froude, 100 * curve.iloc[:, 2], label, colour=colour, dash=dash)


def against_froude(performance: BulbPerformance, condition: str) -> list[Plot]:
    """The study's Fig. 6 for one condition: the reduction, and the two residual coefficients."""
    points = performance.points.query("condition == @condition")
    upper = Plot(FROUDE, REDUCTION, title(performance, f"{condition.capitalize()}; + saves power"))
    thirds = pd.qcut(points.depth_parameter, 3, duplicates="drop")
    groups = points.groupby(thirds.cat.codes)
    for (_, part), marker, colour in zip(groups, MARKERS, CYCLE, strict=False):
        label = f"C_ZB {part.depth_parameter.min():.3f}–{part.depth_parameter.max():.3f}"
        part = _thinned(part, 130)
        upper.points(part.froude, 100 * part.reduction, label, marker=marker, size=3, colour=colour)
    mean = performance.curve("reduction").query("condition == @condition")
    _with_band(upper, mean, "Mean, 95 % band", "total")

    lower = Plot(FROUDE, "C_P∇R / greatest estimate", title(performance, condition.capitalize()))
    greatest, few = points.bulbless_residual_coefficient.max(), _thinned(points, 300)
    lower.points(few.froude, few.residual_coefficient / greatest, "Log", colour="bulb", size=3)
    bare = performance.curve("bulbless_residual_coefficient").query("condition == @condition")
    lower.line(bare.froude, bare.iloc[:, 2] / greatest, "Holtrop, no bulb", colour="total")
    return [upper, lower]


def against_depth(performance: BulbPerformance, condition: str) -> Plot:
    """The study's Figs. 7 and 8: the reduction against C_ZB, with a line for each Froude bin."""
    plot = Plot(DEPTH, REDUCTION, title(performance, f"{condition.capitalize()}; + saves power"))
    points = performance.points.query("condition == @condition")
    trends = performance.depth_trends().query("condition == @condition")
    busiest = trends.nlargest(4, "voyages").sort_index().itertuples()
    for line, marker, colour in zip(busiest, MARKERS, CYCLE, strict=False):
        part = _thinned(points[points.froude.between(line.froude_low, line.froude_high)], 90)
        label = f"Fn {line.froude_low:.2f}–{line.froude_high:.2f}"
        style: dict[str, Any] = {"marker": marker, "size": 3.5, "colour": colour}
        plot.points(part.depth_parameter, 100 * part.reduction, label, **style)
        if np.isfinite(line.slope_error):
            depth = np.linspace(line.depth_low, line.depth_high, 15)
            fitted = line.value + line.slope * (depth - line.depth_mean)
            half = np.hypot(line.value_error, line.slope_error * (depth - line.depth_mean))
            plot.band(
                depth, 100 * (fitted - half), 100 * (fitted + half), colour=colour, opacity=0.12
            )
            plot.line(depth, 100 * fitted, colour=colour)
    return plot


def effect_curves(performance: BulbPerformance, words: str = "+ costs power") -> Plot:
    """Equation 7 against Froude number in each condition, with bands from resampling voyages."""
    plot = Plot(FROUDE, EFFECT, title(performance, words))
    for condition, curve in performance.curve().groupby("condition"):
        _with_band(plot, curve, condition.capitalize(), _COLOUR[condition], _DASH[condition])
    return plot


def recovery(
    fleet: SyntheticFleet, found: BulbPerformance, null: BulbPerformance, condition: str
) -> Plot:
    """What the method finds with the planted bulb and with none, beside what was planted."""
    plot = Plot(FROUDE, EFFECT, title(found, f"{condition.capitalize()}; + costs power"))
    cases = (
        (found, "Found, with the bulb", "bulb", "solid"),
        (null, "Found, no effect", "bare", "dashed"),
    )
    for performance, *style in cases:
        _with_band(plot, performance.curve().query("condition == @condition"), *style)
    truth = _banded(fleet.as_planted(found).curve().query("condition == @condition"))
    return plot.line(
        truth.froude, 100 * truth.effectiveness, "Planted", colour="total", dash="dotted"
    )


def difference_recovery(differences: pd.DataFrame, words: str) -> Plot:
    """The power of one fleet over another's, beside the planted effect."""
    plot = Plot(FROUDE, "Power change [%]", words)
    for condition, part in differences.groupby("condition"):
        colour, name = _COLOUR[condition], condition.capitalize()
        style = {"colour": colour, "marker": _MARKER[condition], "error": 100 * part.error}
        plot.points(part.froude, 100 * part.difference, f"{name}, found", **style)
        plot.line(
            part.froude,
            100 * part.planted,
            f"{name}, planted",
            colour=colour,
            dash=_DASH[condition],
        )
    return plot


def total_bands(performance: BulbPerformance, errors: Sensitivity) -> list[Plot]:
    """For each condition, the band from resampling inside the band that counts every error."""
    plots = []
    for condition, curve in errors.curve().groupby("condition"):
        curve = _banded(curve)
        plot = Plot(FROUDE, EFFECT, title(performance, f"{condition.capitalize()}; + costs power"))
        low, high = 100 * curve.total_low, 100 * curve.total_high
        plot.band(curve.froude, low, high, "With systematic errors", colour="grey")
        _with_band(plot, curve, "Resampling voyages", _COLOUR[condition], _DASH[condition])
        plots.append(plot)
    return plots


def best_draughts(
    performance: BulbPerformance, advice: Advice, truth: Callable[[float], float] | None = None
) -> Plot:
    """The best forward draught against speed. `truth` gives the real one in ballast, if known."""
    plot = Plot("Speed through water [kn]", "Forward draught T_F [m]", title(performance))
    for condition, rows in advice.table.groupby("condition"):
        knots, colour = rows.speed / KNOT, _COLOUR[condition]
        plot.band(knots, rows.best_low, rows.best_high, colour=colour)
        plot.points(
            knots, rows.best_draught, f"Best, {condition}", colour=colour, marker=_MARKER[condition]
        )
        if truth is not None and condition == "ballast":
            real = [truth(speed) for speed in rows.speed]
            plot.line(knots, real, "Truly best", colour="total", dash="dotted")
    return plot


def funnel_table(filtered: FilteredLog) -> pd.DataFrame:
    """The rows left after each rule, and the share of those before it that it dropped."""
    left = filtered.funnel
    share = (100 - 100 * left / left.shift()).round(1)
    columns = {"Rows left": left.map("{:,}".format), "Dropped [%]": share}
    return pd.DataFrame(columns).rename_axis("Rule")


def ranking_table(errors: Sensitivity, condition: str) -> pd.DataFrame:
    """One condition's errors, the greatest shift first, in percentage points."""
    rows = errors.ranking.query("condition == @condition")
    units = {"speed_offset": (1 / KNOT, "kn"), "draught": (1, "m")}
    scales = [units.get(name, (100, "%")) for name in rows.error]
    sizes = [
        f"+{size * k:g}\u00a0{unit}" for size, (k, unit) in zip(rows["size"], scales, strict=True)
    ]
    table = pd.DataFrame({"Error": rows.error.map(ERROR_NAMES), "Size": sizes})
    headers = {"level": "Level", "speed_trend": "Trend with Fn", "depth_trend": "Trend with C_ZB"}
    features = {new: _signed(rows[old]) for old, new in headers.items()}
    return table.assign(**features).reset_index(drop=True)


def detection_table(errors: Sensitivity, **others: Sensitivity) -> pd.DataFrame:
    """Each feature as found, the least that could be detected, and as found in other fleets."""
    rows = errors.detection
    names = {"level": "level", "speed_trend": "trend with Fn", "depth_trend": "trend with C_ZB"}
    columns = {
        "Feature": rows.condition.str.capitalize() + ", " + rows.feature.map(names),
        "Found": _signed(rows.estimate),
        "Limit": (100 * rows.smallest).round(1),
    }
    labelled = {k.replace("_", " "): _signed(v.detection.estimate) for k, v in others.items()}
    return pd.DataFrame(columns | labelled)


def _signed(fractions: pd.Series) -> pd.Series:
    return fractions.map(lambda value: f"{round(100 * value, 1) + 0.0:+.1f}".replace("-", "−"))
