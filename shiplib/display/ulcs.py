"""Figures for the two chapters on the ultra large container ship."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from shiplib.display.plot import Plot
from shiplib.display.style import CYCLE
from shiplib.empirical import sizing
from shiplib.studies.ulcs import BULBS, lines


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


def _grid(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    uprights = [[(at, y[0]), (at, y[-1]), (np.nan, np.nan)] for at in x]
    levels = [[(x[0], at), (x[-1], at), (np.nan, np.nan)] for at in y]
    return np.concatenate(uprights + levels).T
