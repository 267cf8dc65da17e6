"""The figures of a bulb design."""

from collections.abc import Sequence

import numpy as np

from shiplib._checks import without_warnings
from shiplib._result import Floats
from shiplib.design import BulbDesign, Comparison, GainMap, OperatingProfile, floating
from shiplib.design.bow_waves import WHOLE_HULL_FROUDE
from shiplib.design.comparison import PRESENT
from shiplib.design.outcome import BY_RULE, FOR_DESIGN_POINT, FOR_PROFILE, NO_BULB
from shiplib.display.flow import wave_contours
from shiplib.display.hulls import bow_profile
from shiplib.display.plot import Plot
from shiplib.display.refit import bow_lines
from shiplib.display.style import CYCLE
from shiplib.water import KNOT, G
from shiplib.waves.panels import ConvergenceError, panel_series

# A crown that just touches the surface can upset the solver, which shows as a huge uncertainty.
_NO_ANSWER = 0.4
_STYLES = {
    NO_BULB: {"colour": "bare", "dash": "dotted"},
    PRESENT: {"colour": "total", "dash": "dashdot"},
    BY_RULE: {"colour": CYCLE[2], "dash": "dotted"},
    FOR_DESIGN_POINT: {"colour": CYCLE[0], "dash": "dashed"},
    FOR_PROFILE: {"colour": "bulb", "dash": "solid"},
}


def old_and_new(design: BulbDesign) -> list[Plot]:
    """The present bow with the one in the design's files, or alone if nothing is proposed."""
    old = design.hulls[design.reference]
    if design.choice == design.reference:
        return [bow_profile(old, "The bow as it is")]
    return bow_lines(old, design.hull, cut=design.cut)


def screen_against_panels(design: BulbDesign) -> Plot:
    """How well the screen predicted the panel method, for the bulbs that were run."""
    tried = design.candidates.assign(rank=design.candidates.screen.rank()).dropna()
    plot, x = Plot("Rank by the screen (1 is best)", "Panel method's saving [%]"), tried["rank"]
    if design.comparison.nonlinear:
        plot.xlabel, x = "Saving predicted by the surrogate [%]", 100 * (1 - tried.screen)
        plot.line([x.min(), x.max()], [x.min(), x.max()], colour="grey", width=1)
    kinds = tried.section.where(tried.rise == 0, "gooseneck")
    for (kind, own), marker in zip(tried.groupby(kinds), "^osx", strict=False):
        plot.points(x[own.index], 100 * (1 - own.panels), str(kind), marker=marker)
    return plot


def savings_bars(design: BulbDesign) -> Plot:
    """Each finalist's saving at the design point and over the profile."""
    plot = Plot("", "Saving [%]", f"Against {design.reference.lower()}")
    at_the_point = design.comparison.with_shares(np.eye(len(design.comparison.profile))[-1])
    _add_savings(plot, at_the_point, design.reference, "At the design point")
    return _add_savings(plot, design.comparison, design.reference, "Over the profile")


def _add_savings(plot: Plot, comparison: Comparison, reference: str, label: str = "") -> Plot:
    savings = {
        name: comparison.saving(name, reference) for name in comparison.names if name != reference
    }
    share, error = 100 * np.transpose([(s.share, s.uncertainty) for s in savings.values()])
    names = [name if name == NO_BULB else name.removesuffix(" bulb") for name in savings]
    return plot.bars(names, share, label, error=error)


def map_pairs(design: BulbDesign) -> list[tuple[str, str]]:
    """The bows that a design's map compares."""
    rivals = [design.challenger]
    if design.hulls[FOR_DESIGN_POINT] is not design.hulls[design.challenger]:
        rivals.insert(0, FOR_DESIGN_POINT)
    return [(name, design.reference) for name in rivals]


def gain_plots(
    gains: GainMap, pairs: Sequence[tuple[str, str]], profile: OperatingProfile
) -> list[Plot]:
    """For each pair of bows, what the first saves against the second."""
    savings = [gains.saving(*pair) for pair in pairs]
    shares = [np.where(s.uncertainty < _NO_ANSWER, 100 * s.share, np.nan) for s in savings]
    plots = []
    for (name, against), saving, percent in zip(pairs, savings, shares, strict=True):
        same_basis = [own for own, pair in zip(shares, pairs, strict=True) if pair[1] == against]
        reach = np.nanmax(np.abs(same_basis), initial=0.5)
        title = f"{name} against {against.lower()}"
        plot = saving_cells(gains, percent, 100 * saving.uncertainty, reach, title, profile.draught)
        plots.append(plot.points(profile.speed / KNOT, profile.draught, colour="total", marker="x"))
    return plots


def saving_cells(
    gains: GainMap,
    percent: Floats,
    doubt: Floats,
    reach: float,
    title: str,
    marked: Floats | None = None,
    blank: str = "no answer",
) -> Plot:
    """A coloured and labelled cell for each of a map's draughts and speeds.

    The labels keep clear of the `marked` draughts.
    """
    knots = gains.speed / KNOT
    (left, right), (bottom, top) = (_cell_edges(axis)[[0, -1]] for axis in (knots, gains.draught))
    plot = Plot("Speed V [kn]", "Draught T [m]", title, xlim=(left, right), ylim=(bottom, top))
    plot.ticks = [{float(v): f"{v:.3g}" for v in axis} for axis in (knots, gains.draught)]
    # Each value fills its own cell: nothing was computed between them.
    x, y = (_cell_edges(axis).repeat(2)[1:-1] for axis in (knots, gains.draught))
    x[1::2], y[1::2] = x[1::2] - 1e-3 * np.ptp(x), y[1::2] - 1e-3 * np.ptp(y)
    blocks = np.nan_to_num(percent).repeat(2, axis=0).repeat(2, axis=1)
    plot.field(x, y, blocks, "Saving [%]", limits=(-2.2 * reach, 2.2 * reach), colourmap="RdBu")
    offset = 0.25 * (top - bottom) / gains.draught.size * (marked is not None)
    crowded = np.diff(knots).min(initial=np.inf) < 0.22 * (right - left) and knots.size < 5
    for (row, column), share in np.ndenumerate(percent):
        digits = int(knots.size < 5 and abs(share) < 10)
        words = f"{share:+z.{digits}f} ± {doubt[row, column]:.{digits}f}".replace("-", "−")
        words = words.replace(" ", "") if crowded else words
        heights = gains.draught[row] + np.array([offset, -offset])
        height = heights[
            0 if marked is None else abs(heights[:, None] - marked).min(axis=1).argmax()
        ]
        plot.text(float(knots[column]), float(height), blank if np.isnan(share) else words)
    return plot


def _cell_edges(centres: Floats) -> Floats:
    half = np.diff(centres) / 2 if centres.size > 1 else np.array([0.5])
    return np.concatenate(
        [centres[:1] - half[0], (centres + np.append(half, half[-1]))[: centres.size]]
    )


def break_even(
    design: BulbDesign, share_at_design_point: float, light: float | None = None
) -> Plot:
    """Each finalist's saving if the ship gives that share of its time to the design point.

    Of the rest, the share `light` is spent at less than the profile's deepest draught.
    """
    conditions = design.comparison.profile
    others = np.where(
        np.isclose(conditions.speed, conditions.speed[-1])
        & np.isclose(conditions.draught, conditions.draught[-1]),
        0,
        conditions.share,
    )
    others = others / others.sum() if others.any() else conditions.share
    shallow = conditions.draught < 0.98 * conditions.draught[others > 0].max()
    if light is not None and others[shallow].any():
        own = others[shallow].sum()
        others = others * np.where(shallow, light / own, (1 - light) / (1 - own))
    share = (1 - share_at_design_point) * others
    share[-1] += share_at_design_point
    reweighted = design.comparison.with_shares(share)
    best = min(reweighted.power, key=reweighted.power.__getitem__)
    plot = Plot("", "Saving [%]", f"Best over the profile: {best.lower()}")
    return _add_savings(plot, reweighted, design.reference)


def wave_plots(design: BulbDesign) -> list[Plot]:
    """The waves of the present and the new bow where most energy is spent, if they can be found."""
    comparison, profile = design.comparison, design.comparison.profile
    if not comparison.computed.any():
        return []
    energy = profile.share * profile.speed * comparison.resistance[:, 0]
    k = int(np.argmax(np.where(comparison.computed, energy, -1)))
    names = [design.reference, design.challenger]
    loading = profile.draught[k], profile.trim[k]
    ship = design.hulls[design.reference].hydrostatics(*loading)
    hulls = [floating.carrying(design.hulls[n], ship.volume, ship.lcb, *loading) for n in names]
    speed, exact = profile.speed[k], comparison.nonlinear
    bow_alone = bool(exact and speed < WHOLE_HULL_FROUDE * np.sqrt(G * design.hull.length))
    meshes = (0.8 if exact else 1.0,)
    try:
        with without_warnings():  # the design has raised them, with the bows' names
            series = panel_series(
                hulls, speed, refinements=meshes, nonlinear=exact, free=exact, forebody=bow_alone
            )
    except ConvergenceError:
        return []
    if None in (flows := series.flows):
        return []
    contours = wave_contours(flows[1], flows[0], (names[1], names[0]))
    contours.title = f"{profile.speed[k] / KNOT:.3g} kn at a draught of {profile.draught[k]:.3g} m"
    side = Plot("From the aft perpendicular x [m]", "Elevation ζ [m]", "Along the side")
    for name, flow in zip(names, flows, strict=True):
        side.line(*flow.wave_profile(), name, **_STYLES[name])  # type: ignore[arg-type]
    return [contours, side]
