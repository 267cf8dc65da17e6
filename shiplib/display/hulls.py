"""Drawings of a hull: its lines, its bow, and a view that turns. The bow is to the right."""

from collections.abc import Mapping

import numpy as np

from shiplib._result import Floats
from shiplib.display.outlines import broken, buttocks, profile, section, skin, solid_runs, traced
from shiplib.display.plot import Plot, Scene
from shiplib.display.style import CYCLE
from shiplib.geometry import Bulb, ConicalBulb, Hull, bulb_curvature, kracht_parameters

# The twenty stations of a lines plan, with half stations where the shape changes fastest.
_STATIONS = np.r_[0, 0.5, 1, 1.5, 2:19, 18.5, 19, 19.5, 20] / 20
_BOTTOM_PAINT, _TOPSIDES_PAINT = "#d9694f", "#a9bccf"
_DASHES = ("solid", "dashed", "dashdot", "dotted")

Hulls = Hull | Mapping[str, Hull]


def body_plan(hull: Hull, title: str = "Body plan: stern on the left, bow on the right") -> Plot:
    """The sections at twenty stations and four half stations."""
    plot = Plot("Half-breadth y [m]", "Height z [m]", title, equal=True)
    for side, shares in ((-1, _STATIONS[_STATIONS <= 0.5]), (1, _STATIONS[_STATIONS >= 0.5])):
        y, z = broken(section(hull, hull.aft_perpendicular + s * hull.length) for s in shares)
        plot.line(side * y, z, colour="hull", width=1.1)
    plot.line(0, hull.z[[0, -1]], colour="grey", width=0.8)
    return _with_waterline(plot, hull, *np.array([-1.05, 1.05]) * hull.half_breadth.max())


def lines_plan(hull: Hull) -> list[Plot]:
    """Body plan, profile and half-breadth plan. The last two are stretched upwards to be read."""
    side = Plot("From the aft perpendicular x [m]", "Height z [m]", "Profile and buttocks")
    side.shape(*profile(hull), colour="hull", opacity=0.08)
    offsets = np.array([0.1, 0.25, 0.5, 0.75, 0.95]) * hull.half_breadth.max()
    side.line(*buttocks(hull, offsets), colour="hull", width=1.1)
    plan = Plot("From the aft perpendicular x [m]", "Half-breadth y [m]", "Waterlines")
    heights = np.r_[np.array([0.05, 0.15, 0.3, 0.5, 0.75]) * hull.draught, hull.z[-1]]
    plan.line(*broken(_waterline(hull, z) for z in heights), colour="hull", width=1.1)
    plan.line(*_waterline(hull, hull.draught).T, colour="water", dash="dashed")
    return [body_plan(hull), _with_waterline(side, hull, hull.x[0], hull.x[-1]), plan]


def bow_profile(hulls: Hulls, title: str = "", *, behind: float = 0.06) -> Plot:
    """The bow from the side, from `behind` × length aft of the forward perpendicular.

    One hull is filled and shows its buttocks; a mapping of names to hulls gives their outlines.
    """
    named = _named(hulls)
    first = next(iter(named.values()))
    aft = -behind * first.length
    ahead = max(0.05 * first.length, *(h.x[-1] - h.forward_perpendicular for h in named.values()))
    plot = Plot("Ahead of the FP [m]", "Height z [m]", title, equal=True)
    plot.xlim = (aft, 1.1 * ahead)
    for number, (name, hull) in enumerate(named.items()):
        fore = hull.forward_perpendicular
        x, z = profile(hull, fore + 1.05 * aft)
        if isinstance(hulls, Hull):
            plot.shape(x - fore, z, colour="hull", opacity=0.15)
            x, z = buttocks(hull, hull.beam * np.array([0.02, 0.04, 0.06, 0.08, 0.12]), fore + aft)
            plot.line(x - fore, z, colour="hull", width=0.8)
        else:
            plot.line(x - fore, z, name, **_style(number))
    plot.line([0, 0], first.z[[0, -1]], colour="grey", dash="dotted", width=1.2)
    return _with_waterline(plot, first, *plot.xlim)


def bulb_sections(hulls: Hulls, title: str = "", *, behind: float = 0.0) -> Plot:
    """The section `behind` × length aft of the forward perpendicular, of one hull or several."""
    named = _named(hulls)
    first = next(iter(named.values()))
    plot = Plot("Half-breadth y [m]", "Height z [m]", title, equal=True)
    plot.xlim = (-first.beam / 3, first.beam / 3)
    for number, (name, hull) in enumerate(named.items()):
        side = section(hull, hull.forward_perpendicular - behind * hull.length)
        y, z = broken([side, side * [-1, 1]])
        plot.line(y, z, name, **_style(number))
    return _with_waterline(plot, first, *plot.xlim)


def bow_view(hull: Hull, title: str = "") -> Plot:
    """The bow's profile, with the section at the forward perpendicular drawn ahead of it."""
    plot = bow_profile(hull, title)
    drawn_to = plot.xlim[1] if plot.xlim else 0.0
    centre = 0.06 * hull.length + 0.15 * hull.beam
    y, z = section(hull, hull.forward_perpendicular).T
    solid = (y > 0) & (z <= hull.draught)
    wet = (np.convolve(solid, [1, 1, 1])[1:-1] > 0) & np.isfinite(y)
    y, z = y[wet], z[wet]
    plot.shape(centre + np.r_[y, -y[::-1]], np.r_[z, z[::-1]], colour="bulb")
    plot.text(centre, (hull.draught + hull.z[-1]) / 2, "Section", colour="bulb")
    plot.xlim = (-0.06 * hull.length, centre + 0.15 * hull.beam)
    return _with_waterline(plot, hull, drawn_to, plot.xlim[1])


def bulb_dimensions(hull: Hull) -> Plot:
    """`bow_view` with Kracht's dimensions marked on it."""
    k = kracht_parameters(hull)
    plot = bow_view(hull)
    centre, margin = 0.06 * hull.length + 0.15 * hull.beam, 0.09 * hull.draught
    nose, half = k.protruding_length, k.bulb_breadth / 2
    x, z = profile(hull, hull.forward_perpendicular)
    x -= hull.forward_perpendicular
    protrudes = (x > 1e-3 * nose) & (z < hull.draught)
    x, z = x[protrudes], z[protrudes]
    plot.shape(np.r_[0, x, 0], np.r_[z[0], z, z[-1]], colour="bulb")
    rulers = [
        ([0, nose], [-margin, -margin]),
        ([nose + margin / 2] * 2, [0, k.nose_height]),
        ([centre - half, centre + half], [-margin, -margin]),
    ]
    for ends in rulers:
        plot.line(*ends, colour="total", width=1.2).points(*ends, colour="total", size=4)
    plot.text(nose / 2, -2 * margin, "L_PR").text(centre, -2 * margin, "B_B")
    plot.text(nose + 1.7 * margin, k.nose_height / 2, "Z_B")
    plot.text(0.7 * nose, k.nose_height, "A_BL").text(centre, k.section_centre, "A_BT")
    plot.ylim = (-3 * margin, hull.z[-1] + margin)
    return plot


def area_curves(hulls: Hulls, title: str = "") -> Plot:
    """The sectional area curve of one hull or several."""
    plot = Plot("From the aft perpendicular x [m]", "Section area A [m²]", title)
    for number, (name, hull) in enumerate(_named(hulls).items()):
        plot.line(hull.x, hull.hydrostatics().section_area, name, **_style(number))
    return plot


def curvature_map(hull: Hull, bulb: Bulb | ConicalBulb, title: str = "") -> Plot:
    """Gaussian curvature over the side of a bulb, as a multiple of a sphere's of its breadth."""
    bent, fore = bulb_curvature(hull, bulb), hull.forward_perpendicular
    x, z = bent.x[:, 0] - fore, np.linspace(bent.z.min(), bent.z.max(), 140)
    scaled = bent.gaussian * (bulb.breadth / 2) ** 2
    rows = [
        np.interp(z, *pair, left=np.nan, right=np.nan) for pair in zip(bent.z, scaled, strict=True)
    ]
    plot = bow_profile(hull.with_bulb(bulb), title, behind=0.03)
    return plot.field(x, z, np.transpose(rows), "K (B_B / 2)²", limits=(-2, 2))


def hull_scene(hull: Hull, title: str = "", *, start: float = 0.0) -> Scene:
    """The hull in three dimensions, red below the waterline, from `start` × length forwards."""
    fore = hull.forward_perpendicular
    x = hull.x[hull.x >= hull.aft_perpendicular + start * hull.length] if start else hull.x
    runs = {at: pieces for at in (*x, fore) if (pieces := solid_runs(hull, at)).size}
    body = _thinned([at for at in runs if at <= fore], 70)
    # Ahead of the perpendicular a section falls in two: the bulb, and the overhanging stem.
    ahead = [at for at in runs if at >= fore]
    bulb = _thinned([at for at in ahead if runs[at][0, 0] < 0.999 * hull.draught], 24)
    stem = _thinned([at for at in ahead if runs[at][-1, 1] >= hull.z[-1]], 4)
    scene = Scene(title)
    for stations, first, last in ((body, 0, -1), (bulb, 0, 0), (stem, -1, -1)):
        low = np.array([runs[at][first, 0] for at in stations])
        high = np.array([runs[at][last, 1] for at in stations])
        if stations.size > 1:
            _add_plating(scene, hull, stations, low, high)
    return scene


def _add_plating(scene: Scene, hull: Hull, stations: Floats, low: Floats, high: Floats) -> None:
    level = np.clip(hull.draught, low, high)
    if np.any(level > low):
        x, y, z = skin(hull, stations, low, level, 18)
        both = [np.hstack([side * a[:, ::-1], a]) for side, a in ((1, x), (-1, y), (1, z))]
        scene.surface(both[0], both[1], both[2], colour=_BOTTOM_PAINT)
    if np.any(high > level):
        x, y, z = skin(hull, stations, level, high, 6)
        scene.surface(x, y, z, colour=_TOPSIDES_PAINT).surface(x, -y, z, colour=_TOPSIDES_PAINT)
    if np.all(high > hull.draught):
        edge = hull.half_breadth_at(stations, high)[:, None]
        scene.surface(stations[:, None], edge * np.linspace(-1, 1, 7), high[:, None], colour="grey")


def _thinned(stations: list[float], most: int) -> Floats:
    ordered = np.sort(stations)
    picks = np.linspace(0, ordered.size - 1, min(most, ordered.size))
    return ordered[picks.round().astype(int)]


def _waterline(hull: Hull, z: float) -> Floats:
    return traced(hull, hull.x, z)[:, :2]


def _with_waterline(plot: Plot, hull: Hull, start: float, stop: float) -> Plot:
    return plot.line([start, stop], hull.draught, colour="water", dash="dashed")


def _named(hulls: Hulls) -> Mapping[str, Hull]:
    return {"": hulls} if isinstance(hulls, Hull) else hulls


def _style(number: int) -> dict:
    return {"colour": CYCLE[number % len(CYCLE)], "dash": _DASHES[number % len(_DASHES)]}
