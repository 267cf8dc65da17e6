"""The figures of a bulb design."""

from collections.abc import Sequence

import numpy as np

from shiplib._result import Floats
from shiplib.design import BulbDesign, GainMap, OperatingProfile
from shiplib.design.comparison import LOWEST_FROUDE
from shiplib.design.outcome import BY_RULE, FOR_DESIGN_POINT, FOR_PROFILE, NO_BULB, PRESENT
from shiplib.display.plot import Plot
from shiplib.display.style import CYCLE
from shiplib.empirical import holtrop
from shiplib.geometry import Hull
from shiplib.water import KNOT, G

_STYLES = {
    NO_BULB: {"colour": "bare", "dash": "dotted"},
    PRESENT: {"colour": "total", "dash": "dashdot"},
    BY_RULE: {"colour": CYCLE[2], "dash": "dotted"},
    FOR_DESIGN_POINT: {"colour": CYCLE[0], "dash": "dashed"},
    FOR_PROFILE: {"colour": "bulb", "dash": "solid"},
}


def resistance_curves(hull: Hull, speed: float, profile: OperatingProfile) -> Plot:
    """Holtrop's resistance at the design draught, over the speeds that the ship uses."""
    knots = np.linspace(0.8 * min(profile.speed.min(), speed), max(profile.speed.max(), speed), 40)
    force, knots = holtrop(hull.particulars(), knots, edition=1984), knots / KNOT
    plot = Plot("Speed V [kn]", "Resistance R [kN]").froude_axis(hull.length)
    plot.line(knots, force.total / 1e3, "Total", colour="total")
    plot.line(knots, force.viscous / 1e3, "Viscous", colour="viscous", dash="dashed")
    return plot.line(knots, force.wave / 1e3, "Waves", colour="wave", dash="dotted")


def screen_against_panels(design: BulbDesign) -> Plot:
    """How well the screen foretold the panel method, for the shortlisted bulbs."""
    tried = design.candidates.assign(rank=design.candidates.screen.rank()).dropna()
    plot = Plot("Rank by the screen (1 is best)", "Saving by the panel method [%]")
    for (section, own), marker in zip(tried.groupby("section"), "^os", strict=False):
        plot.points(own["rank"], 100 * (1 - own.panels), str(section), marker=marker)
    return plot


def savings_bars(design: BulbDesign) -> Plot:
    """Each finalist's saving at the design point and over the profile."""
    names = [name for name in design.hulls if name != design.reference]
    compare = design.comparison.saving
    point = [
        compare(name, design.reference, by_condition=True).to_frame().iloc[-1] for name in names
    ]
    whole = [compare(name, design.reference).to_frame().iloc[0] for name in names]
    plot = Plot("", f"Saving against {design.reference.lower()} [%]")
    for label, savings in (("At the design point", point), ("Over the profile", whole)):
        share, error = (
            100 * np.array([s[part] for s in savings]) for part in ("share", "uncertainty")
        )
        plot.bars(names, share, label, error=error)
    return plot


def map_axes(design: BulbDesign) -> tuple[Floats, Floats]:
    """Speeds and draughts that span a design's conditions, or slow steaming if it has only one."""
    conditions = design.comparison.profile
    fastest, deepest = conditions.speed.max(), conditions.draught.max()
    speeds = np.linspace(min(conditions.speed.min(), 0.8 * fastest), fastest, 4)
    return speeds, np.linspace(min(conditions.draught.min(), 0.85 * deepest), deepest, 3)


def gain_plots(
    gains: GainMap, pairs: Sequence[tuple[str, str]], profile: OperatingProfile
) -> list[Plot]:
    """For each pair of bows, what the first saves against the second, on one colour scale."""
    savings = [gains.saving(*pair) for pair in pairs]
    reach = max(0.5, *(100 * abs(saving.share).max() for saving in savings))
    knots, plots = gains.speed / KNOT, []
    (left, right), (bottom, top) = (_cell_edges(axis)[[0, -1]] for axis in (knots, gains.draught))
    for (name, against), saving in zip(pairs, savings, strict=True):
        title = f"{name} against {against.lower()}"
        plot = Plot("Speed V [kn]", "Draught T [m]", title, xlim=(left, right), ylim=(bottom, top))
        # Each value fills its own cell: nothing was computed between them.
        x, y = (_cell_edges(axis).repeat(2)[1:-1] for axis in (knots, gains.draught))
        x[1::2], y[1::2] = x[1::2] - 1e-3 * np.ptp(x), y[1::2] - 1e-3 * np.ptp(y)
        blocks = 100 * saving.share.repeat(2, axis=0).repeat(2, axis=1)
        plot.field(x, y, blocks, "Saving [%]", limits=(-1.7 * reach, 1.7 * reach), colourmap="RdBu")
        for (row, column), share in np.ndenumerate(saving.share):
            words = f"{100 * share:+.1f} ± {100 * saving.uncertainty[row, column]:.1f}"
            height = gains.draught[row] + 0.09 * (top - bottom)
            plot.text(knots[column], height, words.replace("-", "−"))
        plots.append(plot.points(profile.speed / KNOT, profile.draught, colour="total", marker="x"))
    return plots


def _cell_edges(centres: Floats) -> Floats:
    half = np.diff(centres) / 2 if centres.size > 1 else np.array([0.5])
    return np.concatenate(
        [centres[:1] - half[0], (centres + np.append(half, half[-1]))[: centres.size]]
    )


def break_even(design: BulbDesign, share_at_design_point: float) -> Plot:
    """Each finalist's saving if the ship gives that share of its time to the design point."""
    comparison, names = design.comparison, [n for n in design.hulls if n != design.reference]
    conditions = comparison.profile
    others = np.where(
        np.isclose(conditions.speed, conditions.speed[-1])
        & np.isclose(conditions.draught, conditions.draught[-1]),
        0,
        conditions.share,
    )
    others = others / others.sum() if others.any() else conditions.share
    share = (1 - share_at_design_point) * others
    share[-1] += share_at_design_point
    reweighted = comparison.with_shares(share)
    savings = [reweighted.saving(name, design.reference) for name in names]
    share, error = (
        100 * np.array([getattr(s, p) for s in savings]) for p in ("share", "uncertainty")
    )
    plot = Plot("", "Saving over the profile [%]", f"Best: {names[int(np.argmax(share))].lower()}")
    return plot.bars(names, share, error=error)


def wave_plots(design: BulbDesign) -> list[Plot]:
    """The waves of the present and the proposed bow at the design point, if they can be found."""
    from shiplib.display.flow import wave_contours
    from shiplib.waves.panels import panel_series

    speed = design.comparison.profile.speed[-1]
    if speed < LOWEST_FROUDE * np.sqrt(G * design.hull.length):
        return []
    names = [design.reference, FOR_PROFILE if design.choice == design.reference else design.choice]
    flows = panel_series([design.hulls[name] for name in names], speed, refinements=(1.0,)).flows
    side = Plot("From the aft perpendicular x [m]", "Elevation ζ [m]", "Along the side")
    for name, flow in zip(names, flows, strict=True):
        side.line(*flow.wave_profile(), name, **_STYLES[name])  # type: ignore[arg-type]
    contours = wave_contours(flows[1], flows[0])
    contours.title = f"{names[1]} above, {names[0].lower()} below"
    return [contours, side]
