"""A table of trims as a figure, a sheet, and a share of what a new bow would save."""

import numpy as np
import pandas as pd

from shiplib._result import Floats
from shiplib.design import BulbDesign, OperatingProfile, TrimTable
from shiplib.display.plot import Plot
from shiplib.geometry import Hull
from shiplib.water import KNOT

# Trims are tried this share of the design draught either way, and as far as the ship now uses.
_REACH = 0.15


def trim_axes(hull: Hull, profile: OperatingProfile) -> dict[str, Floats]:
    """Up to three speeds and draughts that span a profile, and five trims."""

    def spanning(values: Floats) -> Floats:
        distinct = np.unique(values[profile.share > 0])
        return distinct if distinct.size <= 3 else np.linspace(distinct[0], distinct[-1], 3)

    room = 1.9 * min(hull.z[-1] - profile.draught.max(), profile.draught.min() / 3)
    reach = float(f"{min(_REACH * hull.draught, room):.2g}")
    low, high = min(-reach, profile.trim.min()), max(reach, profile.trim.max())
    trims = np.unique([low, low / 2, 0, high / 2, high])
    return {"speed": spanning(profile.speed), "draught": spanning(profile.draught), "trim": trims}


def scaled_trims(trims: TrimTable, design: BulbDesign) -> TrimTable:
    """On the design's baseline, if that was scaled to a measurement."""
    if design.calibration is None:
        return trims
    extra = (design.calibration.factor_at(trims.speed) - 1) * trims.even_keel
    forces = trims.resistance + extra[..., None], trims.even_keel + extra
    return TrimTable(trims.speed, trims.draught, trims.trim, *forces, trims.uncertainty)


def trim_plots(trims: TrimTable) -> list[Plot]:
    """For each draught, the saving against trim at each speed."""
    plots, order = [], np.argsort(trims.trim)
    doubts = 100 * trims.uncertainty / trims.even_keel[..., None]
    for draught, savings, doubt in zip(trims.draught, 100 * trims.saving, doubts, strict=True):
        plot = Plot("Trim by the stern [m]", "Saving [%]", f"Even-keel draught {draught:.3g} m")
        unsure = np.fmax.reduce(doubt, axis=0)[order]
        plot.band(trims.trim[order], -unsure, unsure, "Cannot tell", colour="grey")
        for k, (speed, saving) in enumerate(zip(trims.speed, savings, strict=True)):
            dash = ("solid", "dashed", "dotted", "dashdot")[k % 4]
            plot.line(trims.trim[order], saving[order], f"{speed / KNOT:.3g} kn", dash=dash)
        plots.append(plot)
    return plots


def trim_sheet(trims: TrimTable) -> pd.DataFrame:
    """Every cell, in an owner's units."""
    rows = trims.to_frame()
    columns = {
        "Even-keel draught [m]": rows.draught,
        "Speed [kn]": rows.speed / KNOT,
        "Trim by the stern [m]": rows.trim,
        "Resistance [kN]": rows.resistance / 1e3,
        "Saving against even keel [%]": 100 * rows.saving,
        "Its uncertainty [%]": 100 * rows.uncertainty,
        "Best trim": np.where(rows.best, "yes", "no"),
        "Method can tell": np.where(rows.resolved, "yes", "no"),
    }
    return pd.DataFrame(columns).round(2)


def trim_saving(trims: TrimTable, design: BulbDesign) -> tuple[float, float]:
    """What the best trim saves over the profile against the trims sailed, and its doubt."""
    bows, profile = design.comparison, design.comparison.profile
    energy = profile.share * profile.speed * bows.resistance[:, bows.names.index(design.reference)]
    tables = np.array([1 - trims.saving, trims.uncertainty / trims.even_keel[..., None]])
    gains = np.zeros((len(profile), 2))
    for k in np.flatnonzero(energy):
        weights = np.outer(
            _weights(profile.draught[k], trims.draught), _weights(profile.speed[k], trims.speed)
        )
        ratio, doubt = np.einsum("c,ict->it", weights[weights > 0], tables[:, weights > 0])
        if (solved := np.isfinite(ratio)).any():
            now = _weights(profile.trim[k], trims.trim[solved]) @ ratio[solved]
            gains[k] = 1 - np.nanmin(ratio) / now, doubt[np.nanargmin(ratio)]
    share, doubt = energy @ gains / energy.sum()
    return float(share), float(doubt)


def _weights(value: float, axis: Floats) -> Floats:
    order = np.argsort(axis)
    return np.array([np.interp(value, axis[order], row[order]) for row in np.eye(axis.size)])


def trim_words(trims: TrimTable, design: BulbDesign) -> str:
    """How much of the new bow's saving trim alone would give, as Markdown."""
    share, doubt = trim_saving(trims, design)
    words = f"**Trim alone would save {100 * share:.1f} ± {100 * doubt:.1f} %**, with no refit."
    if design.worthwhile:
        words += (
            f" That is {100 * share / design.saving.share:.0f} % of what the new bow saves. The two"
            " do not add up, since both change how deep the bulb lies."
        )
    if share <= doubt:
        return f"{words} The method cannot tell that from no saving."
    at_an_end = np.isin(trims.best_trim[trims.resolved], [trims.trim.min(), trims.trim.max()])
    if not at_an_end.any():
        return words
    which = "The" if at_an_end.all() else "Some"
    return f"{words} {which} best trims lie at the end of the range tried, so more may be possible."
