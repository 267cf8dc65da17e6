"""Figures and tables of a viscous flow."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.interpolate import griddata

from shiplib._checks import warn
from shiplib.design import BulbDesign
from shiplib.display.outlines import broken
from shiplib.display.output import say, show, table
from shiplib.display.plot import Limits, Plot
from shiplib.viscous import AddedDrag, Disc, ViscousFlow, added_drag
from shiplib.viscous.rans.problem import SolverError
from shiplib.viscous.rans.wake import Cut

_ALONG = "Forward of the aft perpendicular x [m]"


def cut_plot(
    port: Cut, starboard: Cut, draught: float, width: float, title: str, disc: Disc | None = None
) -> Plot:
    """The axial speed in a cross-section: one flow on the left, and another on the right."""
    y = (np.arange(60) + 0.5) / 60 * width
    z = np.linspace(-0.35 * draught, draught, 56)
    plot = Plot("y [m]", "z [m]", title, xlim=(-width, width), ylim=(z[0], draught), equal=True)
    left, right = (cut.axial_at(y, z[:, None], draught) for cut in (port, starboard))
    speeds = np.hstack([left[:, ::-1], right])
    plot.field(np.r_[-y[::-1], y], z, speeds, "u/V", limits=(0.4, 1), colourmap="YlGnBu_r")
    wall_y, wall_z = np.append(port.y[:, 0], port.y[-1, 0]), np.append(port.z[:, 0], draught)
    plot.shape(np.r_[wall_y, -wall_y[::-1]], np.r_[wall_z, wall_z[::-1]], colour="grey", opacity=1)
    if disc:
        circle = disc.diameter / 2 * np.exp(2j * np.pi * np.linspace(0, 1, 49))
        plot.line(circle.real, disc.z + circle.imag, colour="bulb", dash="dashed")
    return plot


def skin_plot(flow: ViscousFlow, xlim: Limits, title: str = "") -> Plot:
    """From the side: pressure, limiting streamlines, and a cross where the flow reverses."""
    skin = flow.skin
    x, _, z = np.moveaxis(skin.points, -1, 0)
    wet = skin.area > 0
    top = np.max(1.5 * z[:, -1] - 0.5 * z[:, -2])
    along, up = np.linspace(*xlim, 220), np.linspace(z[wet].min(), top, 60)
    # Faces are long and low, so heights are stretched before the nearest is looked for.
    places, grid = (x.ravel(), 3 * z.ravel()), (along[None], 3 * up[:, None])
    field, covered = (
        griddata(places, values.ravel(), grid) for values in (skin.pressure, 1.0 * wet)
    )
    near = griddata(places, np.where(wet, skin.pressure, np.nan).ravel(), grid, "nearest")
    under = up[:, None] < np.interp(along, x[:, 0], z[:, 0])
    beyond = (along < x.min()) | (along > x.max())
    field = np.where(np.isnan(field), near, np.where(covered > 0.5, field, np.nan))
    field[under | beyond] = np.nan
    plot = Plot(_ALONG, "z [m]", title, xlim=xlim, ylim=(up[0] - 0.03 * top, top), equal=True)
    plot.field(along, up, field, "Pressure C_p", limits=(-0.4, 0.4))
    lines = (line[:, ::2] for line in skin.streamlines(8))
    plot.line(*broken(lines), colour="total", width=0.6)
    backwards = (skin.reversed_area > 0) & (x > xlim[0]) & (x < xlim[1])
    if backwards.any():
        plot.points(x[backwards], z[backwards], colour="friction", marker="x", size=4)
    return plot


def history_plot(flow: ViscousFlow, ylim: Limits) -> Plot:
    """1000 C_T at each iteration, the meshes one after another."""
    plot, done = Plot("Iteration", "Total 1000 C_T [-]", ylim=ylim), 0
    for run, dash in zip(flow.meshes, ("dotted", "dashed", "solid"), strict=True):
        steps = done + 1 + np.arange(run.iterations)
        plot.line(steps, 1000 * run.history, f"{run.cells:,} cells", dash=dash)
        done += run.iterations
    return plot


def meshes_table(flow: ViscousFlow) -> pd.DataFrame:
    """Each mesh's coefficients, times 1000."""
    rows = {
        f"{run.cells:,}": {
            "Friction": 1000 * run.friction_coefficient,
            "Pressure": 1000 * run.pressure_coefficient,
            "Total": 1000 * run.total_coefficient,
            **({} if run.wake_fraction is None else {"1 − w": 1 - run.wake_fraction}),
        }
        for run in flow.meshes
    }
    return pd.DataFrame(rows).T.rename_axis("Cells")


def flows_table(flows: Mapping[str, ViscousFlow]) -> pd.DataFrame:
    """Double bodies side by side, with their grid errors."""
    return pd.DataFrame(
        {
            name: {
                "Form factor 1 + k": f"{f.form_factor:.3f} ± {f.form_factor * f.grid_error:.3f}",
                "Friction over ITTC-57": f"{f.friction / f.plate:.3f}",
                "Pressure over ITTC-57": f"{f.pressure / f.plate:.3f}",
                "Inflow 1 − w": f"{1 - f.wake_fraction:.3f} ± {f.wake_error:.3f}",
                "Reversed flow, forebody [m²]": f"{f.reversed_fore:.0f}",
                "Reversed flow, afterbody [m²]": f"{f.reversed_aft:.0f}",
                "Mean y+": f"{f.y_plus:,.0f}",
            }
            for name, f in flows.items()
        }
    ).rename_axis("Quantity")


def added_words(added: AddedDrag, subject: str) -> str:
    """What a bow adds, and whether that can be claimed, as Markdown."""
    form = "resolved" if abs(added.pressure) > added.uncertainty else "**not resolved**"
    text = (
        f"{subject} changes the viscous resistance by {100 * added.total:+.1f} %. Friction gives"
        f" {100 * added.friction:+.1f} percentage points of that, and form drag gives"
        f" {100 * added.pressure:+.1f}. With slip walls the change should be zero, but we find"
        f" {100 * added.numerical:+.1f} points. The mesh error is {100 * added.grid_error:.1f}"
        " points. We add these two errors before rounding, and so claim nothing smaller than"
        f" {100 * added.uncertainty:.1f} %. The change in form drag is {form}."
    )
    return text.replace(" -", " −")


def show_viscous_check(design: BulbDesign, speed: float) -> None:
    """The best other bow against the one that the ship has, as double bodies at full scale."""
    names = design.challenger, design.reference
    say("## Form drag and separation")
    try:
        added = added_drag(design.hulls[names[0]], design.hulls[names[1]], speed)
    except SolverError as fault:
        warn(f"the viscous check failed: {fault}")
        say("The viscous check gave no result. The warnings at the end say why.")
        return
    new, old = added.flows
    more = new.reversed_fore - old.reversed_fore
    say(
        "OpenFOAM solved both bows at the design speed and draught, with no waves. "
        + added_words(added, f"Against “{names[1]}”, “{names[0]}”")
        + f" The flow runs backwards on {new.reversed_fore:.0f} m² of its forebody, against"
        f" {old.reversed_fore:.0f} m². The saving above counts no change in form drag."
    )
    if added.pressure > added.uncertainty:
        warn(f"the new bow adds {added.pressure:.1%} of the viscous resistance as form drag")
    if more > 0.001 * design.hull.wetted_area:
        warn(f"the flow reverses on {more:.0f} m² more of the new bow: look there for separation")
    table(
        flows_table(dict(zip(names, added.flows, strict=True))), "The propeller's disc is assumed."
    )
    hull = design.hulls[design.challenger]
    bow = tuple(hull.forward_perpendicular + share * hull.length for share in (-0.13, 0.055))
    show(
        [
            skin_plot(flow, (bow[0], bow[1]), name)
            for name, flow in zip(names, added.flows, strict=True)
        ],
        caption="Pressure and limiting streamlines. A cross marks water that runs forward at the"
        " wall, as it does where it separates, and also just ahead of a stagnation point.",
        alt="Two bows from the side, coloured by pressure, with lines of flow along the wall.",
    )
