"""Figures of the panel method that only released chapters draw."""

import numpy as np

from shiplib.display.flow import _ALONG
from shiplib.display.hulls import hull_scene
from shiplib.display.openings import saving_title
from shiplib.display.plot import Plot, Scene
from shiplib.water import G
from shiplib.waves.panels import PanelFlow, PanelSeries

# In ship lengths: from the aft perpendicular, and to each side.
_SEA_AFT, _SEA_FORWARD, _SEA_OUT = 0.56, 1.13, 0.19


def bow_in_waves(series: PanelSeries, index: int) -> Scene:
    """One bow of a series in its own waves, with what it saves on the first as the title."""
    flow = series.flows[index]
    scene = hull_scene(flow.hull, saving_title(series, index), start=_SEA_AFT)
    scene.eye = (1.0, -1.25, 0.62)
    return _with_sea(scene, flow)


def _with_sea(scene: Scene, flow: PanelFlow) -> Scene:
    hull = flow.hull
    x = hull.aft_perpendicular + hull.length * np.linspace(_SEA_AFT, _SEA_FORWARD, 90)[:, None]
    side = hull.half_breadth_at(x, hull.draught)
    y = side + (_SEA_OUT * hull.length - side) * np.linspace(0, 1, 28) ** 1.2
    height = flow.elevation(x, y)
    z, limits = hull.draught + height, (-0.13 * flow.speed**2 / G, 0.13 * flow.speed**2 / G)
    for across in (y, -y):
        scene.surface(x, across, z, height, limits=limits, colourmap="Blues_r", opacity=0.62)
    return scene


def iteration(flow: PanelFlow, step: int) -> list[Plot]:
    """A non-linear flow's wave along the side after `step` steps, and the residuals so far."""
    history, length = flow._waves.history, flow.hull.length
    steps = [one for mesh in history for one in mesh]
    meshes = [f"mesh {n} of {len(history)}" for n, mesh in enumerate(history, 1) for _ in mesh]
    ends = flow.hull.x[0], flow.hull.x[-1] + 0.1 * length
    side = Plot(_ALONG, "Elevation ζ [m]", f"Step {step}, on {meshes[step - 1]}", xlim=ends)
    for one, name, colour, dash in (
        (steps[-1], "Converged", "grey", "dashed"),
        (steps[step - 1], "After this step", "wave", "solid"),
    ):
        x, height = (length * part for part in one.profile)
        seen = (x >= ends[0]) & (x <= ends[1])
        side.line(x[seen], height[seen], name, colour=colour, dash=dash)
    left = Plot("Step", "Largest residual", xlim=(0.5, len(steps) + 0.5), ylog=True)
    done = np.arange(1, step + 1)
    left.points(done, [one.dynamic for one in steps[:step]], "Pressure", colour="wave")
    through = [one.kinematic for one in steps[:step]]
    return [side, left.points(done, through, "Flow through it", colour="bulb", marker="^")]


def step_count(flow: PanelFlow) -> int:
    """The steps that `iteration` can show."""
    return sum(map(len, flow._waves.history))
