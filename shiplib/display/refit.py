"""Drawings by which to judge a change of bow: old and new lines, and a test of fairness."""

import numpy as np
from contourpy import contour_generator

from shiplib._kinds import names_wrong_kinds
from shiplib._result import Floats
from shiplib.display.outlines import broken, profile, section, traced
from shiplib.display.plot import Plot
from shiplib.geometry import Hull
from shiplib.geometry.landmarks import cut_frame
from shiplib.geometry.shapes import sampled

_AHEAD = "Ahead of the FP [m]"
_STRIPES = 9


@names_wrong_kinds
def bow_lines(old: Hull, new: Hull, *, cut: float | None = None) -> list[Plot]:
    """Body plan, buttocks and waterlines of two bows, to scale, with the cut frame marked.

    Parameters
    ----------
    old, new : Hull
    cut : float, optional
        As for `Hull.with_bulb`.

    Examples
    --------
    >>> from shiplib.geometry import Bulb, wigley_hull
    >>> plain = wigley_hull()
    >>> len(bow_lines(plain, plain.with_bulb(Bulb(length=4, breadth=2, height=3, area=6))))
    3
    """
    fore, frame = old.forward_perpendicular, cut_frame(old, cut)
    (aft, ahead), (low, high) = _window(frame, old, new)
    widest = float(sampled(old._shape, aft, np.linspace(low, high, 50)).max())
    lengthwise, heights = (aft - fore, ahead - fore), (low - 0.04 * (high - low), high)
    body = Plot("Half-breadth y [m]", "Height z [m]", "Sections: old left, new right", equal=True)
    body.xlim, body.ylim = (-widest, widest), heights
    side = Plot(_AHEAD, "Height z [m]", "Profile and buttocks", equal=True)
    side.xlim, side.ylim = lengthwise, heights
    plan = Plot(_AHEAD, "Half-breadth y [m]", "Waterlines: old above, new below", equal=True)
    plan.xlim, plan.ylim = lengthwise, (-widest, widest)

    stations = fore + (fore - frame) * np.array([-2 / 3, -1 / 3, 0, 1 / 8, 1 / 4])
    x, z = np.linspace(aft, ahead, 70), np.linspace(low, high, 50)
    for hull, name, colour, hand in ((old, "Old", "grey", -1), (new, "New", "bulb", 1)):
        across, up = broken(section(hull, at) for at in stations)
        body.line(hand * across, up, colour=colour, width=1.3)
        across, up = section(hull, frame).T
        body.line(hand * across, up, colour="total", dash="dotted", width=1.5)
        tracer = contour_generator(x - fore, z, sampled(hull._shape, x[:, None], z).T)
        lines = (tracer.lines(share * widest) for share in (0.12, 0.22, 0.35, 0.55))
        side.line(
            *broken(np.asarray(one) for many in lines for one in many), colour=colour, width=1
        )
        along, up = profile(hull, aft)
        side.line(along - fore, up, name, colour=colour, width=2.2)
        levels = old.keel + (old.draught - old.keel) * np.array([0.15, 0.35, 0.55, 0.75, 1])
        along, across, _ = np.concatenate([traced(hull, x, level) for level in levels]).T
        plan.line(along - fore, -hand * across, colour=colour, width=1.3)
    side.line(frame - fore, heights, "Cut frame", colour="total", dash="dotted", width=1.5)
    plan.line(frame - fore, [-widest, widest], colour="total", dash="dotted", width=1.5)
    for plot, ends in ((body, [-widest, widest]), (side, lengthwise)):
        plot.line(ends, old.draught, colour="water", dash="dashed")
    return [side, body, plan]


@names_wrong_kinds
def bow_stripes(hull: Hull, title: str = "", *, cut: float | None = None) -> Plot:
    """The bow from the side, shaded, and striped as if it mirrored a row of lamps.

    Each stripe joins points of one slope. It breaks at a crease, has a corner where the curvature
    jumps, and wobbles over a bump. A hull that was read from a mesh shows its facets.

    Parameters
    ----------
    hull : Hull
    title : str
    cut : float, optional
        As for `Hull.with_bulb`. The frame is marked.

    Examples
    --------
    >>> from shiplib.geometry import wigley_hull
    >>> bow_stripes(wigley_hull()).equal
    True
    """
    fore, frame = hull.forward_perpendicular, cut_frame(hull, cut)
    (aft, ahead), (low, high) = _window(frame, hull)
    x, z = np.linspace(aft, ahead, 420), np.linspace(low, high, 220)
    y = sampled(hull._shape, x[:, None], z)
    along, up = np.gradient(y, x, z)
    size = np.sqrt(1 + along**2 + up**2)
    light = np.clip((0.7 - 0.45 * along - 0.55 * up) / size, 0, 1)
    stripes = np.tanh(3 * np.sin(2 * _STRIPES * np.arcsin((0.8 * along + 0.6 * up) / size)))
    tone = np.where(y > 0, (0.3 + 0.65 * light) * (0.8 + 0.2 * stripes), np.nan)
    plot = Plot(_AHEAD, "Height z [m]", title, xlim=(aft - fore, ahead - fore), equal=True)
    plot.ylim = (low - 0.04 * (high - low), high)
    plot.field(x - fore, z, tone.T.round(2), "Brightness", limits=(0, 1), colourmap="bone")
    along, up = profile(hull, aft)
    plot.line(along - fore, up, colour="hull", width=1.2)
    return plot.line(frame - fore, [low, high], colour="bulb", dash="dotted", width=1.8)


def _window(frame: float, *hulls: Hull) -> Floats:
    """The x and the z between which a bow is drawn."""
    hull = hulls[0]
    high = min(1.3 * hull.draught, hull.z[-1])
    tips = (one.x[one.half_breadth[:, one.z <= high].any(axis=1)][-1] for one in hulls)
    ahead = max(hull.forward_perpendicular + 0.035 * hull.length, *tips) + 0.008 * hull.length
    return np.array([[frame - 0.02 * hull.length, ahead], [hull.z[0], high]])
