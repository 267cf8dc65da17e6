"""The pictures on which the book and its studies open: a bow in its waves, a ship and its bulbs."""

from collections.abc import Mapping

import numpy as np

from shiplib._result import Floats
from shiplib.display.hulls import hull_scene
from shiplib.display.outlines import broken, profile, section
from shiplib.display.plot import Plot, Scene
from shiplib.display.style import CYCLE, DASHES
from shiplib.geometry import Hull
from shiplib.water import G
from shiplib.waves.panels import PanelFlow, PanelSeries

# In ship lengths: from the aft perpendicular, and to each side.
_SEA_AFT, _SEA_FORWARD, _SEA_OUT = -0.39, 1.16, 0.5
_CARGO = ("#c8553d", "#e9b44c", "#3e7c59", "#d9dde2", "#b0413e", "#e08e45")


def ship_in_waves(series: PanelSeries, index: int) -> list[Plot | Scene]:
    """A ship of a series, with its own waves to starboard and those of the first ship to port.

    The title says what the ship's bulb saves. Then comes its bow from the side, with both waves.
    """
    flow = series.flows[index]
    hull, limit = flow.hull, 0.075 * flow.speed**2 / G
    scene = _laden(hull_scene(hull, saving_title(series, index)), hull)
    scene.eye, scene.close_up = (1.0, -0.12, 0.55), True
    for one, side, name in ((flow, -1, "With the bulb"), (series.flows[0], 1, "No bulb")):
        x, y, height = _sea(one)
        z = hull.draught + height
        scene.surface(x, side * y, z, height, limits=(-limit, limit), colourmap="sea")
        if index:
            scene.text(0.9 * hull.length, 0.3 * side * hull.length, hull.draught, name)
    return [scene, _bow_from_the_side(flow, series.flows[0])]


def saving_title(series: PanelSeries, index: int) -> str:
    """What one bow of a series saves on the first."""
    plain = series.wave_resistance[0]
    saving, error = 100 * np.divide(series.difference(0, index), plain)
    change = f"wave resistance by {abs(saving):.0f}\u00a0±\u00a0{error:.0f}\u00a0%"
    if index == 0:
        return f"No bulb: the waves cost {plain / 1e3:.0f} kN"
    if abs(saving) < error:
        return "The bulb makes no difference that we can resolve"
    return f"The bulb cuts {change}" if saving > 0 else f"Harm: the bulb raises {change}"


def _bow_from_the_side(flow: PanelFlow, plain: PanelFlow) -> Plot:
    hull = flow.hull
    aft, fore = hull.forward_perpendicular + hull.length * np.array([-0.4, 0.08])
    plot = Plot("", "", xlim=(aft, fore), ylim=(-0.5, hull.z[-1] + 0.5), equal=True)
    plot.framed = False
    x, z = profile(hull, aft - 1)
    plot.shape(x, z, colour="bare", opacity=0.2)
    plot.shape(x, np.minimum(z, hull.draught), colour="bulb", opacity=0.5)
    for one, name, colour, dash in (
        (plain, "Water with no bulb", "total", "dashed"),
        (flow, "With this bow", "wave", "solid"),
    ):
        along, height = one.wave_profile()
        plot.line(along, hull.draught + height, name, colour=colour, dash=dash, width=2.5)
    return plot


def _sea(flow: PanelFlow) -> tuple[Floats, Floats, Floats]:
    hull = flow.hull
    x = hull.aft_perpendicular + hull.length * np.linspace(_SEA_AFT, _SEA_FORWARD, 140)[:, None]
    side = 1.02 * hull.half_breadth_at(x, hull.draught) + 1e-3 * hull.length
    y = side + (_SEA_OUT * hull.length - side) * np.linspace(0, 1, 48) ** 1.2
    height = flow.elevation(x, y)
    # In a trough the hull is narrower than its waterline, and the water must still reach it.
    y[:, :1] = hull.half_breadth_at(x, hull.draught + np.minimum(height[:, :1], 0))
    return x, y, height


def _laden(scene: Scene, hull: Hull) -> Scene:
    """A deckhouse and boxes, which are only decoration."""
    bays = [(0.1, 0.17, 0.5, "#ffffff")]
    bays += [(0.2 + k / 10, 0.29 + k / 10, 0.22 - 0.1 * (k > 3), c) for k, c in enumerate(_CARGO)]
    for aft, fore, height, colour in bays:
        x = hull.aft_perpendicular + hull.length * np.linspace(aft, fore, 5)[:, None]
        y = 0.85 * hull.half_breadth_at(x, hull.z[-1]).min() * np.linspace(-1, 1, 7)
        z = hull.z[-1] + np.array([0, height * hull.beam])
        faces = [(x, y, z[1]), (x, y[0], z), (x, y[-1], z), (x[0], y[:, None], z)]
        for face in (*faces, (x[-1], y[:, None], z)):
            scene.surface(*face, colour=colour)
    return scene


def ship_and_bulbs(bows: Mapping[str, Hull], title: str, series: int = 1) -> list[Plot]:
    """The last of `bows` from the side. Then all their profiles, with their sections beside.

    Bows in several `series` of equal length share their colours, and differ in their dashes.
    """
    hull = list(bows.values())[-1]
    x, z = profile(hull)
    ship = Plot("", "z [m]", title, equal=True, ylim=(-0.1 * hull.draught, 1.15 * z.max()))
    ship.shape(x, z, colour="bare", opacity=0.2)
    ship.shape(x, np.minimum(z, hull.draught), colour="bulb", opacity=0.5)

    sections = [section(one, one.forward_perpendicular) for one in bows.values()]
    sections = [side[side[:, 1] <= hull.draught] for side in sections]
    half = 0.3 * hull.draught + np.nanmax(np.vstack(sections)[:, 0])
    centre = half + max(one.x[-1] - one.forward_perpendicular for one in bows.values())
    ends = -0.03 * hull.length, centre + half
    bulbs = Plot("Ahead of the forward perpendicular [m]", "Height z [m]", equal=True, xlim=ends)
    bulbs.ylim = 0, 1.25 * hull.draught
    for number, ((name, one), side) in enumerate(zip(bows.items(), sections, strict=True)):
        group, member = divmod(number, len(bows) // series)
        colour, dash = CYCLE[member], list(DASHES)[group if series > 1 else member % 4]
        x, z = profile(one, one.forward_perpendicular + 1.1 * ends[0])
        bulbs.line(x - one.forward_perpendicular, z, name, colour=colour, dash=dash)
        y, z = broken([side, side * [-1, 1]])
        bulbs.line(centre + y, z, colour=colour, dash=dash)
    bulbs.line(ends, hull.draught, colour="water", dash="dashdot", width=1.2)
    return [ship, bulbs.text(centre, 1.12 * hull.draught, "Section")]
