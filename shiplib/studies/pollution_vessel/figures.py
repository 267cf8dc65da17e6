"""Figures for the pollution control vessel."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from shiplib.display.outlines import waterplane
from shiplib.display.plot import Plot
from shiplib.display.style import CYCLE
from shiplib.geometry import Hull
from shiplib.studies.pollution_vessel.analysis import COLLECTING_KN, SIDE, Run, head, slow_limit
from shiplib.studies.pollution_vessel.printed import BULBS, CHOSEN_BULB, LENGTH

_DASHES = ("solid", "dashed", "dotted", "solid", "dashed", "dotted")


def speed_plot(ylabel: str, title: str = "") -> Plot:
    """Empty axes against this ship's speed."""
    return Plot("Speed V [kn]", ylabel, title).froude_axis(LENGTH)


def six_curves(plot: Plot, x: ArrayLike, rows: ArrayLike) -> Plot:
    """Add a line for each bulb, in its own colour."""
    for number, row in zip(BULBS, np.asarray(rows), strict=True):
        add_bulb(plot, number, x, row)
    return plot


def add_bulb(plot: Plot, number: int, x: ArrayLike, y: ArrayLike) -> Plot:
    """Add one bulb's line, or the bare hull's for number 0."""
    if number == 0:
        return plot.line(x, y, "No bulb", colour="bare", dash="dashdot")
    return plot.line(x, y, f"No. {number}", colour=CYCLE[number - 1], dash=_DASHES[number - 1])


def concept(hull: Hull) -> Plot:
    """A sketch from above: arms on both sides guide the slick into openings in the hull."""
    plot = Plot("From the stern x [m]", "Abeam y [m]", xlim=(-5, 125), ylim=(-24, 24), equal=True)
    root, tip, reach = 0.4 * LENGTH, 0.55 * LENGTH, 17
    side = hull.half_breadth_at(root, hull.draught)
    slick = [root, tip, 125, 125, tip, root], [side, reach, reach, -reach, -reach, -side]
    plot.shape(*slick, "Oil", colour="appendage", opacity=0.2)
    for level, colour in ((0.6, "bulb"), (1, "bare")):
        plot.shape(*waterplane(hull, level * hull.draught), colour=colour, opacity=1)
    arms = [root, tip, np.nan, root, tip], [side, reach, np.nan, -side, -reach]
    plot.line(*arms, "Arms", colour="total", width=3)
    return plot.points(root + 4, [side, -side], "Openings", colour="wave", marker="s")


def against_limit(run: Run, speed_kn: float) -> Plot:
    """The level on the hull for three bows, and the low-speed limit."""
    plot = Plot("From the stern x [m]", "Level on the hull [cm]", f"{speed_kn:g} kn")
    for number in (0, 1, 5):
        add_bulb(plot, number, SIDE, 100 * np.interp(SIDE, *run.profiles[number]))
    limit = 100 * head(speed_kn) * slow_limit(CHOSEN_BULB)
    return plot.line(SIDE, limit, "Low-speed limit", colour="total", dash="dotted", width=3)


def heights_by_speed(runs: Mapping[float, Run]) -> Plot:
    """The wave height at the openings from 5 to 15 kn: by panels, and in the low-speed limit."""
    plot, knots = speed_plot("Wave height [cm]"), sorted(kn for kn in runs if kn <= 15)
    plot.span(*COLLECTING_KN, "Collecting oil")
    for number, colour in ((0, "bare"), (1, CYCLE[0]), (5, CYCLE[4])):
        height, error = (
            100
            * np.transpose([(runs[kn].height.finest, runs[kn].height.error) for kn in knots])[
                number
            ]
        )
        add_bulb(plot, number, knots, height).points(
            knots, height, colour=colour, error=error, size=3
        )
    slow = np.linspace(5, 10, 21)
    limit = 100 * head(slow) * np.ptp(slow_limit(CHOSEN_BULB))
    return plot.line(slow, limit, "Low-speed limit", colour="total", dash="dotted", width=3)


def savings_by_speed(runs: Mapping[float, Run]) -> list[Plot]:
    """Each bulb's wave resistance against the bare hull's, and against No. 5's."""
    plots, knots = [], sorted(runs)
    for other, name in ((0, "no bulb"), (CHOSEN_BULB, "No. 5")):
        gaps = [runs[kn].by_cuts.less(other) for kn in knots]
        force, error = np.transpose([(gap.finest, gap.error) for gap in gaps], (1, 2, 0)) / 1e3
        plot = six_curves(speed_plot(f"R_W minus that of {name} [kN]"), knots, force[1:])
        plots.append(plot.points(knots, force[1], colour=CYCLE[0], error=error[1], size=3))
    return plots
