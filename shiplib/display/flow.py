"""Figures of the panel method: its mesh, the waves from above and the pressure on the bow."""

import numpy as np
from scipy.interpolate import griddata

from shiplib.display.outlines import broken, waterplane
from shiplib.display.plot import Limits, Plot
from shiplib.water import G
from shiplib.waves.panels import PanelFlow
from shiplib.waves.panels.sources import quadrilaterals

_ALONG = "Forward of the aft perpendicular x [m]"


def panel_mesh(flow: PanelFlow) -> list[Plot]:
    """The points of the water's surface from above, and the bow's panels from the side."""
    waves, hull = flow._waves, flow.hull
    x, y, _ = waves.surface.points.T * hull.length
    plan = Plot("x [m]", "y [m]", f"Surface: {len(x):,} panels", equal=True)
    plan.points(x, y, colour="wave", size=1.2)
    plan.shape(*waterplane(hull, hull.draught, both_sides=False), colour="grey", opacity=1)

    corners = quadrilaterals(waves.hull.grid)[waves.hull.panelled][:, [0, 1, 2, 3, 0]]
    x, _, z = flow._in_metres(corners[corners[:, 0, 0] * hull.length > _behind_bow(flow, 0.16)])
    side = Plot("x [m]", "z [m]", f"Hull: {len(corners):,} panels", equal=True)
    return [plan, side.line(*broken(np.dstack([x, z])), colour="hull", width=0.6)]


def wave_contours(
    flow: PanelFlow,
    other: PanelFlow | None = None,
    names: tuple[str, str] = ("", ""),
    limit: float | None = None,
    xlim: Limits | None = None,
    columns: int = 150,
) -> Plot:
    """The waves from above: `flow` in the upper half and `other`, or its mirror, in the lower."""
    flows = flow, other or flow
    patches = [one._patch for one in flows]
    aft, forward = max(x[0] for x, _ in patches), min(x[-1] for x, _ in patches)
    if xlim:
        aft, forward = max(aft, xlim[0]), min(forward, xlim[1])
    width = min(0.36 * (forward - aft), *(y[-1] for _, y in patches))
    x = np.linspace(aft, forward, columns)
    rows = round(columns * width / (forward - aft))
    y = (np.arange(rows) + 0.5) * width / rows
    upper, lower = (one.elevation(x, y[:, None]) for one in flows)
    height = np.vstack([lower[::-1], upper])
    limit = limit or float(np.nanpercentile(np.abs(height), 99))
    plot = Plot(_ALONG, "y [m]", equal=True)
    plot.field(x, np.append(-y[::-1], y), height, "Elevation ζ [m]", limits=(-limit, limit))
    for name, side in zip(names, (1, -1), strict=True):
        if name:
            plot.text(aft + 0.82 * (forward - aft), 0.82 * side * width, name)
    plot.xlim = aft, forward
    return plot.shape(*waterplane(flow.hull, flow.hull.draught), colour="grey", opacity=1)


def bow_pressure(flow: PanelFlow, title: str = "", share: float = 0.16) -> Plot:
    """The pressure on the foremost `share` of the hull, with streamlines and the wave profile."""
    hull = flow.hull
    aft, forward = _behind_bow(flow, share), hull.forward_perpendicular + 0.055 * hull.length
    x, _, z, pressure = flow.hull_pressure()
    known = np.isfinite(pressure) & (x > aft - 0.05 * hull.length)
    along, up = np.linspace(aft, forward, 220), np.linspace(z.min(), hull.draught, 60)
    points, grid = (x[known], z[known]), (along[None], up[:, None])
    field = griddata(points, pressure[known], grid)
    field = np.where(np.isnan(field), griddata(points, pressure[known], grid, "nearest"), field)
    field[hull.half_breadth_at(*grid) == 0] = np.nan

    stations, height = flow.wave_profile()
    top = hull.draught + max(0.35 * flow.speed**2 / G, 1.15 * height.max())
    plot = Plot(_ALONG, "z [m]", title, xlim=(aft, forward), ylim=(z.min() - 0.5, top), equal=True)
    plot.field(along, up, field, "Pressure C_p", limits=(-0.5, 0.5))
    lines = flow.streamlines(12, through=hull.forward_perpendicular - 0.02 * hull.length)
    plot.line(*broken(np.c_[line.x, line.z] for line in lines), colour="total", width=0.7)
    plot.line([aft, forward], hull.draught, colour="grey", dash="dotted", width=1)
    return plot.line(stations, hull.draught + height, colour="wave")


def _behind_bow(flow: PanelFlow, share: float) -> float:
    return flow.hull.forward_perpendicular - share * flow.hull.length
