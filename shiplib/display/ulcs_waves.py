"""Figures that set the panel method's results for the six bulbs beside the thesis's."""

from collections.abc import Mapping

import numpy as np

from shiplib.display.plot import Plot
from shiplib.studies.ulcs import BULBS, lines, power, printed, waves
from shiplib.studies.ulcs.panels import Comparison
from shiplib.waves import wave_elevation
from shiplib.waves.panels.flow import PanelFlow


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
    far = wave_elevation(waves.hull_named(bulb), waves.DESIGN_SPEED, x, abeam, shortest=12)
    return [side, out.line(x, far, "With bulb, Michell", colour="wave", dash="dotted", width=1.5)]


def power_by_three_methods(bulb: str, sweep: Mapping[float, Comparison]) -> Plot:
    """Effective power as printed for Kracht's method and SHIPFLOW, and by the panel method."""
    plot = Plot("Speed V [kn]", "Effective power P_E [MW]").froude_axis(lines.LENGTH)
    for label, table, marker, colour in [
        ("Kracht, printed", printed.kracht(bulb), "s", "bare"),
        ("SHIPFLOW, printed", printed.shipflow(bulb), "^", "printed"),
    ]:
        plot.points(power.SPEEDS_KN, table["effective"] / 1000, label, marker=marker, colour=colour)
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
