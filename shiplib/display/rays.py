"""Figures of rays, seen from above with the bow to the right."""

from collections.abc import Iterable

import numpy as np

from shiplib._result import Floats
from shiplib.display.outlines import broken
from shiplib.display.plot import Plot
from shiplib.waves.rays import BowFlow, Rays

_AHEAD = "Ahead of the stem x [m]"


def plan(flow: BowFlow, length: float, title: str = "") -> Plot:
    """The port side of the bow's waterline, and the outline of its bulb."""
    ahead = max(flow.bulb_position + flow.bulb_radius, 1.1 * flow.draught)
    plot = Plot(_AHEAD, "y [m]", title, xlim=(-length, ahead), ylim=(0, 0.58 * length), equal=True)
    x, y = _thinned(*flow.waterline(length), 90)
    plot.shape([*x, x[-1], x[0]], [*y, 0, 0], colour="bare")
    if flow.bulb_radius > 0:
        turn = np.linspace(0, np.pi, 25)
        x, y = flow.bulb_radius * np.cos(turn), flow.bulb_radius * np.sin(turn)
        plot.line(x + flow.bulb_position, y, "Bulb", colour="bulb", dash="dotted")
    return plot


def ray_plan(flow: BowFlow, rays: Rays, title: str = "", every: int = 2) -> Plot:
    """Rays and their caustics round a bow."""
    plot = plan(flow, -rays.x.min(), title)
    paths = zip(rays.x[::every], rays.y[::every], strict=True)
    plot.line(*joined(paths, 24), "Rays", colour="wave", width=0.7)
    caustics = rays.caustics
    _mark_caustics(plot, caustics.x, caustics.y, caustics.reflections)
    return plot


def rays_off_hull(flow: BowFlow, rays: Rays, title: str = "") -> Plot:
    """The rays that stay near the hull, with the waterline straightened and the gap magnified."""
    length = -rays.x.min()
    hull_x, hull_y = flow.waterline(length)

    def gap(x: Floats, y: Floats) -> Floats:
        return y - np.interp(-x, -hull_x, hull_y)

    plot = Plot(_AHEAD, "Off the hull [m]", title=title, xlim=(-length, 0), ylim=(0, length / 25))
    caustics, launch = rays.caustics, rays.launch_angle_deg
    # The flattest rays only crowd the hull's line, unless they are the last that still reflect.
    reflecting = caustics.launch_angle_deg[caustics.reflections > 0]
    flattest = min(2, reflecting.max()) if reflecting.size else 2
    near = np.flatnonzero((launch >= flattest) & (launch < 16))
    paths = [(rays.x[ray], gap(rays.x[ray], rays.y[ray])) for ray in near]
    plot.line(*joined(paths, 120), "Rays", colour="wave", width=0.7)
    shown = np.isin(caustics.launch_angle_deg, launch[near])
    x, y = caustics.x[shown], caustics.y[shown]
    _mark_caustics(plot, x, gap(x, y), caustics.reflections[shown])
    return plot


def rays_and_shortcut(flow: BowFlow, true: Rays, paths: Iterable[tuple[Floats, Floats]]) -> Plot:
    """True rays, and the paths of `shortcut_rays`."""
    plot = plan(flow, -float(true.x.min()))
    plot.line(*joined(zip(true.x, true.y, strict=True), 40), "True rays", colour="wave", width=0.8)
    return plot.line(*joined(paths, 80), "tan θ = v/u", colour="total", dash="dashed")


def joined(paths: Iterable[tuple[Floats, Floats]], points: int) -> tuple[Floats, Floats]:
    """Several paths as one line with gaps, each cut down to a few points."""
    return broken(_thinned(*path, points).T for path in paths)


def _thinned(x: Floats, y: Floats, points: int) -> Floats:
    """Points spread along a path, closer together near its start."""
    along = np.concatenate([[0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))])
    wanted = along[-1] * np.linspace(0, 1, points) ** 1.6
    return np.array([np.interp(wanted, along, x), np.interp(wanted, along, y)])


def _mark_caustics(plot: Plot, x: Floats, y: Floats, reflections: Floats) -> None:
    for label, colour, chosen in [
        ("First caustic", "total", reflections == 0),
        ("Secondary caustic", "friction", reflections > 0),
    ]:
        step = 1 + chosen.sum() // 60
        plot.points(x[chosen][::step], y[chosen][::step], label, colour=colour, size=4)
