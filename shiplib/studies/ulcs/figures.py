"""Figures for the two chapters on the ultra large container ship."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib.display.outlines import broken
from shiplib.display.plot import Plot
from shiplib.display.style import CYCLE
from shiplib.empirical import sizing
from shiplib.studies.ulcs import lines, printed
from shiplib.studies.ulcs.analysis import DESIGN_SPEED, Comparison
from shiplib.studies.ulcs.printed import BULBS
from shiplib.waves import wave_elevation
from shiplib.waves.panels.flow import PanelFlow


def general_arrangement(
    size: sizing.ContainerShipSize, rows: int, tiers: int, *, unusual: bool
) -> list[Plot]:
    """A schematic plan and midship section of a sized ship."""
    length, half, slenderness = size.length, size.beam / 2, size.length / size.beam
    title = f"{size.bays:.0f} bays, L {length:.0f} m, L/B {slenderness:.1f}"
    title += " (unusual)" if unusual else ""
    plan = Plot("From the aft perpendicular x [m]", "y [m]", title, ylim=(-60, 60), equal=True)
    # The entrance shortens as the ship gets fuller.
    entrance = 0.5 * (1 - size.block_coefficient)
    x = length * np.array([0, 0.1, 1 - entrance, 1 - entrance / 3, 1])
    y = half * np.array([0.8, 1, 1, 0.7, 0])
    plan.shape([*x, *x[::-1]], [*y, *-y[::-1]], colour="bare", opacity=0.15)
    pitch = sizing.BOX_LENGTH + sizing.BAY_GAP
    bays = length * (1 - sizing.FORE_PEAK) - pitch * np.arange(size.bays + 1)
    plan.line(*_grid(bays, np.array([-0.7, 0.7]) * half), colour="bulb", width=0.8)

    title = f"B {size.beam:.1f} m, D {size.depth:.1f} m, Fn {size.froude:.3f}"
    title += f", C_B {size.block_coefficient:.3f}"
    section = Plot("y [m]", "z [m]", title, xlim=(-45, 45), equal=True)
    outline = half * np.array([-1, -1, 1, 1]), size.depth * np.array([1, 0, 0, 1])
    section.shape(*outline, colour="bare", opacity=0.15)
    across = (np.arange(rows + 1) - rows / 2) * (sizing.BOX_WIDTH + sizing.ROW_GAP)
    top = size.depth + sizing.COAMING_HEIGHT - sizing.HATCH_GAP
    heights = np.linspace(size.double_bottom, top, tiers + 1)
    section.line(*_grid(across, heights), colour="bulb", width=0.8)
    return [plan, section.line([-45, 45], size.draught, colour="water", dash="dashed")]


def bulb_curves(speed_kn: ArrayLike, values: Mapping[str, ArrayLike], ylabel: str) -> Plot:
    """A curve against speed for each bulb: series A solid, series B dashed."""
    plot = Plot("Speed V [kn]", ylabel).froude_axis(lines.LENGTH)
    for name, curve in values.items():
        dash = "solid" if name.startswith("A") else "dashed"
        plot.line(speed_kn, curve, name, colour=CYCLE[BULBS.index(name) % 3], dash=dash)
    return plot


def _grid(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    uprights = [np.array([(at, y[0]), (at, y[-1])]) for at in x]
    return broken(uprights + [np.array([(x[0], at), (x[-1], at)]) for at in y])


def wave_cuts(bulb: str, flows: Mapping[str, PanelFlow]) -> list[Plot]:
    """The water level along the hull and two beams out, with and without a bulb."""
    abeam = 2 * lines.BEAM
    labels = "From the aft perpendicular x [m]", "Water level ζ [m]"
    side = Plot(*labels, "Along the hull", xlim=(-180, 400))
    out = Plot(*labels, f"{abeam:.0f} m from the centre line", xlim=(-180, 400))
    for name, label, colour, dash in [
        ("Bare", "Bare, panels", "bare", "dashed"),
        (bulb, "With bulb, panels", "bulb", "solid"),
    ]:
        side.line(*flows[name].wave_profile(), label, colour=colour, dash=dash)
        out.line(*flows[name].wave_cut(abeam), label, colour=colour, dash=dash)
    x = np.arange(-180.0, 400.0, 2.0)
    far = wave_elevation(lines.hull_named(bulb), DESIGN_SPEED, x, abeam, shortest=12)
    return [side, out.line(x, far, "With bulb, Michell", colour="wave", dash="dotted", width=1.5)]


def savings_by_speed(sweep: Mapping[float, Comparison]) -> Plot:
    """The share of the bare hull's power that each bulb saves, with the mesh error of each."""
    total = pd.DataFrame({kn: case.forces["total"] for kn, case in sweep.items()}).T
    error = pd.DataFrame({kn: case.errors["Bare"] for kn, case in sweep.items()}).T
    saved, error = (
        100 - 100 * total.div(total["Bare"], axis=0),
        100 * error.div(total["Bare"], axis=0),
    )
    plot = bulb_curves(total.index, {name: saved[name] for name in BULBS}, "Power saved [%]")
    for place, name in enumerate(BULBS):
        plot.points(total.index, saved[name], colour=CYCLE[place % 3], error=error[name], size=2)
    return plot


def beside_shipflow(case: Comparison, speed_kn: float) -> Plot:
    """The other five bulbs' power over A3's, as printed for SHIPFLOW and by the panel method."""
    names = [name for name in BULBS if name != "A3"]
    theirs = pd.Series({name: printed.shipflow(name).loc[speed_kn, "effective"] for name in BULBS})
    plot, ours = Plot("", "Power over A3's [%]"), case.forces.total
    plot.bars(names, 100 * (theirs[names] / theirs["A3"] - 1), "SHIPFLOW, printed", colour="grey")
    error = 100 * case.errors["A3"][names] / ours["A3"]
    return plot.bars(
        names, 100 * (ours[names] / ours["A3"] - 1), "Panels", colour="wave", error=error
    )
