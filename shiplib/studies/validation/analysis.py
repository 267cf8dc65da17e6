"""The flow methods on the towed hulls, in the terms that their tanks report."""

import numpy as np
import pandas as pd

from shiplib._recordable import recordable
from shiplib._result import Floats
from shiplib.empirical import ittc57
from shiplib.geometry import Hull
from shiplib.studies.validation.lines import towed_hull
from shiplib.studies.validation.printed import KCS_CUT_X, KCS_CUTS, KCS_REYNOLDS, KCS_TRIM, TOWED
from shiplib.viscous import AddedDrag, Disc, ViscousFlow, added_drag, boundary_layer, viscous_flow
from shiplib.water import G, Water
from shiplib.waves.panels import panel_flow, panel_series

_METHODS = {"Linear": False, "Non-linear": True}
_KCS_SPEED = 0.26 * (G * 230) ** 0.5
_SERIES_60_WATERLINE = 123.96
KCS_DISC = Disc(x=0.0175 * 230, z=4.1, diameter=7.9)


@recordable("towed hulls")
def sweep(name: str) -> dict[str, dict[str, Floats]]:
    """By method, what `TOWED` holds for this hull, at the tank's own speeds."""
    hull, tank = towed_hull(name), TOWED[name.partition(",")[0]]
    length = _SERIES_60_WATERLINE if name == "Series 60" else hull.length
    speeds, results = np.multiply(tank["froude"], np.sqrt(G * length)), {}
    for method, nonlinear in _METHODS.items():
        free = panel_flow(hull, speeds, nonlinear=nonlinear, free=True)
        results[method] = {
            "free": 1000 * free.wave_coefficient,
            "sinkage": free.sinkage / hull.length,
            "trim": np.degrees(free.trim / hull.length),
        }
        if "held" in tank:
            held = panel_flow(hull, speeds, nonlinear=nonlinear)
            results[method]["held"] = 1000 * held.wave_coefficient
    return results


@recordable("towed hulls")
def kcs_waves() -> dict[str, Floats]:
    """By method, ζ/L at `KCS_CUT_X` along each of the tank's cuts, with the hull held."""
    hull = towed_hull("KCS")
    x, y = KCS_CUT_X * hull.length, np.c_[list(KCS_CUTS)] * hull.length
    return {
        method: panel_flow(hull, _KCS_SPEED, nonlinear=nonlinear).elevation(x, y) / hull.length
        for method, nonlinear in _METHODS.items()
    }


@recordable("towed hulls")
def kcs_bulb() -> tuple[Floats, Floats]:
    """Wave resistance [N] by [mesh, with the bulb or without], and the saving with its error."""
    hull = towed_hull("KCS")
    series = panel_series([hull, hull.without_bulb()], _KCS_SPEED, nonlinear=True, free=True)
    return series.sequence, np.array(series.difference(1, 0))


@recordable("towed hulls")
def kcs_with_and_without(speeds: Floats) -> Floats:
    """Non-linear wave resistance [N], free, by [with the bulb or without, speed]."""
    hull = towed_hull("KCS")
    bows = hull, hull.without_bulb()
    return np.array(
        [panel_flow(h, speeds, nonlinear=True, free=True).wave_resistance for h in bows]
    )


@recordable("towed hulls")
def kcs_trim() -> dict[str, Floats]:
    """By method, the model's total resistance [N] at each of `KCS_TRIM`, as a design would find it.

    The tank's water is assumed fresh and at 15 °C, and 1 + k to be 1.1.
    """
    ship, scale, water = towed_hull("KCS, with overhang"), 75, Water.at(15, fresh=True)
    hulls = [ship.at(trim=-ship.length * np.tan(np.radians(angle))) for angle in KCS_TRIM]
    speed = _KCS_SPEED / scale**0.5
    friction = 1.1 * ittc57(speed * ship.length / scale / water.viscosity)
    unit = water.density / 2 * speed**2 * np.array([hull.wetted_area for hull in hulls]) / scale**2
    results = {}
    for method, exact in _METHODS.items():
        flows = [panel_flow(hull, _KCS_SPEED, nonlinear=exact, free=exact) for hull in hulls]
        results[method] = unit * (friction + np.array([flow.wave_coefficient for flow in flows]))
    return results


def changes_with_trim(computed: dict[str, Floats]) -> pd.DataFrame:
    """The tank's and each method's change from even keel, over the tank's resistance there."""
    forces = pd.DataFrame({"Tank": KCS_TRIM}).assign(**computed)
    return (forces - forces.loc[0.0]).drop(0.0) / KCS_TRIM[0.0]


def misses(changes: pd.DataFrame) -> pd.DataFrame:
    """By method, the root mean square of its miss: two measures of how far to trust a difference.

    `share` is over that of the computed changes, since those are all that a designer has. `least`
    is at the two smallest trims alone, over the whole resistance.
    """
    miss = changes.drop(columns="Tank").sub(changes["Tank"], axis=0)
    share = (np.square(miss).mean() / np.square(changes[miss.columns]).mean()) ** 0.5
    return pd.DataFrame({"share": share, "least": np.square(miss.loc[[-0.25, 0.25]]).mean() ** 0.5})


@recordable("viscous")
def kcs_viscous(
    reynolds: float = KCS_REYNOLDS,
    free_surface: bool = False,
    refinement: float = 1.0,
    name: str = "KCS",
) -> ViscousFlow:
    """`viscous_flow` on the KCS at Froude number 0.26, with its real propeller's disc."""
    return viscous_flow(
        towed_hull(name),
        _KCS_SPEED,
        reynolds=reynolds,
        free_surface=free_surface,
        refinement=refinement,
        propeller=KCS_DISC,
        jobs=2,
    )


@recordable("towed hulls")
def kcs_thin_layer() -> tuple[float, Floats]:
    """`boundary_layer` on the KCS model: its friction coefficient, and rows along the hull.

    Each row holds x [m], and the mean over the streamlines of the wall stress over ½ρV².
    """
    water = Water.at(15, fresh=True)
    ship = towed_hull("KCS")
    scale = (_KCS_SPEED * ship.length / KCS_REYNOLDS / water.viscosity) ** (2 / 3)
    model = Hull(
        x=ship.x / scale,
        z=ship.z / scale,
        half_breadth=ship.half_breadth / scale,
        draught=ship.draught / scale,
        length=ship.length / scale,
    )
    layer = boundary_layer(panel_flow(model, _KCS_SPEED / scale**0.5, water=water))
    x = ship.length * np.linspace(0.02, 0.98, 49)
    along = [
        np.interp(x, scale * line.x[::-1], line.skin_friction[::-1], np.nan, np.nan)
        for line in layer.lines
    ]
    return layer.friction_coefficient, np.c_[x, np.nanmean(along, axis=0)]


@recordable("viscous")
def kcs_added_drag() -> AddedDrag:
    """`added_drag` of the KCS model over the same with its bulb cut off."""
    hull = towed_hull("KCS")
    bare = hull.without_bulb()
    return added_drag(hull, bare, _KCS_SPEED, reynolds=KCS_REYNOLDS, propeller=KCS_DISC, jobs=2)
